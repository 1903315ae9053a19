"""Cleans a sales history. Every row that is left out is counted."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.history import History
from perishgui.model.units import counted
from perishgui.model.week import WEEKDAYS

# A value this many times beyond the usual is taken for a slip of the decimal mark.
_TYPING_ERROR = 7
_PERIODS_OFF_SALE = 21
_LATELY = 42
# An oddity in more than this share of the rows means that the table was misunderstood.
_TOO_COMMON = 0.05


@dataclass
class Cleaned:
    """`warnings` are reasons to doubt a fit. `notes` only inform."""

    history: History
    skipped: int = 0
    last_day: int | None = None
    closed_weekdays: tuple[int, ...] = ()
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def clean(history: History, closed_days: Sequence[int] = ()) -> Cleaned:
    """The usable rows in order of date, with a word on everything that was set aside."""
    cleaned = Cleaned(history)
    _put_in_order(cleaned)
    reasons = []

    def skip(faulty: Array, reason: str) -> None:
        if faulty.any():
            reasons.append(f"{faulty.sum():,} {reason}")
            cleaned.history = cleaned.history.take(~faulty)

    rows = cleaned.history
    given = [
        column for column in (rows.units, rows.price, rows.day, rows.stock) if column is not None
    ]
    skip(~np.isfinite(np.sum(given, axis=0)), "with an empty or unreadable cell")
    if cleaned.history.day is not None:
        skip(np.isin(cleaned.history.day, closed_days), "on days when the store was closed")
    skip(cleaned.history.price <= 0, "with a zero or negative price")
    skip(cleaned.history.units < 0, "of returns (negative sales)")
    if cleaned.history.stock is not None:
        skip(cleaned.history.stock <= 0, "with no stock to sell")
    if cleaned.history.units.any():
        skip(
            _mistyped(cleaned.history), f"with a price or sales {_TYPING_ERROR} times off the usual"
        )
        if (off_sale := _off_sale(cleaned.history.units))[-1:].any():
            idle = counted(int(off_sale[::-1].argmin()), "period")
            cleaned.warnings.append(
                f"It sold nothing in the last {idle}, and may no longer be sold. The figures are "
                "from before that."
            )
        skip(off_sale, "in long stretches with no sales at all")
    if (weekday := cleaned.history.weekday) is not None:
        closed = _closed_weekdays(weekday, cleaned.history.units)
        cleaned.closed_weekdays = closed + cleaned.closed_weekdays
        days = "/".join(WEEKDAYS[day] for day in closed)
        skip(np.isin(weekday, closed), f"on {days}, which never sells")

    cleaned.skipped = len(history) - len(cleaned.history)
    if reasons:
        cleaned.notes.insert(0, f"Skipped {counted(cleaned.skipped, 'row')}: {', '.join(reasons)}.")
    _count_sell_outs(cleaned)
    return cleaned


def _put_in_order(cleaned: Cleaned) -> None:
    history, notes = cleaned.history, cleaned.notes
    if history.day is None:
        return
    days = history.day[np.isfinite(history.day)]
    cleaned.last_day = int(days.max()) if len(days) else None
    if unsorted := int((np.diff(days) < 0).sum()):
        notes.append(f"Sorted by date: {counted(unsorted, 'row')} stood out of order.")
    steps = np.diff(np.unique(days))
    if repeats := max(len(days) - len(steps) - 1, 0):
        (cleaned.warnings if repeats > _TOO_COMMON * len(days) else notes).append(
            f"A date is repeated in {counted(repeats, 'row')}, and each counts as a period of its "
            "own. Is a grouping column missing, or do the rows need summing by date?"
        )
    usual_step = int(np.sort(steps)[(len(steps) - 1) // 2]) if len(steps) else 1
    # Rows less than a week apart are the days of a shop that does not open on all of them.
    spacing = usual_step if usual_step >= 7 else 1
    cleaned.closed_weekdays = _absent_weekdays(days) if spacing == 1 else ()
    missing = int(np.maximum(np.round(steps / spacing) - 1, 0).sum())
    if cleaned.closed_weekdays:
        absent = np.setdiff1d(np.arange(days.min(), days.max()), days)
        missing -= int(np.isin((absent - 1) % 7, cleaned.closed_weekdays).sum())
    if missing:
        notes.append(f"Gaps in the dates: {counted(missing, 'period')} missing.")
    if spacing not in (1, 7):
        cleaned.warnings.append(
            f"Rows are {spacing} days apart, so the figures are for a period of that length. The "
            "shelf life and the project's period must match."
        )
    cleaned.history = replace(history.take(np.argsort(history.day, kind="stable")), spacing=spacing)


def _mistyped(history: History) -> Array:
    price_off = np.abs(np.log(history.price / np.median(history.price))) > np.log(_TYPING_ERROR)
    busy = np.quantile(history.units[history.units > 0], 0.98, method="lower")
    mistyped: Array = price_off | (history.units > _TYPING_ERROR * busy)
    return mistyped


def _off_sale(units: Array) -> Array:
    """Long runs without a sale, in a history that otherwise sells in most periods."""
    idle, run = units == 0, np.cumsum(units > 0)
    stretch: Array = idle & (np.bincount(run, idle)[run] >= _PERIODS_OFF_SALE)
    sells_mostly = 2 * (idle & ~stretch).sum() < (~stretch).sum()
    return stretch if sells_mostly else np.zeros_like(stretch)


def _closed_weekdays(weekday: Array, units: Array) -> tuple[int, ...]:
    """Weekdays with no sales at all, in a history whose other days nearly always have some."""
    rows = np.bincount(weekday, minlength=7)
    selling = np.bincount(weekday, units > 0, minlength=7)
    closed = (rows >= 4) & (selling == 0)
    regular = selling.sum() > 0.7 * rows[~closed].sum()
    return tuple(np.flatnonzero(closed & regular).tolist())


def _absent_weekdays(days: Array) -> tuple[int, ...]:
    """A closed day has no row, so these are the weekdays that have had none for weeks."""
    rows = np.bincount((np.sort(days)[-_LATELY:].astype(int) - 1) % 7, minlength=7)
    return tuple(np.flatnonzero(rows == 0).tolist()) if rows.max() >= 3 else ()


def _count_sell_outs(cleaned: Cleaned) -> None:
    history = cleaned.history
    if history.stock is not None and (
        over := int((history.units > history.stock * 1.000001).sum())
    ):
        (cleaned.warnings if over > _TOO_COMMON * len(history) else cleaned.notes).append(
            f"{counted(over, 'row')} sold more than the opening stock, which counts as selling "
            "out. Is it closing stock, or are the sales in money?"
        )
    if sold_out := int(history.censored.sum()):
        cleaned.notes.append(
            f"{counted(sold_out, 'period')} sold out: taken as a lower bound on demand."
        )
