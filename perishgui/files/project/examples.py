"""The example projects. One that has a ledger is moved in time, so that it ends yesterday."""

from dataclasses import replace
from datetime import date, timedelta

from perishgui.files.project.project_file import SUFFIX, read_project
from perishgui.ledger.book import COLUMNS, NO_RECORDS, Book, Kind
from perishgui.locations import shipped
from perishgui.model.calendar import Event, EventKind
from perishgui.project import Project

_DATES = ("day", "expiry", "arrives")


def read_example(name: str, today: date) -> Project:
    """It moves by whole weeks, so weekdays stay. What then lies in the future is dropped."""
    project = read_project(shipped(f"resources/examples/{name}{SUFFIX}"))
    if not project.has_ledger:
        return project
    last = max(entry.book.days(Kind.SALES).last for entry in project.entries)
    by = timedelta(weeks=(today.toordinal() - last + 5) // 7)
    calendar = project.calendar
    events = tuple(replace(e, first=e.first + by, last=e.last + by) for e in calendar.events)
    christmas = date(today.year + (today > date(today.year, 12, 25)), 12, 25)
    events += (Event(christmas, christmas, EventKind.CLOSED, label="Christmas Day"),)
    books = {entry.key: _moved(entry.book, by.days, today) for entry in project.entries}
    return replace(project.with_books(books), calendar=replace(calendar, events=events))


def _moved(book: Book, days: int, today: date) -> Book:
    moved = NO_RECORDS
    for kind in book.packed:
        table = book.columns(kind)
        for name, column in zip(COLUMNS[kind], table, strict=True):
            if name in _DATES:
                column[column > 0] += days
        moved = moved.recorded(kind, table[:, table[0] < today.toordinal()].T)
    return moved
