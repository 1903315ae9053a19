"""Both shops period by period under random demand, vectorised across policies and runs."""

from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from perishgui.model import shelf
from perishgui.model.batch import Batch
from perishgui.model.policy import Policy
from perishgui.model.scenario import Scenario
from perishgui.model.shelf import Array
from perishgui.model.steady_state import Flows, Shops
from perishgui.store.start_up import deliverable, start_up_plan

# An amount below this share of the order-up-to level is rounding.
_DUST = 1e-9


class Ordering(StrEnum):
    STANDING = "standing"
    TOP_UP = "top-up"

    @property
    def phrase(self) -> str:
        return "a standing order" if self is Ordering.STANDING else "topping up"


class Routine(NamedTuple):
    """A policy, and how the store orders for it."""

    policy: Policy
    ordering: Ordering
    start_up: bool = False


class Period(NamedTuple):
    """One period. Each array has a row for each routine and a column for each run."""

    flows: Flows
    primary_opening: Array
    stock_time: Array
    delivered: Array
    sold_out: Array


class _Lots:
    """A shelf's stock by age. `older[a]` is everything that has been here `a` periods or more.

    In this form, taking from the oldest lots is a subtraction and taking from the freshest a
    minimum, with no loop over lots.
    """

    def __init__(self, lives: Array, runs: int) -> None:
        self._last = lives.astype(int).ravel() - 1, np.arange(lives.size)
        self.older = np.zeros((int(lives.max()), lives.size, runs))

    @property
    def total(self) -> Array:
        total: Array = self.older[0]
        return total

    def take_oldest(self, amount: Array) -> None:
        self.older -= amount
        np.maximum(self.older, 0, out=self.older)

    def close(self, sold: Array, oldest_share: float) -> Array:
        """Take the period's sales, age every lot, and return the lot whose time here is up."""
        older = self.older
        closing = older[0] - sold
        if oldest_share:
            self.take_oldest(oldest_share * sold)
        np.minimum(older, closing, out=older)
        leaving: Array = older[self._last]
        self.take_oldest(leaving)
        older[1:] = older[:-1]
        return leaving


def routine_shops(scenario: Scenario, routines: Sequence[Routine]) -> Shops:
    """With a row for each routine."""
    shops = Shops.under(Batch.of([scenario]), [routine.policy for routine in routines])
    return Shops.at(shops.batch, shops.age[:, None], shops.price[:, None])


def periods(
    scenario: Scenario, routines: Sequence[Routine], factors: Iterable[Array], runs: int
) -> Iterator[Period]:
    """Start from empty shelves, and give one period for each array of traffic factors."""
    shops = routine_shops(scenario, routines)
    batch = shops.batch
    level = np.array([[routine.policy.order_up_to] for routine in routines], dtype=float)
    # A routine orders `target − topping · stock on the shelf`.
    topping = np.array([[routine.ordering is Ordering.TOP_UP] for routine in routines], dtype=float)
    target = np.where(topping, level, shops.order_for_stock(level))
    first_orders = _first_orders(scenario, routines)
    moves = (shops.age < batch.shelf_life).astype(float)
    secondary_rate, dust = shops.secondary_rate(level), _DUST * level
    oldest_share = 1 - scenario.freshest_percent / 100
    primary, secondary = _Lots(shops.age, runs), _Lots(shops.secondary_life, runs)

    for period, factor in enumerate(factors):
        wanted = target - topping * primary.total
        if period < len(first_orders):
            wanted = np.where(np.isnan(first_orders[period]), wanted, first_orders[period])
        order = deliverable(scenario, wanted, primary.total)
        primary.older[0] += order

        opening, secondary_opening = primary.total.copy(), secondary.total.copy()
        sold, held = shelf.sales_and_stock_time(
            opening, factor * shops.primary_rate, batch.primary_stock_effect
        )
        secondary_sold, secondary_held = shelf.sales_and_stock_time(
            secondary_opening, factor * secondary_rate, batch.secondary_stock_effect
        )
        leaving = primary.close(sold, oldest_share)
        moved = moves * leaving
        waste = secondary.close(secondary_sold, oldest_share) + (leaving - moved)
        secondary.older[0] += moved
        if scenario.secondary_capacity:
            overflow = np.maximum(secondary.total - scenario.secondary_capacity, 0)
            secondary.take_oldest(overflow)
            waste += overflow

        flows = Flows(order, sold, moved, secondary_opening, secondary_sold, waste)
        yield Period(flows, opening, held + secondary_held, order > dust, opening - sold <= dust)


def _first_orders(scenario: Scenario, routines: Sequence[Routine]) -> Array:
    """The start-up orders by period and routine, and NaN where the ordering rule applies."""
    plans = [start_up_plan(scenario, r.policy) if r.start_up else [] for r in routines]
    orders = np.full((max(map(len, plans)), len(routines), 1), np.nan)
    for index, plan in enumerate(plans):
        orders[: len(plan), index, 0] = [step.order for step in plan]
    return orders
