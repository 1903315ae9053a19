import pytest
from openpyxl import load_workbook
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication

from perishgui.files.reports.csv_export import Table
from perishgui.ui.kit.exports import CSV_FILTERS, XLSX_FILTER, copy_table

COMMAS, SEMICOLONS = CSV_FILTERS


def saving(planner, path, file_type):
    def answer(dialog):
        dialog.selectNameFilter(file_type)
        planner.answer(dialog, path)

    return answer


@pytest.mark.parametrize(
    ("typed", "file_type", "saved", "start"),
    [
        ("a.XLSX", COMMAS, "a.XLSX", b"PK"),
        ("a.csv", XLSX_FILTER, "a.csv", "\ufeffname".encode()),
        ("Plan 21.12.2026", XLSX_FILTER, "Plan 21.12.2026.xlsx", b"PK"),
        ("Plan 21.12.2026", SEMICOLONS, "Plan 21.12.2026.csv", "\ufeffname;".encode()),
    ],
)
def test_the_suffix_decides_the_format_or_else_the_file_type(
    planner, tmp_path, typed, file_type, saved, start
):
    planner.choose("Results", saving(planner, tmp_path / typed, file_type))
    assert (tmp_path / saved).read_bytes().startswith(start)


def test_a_workbook_holds_the_results(planner, tmp_path):
    planner.choose("Results", tmp_path / "results.xlsx")
    titles, first, *_ = load_workbook(tmp_path / "results.xlsx").active.values
    assert first[titles.index("profit")] == planner.document.project.plans[0].profit


def test_the_question_before_replacing_names_the_real_file(planner, tmp_path):
    typed, real = tmp_path / "Plan 21.12.2026", tmp_path / "Plan 21.12.2026.perish"
    real.write_text("old")
    planner.choose("Save As", typed, "Cancel", lambda dialog: dialog.reject())
    assert planner.messages == [f"“{real.name}” already exists. Replace it?"]
    assert real.read_text() == "old"
    planner.choose("Save As", typed, "Replace")
    assert "perishgui project" in real.read_text("utf-8")
    assert not typed.exists()


@pytest.mark.parametrize(
    ("region", "last_export", "copied"), [("en_GB", SEMICOLONS, "1.5"), ("de_DE", COMMAS, "1,5")]
)
def test_the_clipboard_follows_the_region(planner, tmp_path, region, last_export, copied):
    planner.choose("Blank Template", saving(planner, tmp_path / "a.csv", last_export))
    before = QLocale()
    QLocale.setDefault(QLocale(region))
    try:
        copy_table(planner.window, Table.by_column(price=[1.5]))
    finally:
        QLocale.setDefault(before)
    assert QApplication.clipboard().text() == f"price\n{copied}\n"
