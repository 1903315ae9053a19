"""A row of units belongs to the header, in every kind of table."""

import pytest

from perishgui import read_scenarios
from perishgui.files.counts.columns import count_columns
from perishgui.files.history.flat import FlatTable
from perishgui.files.history.guess import column_called
from perishgui.files.sheets.reader import sheet_from_text
from tests.exports import RYE, assert_reads_as, read


@pytest.mark.parametrize("fence", ["", "```\n"])
def test_a_range_is_converted_by_its_row_of_units(tmp_path, fence):
    text = "Product,Price,Cost,Shelf life,Sales\n,£,pence,[hours],kg/week\nCod,2.5,120,48,70\n"
    (path := tmp_path / "range.csv").write_text(fence + text + fence, "utf-8")
    (cod,), bad = read_scenarios(path)
    assert (cod.list_price, cod.unit_cost, cod.shelf_life) == (2.5, 1.2, 2)
    assert (cod.primary_observed_sales, bad) == (10, [])


def test_a_count_in_cases_is_not_taken_for_units():
    sheet = sheet_from_text("Product,Quantity\n,pcs\nCod,3\n", "count.csv")
    assert (count_columns(sheet)[1]["units"], list(sheet.body(0))) == (1, [(3, ["Cod", "3"])])
    assert (
        "cases"
        in count_columns(sheet_from_text("Product,Quantity\n,cases\nCod,3\n", "count.csv")).places
    )


def test_a_history_is_converted_by_its_row_of_units():
    rows = [(s.day, s.units, round(100 * s.price)) for s in RYE]
    assert_reads_as(read("Date,Sold,Price", [("yyyy-mm-dd", "pcs", "pence"), *rows]), RYE)


def test_a_column_is_still_called_by_its_title_alone():
    sheet = sheet_from_text("Sold,Price\npcs,EUR\n3,2.5\n", "sales.csv")
    assert column_called(FlatTable(sheet, 0), "price") == 1


@pytest.mark.parametrize("row", ["Pack,", "Units,3", "Cod,-", "A,1"])
def test_a_product_is_no_row_of_units(row):
    sheet = sheet_from_text(f"Product,Quantity\n{row}\n", "count.csv")
    assert (sheet.titles(0), len(list(sheet.body(0)))) == (["Product", "Quantity"], 1)


@pytest.mark.parametrize("row", [",-", "-------,--------"])
def test_dashes_below_the_header_are_no_product(row):
    sheet = sheet_from_text(f"Product,Quantity\n{row}\nCod,3\n", "count.csv")
    assert (sheet.titles(0), list(sheet.body(0))) == (["Product", "Quantity"], [(3, ["Cod", "3"])])
