"""Adds events to a calendar, and names those that clash or match no product."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from perishgui.model.calendar import Calendar, Event, EventKind, Schedule
from perishgui.model.catalogue import label_key
from perishgui.model.scenario import Scenario
from perishgui.progress import SILENT, Progress


class Doubt(NamedTuple):
    """One event that matches no product, or two that clash."""

    events: tuple[Event, ...]
    message: str


def with_events(calendar: Calendar, events: Iterable[Event]) -> Calendar:
    """Each replaces any with the same dates, kind and scope, and takes its place in the order."""
    new: dict[object, dict[Event, None]] = {}
    for event in events:
        new.setdefault(event_key(event), {})[event] = None
    keys = set(new)
    merged: list[Event] = []
    for old in calendar.events:
        merged += new.pop(key, {}) if (key := event_key(old)) in keys else [old]
    return replace(calendar, events=(*merged, *(each for same in new.values() for each in same)))


def event_key(event: Event) -> object:
    scopes = event.name, event.store, event.category, event.supplier
    return event.first, event.last, event.kind, *map(label_key, scopes)


def described(event: Event) -> str:
    """As in: “promotion, Milk, Leeds” (2026-03-02 to 2026-03-08)."""
    span = str(event.first) if event.first == event.last else f"{event.first} to {event.last}"
    return f"“{', '.join(filter(None, (event.kind, event.scope)))}” ({span})"


def calendar_doubts(
    calendar: Calendar, scenarios: Sequence[Scenario], progress: Progress = SILENT
) -> list[Doubt]:
    matched: set[Event] = set()
    clashes: dict[tuple[Event, ...], Doubt] = {}
    seen: set[tuple[tuple[int, ...], float | None]] = set()
    for scenario in scenarios:
        progress.check()
        schedule = calendar.of(scenario)
        if (key := (tuple(map(id, schedule.events)), scenario.list_price)) in seen:
            continue
        seen.add(key)
        matched.update(schedule.events)
        for one, other, figure in _clashes(schedule, scenario.list_price):
            said = f"{described(one)} and {described(other)} give “{scenario.title}” two {figure}."
            clashes.setdefault((one, other), Doubt((one, other), said))
    unmatched = (event for event in calendar.events if event not in matched)
    return [
        *clashes.values(),
        *(Doubt((event,), f"{described(event)} matches no product.") for event in unmatched),
    ]


def _clashes(schedule: Schedule, list_price: float | None) -> Iterator[tuple[Event, Event, str]]:
    """Only on days when the store is open, and only where neither is the narrower."""
    figured = [e for e in schedule.events if e.kind is EventKind.PROMOTION or e.factor is not None]
    running: list[Event] = []
    for event in sorted(figured, key=lambda each: each.first):
        running = [each for each in running if each.last >= event.first]
        for other in running:
            if (other.kind, other.narrowness) != (event.kind, event.narrowness):
                continue
            days = range(event.first.toordinal(), min(event.last, other.last).toordinal() + 1)
            figure = _differing(other, event, list_price)
            if figure and not schedule.closed(days).all():
                yield other, event, figure
        running.append(event)


def _differing(one: Event, other: Event, list_price: float | None) -> str:
    if one.kind is EventKind.PROMOTION:
        price = list_price or 1
        if abs(one.share_off(price) - other.share_off(price)) * price > 0.005:
            return "prices"
    factors = {one.factor, other.factor}
    return "factors" if len(factors - {None}) > 1 else ""
