"""Store rules: how far a policy breaks them, and which of them it presses against."""

import math

import numpy as np

from perishgui.arrays import Array
from perishgui.model.policy import Outcome, Plan
from perishgui.model.scenario import Scenario
from perishgui.steady.batch import Batch
from perishgui.steady.shelf import TINY

# An excess this small is rounding.
ROUNDING = 1e-12
_TOUCHING = 1e-6
# A sticker price is rounded to the cent, and still counts as its step.
_STICKER = 0.006


def excess(batch: Batch, stock: Array, outcome: Outcome[Array]) -> Array:
    """The largest relative breach of a capacity or the waste cap: positive when one is broken."""
    waste_share = outcome.waste / np.maximum(outcome.order_quantity, TINY)
    overfull = np.maximum(
        stock / batch.primary_capacity, outcome.secondary_opening / batch.secondary_capacity
    )
    worst: Array = np.maximum(overfull - 1, waste_share - batch.max_waste_percent / 100)
    return worst


def _overshoots(scenario: Scenario, plan: Plan) -> dict[str, float]:
    """For each limit in force, how far beyond it the plan is: 0 is on it, negative is inside."""
    over = {}
    if scenario.primary_capacity:
        over["primary_capacity"] = plan.policy.order_up_to / scenario.primary_capacity - 1
    if scenario.max_waste_percent is not None:
        over["max_waste_percent"] = (plan.waste_percent - scenario.max_waste_percent) / 100
    if (price := plan.policy.discount_price) is not None:
        low, high = scenario.price_bounds
        over["min_discount_price"] = 1 - price / low
        over["max_discount_price"] = price / high - 1
        if scenario.secondary_capacity:
            fill = plan.outcome.secondary_opening / scenario.secondary_capacity
            over["secondary_capacity"] = fill - 1
    return over


def broken_rules(scenario: Scenario, plan: Plan) -> list[str]:
    broken = [name for name, over in _overshoots(scenario, plan).items() if over > 1e-9]
    price, steps = plan.policy.discount_price, scenario.step_prices
    if (
        price
        and steps is not None
        and not any(math.isclose(price, step, rel_tol=_STICKER) for step in steps)
    ):
        broken.append("discount_steps")
    if scenario.case_size:
        cases = plan.outcome.order_quantity / scenario.case_size
        if not math.isclose(cases, max(round(cases), 1)):
            broken.append("case_size")
    return broken


def binding_rules(scenario: Scenario, plan: Plan) -> list[str]:
    """The limits that the plan sits on, and the steps and cases that it is rounded to."""
    binding = [
        name
        for name, over in _overshoots(scenario, plan).items()
        if over > -_TOUCHING and getattr(scenario, name) is not None
    ]
    if scenario.discount_steps and plan.policy.two_shops:
        binding.append("discount_steps")
    if scenario.case_size:
        binding.append("case_size")
    return binding
