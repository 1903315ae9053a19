"""Had you followed the plans: each week is fitted and planned on the past alone, then replayed."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.assumptions import Assumptions
from perishgui.demand.fit import fit_groups
from perishgui.demand.fitted import GroupFit
from perishgui.demand.history import Group, History
from perishgui.errors import InputError, SolveError
from perishgui.model.calendar import NO_CALENDAR, Calendar
from perishgui.model.failure import Failure
from perishgui.model.inputs import Input, Kind, Section
from perishgui.model.scenario import Scenario
from perishgui.model.units import Units, counted
from perishgui.planning.planner import plans
from perishgui.progress import SILENT, Progress
from perishgui.search.settings import TabuSettings
from perishgui.simulation.replay import Replay, Score
from perishgui.simulation.rule import Rule

PLAN, LAST_WEEK, TODAY = "The plan", "Last week's sales", "Today's policy"
LIMITS = (
    "Recorded sales hide the ones that were lost, which favours ordering little. They cannot test "
    "a markdown, so nothing is marked down here, and every sale counts at the list price."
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
    scenarios: Sequence[Scenario],
    calendar: ReplayedWeeks,
    settings: TabuSettings,
    progress: Progress = SILENT,
) -> BackTest:
    """`scenarios` has one for each week of the calendar, made from what was known before it."""
    step, daily, (days, units) = calendar.step, calendar.step == 1, _dated(group.primary)
    if not units[days >= calendar.starts[1]].any():
        raise InputError(f"It sold nothing in the last {counted(len(scenarios) - 1, 'week')}.")
    # The simulator's period 0 is a Monday.
    first = days[0] - daily * date.fromordinal(days[0]).weekday()
    starts = [(day - first) // step for day in calendar.starts]
    sales = np.bincount((days - first) // step, units, minlength=starts[-1] + 7 // step)

    replays = {way: Replay(sales, daily) for way in (PLAN, LAST_WEEK, TODAY)}
    orders = {LAST_WEEK: replays[LAST_WEEK].last_weeks_sales(scenarios[0])}
    one_shop = [scenario.changed(discount_shop=False) for scenario in scenarios]
    scores: dict[str, list[Score]] = {}
    for start, plan in zip(starts, plans(one_shop, settings, daily, progress), strict=True):
        if isinstance(plan, Failure):
            raise SolveError(plan.message)
        scenario, periods = plan.scenario, range(start, start + 7 // step)
        display = max(plan.best.means.opening, 1)
        pace = scenario.list_price_rate * display**scenario.primary_stock_effect
        rules = {PLAN: plan.best.rule, LAST_WEEK: plan.best.rule}
        rules |= {TODAY: Rule.topping_up(today)} if (today := scenario.current_policy) else {}
        for way, rule in rules.items():
            score = replays[way].run(scenario, rule, periods, pace, orders.get(way, ()))
            scores.setdefault(way, []).append(score)
    weeks = list(map(date.fromordinal, calendar.starts[1:]))
    return BackTest(group.name, weeks, {way: found[1:] for way, found in scores.items()})


def _dated(history: History) -> tuple[Array, Array]:
    """The days that have a sales figure, and those sales."""
    days = np.full(len(history), np.nan) if history.day is None else history.day
    known = np.isfinite(days + history.units)
    return days[known].astype(int), np.maximum(history.units[known], 0)
