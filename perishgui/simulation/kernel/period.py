"""The one simulator. A period goes like this:

1. The delivery due joins the primary shelf.
2. The rule orders, marks down and picks the sticker.
3. Both shelves sell.
4. Stock on its last day is thrown away, and the rest ages.
"""

import math

from perishgui.arrays import Array
from perishgui.simulation.kernel.compiled import entry_point, step
from perishgui.simulation.kernel.decision import DUST, act, order_for
from perishgui.simulation.kernel.shelves import Shelves, close, demand, shoppers, stock_time
from perishgui.simulation.parameters import Store
from perishgui.simulation.records import Day, RandomNumbers, Records
from perishgui.simulation.rule import Rule


@step
def _deliver(store: Store, shelves: Shelves) -> float:
    delivery = float(shelves.on_order[0])
    if store.lead_time:
        shelves.primary[0] += delivery
        for day in range(1, store.lead_time):
            shelves.on_order[day - 1] = shelves.on_order[day]
        shelves.on_order[store.lead_time - 1] = 0
    return delivery


@step
def _sell(
    store: Store,
    stock: float,
    mean: float,
    numbers: RandomNumbers,
    run: int,
    period: int,
    shop: int,
) -> tuple[float, float]:
    """Units sold, and how many shoppers took the oldest."""
    if not store.whole_units:
        sold = min(mean, stock)
        return sold, store.oldest_share * sold
    uniform, normal = numbers.uniform[run, period, shop], numbers.normal[run, period, shop]
    freshest = shoppers((1 - store.oldest_share) * mean, uniform[0], normal[0])
    oldest = shoppers(store.oldest_share * mean, uniform[1], normal[1])
    return min(freshest + oldest, stock), oldest


@step
def _held(
    store: Store, stock: float, display: float, sold: float, rate: float, effect: float
) -> float:
    if store.whole_units:
        return stock - sold / 2
    back_room = stock - display - max(sold - display, 0.0) / 2
    return stock_time(display, sold, rate, effect) + back_room


@step
def _trade(
    store: Store, shelves: Shelves, numbers: RandomNumbers, run: int, period: int, weekday: int,
    delivery: float, order: float, moved: float, sticker: int,
) -> Day:  # fmt: skip
    """Steps 3 and 4."""
    stock, reduced = shelves.primary[0], shelves.discount[0]
    display = min(stock, store.capacity)
    traffic = numbers.traffic[run, period] * store.factors[weekday]
    rate = traffic * store.rate
    rescued = held = waste = 0.0
    if reduced > 0:
        leaked, gap = store.leaked_shares[sticker], store.effect - store.discount_effect
        drawn = leaked * rate * (math.pow(max(display, 1.0), gap) if leaked and gap else 1.0)
        discount_rate = traffic * store.discount_rates[sticker] + drawn
        mean = demand(reduced, discount_rate, store.discount_effect)
        rate *= 1 - leaked * (reduced / mean if mean > reduced else 1.0)
        rescued, oldest = _sell(store, reduced, mean, numbers, run, period, 1)
        held = _held(store, reduced, reduced, rescued, discount_rate, store.discount_effect)
        waste = close(shelves.discount, store.life, oldest, reduced - rescued)
    sold, oldest = _sell(store, stock, demand(display, rate, store.effect), numbers, run, period, 0)
    held += _held(store, stock, display, sold, rate, store.effect)
    waste += close(shelves.primary, store.life, oldest, stock - sold)

    is_open, sold_out = store.factors[weekday] > 0, stock - sold <= DUST * stock
    return Day(
        order, sold, moved, reduced, rescued, waste, rescued * store.prices[sticker], held,
        1.0 if order > 0 else 0.0,
        stock,
        1.0 if is_open else 0.0,
        1.0 if is_open and not sold_out else 0.0,
        1.0 if sold_out else 0.0,
        1.0 if stock > store.capacity * (1 + DUST) else 0.0,
        1.0 if reduced > 0 else 0.0,
        store.prices[sticker] if reduced > 0 else 0.0,
        stock if (delivery if store.lead_time else order) > 0 else 0.0,
    )  # fmt: skip


@step
def _note_ages(ages: Array, weekday: int, moment: int, shelves: Shelves, life: int) -> None:
    for age in range(life):
        ages[weekday, moment, 0, age] += shelves.primary[age]
        ages[weekday, moment, 1, age] += shelves.discount[age]


@entry_point
def run_periods(
    store: Store, rule: Rule, state: Array, numbers: RandomNumbers, records: Records,
    first: int, warm_up: int, first_orders: Array,
) -> None:  # fmt: skip
    """Carry each run on from its `state`, through the periods of `numbers`.

    Those are numbered from `first`, and period 0 is a Monday. `first_orders` overrule the rule.
    """
    runs, count = numbers.traffic.shape
    for run in range(runs):
        shelves = Shelves(state[run, 0], state[run, 1], state[run, 2], state[run, 3])
        for period in range(count):
            number = first + period
            weekday, measured = number % 7, number >= warm_up
            notes_ages = measured and len(records.ages) > 0
            delivery = _deliver(store, shelves)
            if notes_ages:
                _note_ages(records.ages, weekday, 0, shelves, store.life)
            order = order_for(store, rule, shelves, weekday)
            if number < len(first_orders) and store.delivers[(weekday + store.lead_time) % 7]:
                order = first_orders[number]
            moved, sticker = act(store, rule, shelves, weekday, order)
            if notes_ages:
                _note_ages(records.ages, weekday, 1, shelves, store.life)
            day = _trade(
                store, shelves, numbers, run, period, weekday, delivery, order, moved, sticker
            )
            if measured:
                for field in range(len(day)):
                    records.sums[run, weekday, field] += day[field]
            if number < records.days.shape[1]:
                for field in range(len(day)):
                    records.days[run, number, field] = day[field]
