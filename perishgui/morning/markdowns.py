"""The morning's markdowns: which dates to sticker, how many to leave, and how deep.

Rollouts decide, for every product that may be reduced, whether or not its plan marks down.
"""

import math
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.model.scenario import Scenario
from perishgui.morning.counted_stock import CountedStock
from perishgui.planning.prospect import MOST_DAYS_AHEAD, Prospect
from perishgui.simulation.parameters import Store, spread_over, stickers
from perishgui.simulation.records import Day
from perishgui.simulation.rollout import BY_THE_RULE, Action, Rollout, keeping_all_but
from perishgui.simulation.rule import UNLIMITED, Rule

_RUNS = 48
# What is tried at first, for each date: this many amounts to keep, with this many stickers.
_KEEPS, _STICKERS = 7, 4
_MOST_DATES = 4
# Units at risk below which a date is left alone: on its last two days, and earlier.
_SLIGHT_RISK, _EARLY_RISK = 0.03, 0.3
# With more days left than this, waiting shows more. Such a share of the lot for each of them must
# then be at risk.
_NEAR, _RISK_A_DAY = 4, 0.04
# Stickering must gain this share of a unit's price, and by this many standard errors.
_LABOUR, _DOUBT = 0.06, 0.7
# The guess: this share of shoppers notices a sticker, and below this share of the price no more do.
_NOTICE_A_STICKER, _DEEPEST_GUESSED = 0.5, 0.4
# On a promotion, a sticker must take at least this share off the promoted price.
_WORTH_A_STICKER = 0.04


class Stickering(NamedTuple):
    """The day's action, the sticker `prices` that it refers to, and the days expected to follow."""

    action: Action
    prices: tuple[float, ...]
    days: Day


def stickering(
    ahead: Prospect, stock: CountedStock, planned: Action, price: float, dearest: float,
    moved: Sequence[float] | None = None,
) -> Stickering:  # fmt: skip
    """`price` is an unreduced unit's today, and no sticker may be above `dearest`.

    `moved` is what the planner marks down, by age, in place of what a search would find.
    """
    s = ahead.plan.scenario
    prices = sticker_prices(ahead, price, dearest)
    store, rule, action = with_stickers(ahead, prices, planned)
    rollout = Rollout(s, store, rule, ahead.today, stock.stories, stock.on_order, price)
    periods = min(max(store.life, max(action.orders, default=0) + 1), 2 * MOST_DAYS_AHEAD)
    if moved is not None and prices:
        action = action._replace(keep=keeping_all_but(stock.primary, moved))
    days = rollout.days(action, _RUNS, periods)
    if not prices:
        return Stickering(action, prices, days)
    search = _Search(rollout, store, stock.stories, _LABOUR * price)
    best = search.best(action, days, is_given=moved is not None)
    return Stickering(best, prices, days if best == action else rollout.days(best, _RUNS, periods))


def sticker_prices(ahead: Prospect, price: float, dearest: float) -> tuple[float, ...]:
    """Mildest first. There are none on a closed day."""
    s = ahead.plan.scenario
    if not (s.may_be_reduced and ahead.store.days.factors[ahead.today]):
        return ()
    every = sorted({*stickers(s), *ahead.plan.best.prices}, reverse=True)
    if price < s.list_price:
        every = [each for each in every if each <= price * (1 - _WORTH_A_STICKER)]
    return tuple(each for each in every if each <= dearest * (1 + 1e-6)) or tuple(every[-1:])


def with_stickers(
    ahead: Prospect, prices: tuple[float, ...], planned: Action
) -> tuple[Store, Rule, Action]:
    """The plan's own markdown is where the search starts, and what follows on later days."""
    plan, store, rule = ahead.plan, ahead.store, ahead.rule
    if not prices:
        idle = Action(planned.orders, (math.inf,) * store.life, evening_keep=UNLIMITED)
        return store, rule, idle
    store = store.with_stickers(plan.scenario, prices, ahead.pace)
    if "secondary_scale" in plan.scenario.assumed:
        store = _guessed(store, plan.scenario, ahead.level)
    if not plan.best.prices:
        rule = _clearing(rule, store, ahead.level)
        return store, rule, Action(planned.orders, (math.inf,) * store.life, 0, BY_THE_RULE, 0)

    def among_these(sticker: int) -> int:
        return int(np.abs(store.prices - plan.best.prices[sticker]).argmin())

    rule = rule._replace(mildest=among_these(rule.mildest), deepest=among_these(rule.deepest))
    sticker = among_these(planned.sticker)
    return store, rule, planned._replace(sticker=sticker, evening_sticker=rule.deepest)


def _guessed(store: Store, scenario: Scenario, level: float) -> Store:
    """The plan's caution about a discount shelf is for ordering. Stickers go by a fair guess.

    They win half the sales that such a price cut would, and at 30% off replace about as many.
    """
    paid = np.clip(store.prices / scenario.list_price, _DEEPEST_GUESSED, 1)
    won = _NOTICE_A_STICKER * level * (paid**-scenario.secondary_elasticity - 1)
    own = np.maximum(store.discount_rates, 0 if store.discount_effect else won)
    is_guessed = "leakage" in scenario.assumed
    leaked = np.minimum(1 - paid, _NOTICE_A_STICKER) if is_guessed else store.leaked_shares
    return store._replace(discount_rates=own, leaked_shares=leaked)


def _clearing(rule: Rule, store: Store, level: float) -> Rule:
    """A plain way to clear leftovers on later days, for a plan that has none."""
    if rule.moves_all:
        return rule
    return rule._replace(
        transfer_age=max(store.life - 2, 1), keep=1.0, reserve=0.8, fill=UNLIMITED,
        early_keep=1.5, early_reserve=1.5, early_fill=level, mildest=0,
        deepest=int(np.abs(store.prices - 0.7 * store.prices[0]).argmin()), patience=1.5,
        evening_keep=0.8,
    )  # fmt: skip


class _Search:
    """Coordinate search: a date at a time, the oldest first, and then the evening round."""

    def __init__(self, rollout: Rollout, store: Store, stories: Array, labour: float) -> None:
        self._rollout, self._store, self._labour = rollout, store, labour
        self._most, self._reduced = stories.max(axis=0).tolist()
        self._periods = 0

    def best(self, action: Action, days: Day, is_given: bool) -> Action:
        store, count = self._store, len(self._store.prices)
        ages = self._ages_at_risk(action, days)
        reduced = [age for age, lot in enumerate(self._reduced) if lot]
        youngest = min([*ages, *reduced, store.life - 1])
        self._periods = min(store.life - youngest + min(store.life - 1, 3), MOST_DAYS_AHEAD)
        coarse = spread_over(count, _STICKERS)
        if is_given:
            ages = []
        for age in ages:
            keeps = [math.inf, *self._keeps(0, self._most[age])]
            action = self._better(
                action, (action.keeping(age, k, s) for k in keeps for s in coarse)
            )
        if (is_given or reduced) and not ages:
            action = self._better(action, (action._replace(sticker=s) for s in range(count)))
        for older, younger in pairwise(ages):
            action = self._exchanged(action, older, younger)
        for age in ages:
            action = self._refined(action, age, len(ages) > 1)
        return self._with_evening_round(action, days, coarse) if store.evening else action

    def _ages_at_risk(self, action: Action, days: Day) -> list[int]:
        """Whose stock would expire, or be stickered by the rule, today or later."""
        life = self._store.life
        waste, moved = days.waste, list(accumulate(days.moved))
        ages = []
        for left in range(min(life, MOST_DAYS_AHEAD) if life > 1 else 0):
            age = life - 1 - left
            risk = waste[left] + (moved[left] if left < 2 and age else 0)
            least = _SLIGHT_RISK if left < 2 and age else _EARLY_RISK
            if left > _NEAR:
                least = max(least, min(_RISK_A_DAY * left, 0.5) * self._most[age])
            is_at_risk = risk > least
            if self._most[age] > 0 and (is_at_risk or action.keep[age] < math.inf):
                ages.append(age)
        return ages[:_MOST_DATES]

    def _exchanged(self, action: Action, older: int, younger: int) -> Action:
        """The older date chose first, and may have taken the discount shelf's only shoppers."""
        old, young = action.keep[older], action.keep[younger]
        if math.inf in (old, young):
            return action
        others = (
            action.keeping(older, keep, action.sticker).keeping(younger, less, action.sticker)
            for keep in self._keeps(old, self._most[older])
            for less in {young, max(young - (keep - old) // 2, 0), max(young - keep + old, 0)}
        )
        return self._better(action, others)

    def _refined(self, action: Action, age: int, has_company: bool) -> Action:
        """Between the amounts and stickers that were tried at first."""
        most, count = self._most[age], len(self._store.prices)
        is_exact = self._store.whole_units and most <= _KEEPS and count <= _STICKERS
        if action.keep[age] == math.inf or (is_exact and not has_company):
            return action
        keep, reach = action.keep[age], max(0.2 * math.sqrt(most * max(action.keep[age], 1)), 1)
        keeps = [keep, *self._keeps(max(keep - reach, 0), min(keep + reach, most))]
        wide = math.ceil(count / _STICKERS / 2)
        stickers = range(max(action.sticker - wide, 0), min(action.sticker + wide + 1, count))
        if count > _STICKERS:
            action = self._better(action, (action._replace(sticker=s) for s in stickers))
            stickers = range(action.sticker, action.sticker + 1)
        return self._better(action, (action.keeping(age, k, s) for k in keeps for s in stickers))

    def _with_evening_round(self, action: Action, days: Day, stickers: list[int]) -> Action:
        store, last = self._store, self._store.life - 1
        action = action._replace(evening_keep=UNLIMITED, evening_sticker=action.sticker)
        most = min(self._most[last], action.keep[last]) + action.orders.get(0, 0) * (last == 0)
        if not (self._most[last] + self._reduced[last] + most):
            return action
        self._periods = min(store.life, 3)
        most = min(most, 2 * store.evening * days.sold[0] + 2)
        keeps = self._keeps(0, most) or [0.0]
        rounds = (
            action._replace(evening_keep=k, evening_sticker=s) for k in keeps for s in stickers
        )
        return self._better(action, rounds)

    def _keeps(self, low: float, high: float) -> list[float]:
        """From `low` to below `high`, the largest first. Small ones lie closer together."""
        if self._store.whole_units and high - low <= _KEEPS:
            return [float(keep) for keep in range(math.ceil(high) - 1, math.ceil(low) - 1, -1)]
        keeps = low + (high - low) * (np.arange(_KEEPS) / _KEEPS) ** (1 if low else 1.6)
        digits = 0 if self._store.whole_units else 1 - math.floor(math.log10(high or 1))
        return sorted(set(keeps.round(digits).tolist()), reverse=True)

    def _better(self, action: Action, others: Iterable[Action]) -> Action:
        candidates = [action, *(other for other in others if other != action)]
        return self._rollout.best(candidates, _RUNS, self._periods, _DOUBT, self._labour)
