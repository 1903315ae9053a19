"""Simulated profit over the search space of a rule, as a landscape for the tabu search.

A point costs a thousand times a steady one, so a line is searched with three or four of them.
"""

import itertools
import math
from collections.abc import Hashable, Mapping, Sequence

import numpy as np

from perishgui.arrays import Array
from perishgui.model.week import WEEKDAYS
from perishgui.planning import constraints
from perishgui.planning.search_space import AT, SearchSpace
from perishgui.search.landscape import Direction, Random, Spot, Survey
from perishgui.simulation.records import Day
from perishgui.simulation.simulator import CommonRandomNumbers

# Line 0 stays put, for a jump in the transfer age.
_STAY = 0
_WEEKDAY_COORDINATES = {AT[day] for day in WEEKDAYS}
# Below this, a weekday's coordinate means that it has next to no deliveries.
_SKIPPED = -1.3
# A smaller gain, as a share of the margin, is more likely to be the sample's than the rule's.
_REAL_GAIN = 2e-4
# What one spread between weekdays must earn, as a share of the margin, for the same reason.
_EVENNESS = 2e-3
# The same for a rule that orders more, the more was delivered lately. No shopkeeper would trust it.
_PERVERSITY = 0.03


class RuleLandscape:
    """Every point meets the same sample, so the landscape does not shift.

    `aims` are the shares that the long-run rules allow on it. Going beyond one is charged for
    smoothly, by `strictness`, because a search along single coordinates would stick at a wall.
    """

    patience = (8, 16)

    def __init__(
        self,
        space: SearchSpace,
        sample: CommonRandomNumbers,
        starts: Sequence[Array],
        aims: Mapping[str, float],
        strictness: float = 1.0,
    ) -> None:
        self._space, self._sample, self._starts = space, sample, starts
        self._aims, self._strictness = aims, strictness
        self._two_shops = starts[0][0] < space.store.life
        self._evening_round = space.has_evening_round(starts[0])
        self._headings, self._priorities = self._lines()
        self.line_count = int(np.count_nonzero(self._priorities))
        self._steps = np.ones(len(self._headings))
        self._weekdays = np.array([AT[WEEKDAYS[day]] for day in space.delivery_days])
        self._known: dict[Hashable, Day] = {}
        scenario, pace = space.scenario, space.scale(float(starts[0][AT["extra"]])).pace
        self._margin: float = pace * max(
            scenario.list_price - scenario.unit_cost, scenario.list_price / 10
        )

        if scenario.min_in_stock_percent:
            # The target may cost far more than the product earns, and must still outweigh that.
            bought = space.store.smallest_order * scenario.unit_cost / space.store.life
            bought += scenario.order_cost
            self._strictness *= 1 + 5 * bought / self._margin

    def means(self, point: Array) -> Day:
        rule = self._space.rule(point)
        if rule not in self._known:
            self._known[rule] = self._sample.run(self._space.store, rule).mean.settled()
        return self._known[rule]

    def sample(self, random: Random) -> Array:
        return np.array(self._starts)

    def survey(self, points: Array) -> Survey:
        return _survey([self._spot(point) for point in points])

    def region(self, spot: Spot) -> Hashable:
        value_of = dict(zip(AT, spot.point.tolist(), strict=True))
        if self._two_shops:
            return (
                value_of["transfer_age"],
                value_of["mildest"],
                value_of["early_reserve"] < 1,
                value_of["fill"] < 1.3,
            )
        skipped = tuple(value_of[day] < _SKIPPED for day in WEEKDAYS)
        return (
            round(value_of["weight"] * 2),
            value_of["recent_weight"] > 0.4,
            value_of["least_order"] > 0.5,
            skipped,
        )

    def directions(self, spot: Spot, count: int, random: Random) -> list[Direction]:
        """Lines that gained lately, or have not been tried for long, are drawn most often."""
        urgency = self._priorities * (0.5 + random.random(len(self._priorities)))
        age, last = int(spot.point[0]), self._space.store.life - 1
        directions = []
        for line in np.argsort(-urgency)[:count].tolist():
            jump = 0
            if line == _STAY:
                others = {age - 1, age + 1, (age + 1) // 2, (age + last + 1) // 2} - {
                    0,
                    age,
                    last + 1,
                }
                jump = int(random.choice(sorted(others))) - age
            directions.append(Direction(jump, line))
        return directions

    def search_lines(self, spot: Spot, directions: Sequence[Direction], random: Random) -> Survey:
        found = []
        for jump, line in directions:
            if line == _STAY:
                best = self._spot(spot.point + jump * self._headings[line])
                best = best if self._is_better(best, spot) else spot
            else:
                step = (
                    self._steps[line]
                    * (1 if random.random() < 0.5 else -1)
                    * random.uniform(0.8, 1.25)
                )
                best = self._climb(spot, self._first_step(spot, step * self._headings[line]))
                self._steps[line] *= 1.0 if best is not spot else 0.7
                self._steps[line] = self._steps[line] if self._steps[line] > 0.3 else 1.6
            found.append(best)
        self._reprioritise(spot, directions, found)
        return _survey(found)

    def search_on(self, spot: Spot, drift: Array, random: Random) -> Spot:
        further = self._spot(spot.point + 0.5 * drift)
        return further if self._is_better(further, spot) else spot

    def _first_step(self, spot: Spot, usual: Array) -> Array:
        """A weekday that is skipped is far from ordering again, and no short step shows a gain."""
        turned = np.flatnonzero(usual)
        if (
            len(turned) == 1
            and turned[0] in _WEEKDAY_COORDINATES
            and spot.point[turned[0]] < _SKIPPED
        ):
            revived: Array = (usual != 0) * (1 - spot.point[turned[0]])
            return revived
        return usual

    def _climb(self, spot: Spot, step: Array) -> Spot:
        """Stride on while it gains. If neither way does, try the top of the parabola."""
        ahead = self._spot(spot.point + step)
        if ahead.value == spot.value:
            # In whole cases a short step may change no decision at all.
            ahead = self._spot(spot.point + (step := 2.5 * step))
        if not self._is_better(ahead, spot):
            behind = self._spot(spot.point - step)
            if not self._is_better(behind, spot):
                curvature = 2 * spot.value - ahead.value - behind.value
                share = (ahead.value - behind.value) / (2 * curvature) if curvature > 0 else 0
                if curvature * share**2 / 2 < _REAL_GAIN * self._margin:
                    return spot
                top = self._spot(spot.point + share * step)
                return top if self._is_better(top, spot) else spot
            ahead, step = behind, -step
        while (further := self._spot(ahead.point + step)).value > ahead.value:
            ahead, step = further, 1.6 * step
        return ahead

    def _reprioritise(self, spot: Spot, directions: Sequence[Direction], found: list[Spot]) -> None:
        self._priorities *= 1.12
        best = max(each.value for each in found)
        for (_, line), each in zip(directions, found, strict=True):
            gain = (each.value - spot.value) / self._margin
            # A gain that the search passes over for a larger one is still to be had.
            self._priorities[line] = (
                0.4 if gain <= 0 else 3.0 if each.value < best else min(0.6 + 200 * gain, 1.5)
            )
            if line == 1:
                self._priorities[line] *= 2

    def _is_better(self, spot: Spot, than: Spot) -> bool:
        return spot.value > than.value + _REAL_GAIN * self._margin

    def _spot(self, point: Array) -> Spot:
        point = self._space.allowed(point)
        means = self.means(point)
        profit = means.outcome(self._space.scenario).profit
        week = point[self._weekdays].tolist()
        middle = sum(week) / len(week)
        charge = _EVENNESS * sum(math.hypot(each - middle, 0.5) - 0.5 for each in week) / len(week)
        charge += _PERVERSITY * max(-point[AT["recent_weight"]], 0)
        for rule, aim in self._aims.items():
            if (excess := (constraints.share(rule, means) - aim) / (abs(aim) + 0.01)) > 0:
                charge += self._strictness * excess * (0.02 + 0.1 * min(excess, 3))
        value = profit - self._space.scenario.lost_sale_cost * means.lost - charge * self._margin
        price = means.sticker_price / means.reduced if means.reduced else math.nan
        described = np.array([means.opening / max(means.is_open, 1), point[0], price, profit])
        return Spot(point, value if math.isfinite(value) else -math.inf, described)

    def _lines(self) -> tuple[Array, Array]:
        """The coordinates that matter here, alone or together, and how urgent each is."""
        space, store, scenario = self._space, self._space.store, self._space.scenario
        days = [WEEKDAYS[day] for day in space.delivery_days]
        limited = scenario.primary_capacity is not None
        lines: list[tuple[bool, float, dict[str, float]]] = [
            (True, self._two_shops and store.life > 2, {"transfer_age": 1}),
            (True, 2, {"extra": 1}),
            (store.life > 1, 0.5, dict.fromkeys(days, 0.6)),
            (store.life > 1, 1, {"weight": 1}),
            (store.life > 1, 1.2, {"last_day_share": 1}),
            (store.life > 2, 1, {"fade": 1}),
            (store.life > 1, 0.7, {"reach": 1}),
            (store.life > 1, 0.9, {"recent_weight": 1}),
            (store.life > 1 and store.lead_time > 0, 0.6, {"spread": 1}),
            (store.life > 1, 0.8, {"least_order": 1}),
            (limited, 1, {"ceiling": 1}),
            (limited, 0.7, {"ceiling": 1, "extra": -1}),
        ]
        lines += [
            (self._evening_round, 1.5, {"evening_keep": 1}),
            (
                self._evening_round and store.life == 1 and len(store.prices) > 1,
                1,
                {"mildest": 1.3},
            ),
        ]
        alike = self._alike_days()
        lines += [(len(alike) > 1, 1.0, dict.fromkeys(group, 1.0)) for group in alike]
        if self._two_shops:
            oldest, stickers = store.oldest_share > 0, len(store.prices) > 1
            lines += [
                (oldest, 1.5, {"keep": 1, "early_keep": 1}),
                (oldest, 1.2, {"early_keep": 1}),
                (True, 1.5, {"reserve": 1}),
                (True, 1, {"fill": 1}),
                (True, 1.5, {"early_reserve": 1}),
                (True, 1.5, {"early_fill": 1}),
                (limited, 1, {"early_fill": 1, "ceiling": 1, "extra": 0.5}),
                (stickers, 1.2, {"mildest": 1.3}),
                (stickers, 1.2, {"depth": 1.3}),
                (stickers, 0.8, {"patience": 1}),
            ]
        used = [(priority, turns) for applies, priority, turns in lines if applies]
        headings = np.array([[turns.get(name, 0) for name in AT] for _, turns in used])
        return headings * space.steps, np.array([priority for priority, _ in used], dtype=float)

    def _alike_days(self) -> list[list[str]]:
        """Days with the same trade before and after turn together, or noise would part them."""
        space, days = self._space, self._space.delivery_days
        covers = [tuple(space.store.cover(day)) for day in days]
        groups: dict[Hashable, list[str]] = {}
        waits = space.store.days.waits
        for index, day in enumerate(WEEKDAYS[day] for day in days):
            around = (covers[(index + step) % len(days)] for step in (-1, 0, 1))
            begun = (start[AT[day]] for start in self._starts if space.is_uneven)
            wait = next(w for w in itertools.count() if w in range(*waits[(days[index] - w) % 7]))
            groups.setdefault((*around, *begun, wait), []).append(day)
        return list(groups.values())


def _survey(spots: Sequence[Spot]) -> Survey:
    return Survey._make(map(np.array, zip(*spots, strict=True)))
