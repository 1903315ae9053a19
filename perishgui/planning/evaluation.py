"""Out-of-sample evaluation: prices rules on weeks that no search has seen."""

import sys
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.model.policy import Plan, Policy
from perishgui.model.scenario import Scenario
from perishgui.model.units import significant
from perishgui.planning import constraints
from perishgui.planning.plan import EvaluatedRule, TypicalWeek
from perishgui.simulation.confidence import ConfidenceInterval
from perishgui.simulation.parameters import Store
from perishgui.simulation.records import Day
from perishgui.simulation.rule import Rule
from perishgui.simulation.simulator import CommonRandomNumbers, Simulated
from perishgui.steady.constraints import broken_rules
from perishgui.steady.steady_state import evaluate

_PRICE_RULES = ("min_discount_price", "max_discount_price", "discount_steps")


class Evaluation(NamedTuple):
    """An evaluated rule, with the runs behind the verdict and the objective in each."""

    evaluated: EvaluatedRule
    objectives: Array
    simulated: Simulated

    def lead_over(self, other: "Evaluation") -> ConfidenceInterval:
        """A paired comparison: run by run, so that the noise that both share cancels."""
        return ConfidenceInterval.of(self.objectives - other.objectives)

    @property
    def week(self) -> TypicalWeek:
        sums, _, older = self.simulated.records
        weeks = len(sums) * self.simulated.periods / 7
        days = tuple(Day._make(_short(day / weeks)) for day in sums.sum(axis=0))
        return TypicalWeek(days, _short(np.maximum(-np.diff(older, append=0), 0).ravel() / weeks))


def evaluate_rule(
    scenario: Scenario,
    rule: Rule,
    prices: Sequence[float],
    sample: CommonRandomNumbers,
    daily: bool = True,
) -> Evaluation:
    simulated = sample.run(Store.of(scenario, prices, daily), rule, by_age=True)
    means, runs = simulated.mean.settled(), simulated.by_run.settled()
    # Exactly 0 beside sell-outs is the mark of a plan saved before lost sales were counted.
    means = means._replace(lost=means.lost or sys.float_info.min)
    estimate = ConfidenceInterval.of(runs.outcome(scenario).profit)
    broken = constraints.broken(scenario, means)
    if rule.moves_all and prices:
        steady: Plan = evaluate(scenario, Policy(1, rule.transfer_age, prices[0]))
        broken += [name for name in broken_rules(scenario, steady) if name in _PRICE_RULES]
    error = estimate.high - estimate.mean
    evaluated = EvaluatedRule(
        rule, tuple(prices), means, means.outcome(scenario), error, tuple(broken)
    )
    return Evaluation(evaluated, runs.objective(scenario), simulated)


def _short(values: Array) -> tuple[float, ...]:
    """Keeps project files small. These are for showing, not for adding up."""
    return tuple(significant(value, 4) if value > 1e-9 else 0.0 for value in values.tolist())
