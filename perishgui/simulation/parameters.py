"""A scenario in the terms that the simulator works in."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.model.cautious import MAX_LEAKED_SHARE
from perishgui.model.scenario import Scenario
from perishgui.model.week import EVERY_DAY
from perishgui.simulation.rule import UNLIMITED, Week

_MOST_STICKERS = 24
_FLAT_WEEK = (1.0,) * 7


class Store(NamedTuple):
    """A rate is the paper's α / P^γ. The last three arrays have an element for each sticker."""

    life: int
    lead_time: int
    whole_units: bool
    # 0 if any amount can be ordered.
    case: float
    capacity: float
    discount_capacity: float
    rate: float
    effect: float
    discount_effect: float
    oldest_share: float
    # By weekday: its traffic, whether a delivery can arrive, and the traffic until the next can.
    factors: Array
    delivers: Array
    until_delivery: Array
    prices: Array
    discount_rates: Array
    leaked_shares: Array

    @classmethod
    def of(cls, scenario: Scenario, prices: Sequence[float] = (), daily: bool = True) -> "Store":
        """`prices` are the stickers, mildest first. A period that is no day has no weekday."""
        s, prices = scenario, prices or [scenario.list_price]
        factors = s.weekday_factors if daily and s.weekday_factors else _FLAT_WEEK
        room = s.secondary_capacity or UNLIMITED
        log_scale = math.log(s.secondary_scale)
        return cls(
            s.shelf_life,
            s.lead_time,
            s.whole_units,
            float(s.case_size or s.whole_units),
            s.primary_capacity or UNLIMITED,
            room // 1 if s.whole_units else room,
            s.list_price_rate,
            s.primary_stock_effect,
            s.secondary_stock_effect,
            1 - s.freshest_percent / 100,
            *_calendar(factors, s.delivery_weekdays if daily else EVERY_DAY),
            np.array(prices, dtype=float),
            np.array([_exp(log_scale - s.secondary_elasticity * math.log(p)) for p in prices]),
            np.array(
                [min(s.leakage * max(1 - p / s.list_price, 0), MAX_LEAKED_SHARE) for p in prices]
            ),
        )

    def scaled(self, demand: float) -> "Store":
        return self._replace(rate=demand * self.rate, discount_rates=demand * self.discount_rates)

    def cover(self, weekday: int) -> list[float]:
        """The traffic of each day that a delivery on this weekday must serve, while it keeps."""
        days = next(gap for gap in range(1, 8) if self.delivers[(weekday + gap) % 7])
        return [float(self.factors[(weekday + day) % 7]) for day in range(min(days, self.life))]


def stickers(scenario: Scenario) -> tuple[float, ...]:
    """The discount prices that a store plan may use, mildest first.

    With no steps given they are 5% apart. The list price is one only if the planner allows it.
    """
    if not scenario.allows_two_shops:
        return ()
    if (prices := scenario.step_prices) is None:
        (low, high), full = scenario.price_bounds, scenario.list_price
        top = min(int(20 * high / full), 200)
        steps = (full * step / 20 for step in range(1, top + 1) if step != 20)
        bounds = filter(None, (scenario.min_discount_price, scenario.max_discount_price))
        prices = tuple(sorted({*(price for price in steps if low <= price <= high), *bounds}))
    picks = np.linspace(0, len(prices) - 1, min(len(prices), _MOST_STICKERS))
    return tuple(prices[round(pick)] for pick in picks[::-1].tolist())


@lru_cache(maxsize=256)
def _calendar(factors: Week, delivery_days: tuple[int, ...]) -> tuple[Array, Array, Array]:
    until = []
    for day in EVERY_DAY:
        gap = next(gap for gap in range(1, 8) if (day + gap) % 7 in delivery_days)
        until.append(sum(factors[(day + ahead) % 7] for ahead in range(gap)))
    return np.array(factors), np.isin(EVERY_DAY, delivery_days), np.array(until)


def _exp(power: float) -> float:
    return math.exp(min(power, 200))
