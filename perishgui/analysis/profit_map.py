"""Profit over stock and price at one transfer age, and the best profit at each age."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from perishgui.model import rules
from perishgui.model.batch import Batch
from perishgui.model.policy import Plan, Policy
from perishgui.model.scenario import Scenario
from perishgui.model.shelf import Array
from perishgui.model.steady_state import Shops, evaluate_many
from perishgui.progress import SILENT, Progress
from perishgui.solvers.scan import scan_ages

STOCK_CELLS, PRICE_CELLS = 180, 120


@dataclass(frozen=True)
class ProfitMap:
    """`profit[i, j]` is at `stock[i]` and `price[j]`.

    `forbidden` covers capacities, the waste cap and price bounds. `off_step` is by price. Whole
    cases are thin curves, and are not marked.
    """

    age: int
    stock: Array
    price: Array
    profit: Array
    forbidden: Array
    off_step: Array


def best_by_age(scenario: Scenario, progress: Progress = SILENT) -> list[Plan | None]:
    """Ages 1 to the shelf life, which is one shop only. None where the rules allow nothing."""
    policies = scan_ages(scenario, progress)
    allowed = list(filter(None, policies))
    plans = iter(evaluate_many([scenario] * len(allowed), allowed))
    return [next(plans) if policy else None for policy in policies]


def profit_map(scenario: Scenario, age: int, landmarks: Sequence[Policy]) -> ProfitMap:
    """A map wide enough to show all the landmarks."""
    low, high = scenario.price_bounds
    prices = [policy.discount_price for policy in landmarks if policy.discount_price] or [high]
    top = min(max(high, *prices), 2 * max(scenario.list_price, *prices))
    price = _centres(0.4 * min(*prices, *(scenario.step_prices or [top])), 1.06 * top, PRICE_CELLS)
    stock = _centres(0, 1.6 * max(policy.order_up_to for policy in landmarks), STOCK_CELLS)

    shops = Shops.at(Batch.of([scenario]), np.full_like(price, age), price)
    with np.errstate(all="ignore"):
        outcome = shops.outcome(stock[:, None])
        forbidden = rules.excess(shops.batch, stock[:, None], outcome) > rules.ROUNDING
    off_step = np.zeros(PRICE_CELLS, dtype=bool)
    if age < scenario.shelf_life:
        forbidden |= (price < low) | (price > high)
        if scenario.step_prices is not None:
            distance = np.abs(price[:, None] - np.array(scenario.step_prices))
            off_step = distance.min(axis=1, initial=np.inf) > price[1] - price[0]
    return ProfitMap(age, stock, price, outcome.profit, forbidden, off_step)


def _centres(low: float, high: float, count: int) -> Array:
    return low + (high - low) * (np.arange(count) + 0.5) / count
