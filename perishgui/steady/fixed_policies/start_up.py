"""The first orders that lead from an empty shelf to the steady state."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.model.policy import Plan, Policy
from perishgui.model.scenario import Scenario
from perishgui.model.units import Units, countable
from perishgui.steady import shelf
from perishgui.steady.batch import Batch
from perishgui.steady.steady_state import Shops


class StartUpOrder(NamedTuple):
    period: int
    order: float
    opening_stock: float
    sales: float
    closing_stock: float


def start_up_plan(scenario: Scenario, policy: Policy) -> list[StartUpOrder]:
    """One order for each period up to the transfer age, each leaving the steady amount unsold.

    Whole cases can only come close, so each order makes up for the rounding of those before.
    """
    shops = Shops.under(Batch.of([scenario]), [policy])
    rate, effect = shops.primary_rate, shops.batch.primary_stock_effect
    left_over = shops.transfer_for_stock(np.array([policy.order_up_to]))
    closings = left_over * np.arange(1, policy.transfer_age + 1)
    targets = np.minimum(shelf.opening_for_closing(closings, rate, effect), policy.order_up_to)

    orders, stock = [], 0.0
    for period, target in enumerate(targets.tolist(), 1):
        order = float(_that_fits(scenario, np.array(target - stock), np.array(stock)))
        opening = stock + order
        sold = float(shelf.sales(np.array([opening]), rate, effect)[0])
        stock = opening - sold
        orders.append(StartUpOrder(period, order, opening, sold, stock))
    return orders


def start_up_texts(orders: Sequence[StartUpOrder], units: Units) -> list[list[str]]:
    """The plan as a table for people, titles first."""
    titles = [
        units.period.capitalize(),
        "Order",
        "Opening stock",
        "Expected sales",
        "Left at close",
    ]
    return [titles, *([str(period), *map(countable, amounts)] for period, *amounts in orders)]


def afterwards(plan: Plan, units: Units) -> str:
    return (
        f"From then on, order {countable(plan.outcome.order_quantity)} every {units.period}, "
        f"or top the shelf up to {countable(plan.policy.order_up_to)}."
    )


def _that_fits(scenario: Scenario, wanted: Array, on_shelf: Array) -> Array:
    """An order rounded to whole cases, less the cases that do not fit on the shelf."""
    case, capacity = (
        scenario.case_size or scenario.whole_units,
        scenario.primary_capacity or math.inf,
    )
    if case:
        wanted = np.round(wanted / case) * case
    if capacity < math.inf:
        room = capacity - on_shelf
        # The allowance lets a case in that fits exactly, whatever the rounding.
        wanted = np.minimum(wanted, np.floor(room / case + 1e-7) * case if case else room)
    delivery: Array = np.maximum(wanted, 0)
    return delivery
