"""Measures other rules, and other inputs, against a rule whose figures are already stated."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from perishgui.model.scenario import Scenario
from perishgui.planning import constraints
from perishgui.planning.evaluation import Evaluation, evaluate_rule
from perishgui.planning.plan import EvaluatedRule, StorePlan
from perishgui.planning.search import work_per_period
from perishgui.progress import Progress
from perishgui.simulation.records import Day
from perishgui.simulation.rule import Rule
from perishgui.simulation.simulator import CommonRandomNumbers

# No search draws from this stream of the plan's seed.
UNSEEN = 11
_RUNS, _WORK_PER_RUN = 16, 1200


class PairedResult(NamedTuple):
    """`evaluated` holds the figures to state, and `evaluation` the runs that they came from."""

    evaluated: EvaluatedRule
    evaluation: Evaluation


class PairedComparison:
    """A reading is `stated`, plus the difference from it on the same random numbers."""

    def __init__(self, plan: StorePlan, stated: EvaluatedRule, progress: Progress) -> None:
        self.stated, self._plan, self._progress = stated, plan, progress.cancel_only()
        affordable = _WORK_PER_RUN // work_per_period(plan.scenario)
        self._weeks = max(min(affordable, 64), 16, plan.scenario.shelf_life // 4)
        self._sample = self._sample_for(plan.scenario)
        self.own = PairedResult(stated, self._evaluate(stated.rule, stated.prices, plan.scenario))

    def read(
        self, rule: Rule, prices: Sequence[float], scenario: Scenario | None = None
    ) -> PairedResult:
        stated, own = self.stated, self.own.evaluation.evaluated
        if scenario is None and (rule, tuple(prices)) == (stated.rule, stated.prices):
            return self.own
        scenario = scenario or self._plan.scenario
        evaluation = self._evaluate(rule, prices, scenario)
        found = evaluation.evaluated
        if not found.means.ordered:
            return PairedResult(found, evaluation)
        shifted = np.maximum(np.subtract(found.means, own.means) + stated.means, 0)
        # What never happened in these weeks must not appear by the shift.
        means = Day._make(np.where(found.means, shifted, 0).tolist())
        means = means._replace(in_stock=min(means.in_stock, means.is_open))
        outcome = replace(found.outcome, profit=stated.profit + (found.profit - own.profit))
        on_prices = [name for name in found.broken if name not in constraints.allowances(scenario)]
        broken = (*constraints.broken(scenario, means), *on_prices)
        return PairedResult(replace(found, means=means, outcome=outcome, broken=broken), evaluation)

    def _evaluate(self, rule: Rule, prices: Sequence[float], scenario: Scenario) -> Evaluation:
        sample = self._sample if scenario is self._plan.scenario else self._sample_for(scenario)
        return evaluate_rule(scenario, rule, prices, sample, self._plan.daily)

    def _sample_for(self, scenario: Scenario) -> CommonRandomNumbers:
        return CommonRandomNumbers.of(
            scenario, self._plan.seed, UNSEEN, _RUNS, self._weeks, self._progress
        )
