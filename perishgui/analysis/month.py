"""Some weeks of the calendar for a part of the range, with the lift expected on each day."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from perishgui.demand.closures import Closure
from perishgui.demand.dated import Lift, LiftSource
from perishgui.model.calendar import Event, EventKind, Schedule
from perishgui.model.calendar_checks import Doubt, calendar_doubts
from perishgui.model.holidays import holidays_during
from perishgui.model.scenario import Scenario
from perishgui.progress import SILENT, Progress
from perishgui.project import Entry, Project

# Likely closures are named this many days ahead, whichever month is in view.
_NOTICE = 21
_LEAST_SALES = 1e-6


class Effect(NamedTuple):
    """One cause on one day, for the products that it moves. A holiday has no `event`.

    `factor` is for the units of those whose lift is known, and None if none's is.
    """

    day: date
    cause: str
    event: Event | None
    products: list[tuple[Scenario, Lift]]
    factor: float | None
    sources: Counter[LiftSource]

    def overwriting(self, **scope: Any) -> Event:
        """The event that would take the planner's own factor. `scope` narrows it."""
        event = self.event or Event(self.day, self.day, EventKind.DEMAND, label=self.cause)
        return replace(event, **{name: value for name, value in scope.items() if value})


class Month(NamedTuple):
    """`events` are those of any date that concern the products, or no product at all.

    `closed` are the days on which none of the products is sold.
    """

    days: range
    holidays: Mapping[date, str] = {}
    events: Sequence[Event] = ()
    effects: Mapping[date, Sequence[Effect]] = {}
    closed: frozenset[date] = frozenset()
    doubts: Sequence[Doubt] = ()
    closures: Sequence[Closure] = ()

    def events_on(self, day: date) -> list[Event]:
        return [event for event in self.events if event.first <= day <= event.last]

    @property
    def factors(self) -> dict[Event, float | None]:
        """Each event's, on the first of its days here."""
        effects = (each for day in sorted(self.effects, reverse=True) for each in self.effects[day])
        return {each.event: each.factor for each in effects if each.event}


def month_of(
    project: Project, entries: Sequence[Entry], days: range, today: date,
    progress: Progress = SILENT,
) -> Month:  # fmt: skip
    found: dict[tuple[date, str, Event | None], list[tuple[Scenario, Lift]]] = defaultdict(list)
    concerning: set[Event] = set()
    dates = set(map(date.fromordinal, days))
    closed = set(dates) if entries else set()
    # By day, the sales of products that a holiday moves too little to be listed.
    unmoved: dict[date, float] = defaultdict(float)
    for index, entry in enumerate(entries):
        progress.advance(index / len(entries))
        effects = project.dated_demand(entry).effects
        concerning.update(effects.schedule.events)
        usual = dates - effects.closed_dates(days)
        closed -= usual
        for lift in effects.lifts(days):
            event = _event_behind(lift, effects.schedule)
            found[lift.day, lift.cause, event].append((entry.scenario, lift))
            if not (event and event.kind is EventKind.PROMOTION):
                usual.discard(lift.day)
        for day in usual:
            unmoved[day] += _sales(entry.scenario)
    by_day = defaultdict(list)
    for (day, cause, event), products in found.items():
        by_day[day].append(_effect(day, cause, event, products, 0 if event else unmoved[day]))
    for same_day in by_day.values():
        same_day.sort(key=lambda each: (each.factor is not None, -len(each.products)))
    doubts = calendar_doubts(project.calendar, project.scenarios, progress)
    concerning.update(doubt.events[0] for doubt in doubts if len(doubt.events) == 1)
    named = holidays_during(project.calendar.country, days)
    return Month(
        days,
        {date.fromordinal(day): holiday.name for day, holiday in named.items()},
        sorted((e for e in project.calendar.events if e in concerning), key=lambda e: e.first),
        dict(by_day),
        frozenset(closed),
        [doubt for doubt in doubts if concerning.issuperset(doubt.events)],
        _closures(project, entries, days, today.toordinal()),
    )


def _event_behind(lift: Lift, schedule: Schedule) -> Event | None:
    for event in reversed(schedule.events):
        moves_demand = event.kind in (EventKind.PROMOTION, EventKind.DEMAND)
        is_alike = event.title == lift.cause and event.factor in (None, lift.factor)
        if moves_demand and is_alike and event.first <= lift.day <= event.last:
            return event
    return None


def _effect(
    day: date, cause: str, event: Event | None, products: list[tuple[Scenario, Lift]], rest: float
) -> Effect:
    usual = lifted = 0.0
    for scenario, lift in products:
        if lift.source is not LiftSource.UNKNOWN:
            sales = _sales(scenario)
            usual, lifted = usual + sales, lifted + sales * lift.factor
    products.sort(key=lambda each: (each[1].source is not LiftSource.UNKNOWN, -each[1].factor))
    sources = Counter(lift.source for _, lift in products)
    factor = (lifted + rest) / (usual + rest) if usual else None
    return Effect(day, cause, event, products, factor, sources)


def _sales(scenario: Scenario) -> float:
    return scenario.primary_observed_sales or _LEAST_SALES


def _closures(project: Project, entries: Sequence[Entry], days: range, today: int) -> list[Closure]:
    if not project.has_ledger:
        return []
    from perishgui.refresh.profiles import suggested_closures

    stores, soon = {entry.scenario.store for entry in entries}, range(today, today + _NOTICE)
    # Beyond a year and a bit, the same holidays would only come again.
    ahead = range(today, min(max(days.stop, soon.stop), today + 400))
    return [
        each
        for each in suggested_closures(project, ahead)
        if each.store in stores and (each.day.toordinal() in days or each.day.toordinal() in soon)
    ]
