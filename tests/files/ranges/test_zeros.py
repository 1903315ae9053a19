from pathlib import Path

import pytest

from perishgui import Project, read_scenarios, solve
from perishgui.files.ranges.layout import guess_layout
from perishgui.files.ranges.refresh_table import read_refresh
from perishgui.files.ranges.table import RangeTable
from perishgui.files.sheets.reader import sheet_from_text
from tests.samples import PAPER

INPUTS = Path(__file__).parents[2] / "data" / "inputs"


def refreshed(scenarios, text):
    sheet = sheet_from_text(text, "range.csv")
    refresh, bad = read_refresh(
        Project.of(scenarios).entries, RangeTable(sheet, guess_layout(sheet))
    )
    assert not bad
    return refresh


@pytest.mark.parametrize(
    ("file", "profit"), [("zero_discount_capacity", 56.37), ("zero_min_discount_price", 72.90)]
)
def test_no_room_is_no_shop_and_a_floor_of_zero_is_none(file, profit):
    (scenario,), _ = read_scenarios(INPUTS / f"{file}.csv")
    assert solve(scenario).profit == pytest.approx(profit, abs=0.005)


def test_zeros_that_mean_none_read_as_empty_cells():
    titles = "name,price,cost,life,sales per day,case size,min_discount_price,current_transfer_age"
    zeros, empty = (refreshed([], f"{titles}\nRye,3,1,2,40,{c}").new for c in ("0,0,0", ",,"))
    assert zeros == empty


def test_a_refresh_with_zeros_lifts_the_floor_and_closes_the_shop():
    old = PAPER.changed(min_discount_price=5, secondary_capacity=40)
    (change,) = refreshed([old], "name,min_discount_price,secondary_capacity\npaper,0,0").changed
    assert change.new == PAPER.changed(discount_shop=False)
