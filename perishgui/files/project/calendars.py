"""The calendar, to and from a record of a project file."""

from msgspec.structs import asdict

from perishgui.files.project import format as stored
from perishgui.model.calendar import Calendar, Event, EventKind


def calendar_from(events: list[stored.Event], country: str | None) -> Calendar:
    return Calendar(tuple(map(_event, events)), country)


def event_record(event: Event) -> stored.Event:
    return stored.Event(*(getattr(event, name) for name in stored.Event.__struct_fields__))


def _event(record: stored.Event) -> Event:
    values = asdict(record)
    values["kind"] = EventKind(record.kind)
    return Event(**values)
