"""The calendar as the table that brings one in."""

from collections.abc import Iterable

from perishgui.files.calendars.table import COLUMNS
from perishgui.files.reports.csv_export import Table
from perishgui.model.calendar import Event


def calendar_table(events: Iterable[Event]) -> Table:
    names = [column.name for column in COLUMNS]
    rows = (
        (e.first, None if e.last == e.first else e.last, e.kind.value,
         *(getattr(e, name) for name in names[3:]))
        for e in events
    )  # fmt: skip
    return Table(names, rows)
