"""Moved inputs in the steady state."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from perishgui.analysis.what_if import Best, Experiment, WhatIf
from perishgui.model.failure import Failure
from perishgui.model.inputs import Kind
from perishgui.model.policy import Plan, Policy
from perishgui.model.scenario import INPUTS, SOLVER_INPUTS, Scenario
from perishgui.progress import Progress
from perishgui.steady.batch import Batch
from perishgui.steady.constraints import broken_rules
from perishgui.steady.result import Method, Result
from perishgui.steady.solve import answers
from perishgui.steady.steady_state import Shops, evaluate_many


class SteadyExperiment(Experiment):
    sweep_points, refinements, digits = 41, 2, 4

    def __init__(self, result: Result, hold_sales: bool) -> None:
        super().__init__(result.scenario, result.profit, hold_sales)
        self._result = result

    def inputs(self) -> list[str]:
        given = (name for name in SOLVER_INPUTS if getattr(self.scenario, name) is not None)
        # A rate of tax that nobody gave is no estimate to doubt.
        given = (name for name in given if name != "vat_percent" or self.scenario.vat_percent)
        return [name for name in given if INPUTS[name].kind is not Kind.FLAG]

    def _displays(self) -> dict[str, tuple[float, float]]:
        two, list_price = self._result.two_shop, self.scenario.list_price
        price = two.policy.discount_price if two else None
        return {
            "primary": (self._result.policy.order_up_to, list_price),
            "secondary": (two.outcome.secondary_opening if two else 0, price or list_price),
        }

    def _answers(
        self, base: Scenario, scenarios: Sequence[Scenario], progress: Progress
    ) -> Iterator[WhatIf]:
        kept = evaluate_many(scenarios, [_carried_over(self._result.best, s) for s in scenarios])
        found = answers(scenarios, Method.SCAN, progress=progress)
        for answer, plan in zip(found, kept, strict=True):
            if isinstance(answer, Failure):
                yield WhatIf(None, plan, failure=answer.message)
                continue
            alone = answer.primary_only.profit if answer.primary_only else None
            best = Best(answer.profit, answer.plan_name, alone, answer.policy)
            yield WhatIf(best, plan, broken_rules(answer.scenario, plan))


def _carried_over(plan: Plan, scenario: Scenario) -> Policy:
    """The same three decisions. A store that orders in cases keeps its order, not its level."""
    policy = plan.policy
    if not policy.two_shops or policy.transfer_age >= scenario.shelf_life:
        policy = Policy(policy.order_up_to, scenario.shelf_life)
    if not (case := scenario.case_size):
        return policy
    order = np.array([case * max(round(plan.outcome.order_quantity / case), 1)])
    with np.errstate(all="ignore"):
        stock = Shops.under(Batch.of([scenario]), [policy]).stock_for_order(order)
    return replace(policy, order_up_to=float(stock[0]))
