"""Measures of how columns of figures compare."""

from collections.abc import Sequence

import numpy as np

from perishgui.arrays import Array


def ratio(above: Array, below: Array) -> Array:
    return above / np.where(below > 0, below, np.nan)


def agree(first: Array, second: Array) -> bool:
    """To within rounding, in nearly every row."""
    known = np.isfinite(first + second)
    close = np.abs(first - second)[known] <= 0.011 + 0.002 * np.abs(second[known])
    return bool(len(close) and close.mean() >= 0.97)


def whole_share(values: Array) -> float:
    known = values[np.isfinite(values) & (values != 0)]
    return float(np.mean(np.abs(known - known.round()) < 0.004)) if len(known) else 0.0


def spread(values: Array, series: Array) -> float:
    """The mean distance of the logarithms from their own series' mean."""
    known = values > 0
    if not known.any():
        return 0.0
    logs, codes = np.log(values[known]), series[known]
    means = np.bincount(codes, logs) / np.maximum(np.bincount(codes), 1)
    return float(np.abs(logs - means[codes]).mean())


def has_few_prices(values: Array, units: Array) -> bool:
    """A few prices times many quantities make many different sums."""
    each, known = ratio(values, units), (values > 0) & (units > 0)
    kinds, sums = (len(set(column[known].round(2))) for column in (each, values))
    return 3 * kinds < sums and whole_share(100 * each) > 0.95


def is_a_sum_over(values: Array, units: Array, series: Array) -> bool:
    """Whether the numbers show, whatever the title says, that a figure is not one for each unit."""
    steadier = spread(ratio(values, units), series) < 0.6 * spread(values, series) - 0.01
    enough = ((values > 0) & (units > 0)).sum() >= 10
    return bool(enough and (steadier or has_few_prices(values, units)))


def weights_in(total: Array, parts: Sequence[Array]) -> Array | None:
    """What each part counts for, if several parts make up the total in most rows."""
    known = total > 0
    if len(parts) < 2 or known.sum() < 2 * len(parts):
        return None
    matrix = np.nan_to_num(np.column_stack(parts))[known]
    weights: Array = np.linalg.lstsq(matrix, total[known], rcond=None)[0]
    several = (matrix.mean(axis=0) * weights > 0.005 * total[known].mean()).sum() > 1
    return (
        weights if several and np.median(abs(matrix @ weights / total[known] - 1)) < 0.02 else None
    )


def is_discounted(shares: Array) -> bool:
    """Whether these could be prices paid as shares of a price, with or without its tax."""
    known = shares[shares > 0]
    if not len(known) or not 0.4 < np.median(known) < 1.3:
        return False
    top = np.quantile(known, 0.95)
    return bool(top < 1.005 or (top < 1.3 and np.mean(known > 0.99 * top) > 0.2))


def are_subtotals(values: Array, marked: Array) -> bool:
    """Whether the marked rows each add up the several rows that follow them, or that lead them."""
    values = np.nan_to_num(values)
    for own, others in ((values, marked), (values[::-1], marked[::-1])):
        block = np.cumsum(others)
        sums, sizes = (np.bincount(block, each * ~others)[1:] for each in (own, np.ones(len(own))))
        several = (sizes > 1) & (sums != 0)
        # The last block may be cut short.
        several[-1:] &= several.sum() == 1
        if 2 * several.sum() >= marked.sum() and agree(own[others][several], sums[several]):
            return True
    return False


def runs_like_closing_stock(stock: Array, units: Array) -> bool:
    """Between deliveries, closing stock falls by its own row's sales and opening by the last's.

    With daily deliveries the sign is instead that sales often exceed the stock.
    """
    fall = -np.diff(stock)
    own, last = (
        int((np.isclose(fall, sold) & (sold > 0)).sum()) for sold in (units[1:], units[:-1])
    )
    return own > max(2 * last, len(fall) / 5, 4) or (units > stock).sum() > max(len(units) / 5, 4)
