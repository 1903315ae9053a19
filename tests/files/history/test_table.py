import numpy as np
import pytest

from perishgui import FileError
from perishgui.files.history.guess import suggested_layout
from perishgui.files.history.layout import HistoryLayout, Role
from perishgui.files.history.table import read_history
from perishgui.files.sheets.reader import read_sheets, sheet_from_text
from tests.samples import DATA


def read(text, layout=None):
    sheet = sheet_from_text(text, "sales.csv")
    return read_history(sheet, layout or suggested_layout(sheet), needs_period=False)


def test_groups_are_keyed_by_several_columns_and_keep_their_codes():
    table = read("store;product;units;price\n01;a;3;1,5\n02;a;4;1,5\n01;a;5;1,25\n")
    assert [group.name for group in table.groups] == ["01 / a", "02 / a"]
    assert table.groups[0].primary.price.tolist() == [1.5, 1.25]


def test_chinese_titles_give_both_shops():
    text = "销售日期,正常销量,打折销量,正常销售单价,打折销售单价\n2020-07-01,10,2,8,5\n"
    (group,) = read(text).groups
    assert group.name == "sales"
    assert (group.primary.units[0], group.secondary.units[0], group.secondary.price[0]) == (
        10,
        2,
        5,
    )


def test_closing_stock_is_recognised_by_its_numbers_and_turned_into_opening_stock():
    sold = np.arange(1, 21)
    rows = "".join(f"{s},{left},2\n" for s, left in zip(sold, 500 - sold.cumsum(), strict=True))
    text = f"Sales,Stock,Price\n{rows}"
    assert read(text).groups[0].primary.stock[:2].tolist() == [500, 499]
    as_opening = HistoryLayout(0, {Role.UNITS: 0, Role.STOCK: 1, Role.PRICE: 2})
    assert "looks like closing stock" in read(text, as_opening).notes[0]


def test_units_and_the_price_paid_are_preferred_to_money_and_the_regular_price():
    (group,) = read("Sales,Regular price,Qty,Actual price\n16,5,4,4\n").groups
    assert (group.primary.units[0], group.primary.price[0]) == (4, 4)


def test_an_unreadable_cell_is_located():
    table = read("units,price\n1,2\nmany,2\n3,2\n")
    assert table.notes == ["In column A (units), 1 cell cannot be read: row 3 has “many”."]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("units;price\n1,250;2\n", r"Row 2, column A \(units\) is ambiguous"),
        ("a,b\n1,2\n", "which column gives the units sold"),
        ("units,price\n1,2\nx,2\ny,2\n", "does not hold numbers"),
        ("date,units,price\n01/02/2024,1,2\n", "day-first or month-first"),
    ],
)
def test_what_cannot_be_settled_is_asked(text, words):
    with pytest.raises(FileError, match=words):
        read(text)


def test_the_sample_with_a_column_for_each_date():
    (sheet,) = read_sheets(DATA / "inputs" / "wide_dates.csv")
    rye, cake = read_history(sheet, suggested_layout(sheet)).groups
    assert (rye.name, cake.name, rye.primary.price[0]) == ("Rye bread", "Cream cake", 2.5)
    assert rye.primary.units.mean() == pytest.approx(46.4, abs=0.05)


def test_the_sample_without_its_zeros():
    (sheet,) = read_sheets(DATA / "inputs" / "slow_seller_zero_days_omitted.csv")
    (group,) = read_history(sheet, suggested_layout(sheet)).groups
    assert group.primary.units.mean() == pytest.approx(0.58, abs=0.005)
