from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

from perishgui.demand.assumptions import Assumptions
from perishgui.demand.dated import LiftSource
from perishgui.demand.fit import fit_groups
from perishgui.demand.history import Group, History
from perishgui.model.calendar import Calendar, Event, EventKind
from tests.histories import WEEK, drifting

END = date(2026, 12, 1)


def group(seed, days=420, lifts=(), level=1.0, category=None, end=END, sales=60):
    """`lifts` are factors by date, on top of the weekday's."""
    numbers, random = (
        np.arange(end.toordinal() - days, end.toordinal()),
        np.random.default_rng(seed),
    )
    factors = np.array([dict(lifts).get(date.fromordinal(day), 1) for day in numbers])
    mean = sales * level * WEEK[(numbers - 1) % 7] * factors
    units = random.poisson(mean * random.gamma(100, 0.01, days)).astype(float)
    history = History(units, np.full(days, 2.0), numbers.astype(float))
    return Group(f"Product {seed}", history, category=category)


def fitted(groups, *events, country="GB"):
    fits = fit_groups(groups, Assumptions(), calendar=Calendar(events, country))
    return [fit.primary for fit in fits]


def lift(fit, day):
    found = fit.effects.lifts(range(day.toordinal(), day.toordinal() + 1))
    return found[0] if found else None


def span(first, days):
    return [first + timedelta(n) for n in range(days)]


@pytest.mark.parametrize(
    ("country", "past", "coming"),
    [
        ("GB", [date(2025, 4, 20), date(2026, 4, 5)], date(2027, 3, 28)),
        ("CN", [date(2025, 1, 29), date(2026, 2, 17)], date(2027, 2, 6)),
        ("KR", [date(2025, 10, 6), date(2026, 9, 25)], date(2027, 9, 15)),
    ],
)
def test_the_rush_before_a_moving_feast_moves_with_it(country, past, coming):
    lifts = {day - timedelta(3): 2.5 for day in past}
    (fit,) = fitted([group(0, 800, lifts)], country=country)
    assert lift(fit, coming - timedelta(3)).factor == pytest.approx(2.5, rel=0.25)
    assert lift(fit, (past[1] - timedelta(3)).replace(year=2027)) is None


def test_on_a_day_off_the_holiday_replaces_the_weekday():
    # A Saturday and a Friday, on which it sold as on an average day. Next comes a Monday.
    lifts = {date(2026, 10, 3): 1 / WEEK[5], date(2025, 10, 3): 1 / WEEK[4]}
    (fit,) = fitted([group(0, 800, lifts, sales=300)], country="DE")
    monday = date(2033, 10, 3).toordinal()
    assert fit.effects.factors(range(monday, monday + 1)) == pytest.approx([1], rel=0.12)


def test_a_new_product_has_the_christmas_of_its_own_category():
    rush = span(date(2025, 12, 20), 3)
    groups = [group(n, lifts=dict.fromkeys(rush, 2.5), category="Cream") for n in range(4)]
    groups += [group(n, lifts=dict.fromkeys(rush, 0.6), category="Soup") for n in range(4, 8)]
    new = [group(8, 30, category="Cream"), group(9, 30, category="Soup")]
    found = [lift(fit, date(2026, 12, 21)).factor for fit in fitted(groups + new)[-2:]]
    assert found == pytest.approx([2.5, 0.6], rel=0.2)


def test_a_rush_that_sold_out_was_greater_than_its_sales():
    rush = dict.fromkeys(span(date(2025, 12, 20), 3), 2.0)
    plain = group(0, lifts=rush)
    flags = np.isin(plain.primary.day, [day.toordinal() for day in rush])
    short = replace(plain, primary=replace(plain.primary, sold_out=flags))
    seen, hidden = (lift(fitted([each])[0], date(2026, 12, 21)).factor for each in (plain, short))
    assert hidden > 1.1 * seen


def test_with_no_past_only_the_days_that_matter_are_unknown():
    (fit,) = fitted([group(0, 50)])
    lifts = fit.effects.lifts(range(END.toordinal(), END.toordinal() + 300))
    assert {(each.factor, each.source) for each in lifts} == {(1, LiftSource.UNKNOWN)}
    assert {each.day.month for each in lifts} == {12, 1, 3}


def test_promotions_are_learnt_by_depth_and_kept_out_of_the_level():
    past = {END - timedelta(7 + 42 * n): (10, 30)[n % 2] for n in range(8)}
    coming = {END + timedelta(7): 10, END + timedelta(70): 30}
    lifts = {day: {10: 1.4, 30: 2.2}[off] for first, off in past.items() for day in span(first, 7)}
    events = [
        Event(first, first + timedelta(6), EventKind.PROMOTION, percent_off=off)
        for first, off in (past | coming).items()
    ]
    (fit,) = fitted([group(0, lifts=lifts)], *events)
    assert [lift(fit, day).factor for day in coming] == pytest.approx([1.4, 2.2], rel=0.1)
    assert fit.demand.typical.sales == pytest.approx(60, rel=0.05)
    assert fit.demand.variability < 0.14


def test_an_event_is_learnt_from_earlier_days_of_its_label():
    days = [END - timedelta(n) for n in (15, 50, 71, 130, 144, 260, -5)]
    events = [Event(day, day, EventKind.DEMAND, label="Home match") for day in days]
    fair = Event(END, END, EventKind.DEMAND, label="Fair")
    (fit,) = fitted([group(0, lifts=dict.fromkeys(days, 1.8))], *events, fair)
    assert lift(fit, days[-1]).factor == pytest.approx(1.8, rel=0.15)
    assert lift(fit, END)[1:] == ("Fair", 1, LiftSource.UNKNOWN)


def test_a_season_that_comes_back_is_foreseen():
    season = np.exp(0.3 * np.cos(2 * np.pi * np.arange(-1000, 0) / 365.25))
    (fit,) = fitted([group(0, 1000, level=season)])
    june = range(END.toordinal() + 175, END.toordinal() + 189)
    assert fit.effects.factors(june).mean() == pytest.approx(np.exp(-0.6), rel=0.1)


@pytest.mark.parametrize(("days", "most"), [(420, 0), (800, 0.04)])
def test_drift_is_not_taken_for_a_season(days, most):
    fits = [fitted([group(n, days, level=drifting(n, days))])[0] for n in range(8)]
    year = range(END.toordinal(), END.toordinal() + 365)
    swings = [np.log(fit.effects.profile.season_factors(year, "GB")).std() for fit in fits]
    assert np.mean(swings) <= most


def test_a_holiday_is_taken_as_closed_only_if_it_always_was():
    shut = {date(2024, 12, 25): 0, date(2025, 12, 25): 0, date(2025, 12, 26): 0}
    (fit,) = fitted([group(0, 800, shut)])
    assert [(each.day, each.years) for each in fit.closures] == [(date(2026, 12, 25), (2024, 2025))]
