"""What each line adds to its day's sums."""

import numpy as np

from perishgui.arrays import Array
from perishgui.files.history.cells import DASH, EMPTY, known
from perishgui.files.history.layout import Role
from perishgui.files.history.tally import Sum, Sums

# A line without sales still gives the price, if no other line of its day does.
_FEATHERWEIGHT = 2.0**-30
_AS_THEY_ARE = {
    Role.STOCK: Sum.STOCK,
    Role.CLOSING_STOCK: Sum.CLOSING_STOCK,
    Role.SOLD_OUT: Sum.SOLD_OUT,
}
_MOVED = {Role.DELIVERED: Sum.DELIVERED, Role.WASTED: Sum.WASTED}


def line_units(values: dict[Role, Array], rows: int) -> Array:
    if Role.UNITS in values:
        return values[Role.UNITS]
    if Role.REVENUE in values and Role.PRICE in values:
        revenue = values[Role.REVENUE]
        units = _each(known(revenue), known(values[Role.PRICE]))
        units = np.where(np.abs(units - units.round()) < 0.01, units.round(), units)
        return np.where(np.isinf(revenue) | (revenue == 0), revenue, units)
    return np.where(known(values.get(Role.PRICE, np.ones(rows))) < 0, -1.0, 1.0)


def line_sums(units: Array, values: dict[Role, Array]) -> Sums:
    given = (units != EMPTY) & (units != DASH)
    units = np.where(given, units, 0)
    sums = {Sum.LINES: given.astype(np.float32), Sum.UNITS: units, Sum.SQUARES: units**2}
    price, cost = values.get(Role.PRICE), values.get(Role.COST)
    if price is None and Role.REVENUE in values:
        price = np.abs(_each(values[Role.REVENUE], units))
    elif price is not None and Role.PERCENT_OFF in values:
        off = np.nan_to_num(values[Role.PERCENT_OFF])
        price = price * (1 - np.where(off >= 1, off / 100, off))
    if price is not None and Role.OFFER_PRICE in values:
        price = np.where(values[Role.OFFER_PRICE] > 0, values[Role.OFFER_PRICE], price)
    if Role.TOTAL_COST in values:
        cost = np.abs(_each(values[Role.TOTAL_COST], units))
    if price is not None:
        sums[Sum.PRICE], sums[Sum.PRICE_WEIGHT] = _weighted(price, units)
        sums[Sum.CENTS] = np.where(price > 0, 100 * price, 0).round().astype(np.float32)
    if cost is not None:
        sums[Sum.COST], sums[Sum.COST_WEIGHT] = _weighted(cost, units)
    if Role.DISCOUNT_UNITS in values:
        sums[Sum.DISCOUNT_UNITS] = reduced = np.nan_to_num(values[Role.DISCOUNT_UNITS])
        weighted = _weighted(values[Role.DISCOUNT_PRICE], reduced)
        sums[Sum.DISCOUNT_PRICE], sums[Sum.DISCOUNT_WEIGHT] = weighted
    sums |= {what: np.nan_to_num(values[role]) for role, what in _MOVED.items() if role in values}
    return sums | {what: values[role] for role, what in _AS_THEY_ARE.items() if role in values}


def _each(total: Array, count: Array) -> Array:
    return total / np.where(count != 0, count, np.nan)


def _weighted(values: Array, units: Array) -> tuple[Array, Array]:
    weight = np.where(values > 0, np.fmax(np.abs(units), _FEATHERWEIGHT), 0)
    return np.where(values > 0, values, 0) * weight, weight
