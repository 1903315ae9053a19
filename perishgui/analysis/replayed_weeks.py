"""Had you followed the plans: each week is fitted and planned on the past alone, then replayed."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.assumptions import Assumptions
from perishgui.demand.dated import DatedDemand
from perishgui.demand.fit import fit_groups
from perishgui.demand.fitted import GroupFit
from perishgui.demand.history import Group, History
from perishgui.demand.outlook import usual_level
from perishgui.errors import InputError, SolveError
from perishgui.model.calendar import NO_CALENDAR, Calendar
from perishgui.model.failure import Failure
from perishgui.model.inputs import Input, Kind, Section
from perishgui.model.units import Units, counted
from perishgui.morning.counted_stock import CountedStock
from perishgui.morning.ordering import ordering
from perishgui.planning.plan import StorePlan
from perishgui.planning.planner import plans
from perishgui.planning.prospect import DatedDays, dated_days, prospect, shelf_prices
from perishgui.progress import SILENT, Progress
from perishgui.search.settings import TabuSettings
from perishgui.simulation.parameters import Store
from perishgui.simulation.replay import Replay, Score
from perishgui.simulation.rule import Rule
from perishgui.simulation.simulator import decision

PLAN, LAST_WEEK, TODAY = "The plan", "Last week's sales", "Today's policy"
LIMITS = (
    "Recorded sales hide the ones that were lost, which favours ordering little. They cannot test "
    "a markdown, so nothing is marked down here, and every sale counts at the shelf price."
)
WEEKS = Input(
    "Weeks", Section.OTHER, "how many of the latest weeks are replayed", kind=Kind.WHOLE,
    low=1, high=104, name="weeks", default=8,
)  # fmt: skip
_RIVALS = {LAST_WEEK: "ordering what sold a week before", TODAY: "today's policy"}


class BackTest(NamedTuple):
    """For each way of ordering, a score for each of `weeks`, which are their first days.

    `parts` are the products of a total.
    """

    name: str
    weeks: list[date]
    scores: dict[str, list[Score]]
    parts: Sequence["BackTest"] = ()

    @classmethod
    def together(cls, tests: Sequence["BackTest"]) -> "BackTest":
        """A way of ordering that any product lacks is left out."""
        if len(tests) == 1:
            return tests[0]
        ways = [way for way in tests[0].scores if all(way in test.scores for test in tests)]
        weekly = {way: zip(*(test.scores[way] for test in tests), strict=True) for way in ways}
        scores = {way: list(map(Score.total, weeks)) for way, weeks in weekly.items()}
        return cls(f"All {len(tests):,} products", tests[0].weeks, scores, tests)

    def verdict(self, units: Units) -> str:
        totals = {way: Score.total(weeks) for way, weeks in self.scores.items()}
        ours, plain = totals[PLAN], totals[LAST_WEEK]
        margins = []
        for way, rival in _RIVALS.items():
            if way in totals:
                lead = ours.profit - totals[way].profit
                size = f"{units.money(abs(lead))} {'more' if lead > 0 else 'less'} than"
                margins.append(f"{size if abs(lead) >= 0.005 else 'the same as'} {rival}")
        return (
            f"Had you followed the plan for the last {counted(len(self.weeks), 'week')}, you would "
            f"have earned {units.money(ours.profit)}: {' and '.join(margins)}. It wastes "
            f"{ours.waste_percent:.1f}% and sells out {counted(ours.sold_out, 'time')}, against "
            f"{plain.waste_percent:.1f}% and {plain.sold_out:,} with last week's sales."
        )


class ReplayedWeeks(NamedTuple):
    """The first day of each week that is replayed, and the days in a period.

    The first week is not scored, so that no rule starts with an empty shelf.
    """

    starts: range
    step: int

    @classmethod
    def of(cls, groups: Sequence[Group], weeks: int, daily: bool) -> "ReplayedWeeks":
        """It ends with the history, and is the same for every product so that they add up."""
        days = [int(day) for group in groups for day in _dated(group.primary)[0][-1:]]
        if not days:
            raise InputError("A back-test needs dates, and this history has none.")
        step = 1 if daily else 7
        end = max(days) + step
        return cls(range(end - 7 * (weeks + 1), end, 7), step)


def fits_before(
    day: int,
    groups: Sequence[Group],
    assumptions: Assumptions,
    progress: Progress = SILENT,
    calendar: Calendar = NO_CALENDAR,
) -> list[GroupFit]:
    """What was known on that morning. The groups shrink toward each other, as in any fit."""

    def past(group: Group) -> Group:
        history = group.primary
        known = slice(0) if history.day is None else history.day < day
        return replace(group, primary=history.take(known), secondary=None)

    return fit_groups(list(map(past, groups)), assumptions, progress, (), calendar)


def back_test(
    group: Group,
    known: Sequence[DatedDemand],
    weeks: ReplayedWeeks,
    settings: TabuSettings,
    progress: Progress = SILENT,
) -> BackTest:
    """`known` has, for each of the weeks, what was known of the product before it."""
    step, (days, units) = weeks.step, _dated(group.primary)
    if not units[days >= weeks.starts[1]].any():
        raise InputError(f"It sold nothing in the last {counted(len(known) - 1, 'week')}.")
    sales: dict[int, float] = defaultdict(float)
    for day, sold in zip(days.tolist(), units.tolist(), strict=True):
        sales[day - (day - weeks.starts[0]) % step] += sold

    ways = {PLAN: _by_the_plan, LAST_WEEK: _by_last_weeks_sales}
    ways |= {TODAY: _by_todays_policy} if known[0].scenario.current_policy else {}
    one_shop = [each.scenario.changed(discount_shop=False) for each in known]
    shelves = {way: Replay(one_shop[0]) for way in ways}
    scores: dict[str, list[Score]] = {way: [] for way in ways}
    planned = plans(one_shop, settings, step == 1, progress)
    for start, dated, plan in zip(weeks.starts, known, planned, strict=True):
        if isinstance(plan, Failure):
            raise SolveError(plan.message)
        mornings = [_Morning(plan, dated, day, sales) for day in range(start, start + 7, step)]
        for way, order in ways.items():
            shelf = shelves[way]
            week = [
                shelf.trade(plan.scenario, order(each, shelf), sales[each.day], each.prices(1)[0])
                for each in mornings
            ]
            scores[way].append(Score.total(week))
    starts = list(map(date.fromordinal, weeks.starts[1:]))
    return BackTest(group.name, starts, {way: found[1:] for way, found in scores.items()})


class _Morning(NamedTuple):
    """`sales` are by the first day of each period."""

    plan: StorePlan
    dated: DatedDemand
    day: int
    sales: Mapping[int, float]

    def ahead(self, factors_of: Callable[[range], Array]) -> DatedDays:
        return dated_days(self.plan, self.dated.schedule, factors_of, date.fromordinal(self.day))

    def prices(self, count: int) -> Array:
        return shelf_prices(self.plan, self.dated.schedule, date.fromordinal(self.day), count)

    def is_closed(self, day: int) -> bool:
        return self.plan.daily and bool(self.dated.schedule.closed(range(day, day + 1))[0])

    def without_a_forecast(self) -> tuple[Store, int]:
        """The store and today's place among its days. Any planner knows when it is closed."""
        store, schedule = self.plan.store, self.dated.schedule
        ahead = self.ahead(
            lambda days: store.days.factors[(np.array(days) - 1) % 7] * ~schedule.closed(days)
        )
        return store._replace(days=ahead.days), ahead.today


def _by_the_plan(morning: _Morning, shelf: Replay) -> Mapping[int, float]:
    plan, days, lots = morning.plan, morning.ahead(morning.dated.factors), shelf.stock()
    on_order = shelf.on_order(max(days.days.longest_wait, plan.store.days.longest_wait))
    stories = np.array([[lots, 0 * lots]])
    stock = CountedStock(lots.tolist(), [0.0] * len(lots), on_order, 0.0, False, [], stories)
    ahead = prospect(plan, days, usual_level(plan.scenario, plan), 1.0)
    return ordering(ahead, stock, morning.prices(1 + len(on_order))).action.orders


def _by_todays_policy(morning: _Morning, shelf: Replay) -> Mapping[int, float]:
    (store, today), policy = morning.without_a_forecast(), morning.plan.scenario.current_policy
    assert policy
    rule = Rule.topping_up(policy)._replace(transfer_age=store.life)
    lots, on_order = shelf.stock().tolist(), shelf.on_order(store.days.longest_wait)
    return decision(store, rule, today, lots, [0.0] * store.life, on_order)[0]


def _by_last_weeks_sales(morning: _Morning, shelf: Replay) -> Mapping[int, float]:
    (store, today), orders = morning.without_a_forecast(), {}

    def sold_before(day: int) -> float:
        """On the latest such weekday that is over, and was open."""
        while day >= morning.day or morning.is_closed(day):
            day -= 7
        return morning.sales.get(day, 0.0)

    for wait in store.days.deliveries_ordered_on(today):
        cover = store.cover((today + wait) % len(store.days.factors))
        days = (morning.day + (wait + n) * morning.plan.period_days for n in range(len(cover)))
        amount = sum(sold_before(day) for day in days if not morning.is_closed(day))
        amount = round(amount / store.case) * store.case if store.case else amount
        orders[wait] = max(amount, store.least_order) if 2 * amount >= store.least_order else 0.0
    return orders


def _dated(history: History) -> tuple[Array, Array]:
    """The days that have a sales figure, and those sales."""
    days = np.full(len(history), np.nan) if history.day is None else history.day
    known = np.isfinite(days + history.units)
    return days[known].astype(int), np.maximum(history.units[known], 0)
