from dataclasses import replace
from functools import cache

import pytest

from perishgui.analysis.review import By, Reviewer, notes
from perishgui.analysis.week_figures import WeekFigures
from perishgui.demand.profile import Profile
from perishgui.errors import InputError
from perishgui.ledger.book import Kind, Mark
from perishgui.model.calendar import Calendar, Event, EventKind
from perishgui.model.units import Units
from perishgui.project import Entry, Project
from tests.planned import yoghurt
from tests.shop import Shop, day, recorded

POUNDS = Units(currency="£")


def reviewed(project, weeks=None):
    return Reviewer().review(project, project.entries, weeks)


def till(days):
    """Just what the plan expects of each weekday."""
    s, means = yoghurt().scenario, yoghurt().best.means
    sticker = means.discount_revenue / means.discount_sold
    shelves = (means.sold, s.list_price, 0), (means.discount_sold, sticker, Mark.REDUCED)
    rows = ((at, n * s.weekday_factors[at % 7], *rest) for at in days for n, *rest in shelves)
    return recorded(Project.of([yoghurt()]), Kind.SALES, *rows)


@cache
def shop():
    return Shop(yoghurt(), 20).run(42)


def test_profit_is_the_takings_less_what_was_sold_or_thrown_away():
    free = {"order_cost": 0, "holding_cost": 0, "transfer_cost": 0, "disposal_cost": 0.1}
    s = yoghurt().scenario.changed(list_price=2.4, unit_cost=1, vat_percent=20, **free)
    sales = [*((at, 10, 2.4) for at in range(7)), (3, 5, 1.2, Mark.REDUCED)]
    project = recorded(recorded(Project((Entry(s),)), Kind.SALES, *sales), Kind.WASTE, (4, 3))
    total = reviewed(project).total
    assert (total.sales, total.reduced_sales, total.waste, total.lead) == (75, 5, 3, None)
    assert (total.takings, total.profit) == pytest.approx((174, 174 / 1.2 - 78 - 0.3))


def test_estimates_come_near_what_a_shop_really_threw_away_and_lost():
    total = reviewed(shop().project).total
    assert (total.sales, total.recorded_waste) == (sum(shop().sold), 0)
    assert total.estimated_waste == pytest.approx(sum(shop().waste), rel=0.25, abs=3)
    sold_out = sum(sold == stock for sold, stock in zip(shop().sold, shop().stocks, strict=True))
    assert total.estimated_sold_out == pytest.approx(sold_out, abs=2)
    assert "waste was an estimated" in reviewed(shop().project).sentence(POUNDS)


def test_a_gap_and_a_running_week_are_compared_with_the_plan_for_the_same_days():
    review = reviewed(till([*range(9), *range(12, 14), *range(21, 24)]))
    whole, gap, missing, running = review.weekly
    assert [week.is_part for week in review.weekly] == [False, True, True, True]
    assert whole.planned_profit == pytest.approx(7 * yoghurt().profit)
    for week, days in ((gap, 4), (running, 3)):
        assert (week.days, week.profit) == (days, pytest.approx(week.planned_profit, rel=0.01))
    assert (missing.lead, notes(missing, True)) == (None, ["No sales are recorded."])


def test_a_closed_day_is_neither_missing_nor_planned_for():
    closed = Calendar((Event(day(4), day(4), EventKind.CLOSED),))
    (week,) = reviewed(replace(till([0, 1, 2, 3, 5, 6]), calendar=closed)).weekly
    open_days = 7 - yoghurt().scenario.weekday_factors[4]
    assert not week.is_part
    assert week.planned_profit == pytest.approx(open_days * yoghurt().profit)


def test_a_till_alone_does_not_pass_for_a_shop_without_waste():
    review = reviewed(till(range(14)))
    assert (review.total.waste, review.total.sold_out) == (None, None)
    assert "no record shows the waste, so the planned share is assumed" in review.sentence(POUNDS)
    assert review.total.profit == pytest.approx(review.total.planned_profit, rel=0.01)


def test_a_weeks_forecast_owes_nothing_to_that_week_or_later_ones():
    calm = shop().project
    rush = recorded(calm, Kind.SALES, *((at, 60) for at in range(28, 42)))
    before, after = ([week.forecast for week in reviewed(p).weekly] for p in (calm, rush))
    assert after[:5] == before[:5]
    assert after[5] > 1.5 * before[5]
    assert reviewed(rush).weekly[4].forecast_error_percent > 50


def test_a_day_whose_lift_was_learnt_from_itself_is_not_scored():
    fair = Calendar((Event(day(9), day(9), EventKind.DEMAND, label="Fair"),))
    (entry,) = till(range(14)).entries
    project = Project((replace(entry, profile=Profile(events={"fair": 1.0})),), calendar=fair)
    assert [week.scored_days for week in reviewed(project).weekly] == [7, 6]


def test_a_product_without_a_plan_does_not_flatter_the_others():
    (planned,) = till(range(7)).entries
    other = Entry(planned.scenario.changed(name="Other", category="New"), book=planned.book)
    review = reviewed(Project((planned, other)))
    assert review.total.lead == reviewed(Project((planned,))).total.lead
    assert "for the products that have one" in review.sentence(POUNDS)
    assert dict(review.grouped(By.CATEGORY))["New"].lead is None


def test_figures_that_were_kept_give_way_to_new_sales_and_a_new_calendar():
    reviewer, first = Reviewer(), till(range(6))
    more = recorded(first, Kind.SALES, (6, 50))
    offer = Event(day(2), day(2), EventKind.DEMAND, factor=2)
    for project in (first, more, replace(more, calendar=Calendar((offer,))), first):
        assert reviewer.review(project, project.entries, None).total == reviewed(project).total


def test_without_recorded_sales_it_says_what_to_do():
    with pytest.raises(InputError, match="No sales are recorded yet"):
        reviewed(Project.of([yoghurt()]))


def test_next_to_no_demand_has_no_percentage_error():
    week = WeekFigures(*[0.0] * len(WeekFigures._fields))
    assert (
        week._replace(missed=0.5, scored_forecast=0.5, scored_demand=1e-27).forecast_error_percent
        is None
    )
