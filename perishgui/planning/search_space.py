"""The coordinates in which a rule is searched for.

They are scaled to the product, so that the same settings suit a slow seller and a busy one, and
arranged so that moving along one seldom calls for moving along another.
"""

import math
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.model.scenario import Scenario
from perishgui.model.week import EVERY_DAY, WEEKDAYS
from perishgui.simulation.parameters import Store
from perishgui.simulation.rule import UNLIMITED, Rule


class Coordinate(NamedTuple):
    start: float
    step: float
    low: float
    high: float
    whole: bool = False


class Scale(NamedTuple):
    """By weekday of arrival: the sales that a delivery must cover, and how far they stray."""

    pace: float
    sales: list[float]
    spreads: list[float]


_NO_ROUND = 10
# Coordinates with no comment are the `Rule` fields of the same name.
COORDINATES = {
    "transfer_age": Coordinate(1, 1, 1, math.inf, whole=True),
    # Stock beyond expected sales, in spreads, on a sinh scale: a display may be worth a great deal.
    "extra": Coordinate(0.8, 0.25, -4, 9),
    # The same for one weekday, and then for all, on a plain scale.
    **dict.fromkeys(WEEKDAYS, Coordinate(0, 0.3, -30, 30)),
    "weight": Coordinate(0.95, 0.18, 0, 3),
    "last_day_share": Coordinate(0.6, 0.28, 0, 3),
    "fade": Coordinate(0.4, 0.2, 0, 0.95),
    "recent_weight": Coordinate(0, 0.2, -0.6, 2),
    # As a multiple of the real spread of sales.
    "spread": Coordinate(1.2, 0.5, 0, 3),
    # A logarithm of a multiple of expected sales.
    "reach": Coordinate(0.9, 0.4, -1, 5),
    # In expected sales, and in capacities.
    "least_order": Coordinate(0, 0.5, 0, 60),
    "ceiling": Coordinate(1.05, 0.04, 0.3, 3),
    "keep": Coordinate(1, 0.4, 0, 5),
    "reserve": Coordinate(1.2, 0.35, 0, 6),
    # Both fills are in what the discount shelf sells, on a sinh scale.
    "fill": Coordinate(1.8, 0.5, 0, 6),
    "early_keep": Coordinate(1, 0.3, 0, 5),
    "early_reserve": Coordinate(1.5, 0.4, 0, 12),
    "early_fill": Coordinate(0.9, 0.3, 0, 6),
    "mildest": Coordinate(0, 1, 0, math.inf, whole=True),
    # How many stickers deeper it may go.
    "depth": Coordinate(0, 1, 0, math.inf, whole=True),
    # A logarithm.
    "patience": Coordinate(0.3, 0.5, -2, 3),
    # At its highest there is no evening round.
    "evening_keep": Coordinate(_NO_ROUND, 0.3, 0, _NO_ROUND),
}
AT = {name: index for index, name in enumerate(COORDINATES)}


class SearchSpace:
    """Turns a point, which has a value for each of `COORDINATES`, into a rule."""

    def __init__(self, scenario: Scenario, store: Store) -> None:
        self.scenario, self.store = scenario, store
        self.start, self.steps, self._lows, self._highs, wholes = np.array(
            [*COORDINATES.values()]
        ).T.copy()
        self._wholes = wholes > 0
        self.start[0] = self._highs[0] = store.life
        self._highs[[AT["mildest"], AT["depth"]]] = len(store.prices) - 1
        self._covers = [store.cover(day) for day in EVERY_DAY]
        self.delivery_days = [
            day for day in EVERY_DAY if store.days.delivers[day] and any(self._covers[day])
        ]
        self._stickers = list(
            zip(store.discount_rates.tolist(), store.leaked_shares.tolist(), strict=True)
        )
        self.is_uneven = len(self.delivery_days) < 7 or len(set(store.days.factors.tolist())) > 1
        self.is_uneven |= store.days.longest_wait > store.lead_time
        self._days_left = [store.life - len(cover) for cover in self._covers]
        self._recent = [self._usual_recent(day) for day in EVERY_DAY]
        # A display that sells is worth filling, but a long wait makes that hard to aim.
        self.fills_the_shelf = (
            store.effect > 0
            and store.lead_time > 1
            and store.life > 1
            and store.oldest_share > 1 / 3
            and store.capacity ** (1 - store.effect) < store.life * store.rate
        )
        self._scales: dict[float, Scale] = {}

    def allowed(self, point: Array) -> Array:
        inside = np.minimum(np.maximum(point, self._lows), self._highs)
        return np.where(self._wholes, np.rint(inside), inside)

    def rule(self, point: Array) -> Rule:
        value_of, store = dict(zip(COORDINATES, point.tolist(), strict=True)), self.store
        pace, sales, spreads = self.scale(value_of["extra"])
        beyond, recent_weight = math.sinh(value_of["extra"]), value_of["recent_weight"]
        carried = {left: _carried_weight(value_of, left) for left in {*self._days_left}}
        levels = [0.0] * 7
        for day in self.delivery_days:
            # A case that lasts for days is ordered when the stock falls to half a case below this.
            base = (
                max(sales[day], store.smallest_order / 2) + recent_weight * pace * self._recent[day]
            )
            extra = carried[self._days_left[day]] * beyond + value_of[WEEKDAYS[day]]
            levels[day] = base + spreads[day] * extra
        mildest = int(value_of["mildest"])
        discount_pace = self.discount_pace(mildest, pace)
        return Rule(
            tuple(levels),
            int(value_of["transfer_age"]),
            weight=value_of["weight"],
            last_day_share=value_of["last_day_share"],
            fade=value_of["fade"],
            recent_weight=value_of["recent_weight"],
            reach=math.exp(value_of["reach"]) * (pace + store.whole_units),
            spread=min(
                value_of["spread"]
                * math.sqrt(store.whole_units / pace + self.scenario.demand_cv**2),
                1.0,
            ),
            least_order=store.smallest_order / 2 + value_of["least_order"] * pace,
            ceiling=min(value_of["ceiling"] * store.capacity, UNLIMITED),
            keep=value_of["keep"],
            reserve=value_of["reserve"],
            fill=math.sinh(value_of["fill"]) * (discount_pace + store.whole_units / 2),
            early_keep=value_of["early_keep"],
            early_reserve=value_of["early_reserve"],
            early_fill=math.sinh(value_of["early_fill"]) * (discount_pace + store.whole_units / 2),
            mildest=mildest,
            deepest=min(mildest + int(value_of["depth"]), len(self._stickers) - 1),
            patience=math.exp(value_of["patience"]),
            evening_keep=value_of["evening_keep"] if self.has_evening_round(point) else UNLIMITED,
        )

    def extra_for(self, extra: float, units: float) -> float:
        """The setting that stocks this many units more."""
        return math.asinh(math.sinh(extra) + units / float(np.mean(self.scale(extra).spreads)))

    def raised(self, point: Array, share: float) -> Array:
        """With its levels and its ceiling higher by this share of the capacity."""
        point = point.copy()
        point[AT["extra"]] = self.extra_for(point[AT["extra"]], share * self.store.capacity)
        point[AT["ceiling"]] += share
        return self.allowed(point)

    def with_levels(self, point: Array, levels: Array) -> Array:
        """The like point whose rule has these levels, by weekday."""
        point, days = point.copy(), self.delivery_days
        # The scale follows the extra stock, so the two are settled together.
        for is_last in (False, False, True):
            extra = point[AT["extra"]]
            missing = (levels - self.rule(point).levels)[days] / np.take(
                self.scale(extra).spreads, days
            )
            if is_last:
                point[[AT[WEEKDAYS[day]] for day in days]] += missing
            else:
                point[AT["extra"]] = math.asinh(math.sinh(extra) + missing.mean())
        return point

    def has_evening_round(self, point: Array) -> bool:
        return bool(point[AT["evening_keep"]] < _NO_ROUND)

    def discount_pace(self, sticker: int, pace: float) -> float:
        """About what a discount shelf sells on an average day if it is stocked to sell out."""
        (rate, leaked), power = self._stickers[sticker], 1 - self.store.discount_effect
        own = math.exp(min(math.log(max(rate, 1e-300)) / power, 40))
        return float(own + leaked * pace)

    def scale(self, extra: float) -> Scale:
        """More stock sells more, which calls for more stock, so the two are settled together."""
        store, key = self.store, extra if self.store.effect else 0.0
        if key not in self._scales:
            scale = self._scale_at(store.rate)
            for _ in range(6 if store.effect else 0):
                stock = sum(
                    scale.sales[day] / 2 + scale.spreads[day] * max(math.sinh(extra), 0)
                    for day in self.delivery_days
                )
                display = max(stock / len(self.delivery_days), store.case / 2, 0.3 * scale.pace)
                scale = self._scale_at(store.rate * min(display, store.capacity) ** store.effect)
            self._scales[key] = scale
        return self._scales[key]

    def _scale_at(self, pace: float) -> Scale:
        store, wobble = self.store, (self.scenario.demand_cv * pace) ** 2
        # Part of the noise before a delivery is absorbed by selling out.
        waiting = 0.5 * store.lead_time * (store.life > 1) * (store.whole_units * pace + wobble)
        sales = [pace * sum(cover) for cover in self._covers]
        spreads = [
            math.sqrt(store.whole_units * mean + wobble * sum(f * f for f in cover) + waiting)
            for mean, cover in zip(sales, self._covers, strict=True)
        ]
        floors = (max(0.1 * mean, store.smallest_order / 6) for mean in sales)
        return Scale(pace, sales, list(map(max, spreads, floors)))

    def _usual_recent(self, day: int) -> float:
        """About what `Rule.recent_weight` applies to, in periods of sales."""
        lead_time, traffic = self.store.lead_time, [sum(cover) for cover in self._covers]
        if not lead_time:
            return 0.3 * traffic[day] if (day - 1) % 7 in self.delivery_days else 0.0
        before = ((day - back) % 7 for back in range(1, lead_time + 1))
        return sum(traffic[each] for each in before if each in self.delivery_days)


def _carried_weight(value_of: dict[str, float], days_left: int) -> float:
    """What the last delivery's leftovers count for. Levels follow it, so orders stay put."""
    if days_left < 1:
        return 1.0
    shortfall: float = (1 - value_of["last_day_share"]) * value_of["fade"] ** (days_left - 1)
    return 0.25 + 0.75 * value_of["weight"] * (1 - shortfall)
