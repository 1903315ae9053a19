"""What several rows for one product and date are: receipt lines, copies or other products."""

import numpy as np

from perishgui.arrays import Array
from perishgui.files.history.layout import Question, Repeats, Setting
from perishgui.files.history.sample import Sample
from perishgui.files.history.tally import Sum, Sums

# Receipt lines are small, so that two are often alike. Days' totals this large are not.
_TOO_LARGE_FOR_CHANCE = 4
# No markdown takes a price as far from the day's other prices as this, day after day.
_PRICES_APART = 1.3
_DOUBT = "These could be different products or stores, or lines to be summed."


def settle_repeats(sums: Sums, groups: Array, prices_apart: bool) -> Repeats:
    """For a table in which no receipt number or time explains the repeats."""
    lines, units = sums[Sum.LINES], sums[Sum.UNITS]
    repeated = lines > 1
    alike = np.isclose(lines * sums[Sum.SQUARES], units**2)[repeated]
    if alike.all() and np.median(units[repeated] / lines[repeated]) >= _TOO_LARGE_FOR_CHANCE:
        return Repeats.ONCE
    steady = (np.diff(lines) == 0) | (np.diff(groups) != 0)
    if len(lines) >= 10 and repeated.mean() > 0.5 and steady[repeated[1:]].mean() > 0.85:
        rows = int(np.median(lines[repeated]))
        raise Question(
            f"Nearly every date has {rows} rows. {_DOUBT}", Setting.GROUPS, Setting.REPEATS
        )
    if prices_apart:
        raise Question(
            f"Most dates have rows at very different prices. {_DOUBT}",
            Setting.GROUPS,
            Setting.REPEATS,
        )
    return Repeats.SUM


def has_prices_apart(sample: Sample, price: int, key: list[int]) -> bool:
    """Whether the rows of one product and date mostly differ in price as products do."""
    prices, codes = sample.numbers(price), sample.series(key)
    prices, codes = prices[prices > 0], codes[prices > 0]
    days = [prices[codes == code] for code in np.flatnonzero(np.bincount(codes) > 2)]
    apart = [np.ptp(np.log(day)) > np.log(_PRICES_APART) for day in days]
    # With markdowns, most lines of a day are at its highest price.
    marked_down = [np.mean(day == day.max()) > 0.7 for day in days]
    return bool(days) and bool(np.mean(apart) > 0.6 and np.mean(marked_down) < 0.5)


def count_once(sums: Sums) -> None:
    for what in sums.keys() & {Sum.UNITS, Sum.DISCOUNT_UNITS}:
        sums[what] /= np.maximum(sums[Sum.LINES], 1)
    sums[Sum.LINES] = np.minimum(sums[Sum.LINES], 1)


def copied_days(sums: Sums, days: Array) -> Array:
    """The elements of those days on which every row has copies, as where two exports overlap."""
    lines, units = sums[Sum.LINES], sums[Sum.UNITS]
    at = np.unique(days, return_inverse=True)[1]
    has_copies = (lines > 1) & np.isclose(lines * sums[Sum.SQUARES], units**2)
    rows, each = np.bincount(at), np.bincount(at, np.nan_to_num(units) / np.maximum(lines, 1))
    copied: Array = (np.bincount(at, has_copies) == rows) & (each >= _TOO_LARGE_FOR_CHANCE)
    return copied[at]
