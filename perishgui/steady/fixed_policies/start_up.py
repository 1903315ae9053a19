"""The first orders that lead from an empty shelf to the steady state."""

import math
from typing import NamedTuple

import numpy as np

from perishgui.model.policy import Policy
from perishgui.model.scenario import Scenario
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
        order = _that_fits(scenario, target - stock, stock)
        opening = stock + order
        sold = float(shelf.sales(np.array([opening]), rate, effect)[0])
        stock = opening - sold
        orders.append(StartUpOrder(period, order, opening, sold, stock))
    return orders


def _that_fits(scenario: Scenario, wanted: float, on_shelf: float) -> float:
    """An order rounded to whole cases, less the cases that do not fit on the shelf."""
    room = (scenario.primary_capacity or math.inf) - on_shelf
    if case := scenario.case_size or scenario.whole_units:
        # The allowance lets a case in that fits exactly, whatever the rounding.
        wanted, room = np.round(wanted / case) * case, np.floor(room / case + 1e-7) * case
    return float(max(min(wanted, room), 0))
