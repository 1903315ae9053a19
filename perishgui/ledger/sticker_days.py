"""The days on which a product had stickered stock: how deep, for how long, and what became of it.

Without confirmed stickers such a day is known only by its reduced sales. What was thrown away
that night is then taken to have had a sticker too.
"""

from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.ledger.book import Book, Kind
from perishgui.ledger.coverage import Covered
from perishgui.ledger.daily import sales_rows
from perishgui.ledger.estimate import Estimate
from perishgui.ledger.reduced import POINTS
from perishgui.model.scenario import Scenario

# Staff deepen the sticker every evening if this many days, and this share of them, show two prices.
_HABIT_DAYS, _HABIT_SHARE = 3, 0.25
# How far the estimate of stickered stock strays, as a logistic scale: in units, and for each
# unit of it and of the day's forecast, since nobody knows which dates shoppers took.
_DOUBT, _DOUBT_EACH = 0.3, 0.1
# A log with waste on fewer of its days than this is a list of mishaps.
_KEPT_LOG_SHARE = 0.2
_DUST = 1e-3


class StickerDays(NamedTuple):
    """An element for each such day. `at` is its position among the estimate's days.

    `early` and `late` are the percentages off before and after the evening round, or 0 for no
    sticker. Without a round they are the same. `sold_late` sold at a `late` that was deeper.

    Demand was exactly `seen` with the chance `outlasted`, and otherwise at least that.
    """

    at: Array
    early: Array
    late: Array
    sold: Array
    sold_late: Array
    seen: Array
    outlasted: Array
    # Units that went on to the deeper sticker, and stickered ones that were thrown away.
    deepened: Array
    binned: Array
    is_confirmed: Array
    is_logged: Array


class _Sheet(NamedTuple):
    """By day, what the confirmed stickers say. Each `keep` is of that day's date."""

    early: Array
    late: Array
    early_keep: Array
    late_keep: Array
    has_later_dates: Array


def sticker_days(
    scenario: Scenario, book: Book, covered: Covered, found: Estimate, forecast: Array,
    promoted: Array,
) -> StickerDays:  # fmt: skip
    """Days of a promotion are left out, since a sticker then takes less off than it says."""
    evening, trace = bool(scenario.evening_percent), found.trace
    sold, sheet = np.nan_to_num(found.sales.reduced), _sheet(scenario, book, found.days)
    is_logged = _logged(covered, found.days)
    waste = np.where(is_logged, np.nan_to_num(found.records.waste), trace.waste)
    is_confirmed = (sheet.early > 0) | (sheet.late > 0)
    mildest, deepest, mean, at_deepest = _sold_at(scenario, book, found.days, promoted)

    if not evening:
        early = late = np.where(mean > 0, mean, np.maximum(sheet.early, sheet.late))
    else:
        early, late = _rounds(scenario, mildest, deepest, ~is_confirmed & (waste > 0))
        early = np.where(is_confirmed, sheet.early, early)
        # The evening's sticker is only for today's date.
        deepened = np.maximum(sheet.early, sheet.late * ~sheet.has_later_dates)
        late = np.where(is_confirmed, deepened, late)
    sold_late = np.where((late > early + POINTS) & (deepest > early + POINTS), at_deepest, 0)

    keep = np.where(is_confirmed, np.minimum(sheet.early_keep, sheet.late_keep), 0)
    unit = 1.0 if scenario.whole_units else max(0.1 * float(sold.max(initial=0)), _DUST)
    is_early = sheet.early > 0
    stickered = np.where(is_early, trace.stickered, sold + waste - keep).clip(0)
    doubt = _DOUBT * unit + _DOUBT_EACH * (stickered + forecast * (scenario.shelf_life > 1))
    chance = _chance_of_more(stickered, doubt, sold, unit)
    # A log of waste tells whether stickers were left, as far as it holds no other units.
    by_bin = np.minimum(waste / (keep + (unit if scenario.whole_units else _DUST)), 1)
    by_bin = np.where(sheet.has_later_dates, np.maximum(by_bin, chance), by_bin)
    outlasted = np.where(is_logged, by_bin, chance)
    # The evening may have refilled a shelf that had stood empty for hours.
    stickered = stickered.round() if scenario.whole_units else stickered
    is_refilled = is_early & (sheet.late_keep < sheet.early_keep) & (sold >= stickered)
    outlasted *= ~is_refilled

    left = np.maximum(trace.stickered - sold, 0)
    binned = np.maximum(waste - keep, np.minimum(waste, left))
    deepened = np.where(is_early & (keep > 0), np.maximum(stickered - sold + sold_late, 0), np.inf)
    deepened = np.minimum(deepened, sold_late + binned) * ((early > 0) & (late > early + POINTS))
    is_open = np.isfinite(found.sales.reduced) & (found.exposure > 0) & (promoted == 0)
    is_told = np.where(is_confirmed, is_logged | found.is_tracked, is_logged & (sold > 0))
    is_told &= (late > 0) & (sold + binned + left > _DUST) & (evening or scenario.shelf_life > 1)
    at = np.flatnonzero((is_open & is_told)[:-1])
    columns = (
        early, late, sold, sold_late, np.where(is_refilled, stickered, sold), outlasted, deepened,
        binned, is_confirmed, is_logged,
    )  # fmt: skip
    return StickerDays(at, *(column[at] for column in columns))


def _logged(covered: Covered, days: range) -> Array:
    """A day between two of a log's had no waste. Its own days alone would all have leftovers."""
    flags = covered.waste.flags(days)
    within: Array = (flags.cumsum() > 0) & (flags[::-1].cumsum()[::-1] > 0)
    share = _KEPT_LOG_SHARE / (4 if covered.few_products else 1)
    return within if flags.sum() >= share * within.sum() else np.zeros(len(days), bool)


def _sheet(scenario: Scenario, book: Book, days: range) -> _Sheet:
    count = len(days)
    none, unlimited = np.zeros(count), np.full(count, np.inf)
    sheet = _Sheet(none, none.copy(), unlimited, unlimited.copy(), none > 0)
    rows = book.columns(Kind.STICKERS, range(days.start - scenario.shelf_life, days.stop))
    day, _, expiry, keep, percent, evening = rows
    first, last = day.astype(int) - days.start, np.maximum(expiry, day).astype(int) - days.start
    for since in range(min(int((last - first).max(initial=-1)) + 1, scenario.shelf_life)):
        at = first + since
        is_on = (at >= 0) & (at < count) & (at <= last)
        is_late = (evening > 0) & (since == 0)
        for off, kept, own in (
            (sheet.early, sheet.early_keep, is_on & ~is_late),
            (sheet.late, sheet.late_keep, is_on & is_late),
        ):
            np.maximum.at(off, at[own], percent[own])
            np.minimum.at(kept, at[own & (at == last)], keep[own & (at == last)])
        sheet.has_later_dates[at[is_on & (at < last)]] = True
    return sheet


def _sold_at(
    scenario: Scenario, book: Book, days: range, promoted: Array
) -> tuple[Array, Array, Array, Array]:
    """By day, the mildest, deepest and mean sticker that sold, and the units at the deepest."""
    (day, units, _, _), split = sales_rows(scenario, book, days, promoted)
    rows = split.is_reduced & (units > 0) & (split.percent_off > POINTS)
    at, units, percent = day[rows].astype(int) - days.start, units[rows], split.percent_off[rows]
    count = len(days)
    mildest, deepest = np.full(count, 100.0), np.zeros(count)
    np.minimum.at(mildest, at, percent)
    np.maximum.at(deepest, at, percent)
    mean = np.bincount(at, units * percent, count) / np.bincount(at, units, count).clip(_DUST)
    at_deepest = np.bincount(at, units * (percent >= deepest[at] - POINTS), count)
    return np.minimum(mildest, deepest), deepest, mean, at_deepest


def _rounds(
    scenario: Scenario, mildest: Array, deepest: Array, has_leftovers: Array
) -> tuple[Array, Array]:
    """The stickers before and after the evening round, from the prices that sold.

    Where staff deepen every evening, a day that shows one price had both, and one sold nothing.
    """
    if scenario.shelf_life == 1:
        return np.zeros(len(deepest)), deepest
    shown = has_leftovers & (deepest > 0)
    both = shown & (deepest > mildest + POINTS)
    if both.sum() < max(_HABIT_DAYS, _HABIT_SHARE * shown.sum()):
        return mildest, deepest
    early, late = np.median(mildest[both]), np.median(deepest[both])
    return np.minimum(mildest, early), np.maximum(deepest, late) * (deepest > 0)


def _chance_of_more(estimated: Array, doubt: Array, sold: Array, unit: float) -> Array:
    """That more were stickered than sold, given that no fewer were."""
    at_least, more = (np.logaddexp(0, (sold + h * unit - estimated) / doubt) for h in (-0.5, 0.5))
    chance: Array = np.exp(at_least * (sold > 0) - more)
    return chance
