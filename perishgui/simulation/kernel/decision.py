"""Applies a `Rule`: the day's order, markdown and sticker."""

import math

import numpy as np

from perishgui.simulation.kernel.compiled import entry_point, step
from perishgui.simulation.kernel.shelves import Shelves, demand, mark_down
from perishgui.simulation.parameters import Store
from perishgui.simulation.rule import Rule

# Keeps an unlimited amount unlimited on a closed day.
_LEAST_TRAFFIC = 1e-9
# An amount below this share of the stock is rounding.
DUST = 1e-9


@step
def _left(stock: float, sales: float, spread: float) -> float:
    """The mean of what is left, if sales stray evenly by the share `spread` either way."""
    reach = spread * sales
    if reach <= 0:
        return max(stock - sales, 0.0)
    doubtful = min(max(stock - sales + reach, 0.0), 2 * reach)
    return doubtful * doubtful * (0.25 / reach) + max(stock - sales - reach, 0.0)


@step
def later(store: Store, day: int, ahead: int) -> int:
    """The position among the store's days, which repeat."""
    day += ahead
    while day >= len(store.days.factors):
        day -= len(store.days.factors)
    return day


@step
def _look_ahead(store: Store, rule: Rule, shelves: Shelves, today: int, wait: int) -> None:
    """Fill `shelves.ahead` with the primary stock expected in `wait` days."""
    ahead, ages = shelves.ahead, rule.transfer_age if rule.moves_all else store.life
    leaving = shelves.primary[ages] if ages < store.life else 0.0
    for age in range(ages):
        ahead[age] = shelves.primary[age] - leaving
    for day in range(wait):
        rate = store.rate * store.days.factors[later(store, today, day)]
        sales = demand(min(ahead[0], store.capacity), rate, store.effect)
        left, from_oldest = _left(ahead[0], sales, rule.spread), store.oldest_share * sales
        leaving = min(_left(ahead[ages - 1], from_oldest, rule.spread), left)
        for age in range(ages - 1, 0, -1):
            ahead[age] = min(_left(ahead[age - 1], from_oldest, rule.spread), left) - leaving
        ahead[0] = left - leaving + shelves.on_order[day]


@step
def _counted_stock(store: Store, rule: Rule, shelves: Shelves, arrival: int, wait: int) -> float:
    """What the stock expected on arrival is worth against an order."""
    ahead = shelves.ahead
    if rule.moves_all:
        return float(rule.weight * ahead[0])
    counted = older = traffic = recent = 0.0
    shortfall, day = 1 - rule.last_day_share, arrival
    for age in range(store.life - 1, -1, -1):
        traffic += store.days.factors[day]
        counted = min(counted + (1 - shortfall) * (ahead[age] - older), rule.reach * traffic)
        older, shortfall, day = ahead[age], shortfall * rule.fade, later(store, day, 1)
    if wait <= store.lead_time:
        earlier = 1 if store.lead_time else 2
        recent = shelves.primary[0] - (shelves.primary[earlier] if earlier < store.life else 0.0)
    for day in range(max(wait - 1 - store.lead_time, 0), wait - 1):
        recent += shelves.on_order[day]
    return float(rule.weight * counted + rule.recent_weight * recent)


@step
def _orderable(store: Store, wanted: float) -> float:
    """The nearest amount that the supplier takes."""
    if wanted < store.least_order:
        return store.least_order if 2 * wanted >= store.least_order else 0.0
    return float(np.rint(wanted / store.case) * store.case) if store.case else wanted


@step
def _order_for(store: Store, rule: Rule, shelves: Shelves, today: int, wait: int) -> float:
    arrival = later(store, today, wait)
    level = rule.levels[arrival % 7] + store.days.level_changes[arrival]
    if not store.days.delivers[arrival] or level <= 0:
        return 0.0
    _look_ahead(store, rule, shelves, today, wait)
    wanted = level - _counted_stock(store, rule, shelves, arrival, wait)
    if wanted <= max(rule.least_order, DUST * level):
        return 0.0
    return _orderable(store, max(min(wanted, rule.ceiling - shelves.ahead[0]), 0.0))


@step
def place_orders(store: Store, rule: Rule, shelves: Shelves, today: int) -> float:
    """Returns what joins the shelf at once, for lack of a lead time."""
    at_once = 0.0
    for wait in range(store.days.waits[today, 0], store.days.waits[today, 1]):
        booked = shelves.on_order[wait - 1] if wait else 0.0
        if booked:
            shelves.on_order[wait - 1] = 0.0
        order = _order_for(store, rule, shelves, today, wait)
        if booked:
            # What is already booked on the same delivery is part of this order, unit for unit.
            order = booked + _orderable(store, max(order - booked, 0.0))
        if wait:
            shelves.on_order[wait - 1] = order
        else:
            shelves.primary[0] += order
            at_once = order
    return at_once


@step
def _move_for(store: Store, rule: Rule, shelves: Shelves, day: int, pace: float) -> float:
    """How many of the oldest units to mark down. `pace` is an average day's list-price sales."""
    primary, reduced, life = shelves.primary, shelves.discount[0], store.life
    today, oldest_pace = max(store.days.factors[day], _LEAST_TRAFFIC), store.oldest_share * pace
    last_day = min(
        primary[life - 1] - rule.keep * oldest_pace * today,
        primary[0] - rule.reserve * pace * today,
        rule.fill * today - reduced,
    )
    spare = traffic = 0.0
    for age in range(life - 1, rule.transfer_age - 1, -1):
        traffic += store.days.factors[later(store, day, life - 1 - age)]
        spare = max(spare, primary[age] - rule.early_keep * oldest_pace * traffic)
    early = min(
        spare,
        primary[0] - rule.early_reserve * pace * store.days.until_delivery[day],
        rule.early_fill * today - reduced,
    )
    amount = min(max(last_day, early), store.discount_capacity - reduced)
    if store.whole_units:
        amount = np.rint(amount)
    return float(amount) if amount > DUST * primary[0] else 0.0


@step
def _sticker_for(store: Store, rule: Rule, shelves: Shelves, day: int, pace: float) -> int:
    if rule.mildest == rule.deepest:
        return rule.mildest
    needed = traffic = 0.0
    for age in range(store.life - 1, 0, -1):
        traffic += store.days.factors[later(store, day, store.life - 1 - age)]
        needed = max(needed, shelves.discount[age] / max(traffic, _LEAST_TRAFFIC))
        if shelves.discount[age] >= shelves.discount[0]:
            break
    appeal = math.pow(shelves.discount[0], store.discount_effect) if store.discount_effect else 1.0
    for sticker in range(rule.mildest, rule.deepest):
        sales = store.discount_rates[sticker] * appeal + store.leaked_shares[sticker] * pace
        if rule.patience * sales >= needed:
            return sticker
    return rule.deepest


@step
def reduce(store: Store, rule: Rule, shelves: Shelves, today: int) -> tuple[float, int]:
    """Mark down. Returns the units moved, and the sticker."""
    may_move = rule.transfer_age < store.life and shelves.primary[rule.transfer_age] > 0
    if not may_move and shelves.discount[0] <= 0:
        return 0.0, rule.mildest
    pace = demand(min(shelves.primary[0], store.capacity), store.rate, store.effect)
    moved = _move_for(store, rule, shelves, today, pace) if may_move else 0.0
    if moved:
        mark_down(shelves, store.life, moved)
    return moved, _sticker_for(store, rule, shelves, today, pace)


@step
def evening_keep(store: Store, rule: Rule, shelves: Shelves, today: int) -> float:
    """How many units on their last day the evening round leaves at the list price."""
    rate = store.evening * store.rate * store.days.factors[today]
    wanted = rule.evening_keep * demand(min(shelves.primary[0], store.capacity), rate, store.effect)
    fresher = shelves.primary[0] - shelves.primary[store.life - 1]
    keep = max(store.oldest_share * wanted, wanted - fresher)
    return float(np.rint(keep)) if store.whole_units else keep


@entry_point
def decide(store: Store, rule: Rule, shelves: Shelves, today: int) -> tuple[float, float, int]:
    """The order that comes at once, the units moved and the sticker.

    `shelves` is left as the shops then open, with the other orders in `on_order`.
    """
    at_once = place_orders(store, rule, shelves, today)
    moved, sticker = reduce(store, rule, shelves, today)
    return at_once, moved, sticker
