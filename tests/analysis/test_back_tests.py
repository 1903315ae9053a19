from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from perishgui import InputError, Project
from perishgui.analysis.back_tests import BackTester
from perishgui.analysis.replayed_weeks import LAST_WEEK, PLAN, TODAY, BackTest
from perishgui.demand.assumptions import Assumptions
from perishgui.demand.history import Group, History
from perishgui.model.calendar import Calendar, Event, EventKind
from perishgui.model.units import Units
from perishgui.progress import SILENT
from perishgui.simulation.replay import Score
from tests.exports import MONDAY

SALES = np.random.default_rng(1).poisson(np.tile([20, 20, 20, 25, 30, 40, 15], 12)).astype(float)


def group_of(sales, spacing=1, start=0):
    days = MONDAY.toordinal() + start + spacing * np.arange(len(sales), dtype=float)
    return Group("Rolls", History(sales, np.full(len(sales), 2.0), days, spacing=spacing))


def findings(groups, only=None, weeks=3, life=1, events=(), **inputs):
    """A unit sells for 2 and costs 0.8."""
    project = Project(units=Units("week" if groups[0].primary.spacing == 7 else "day"))
    project = replace(project, calendar=Calendar(events))
    tester = BackTester(project, Assumptions(shelf_life=life, cost_percent=40), inputs)
    return tester.run(groups, only, weeks, SILENT)


def replayed(group, **options):
    (test,), _ = findings([group], **options)
    return test


@pytest.mark.parametrize(("spacing", "back"), [(1, 7), (7, 1)])
def test_the_plain_rule_and_todays_policy_earn_what_arithmetic_says(spacing, back):
    test, wanted = replayed(group_of(SALES, spacing), current_order_up_to=26), SALES[-3 * back :]
    for way, orders in ((LAST_WEEK, SALES[-4 * back : -back]), (TODAY, np.full(3 * back, 26))):
        sold = np.minimum(orders, wanted).sum()
        expected = 2 * sold - 0.8 * orders.sum(), sold, orders.sum() - sold, wanted.sum() - sold
        assert Score.total(test.scores[way]) == pytest.approx((*expected, (wanted > orders).sum()))
    assert [day.weekday() for day in test.weeks] == [0, 0, 0]


@pytest.mark.parametrize("start", [0, 3])
def test_the_plan_knows_the_busy_days_and_beats_the_plain_rule(start):
    scores = replayed(group_of(SALES, start=start), weeks=5).scores
    assert Score.total(scores[PLAN]).profit > 1.03 * Score.total(scores[LAST_WEEK]).profit


def test_no_week_is_planned_with_knowledge_of_itself():
    rush = np.concatenate([SALES[:-7], 10 * SALES[-7:]])
    calm, rushed = (replayed(group_of(sales)).scores[PLAN] for sales in (SALES, rush))
    assert rushed[:-1] == calm[:-1]
    assert rushed[-1].sold == pytest.approx(calm[-1].sold + calm[-1].waste)
    assert rushed[-1].sold_out == 7


def test_steady_sales_are_met_across_lead_times_and_days_without_a_delivery():
    inputs = {"lead_time": 2, "delivery_days": "mon wed fri", "case_size": 5}
    scores = replayed(group_of(np.full(84, 10.0)), life=5, **inputs).scores
    assert Score.total(scores[LAST_WEEK]) == pytest.approx((1.2 * 210, 210, 0, 0, 0))
    assert Score.total(scores[PLAN]).lost == pytest.approx(0)


def on(day, kind, **details):
    return Event(MONDAY + timedelta(day), MONDAY + timedelta(day), kind, **details)


@pytest.mark.parametrize("lead_time", [0, 1])
def test_no_way_of_ordering_has_stock_delivered_on_a_closed_day(lead_time):
    sales = np.where(np.arange(84) == 73, 0, 10.0)
    inputs = {"lead_time": lead_time, "current_order_up_to": 10}
    told = replayed(group_of(sales), events=(on(73, EventKind.CLOSED),), **inputs).scores
    untold = replayed(group_of(sales), **inputs).scores
    for way in (PLAN, LAST_WEEK, TODAY):
        assert told[way][1].waste == pytest.approx(untold[way][1].waste - 10, abs=2)
        assert Score.total(told[way]).lost <= Score.total(untold[way]).lost + 0.01
    assert Score.total(told[LAST_WEEK]) == pytest.approx((1.2 * 200, 200, 0, 0, 0))


def test_the_plan_orders_for_a_promotion_whose_sales_count_at_its_price():
    sales = np.where(np.arange(84) == 80, 3, 1) * SALES
    offer = on(80, EventKind.PROMOTION, percent_off=10, factor=3)
    told, untold = (replayed(group_of(sales), events=each).scores for each in ((offer,), ()))
    assert told[PLAN][-1].sold > untold[PLAN][-1].sold + SALES[80]
    assert told[LAST_WEEK][-1].profit == pytest.approx(
        untold[LAST_WEEK][-1].profit - 0.2 * min(sales[73], sales[80])
    )


def test_the_verdict_admits_a_loss_and_adds_products_up():
    scores = {PLAN: [Score(10, 9, 1, 2, 1)], LAST_WEEK: [Score(12.5, 10, 0, 1, 3)]}
    one = BackTest("Rolls", [MONDAY], scores)
    other = one._replace(scores=scores | {TODAY: scores[PLAN]})
    assert "and the same as today's policy" in other.verdict(Units())
    assert BackTest.together([other, one]).verdict(Units(currency="€")) == (
        "Had you followed the plan for the last 1 week, you would have earned €20.00: €5.00 less "
        "than ordering what sold a week before. It wastes 10.0% and sells out 2 times, against "
        "0.0% and 6 with last week's sales."
    )


def test_a_product_tested_alone_borrows_as_it_does_among_the_others():
    slow = replace(
        group_of(np.random.default_rng(2).binomial(SALES.astype(int), 0.12) * 1.0), name="Slow"
    )
    groups = [*(replace(group_of(SALES + n), name=f"Busy {n}") for n in range(3)), slow]
    (alone,), _ = findings(groups, only=3)
    assert alone == findings(groups).tests[3] != replayed(slow)


def test_products_that_cannot_be_replayed_are_named_and_the_others_are_tested():
    new, gone = group_of(SALES[-28:], start=56), group_of(SALES[:50])
    groups = [replace(new, name="New"), group_of(SALES), replace(gone, name="Gone")]
    (test,), failures = findings(groups)
    assert (test.name, [name for name, _ in failures]) == ("Rolls", ["New", "Gone"])
    assert "before the last 3 weeks is not enough" in failures[0][1]
    assert failures[1][1] == "It sold nothing in the last 3 weeks."


def test_a_history_without_dates_is_refused():
    with pytest.raises(InputError, match="needs dates"):
        replayed(Group("Rolls", replace(group_of(SALES).primary, day=None)))
