"""The exact optimum of a store in whole units, by dynamic programming. It shares no code with
the simulator, and knows neither capacities nor long-run rules.

A state is the shelves after the day's delivery, and the cases due on each delivery that has been
ordered. Values have an axis for the shelves and one for each such delivery, the earliest first.
"""

import itertools
import math
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import sparse, special, stats

TRAFFIC_NODES = 12


class Diary(NamedTuple):
    """Day 0 is a Monday. A closed day has no sales, no delivery and no order."""

    closed: frozenset = frozenset()
    lifts: Mapping = {}


def lots_within(count, room):
    """Every way to have at most `room` units in `count` lots."""
    bars = np.array(list(itertools.combinations(range(room + count), count)))
    return np.diff(bars, prepend=-1) - 1


def mean_demand(stock, rate, effect):
    if not (stock and effect):
        return rate
    rest = stock ** (1 - effect) - rate * (1 - effect)
    sales = stock - np.maximum(rest, 0) ** (1 / (1 - effect))
    return np.where(rest > 0, np.maximum(sales, 0), rate * (1 - effect) * stock**effect)


@cache
def takings(stock):
    """The units taken from the oldest end and from the freshest. The last pair is a sell-out."""
    pairs = [(old, fresh) for old in range(stock) for fresh in range(stock - old)]
    return np.array([*pairs, (stock, 0)]).T


def remaining(lots, stock):
    """By shelf, takings and age: each lot's overlap with the stretch that nobody took."""
    old, fresh = takings(stock)[..., None]
    ends = lots[:, None, ::-1].cumsum(axis=2)[..., ::-1]
    return np.maximum(np.minimum(ends, stock - fresh) - np.maximum(ends - lots[:, None], old), 0)


class Programme:
    """Both shelves together hold at most `room`. What a delivery brings beyond that is lost."""

    def __init__(self, scenario, room):
        s = self.scenario = scenario
        self.life, self.room, self.case = s.shelf_life, room, int(s.case_size or 1)
        self.prices = list(s.step_prices) if s.discount_shop else [s.list_price]
        # A row has the primary shelf from age 0, and then any discount shelf from age 1.
        self.shelves = lots_within(2 * self.life - 1 if s.discount_shop else self.life, room)
        self._digits = (room + 1) ** np.arange(self.shelves.shape[1])[::-1]
        self._keys = self.shelves @ self._digits
        # What can be left overnight: nothing fresh, and nothing reduced that is one day old.
        self.leftovers = np.flatnonzero(
            ~self.shelves[:, [0, self.life][: 1 + s.discount_shop]].any(1)
        )
        self.orders = np.arange(0, room + 1, self.case)
        self.costs = s.unit_cost * self.orders + s.order_cost * (self.orders > 0)
        space = room - self.shelves.sum(axis=1, keepdims=True)
        self.refilled = self._keys.searchsorted(
            self._keys[:, None] + np.minimum(self.orders, space) * self._digits[0]
        )
        self.trade, self.long_run = cache(self._trade), cache(self._long_run)

    def index(self, lots):
        return self._keys.searchsorted(np.dot(lots, self._digits))

    def factor(self, day, diary):
        usual = (self.scenario.weekday_factors or [1] * 7)[day % 7]
        return usual * diary.lifts.get(day, 1) * (day not in diary.closed)

    def delivers(self, day, diary):
        return day % 7 in self.scenario.delivery_weekdays and day not in diary.closed

    def ordered_on(self, day, diary):
        """The days of the deliveries that must be ordered on this one."""
        if day in diary.closed:
            return []
        next_open = next(each for each in itertools.count(day + 1) if each not in diary.closed)
        lead = self.scenario.lead_time
        return [each for each in range(day + lead, next_open + lead) if self.delivers(each, diary)]

    def after_decision(self, tomorrow, day, diary):
        """The value of the shelves as they open, by sticker, given tomorrow's values."""
        overnight = tomorrow[self._nights(day, diary)]
        rewards, chances = self.trade(self.factor(day, diary))
        values = rewards[:, None] + chances @ overnight.reshape(len(overnight), -1)
        return values.reshape(len(self.prices), len(self.shelves), *overnight.shape[1:])

    def next_morning(self, decided, day, diary):
        """The chance of each state tomorrow, given that of each sticker and shelves today."""
        _, chances = self.trade(self.factor(day, diary))
        left = (chances.T @ decided.reshape(chances.shape[0], -1)).reshape(-1, *decided.shape[2:])
        nights = self._nights(day, diary)
        tomorrow = np.zeros((len(self.shelves), *left.shape[nights.ndim :]))
        np.add.at(tomorrow, nights, left)
        return tomorrow

    def before_decision(self, opened, day, diary):
        """The best sticker, orders and markdown."""
        values = opened.max(axis=0)
        for arrival in reversed(self.ordered_on(day, diary)):
            values = ((values if arrival > day else values[self.refilled]) - self.costs).max(-1)
        for age in range(1, self.life if self.scenario.discount_shop else 0):
            shift = self._digits[self.life + age - 1] - self._digits[age]
            for units in range(1, self.room + 1):
                rows = np.flatnonzero(self.shelves[:, age] == units)
                one_more = values[self._keys.searchsorted(self._keys[rows] + shift)]
                values[rows] = np.maximum(values[rows], one_more - self.scenario.transfer_cost)
        return values

    def _long_run(self, tolerance=1e-6):
        """The profit a day and Monday's relative values, by damped relative value iteration."""
        diary, lead = Diary(), self.scenario.lead_time
        pending = sum(self.delivers(day, diary) for day in range(1, lead))
        monday = np.zeros((len(self.shelves), *[len(self.orders)] * pending))
        while True:
            values = monday
            for day in reversed(range(7)):
                values = self.before_decision(self.after_decision(values, day, diary), day, diary)
            gains = (values - monday) / 7
            if np.ptp(gains) < tolerance * max(abs(gains.max()), 1e-3):
                return float(gains.mean()), values - values.flat[0]
            monday = 0.1 * monday + 0.9 * (values - values.flat[0])

    def _nights(self, day, diary):
        """Tomorrow's shelves for each leftover and, if one is due, each size of delivery."""
        is_due = self.scenario.lead_time > 0 and self.delivers(day + 1, diary)
        return self.refilled[self.leftovers] if is_due else self.leftovers

    def _trade(self, factor):
        """By sticker and shelves: the day's expected reward, and the chance of each leftover."""
        s, life, count = self.scenario, self.life, len(self.shelves)
        primary, reduced = self.shelves[:, :life], self.shelves[:, life:]
        totals = np.column_stack([primary.sum(axis=1), reduced.sum(axis=1)])
        rewards, entries = np.zeros((len(self.prices), count)), []
        for stock, stickered in np.unique(totals, axis=0).tolist():
            rows = np.flatnonzero((totals == (stock, stickered)).all(axis=1))
            left = remaining(primary[rows], stock)
            keys = (left[..., :-1] @ self._digits[1:life])[..., None]
            waste, sold = left[..., -1:], takings(stock).sum(axis=0)[:, None]
            rescued = takings(stickered).sum(axis=0)
            if stickered:
                left = remaining(reduced[rows], stickered)
                keys = keys + (left[..., :-1] @ self._digits[life + 1 :])[:, None]
                waste = waste + left[:, None, :, -1]
            nights = self._keys[self.leftovers].searchsorted(keys).ravel()
            held = stock + stickered - (sold + rescued) / 2
            for sticker, price in enumerate(self.prices):
                chance = self._chances(stock, stickered, price, factor)
                revenue = (s.list_price * sold + price * rescued) / (1 + s.vat_percent / 100)
                reward = revenue - s.holding_cost * held - s.disposal_cost * waste
                rewards[sticker, rows] = (chance * reward).sum(axis=(1, 2))
                starts = (sticker * count + rows).repeat(chance.size)
                entries.append((np.tile(chance.ravel(), len(rows)), starts, nights))
        chances, *at = map(np.concatenate, zip(*entries, strict=True))
        shape = rewards.size, len(self.leftovers)
        return rewards.ravel(), sparse.csr_array((chances, tuple(at)), shape)

    def _chances(self, stock, stickered, price, factor):
        """Of each pair of takings from the two shelves, which share the day's traffic."""
        s = self.scenario
        traffic, weights = _gamma_quadrature(s.demand_cv)
        rate = factor * traffic * s.primary_scale / s.list_price**s.primary_elasticity
        hunters = np.zeros(len(traffic))
        if stickered:
            leaked = s.leakage * (1 - price / s.list_price)
            own = factor * traffic * s.secondary_scale / price**s.secondary_elasticity
            appeal = max(stock, 1) ** (s.primary_stock_effect - s.secondary_stock_effect)
            hunters = mean_demand(stickered, own + leaked * rate * appeal, s.secondary_stock_effect)
            rate = rate * (1 - leaked * stickered / np.maximum(hunters, stickered))
        shoppers = mean_demand(stock, rate, s.primary_stock_effect)
        return (self._taken(stock, shoppers) * weights) @ self._taken(stickered, hunters).T

    def _taken(self, stock, means):
        share, (old, fresh) = self.scenario.freshest_percent / 100, takings(stock)[..., None]
        chances = _poisson(old, (1 - share) * means) * _poisson(fresh, share * means)
        chances[-1] = 1 - chances[:-1].sum(axis=0)
        return chances


def _poisson(count, mean):
    return np.exp(special.xlogy(count, mean) - mean - special.gammaln(count + 1))


@cache
def _gamma_quadrature(cv):
    """Traffic factors and their weights."""
    if not cv:
        return np.ones(1), np.ones(1)
    nodes, weights = special.roots_genlaguerre(TRAFFIC_NODES, cv**-2 - 1)
    return nodes * cv**2, weights / weights.sum()


def ample_room(scenario, lift=1):
    """What the busiest stretch between deliveries rarely exceeds, with a case on top."""
    s, days = scenario, scenario.delivery_weekdays
    gap = min(max(np.diff([*days, days[0] + 7])) + 1, s.shelf_life)
    busiest = lift * max(s.weekday_factors or [1]) * s.primary_scale
    mean = gap * busiest / s.list_price**s.primary_elasticity * 6**s.primary_stock_effect
    return math.ceil(stats.poisson.ppf(0.99, mean) + (s.case_size or 1))
