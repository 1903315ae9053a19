"""Says which recorded sales were taken for reduced ones, and lets the planner correct that."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.ledger.book import Book, Kind, Mark
from perishgui.ledger.daily import sales_rows
from perishgui.ledger.reduced import POINTS, Reason, Split
from perishgui.model.units import listed
from perishgui.progress import SILENT, Progress
from perishgui.project import Entry, Project

# Earlier days show the usual price, and the planner's corrections.
_CONTEXT_DAYS = 112
_MOST_STICKERS_NAMED, _MOST_DISCOUNTS = 4, 8
_WHY = {
    Reason.MARKED_REDUCED: "as marked",
    Reason.STICKER: "by the confirmed stickers",
    Reason.LOW_PRICE: "by their low price",
    Reason.PROMOTION: "in the calendar's promotions",
    Reason.OFFER: "at a lower price for whole days",
    Reason.MARKED_NOT_REDUCED: "as marked",
}
_MARKED = {
    Mark.REDUCED: "marked as reduced",
    Mark.NOT_REDUCED: "marked as not reduced",
    Mark.NOTHING: "unmarked",
}


class Correction(NamedTuple):
    """`line` says what changed."""

    project: Project
    line: str


class Discount(NamedTuple):
    """The units sold at one percentage off, and how many of them are taken as reduced."""

    units: float
    reduced: float


def corrected(
    project: Project, mark: Mark, keys: Collection[int] | None = None,
    percent_off: float | None = None, days: range | None = None,
) -> Correction:  # fmt: skip
    """Marks the sales of those entries at that discount, or at any, on those days or on all.

    `Mark.NOTHING` leaves it to the stickers and the price again. No plan is outdated.
    """
    books, found, moved = {}, 0.0, 0.0
    for entry in project.entries:
        if (keys is None or entry.key in keys) and Kind.SALES in entry.book.packed:
            held = entry.book.days(Kind.SALES)
            span = range(held.first, held.last + 1)
            rows, split = _rows(project, entry, span)
            if percent_off is None:
                chosen = split.is_reduced | (split.percent_off > POINTS)
            else:
                chosen = np.abs(split.percent_off - percent_off) <= POINTS
            if mark is Mark.REDUCED:
                chosen &= split.reason != Reason.PROMOTION
            if days:
                chosen &= (rows[0] >= days.start) & (rows[0] < days.stop)
            found += rows[1] @ chosen
            if (rows[3, chosen] != mark).any():
                rows[3, chosen] = mark
                books[entry.key] = book = entry.book.recorded(Kind.SALES, rows.T)
                new_rows, new = _rows(project, replace(entry, book=book), span)
                moved += abs(new_rows[1] @ new.is_reduced - rows[1] @ split.is_reduced)
    which = "at a discount" if percent_off is None else f"at {percent_off:g}% off"
    line = (
        f"Units sold {which}: {_units(found)}, now {_MARKED[mark]}. That changes {_units(moved)}."
        if found
        else f"Nothing was sold {which}, so nothing was corrected."
    )
    return Correction(project.with_books(books), line)


def as_corrected_before(project: Project, entry: Entry, book: Book, days: Array) -> Book:
    """`book` has new sales on `days`. A discount that was always marked one way is marked again."""
    span = _with_context(days)
    if not entry.book.columns(Kind.SALES, span)[3].any():
        return book
    rows, split = _rows(project, replace(entry, book=book), span)
    is_open = np.isin(rows[0], days) & (rows[3] == Mark.NOTHING) & (split.percent_off > POINTS)
    if not (is_open := is_open & (split.reason != Reason.PROMOTION)).any():
        return book
    old_rows, old = _rows(project, entry, span)
    for percent in np.unique(split.percent_off[is_open].round()):
        alike = (np.abs(old.percent_off - percent) <= POINTS) & (old.reason != Reason.PROMOTION)
        if len(marks := np.unique(old_rows[3, alike])) == 1:
            rows[3, is_open & (split.percent_off.round() == percent)] = marks[0]
    return book.recorded(Kind.SALES, rows.T)


def taken_for(
    project: Project, days: Mapping[int, Array], progress: Progress = SILENT
) -> list[str]:
    """A line on the sales of these days, by entry's key. None if all were at the usual price."""
    reasons, percents = np.zeros(len(Reason)), np.zeros(101)
    for split, units in _sales_of(project, days, progress):
        reasons += np.bincount(split.reason, units, len(Reason))
        percent = 5 * (split.percent_off / 5).round().astype(int)
        percents += np.bincount(percent, units * split.is_reduced, len(percents))
    said: tuple[list[str], list[str]] = [], []
    for reason, why in _WHY.items():
        if reasons[reason] > 0:
            said[reason < Reason.MARKED_REDUCED].append(f"{_units(reasons[reason])} {why}")
    common = Counter(dict(enumerate(percents.tolist()[1:], 1))).most_common(_MOST_STICKERS_NAMED)
    steps = [f"{percent}%" for percent, units in sorted(common) if units > 0.02 * percents.sum()]
    off = f", at about {listed(steps)} off" if steps else ""
    parts = [f"Units taken as reduced: {listed(said[0])}{off}."] if said[0] else []
    parts += [f"Units taken as cheaper but not reduced: {listed(said[1])}."] if said[1] else []
    return [" ".join(parts)] if parts else []


def discounts(
    project: Project, days: Mapping[int, Array], progress: Progress = SILENT
) -> dict[int, Discount]:
    """The commonest on these days, by the percentage off, as `corrected` would find them."""
    units, reduced, found = np.zeros(101), np.zeros(101), dict[int, Discount]()
    for split, sold in _sales_of(project, days, progress):
        percent = split.percent_off.round().astype(int)
        sold = sold * (split.reason != Reason.PROMOTION) * (percent > POINTS)
        units += np.bincount(percent, sold, len(units))
        reduced += np.bincount(percent, sold * split.is_reduced, len(units))
    while units.any() and len(found) < _MOST_DISCOUNTS:
        near = slice((commonest := int(units.argmax())) - POINTS, commonest + POINTS + 1)
        found[commonest] = Discount(float(units[near].sum()), float(reduced[near].sum()))
        units[near] = reduced[near] = 0
    return dict(sorted(found.items()))


def _sales_of(
    project: Project, days: Mapping[int, Array], progress: Progress
) -> Iterator[tuple[Split, Array]]:
    """With each row's units, which are 0 on other days."""
    for entry in project.entries:
        if entry.key in days:
            progress.check()
            rows, split = _rows(project, entry, _with_context(days[entry.key]))
            yield split, rows[1] * np.isin(rows[0], days[entry.key])


def _units(units: float) -> str:
    return f"{units:,.1f}".removesuffix(".0")


def _with_context(days: Array) -> range:
    return range(int(days.min()) - _CONTEXT_DAYS, int(days.max()) + 1)


def _rows(project: Project, entry: Entry, days: range) -> tuple[Array, Split]:
    s = entry.scenario
    return sales_rows(s, entry.book, days, project.calendar.of(s).shares_off(days, s.list_price))
