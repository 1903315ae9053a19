"""A morning's count, to and from its rows in a book."""

from collections.abc import Iterable
from datetime import date

from perishgui.ledger.book import Book, Kind, exact
from perishgui.ledger.count import Lot


def with_count(book: Book, day: date, lots: Iterable[Lot]) -> Book:
    rows = [
        (day.toordinal(), lot.units, _number(lot.expiry), lot.reduced, _number(lot.arrives))
        for lot in lots
    ]
    return book.recorded(Kind.COUNTS, rows, [day.toordinal()])


def count_on(book: Book, day: date) -> tuple[Lot, ...]:
    today = day.toordinal()
    if not book.days(Kind.COUNTS).has(today):
        return ()
    rows = book.columns(Kind.COUNTS, range(today, today + 1)).T.tolist()
    return tuple(
        Lot(exact(units), _date(expiry), bool(reduced), _date(arrives))
        for _, units, expiry, reduced, arrives in rows
    )


def _number(day: date | None) -> int:
    return day.toordinal() if day else 0


def _date(number: float) -> date | None:
    return date.fromordinal(int(number)) if 1 <= number <= date.max.toordinal() else None
