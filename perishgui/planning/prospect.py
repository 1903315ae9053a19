"""A plan's store and rule on the dated days from one morning on."""

import math
from collections.abc import Callable
from datetime import date
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.model.calendar import Schedule
from perishgui.planning.plan import StorePlan
from perishgui.simulation.days import Days
from perishgui.simulation.parameters import Store
from perishgui.simulation.rule import Rule

# No rollout runs for longer than this after the delivery that it is about.
MOST_DAYS_AHEAD = 21
# Demand this near the plan's own is the plan's, or no morning would ever be an ordinary one.
SAME_LEVEL, _SAME_DAY = 0.02, 0.05
# An order's leftovers are mostly sold within this many days of the next delivery.
_LEFTOVER_DAYS = 2
_LONGEST_CLOSURE = 366


class DatedDays(NamedTuple):
    """`days` begin with this week's Monday. Their factors are against `season` times the level."""

    days: Days
    today: int
    season: float = 1.0
    # How many days from today bear on today's orders, and whether they are like any week's.
    reach: int = 0
    is_ordinary: bool = True


class Prospect(NamedTuple):
    """`pace` is demand against the plan's, and `level` what a day with a factor of 1 sells."""

    plan: StorePlan
    dated: DatedDays
    pace: float
    level: float
    store: Store
    rule: Rule

    @property
    def today(self) -> int:
        return self.dated.today

    def sales(self, start: int, stop: int) -> Array:
        """The mean demand of each day, counted from today."""
        factors = self.store.days.factors
        sales: Array = self.level * factors[(self.today + np.arange(start, stop)) % len(factors)]
        return sales

    def cover(self, wait: int) -> list[float]:
        """The demand of each day that a delivery in `wait` days must serve."""
        day = (self.today + wait) % len(self.store.days.factors)
        return [self.level * factor for factor in self.store.cover(day)]


def dated_days(
    plan: StorePlan, schedule: Schedule, factors_of: Callable[[range], Array], day: date
) -> DatedDays:
    """`factors_of` gives the demand of dated days at a level of 1."""
    week, today, s = plan.store.days, plan.weekday(day), plan.scenario
    if not plan.daily:
        return DatedDays(week, today)
    first = day.toordinal()
    closure = 0
    if schedule.events:
        closure = int(schedule.without_orders(range(first + 1, first + _LONGEST_CLOSURE)).argmin())
    weeks = math.ceil((today + closure + week.longest_wait + MOST_DAYS_AHEAD) / 7)
    coming = range(first, first - today + 7 * weeks)
    usual, factors = np.tile(week.factors, weeks), factors_of(coming)
    stopped = schedule.without_deliveries(coming) if schedule.events else None
    if (stopped is None or not stopped.any()) and (factors == usual[today:]).all():
        return DatedDays(week, today)

    delivers, takes_orders = np.tile(week.delivers, weeks), np.tile(week.waits[:, 1] > 0, weeks)
    if stopped is not None:
        delivers[today:] &= ~stopped
        takes_orders[today:] &= ~schedule.without_orders(coming)
    is_open = usual[today:] > 0
    relative = np.divide(factors, usual[today:], out=np.zeros(len(coming)), where=is_open)
    reach = _reach(week, today, s.shelf_life)
    near = relative[:reach][is_open[:reach]]
    is_even = len(near) and near.min() > 0 and near.max() < near.min() * (1 + 2 * _SAME_DAY)
    sold = np.sort(relative[relative > 0])
    season = float(near.mean() if is_even else sold[len(sold) // 2] if len(sold) else 1)
    usual[today:] = factors / season
    days = Days.of(
        usual, tuple(delivers.tolist()), tuple(takes_orders.tolist()), s.lead_time,
        s.lead_in_working_days,
    )  # fmt: skip
    reach = max(reach, _reach(days, today, s.shelf_life))
    is_ordinary = (
        (is_even or not len(near))
        and not factors[:reach][~is_open[:reach]].any()
        and (days.waits[today] == week.waits[today]).all()
        and (stopped is None or not stopped[1 : reach + 1].any())
    )
    return DatedDays(days, today, season, reach, bool(is_ordinary))


def prospect(plan: StorePlan, dated: DatedDays, usual: float, pace: float) -> Prospect:
    """`usual` is the level that the plan was made for, and `pace` today's level against it."""
    pace *= dated.season
    pace = 1.0 if abs(pace - 1) < SAME_LEVEL else pace
    store, rule = plan.store, plan.best.rule
    if pace != 1:
        store, rule = store.scaled(pace), rule.scaled(pace)
    level = usual * pace
    if dated.days is not store.days:
        changes = _level_changes(store, dated.days, rule, level, plan.scenario.demand_cv)
        if not dated.is_ordinary:
            # A rush's extra stock waits in the back room.
            coming = dated.days.factors[dated.today : dated.today + dated.reach]
            rush = max(float(coming.max(initial=0) / store.days.factors.max()), 1.0)
            rule = rule._replace(ceiling=rush * rule.ceiling)
        store = store._replace(days=dated.days._replace(level_changes=changes))
    return Prospect(plan, dated, pace, level, store, rule)


def shelf_prices(plan: StorePlan, schedule: Schedule, day: date, count: int) -> Array:
    """What an unreduced unit sells for in each of the periods from this day on."""
    full, coming = plan.scenario.list_price, range(day.toordinal(), day.toordinal() + count)
    prices: Array = full * (1 - plan.daily * schedule.shares_off(coming, full))
    return prices


def _reach(days: Days, today: int, life: int) -> int:
    last = max(days.deliveries_ordered_on(today), default=0)
    gap = int(days.gaps[(today + last) % len(days.gaps)])
    return last + min(gap + _LEFTOVER_DAYS, life)


def _level_changes(store: Store, days: Days, rule: Rule, level: float, cv: float) -> Array:
    """A level is the demand that its delivery must cover, and a safety stock for the spread."""
    weeks = len(days.factors) // 7
    usual, dated = (_needs(store, each, level, cv) for each in (store.days, days))
    sales, variance, recent, second_chance = np.tile(usual, weeks)
    new_sales, new_variance, new_recent, new_second_chance = dated
    levels = np.array(rule.levels * weeks)
    safety = levels - sales - rule.recent_weight * recent
    spread = np.sqrt((new_variance + 1e-9) / (variance + 1e-9)) if variance.all() else 1.0
    # Before a closure what is left over is lost, and before a rush it is sure to sell.
    safety = spread * safety + (new_second_chance - second_chance) * np.sqrt(new_variance)
    new = new_sales + safety + rule.recent_weight * new_recent
    changes: Array = np.where((new_sales > 0) & any(rule.levels), new, 0) - levels
    return changes


def _needs(store: Store, days: Days, level: float, cv: float) -> Array:
    """For a delivery on each day: the demand to cover, its variance, the deliveries before, and
    the standard deviations of safety stock that the rest of its life is worth.
    """
    count = len(days.factors)
    day, means = np.arange(count), level * days.factors
    daily = np.array([means, store.whole_units * means + (cv * means) ** 2])
    so_far = np.hstack([np.zeros((2, 1)), daily, daily]).cumsum(axis=1)
    sales, variance = so_far[:, day + np.minimum(days.gaps, store.life)] - so_far[:, :count]
    in_life, life_variance = so_far[:, day + min(store.life, count)] - so_far[:, :count]
    spreads = np.sqrt(variance) + np.sqrt(life_variance) + 1e-9
    second_chance = (0.5 + store.oldest_share / 2) * np.minimum((in_life - sales) / spreads, 2)
    recent = np.zeros(count)
    for back in range(1, store.lead_time + 1):
        before = (day - back) % count
        recent += (sales * days.delivers)[before]
        # Part of the noise before a delivery is absorbed by selling out.
        variance += 0.5 * (store.life > 1) * daily[1, before]
    return np.array([sales, variance, recent, second_chance])
