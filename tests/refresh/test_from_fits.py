from perishgui import Project, Scenario
from perishgui.demand.assumptions import Assumptions
from perishgui.demand.fit import fit_groups
from perishgui.demand.history import Group
from perishgui.refresh.from_fits import refresh_from_fits, with_categories
from tests.histories import till_history


def product(name, store=None, life=3, **more):
    return Scenario.assuming(
        name=name, store=store, list_price=3, unit_cost=1, shelf_life=life,
        primary_observed_sales=5, **more,
    )  # fmt: skip


def refreshed(scenarios, sold, given=None, **assumed):
    groups = [
        Group(f"{name} {store}", till_history(0, 84, sales), product=name, store=store)
        for name, store, sales in sold
    ]
    fits, entries = fit_groups(groups, Assumptions()), Project.of(scenarios).entries
    return refresh_from_fits(entries, fits, Assumptions(**assumed), given or {})


def test_each_store_gets_its_own_sales_and_keeps_its_own_life():
    shops = [product("Milk", "York", 4), product("Milk", "Hull", 7), product("Eggs", "York")]
    refresh = refreshed(shops, [("milk", "Hull", 100), ("Milk", "York", 20), ("Bag", "York", 9)])
    found = [
        (c.new.identity, c.new.shelf_life, round(c.new.primary_observed_sales / 20))
        for c in refresh.changed
    ]
    assert found == [(("Milk", "Hull"), 7, 5), (("Milk", "York"), 4, 1)]
    assert refresh.changed[0].text.startswith("Sales 5 → ")
    assert [entry.scenario.name for entry in refresh.absent] == ["Eggs"]
    assert refresh.refused == [
        (("Bag", "York"), "It is not in the project. Shelf life is needed to create scenarios.")
    ]


def test_life_and_cost_are_for_new_products_alone():
    sold = [("Milk", None, 20), ("Eggs", None, 9)]
    refresh = refreshed([product("Milk")], sold, shelf_life=9, cost_percent=50)
    assert [(s.name, s.shelf_life, s.unit_cost) for s in refresh.new] == [("Eggs", 9, 1.5)]
    assert (refresh.changed[0].new.shelf_life, refresh.changed[0].new.unit_cost) == (3, 1)


def test_a_history_without_stores_must_be_told_which():
    shops, sold = [product("Milk", "York"), product("Milk", "Hull")], [("Milk", None, 20)]
    assert "sold in 2 stores" in refreshed(shops, sold).refused[0][1]
    assert [c.new.store for c in refreshed(shops, sold, {"store": "Hull"}).changed] == ["Hull"]


def test_a_till_may_use_the_description_and_name_the_only_store():
    refresh = refreshed([product("0042", description="Whole milk")], [("WHOLE MILK", "York", 20)])
    assert [change.new.identity for change in refresh.changed] == [("0042", None)]


def test_the_same_history_again_changes_nothing():
    sold = [("Milk", None, 20), ("Eggs", None, 9)]
    first = refreshed([product("Milk")], sold, shelf_life=9, cost_percent=50)
    again = refreshed([first.changed[0].new, *first.new], sold)
    assert (len(again.unchanged), again.changed) == (2, [])


def test_the_project_gives_the_categories_that_a_till_lacks():
    history = till_history(0, 28)
    groups = [Group("42", history), Group("Bag", history), Group("Eggs", history, category="Farm")]
    range_ = Project.of([product("0042", category="Dairy"), product("Eggs", category="Dairy")])
    assert [g.category for g in with_categories(groups, range_.entries)] == ["Dairy", None, "Farm"]
