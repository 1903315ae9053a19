"""Both shops' stock over time in the steady state, by age (the paper's figures 1 to 5)."""

from dataclasses import dataclass

import numpy as np

from perishgui.model import shelf
from perishgui.model.batch import Batch
from perishgui.model.policy import Plan
from perishgui.model.scenario import Scenario
from perishgui.model.shelf import Array
from perishgui.model.steady_state import Shops

PERIODS_SHOWN = 4
_POINTS_PER_PERIOD = 41


@dataclass(frozen=True)
class ShelfProfile:
    """`lots[i]` is the stock over time that is in period `ages[i]` of its life, newest first."""

    ages: range
    lots: Array

    @property
    def total(self) -> Array:
        total: Array = self.lots.sum(axis=0)
        return total


@dataclass(frozen=True)
class Profiles:
    """Each whole time appears twice: at closing, and again after the delivery."""

    time: Array
    primary: ShelfProfile
    secondary: ShelfProfile


def profiles(scenario: Scenario, plan: Plan) -> Profiles:
    policy, outcome = plan.policy, plan.outcome
    shops = Shops.under(Batch.of([scenario]), [policy])
    stock = np.array([policy.order_up_to])
    clock = np.linspace(0, 1, _POINTS_PER_PERIOD)

    def profile(ages: range, opening: Array, rate: Array, effect: Array) -> ShelfProfile:
        on_shelf = opening - shelf.sales(opening, rate * clock, effect)
        # Shoppers take the freshest unit, so every older lot lies untouched.
        lots = np.full((len(ages), len(clock)), on_shelf[-1] / max(len(ages), 1))
        lots[:1] = on_shelf - lots[1:].sum(axis=0)
        return ShelfProfile(ages, np.tile(lots, PERIODS_SHOWN))

    early = range(1, policy.transfer_age + 1)
    late = range(policy.transfer_age + 1, scenario.shelf_life + 1)
    opening = np.array([outcome.secondary_opening])
    return Profiles(
        (np.arange(PERIODS_SHOWN)[:, None] + clock).ravel(),
        profile(early, stock, shops.primary_rate, shops.batch.primary_stock_effect),
        profile(late, opening, shops.secondary_rate(stock), shops.batch.secondary_stock_effect),
    )
