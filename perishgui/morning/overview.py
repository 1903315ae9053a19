"""A morning at a glance: its totals, the lines that need a look, and what is true of many."""

from collections import Counter, defaultdict
from collections.abc import Container, Sequence
from datetime import date
from itertools import groupby
from typing import NamedTuple

from perishgui.model.calendar import Calendar, Event, EventKind
from perishgui.model.scenario import Scenario
from perishgui.model.units import counted, listed
from perishgui.model.week import day_name
from perishgui.morning.line import NOT_COUNTED, Line

DAYS_IN_VIEW = 14
# The same error on more lines than this is said once. So is a remark, if most lines have it.
_FEW = 3


class Overview(NamedTuple):
    """`said_once` are sentences in place of the remarks in `shared`, which many lines carry."""

    advised: int
    ordered: int
    order_value: float
    suppliers: int
    marked_down: int
    expired: int
    at_risk: float
    needs_a_look: list[Line]
    shared: frozenset[str]
    said_once: list[str]


def overview(lines: Sequence[Line]) -> Overview:
    advised = [line for line in lines if not line.error]
    ordered = [line for line in lines if line.orders]
    errors = Counter(line.error for line in lines if line.error)
    remarks = Counter(text for line in advised for text in {*line.alerts, *line.notes})
    most = max(min(_FEW, len(advised) - 1), len(advised) / 2, 1)
    shared = {
        **{text: n for text, n in errors.items() if n > _FEW or n == len(lines)},
        **{text: n for text, n in remarks.items() if n > most},
    }
    flagged = [line for line in lines if concerns(line, shared)]
    return Overview(
        len(advised),
        len(ordered),
        sum(line.value or 0 for line in ordered),
        len({line.scenario.supplier for line in ordered if line.scenario} - {None}),
        sum(map(is_marked_down, lines)),
        sum(bool(line.throw_away) for line in lines),
        sum(line.at_risk for line in lines),
        sorted(flagged, key=lambda line: (-line.at_stake, not line.scenario)),
        frozenset(shared),
        [_said_of(text, count, len(lines)) for text, count in shared.items()],
    )


def is_marked_down(line: Line) -> bool:
    """In either round, and not only listed for a look."""
    return bool(line.mark_down) or not all(row.is_a_look for row in line.markdowns)


def concerns(line: Line, shared: Container[str] = ()) -> list[str]:
    """Its error and alerts, but for those that are said once."""
    return [text for text in (line.error, *line.alerts) if text and text not in shared]


def closures(calendar: Calendar, scenarios: Sequence[Scenario], day: date) -> list[str]:
    """The closed days and the days without deliveries that are in view for these products."""
    days = range(day.toordinal(), day.toordinal() + DAYS_IN_VIEW)
    found: dict[str, set[int]] = defaultdict(set)
    for event in calendar.events:
        stops = event.kind in (EventKind.CLOSED, EventKind.NO_DELIVERY)
        if stops and (own := days[event.within(days)]) and any(map(event.applies_to, scenarios)):
            found[_closure_name(event)].update(own)
    soonest_first = sorted(found, key=lambda name: min(found[name]))
    return [f"{name} {_spans(sorted(found[name]))}" for name in soonest_first]


def _said_of(text: str, count: int, total: int) -> str:
    if text != NOT_COUNTED:
        return f"{'Every product' if count == total else counted(count, 'product')}: {text}"
    if count == total:
        return "Bring in this morning's count, or type it under “In stock”."
    return f"{counted(count, 'product')} have no advice until they are counted. See “To count”."


def _closure_name(event: Event) -> str:
    scope = ", ".join(filter(None, (event.supplier, event.name, event.category, event.store)))
    if event.kind is EventKind.CLOSED:
        return f"{scope} closed" if scope else "Closed"
    return f"No delivery ({scope})" if scope else "No delivery"


def _spans(days: Sequence[int]) -> str:
    parts = []
    for _, run in groupby(enumerate(days), key=lambda pair: pair[1] - pair[0]):
        names = [day_name(date.fromordinal(day)) for _, day in run]
        parts += [f"{names[0]} to {names[-1]}"] if len(names) > 2 else names
    return listed(parts)
