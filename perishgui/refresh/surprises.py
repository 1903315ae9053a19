"""What a till export says that the planner should see before it is ordered and stickered on."""

from datetime import date

import numpy as np

from perishgui.arrays import Array
from perishgui.ledger.book import Kind, Mark
from perishgui.model.units import quantity
from perishgui.project import Entry, Project

# A day's sales are out of line beyond this multiple of the most in a year, and this many more.
_MULTIPLE, _UNITS, _LEAST_DAYS = 2.5, 20, 28
_SAME_PRICE = 0.03
# Older days are history, which is brought in as it was.
_RECENT_DAYS = 7


def sales_out_of_line(entry: Entry, days: Array) -> str:
    """Such as a slip of the finger. `days` are those that were brought in."""
    last = int(days.max())
    span = range(last - 371, last + 1)
    day, units = entry.book.columns(Kind.SALES, span)[:2]
    totals = np.bincount(day.astype(int) - span.start, units, len(span))
    is_new = np.isin(span, days[days > last - _RECENT_DAYS])
    most, worst = totals[~is_new].max(), int((totals * is_new).argmax())
    if np.count_nonzero(totals[~is_new]) < _LEAST_DAYS or totals[worst] < _MULTIPLE * most + _UNITS:
        return ""
    return (
        f"{entry.scenario.title} ({quantity(totals[worst])} on {date.fromordinal(span[worst])}, "
        f"and at most {quantity(most)} before)"
    )


def changed_price(project: Project, entry: Entry, days: Array) -> str:
    """Only on the day when it first shows, and not during a promotion."""
    s, last = entry.scenario, int(days.max())
    day, _, price, mark = entry.book.columns(Kind.SALES, range(last - _RECENT_DAYS, last + 1))
    # A low price with no mark may be a sticker's.
    is_full = (price > 0) & (mark != Mark.REDUCED)
    is_full &= (mark == Mark.NOT_REDUCED) | (price > (1 - _SAME_PRICE) * s.list_price)
    now, before = price[is_full & (day == last)], price[is_full & ~np.isin(day, days)]
    if not (len(now) and len(before)):
        return ""
    if any(abs(now.max() / known - 1) < _SAME_PRICE for known in (s.list_price, before[-1])):
        return ""
    if project.calendar.of(s).shares_off(range(last, last + 1), s.list_price).any():
        return ""
    return f"{s.title} ({now.max():,.2f}, not {s.list_price:,.2f})"
