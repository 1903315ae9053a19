"""The first orders from an empty shelf: to the steady state, or by a store plan's rule."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from perishgui.model import shelf
from perishgui.model.batch import Batch
from perishgui.model.policy import Plan, Policy
from perishgui.model.scenario import Scenario
from perishgui.model.steady_state import Shops
from perishgui.model.units import Units, countable
from perishgui.store.plan import StorePlan
from perishgui.store.records import Day, Luck
from perishgui.store.simulator import Sample, simulate
from perishgui.store.yardstick import UNSEEN

_RUNS, _MOST_DAYS = 200, 28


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


def first_days(plan: StorePlan) -> list[Day]:
    """The plan's rule under average demand, from a Monday until the first delivery has gone.

    Shoppers who come one by one are never exactly average. So of many runs, from no luck at all
    to the usual amount, this is the one whose sales stay nearest to the mean.
    """
    from scipy.special import ndtr

    scenario = plan.scenario
    count = scenario.lead_time + min(max(scenario.shelf_life + 1, 7), _MOST_DAYS)
    luck = Sample.of(scenario, plan.seed, UNSEEN, _RUNS, math.ceil(count / 7)).luck

    def days_with(share_of_luck: shelf.Array) -> Day:
        normal = luck.normal[:, :count] * share_of_luck.reshape(-1, 1, 1, 1)
        calm = Luck(np.ones((_RUNS, count)), ndtr(normal), normal)
        return simulate(plan.store, plan.best.rule, [calm], 0, kept_days=count).days

    usual, days = days_with(np.ones(_RUNS)), days_with(np.linspace(0, 1, _RUNS))
    means = np.mean([usual.sold, usual.discount_sold], axis=1, keepdims=True)
    strays = np.array([days.sold, days.discount_sold]) - means
    run = (strays**2 + strays.cumsum(axis=2) ** 2).sum(axis=(0, 2)).argmin()
    return [Day._make(day) for day in np.array(days)[:, run].T.tolist()]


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


def _that_fits(scenario: Scenario, wanted: shelf.Array, on_shelf: shelf.Array) -> shelf.Array:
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
    delivery: shelf.Array = np.maximum(wanted, 0)
    return delivery
