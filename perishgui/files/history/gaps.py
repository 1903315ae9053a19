"""Which periods without a row sold nothing, and which were closed or off sale."""

from math import exp, lgamma

import numpy as np

from perishgui.arrays import Array

# A gap is time off sale if a history like this one would show it by chance less often than this.
_CHANCE = 0.02
_SHORTEST_BREAK = 5
# Whoever sells this many on a quiet day does not sell none by chance.
_BUSY_UNITS = 4
_LARGEST_PACK = 6
_FEWEST_WEEKS = 3


def idle(has_row: Array, units: Array, weekday: Array | None) -> Array:
    """Of consecutive periods, those without a row in which nothing happened to sell.

    The same test tells a shop's closed days from its quiet ones, and a product's time off sale.
    """
    possible = ~has_row
    if not possible.any() or not has_row.any():
        return np.zeros_like(has_row)
    if weekday is not None:
        possible &= ~_on_weekdays_never_seen(has_row, weekday)
    counted = np.flatnonzero(has_row | possible)
    possible[counted[_in_long_breaks(has_row[counted])]] = False
    share = possible.sum() / (possible.sum() + has_row.sum())
    return np.zeros_like(has_row) if _is_busy(units[units > 0], share) else possible


def _on_weekdays_never_seen(has_row: Array, weekday: Array) -> Array:
    """A shop that is shut on Sundays may still open on a few."""
    days, seen = np.bincount(weekday, minlength=7), np.bincount(weekday, has_row, minlength=7)
    usual = min(float(np.mean((seen / np.maximum(days, 1))[seen > 0])), 0.95)
    never = (seen == 0) & (days >= _FEWEST_WEEKS) & ((1 - usual) ** days < _CHANCE / 7)
    hardly = (seen < 0.15 * usual * days) & (usual * days >= 20)
    unseen: Array = (never | hardly)[weekday]
    return unseen


def _in_long_breaks(has_row: Array) -> Array:
    run = np.cumsum(has_row)
    lengths = np.bincount(run, ~has_row)
    rows, is_break = has_row.sum(), np.zeros(len(lengths), bool)
    for longest in np.argsort(-lengths, kind="stable").tolist():
        # Judged against the other gaps, or a long break would make itself look usual.
        others = lengths[~is_break].sum() - lengths[longest]
        length = lengths[longest]
        if length < _SHORTEST_BREAK or rows * _chance_of_gap(length, others + 1, rows) > _CHANCE:
            break
        is_break[longest] = True
    in_break: Array = is_break[run] & ~has_row
    return in_break


def _chance_of_gap(length: float, without: float, with_row: float) -> float:
    """The beta-geometric tail, which allows for knowing the share of quiet periods only roughly."""
    seen = without + with_row
    return exp(lgamma(without + length) - lgamma(without) + lgamma(seen) - lgamma(seen + length))


def _is_busy(sales: Array, share_without: float) -> bool:
    if len(sales) < 5:
        return False
    ordered = np.sort(sales)
    quiet, usual = ordered[len(sales) // 10], ordered[len(sales) // 2]
    if (sales != sales.round()).any():
        return bool(quiet >= 0.3 * usual and share_without < 0.1)
    # Sold in sixes, 6 is one sale.
    step = min(np.gcd.reduce(sales.astype(int)), _LARGEST_PACK)
    return bool(quiet >= _BUSY_UNITS * step and share_without < 0.25)
