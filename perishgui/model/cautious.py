"""What is assumed where neither the planner nor the data gave a figure.

A guess must not be what makes the plan. So a fuller shelf sells no more, and the discount shelf
draws most of its shoppers from the list price: it clears leftovers and is not worth ordering for.
"""

from collections.abc import Sequence
from typing import Any

# However deep the sticker, some shoppers stay at the list price.
MAX_LEAKED_SHARE = 0.95

CAUTIOUS: dict[str, Any] = {
    "order_cost": 0.0,
    "holding_cost": 0.0,
    "disposal_cost": 0.0,
    "primary_stock_effect": 0.0,
    "primary_elasticity": 1.5,
    "lead_time": 1,
    "delivery_days": None,
    "whole_units": True,
    "demand_cv": 0.25,
    "freshest_percent": 60.0,
    "discount_shop": True,
    "discount_steps": (30.0, 50.0),
    "leakage": 0.5,
    "secondary_stock_effect": 0.0,
    "secondary_elasticity": 1.5,
}
# The opening stock behind an observation that gives only the sales, as a multiple of them.
STOCK_MULTIPLE = 2.0
# Of the shoppers at an assumed discount shelf, at least this share would have paid the list price.
_LEAST_DRAWN = 0.5
_ANY_STEP = (5.0, 30.0, 70.0)


def discount_scale(
    sales: float,
    list_price: float,
    unit_cost: float,
    leakage: float,
    elasticity: float,
    steps: Sequence[float] | None,
) -> float:
    """An α2 at which no sticker earns the cost of a unit bought for the discount shelf."""
    scales = []
    for step in [step for step in steps or () if step > 0] or _ANY_STEP:
        price, margin = list_price * (1 - step / 100), list_price - unit_cost
        break_even = (price - unit_cost) / margin if margin > 0 else 0
        drawn = max(break_even + 0.2 * (1 - break_even), _LEAST_DRAWN)
        own = min(leakage * step / 100, MAX_LEAKED_SHARE) * (1 - drawn) / drawn
        scales.append(max(own * sales, 1e-9) * price**elasticity)
    return float(f"{min(scales):.4g}")
