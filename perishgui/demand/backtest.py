"""Had you followed the plans: each week is fitted and planned on the past alone, then replayed."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

import numpy as np

from perishgui.demand.assumptions import Assumptions
from perishgui.demand.fit import fit_groups
from perishgui.demand.fitted import GroupFit
from perishgui.demand.history import Group, History
from perishgui.errors import InputError, SolveError
from perishgui.model.inputs import Input, Kind, Section
from perishgui.model.result import Failure
from perishgui.model.scenario import Scenario
from perishgui.model.settings import TabuSettings
from perishgui.model.shelf import Array
from perishgui.model.units import Units, counted
from perishgui.progress import SILENT, Progress
from perishgui.store.planning import plans
from perishgui.store.replay import Replay, Score
from perishgui.store.rule import Rule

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
        """Weeks are matched from the latest back. A way that any product lacks is left out."""
        if len(tests) == 1:
            return tests[0]
        ways = [way for way in tests[0].scores if all(way in test.scores for test in tests)]
        weekly = {way: zip(*(test.scores[way] for test in tests), strict=True) for way in ways}
        scores = {way: list(map(Score.total, weeks)) for way, weeks in weekly.items()}
        latest = max(test.weeks for test in tests)
        return cls(f"All {len(tests):,} products", latest, scores, tests)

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


def back_test(
    group: Group,
    scenario_for: Callable[[GroupFit], Scenario],
    assumptions: Assumptions,
    settings: TabuSettings,
    weeks: int = WEEKS.default,
    progress: Progress = SILENT,
) -> BackTest:
    """One more week is run first and not scored, so that no rule starts with an empty shelf."""
    sales, first_day, step = _every_period(group.primary)
    length, daily = 7 // step, step == 1
    starts = [len(sales) - length * back for back in range(weeks + 1, 0, -1)]
    scenarios = []
    for start in starts:
        past = _before(group, first_day + start * step)
        (fit,) = fit_groups([past], assumptions, progress.cancel_only()) if past else (None,)
        if not fit or fit.error:
            raise SolveError(
                f"The history before the last {counted(weeks, 'week')} is not enough to plan "
                f"from. {fit.error if fit else ''}".strip()
            )
        scenarios.append(scenario_for(fit).changed(discount_shop=False))

    replays = {way: Replay(sales, daily) for way in (PLAN, LAST_WEEK, TODAY)}
    plain_orders = replays[LAST_WEEK].last_weeks_sales(scenarios[0])
    scores: dict[str, list[Score]] = {}
    for start, plan in zip(starts, plans(scenarios, settings, daily, progress), strict=True):
        if isinstance(plan, Failure):
            raise SolveError(plan.message)
        scenario, periods = plan.scenario, range(start, start + length)
        pace = (
            scenario.list_price_rate
            * max(plan.best.means.opening, 1) ** scenario.primary_stock_effect
        )
        rules = {PLAN: plan.best.rule, LAST_WEEK: plan.best.rule}
        rules |= {TODAY: Rule.topping_up(today)} if (today := scenario.current_policy) else {}
        for way, rule in rules.items():
            orders = plain_orders if way == LAST_WEEK else ()
            scores.setdefault(way, []).append(
                replays[way].run(scenario, rule, periods, pace, orders)
            )
    days = [date.fromordinal(first_day + start * step) for start in starts[1:]]
    return BackTest(group.name, days, {way: found[1:] for way, found in scores.items()})


def _every_period(history: History) -> tuple[Array, int, int]:
    """Sales with none in the gaps, the first period's day, and the days in a period."""
    if history.day is None or not (known := np.isfinite(history.day + history.units)).any():
        raise InputError("A back-test needs dates, and this history has none.")
    days = history.day[known].astype(int)
    step = 7 if history.spacing == 7 or not ((days - days[0]) % 7).any() else 1
    first = int(days.min()) - (date.fromordinal(days.min()).weekday() if step == 1 else 0)
    return np.bincount((days - first) // step, np.maximum(history.units[known], 0)), first, step


def _before(group: Group, day: int) -> Group | None:
    history = group.primary
    assert history.day is not None
    past = history.take(history.day < day)
    return replace(group, primary=past, secondary=None) if len(past) else None
