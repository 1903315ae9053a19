from functools import cache

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from perishgui import Project, plan_store
from perishgui.ledger.book import Kind, Mark
from perishgui.ledger.count import Lot, Overrides
from perishgui.morning.briefing import Briefing
from perishgui.morning.line import NOT_COUNTED
from perishgui.refresh.from_ledger import learnt
from tests.samples import five_facts
from tests.shop import Shop, confirm, counted, day, line_on, recorded


@cache
def plan(sales=20, **changes):
    return plan_store(five_facts(sales, discount_shop=False, **changes))


def ordering(project, offset, units, at=0):
    identity, morning = project.entries[at].scenario.identity, project.morning(day(offset))
    return confirm(
        project.with_morning(morning.changed(identity, overrides=Overrides(units))), offset
    )


@pytest.fixture
def monday():
    """30 fresh units were counted, 18 ordered for Tuesday and 21 sold."""
    project = counted(Project.of([plan()]), 0, Lot(30, day(3)))
    return recorded(ordering(project, 0, 18), Kind.SALES, (0, 21))


def test_a_confirmed_order_is_taken_as_delivered_unless_a_record_says_otherwise(monday):
    assert line_on(monday, 1).stock == 30 - 21 + 18
    assert line_on(recorded(monday, Kind.DELIVERIES, (1, 6)), 1).stock == 30 - 21 + 6
    failed = line_on(recorded(monday, Kind.DELIVERIES, (1, 0)), 1)
    assert (failed.stock, failed.order_quantity > line_on(monday, 1).order_quantity) == (9, True)


def test_a_count_sets_the_total_and_waste_comes_off(monday):
    assert line_on(counted(monday, 1, Lot(22)), 1).stock == 22
    assert line_on(recorded(monday, Kind.WASTE, (0, 4)), 1).stock == 30 - 21 - 4 + 18


def test_less_waste_than_expected_leaves_fresher_units():
    project = counted(Project.of([plan()]), 0, Lot(20, day(3)), Lot(20, day(0)))
    project = recorded(ordering(project, 0, 0), Kind.SALES, (0, 20))
    assert 5 <= line_on(project, 1).stock <= 11
    assert line_on(recorded(project, Kind.WASTE, (0, 1)), 1).by_age.primary == [0, 19, 0, 0]


def test_sales_of_stock_that_should_not_exist_mean_a_delivery():
    project = counted(Project.of([plan(case_size=12)]), 0, Lot(0))
    assert line_on(recorded(ordering(project, 0, 0), Kind.SALES, (0, 19)), 1).stock == 24 - 19


def test_orders_on_their_way_are_remembered_and_confirming_again_changes_nothing():
    project = ordering(counted(Project.of([plan(lead_time=2)]), 0, Lot(45, day(3))), 0, 30)
    project = recorded(project, Kind.SALES, (0, 20))
    tuesday = line_on(project, 1)
    assert (tuesday.on_order, "on order" in " ".join(tuesday.alerts + tuesday.notes)) == (30, False)
    assert tuesday.order_quantity == plan(lead_time=2).decide(1, [0, 25], [], [30]).order
    once = confirm(project, 1)
    assert (line_on(once, 1), confirm(once, 1)) == (tuesday, once)
    listed = counted(project, 1, Lot(25), Lot(12, arrives=day(2)))
    assert line_on(listed, 1).on_order == 12


def test_no_count_and_no_word_of_stock_is_not_an_empty_shelf():
    line = line_on(recorded(Project.of([plan()]), Kind.SALES, (0, 20), (1, 22)), 2)
    assert (line.error, line.order_quantity, line.recount) == (NOT_COUNTED, None, True)


def test_the_forecast_stands_in_for_missing_sales_for_three_days(monday):
    for offset in range(1, 5):
        assert line_on(monday, offset).order_quantity is not None
        monday = confirm(monday, offset)
    assert "sales are missing for 4 days" in line_on(monday, 5).error
    (notice,) = Briefing(monday, day(3)).notices()
    assert "Sales are in only up to Mon 2 Mar" in notice


def test_a_delivery_that_a_complete_log_lacks_did_not_come():
    project = Project.of([plan(), plan(name="Other")])
    for at in (0, 1):
        project = recorded(project, Kind.DELIVERIES, *((n, 20) for n in range(-5, 1)), at=at)
        project = recorded(project, Kind.SALES, *((n, 20) for n in range(-5, 1)), at=at)
    project = recorded(ordering(project, 0, 20), Kind.DELIVERIES, (1, 20), at=1)
    assert line_on(project, 1).stock == 0


amounts = st.lists(st.integers(0, 40), min_size=6, max_size=6)


@given(amounts, amounts, st.integers(0, 40))
def test_stock_is_never_negative_or_older_than_its_life(came, sold, start):
    project = confirm(counted(Project.of([plan()]), 0, Lot(start)), 0)
    project = recorded(project, Kind.DELIVERIES, *enumerate(came, 1))
    project = recorded(project, Kind.SALES, *enumerate(sold))
    found = Briefing(project, day(6)).outlook(project.entries[0]).estimate
    assert min(found.stock.primary + found.stock.discount) >= 0
    # Nothing is left but from the last four deliveries, and from any that sales gave away.
    assert found.stock.total <= sum(came[-4:]) + found.trace.unexplained.sum()


@given(amounts, amounts, amounts)
@example([0, 0, 0, 0, 0, 17], [0] * 6, [0, 0, 0, 0, 0, 16])
def test_units_are_conserved_when_every_movement_is_recorded(came, from_front, from_back):
    project, shelf = confirm(counted(Project.of([plan()]), 0, Lot(0)), 0), []
    project = recorded(project, Kind.SALES, (0, 0))
    for today, (fresh, oldest, freshest) in enumerate(
        zip(came, from_front, from_back, strict=True), 1
    ):
        shelf += [today + 3] * fresh
        left = shelf[oldest : max(len(shelf) - freshest, 0)]
        project = recorded(project, Kind.DELIVERIES, (today, fresh), (today + 1, 0))
        project = recorded(project, Kind.SALES, (today, len(shelf) - len(left)))
        project = recorded(project, Kind.WASTE, (today, left.count(today)))
        shelf = [last_day for last_day in left if last_day > today]
    assert line_on(project, 7).stock == len(shelf)


@given(st.lists(st.integers(0, 9), min_size=3, max_size=3), st.integers(0, 30))
def test_within_one_shelf_life_the_stock_is_plain_arithmetic(sold, came):
    project = confirm(counted(Project.of([plan()]), 0, Lot(60, day(3))), 0)
    project = recorded(project, Kind.DELIVERIES, (1, came), (2, 0), (3, 0))
    project = recorded(project, Kind.SALES, *enumerate(sold))
    assert line_on(project, 3).stock == 60 + came - sum(sold)


@pytest.mark.parametrize("life", [1, 2, 5])
def test_a_planner_who_starts_40_percent_too_low_recovers(life):
    shops = [Shop(plan(12, shelf_life=life), 20, seed).run(49) for seed in range(3)]
    levels = [Briefing(s.project, day(49)).outlook(s.project.entries[0]).level for s in shops]
    assert np.mean(levels) == pytest.approx(20, rel=0.12)
    informed = [Shop(plan(20, shelf_life=life), 20, seed).run(49) for seed in range(3)]
    sold = [np.sum([shop.sold[21:] for shop in each]) for each in (shops, informed)]
    assert sold[0] > 0.95 * sold[1]


def test_the_estimate_stays_near_the_shelf_on_the_till_alone():
    shop = Shop(plan(), 20).run(60)
    misses = np.subtract([line.stock for line in shop.lines], shop.stocks)
    assert np.abs(misses).mean() < 0.1 * np.mean(shop.stocks)


def test_planning_learns_from_the_ledger_and_keeps_what_was_typed():
    week = [10, 10, 10, 10, 10, 30, 25]
    rows = [(n, week[n % 7] + n % 3, 2.0) for n in range(84)]
    project = learnt(recorded(Project.of([plan(8, demand_cv=0.33)]), Kind.SALES, *rows))
    scenario = project.scenarios[0]
    assert scenario.primary_observed_sales == pytest.approx(16, rel=0.05)
    assert (scenario.demand_cv, np.argmax(scenario.weekday_factors)) == (0.33, 5)
    assert learnt(project) is project
    typed = project.entries[0].edited(scenario.changed(weekday_factors=[1] * 6 + [2]))
    again = learnt(recorded(Project((typed,)), Kind.SALES, (84, 11, 2.0)))
    assert again.scenarios[0].weekday_factors[6] == 2


def test_one_weeks_sales_move_the_order_without_a_new_plan():
    project = counted(Project.of([plan()]), 7, Lot(20, day(10)))
    busy = recorded(project, Kind.SALES, *((n, 35 + n % 2) for n in range(7)))
    assert busy.plans == project.plans
    assert line_on(busy, 7).order_quantity > 1.5 * line_on(project, 7).order_quantity


def test_only_a_few_doubtful_products_are_named_for_a_count():
    project = Project.of([plan().scenario.changed(name=f"P{n}") for n in range(20)])
    project = Project(tuple(entry.planned(plan()) for entry in project.entries))
    for at in range(20):
        project = recorded(counted(project, 0, Lot(50, day(3)), at=at), Kind.SALES, (0, 20), at=at)
    project = confirm(project, 0)
    assert not any(line.recount for line in Briefing(project, day(1)).lines())
    later = Briefing(confirm(confirm(project, 1), 2), day(3)).lines()
    assert sum(line.recount for line in later) == 3


def test_a_discount_shop_with_shoppers_of_its_own_does_not_lift_the_level():
    def level(**response):
        project = Project.of([plan_store(five_facts(20, shelf_life=2, **response))])
        sales = [row for at in range(21) for row in ((at, 20, 2.0), (at, 16, 1.4, Mark.REDUCED))]
        project = recorded(project, Kind.SALES, *sales)
        return Briefing(project, day(21)).outlook(project.entries[0]).level

    assert level(secondary_scale=30, leakage=0) == pytest.approx(20)
    assert level() == pytest.approx(20 + 16 / 2, abs=1)


def test_the_till_alone_gives_away_a_delivery_that_never_came():
    project = ordering(counted(Project.of([plan(70)]), 0, Lot(80, day(3))), 0, 150)
    project = ordering(recorded(project, Kind.SALES, (0, 70)), 1, 0)
    assert line_on(recorded(project, Kind.SALES, (1, 60)), 2).stock == 100
    assert line_on(recorded(project, Kind.SALES, (1, 10)), 2).stock == 0


def test_a_delivery_notes_date_is_believed():
    project = counted(Project.of([plan()]), 0, Lot(0))
    project = recorded(confirm(project, 0), Kind.SALES, (0, 0))
    stories = line_on(
        recorded(project, Kind.DELIVERIES, (1, 60, day(4).toordinal())), 1
    ).by_age.stories
    assert (stories[:, 0, 0] == 60).all()
