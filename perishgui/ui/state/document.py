"""The open project, the selection and the undo history. Every view follows this one object."""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from perishgui.answers.answer import Answer
from perishgui.answers.filtering import Filter, Finder
from perishgui.answers.model_choice import Showing, Shown
from perishgui.errors import InputError
from perishgui.ledger.book import Book
from perishgui.model.catalogue import identity_key, title_of, unused_name
from perishgui.model.failure import Failure
from perishgui.model.scenario import MAX_NAME_LENGTH, Scenario
from perishgui.model.units import Units, counted
from perishgui.planning.plan import StorePlan
from perishgui.project import Entry, Project
from perishgui.refresh.merging import merged
from perishgui.steady.result import Result

UNDO_LIMIT = 200


class Lesson(NamedTuple):
    """An entry before and after it learnt from the ledger."""

    before: Entry
    after: Entry

    def taught(self, entry: Entry) -> Entry:
        """Unless its inputs or its records are no longer those that it learnt from."""
        if (entry.scenario, entry.book) != (self.before.scenario, self.before.book):
            return entry
        after = self.after
        return replace(entry.edited(after.scenario), learnt=after.learnt, profile=after.profile)


class Document(QObject):
    """`changed` follows every change of project, selection, switch or filter.

    `steady` is the switch that shows every scenario's steady state. Neither it nor the filters are
    part of the project.
    """

    changed = Signal()
    # Another project is about to be shown, so views drop what was chosen for this one.
    loading = Signal()
    loaded = Signal()
    # A refresh has changed products that had a plan.
    refreshed = Signal()
    # Asks the editor to show the named input.
    input_wanted = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.undo_stack.setUndoLimit(UNDO_LIMIT)
        self.project = Project()
        self.path: Path | None = None
        self.title = "Untitled"
        self.is_example = False
        self.selection: tuple[int, ...] = ()
        self.steady = False
        # Set by the editor. Takes in half-typed values, and says whether all of them were valid.
        self.settle: Callable[[], bool] = lambda: True
        self._saved: Project | None = self.project
        # For deleted products, their book in the file at that time and as others left it since.
        self._missed: dict[int, tuple[Book, Book]] = {}
        self._rows: dict[int, int] = {}
        self._shown: dict[int, Shown] = {}
        self._filter = Filter()
        self._finder = Finder(self.showing, self.units)

    @property
    def units(self) -> Units:
        return self.project.units

    @property
    def modified(self) -> bool:
        return self.project != self._saved

    @property
    def current(self) -> Entry | None:
        """The scenario in the editor: the first of the selection."""
        return self.entry(self.selection[0]) if self.selection else None

    @property
    def selected(self) -> list[Entry]:
        """In the project's order."""
        return [self.project.entries[row] for row in sorted(self._rows[k] for k in self.selection)]

    def entry(self, key: int) -> Entry | None:
        return self.project.entries[self._rows[key]] if key in self._rows else None

    @property
    def filter(self) -> Filter:
        return self._filter

    @filter.setter
    def filter(self, wanted: Filter) -> None:
        """The selection follows, so that no command acts on rows that are out of sight."""
        if wanted != self._filter:
            self.settle()
            self._filter = wanted
            keys = dict.fromkeys(entry.key for entry in self.found)
            kept = tuple(key for key in self.selection if key in keys)
            self.selection = kept or tuple(keys)[:1] or self.selection[:1]
            self.changed.emit()

    @property
    def store_filter(self) -> str | None:
        return self._filter.store

    @store_filter.setter
    def store_filter(self, store: str | None) -> None:
        self.filter = self._filter._replace(store=store)

    @property
    def visible(self) -> Sequence[Entry]:
        """The entries of the chosen store and category, whatever the search text."""
        return self._filter.visible(self.project.entries)

    @property
    def found(self) -> Sequence[Entry]:
        """The visible entries that also hold every word of the search text."""
        return self.finder.found(self.project.entries, self._filter)

    @property
    def finder(self) -> Finder:
        if self._finder.wording != (self.showing, self.units):
            self._finder = Finder(self.showing, self.units)
        return self._finder

    @property
    def showing(self) -> Showing:
        return Showing.STEADY_STATE if self.steady else Showing.BY_INPUTS

    @property
    def can_switch(self) -> bool:
        """Whether the switch changes the current scenario's answer."""
        return bool(self.current and self.current.scenario.has_real_weeks)

    def shown(self, entry: Entry) -> Shown:
        """Kept for each entry, since several views ask about all of them after every change."""
        known = self._shown.get(entry.key)
        if known is None or known.entry is not entry:
            known = self._shown[entry.key] = self.showing.of(entry)
        return known

    def answer_of(self, entry: Entry | None) -> Answer | None:
        return self.shown(entry).answer if entry else None

    def set_steady(self, steady: bool) -> None:
        if steady != self.steady:
            self.steady, self._shown = steady, {}
            self.changed.emit()

    def load(self, project: Project, path: Path | None, title: str, saved: bool = True) -> None:
        # Only an example has products, no file, and nothing to save.
        self.is_example = bool(project.entries and saved and not path)
        self._filter, self._finder = Filter(), Finder(self.showing, self.units)
        self.loading.emit()
        self.undo_stack.clear()
        self.path, self.title, self._saved = path, title, project if saved else None
        # A project from before there were store plans must still open with its results in view.
        real = [entry for entry in project.entries if entry.scenario.has_real_weeks]
        self.steady = any(e.answer for e in real) and not any(e.plan for e in real)
        self._shown, self._missed = {}, {}
        self.show(project, ())
        self.loaded.emit()

    def mark_saved(self, project: Project, path: Path) -> None:
        self.path, self.title, self._saved = path, path.stem, project
        self.is_example = False
        self.changed.emit()

    def take_in(self, theirs: Project, base: Project) -> list[str]:
        """What others made of the saved `base`. It is no edit. Returns the merge's clashes."""
        project, clashes = merged(self.project, base, theirs)
        gone = {e.key: e.book for e in base.entries if e.key not in self._rows}
        for entry in (entry for entry in theirs.entries if entry.key in gone):
            self._missed[entry.key] = self._missed.get(entry.key, [gone[entry.key]])[0], entry.book
        self._saved = theirs
        self.show(project, self.selection)
        return clashes

    def with_missed_days(self, project: Project) -> Project:
        """For the undo stack: a deleted product comes back with what was recorded meanwhile."""
        back = (entry for entry in project.entries if entry.key in self._missed)
        books = {e.key: e.book.merged(*self._missed.pop(e.key)) for e in back}
        return project.with_books(books) if books else project

    def select(self, keys: Sequence[int]) -> None:
        if keys and tuple(keys) != self.selection:
            self.settle()
            self.selection = tuple(keys)
            self.changed.emit()

    def record(
        self,
        answers: Mapping[int, Result | Failure],
        plans: Mapping[int, StorePlan | Failure] = MappingProxyType({}),
        lessons: Mapping[int, Lesson] = MappingProxyType({}),
    ) -> None:
        """Store them by entry key. Solving is no edit, so it cannot be undone."""
        entries, rows = list(self.project.entries), self._rows
        for key in lessons.keys() & rows.keys():
            entries[rows[key]] = lessons[key].taught(entries[rows[key]])
        for key in answers.keys() & rows.keys():
            entries[rows[key]] = entries[rows[key]].answered(answers[key])
        for key in plans.keys() & rows.keys():
            entries[rows[key]] = entries[rows[key]].planned(plans[key])
        self.project = replace(self.project, entries=tuple(entries))
        self.changed.emit()

    def edit(self, label: str, project: Project, select: Sequence[int] = ()) -> None:
        """The one way to change the project: a labelled step that can be undone."""
        # Twin scenarios are equal, so moving one past the other shows only in the keys.
        if project != self.project or [e.key for e in project.entries] != list(self._rows):
            self.undo_stack.push(_Edit(self, label, project, tuple(select) or self.selection))

    def show(self, project: Project, selection: Sequence[int]) -> None:
        """For `load` and the undo stack only."""
        self.project = project
        self._rows = {entry.key: row for row, entry in enumerate(project.entries)}
        self._filter = self._filter.fitted_to(project.entries)
        kept = tuple(key for key in selection if key in self._rows)
        self.selection = kept or tuple(entry.key for entry in (self.found or project.entries)[:1])
        self.changed.emit()

    def replace_entries(self, label: str, entries: Iterable[Entry]) -> None:
        """Raises `InputError` if one would take the name and store of another product."""
        new = {entry.key: entry for entry in entries}
        old = {key: entry.scenario for key in new if (entry := self.entry(key))}
        renamed = {key for key in old if new[key].scenario.identity != old[key].identity}
        taken = self._taken(apart_from=renamed) if renamed else set()
        for key in renamed:
            identity = new[key].scenario.identity
            if unused_name(identity, taken) != identity[0]:
                edited = "name" if identity[0] != old[key].name else "store"
                raise InputError(f"The project already has “{title_of(identity)}”.", edited)
        self._arrange(label, (new.get(entry.key, entry) for entry in self.project.entries))

    def add(self, label: str, scenarios: Iterable[Scenario]) -> list[Entry]:
        taken = self._taken()
        named = ((s, unused_name(s.identity, taken)) for s in scenarios)
        added = [Entry(s if name == s.name else s.changed(name=name)) for s, name in named]
        # The filter would hide what was just added.
        self._filter = Filter()
        self._arrange(label, (*self.project.entries, *added), added[:1])
        return added

    def apply_refresh(self, label: str, project: Project, keys: Container[int]) -> list[Entry]:
        """An edit that changed or added these entries. Returns those that need planning."""
        touched = [entry for entry in project.entries if entry.key in keys]
        if any(entry.key not in self._rows for entry in touched):
            self._filter = Filter()
        in_view = self._filter.visible(touched)
        self.edit(label, project, [entry.key for entry in in_view[:1]])
        unplanned = [entry for entry in touched if not self.shown(entry).found]
        if any(entry.before for entry in unplanned):
            self.refreshed.emit()
        return unplanned

    def duplicate_selected(self) -> None:
        self.settle()
        taken = self._taken()
        copies = {entry.key: _copy_of(entry, taken) for entry in self.selected}
        entries = (e for entry in self.project.entries for e in (entry, copies.get(entry.key)) if e)
        self._arrange(f"Duplicate {counted(len(copies), 'product')}", entries, copies.values())

    def delete_selected(self) -> None:
        doomed = set(self.selection)
        first = min((self._rows[key] for key in doomed), default=0)
        kept = [entry for entry in self.project.entries if entry.key not in doomed]
        in_view = [entry for entry in self.found if entry.key not in doomed]
        neighbour = [e for e in in_view if self._rows[e.key] > first][:1] or in_view[-1:]
        self._arrange(f"Delete {counted(len(doomed), 'product')}", kept, neighbour)

    def move_selected(self, step: int) -> None:
        """Move the selection one place up (−1) or down (1) among the rows in view."""
        entries, moving = list(self.found)[::-step], set(self.selection)
        for row in range(1, len(entries)):
            if entries[row].key in moving and entries[row - 1].key not in moving:
                entries[row - 1], entries[row] = entries[row], entries[row - 1]
        places = {old.key: new for old, new in zip(self.found, entries[::-step], strict=True)}
        moved = (places.get(entry.key, entry) for entry in self.project.entries)
        self._arrange("Move up" if step < 0 else "Move down", moved)

    def _taken(self, apart_from: Container[int] = ()) -> set[tuple[str, str]]:
        others = (entry for entry in self.project.entries if entry.key not in apart_from)
        return {identity_key(entry.scenario.identity) for entry in others}

    def _arrange(self, label: str, entries: Iterable[Entry], select: Iterable[Entry] = ()) -> None:
        self.edit(label, replace(self.project, entries=tuple(entries)), [e.key for e in select])


def _copy_of(entry: Entry, taken: set[tuple[str, str]]) -> Entry:
    suffix, (name, store) = " (copy)", entry.scenario.identity
    name = unused_name((name[: MAX_NAME_LENGTH - len(suffix)] + suffix, store), taken)
    return Entry(entry.scenario, entry.answer, entry.outdated, plan=entry.plan).edited(
        entry.scenario.changed(name=name)
    )


class _Edit(QUndoCommand):
    """Swaps the project with its other version. Projects share their entries, so this is cheap."""

    def __init__(
        self, document: Document, label: str, project: Project, selection: tuple[int, ...]
    ) -> None:
        super().__init__(label)
        self._document, self._left = document, document.project
        self._other = project
        self._selections = document.selection, selection

    def redo(self) -> None:
        self._swap(self._selections[1])

    def undo(self) -> None:
        self._swap(self._selections[0])

    def _swap(self, selection: tuple[int, ...]) -> None:
        now, target = self._document.project, self._other
        if now is not self._left:
            # Answers found since an edit outlast its undoing, and so do days that others recorded.
            target = merged(target, self._left, now, their_days_hold=True).project
        target = self._document.with_missed_days(target)
        self._other, self._left = now, target
        self._document.show(target, selection)
