"""From a table's sums to rows of the ledger. Each row begins with its product's position."""

from collections.abc import Iterator

import numpy as np

from perishgui.arrays import Array
from perishgui.files.history.layout import Movement
from perishgui.files.history.tally import Sum, Sums
from perishgui.ledger.book import Kind, Mark

_UNITS = 2


def sales_rows(products: Array, days: Array, sums: Sums, from_revenue: bool) -> Array:
    sold = (sums[Sum.MOVEMENT] <= Movement.RETURN) & (sums[Sum.LINES] > 0)
    has_reduced = Sum.DISCOUNT_UNITS in sums
    marks = sums.get(Sum.MARK, np.full(len(days), Mark.NOT_REDUCED if has_reduced else 0))
    price = _mean(sums, Sum.PRICE, Sum.PRICE_WEIGHT).round(2 if from_revenue else 4)
    table = _table(sold, products, days, sums[Sum.UNITS], price, marks)
    if has_reduced:
        units = sums[Sum.DISCOUNT_UNITS]
        price = _mean(sums, Sum.DISCOUNT_PRICE, Sum.DISCOUNT_WEIGHT).round(4)
        marks = np.full(len(days), Mark.REDUCED)
        table = np.vstack([table, _table(units != 0, products, days, units, price, marks)])
    return _netted(_summed(table))


def moved_rows(products: Array, days: Array, sums: Sums, kind: Movement, is_log: bool) -> Array:
    """Deliveries or waste: a log of them, or the lines or the column of a till export."""
    movements, units, given = sums[Sum.MOVEMENT], sums[Sum.UNITS], sums[Sum.LINES] > 0
    own = given & (movements == kind)
    # A stock ledger books waste as a negative, and the reader may have turned every sign.
    units = np.where(own & (units[own].sum() < 0), -units, units)
    if is_log:
        own |= given & (movements <= Movement.VOID)
        units = np.where(movements == Movement.VOID, 0, units)
    elif (
        column := sums.get(Sum.DELIVERED if kind is Movement.DELIVERY else Sum.WASTED)
    ) is not None:
        units, own = units * own + np.abs(column), own | given | (column != 0)
    expiry = [sums.get(Sum.EXPIRY, np.zeros(len(days)))] if kind is Movement.DELIVERY else []
    return _netted(_summed(_table(own, products, days, units, *expiry)))


def stock_rows(products: Array, days: Array, sums: Sums) -> Iterator[tuple[Kind, Array]]:
    """A count is what a day had to sell, so closing stock gets back what left that day."""
    if not sums.keys() & {Sum.SOLD_OUT, Sum.STOCK, Sum.CLOSING_STOCK}:
        return
    order = np.lexsort((days, products))
    starts = _starts(np.column_stack([products, days])[order])
    keys = products[order[starts]], days[order[starts]]

    def by_day(values: Array, reduce: np.ufunc) -> Array:
        found: Array = reduce.reduceat(values[order], starts)
        return found

    if Sum.SOLD_OUT in sums:
        flags = by_day(sums[Sum.SOLD_OUT], np.fmax) > 0
        yield Kind.SOLD_OUT, _table(np.ones(len(starts), bool), *keys, flags)
    if Sum.STOCK in sums:
        stock = by_day(sums[Sum.STOCK], np.fmax)
    elif Sum.CLOSING_STOCK in sums:
        movements, units = sums[Sum.MOVEMENT], sums[Sum.UNITS]
        left = units * (movements <= Movement.RETURN) + np.abs(units) * (
            movements == Movement.WASTE
        )
        left += sums.get(Sum.DISCOUNT_UNITS, 0) + np.abs(sums.get(Sum.WASTED, 0))
        closing = by_day(sums[Sum.CLOSING_STOCK], np.fmin)
        stock = np.where(closing >= 0, closing + by_day(left, np.add), np.nan)
    else:
        return
    yield Kind.COUNTS, _table(stock >= 0, *keys, stock, *[np.zeros(len(starts))] * 3)


def _mean(sums: Sums, what: Sum, weight: Sum) -> Array:
    if what not in sums:
        return np.zeros(len(sums[Sum.UNITS]))
    mean: Array = np.nan_to_num(sums[what] / np.where(sums[weight] > 0, sums[weight], np.nan))
    return mean


def _table(kept: Array, *columns: Array) -> Array:
    return np.column_stack([column[kept] for column in columns]).astype(float, copy=False)


def _starts(keys: Array) -> Array:
    """Where each run of equal rows begins."""
    return np.flatnonzero(np.r_[True, (keys[1:] != keys[:-1]).any(axis=1)])


def _summed(table: Array) -> Array:
    """In order, with rows that differ only in their units as one."""
    if not len(table):
        return table
    keys = np.delete(table, _UNITS, axis=1)
    order = np.lexsort(keys.T[::-1])
    starts = _starts(keys[order])
    summed = table[order[starts]]
    summed[:, _UNITS] = np.add.reduceat(table[order, _UNITS], starts).round(6)
    return summed


def _netted(table: Array) -> Array:
    """What was returned beyond one row's units comes off the day's largest rows."""
    if not len(table):
        return table
    units, starts = table[:, _UNITS], _starts(table[:, :_UNITS])
    ends = np.r_[starts[1:], len(table)]
    for at in np.unique(starts.searchsorted(np.flatnonzero(units < 0), "right") - 1):
        day = units[starts[at] : ends[at]]
        owed, day[:] = -day[day < 0].sum(), np.maximum(day, 0)
        for row in np.argsort(-day, kind="stable"):
            day[row], owed = max(day[row] - owed, 0), max(owed - day[row], 0)
    kept = units > 0
    # A day of nothing keeps one row, which says that it is known.
    kept[starts[~np.logical_or.reduceat(kept, starts)]] = True
    return table[kept]
