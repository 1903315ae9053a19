"""The one way from tables to a `Recording`, for the command line and the window."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.errors import FileError
from perishgui.files.calendars.table import likeliest_calendar, read_calendar
from perishgui.files.columns.dates import DateOrder
from perishgui.files.columns.weights import mark_of_weights
from perishgui.files.counts.columns import likeliest_count
from perishgui.files.counts.table import read_count
from perishgui.files.history.flat import history_header
from perishgui.files.history.guess import likeliest_history
from perishgui.files.history.layout import HistoryLayout, Movement
from perishgui.files.records.against_ledger import (
    ledger_dates,
    without_counted_days,
    without_part_day,
)
from perishgui.files.records.days import When
from perishgui.files.records.layout import records_layout
from perishgui.files.records.lines import RecordLines
from perishgui.files.records.matching import Matcher
from perishgui.files.sheets.sheet import Sheet
from perishgui.ledger.book import NO_RECORDS, Kind
from perishgui.ledger.recorded_count import with_count
from perishgui.model.calendar import Event
from perishgui.model.catalogue import Identity, title_of
from perishgui.morning.confirming import check_daily
from perishgui.progress import SILENT, Progress
from perishgui.project import Project
from perishgui.refresh.recording import Recording


class Subject(StrEnum):
    """What a table is about. Where two give a product's day, the later one here holds."""

    SALES = "sales"
    DELIVERIES = "deliveries"
    WASTE = "waste"
    STOCK = "stock"
    CALENDAR = "calendar"

    def likeliest_sheet(self, sheets: Sequence[Sheet]) -> Sheet:
        named = [sheet for sheet in sheets if self[:5] in sheet.name.casefold()]
        if self in MOVEMENTS:
            return likeliest_history(named or sheets)
        return (likeliest_count if self is Subject.STOCK else likeliest_calendar)(named or sheets)


MOVEMENTS = {
    Subject.SALES: Movement.SALE,
    Subject.DELIVERIES: Movement.DELIVERY,
    Subject.WASTE: Movement.WASTE,
}


class Source(NamedTuple):
    """Sales, deliveries and waste may be streamed, and have a `layout` in place of the guess."""

    subject: Subject
    sheet: Sheet
    layout: HistoryLayout | None = None


@dataclass(frozen=True)
class Reading:
    """`day` is that of a count, or else of a table without dates. `store` is as in `Matcher`.

    With `whole_days`, no day is taken for part of one. `replaces_days` is as in `Recording`.
    """

    day: date | None = None
    store: str | None = None
    decimal_mark: str | None = None
    date_order: DateOrder | None = None
    whole_days: bool = False
    replaces_days: bool = False
    country: str | None = None
    today: date = field(default_factory=lambda: date.today())


def read_recording(
    project: Project, sources: Sequence[Source], how: Reading, progress: Progress = SILENT
) -> Recording:
    """Raises `FileError` for a table that is unusable as a whole, or one of its subclasses that
    asks something: `Question` and `UnclearDateOrder`.
    """
    check_daily(project)
    gathered = _Gathered(project, how, has_count=any(s.subject is Subject.STOCK for s in sources))
    for index, source in enumerate(sorted(sources, key=lambda s: list(Subject).index(s.subject))):
        part = progress.part(index, len(sources))
        if source.subject is Subject.CALENDAR:
            gathered.add_calendar(source.sheet, part)
        elif source.subject is Subject.STOCK:
            gathered.add_count(source.sheet, part)
        else:
            gathered.add_lines(source, part)
    return gathered.recording()


class _Gathered:
    def __init__(self, project: Project, how: Reading, has_count: bool) -> None:
        self._project, self._how = project, how
        self._matcher = Matcher(project.scenarios, how.store)
        latest, confirmed = ledger_dates(project)
        # A planner who has confirmed a later morning than the clock's is living in that one.
        today = max(filter(None, (how.today, how.day, confirmed)))
        self._when = When(today, latest, None if has_count else how.day)
        self._rows: dict[Kind, dict[Identity, Array]] = defaultdict(dict)
        self._events: list[Event] = []
        self._notes: list[str] = []
        self._problems: list[str] = []

    def add_lines(self, source: Source, progress: Progress) -> None:
        how, sheet = self._how, source.sheet
        header = history_header(sheet)
        if len(sheet.titles(header)) > 1 and next(sheet.body(header), None) is None:
            # Nothing was wasted, or the store was shut: a scheduled run must go on.
            self._notes.append(f"{sheet.name} has no rows below its header.")
            return
        layout = source.layout or records_layout(
            sheet, MOVEMENTS[source.subject], scenarios=self._project.scenarios
        )
        mark = how.decimal_mark or mark_of_weights(sheet, self._matcher.catalogue)
        lines = RecordLines(sheet, layout, mark, self._when, how.whole_days)
        try:
            rows, notes, problems, last_hour = lines.rows(self._matcher, how.date_order, progress)
        except FileError as error:
            # Several files may come in together.
            if sheet.name not in str(error):
                error.args = (f"{sheet.name}: {error}",)
            raise
        if Kind.SALES in rows and not how.whole_days:
            rows, said = without_part_day(self._project, rows, last_hour, how.today)
            notes += said
        if Kind.COUNTS in rows:
            rows[Kind.COUNTS] = without_counted_days(self._project, rows[Kind.COUNTS])
        self._note(sheet, notes)
        self._problems += problems
        for kind, tables in rows.items():
            for identity, table in tables.items():
                self._add(kind, identity, table)

    def add_count(self, sheet: Sheet, progress: Progress) -> None:
        how, matcher = self._how, self._matcher
        day = how.day or how.today
        morning, notes = read_count(
            sheet, matcher.catalogue, day, how.store, how.decimal_mark, how.date_order, progress
        )
        if morning.store_factors or any(c.demand_factor for c in morning.counts.values()):
            notes.append("Demand factors are not recorded. Give them in the calendar.")
        self._note(sheet, notes)
        known = {scenario.identity for scenario in self._project.scenarios}
        for identity, count in morning.counts.items():
            if how.store and identity[1] not in (how.store, None):
                continue
            if count.problem:
                self._problems.append(f"{sheet.name}: “{title_of(identity)}”: {count.problem}")
            elif identity not in known:
                matcher.note_unknown(identity)
            elif count.lots:
                table = with_count(NO_RECORDS, day, count.lots).columns(Kind.COUNTS).T
                self._add(Kind.COUNTS, identity, table)

    def add_calendar(self, sheet: Sheet, progress: Progress) -> None:
        table = read_calendar(sheet, self._how.decimal_mark, self._how.date_order, progress)
        self._events += table.events
        self._problems += table.problems
        self._note(sheet, table.notes)

    def recording(self) -> Recording:
        matcher, how = self._matcher, self._how
        return Recording(
            dict(self._rows), self._events, how.country, list(matcher.unknown.values()),
            [*matcher.problems, *self._problems], self._notes, how.replaces_days,
        )  # fmt: skip

    def _note(self, sheet: Sheet, notes: list[str]) -> None:
        self._notes += [n if n.startswith(sheet.name) else f"{sheet.name}: {n}" for n in notes]

    def _add(self, kind: Kind, identity: Identity, table: Array) -> None:
        if (old := self._rows[kind].get(identity)) is not None:
            table = np.vstack([old[~np.isin(old[:, 0], table[:, 0])], table])
        self._rows[kind][identity] = table
