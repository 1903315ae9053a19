import tempfile
from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

from perishgui import read_scenarios
from perishgui.errors import FileError
from perishgui.files.reports import xlsx_export
from perishgui.files.reports.csv_export import Table
from perishgui.files.reports.results import plans_table, results_table
from perishgui.files.reports.template import template_table
from perishgui.files.reports.xlsx_export import write_xlsx
from perishgui.progress import Cancelled, Progress
from perishgui.project import Project
from tests.samples import scenarios

TEXTS = ["00123", "=1+1", "{=1+1}", "https://example.org", "1e5", "a;=1+1", "<r>&</r>", "Äpfel 🍏"]


@pytest.fixture
def written(tmp_path):
    def written(table):
        write_xlsx(table, tmp_path / "out.xlsx")
        return load_workbook(tmp_path / "out.xlsx").active

    return written


def test_text_stays_text(written):
    cells = written(Table.by_column(name=TEXTS))["A"][1:]
    assert [(c.value, c.data_type, c.hyperlink) for c in cells] == [(t, "s", None) for t in TEXTS]


def test_numbers_and_dates_are_what_they_are(written):
    columns = {
        "profit": (1200.0, "#,##0.00"),
        "cases": (np.int64(3), "#,##0"),
        "waste": (0.1 + 0.2, "#,##0.00"),
        "holding_cost": (0.004, "#,##0.00##"),
        "in_stock_percent": (97.25, '0.0"%"'),
        "seed": (2026, "0"),
    }
    row = [value for value, _ in columns.values()]
    sheet = written(Table([*columns, "date", "gap"], [[*row, date(2026, 12, 21), np.nan]]))
    *numbers, day, gap = sheet[2]
    assert [(cell.value, cell.number_format) for cell in numbers] == list(columns.values())
    assert (day.value.date(), gap.value) == (date(2026, 12, 21), None)


def test_the_header_is_frozen_and_widths_fit_the_last_row_too(written):
    rows = [("a", 1.0, "b")] * 600 + [("n" * 30, 123456789.5, "long " * 100)]
    sheet = written(Table(("name", "n", "notes"), iter(rows)))
    name, number, notes = (sheet.column_dimensions[letter].width for letter in "ABC")
    assert sheet.freeze_panes == "B2"
    assert 30 < name < 35
    assert len("123,456,789.50") < number < 20
    assert notes < 62
    assert sheet["B602"].number_format == "#,##0.00"


def test_a_cell_too_long_for_excel_says_that_it_was_cut(written):
    text = written(Table.by_column(notes=["🍏" * 20_000]))["A2"].value
    assert "cut short" in text
    assert len(text.encode("utf-16-le")) <= 2 * 32_767


@pytest.mark.parametrize("cancelled", [False, True])
def test_too_many_rows_or_a_cancellation_leave_the_old_file(tmp_path, monkeypatch, cancelled):
    monkeypatch.setattr(xlsx_export, "MAX_ROWS", 3)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    (path := tmp_path / "out.xlsx").write_text("old")
    with pytest.raises(Cancelled if cancelled else FileError, match=r"^$|at most 3 rows.*as CSV"):
        write_xlsx(Table.by_column(n=range(3)), path, Progress(is_cancelled=lambda: cancelled))
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


@given(st.lists(scenarios(), min_size=1, max_size=4), st.sampled_from([results_table, plans_table]))
def test_a_report_reads_back_as_the_same_scenarios(tmp_path_factory, inputs, table):
    names = ["'-x;'=1", "00123", '=a,;"\nb', "x_x0041_"]
    inputs = [s.changed(name=n, caveat=n) for s, n in zip(inputs, names, strict=False)]
    project, path = Project.of(inputs), tmp_path_factory.getbasetemp() / "report.xlsx"
    write_xlsx(table(project.entries, project.units), path)
    assert read_scenarios(path) == (inputs, [])


def test_the_template_reads_back(tmp_path):
    write_xlsx(template_table(), tmp_path / "template.xlsx")
    (berries, *others), bad = read_scenarios(tmp_path / "template.xlsx")
    assert (berries.min_in_stock_percent, len(others), bad) == (90, 2, [])
