import pytest

from perishgui import Scenario, load_project, save_project
from perishgui.model.units import amount
from perishgui.ui.pages.range import RangePage
from tests.samples import csv_records
from tests.ui.bringing import read, unfold
from tests.ui.planner import accept, cells, click, pick, type_into, wait_until

FACTS = {"list_price": 2, "unit_cost": 1, "shelf_life": 3, "primary_observed_sales": 10}
RANGE = [
    Scenario.assuming(name=name, store=store, category=category, **FACTS)
    for name, category in (("Milk", "Dairy"), ("Rolls", "Bakery"))
    for store in ("York", "Hull")
]


@pytest.fixture
def chain(planner):
    planner.choose("New")
    planner.document.add("Add", RANGE)
    return planner


def test_a_refresh_is_previewed_plans_what_changed_and_shows_what_moved(chain, tmp_path):
    chain.solve("Plan All")
    document, table = chain.document, tmp_path / "week.csv"
    before = document.project
    table.write_text(
        "Name,Store,Sales per day,Stock\nMilk,York,12,\nMilk,Hull,10,33\nRolls,York,30,\n"
    )

    def look(dialog):
        assert "0 new, 3 changed" in read(dialog).lines.text()
        assert dialog.details is None
        assert cells(unfold(dialog).changes) == [
            ["Milk, York", "Changed", "Sales 10 → 12"],
            ["Rolls, York", "Changed", "Sales 10 → 30"],
            ["Milk, Hull", "Changed, same plan", "Stock 20 → 33"],
            ["Rolls, Hull", "Not in the file, stays", ""],
        ]
        click(dialog.ok)

    chain.choose("Bring In Files", table, look)
    wait_until(lambda: not chain.window.solving.worker.busy)
    assert chain.window.status.currentMessage() == "Planned 2 products."
    tab = chain.window.frame.current
    old, new = before.plans[2].profit, document.project.plans[2].profit
    first, second, *_ = cells(tab.view)
    assert (first[0], second[0]) == ("Rolls, York", "Milk, York")
    assert first[2:5] == [f"€{amount(new)}", f"€{amount(old)}", f"+€{amount(new - old)}"]
    assert not tab.view.isColumnHidden(4)

    save_project(document.project, tmp_path / "saved.perish")
    assert load_project(tmp_path / "saved.perish") == document.project
    document.undo_stack.undo()
    assert document.project == before


def test_a_corrected_column_is_remembered_by_its_title(chain, tmp_path):
    table = tmp_path / "week.csv"
    table.write_text("Name,Store,Paid,Price\nMilk,York,1.1,9\n")

    def correct(dialog):
        mapping = unfold(dialog, "Columns").columns.mapping
        pick(mapping.choices["unit_cost"], "Paid")
        pick(mapping.choices["list_price"], "—")
        accept(dialog)

    chain.choose("Bring In Files", table, correct)
    chain.window.storage.write(tmp_path / "saved.perish")
    chain.window.solving.stop()
    chain.document.load(load_project(tmp_path / "saved.perish"), None, "Again")
    table.write_text("PAID,Price,Name,Store\n1.2,9,Milk,York\n")
    chain.choose("Bring In Files", table, accept)
    assert chain.document.project.scenarios == [RANGE[0].changed(unit_cost=1.2), *RANGE[1:]]


def test_the_list_and_range_follow_the_filter_until_a_new_project(chain):
    bar, tab = chain.window.filter_bar, chain.page(RangePage)
    pick(bar.store, "Hull")
    assert chain.names == [row[0] for row in cells(tab.view)] == ["Milk, Hull", "Rolls, Hull"]
    assert chain.scenario.store == "Hull"
    pick(bar.category, "Bakery")
    assert chain.window.product.list_total.text() == "1 of 4 products"
    type_into(bar.search, "milk", finish=False)
    wait_until(lambda: chain.names == [])
    assert [entry.scenario for entry in chain.document.visible] == RANGE[3:]
    chain.choose("New", "Discard")
    assert (chain.document.filter, bar.search.text()) == ((None, None, ""), "")


def test_moving_and_deleting_keep_to_the_rows_in_view(chain):
    pick(chain.window.filter_bar.store, "York")
    chain.document.move_selected(1)
    assert chain.names == ["Rolls, York", "Milk, York"]
    chain.document.delete_selected()
    assert chain.scenario.title == "Rolls, York"
    chain.document.delete_selected()
    assert chain.names == ["Milk, Hull", "Rolls, Hull"]


def test_range_adds_up_by_store_and_puts_concerns_first(chain, tmp_path):
    chain.solve("Plan All")
    tab, plans = chain.page(RangePage), chain.document.project.plans
    pick(tab.showing, "by store")
    hull = plans[1].profit + plans[3].profit
    assert cells(tab.subtotals)[0][:5] == ["Hull", "2", "2", "0", f"€{amount(hull)}"]
    tab.export.menu().aboutToShow.emit()
    chain.answering(tab.export.menu().actions()[0].trigger, tmp_path / "totals.csv")
    assert float(csv_records((tmp_path / "totals.csv").read_text("utf-8"))[0]["profit"]) == hull

    chain.select(3)
    chain.type("unit_cost", "1.1")
    pick(tab.showing, "attention")
    first = cells(tab.view)[0]
    assert first[0] == "Rolls, Hull"
    assert "Plan it again" in first
