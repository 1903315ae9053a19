"""What only the days already recorded can say about a till export."""

from collections.abc import Mapping
from datetime import date

import numpy as np

from perishgui.arrays import Array
from perishgui.ledger.book import Kind
from perishgui.model.catalogue import Identity
from perishgui.project import Project

Rows = dict[Kind, dict[Identity, Array]]
_WEEKS_BACK = 4
# A day is taken for part of one if its sales end before this hour, or it is today, and they are
# below this share of every recent day like it, by more than chance would explain.
_EVENING, _PART_SHARE, _DEVIATIONS = 17, 0.75, 2


def ledger_dates(project: Project) -> tuple[date | None, date | None]:
    """The last day with sales, and the last morning that was confirmed."""

    def last(kind: Kind) -> date | None:
        days = [held.last for entry in project.entries if (held := entry.book.days(kind)).bits]
        return date.fromordinal(max(days)) if days else None

    return last(Kind.SALES), last(Kind.ORDERS)


def without_part_day(
    project: Project, rows: Rows, last_hour: int | None, today: date
) -> tuple[Rows, list[str]]:
    """An export of one day has no others to show that it ends early, but the ledger has."""
    sales = rows[Kind.SALES]
    last = int(max(table[:, 0].max() for table in sales.values()))
    if last != today.toordinal() and (last_hour is None or last_hour >= _EVENING):
        return rows, []
    span = range(last - 7 * _WEEKS_BACK, last + 1)
    totals = np.zeros(len(span))
    for entry in project.entries:
        if (table := sales.get(entry.scenario.identity)) is not None:
            days, units = entry.book.recorded(Kind.SALES, table).columns(Kind.SALES, span)[:2]
            totals += np.bincount(days.astype(int) - span.start, units, len(span))
    alike, recent = totals[:-1:7], totals[-8:-1]
    usual = alike[alike > 0] if (alike > 0).sum() > 1 else recent[recent > 0]
    least = usual.min() if len(usual) else 0
    if totals[-1] >= min(_PART_SHARE * least, least - _DEVIATIONS * np.sqrt(least)):
        return rows, []
    kept = {
        kind: {key: t[t[:, 0] != last] for key, t in tables.items() if (t[:, 0] != last).any()}
        for kind, tables in rows.items()
        if kind is not Kind.DELIVERIES
    }
    why = "it is not over" if last_hour is None else f"its sales end before {last_hour + 1:02}:00"
    return rows | kept, [
        f"Left out {date.fromordinal(last)} as only part of a day: {why}, with {totals[-1]:,.0f} "
        f"sold where {np.median(usual):,.0f} are usual. If that was all, say so (--whole-days)."
    ]


def without_counted_days(
    project: Project, stock: Mapping[Identity, Array]
) -> dict[Identity, Array]:
    """A till's book stock gives way to a count that has dates, or that a morning confirmed."""
    found: dict[Identity, Array] = {}
    for entry in project.entries:
        if (table := stock.get(entry.scenario.identity)) is not None:
            days, _, *details = entry.book.columns(Kind.COUNTS)
            confirmed = np.isin(days, entry.book.columns(Kind.ORDERS)[0])
            table = table[~np.isin(table[:, 0], days[np.any(details, axis=0) | confirmed])]
            found |= {entry.scenario.identity: table} if len(table) else {}
    return found
