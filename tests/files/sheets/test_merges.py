from datetime import date
from pathlib import Path

import numpy as np
import pytest

from perishgui import Scenario, read_scenarios
from perishgui.files.counts.table import read_count
from perishgui.files.history.guess import suggested_layout
from perishgui.files.history.table import read_history
from perishgui.files.sheets.reader import read_sheets
from perishgui.model.catalogue import Catalogue
from tests.files.sheets.workbooks import workbook_sheet, write_workbook

INPUTS = Path(__file__).parents[2] / "data" / "inputs"
TITLES = ["Product", "Price", "Cost", "Shelf life", "Sales per day"]
RYE, BUN = ["Rye", 3, 1, 2, 40], ["Bun", 2, 0.5, 1, 90]
DAY = date(2026, 3, 16)


def scenarios_of(folder, rows, merges):
    scenarios, bad = read_scenarios(write_workbook(folder / "range.xlsx", rows, merges))
    assert not bad
    return scenarios


def count_of(folder, rows, merges):
    rye = Scenario.assuming(
        name="Rye", list_price=3, unit_cost=1, shelf_life=2, primary_observed_sales=40
    )
    table = read_count(workbook_sheet(folder, rows, merges), Catalogue([rye]), DAY)
    return table.morning.counts[rye.identity]


def test_a_merged_capacity_holds_for_every_row():
    scenarios, _ = read_scenarios(INPUTS / "merged_capacity.xlsx")
    assert [each.primary_capacity for each in scenarios] == [120, 120, 120]


def test_a_merged_product_names_every_row_of_its_history():
    (sheet,) = read_sheets(INPUTS / "merged_product_cells.xlsx")
    groups = read_history(sheet, suggested_layout(sheet)).groups
    assert [len(group.primary.units) for group in groups] == [84, 84]


@pytest.mark.parametrize(
    ("rows", "merges"),
    [
        ([["Price"], TITLES, RYE, BUN], ["A1:E1"]),
        ([["Range, week 51"], [], TITLES, RYE, BUN], ["A1:E2"]),
        ([["Week 51", None, None, "Weekly report"], TITLES, RYE, BUN], ["A1:C1", "D1:E1"]),
        ([TITLES, [], RYE, [], BUN], [f"{c}{r}:{c}{r + 1}" for c in "ABCDE" for r in (1, 3, 5)]),
        ([[r[0], r[1], None, *r[2:]] for r in (TITLES, RYE, BUN)], ["B1:C1", "B2:C2", "B3:C3"]),
        (
            [["Product", "Prices", None, "Shelf life", "Sales"],
             [None, "Retail", "Cost", None, "per day"], RYE, BUN],
            ["A1:A2", "B1:C1", "D1:D2"],
        ),
    ],
    ids=["title", "tall title", "two titles", "tall rows", "wide columns", "two-row header"],
)  # fmt: skip
def test_merges_that_only_lay_a_table_out_change_nothing(tmp_path, rows, merges):
    assert scenarios_of(tmp_path, rows, merges) == scenarios_of(tmp_path, [TITLES, RYE, BUN], [])


def test_a_group_title_tells_equal_titles_apart(tmp_path):
    rows = [
        [*[None] * 5, "Discount shop", None, "Primary shop"],
        [*TITLES, "Elasticity", "Capacity", "Elasticity", "Capacity"],
        [*RYE, 2.5, 10, 1.2, 80],
    ]
    (rye,) = scenarios_of(tmp_path, rows, ["F1:G1", "H1:I1"])
    assert (rye.primary_elasticity, rye.primary_capacity) == (1.2, 80)
    assert (rye.secondary_elasticity, rye.secondary_capacity) == (2.5, 10)


def test_a_number_merged_across_columns_holds_for_each(tmp_path):
    rows = [[*TITLES, "primary_capacity", "secondary_capacity"], [*RYE, 70], [*BUN, 200, 20]]
    rye, _ = scenarios_of(tmp_path, rows, ["F2:G2"])
    assert (rye.primary_capacity, rye.secondary_capacity) == (70, 70)


def test_a_merged_name_gathers_the_lots_of_a_count(tmp_path):
    rows = [["name", "units", "expiry"], ["Rye", 5, "2026-03-16"], [None, 7, "2026-03-17"]]
    assert [lot.units for lot in count_of(tmp_path, rows, ["A2:A3"]).lots] == [5, 7]


def test_a_merged_count_is_reported_and_not_added_up(tmp_path):
    rows = [["name", "units", "expiry"], ["Rye", 12, "2026-03-16"], ["Rye", None, "2026-03-17"]]
    count = count_of(tmp_path, rows, ["B2:B3"])
    assert not count.lots
    assert "12 merged over B2:B3" in count.problem


def test_merged_sales_are_reported_while_a_merged_price_holds(tmp_path):
    rows = [["date", "units", "price"], *([date(2026, 3, d), 10, 2.5] for d in range(1, 11))]
    sheet = workbook_sheet(tmp_path, rows, ["B3:B4", "C2:C11"])
    table = read_history(sheet, suggested_layout(sheet))
    assert np.nansum(table.groups[0].primary.units) == 80
    assert np.nanmean(table.groups[0].primary.price) == 2.5
    assert "10 merged over B3:B4" in " ".join(table.notes)


def test_sales_merged_across_dates_are_reported_while_a_price_holds(tmp_path):
    rows = [
        ["Product", "Measure", *(date(2026, 3, day) for day in range(1, 11))],
        ["Rye", "Units", *[10] * 10],
        [None, "Price", 2.5],
    ]
    sheet = workbook_sheet(tmp_path, rows, ["A2:A3", "D2:E2", "C3:L3"])
    table = read_history(sheet, suggested_layout(sheet))
    assert np.nansum(table.groups[0].primary.units) == 80
    assert np.nanmean(table.groups[0].primary.price) == 2.5
    assert "10 merged over D2:E2" in " ".join(table.notes)
