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
def _look_ahead(store: Store, rule: Rule, shelves: Shelves, weekday: int) -> None:
    """Fill `shelves.ahead` with the primary stock expected when today's order arrives."""
    ahead, ages = shelves.ahead, rule.transfer_age if rule.moves_all else store.life
    leaving = shelves.primary[ages] if ages < store.life else 0.0
    for age in range(ages):
        ahead[age] = shelves.primary[age] - leaving
    for day in range(store.lead_time):
        rate = store.rate * store.factors[(weekday + day) % 7]
        sales = demand(min(ahead[0], store.capacity), rate, store.effect)
        left, from_oldest = _left(ahead[0], sales, rule.spread), store.oldest_share * sales
        leaving = min(_left(ahead[ages - 1], from_oldest, rule.spread), left)
        for age in range(ages - 1, 0, -1):
            ahead[age] = min(_left(ahead[age - 1], from_oldest, rule.spread), left) - leaving
        ahead[0] = left - leaving + shelves.on_order[day]


@step
def _counted_stock(store: Store, rule: Rule, shelves: Shelves, arrival: int) -> float:
    """What the stock expected on arrival is worth against an order."""
    ahead = shelves.ahead
    if rule.moves_all:
        return float(rule.weight * ahead[0])
    counted = older = traffic = 0.0
    shortfall, day = 1 - rule.last_day_share, arrival
    for age in range(store.life - 1, -1, -1):
        traffic += store.factors[day]
        counted = min(counted + (1 - shortfall) * (ahead[age] - older), rule.reach * traffic)
        older, shortfall, day = ahead[age], shortfall * rule.fade, day + 1 if day < 6 else 0
    latest = 0 if store.lead_time else 1
    recent = shelves.primary[0] - (shelves.primary[latest + 1] if latest + 1 < store.life else 0.0)
    for day in range(store.lead_time - 1):
        recent += shelves.on_order[day]
    return float(rule.weight * counted + rule.recent_weight * recent)


@step
def order_for(store: Store, rule: Rule, shelves: Shelves, weekday: int) -> float:
    arrival = (weekday + store.lead_time) % 7
    level = rule.levels[arrival]
    if not store.delivers[arrival] or level <= 0:
        return 0.0
    _look_ahead(store, rule, shelves, weekday)
    wanted = level - _counted_stock(store, rule, shelves, arrival)
    if wanted <= max(rule.least_order, DUST * level):
        return 0.0
    wanted = max(min(wanted, rule.ceiling - shelves.ahead[0]), 0.0)
    return float(np.rint(wanted / store.case) * store.case) if store.case else wanted


@step
def _move_for(store: Store, rule: Rule, shelves: Shelves, weekday: int, pace: float) -> float:
    """How many of the oldest units to mark down. `pace` is an average day's list-price sales."""
    primary, reduced, life = shelves.primary, shelves.discount[0], store.life
    today, oldest_pace = max(store.factors[weekday], _LEAST_TRAFFIC), store.oldest_share * pace
    last_day = min(
        primary[life - 1] - rule.keep * oldest_pace * today,
        primary[0] - rule.reserve * pace * today,
        rule.fill * today - reduced,
    )
    spare = traffic = 0.0
    for age in range(life - 1, rule.transfer_age - 1, -1):
        traffic += store.factors[(weekday + life - 1 - age) % 7]
        spare = max(spare, primary[age] - rule.early_keep * oldest_pace * traffic)
    early = min(
        spare,
        primary[0] - rule.early_reserve * pace * store.until_delivery[weekday],
        rule.early_fill * today - reduced,
    )
    amount = min(max(last_day, early), store.discount_capacity - reduced)
    if store.whole_units:
        amount = np.rint(amount)
    return float(amount) if amount > DUST * primary[0] else 0.0


@step
def _sticker_for(store: Store, rule: Rule, shelves: Shelves, weekday: int, pace: float) -> int:
    if rule.mildest == rule.deepest:
        return rule.mildest
    needed = traffic = 0.0
    for age in range(store.life - 1, 0, -1):
        traffic += store.factors[(weekday + store.life - 1 - age) % 7]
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
def act(
    store: Store, rule: Rule, shelves: Shelves, weekday: int, order: float
) -> tuple[float, int]:
    """Place the order and mark down. Returns the units moved, and the sticker."""
    if store.lead_time:
        shelves.on_order[store.lead_time - 1] = order
    else:
        shelves.primary[0] += order
    may_move = rule.transfer_age < store.life and shelves.primary[rule.transfer_age] > 0
    if not may_move and shelves.discount[0] <= 0:
        return 0.0, rule.mildest
    pace = demand(min(shelves.primary[0], store.capacity), store.rate, store.effect)
    moved = _move_for(store, rule, shelves, weekday, pace) if may_move else 0.0
    if moved:
        mark_down(shelves, store.life, moved)
    return moved, _sticker_for(store, rule, shelves, weekday, pace)


@entry_point
def decide(store: Store, rule: Rule, shelves: Shelves, weekday: int) -> tuple[float, float, int]:
    """The order, the units moved and the sticker. `shelves` is left as the shops then open."""
    order = order_for(store, rule, shelves, weekday)
    moved, sticker = act(store, rule, shelves, weekday, order)
    return order, moved, sticker
