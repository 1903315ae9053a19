"""Both shops' stock by age: in the steady state (the paper's figures 1 to 5), or over a week."""

from dataclasses import dataclass

import numpy as np

from perishgui.arrays import Array
from perishgui.model.policy import Plan
from perishgui.model.scenario import Scenario
from perishgui.model.units import Units
from perishgui.model.week import WEEKDAYS
from perishgui.planning.plan import TypicalWeek
from perishgui.steady import shelf
from perishgui.steady.batch import Batch
from perishgui.steady.steady_state import Shops

PERIODS_SHOWN = 4
# An age that never holds this share of a shelf's stock is left out of a week's picture.
_UNSEEN = 1e-3
_POINTS_PER_PERIOD = 41


@dataclass(frozen=True)
class ShelfProfile:
    """`lots[i]` is the stock over time that is in period `ages[i]` of its life, newest first.

    `waste` is what is thrown away at each close.
    """

    ages: range
    lots: Array
    waste: Array

    @property
    def total(self) -> Array:
        total: Array = self.lots.sum(axis=0)
        return total


@dataclass(frozen=True)
class Profiles:
    """Each whole time appears twice: at closing, and again after the delivery.

    `delivered` and `moved` are by period. `level` is the order-up-to level, if there is just one.
    """

    time: Array
    primary: ShelfProfile
    secondary: ShelfProfile
    delivered: Array
    moved: Array
    level: float | None = None
    weekdays: tuple[str, ...] = ()

    @property
    def periods(self) -> int:
        return len(self.delivered)

    def nearest(self, time: float) -> int:
        return int(np.abs(self.time - time).argmin())

    def moment(self, index: int, units: Units) -> str:
        if self.weekdays:
            return f"on {self.weekdays[index // _POINTS_PER_PERIOD]}"
        return f"at {self.time[index]:.2f} {units.period}s"

    @property
    def ticks(self) -> tuple[list[str], float]:
        """Labels one period apart, and the time of the first."""
        if self.weekdays:
            return [day[:3] for day in self.weekdays], 0.5
        return [str(period) for period in range(self.periods + 1)], 0

    def caption(self, units: Units) -> str:
        return "A typical week: the average of many" if self.weekdays else f"Time ({units.period}s)"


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
        waste = outcome.waste if scenario.shelf_life in ages else 0.0
        return ShelfProfile(ages, np.tile(lots, PERIODS_SHOWN), np.full(PERIODS_SHOWN, waste))

    early = range(1, policy.transfer_age + 1)
    late = range(policy.transfer_age + 1, scenario.shelf_life + 1)
    opening = np.array([outcome.secondary_opening])
    return Profiles(
        (np.arange(PERIODS_SHOWN)[:, None] + clock).ravel(),
        profile(early, stock, shops.primary_rate, shops.batch.primary_stock_effect),
        profile(late, opening, shops.secondary_rate(stock), shops.batch.secondary_stock_effect),
        np.full(PERIODS_SHOWN, outcome.order_quantity),
        np.full(PERIODS_SHOWN, outcome.transferred),
        policy.order_up_to,
    )


def week_profiles(week: TypicalWeek, lead_time: int, daily: bool) -> Profiles:
    """Straight lines from each morning, after its markdowns, to its close."""
    ordered, sold, moved, rescued = np.array(
        [(day.ordered, day.sold, day.moved, day.discount_sold) for day in week.days]
    ).T
    clock = np.linspace(0, 1, _POINTS_PER_PERIOD)
    # The evening round's markdowns come after the morning's figures, and are drawn from opening.
    late = moved - np.diff(week.stock[:, :, 1].sum(axis=2)).ravel()
    late[late < _UNSEEN * moved] = 0

    def profile(shop: int, sales: Array) -> ShelfProfile:
        opening = week.stock[:, 1, shop]
        opening[:, -1] += late if shop else 0
        # What closes at one age is found a day older next morning. The rest was thrown away.
        kept = np.roll(week.stock[:, 0, shop, 1:], -1, axis=0)
        waste = np.clip(opening.sum(axis=1) - sales - kept.sum(axis=1), 0, opening[:, -1])
        closing = np.column_stack([kept, waste])
        lots = opening.T[..., None] * (1 - clock) + closing.T[..., None] * clock
        seen = np.flatnonzero(opening.max(axis=0) > _UNSEEN * opening.max())
        first, stop = (int(seen[0]), int(seen[-1]) + 1) if len(seen) else (0, 0)
        return ShelfProfile(
            range(first + 1, stop + 1), lots.reshape(len(lots), -1)[first:stop], waste
        )

    return Profiles(
        (np.arange(7)[:, None] + clock).ravel(),
        profile(0, sold + late),
        profile(1, rescued),
        np.roll(ordered, lead_time),
        moved,
        weekdays=WEEKDAYS if daily else (),
    )
