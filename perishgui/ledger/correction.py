"""A book's rows one by one, for a planner who corrects them."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from perishgui.ledger.book import COLUMNS, Book, Kind, exact
from perishgui.ledger.daily import units_due

CORRECTABLE = (Kind.COUNTS, Kind.DELIVERIES, Kind.SALES, Kind.WASTE)


class RecordedRow(NamedTuple):
    """`figures` are by the names in `COLUMNS`.

    One that `is_assumed` is no row of the book, but an order that is taken as delivered.
    """

    kind: Kind
    figures: Mapping[str, float]
    is_assumed: bool = False

    @classmethod
    def of(cls, kind: Kind, day: int, units: float = 0) -> "RecordedRow":
        return cls(kind, dict.fromkeys(COLUMNS[kind], 0.0) | {"day": day, "units": units})

    def changed(self, **figures: float) -> "RecordedRow":
        return RecordedRow(self.kind, {**self.figures, **figures})


def records(book: Book, today: date) -> list[RecordedRow]:
    """The latest day first."""
    found = [
        RecordedRow(kind, dict(zip(COLUMNS[kind], map(exact, row), strict=True)))
        for kind in CORRECTABLE
        for row in book.columns(kind).T.tolist()
    ]
    if (ordered := book.days(Kind.ORDERS)).bits and ordered.first <= today.toordinal():
        days, delivered = range(ordered.first, today.toordinal() + 1), book.days(Kind.DELIVERIES)
        for day, units in zip(days, units_due(book, days, days[-1])[0].tolist(), strict=True):
            if units and not delivered.has(day):
                due = RecordedRow.of(Kind.DELIVERIES, day, exact(units))
                found.append(due._replace(is_assumed=True))
    return sorted(found, key=lambda each: (-each.figures["day"], CORRECTABLE.index(each.kind)))


def corrected(book: Book, kept: Sequence[RecordedRow]) -> Book:
    """With these in place of all its correctable rows."""
    for kind in CORRECTABLE:
        own = (each for each in kept if each.kind is kind and not each.is_assumed)
        rows = [[each.figures[name] for name in COLUMNS[kind]] for each in own]
        book = book.recorded(kind, rows, map(int, book.columns(kind)[0]))
    return book
