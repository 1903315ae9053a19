import pytest

from perishgui import Scenario, read_scenarios
from perishgui.files.ranges.layout import guess_layout
from perishgui.files.ranges.refresh_table import read_refresh
from perishgui.files.ranges.table import RangeTable
from perishgui.files.sheets.reader import read_sheets, sheet_from_text
from perishgui.project import Project
from tests.samples import DATA, PAPER

FACTS = {"list_price": 2, "unit_cost": 1, "shelf_life": 4, "primary_observed_sales": 10}
YORK, HULL = (Scenario.assuming(name="0100", store=s, **FACTS) for s in ("York", "Hull"))
MILK = Scenario.assuming(name="Milk", store="York", primary_observed_stock=17, **FACTS)


def refreshed(text, *scenarios, **options):
    sheet = sheet_from_text(text, "sheet")
    entries = Project.of(scenarios or (YORK, HULL, MILK)).entries
    return read_refresh(entries, RangeTable(sheet, guess_layout(sheet)), **options)


def after(text, scenario=MILK):
    refresh, bad = refreshed(text, scenario)
    assert bad == []
    (change,) = refresh.changed
    return change


def test_the_same_file_again_changes_nothing():
    path = DATA / "inputs" / "planner_range.csv"
    entries, (sheet,) = Project.of(read_scenarios(path)[0]).entries, read_sheets(path)
    refresh, _ = read_refresh(entries, RangeTable(sheet, guess_layout(sheet)))
    assert (refresh.new, refresh.changed, refresh.absent) == ([], [], [])
    assert refresh.unchanged == list(entries)


def test_name_and_sales_are_enough_and_typed_rules_survive():
    typed = MILK.changed(lead_time=2, max_waste_percent=5)
    change = after("Name,Sales per day,Case size\nMilk,12,\n", typed)
    assert change.text == "Sales 10 → 12"
    assert change.new == typed.changed(primary_observed_sales=12)
    assert change.new.assumed == typed.assumed


@pytest.mark.parametrize("row", ["2.5,12,30", "2.5,10,17", "2,40,3", "2,0,0", "1.5,40,"])
def test_a_refresh_gives_the_demand_that_a_first_import_would(row):
    text = f"Name,Store,Cost,Life,Price,Sales per day,Stock\nMilk,York,1,4,{row}\n"
    (first,), new = refreshed(text, YORK)[0].new, after(text).new
    assert new.primary_observed_price == new.list_price
    assert new.primary_scale == pytest.approx(first.primary_scale)
    assert new.secondary_scale == first.secondary_scale


def test_a_new_price_alone_leaves_the_sales_where_they_were_seen():
    new = after("Name,Price\nMilk,3\n").new
    assert new.primary_observed_price == 2
    assert new.list_price_rate < 10


def test_a_count_alone_needs_no_planning_unless_the_display_sells():
    changes = [after(f"Name,Stock\nMilk,{stock}\n") for stock in range(18, 60)]
    assert not any(change.needs_planning for change in changes)
    assert after("Name,Stock\nMilk,30\n", MILK.changed(primary_stock_effect=0.2)).needs_planning


def test_a_figure_that_confirms_a_guess_ends_its_mark():
    change = after("Name,Lead time\nMilk,1\n")
    assert set(MILK.assumed) - set(change.new.assumed) == {"lead_time"}
    assert change.text == "Lead time 1 is no longer assumed"
    assert not change.needs_planning


def test_a_guess_in_an_old_report_does_not_undo_a_typed_figure():
    refresh, _ = refreshed("name,lead_time,assumed\nMilk,1,lead_time\n", MILK.changed(lead_time=3))
    assert len(refresh.unchanged) == 1


def test_sales_replace_a_typed_scale():
    new = after("Name,Sales per day\npaper,12\n", PAPER).new
    assert (new.primary_observed_sales, new.assumed) == (12, ("primary_observed_stock",))


def test_rows_that_cannot_be_placed_are_explained():
    refresh, bad = refreshed("Name,Sales per day\n0100,5\nMilk,6\nMILK,7\nEggs,8\n")
    assert [change.new.primary_observed_sales for change in refresh.changed] == [6]
    assert [(row.row, row.reason) for row in bad] == [
        (2, "“0100” is sold in 2 stores. Add a Store column to say which."),
        (4, "Row 3 already gives this product, and is used."),
        (5, "It is not in the project. To add it, give: list price, unit cost, shelf life."),
    ]


def test_only_the_named_store_changes_even_if_a_spreadsheet_dropped_the_zeros():
    refresh, _ = refreshed("Name,Store,Cost\n100,york,1.5\n")
    assert [change.new for change in refresh.changed] == [YORK.changed(unit_cost=1.5)]
    assert [entry.scenario for entry in refresh.absent] == [HULL, MILK]


def test_a_figure_that_is_refused_names_its_cause():
    refresh, (bad,) = refreshed("Name,Cost\nMilk,-1\n")
    assert (refresh.changed, bad.reason) == ([], "Unit cost must be at least 0, not -1.")


@pytest.mark.parametrize(("keep", "fitted_sales"), [(True, 10), (False, 12)])
def test_sales_from_a_till_can_outlast_the_range_sheets(keep, fitted_sales):
    fitted = YORK.changed(primary_observed_price_range=(1.8, 2))
    text = "Name,Store,Cost,Sales per day\n0100,York,1.2,12\nMilk,York,1.2,12\n"
    refresh, _ = refreshed(text, fitted, MILK, keep_fitted_sales=keep)
    assert [(c.new.unit_cost, c.new.primary_observed_sales) for c in refresh.changed] == [
        (1.2, fitted_sales),
        (1.2, 12),
    ]


def test_products_without_a_column_of_sales_wait_for_them():
    refresh, bad = refreshed("Name,Price,Cost,Life\nEggs,3,2,9\nMilk,2,1,4\n", MILK)
    (eggs,) = refresh.new
    assert (bad, eggs.awaits_sales, len(refresh.unchanged)) == ([], True, 1)
    assert not after("Name,Sales per day\nEggs,0\n", eggs).new.awaits_sales
    assert after("Name,Sales per day\nEggs,0\n", eggs).needs_planning


def test_a_row_with_a_code_finds_the_product_that_is_named_by_its_description():
    def table(text):
        sheet = sheet_from_text(text, "range.csv")
        return RangeTable(sheet, guess_layout(sheet))

    old = table("Product,Price,Cost,Life,Sales per day\nSoup,3,2,3,20").scenarios()
    new = table("SKU,Description,Price,Cost,Life,Sales per day\n17,Soup,4,2,3,20")
    refresh, bad = read_refresh(Project.of(old).entries, new)
    assert (len(refresh.changed), refresh.new, bad) == (1, [], [])
