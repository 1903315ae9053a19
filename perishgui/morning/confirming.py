"""Puts a morning's count, orders and stickers into the ledger."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, timedelta

from perishgui.errors import InputError
from perishgui.ledger.book import Book, Kind
from perishgui.ledger.count import Count
from perishgui.ledger.recorded_count import with_count
from perishgui.morning.line import Line, Round
from perishgui.project import Project

# How long a morning's overrides are kept, for whoever looks back at it.
_MORNINGS_KEPT = timedelta(14)


def check_daily(project: Project) -> None:
    if not project.daily:
        raise InputError("The ledger is kept by the day, and this project is planned by the week.")


def confirmed(project: Project, day: date, lines: Iterable[Line]) -> Project:
    """Only the products of these lines. Confirming a day again replaces what it recorded."""
    check_daily(project)
    entries = {entry.scenario.identity: entry for entry in reversed(project.entries)}
    morning, books = project.morning(day), {}
    counts = dict(morning.counts)
    for line in lines:
        if entry := entries.get(line.identity):
            book, count = entry.book, morning.count(line.identity)
            if count.lots and not count.problem:
                book, counts[line.identity] = (
                    with_count(book, day, count.lots),
                    count._replace(lots=()),
                )
            books[entry.key] = _with_stickers(_with_orders(book, line), line)
    morning = replace(morning, counts={key: c for key, c in counts.items() if c != Count()})
    mornings = {
        each.day: each
        for each in project.with_morning(morning).mornings.values()
        if each.day > day - _MORNINGS_KEPT and (each.counts or each.store_factors)
    }
    return replace(project.with_books(books), mornings=mornings)


def _with_orders(book: Book, line: Line) -> Book:
    """An order of nothing is recorded too: it says that nothing will come."""
    today, due = line.day.toordinal(), dict.fromkeys(line.settled_days, 0.0)
    due |= {order.delivery_date: order.quantity for order in line.orders}
    rows = [(today, units, arrival.toordinal()) for arrival, units in due.items()]
    if line.order_quantity is not None and not rows:
        rows = [(today, 0, 0)]
    return book.recorded(Kind.ORDERS, rows, [today])


def _with_stickers(book: Book, line: Line) -> Book:
    today = line.day.toordinal()
    rows = [
        (
            today,
            row.units,
            row.expiry.toordinal(),
            row.keep,
            row.percent,
            row.round is Round.EVENING,
        )
        for row in line.markdowns
    ]
    return book.recorded(Kind.STICKERS, rows, [today])
