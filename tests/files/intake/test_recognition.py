from dataclasses import replace
from datetime import date

import pytest
from openpyxl import Workbook

from perishgui import Project, load_project, save_project
from perishgui.files.history.layout import Role
from perishgui.files.intake.finding import View
from perishgui.files.intake.kinds import readings, scores
from perishgui.files.intake.memory import signature
from perishgui.files.intake.opening import open_tables
from perishgui.files.intake.outcome import outcome_of
from perishgui.files.sheets.reader import sheet_from_text
from perishgui.ledger.book import Kind
from tests.recording import TODAY, held, store
from tests.samples import DATA

LOG = "Date,Product,Qty\n2026-03-12,Milk,4\n2026-03-13,Milk,5"
WEEK = "".join(f",2026-03-0{day}" for day in range(2, 9))


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        (LOG, "export", "sales deliveries waste"),
        (LOG, "Wastage_0313", "waste"),
        (LOG, "Lieferschein 88", "deliveries"),
        ("Date,Product,Qty,Price\n2026-03-13,Milk,4,1.2", "", "sales"),
        ("Date,Product,Qty,Price\n2026-03-13,Milk,4,1.2", "delivery note", "deliveries"),
        ("Date,Product,Qty,Reason\n2026-03-13,Milk,4,Out of date", "", "waste"),
        ("Date,Product,Sold,Delivered,Waste\n2026-03-13,Milk,4,6,1", "", "sales"),
        ("Date,Type,Product,Qty,Price\n2026-03-13,Sale,Milk,4,1.2", "", "sales"),
        (f"Product{WEEK}\nMilk,4,5,6,4,5,6,7\nRye,2,3,1,2,3,1,2", "", "sales"),
        ("Delivery date,Product,Qty,Use by\n2026-03-13,Milk,4,2026-03-20", "", "deliveries"),
        ("Product,Qty,Use by\nMilk,4,2026-03-20", "", "count"),
        ("Product,Stock\nMilk,4", "", "count"),
        ("Product,Qty\nMilk,4", "", "sales deliveries waste count"),
        ("Product,Units sold\nMilk,4", "", "sales"),
        ("Product,Cost\nMilk,0.4", "", "range"),
        ("Product,Stock,Sales per week\nMilk,4,70", "", "range"),
        ("Date,Kind,Label\n2026-12-25,closed,Christmas", "", "calendar"),
        ("Who,What\nAnn,Phone the baker", "sales", ""),
    ],
)
def test_the_kind_follows_from_titles_cells_and_name(text, name, expected):
    assert readings(scores(sheet_from_text(text, "table"), name)) == expected.split()


@pytest.mark.parametrize("path", sorted((DATA / "inputs").glob("*.csv")), ids=lambda p: p.stem)
def test_every_sample_is_recognised_without_its_name(path):
    named = [kind for kind in ("range", "count") if kind in path.stem.split("_")]
    named += ["range"] if b"list_price" in path.read_bytes() else []
    (table,), _ = open_tables([path], store())
    assert (named or ["sales"])[0] in readings(scores(table.sheets[0], ""))


@pytest.mark.parametrize(
    ("one", "other", "is_same"),
    [
        ("sales_2026-03-13", "sales_2026-03-14", True),
        ("Till 13.03.26 0615", "Till 14.03.26 0617", True),
        ("export20260313061500", "export20260314061502 (1)", True),
        ("Waste Fri 13 March", "Waste Sat 14 March", True),
        ("store 12 2026-03-13", "store 14 2026-03-13", False),
        ("Marden 2026-03-13", "Mayden 2026-03-13", False),
    ],
)
def test_a_name_keeps_its_shape_from_day_to_day(one, other, is_same):
    sheet = sheet_from_text(LOG, "table")
    assert (signature(sheet, one) == signature(sheet, other)) == is_same


def brought(project, path, **chosen):
    tables, _ = open_tables([path], project)
    pairs = [(table, replace(table.choices, **chosen)) for table in tables]
    return outcome_of(project, pairs, View(TODAY, TODAY))


def test_a_workbook_gives_each_of_its_named_sheets(tmp_path):
    book = Workbook()
    book.active.append(["Exported by the till"])
    for units, name in enumerate(("Sales", "Waste"), 1):
        sheet = book.create_sheet(name)
        for cells in (("Date", "Product", "Qty"), (date(2026, 3, 13), "Milk", units)):
            sheet.append(cells)
    book.save(tmp_path / "day.xlsx")
    project = brought(store(), tmp_path / "day.xlsx").project
    assert [held(project, kind)[0][1] for kind in (Kind.SALES, Kind.WASTE)] == [1, 2]


def test_a_chosen_column_is_saved_and_recalled(tmp_path):
    (path := tmp_path / "till 2026-03-12.csv").write_text("Date,Product,A,B\n2026-03-12,Milk,4,9")
    (asked,) = brought(store(), path).findings
    assert asked.topic
    layout = replace(asked.layout, columns={Role.DATE: 0, Role.UNITS: 3})
    save_project(brought(store(), path, layout=layout).project, tmp_path / "shop.perish")
    (path := tmp_path / "till 2026-03-13.csv").write_text("Date,Product,A,B\n2026-03-13,Milk,5,7")
    project = brought(load_project(tmp_path / "shop.perish"), path).project
    assert [row[1] for row in held(project)] == [9, 7]


def test_records_without_products_say_what_to_bring_first(tmp_path):
    (path := tmp_path / "waste.csv").write_text(LOG)
    outcome = brought(Project(), path)
    assert "range sheet first" in outcome.findings[0].problem
    assert not outcome.is_settled
