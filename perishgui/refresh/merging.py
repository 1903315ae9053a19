"""Three-way merges of a project, for when two sides have changed it since a common version."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import fields, replace
from typing import Any, NamedTuple, TypeVar

from perishgui.errors import InputError
from perishgui.ledger.book import Book
from perishgui.ledger.count import Morning
from perishgui.model.calendar import Calendar
from perishgui.model.calendar_checks import event_key
from perishgui.model.catalogue import identity_key
from perishgui.model.scenario import INPUTS, Scenario
from perishgui.project import Entry, Project

Key = TypeVar("Key")
Value = TypeVar("Value")


class Merged(NamedTuple):
    """`clashes` are the titles of products for which an input of theirs gave way to ours."""

    project: Project
    clashes: list[str]


def aligned(project: Project, base: Project) -> Project:
    """A project from a file, in which each product has the key that it has in `base`."""
    entries, spare = list(project.entries), list(base.entries)
    unmatched = list(range(len(entries)))
    likenesses: tuple[Callable[[Scenario], Hashable], ...] = (lambda s: s.identity, _nameless)
    for likeness in likenesses:
        alike = defaultdict(list)
        for entry in reversed(spare):
            alike[likeness(entry.scenario)].append(entry)
        waiting, unmatched = unmatched, []
        for at in waiting:
            if found := alike.get(likeness(entries[at].scenario)):
                entries[at] = _sharing(entries[at], found.pop())
            else:
                unmatched.append(at)
        spare = [entry for found in alike.values() for entry in reversed(found)]
    return replace(project, entries=tuple(entries))


def merged(ours: Project, base: Project, theirs: Project, their_days_hold: bool = False) -> Merged:
    """Ours, with what theirs has changed. Where both changed one thing, ours holds.

    All three know a product by the same key. A product that either side deleted is gone.
    """
    if ours is base:
        return Merged(theirs, [])
    if theirs.daily != base.daily == ours.daily:
        return merged(theirs, base, ours, not their_days_hold)
    merge = _EntryMerge(ours.daily == theirs.daily, their_days_hold)
    settings = {
        field.name: _either(*(getattr(each, field.name) for each in (ours, base, theirs)))
        for field in fields(Project)
    }
    settings |= {
        "entries": merge.entries(ours, base, theirs),
        "calendar": _calendar(ours.calendar, base.calendar, theirs.calendar),
        "mornings": _mornings(ours, base, theirs),
    }
    return Merged(Project(**settings), merge.clashes)


class _EntryMerge:
    """Without `same_period`, their inputs and answers mean something else, and are not taken."""

    def __init__(self, same_period: bool, their_days_hold: bool) -> None:
        self._same_period, self._their_days_hold = same_period, their_days_hold
        self.clashes: list[str] = []

    def entries(self, ours: Project, base: Project, theirs: Project) -> tuple[Entry, ...]:
        own, old, other = ({e.key: e for e in each.entries} for each in (ours, base, theirs))
        found = {}
        for key, entry in own.items():
            if key in old and key in other:
                found[key] = self._entry(entry, old[key], other[key])
            elif key not in old or entry.scenario != old[key].scenario:
                found[key] = entry
        added = replace(theirs, entries=tuple(e for e in theirs.entries if e.key not in old))
        places = {identity_key(e.scenario.identity): key for key, e in found.items()}
        for entry in added.in_period(ours.units.period).entries:
            key = places.get(identity_key(entry.scenario.identity), entry.key)
            if (twin := found.get(key)) and twin.scenario != entry.scenario:
                self.clashes.append(twin.scenario.title)
            found[key] = (
                replace(twin, book=self._book(twin.book, Book(), entry.book)) if twin else entry
            )
        order = [*other, *own] if list(own) == list(old) else [*own, *other]
        return tuple(found[key] for key in dict.fromkeys(order) if key in found)

    def _entry(self, ours: Entry, base: Entry, theirs: Entry) -> Entry:
        if theirs is base:
            return ours
        if ours is base and self._same_period:
            return theirs
        entry = replace(ours, book=self._book(ours.book, base.book, theirs.book))
        if theirs.scenario != base.scenario and not self._same_period:
            self.clashes.append(ours.scenario.title)
        if not self._same_period:
            return entry
        if (scenario := self._scenario(ours, base, theirs)) != ours.scenario:
            entry = entry.edited(scenario)
        if theirs.answer and theirs.answer != base.answer:
            entry = entry.answered(theirs.answer)
        if theirs.plan and theirs.plan != base.plan and ours.plan in (None, base.plan):
            entry = entry.planned(theirs.plan)
        return replace(
            entry,
            before=_either(ours.before, base.before, theirs.before),
            learnt=_either(ours.learnt, base.learnt, theirs.learnt),
            profile=_either(ours.profile, base.profile, theirs.profile),
        )

    def _book(self, ours: Book, base: Book, theirs: Book) -> Book:
        if ours == base:
            return theirs
        return theirs.merged(base, ours) if self._their_days_hold else ours.merged(base, theirs)

    def _scenario(self, ours: Entry, base: Entry, theirs: Entry) -> Scenario:
        """Input by input. What was typed holds against what planning learnt meanwhile."""
        if base.scenario in (ours.scenario, theirs.scenario):
            return _either(ours.scenario, base.scenario, theirs.scenario)
        taken, clash = {}, False
        for name in ("name", *INPUTS):
            own, old, other = (getattr(each.scenario, name) for each in (ours, base, theirs))
            if other in (old, own):
                continue
            if own == old or (_is_learnt(ours, name) and not _is_learnt(theirs, name)):
                taken[name] = other
            elif name == "assumed":
                taken[name] = tuple(each for each in own if each in other)
            else:
                clash |= not _is_learnt(theirs, name)
        try:
            scenario = replace(ours.scenario, **taken)
        except InputError:
            scenario, clash = ours.scenario, True
        self.clashes += [scenario.title] if clash else []
        return scenario


def _is_learnt(entry: Entry, name: str) -> bool:
    inputs = entry.learnt.inputs if entry.learnt else {}
    return name in inputs and _plain(inputs[name]) == getattr(entry.scenario, name)


def _plain(value: Any) -> Any:
    return tuple(value) if isinstance(value, list) else value


def _nameless(scenario: Scenario) -> Hashable:
    """What a renamed product still has."""
    return tuple(getattr(scenario, name) for name in INPUTS)


def _sharing(entry: Entry, known: Entry) -> Entry:
    """Views know an unchanged entry by its being the same object."""
    if replace(entry, book=known.book) != known:
        return replace(entry, key=known.key)
    return known if entry.book == known.book else replace(known, book=entry.book)


def _either(ours: Value, base: Value, theirs: Value) -> Value:
    return theirs if ours is base or (theirs is not base and ours == base) else ours


def _by_key(
    ours: Mapping[Key, Value], base: Mapping[Key, Value], theirs: Mapping[Key, Value]
) -> dict[Key, Value]:
    picked = ((k, _either(ours.get(k), base.get(k), theirs.get(k))) for k in {**ours, **theirs})
    return {key: value for key, value in picked if value is not None}


def _mornings(ours: Project, base: Project, theirs: Project) -> dict[Any, Morning]:
    found = _by_key(ours.mornings, base.mornings, theirs.mornings)
    for day in {*ours.mornings, *theirs.mornings}:
        own, old, other = (each.morning(day) for each in (ours, base, theirs))
        if own != old != other:
            counts = _by_key(own.counts, old.counts, other.counts)
            factors = _by_key(own.store_factors, old.store_factors, other.store_factors)
            found[day] = Morning(day, counts, factors)
    return found


def _calendar(ours: Calendar, base: Calendar, theirs: Calendar) -> Calendar:
    if base in (ours, theirs):
        return _either(ours, base, theirs)
    events = _by_key(*(_grouped(each.events, event_key) for each in (ours, base, theirs)))
    country = _either(ours.country, base.country, theirs.country)
    return Calendar(tuple(event for same in events.values() for event in same), country)


def _grouped(values: Iterable[Value], key: Callable[[Value], Key]) -> dict[Key, list[Value]]:
    groups = defaultdict(list)
    for value in values:
        groups[key(value)].append(value)
    return dict(groups)
