"""What some files would add to a project's ledger and calendar, previewed before it is applied."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.ledger.book import DAYS_KEPT, Book, DaySet, Kind
from perishgui.model.calendar import Event
from perishgui.model.calendar_checks import calendar_doubts, with_events
from perishgui.model.catalogue import Identity, title_of
from perishgui.model.units import counted, listed
from perishgui.progress import SILENT, Progress
from perishgui.project import Entry, Project
from perishgui.refresh.reduced_sales import as_corrected_before, taken_for
from perishgui.refresh.surprises import changed_price, sales_out_of_line

_NAMED = 8


class RecordChange(NamedTuple):
    """Of one kind of record. It counts days, each product's by itself."""

    kind: Kind
    first: date
    last: date
    products: int
    units: float
    new: int
    replaced: int
    unchanged: int

    def __str__(self) -> str:
        span = f"on {self.last}" if self.first == self.last else f"from {self.first} to {self.last}"
        what = f"{self.units:,.{0 if self.units.is_integer() else 1}f} units of "
        what = "1 unit of " if self.units == 1 else what
        what = "" if self.kind is Kind.SOLD_OUT else what
        return (
            f"{self.kind.replace('_', ' ').capitalize()} {span}: {what}"
            f"{counted(self.products, 'product')}. "
            f"{_states('daily record', self.new, self.replaced, self.unchanged)}."
        )


class Preview(NamedTuple):
    """`project` has the recording in it, and `lines` say what that changed."""

    project: Project
    changes: list[RecordChange]
    lines: list[str]


@dataclass(frozen=True)
class Recording:
    """`rows` are those of each kind's table, by product. They replace their own days.

    With `replaces_days`, they also empty those days for the other products of their store.
    `unknown` products and `problems` were left out. `notes` say how the rest was read.
    """

    rows: Mapping[Kind, Mapping[Identity, Array]] = field(default_factory=dict)
    events: Sequence[Event] = ()
    country: str | None = None
    unknown: Sequence[str] = ()
    problems: Sequence[str] = ()
    notes: Sequence[str] = ()
    replaces_days: bool = False

    @property
    def left_out(self) -> list[str]:
        lacking = f"Not in the project, so left out: {_some(self.unknown)}."
        return [*([lacking] if self.unknown else []), *self.problems]

    def applied(self, project: Project, progress: Progress = SILENT) -> Project:
        """To any version of the project. A product that has gone since is passed over."""
        return self.preview(project, progress).project

    def preview(self, project: Project, progress: Progress = SILENT) -> Preview:
        changes, lines, sold = [], [], {}
        for index, kind in enumerate(kind for kind in Kind if self.rows.get(kind)):
            entries = {entry.scenario.identity: entry for entry in reversed(project.entries)}
            rows = {key: table for key, table in self.rows[kind].items() if key in entries}
            if not rows:
                continue
            books, change = _recorded(entries, kind, rows, progress.part(index, len(self.rows)))
            if kind is Kind.SALES:
                for entry, days in ((entries[key], table[:, 0]) for key, table in rows.items()):
                    progress.check()
                    books[entry.key] = as_corrected_before(project, entry, books[entry.key], days)
                    sold[entry.key] = days
            changes.append(change)
            lines.append(str(change))
            if any(book.days(kind).bits.bit_count() >= DAYS_KEPT for book in books.values()):
                lines[-1] += f" Only a product's newest {DAYS_KEPT:,} days are kept."
            if kind in (Kind.SALES, Kind.DELIVERIES, Kind.WASTE):
                lines += self._omitted(entries, kind, rows, books)
            project = project.with_books(books)
        calendar = project.calendar
        if self.events:
            calendar, held = with_events(calendar, self.events), set(calendar.events)
            new, same = len(calendar.events) - len(project.calendar.events), held & {*self.events}
            replaced = len(held - set(calendar.events))
            lines.append(f"Calendar: {_states('row', max(new, 0), replaced, len(same))}.")
            doubts = calendar_doubts(calendar, project.scenarios)
            brought = set(self.events)
            said = [doubt.message for doubt in doubts if not brought.isdisjoint(doubt.events)]
            lines += said[:_NAMED]
            if len(said) > _NAMED:
                lines.append(f"{len(said) - _NAMED:,} more clash or match no product.")
        if self.country:
            calendar = replace(calendar, country=self.country)
            lines.append(f"Public holidays are those of {self.country}.")
        project = replace(project, calendar=calendar)
        lines += taken_for(project, sold, progress) + _surprises(project, sold)
        return Preview(project, changes, lines)

    def _omitted(
        self, entries: Mapping[Identity, Entry], kind: Kind, rows: Mapping[Identity, Array],
        books: dict[int, Book],
    ) -> list[str]:  # fmt: skip
        """Days that the file lacks for some products, which are emptied in `books` or else named.

        A corrected export looks like one for a part of the range, so nothing goes unasked.
        """
        given = {key: DaySet.of(np.unique(table[:, 0])) for key, table in rows.items()}
        covered: dict[str | None, DaySet] = defaultdict(DaySet)
        for (_, store), days in given.items():
            covered[store] = covered[store].union(days)
        omitted, restated = {}, 0
        for key, entry in entries.items():
            if not (span := _span(covered[key[1]])):
                continue
            held = entry.book.days(kind).flags(span) & covered[key[1]].flags(span)
            own = given.get(key, DaySet()).flags(span)
            restated += int((held & own).sum())
            if (held & ~own).any():
                omitted[key] = (np.flatnonzero(held & ~own) + span.start).tolist()
        count, names = sum(map(len, omitted.values())), _some(list(map(title_of, omitted)))
        if count and self.replaces_days:
            for key, gone in omitted.items():
                entry = entries[key]
                books[entry.key] = books.get(entry.key, entry.book).recorded(kind, [], gone)
            return [f"Removed {counted(count, 'daily record')} that the file lacks: {names}."]
        if 0 < count <= restated:
            return [
                f"The ledger has {kind} on these days that the file lacks, and they stay: {names}. "
                "If the file is a correction, let it replace whole days (--replace-days)."
            ]
        return []


def _recorded(
    entries: Mapping[Identity, Entry],
    kind: Kind,
    rows: Mapping[Identity, Array],
    progress: Progress,
) -> tuple[dict[int, Book], RecordChange]:
    books, states = {}, Counter[str]()
    for index, (identity, table) in enumerate(rows.items()):
        if index % 100 == 0:
            progress.advance(index / len(rows), "Recording")
        old, days = entries[identity].book, DaySet.of(np.unique(table[:, 0]))
        books[entries[identity].key] = book = old.recorded(kind, table)
        span = _span(days)
        held = np.flatnonzero(days.flags(span) & old.days(kind).flags(span)) + span.start
        replaced = len(book.changed_days(old, kind) & set(held.tolist())) if len(held) else 0
        states.update(new=days.bits.bit_count() - len(held), held=len(held), replaced=replaced)
    first, last = (
        date.fromordinal(int(pick(pick(table[:, 0].tolist()) for table in rows.values())))
        for pick in (min, max)
    )
    units = round(float(sum(table[:, 1].sum() for table in rows.values())), 1)
    counts = states["new"], states["replaced"], states["held"] - states["replaced"]
    return books, RecordChange(kind, first, last, len(rows), units, *counts)


def _surprises(project: Project, sold: Mapping[int, Array]) -> list[str]:
    entries, lines = [(e, sold[e.key]) for e in project.entries if e.key in sold], []
    if high := [text for each in entries if (text := sales_out_of_line(*each))]:
        lines.append(
            f"Far more was sold than ever: {_some(high, quote=False)}. The orders follow it, so "
            "if it is a mistake, bring the day in again."
        )
    if prices := [text for each in entries if (text := changed_price(project, *each))]:
        lines.append(
            f"The till has another price than the project: {_some(prices, quote=False)}. "
            "Stickers go by the project's, so bring in the new price, or put the offer in the "
            "calendar."
        )
    return lines


def _span(days: DaySet) -> range:
    return range(days.first, days.last + 1)


def _states(noun: str, new: int, replaced: int, unchanged: int) -> str:
    """“3 rows new, 1 replaced”."""
    states = {"new": new, "replaced": replaced, "unchanged": unchanged}
    parts = [(count, state) for state, count in states.items() if count]
    return ", ".join(
        f"{counted(count, noun) if at == 0 else format(count, ',')} {state}"
        for at, (count, state) in enumerate(parts)
    )


def _some(names: Collection[str], quote: bool = True) -> str:
    quoted = [f"“{name}”" if quote else name for name in names]
    if len(quoted) > _NAMED:
        quoted[_NAMED:] = [f"{len(quoted) - _NAMED:,} more"]
    return listed(quoted)
