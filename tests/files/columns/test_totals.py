from datetime import date
from pathlib import Path

import pytest

from perishgui.files.counts.table import read_count
from perishgui.files.ranges.layout import checked_layout
from perishgui.files.ranges.table import RangeTable, split_rows
from perishgui.files.sheets.reader import read_sheets, sheet_from_text
from perishgui.model.catalogue import Catalogue

HEADER = "Product;Store;Category;Price;Cost;Shelf life;Sales per day"
MILK, SKYR, RYE = "Milk;A;Dairy;2;1;5;30", "Skyr;A;Dairy;3;1;9;12,5", "Rye;A;Bread;3;1;2;40"


def read(*rows):
    sheet = sheet_from_text("\n".join([HEADER, *rows]), "range.csv")
    scenarios, bad = split_rows(RangeTable(sheet, checked_layout(sheet)).scenarios())
    assert not bad
    return scenarios


def names(*rows):
    return [scenario.name for scenario in read(*rows)]


def test_a_total_is_left_out_with_a_note():
    (sheet,) = read_sheets(Path(__file__).parents[2] / "data/inputs/scenario_total_row.csv")
    layout = checked_layout(sheet)
    assert [s.name for s in RangeTable(sheet, layout).scenarios()] == [
        "Whole milk",
        "Rye bread",
        "Strawberries",
    ]
    assert RangeTable(sheet, layout).notes == ["Left out 1 row of totals: row 5 (“Total”)."]


@pytest.mark.parametrize(
    "label",
    [
        "Total", "TOTAL:", "** Sub-total **", "Grand Total", "Zwischensumme", "Gesamtergebnis",
        "Sous-total", "Total général", "Totale", "Totaal", "Razem", "Genel Toplam", "Итого", "合計",
        "합계", "Dairy Total", "Total dairy", "Summe Dairy", "Total of 2 lines",
    ],
)  # fmt: skip
@pytest.mark.parametrize("figures", ["5;2;14;42,5", ";;;42,5"])
def test_subtotals_are_left_out_in_many_languages(label, figures):
    assert names(MILK, SKYR, f"{label};;;{figures}", RYE) == ["Milk", "Skyr", "Rye"]


def test_totals_of_totals_and_labels_in_other_columns_are_left_out():
    rows = [MILK, SKYR, ";;Dairy Total;;;;42,5", RYE, "Rye;Total;;3;1;2;40"]
    assert names(*rows, "Total, all lines;;;;;;82,5") == ["Milk", "Skyr", "Rye"]


@pytest.mark.parametrize(
    ("name", "sales"),
    [("Total 0% yoghurt", "42,5"), ("Fage Total", "42,5"), ("Total", "7"), ("Total dairy", "7"),
     ("Summer salad", "42,5"), ("Dim sum", "7")],
)  # fmt: skip
def test_a_product_called_total_stays(name, sales):
    assert names(MILK, SKYR, f"{name};A;Dairy;2,2;1;9;{sales}", RYE) == [
        "Milk",
        "Skyr",
        name,
        "Rye",
    ]


def test_a_count_leaves_out_totals_but_not_an_unknown_product():
    text = "name,units\nMilk,5\nSkyr,7\nDairy total,12\nTotal 0% yoghurt,3\nRazem,15"
    table = read_count(
        sheet_from_text(text, "count"), Catalogue(read(MILK, SKYR)), date(2026, 3, 2)
    )
    assert [name for name, _ in table.morning.counts] == ["Milk", "Skyr", "Total 0% yoghurt"]
    assert "2 rows of totals" in table.notes[0]
