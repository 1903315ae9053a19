"""The one simulator. A period goes like this:

1. The delivery due joins the primary shelf.
2. The rule orders, marks down and picks the sticker.
3. Both shelves sell. An evening round, if there is one, stickers more of the last day's stock.
4. Stock on its last day is thrown away, and the rest ages.
"""

from typing import NamedTuple

from perishgui.arrays import Array
from perishgui.simulation.kernel.compiled import entry_point, step
from perishgui.simulation.kernel.decision import DUST, evening_keep, later, place_orders, reduce
from perishgui.simulation.kernel.shelves import Shelves, close, mark_down, take
from perishgui.simulation.kernel.trade import trade
from perishgui.simulation.parameters import Store
from perishgui.simulation.records import Day, RandomNumbers, Records
from perishgui.simulation.rule import Rule


class _Morning(NamedTuple):
    """What steps 1 and 2 did. With an `evening_keep` below 0, the rule says what is kept."""

    delivery: float
    order: float
    moved: float
    sticker: int
    evening_keep: float
    evening_sticker: int


@step
def _deliver(store: Store, shelves: Shelves) -> float:
    delivery, last = float(shelves.on_order[0]), store.days.longest_wait - 1
    if last >= 0:
        shelves.primary[0] += delivery
        for day in range(last):
            shelves.on_order[day] = shelves.on_order[day + 1]
        shelves.on_order[last] = 0
    return delivery


@step
def _decide(
    store: Store, rule: Rule, shelves: Shelves, today: int, delivery: float, given: float
) -> _Morning:
    """An order of at least 0 that is `given` overrules the rule's."""
    lead_time, at_once = store.lead_time, 0.0
    if given < 0:
        at_once = place_orders(store, rule, shelves, today)
    elif store.days.delivers[later(store, today, lead_time)]:
        if lead_time:
            shelves.on_order[lead_time - 1] = given
        else:
            shelves.primary[0] += given
            at_once = given
    moved, sticker = reduce(store, rule, shelves, today)
    order = shelves.on_order[lead_time - 1] if lead_time else delivery + at_once
    return _Morning(delivery + at_once, order, moved, sticker, -1.0, rule.deepest)


@step
def _evening_round(
    store: Store, rule: Rule, shelves: Shelves, today: int, morning: _Morning, sticker: int
) -> tuple[float, int]:
    """Returns the units moved, and the sticker from now on."""
    keep, last = morning.evening_keep, store.life - 1
    keep = evening_keep(store, rule, shelves, today) if keep < 0 else keep
    had_none = shelves.discount[0] <= 0
    moved = max(min(shelves.primary[last] - keep, store.discount_capacity - shelves.discount[0]), 0)
    mark_down(shelves, store.life, moved)
    if had_none or shelves.discount[last] > 0:
        sticker = morning.evening_sticker if had_none else max(sticker, morning.evening_sticker)
    return moved, sticker


@step
def _sell_and_close(
    store: Store, rule: Rule, shelves: Shelves, numbers: RandomNumbers, run: int, period: int,
    today: int, morning: _Morning, sticker: int, is_rollout: bool,
) -> Day:  # fmt: skip
    """Steps 3 and 4."""
    stock, reduced, life = shelves.primary[0], shelves.discount[0], store.life
    traffic = numbers.traffic[run, period] * store.days.factors[today]
    is_open = store.days.factors[today] > 0
    parts = 2 if store.evening and is_open else 1
    sold = rescued = revenue = lost = held = waste = late = left = 0.0
    for part in range(parts):
        share, draw = 1 - store.evening * (parts - 1), period
        if part:
            # The evening's shoppers are drawn with the numbers of a far-off period.
            draws = max(numbers.uniform.shape[1], 1)
            share, draw = store.evening, (period + draws // 2) % draws
            late, sticker = _evening_round(store, rule, shelves, today, morning, sticker)
        substitutes = is_rollout or part > 0
        done = trade(store, shelves, numbers, run, draw, share * traffic, sticker, substitutes)
        left, reduced_left = shelves.primary[0] - done.sold, shelves.discount[0] - done.rescued
        if part < parts - 1:
            take(shelves.primary, life, done.oldest, left)
            take(shelves.discount, life, done.rescued_oldest, reduced_left)
        else:
            if shelves.discount[0] > 0:
                waste = close(shelves.discount, life, done.rescued_oldest, reduced_left)
            waste += close(shelves.primary, life, done.oldest, left)
            left += min(late, reduced_left)
        sold, rescued, lost = sold + done.sold, rescued + done.rescued, lost + done.lost
        revenue += done.rescued * store.prices[sticker]
        held += share * done.stock_time

    sold_out, reduced = left <= DUST * stock, reduced + late
    return Day(
        morning.order, sold, morning.moved + late, reduced, rescued, waste, revenue, held,
        1.0 if morning.order > 0 else 0.0,
        stock,
        1.0 if is_open else 0.0,
        1.0 if is_open and not sold_out else 0.0,
        1.0 if sold_out else 0.0,
        1.0 if stock > store.capacity * (1 + DUST) else 0.0,
        1.0 if reduced > 0 else 0.0,
        store.prices[sticker] if reduced > 0 else 0.0,
        stock if morning.delivery > 0 else 0.0,
        lost,
    )  # fmt: skip


@step
def _note_ages(ages: Array, weekday: int, moment: int, shelves: Shelves, life: int) -> None:
    for age in range(life):
        ages[weekday, moment, 0, age] += shelves.primary[age]
        ages[weekday, moment, 1, age] += shelves.discount[age]


@entry_point
def run_periods(
    store: Store, rule: Rule, state: Array, numbers: RandomNumbers, records: Records,
    first: int, warm_up: int, first_orders: Array, decided: Array,
) -> None:  # fmt: skip
    """Carry each run on from its `state`, through the periods of `numbers`.

    Those are numbered from `first`, and period 0 is a Monday. `first_orders` overrule the rule.

    In a rollout, `state` has the first morning's orders and markdown in it, and `decided` has a
    row for each run: that day's sticker, evening keep and evening sticker. Runs beyond those of
    `numbers` meet the same numbers again. A sticker then never gets milder.
    """
    streams, count = numbers.traffic.shape
    is_rollout, by_weekday = len(decided) > 0, records.sums.shape[1] > 1
    for run in range(len(state)):
        shelves = Shelves(state[run, 0], state[run, 1], state[run, 2], state[run, 3])
        today, stream, sticker = first % len(store.days.factors), run % streams, 0
        for period in range(count):
            number = first + period
            weekday, measured = today % 7, number >= warm_up
            notes_ages = measured and len(records.ages) > 0
            mildest = sticker if is_rollout and period > 0 and shelves.discount[0] > 0 else 0
            if is_rollout and period == 0:
                row = decided[run]
                morning = _Morning(0.0, 0.0, 0.0, int(row[0]), row[1], int(row[2]))
            else:
                delivery = _deliver(store, shelves)
                if notes_ages:
                    _note_ages(records.ages, weekday, 0, shelves, store.life)
                given = first_orders[number] if number < len(first_orders) else -1.0
                morning = _decide(store, rule, shelves, today, delivery, given)
                if notes_ages:
                    _note_ages(records.ages, weekday, 1, shelves, store.life)
            sticker = max(morning.sticker, mildest)
            day = _sell_and_close(
                store, rule, shelves, numbers, stream, period, today, morning, sticker, is_rollout
            )
            if measured:
                for field in range(len(day)):
                    records.sums[run, weekday if by_weekday else 0, field] += day[field]
            if number < records.days.shape[1]:
                for field in range(len(day)):
                    records.days[run, number, field] = day[field]
            today = later(store, today, 1)
