"""Sets a history's reduced sales apart, so that they enter neither its price nor its elasticity."""

from dataclasses import replace

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.history import History
from perishgui.files.history.tally import Sum, Sums
from perishgui.ledger.book import Mark

_LATEST_DAYS = 28


def marked_rows(groups: Array, times: Array, sums: Sums) -> Array:
    """Their marks. A flag that holds for whole days is a promotion's, and so marks nothing."""
    marks = sums.get(Sum.MARK, np.zeros(len(times)))
    is_mixed = _same_day(groups, times) & (np.diff(marks) != 0)
    return marks if is_mixed.any() else np.zeros(len(times))


def rows_reduced_by_price(groups: Array, days: Array, sums: Sums) -> Array:
    """Only a product with two prices on one day can have any."""
    is_reduced = np.zeros(len(days), bool)
    for group in np.unique(groups[1:][_same_day(groups, days)]).tolist():
        from perishgui.ledger.reduced import split_sales

        own = slice(*groups.searchsorted((group, group + 1)))
        day, prices = days[own], sums[Sum.CENTS][own] / 100
        rows = np.vstack([day, np.nan_to_num(sums[Sum.UNITS][own]), prices, 0 * day + Mark.NOTHING])
        is_reduced[own] = split_sales(rows, range(day[0], day[-1] + 1)).is_reduced
    return is_reduced


def set_apart(sums: Sums, is_reduced: Array) -> None:
    """Their units stay in the day's too, which show whether rows were copied, until `take_off`."""
    sums[Sum.DISCOUNT_UNITS] = np.nan_to_num(sums[Sum.UNITS]) * is_reduced
    for own, reduced in ((Sum.PRICE, Sum.DISCOUNT_PRICE), (Sum.PRICE_WEIGHT, Sum.DISCOUNT_WEIGHT)):
        both = sums.get(own, np.zeros(len(is_reduced)))
        sums[own], sums[reduced] = both * ~is_reduced, both * is_reduced


def reduced_note(sums: Sums, days: int, how: str) -> str:
    """Of what was set apart."""
    units, weight = sums[Sum.DISCOUNT_UNITS].sum(), sums[Sum.DISCOUNT_WEIGHT].sum()
    price = f" at a mean price of {sums[Sum.DISCOUNT_PRICE].sum() / weight:.2f}" if weight else ""
    each = f"{units / days:,.1f} a day{price}" if days else price.strip()
    return (
        f"Took {units:,.0f} of {np.nansum(sums[Sum.UNITS]):,.0f} units as reduced, {how}"
        f"{f': {each}' if each else ''}. They are kept out of the price and its elasticity."
    )


def take_off(sums: Sums) -> None:
    """From each day's sums. A reduced unit that came back on a later day comes off the others."""
    sums[Sum.DISCOUNT_UNITS] = reduced = np.maximum(sums[Sum.DISCOUNT_UNITS], 0)
    for what in sums.keys() & {Sum.UNITS, Sum.STOCK}:
        sums[what] = sums[what] - reduced


def reduced_history(history: History) -> History | None:
    """At its latest mean price: deeper stickers go with gluts, so they show no elasticity."""
    latest = np.flatnonzero(history.units > 0)[-_LATEST_DAYS:]
    if not len(latest):
        return None
    price = np.average(history.price[latest], weights=history.units[latest]).round(2)
    return replace(history, price=np.full(len(history), price), is_set_apart=True)


def _same_day(groups: Array, times: Array) -> Array:
    same: Array = (np.diff(groups) == 0) & (np.diff(times) == 0)
    return same
