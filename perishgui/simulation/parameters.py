"""A scenario in the terms that the simulator works in."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.model.cautious import MAX_LEAKED_SHARE
from perishgui.model.scenario import Scenario
from perishgui.simulation.days import Days, ordinary_week
from perishgui.simulation.rule import UNLIMITED

_MOST_STICKERS = 24


class Store(NamedTuple):
    """A rate is the paper's α / P^γ. The last three arrays have an element for each sticker."""

    life: int
    lead_time: int
    whole_units: bool
    # 0 if any amount can be ordered.
    case: float
    least_order: float
    capacity: float
    discount_capacity: float
    rate: float
    effect: float
    discount_effect: float
    oldest_share: float
    # The share of a day's shoppers who come after the evening round.
    evening: float
    days: Days
    prices: Array
    discount_rates: Array
    leaked_shares: Array

    @classmethod
    def of(cls, scenario: Scenario, prices: Sequence[float] = (), daily: bool = True) -> "Store":
        """`prices` are the stickers, mildest first. A period that is no day has no weekday."""
        s, prices = scenario, prices or [scenario.list_price]
        case = float(s.case_size or s.whole_units)
        least = s.min_order or 0.0
        room = s.secondary_capacity or UNLIMITED
        return cls(
            s.shelf_life,
            s.lead_time,
            s.whole_units,
            case,
            math.ceil(least / case - 1e-9) * case if case else least,
            s.primary_capacity or UNLIMITED,
            room // 1 if s.whole_units else room,
            s.list_price_rate,
            s.primary_stock_effect,
            s.secondary_stock_effect,
            1 - s.freshest_percent / 100,
            s.evening_percent / 100 * daily,
            ordinary_week(s, daily),
            *_response(s, prices),
        )

    def with_stickers(self, scenario: Scenario, prices: Sequence[float], demand: float) -> "Store":
        """Other stickers, for a store that is scaled to this demand."""
        each, rates, leaked = _response(scenario, prices)
        return self._replace(prices=each, discount_rates=demand * rates, leaked_shares=leaked)

    def scaled(self, demand: float) -> "Store":
        return self._replace(rate=demand * self.rate, discount_rates=demand * self.discount_rates)

    @property
    def smallest_order(self) -> float:
        return max(self.case, self.least_order)

    def cover(self, day: int) -> list[float]:
        """The traffic of each day that a delivery on this one must serve, while it keeps."""
        factors, count = self.days.factors, min(int(self.days.gaps[day]), self.life)
        return [float(factors[(day + ahead) % len(factors)]) for ahead in range(count)]


def stickers(scenario: Scenario) -> tuple[float, ...]:
    """The discount prices that a store plan may use, mildest first.

    With no steps given they are 5% apart. The list price is one only if the planner allows it.
    """
    if not scenario.may_be_reduced:
        return ()
    if (prices := scenario.step_prices) is None:
        (low, high), full = scenario.price_bounds, scenario.list_price
        top = min(int(20 * high / full), 200)
        steps = (full * step / 20 for step in range(1, top + 1) if step != 20)
        bounds = filter(None, (scenario.min_discount_price, scenario.max_discount_price))
        prices = tuple(sorted({*(price for price in steps if low <= price <= high), *bounds}))
    return tuple(prices[at] for at in reversed(spread_over(len(prices), _MOST_STICKERS)))


def spread_over(count: int, most: int) -> list[int]:
    """At most so many positions among `count`, evenly from the first to the last."""
    if count <= most:
        return list(range(count))
    return [round(pick) for pick in np.linspace(0, count - 1, most).tolist()]


def _response(s: Scenario, prices: Sequence[float]) -> tuple[Array, Array, Array]:
    log_scale = math.log(s.secondary_scale)
    return (
        np.array(prices, dtype=float),
        np.array([_exp(log_scale - s.secondary_elasticity * math.log(p)) for p in prices]),
        np.array([min(s.leakage * max(1 - p / s.list_price, 0), MAX_LEAKED_SHARE) for p in prices]),
    )


def _exp(power: float) -> float:
    return math.exp(min(power, 200))
