"""Tells reduced sales from those at the shelf price, in a ledger or a history alike.

What the till or the planner said comes first, then the confirmed stickers, and then the price.
"""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.ledger.book import Mark
from perishgui.simulation.kernel.compiled import entry_point, step

# Prices within this ratio are the same one, rounded. Under the second, a price is well under.
_SAME, _WELL_UNDER = 0.975, 0.82
# A sticker's price may be rounded by this many points of the list price.
POINTS = 2
# Days at one lower price are an offer if they are this many, or fewer but as busy as usual.
_OFFER_DAYS, _BUSY_OFFER_DAYS, _BUSY_OFFER_UNITS = 6, 3, 10
# An offer that holds this long is the list price.
_LASTING_DAYS = 21
_FIRST_DAYS = 10
_NO_STICKERS = np.zeros((6, 0))


class Reason(IntEnum):
    """Why sales were taken as they were. From `MARKED_REDUCED` on, they are reduced."""

    USUAL_PRICE = 0
    MARKED_NOT_REDUCED = 1
    PROMOTION = 2
    OFFER = 3
    MARKED_REDUCED = 4
    STICKER = 5
    LOW_PRICE = 6


class Split(NamedTuple):
    """By row. `percent_off` is against the list price of its time, and 0 if a price is lacking."""

    reason: Array
    percent_off: Array

    @property
    def is_reduced(self) -> Array:
        flags: Array = self.reason >= Reason.MARKED_REDUCED.value
        return flags


class _Days(NamedTuple):
    """`top` is the highest price that sold, and `units` what sold at it. `shelf` is what was asked
    without a sticker. The last three are the confirmed stickers that could still be about."""

    promoted: Array
    top: Array
    units: Array
    second: Array
    shelf: Array
    listed: Array
    mildest: Array
    deepest: Array
    stickered: Array


def split_sales(
    rows: Array, days: range, promoted: Array | float = 0.0, stickers: Array = _NO_STICKERS,
    steps: Sequence[float] = (), list_price: float = 0.0,
) -> Split:  # fmt: skip
    """`rows` and `stickers` have a book's columns, and the rows lie within `days`.

    `promoted` is each day's share off by the calendar, and `steps` the store's stickers in percent.
    `list_price` serves only where nothing sold without a sticker.
    """
    table, is_step = np.zeros((len(_Days._fields), len(days))), np.zeros(101, bool)
    table[0] = promoted
    for percent in steps:
        is_step[round(percent)] = percent > POINTS
    split = Split(np.zeros(rows.shape[1], np.int8), np.zeros(rows.shape[1]))
    rows, stickers = np.ascontiguousarray(rows, float), np.ascontiguousarray(stickers, float)
    _split(rows, stickers, days.start, float(list_price), table, is_step, *split)
    return split


@step
def _percent(price: float, full: float) -> float:
    return min(max(100 * (1 - price / full), 0.0), 100.0) if price > 0 and full > 0 else 0.0


@step
def _is_same(price: float, other: float) -> bool:
    return _SAME * other <= price <= other / _SAME


@step
def _is_step(is_step: Array, price: float, full: float) -> bool:
    percent = round(_percent(price, full))
    for near in range(max(percent - POINTS, 0), min(percent + POINTS, 100) + 1):
        if is_step[near]:
            return percent > POINTS
    return False


@step
def _is_confirmed(days: _Days, day: int, price: float, full: float) -> bool:
    percent, deepest = _percent(price, full), days.deepest[day]
    return bool(deepest and max(days.mildest[day] - POINTS, POINTS) <= percent <= deepest + POINTS)


@step
def _note_prices(rows: Array, first: int, days: _Days, is_step: Array) -> None:
    """A discount that sold beside a higher price is one of the store's stickers."""
    for row in range(rows.shape[1]):
        day, units, price = int(rows[0, row]) - first, rows[1, row], rows[2, row]
        if units > 0 and rows[3, row] != Mark.REDUCED.value:
            days.top[day] = max(days.top[day], price)
    for row in range(rows.shape[1]):
        day, units, price = int(rows[0, row]) - first, rows[1, row], rows[2, row]
        if price >= _SAME * days.top[day]:
            days.units[day] += units
        elif units > 0 and price > 0:
            days.second[day] = max(days.second[day], price)
            is_free = not days.promoted[day] and rows[3, row] != Mark.NOT_REDUCED.value
            if is_free and price < _WELL_UNDER * days.top[day]:
                is_step[round(_percent(price, days.top[day]))] = True


@step
def _note_stickers(stickers: Array, first: int, days: _Days) -> None:
    for row in range(stickers.shape[1]):
        start, percent = int(stickers[0, row]) - first, stickers[4, row]
        stop = max(int(stickers[2, row]) - first, start) + 1
        for day in range(max(start, 0), min(stop, len(days.top))):
            days.mildest[day] = min(days.mildest[day] or percent, percent)
            days.deepest[day] = max(days.deepest[day], percent)
            days.stickered[day] += stickers[1, row]


@step
def _first_list_price(days: _Days, otherwise: float) -> float:
    """The highest of the first days', leaving out one that is far above all the others."""
    highest = second = 0.0
    seen = 0
    for day in range(len(days.top)):
        if days.top[day] and seen < _FIRST_DAYS:
            price = days.top[day] / (1 - days.promoted[day])
            highest, second, seen = max(highest, price), max(second, min(highest, price)), seen + 1
    return (second if seen > 3 else highest) or otherwise


@step
def _run(days: _Days, start: int) -> tuple[int, int, float, float]:
    """Of the days from here with one top price: their end, number, units and confirmed stickers."""
    end, count, units, stickered = start, 0, 0.0, 0.0
    while end < len(days.top) and days.promoted[end] == days.promoted[start]:
        if days.top[end] and not _is_same(days.top[end], days.top[start]):
            break
        count += days.top[end] > 0
        units, stickered, end = units + days.units[end], stickered + days.stickered[end], end + 1
    return end, count, units, stickered


@step
def _note_shelf_prices(days: _Days, is_step: Array, list_price: float) -> None:
    listed = asked = _first_list_price(days, list_price)
    start, units_so_far, days_so_far = 0, 0.0, 0
    while start < len(days.top):
        top, promoted = days.top[start], days.promoted[start]
        end, count, units, stickered = _run(days, start) if top else (start + 1, 0, 0.0, 0.0)
        shelf = listed * (1 - promoted) if promoted else asked
        is_busy = units >= max(_BUSY_OFFER_UNITS, count * units_so_far / max(days_so_far, 1))
        is_offer = count >= _OFFER_DAYS or (count >= _BUSY_OFFER_DAYS and is_busy)
        is_stickered = top < _SAME * shelf and (
            (_is_confirmed(days, start, top, listed) and units <= 2 * stickered)
            or (not is_offer and (_is_step(is_step, top, listed) or _is_step(is_step, top, shelf)))
        )
        # One line keyed at too high a price does not make the day's other sales reduced.
        is_stray = count == 1 and _WELL_UNDER * top > shelf and _is_same(days.second[start], shelf)
        if top and not is_stickered and not (is_stray and days.units[start] < 3):
            shelf = min(top, shelf) if promoted else top
            if not promoted:
                asked, units_so_far, days_so_far = top, units_so_far + units, days_so_far + count
                if top >= _WELL_UNDER * listed or count >= _LASTING_DAYS:
                    listed = top
        for day in range(start, end):
            days.shelf[day], days.listed[day] = shelf, listed
        start = end


@step
def _reason(days: _Days, is_step: Array, day: int, price: float) -> Reason:
    shelf, listed, after = days.shelf[day], days.listed[day], min(day + 1, len(days.top) - 1)
    if price <= 0 or price >= _SAME * listed:
        return Reason.USUAL_PRICE
    if price >= _SAME * shelf:
        return Reason.PROMOTION if days.promoted[day] else Reason.OFFER
    if _is_confirmed(days, day, price, listed) or _is_confirmed(days, day, price, shelf):
        return Reason.STICKER
    # The price was changed during the day.
    if _is_same(price, days.shelf[after]) and not days.promoted[after]:
        return Reason.OFFER
    if price < _WELL_UNDER * shelf or _is_step(is_step, price, listed):
        return Reason.LOW_PRICE
    return Reason.USUAL_PRICE


@entry_point
def _split(
    rows: Array, stickers: Array, first: int, list_price: float, table: Array, is_step: Array,
    reasons: Array, percents: Array,
) -> None:  # fmt: skip
    days = _Days(
        table[0], table[1], table[2], table[3], table[4], table[5], table[6], table[7], table[8]
    )
    _note_prices(rows, first, days, is_step)
    _note_stickers(stickers, first, days)
    _note_shelf_prices(days, is_step, list_price)
    for row in range(rows.shape[1]):
        day, price, mark = int(rows[0, row]) - first, rows[2, row], rows[3, row]
        percents[row] = _percent(price, days.listed[day])
        reason = _reason(days, is_step, day, price)
        if mark == Mark.REDUCED.value:
            reason = Reason.MARKED_REDUCED
        elif mark == Mark.NOT_REDUCED.value and reason in (Reason.STICKER, Reason.LOW_PRICE):
            reason = Reason.MARKED_NOT_REDUCED
        reasons[row] = reason.value
