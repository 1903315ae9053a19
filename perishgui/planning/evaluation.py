"""Prices rules on weeks that no search has seen."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.model.policy import Plan, Policy
from perishgui.model.scenario import Scenario
from perishgui.model.units import significant
from perishgui.planning import constraints
from perishgui.planning.plan import Judged, TypicalWeek
from perishgui.simulation.confidence import Estimate
from perishgui.simulation.parameters import Store
from perishgui.simulation.records import Day
from perishgui.simulation.rule import Rule
from perishgui.simulation.simulator import Sample, Simulated
from perishgui.steady.constraints import broken_rules
from perishgui.steady.steady_state import evaluate

_PRICE_RULES = ("min_discount_price", "max_discount_price", "discount_steps")


class Hearing(NamedTuple):
    """A judged rule, with the runs behind the verdict."""

    judged: Judged
    profits: Array
    simulated: Simulated

    def lead_over(self, other: "Hearing") -> Estimate:
        """Run by run, so that the luck that both share cancels."""
        return Estimate.of(self.profits - other.profits)

    @property
    def week(self) -> TypicalWeek:
        sums, _, older = self.simulated.records
        weeks = len(sums) * self.simulated.periods / 7
        days = tuple(Day._make(_short(day / weeks)) for day in sums.sum(axis=0))
        return TypicalWeek(days, _short(np.maximum(-np.diff(older, append=0), 0).ravel() / weeks))


def judge(
    scenario: Scenario, rule: Rule, prices: Sequence[float], sample: Sample, daily: bool = True
) -> Hearing:
    simulated = sample.run(Store.of(scenario, prices, daily), rule, by_age=True)
    means, profits = simulated.mean.settled(), simulated.by_run.settled().outcome(scenario).profit
    estimate = Estimate.of(profits)
    broken = constraints.broken(scenario, means)
    if rule.moves_all and prices:
        steady: Plan = evaluate(scenario, Policy(1, rule.transfer_age, prices[0]))
        broken += [name for name in broken_rules(scenario, steady) if name in _PRICE_RULES]
    error = estimate.high - estimate.mean
    judged = Judged(rule, tuple(prices), means, means.outcome(scenario), error, tuple(broken))
    return Hearing(judged, profits, simulated)


def _short(values: Array) -> tuple[float, ...]:
    """Keeps project files small. These are for showing, not for adding up."""
    return tuple(significant(value, 4) if value > 1e-9 else 0.0 for value in values.tolist())
