"""What a product's advice starts from: its count if it has one, and what the ledger adds."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

from perishgui.demand.dated import DatedDemand
from perishgui.demand.outlook import DAYS_AHEAD, Outlook, outlook
from perishgui.ledger.book import Book, Kind, exact
from perishgui.ledger.count import Count
from perishgui.ledger.coverage import Covered
from perishgui.ledger.daily import units_due
from perishgui.ledger.recorded_count import with_count
from perishgui.morning.counted_stock import CountedStock, counted_stock
from perishgui.planning.plan import StorePlan


class Position(NamedTuple):
    """With no `stock` there is no advice. `knows_orders` is False if some may be unheard of."""

    stock: CountedStock | None
    outlook: Outlook | None = None
    knows_orders: bool = False


def position(
    plan: StorePlan, dated: DatedDemand, book: Book, covered: Covered, count: Count, day: date,
    longest_wait: int = 0, days_ahead: int = DAYS_AHEAD,
) -> Position:  # fmt: skip
    """Orders count if they come within `longest_wait` days."""
    counted = counted_stock(plan, count, day, longest_wait)
    lists_orders = any(lot.arrives for lot in count.lots)
    if not (book and plan.daily):
        return Position(counted if count.is_counted or not plan.week else None, None, lists_orders)
    book = with_count(book, day, count.lots) if count.lots else book
    ahead = outlook(dated, plan, book, covered, day, days_ahead=days_ahead)
    if not (stock := ahead.estimate.stock):
        return Position(None if plan.week else counted, ahead)
    on_order, is_known = _on_order(plan, book, day, longest_wait)
    if count.is_counted and len(ahead.estimate.days) == 1:
        # With no earlier day to go by, confirming a first count must not change its advice.
        return Position(replace(counted, on_order=on_order), ahead, is_known or lists_orders)
    is_dated = count.is_counted and not counted.undated
    found = replace(
        counted,
        primary=counted.primary if is_dated else stock.primary,
        discount=counted.discount if is_dated else stock.discount,
        on_order=on_order,
        expired=counted.expired if count.is_counted else _expired(ahead, plan),
        undated=not is_dated,
        stories=counted.stories if is_dated else stock.stories,
    )
    return Position(found, ahead, is_known or lists_orders)


def _on_order(
    plan: StorePlan, book: Book, day: date, longest_wait: int
) -> tuple[list[float], bool]:
    """What comes on each of the next days, and whether any of that is on record."""
    today = day.toordinal()
    days = range(today + 1, today + 1 + longest_wait)
    due, is_known = units_due(book, days, today)
    # From the lead time on come this morning's own orders, which a supplier's file may repeat.
    announced, units, _ = book.columns(Kind.DELIVERIES, days[: max(plan.scenario.lead_time - 1, 0)])
    at = announced.astype(int) - days.start
    due[at], is_known[at] = 0, True
    for wait, amount in zip(at.tolist(), units.tolist(), strict=True):
        due[wait] += amount
    return [max(exact(amount), 0.0) for amount in due.tolist()], bool(is_known.any())


def _expired(ahead: Outlook, plan: StorePlan) -> float:
    """What ran out of date at the last close, unless its waste is booked already."""
    found = ahead.estimate
    if len(found.days) < 2 or found.records.waste[-2] >= 0 or not found.is_tracked[-2]:
        return 0.0
    return float(round(found.trace.waste[-2], 0 if plan.scenario.whole_units else 1))
