"""The calendar's entries and lifts in a few words each."""

from collections import Counter
from datetime import date
from typing import NamedTuple

from perishgui.analysis.month import Effect, Month
from perishgui.demand.closures import Closure
from perishgui.demand.dated import LiftSource
from perishgui.model.calendar import Event, EventKind
from perishgui.model.units import Units, counted, listed
from perishgui.model.week import day_name

SOURCES = {
    LiftSource.LEARNT: "learnt from past sales",
    LiftSource.TYPED: "set by you",
    LiftSource.ASSUMED: "assumed from the price",
    LiftSource.UNKNOWN: "not known",
}


class Chip(NamedTuple):
    """A line in a day's box. A likely closure has no `kind`."""

    text: str
    figure: str
    kind: EventKind | None


def times(factor: float | None) -> str:
    return "?" if factor is None else f"×{round(factor, 2 if factor < 1.5 else 1):g}"


def what(event: Event, units: Units) -> str:
    detail = ""
    if event.kind is EventKind.PROMOTION:
        detail = f"at {units.money(event.price)}" if event.price else f"{event.percent_off:g}% off"
    if event.kind in (EventKind.CLOSED, EventKind.NO_DELIVERY):
        return ": ".join(filter(None, (event.kind.capitalize(), event.label)))
    return ", ".join(filter(None, (event.title, detail)))


def basis(sources: Counter[LiftSource]) -> str:
    """Where the factors of an effect come from."""
    if sources.keys() == {LiftSource.UNKNOWN}:
        return "Not known: there is no past to learn from. It is ordered for as a usual day."
    text = listed([f"{SOURCES[each]} for {counted(n, 'product')}" for each, n in sources.items()])
    return f"{text[0].upper()}{text[1:]}."


def chips(month: Month, day: date, today: date) -> list[Chip]:
    """The holiday's own lift is not among them: it stands beside the date."""
    found = [
        Chip(": ".join(filter(None, (event.kind.capitalize(), event.scope))), "", event.kind)
        for event in month.events_on(day)
        if event.kind in (EventKind.CLOSED, EventKind.NO_DELIVERY)
    ]
    if any(closure.day == day for closure in month.closures):
        found.append(Chip("Closed?", "", None))
    for effect in month.effects.get(day, ()):
        if event := effect.event:
            is_named = event.label and event.label != month.holidays.get(day)
            text = event.title if is_named and not event.name else event.scope or event.title
            found.append(Chip(text, figure(effect, today), event.kind))
    return found


def figure(effect: Effect, today: date) -> str:
    """Nobody needs to guess a day that is over."""
    return "" if effect.factor is None and effect.day < today else times(effect.factor)


def closure_question(closures: list[Closure]) -> list[str]:
    """For the likely closures of one day."""
    if not closures:
        return []
    stores, first = listed([each.store for each in closures if each.store]), closures[0]
    return [
        f"Are you closed on {day_name(first.day)}{stores and f' in {stores}'}? "
        f"N{first.reason[1:]}. Until you say so, it is ordered for as open."
    ]
