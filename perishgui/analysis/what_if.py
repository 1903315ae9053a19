"""A scenario with one input moved: re-optimised, and with the recommended policy kept."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from perishgui.errors import InputError
from perishgui.model import shelf
from perishgui.model.batch import Batch
from perishgui.model.inputs import Kind, Section
from perishgui.model.policy import Plan, Policy
from perishgui.model.result import Failure, Method, Result
from perishgui.model.rules import broken_rules, rule_names
from perishgui.model.scenario import INPUTS, SHOPS, SOLVER_INPUTS, Scenario
from perishgui.model.steady_state import Shops, evaluate_many
from perishgui.progress import Progress
from perishgui.solvers.solve import answers

# Nearer than this to an open bound, such as a stock effect of 1, results are only noise.
_NEAR_OPEN_BOUND = 0.95
_NO_TODAY = {name: None for name, item in INPUTS.items() if item.section is Section.TODAY}


@dataclass(frozen=True)
class WhatIf:
    """`clipped` says that the value asked for was not valid, and `value` is the nearest that is."""

    value: Any
    clipped: bool
    answer: Result | Failure
    kept: Plan

    @property
    def result(self) -> Result | None:
        return self.answer if isinstance(self.answer, Result) else None

    @property
    def profit(self) -> float | None:
        return self.result.profit if self.result else None

    @property
    def loss(self) -> float | None:
        """What keeping the policy costs. It is negative only if that breaks a rule."""
        return self.result.profit - self.kept.profit if self.result else None

    @property
    def remark(self) -> str:
        if isinstance(self.answer, Failure):
            return self.answer.message
        broken = broken_rules(self.answer.scenario, self.kept)
        remarks = ["Clipped to its valid range."] * self.clipped
        if broken:
            remarks.append(f"The kept policy breaks {rule_names(broken)}.")
        return " ".join(remarks)


def movable_inputs(scenario: Scenario) -> list[str]:
    given = (name for name in SOLVER_INPUTS if getattr(scenario, name) is not None)
    return [name for name in given if INPUTS[name].kind is not Kind.FLAG]


def what_if(
    result: Result, moves: Sequence[tuple[str, Any]], hold_sales: bool, progress: Progress
) -> list[WhatIf]:
    """Try each (input, value). With `hold_sales`, moving an exponent leaves known sales true."""
    base = result.scenario.changed(**_NO_TODAY)
    base = _anchored(base, result) if hold_sales else _unanchored(base)
    moved = [_moved(base, name, value) for name, value in moves]
    scenarios = [scenario for scenario, _ in moved]
    kept = evaluate_many(scenarios, [_carried_over(result.best, s) for s in scenarios])
    found = answers(scenarios, Method.SCAN, progress=progress)
    return [
        WhatIf(getattr(scenario, name), clipped, answer, plan)
        for (name, _), (scenario, clipped), answer, plan in zip(
            moves, moved, found, kept, strict=True
        )
    ]


def _anchored(scenario: Scenario, result: Result) -> Scenario:
    """Where a shop has no observation, its sales under the best plan stand in for one."""
    two = result.two_shop
    discount_price = two.policy.discount_price if two else None
    points = {
        "primary": (result.policy.order_up_to, scenario.list_price),
        "secondary": (
            two.outcome.secondary_opening if two else 0,
            discount_price or scenario.list_price,
        ),
    }
    for shop, (stock, price) in points.items():
        observed = [f"{shop}_observed_{part}" for part in ("stock", "sales", "price")]
        if all(getattr(scenario, name) for name in observed):
            continue
        scale, effect, elasticity = (
            np.array(getattr(scenario, f"{shop}_{part}"))
            for part in ("scale", "stock_effect", "elasticity")
        )
        with np.errstate(all="ignore"):
            seen = shelf.observation(stock, scale / price**elasticity, effect)
        try:
            scenario = replace(scenario, **dict(zip(observed, (*seen, price), strict=True)))  # type: ignore[arg-type]
        except InputError:
            # Demand too extreme to state as an observation keeps its scale instead.
            continue
    return scenario


def _unanchored(scenario: Scenario) -> Scenario:
    return scenario.changed(**{f"{shop}_observed_sales": None for shop in SHOPS})


def _moved(scenario: Scenario, name: str, wanted: Any) -> tuple[Scenario, bool]:
    described, now = INPUTS[name], np.array(getattr(scenario, name), dtype=float)
    low = described.low if described.low_allowed else now / 100
    high = (
        described.high
        if described.high_allowed
        else np.maximum(_NEAR_OPEN_BOUND * described.high, now)
    )
    goal = np.clip(wanted, low, high)

    def attempt(share: float) -> Scenario | None:
        value = goal if share == 1 else now + share * (goal - now)
        try:
            return scenario.changed(
                **{name: (value.round() if described.kind is Kind.WHOLE else value).tolist()}
            )
        except InputError:
            return None

    if whole_way := attempt(1):
        return whole_way, not np.array_equal(goal, wanted)
    # Another input is in the way, as the highest price is for the lowest: go as far as it lets.
    reached, share = scenario, 0.0
    for halving in range(1, 31):
        if further := attempt(share + 0.5**halving):
            reached, share = further, share + 0.5**halving
    return reached, True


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
