"""From one group's sums to its history, with a row for each period on sale."""

from dataclasses import replace

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.history import History
from perishgui.files.history.tally import Sum, Sums

_HALF_A_CENT = 0.00501
_USUAL_PRICES = 5


def histories(
    sums: Sums, rows: Array, day: Array | None, spacing: int, from_revenue: bool
) -> tuple[History, History | None]:
    """Each period takes its element of `rows` from the sums. At −1 there was no line."""

    def column(what: Sum, otherwise: float = np.nan) -> Array:
        return np.where(rows >= 0, sums[what][rows], otherwise)

    def mean(what: Sum, weight: Sum) -> Array:
        weights = column(weight, 0)
        return np.round(column(what) / np.where(weights > 0, weights, np.nan), 9)

    units, lines = column(Sum.UNITS, 0).round(9) + 0.0, column(Sum.LINES, 0)
    units = np.where((lines > 1) & (units < 0), 0, units)
    price = mean(Sum.PRICE, Sum.PRICE_WEIGHT) if Sum.PRICE in sums else units * np.nan
    if from_revenue:
        price = _in_cents(price, _HALF_A_CENT * lines / np.where(units > 0, units, np.nan))
    has_price = bool(np.isfinite(price).any())
    price = np.where(units == 0, _carried_on(price), price) if has_price else np.ones(len(rows))
    stock = None
    if Sum.STOCK in sums:
        stock = column(Sum.STOCK)
        stock = np.where(rows < 0, _carried_on(np.maximum(stock - units, 0)), stock)
    elif Sum.CLOSING_STOCK in sums:
        closing = np.maximum(column(Sum.CLOSING_STOCK), 0)
        stock = np.where(rows < 0, _carried_on(closing), closing + units)
    sold_out = column(Sum.SOLD_OUT, 0) if Sum.SOLD_OUT in sums else None
    cost = _carried_on(mean(Sum.COST, Sum.COST_WEIGHT)) if Sum.COST in sums else None
    primary = History(units, price, day, stock, sold_out, cost, spacing, has_price)
    if Sum.DISCOUNT_UNITS not in sums:
        return primary, None
    reduced = np.nan_to_num(mean(Sum.DISCOUNT_PRICE, Sum.DISCOUNT_WEIGHT))
    return primary, History(column(Sum.DISCOUNT_UNITS, 0), reduced, day, spacing=spacing)


def at_mean_price(history: History) -> History:
    """For packs that cost more or less by their weight. A price for each kilo stays as it is."""
    units, known = history.units, (history.units > 0) & (history.price > 0)
    if not known.any() or (units != units.round())[known].any():
        return history
    mean = np.average(history.price[known], weights=units[known])
    return replace(history, price=np.full(len(units), mean.round(2)))


def _in_cents(price: Array, slack: Array) -> Array:
    """Each line's revenue was rounded, which must not look like a change of price."""
    cents = price.round(2)
    found = np.where((np.abs(cents - price) <= slack) & (cents > 0), cents, price)
    seen, counts = np.unique(cents[cents > 0], return_counts=True)
    likely = seen[np.argsort(counts)[-_USUAL_PRICES:]]
    suits = np.abs(likely[:, None] - price) <= slack
    for at in np.argsort(suits.sum(axis=1)):
        found[suits[at]] = likely[at]
    return found


def _carried_on(values: Array) -> Array:
    """Each unknown value is the last known one, or at the start the first."""
    known = np.isfinite(values)
    last = np.maximum.accumulate(np.where(known, np.arange(len(values)), -1))
    return values[np.where(last < 0, known.argmax(), last)] if len(values) else values
