"""Narrowing a range to one store, one category, or what a search finds."""

from collections.abc import Sequence
from typing import NamedTuple

from perishgui.answers.attention import attention, notes_of
from perishgui.answers.model_choice import Showing
from perishgui.model.units import Units
from perishgui.progress import Progress
from perishgui.project import Entry


class Filter(NamedTuple):
    """None stands for every store, or every category."""

    store: str | None = None
    category: str | None = None
    search: str = ""

    def visible(self, entries: Sequence[Entry]) -> Sequence[Entry]:
        if self.store is not None:
            entries = [entry for entry in entries if entry.scenario.store == self.store]
        if self.category is not None:
            entries = [entry for entry in entries if entry.scenario.category == self.category]
        return entries

    def fitted_to(self, entries: Sequence[Entry]) -> "Filter":
        """Without a store or a category that none of the entries has."""
        store, category, search = self
        if store is not None and all(entry.scenario.store != store for entry in entries):
            store = None
        if category is not None and all(entry.scenario.category != category for entry in entries):
            category = None
        return Filter(store, category, search)


class Finder:
    """Applies a whole filter. Notes are slow to word, so each entry's text is kept."""

    def __init__(self, showing: Showing, units: Units) -> None:
        self.wording = showing, units
        self._texts: dict[int, tuple[Entry, str]] = {}
        self._entries: Sequence[Entry] = ()
        self._filter = Filter()
        self._found: Sequence[Entry] = ()

    def found(self, entries: Sequence[Entry], wanted: Filter) -> Sequence[Entry]:
        """The very same list for as long as nothing changes."""
        if entries is not self._entries or wanted != self._filter:
            found = wanted.visible(entries)
            for word in wanted.search.casefold().split():
                found = [entry for entry in found if word in self._text(entry)]
            self._entries, self._filter, self._found = entries, wanted, found
        return self._found

    def prepare(self, entries: Sequence[Entry], progress: Progress) -> None:
        """Words the texts ahead of a search. Safe on a worker."""
        for entry in entries:
            progress.check()
            self._text(entry)

    def _text(self, entry: Entry) -> str:
        known = self._texts.get(entry.key)
        if not known or known[0] is not entry:
            showing, units = self.wording
            shown, scenario = showing.of(entry), entry.scenario
            concern = attention(shown, units)
            parts = (
                scenario.title, scenario.category, shown.status, shown.plain_status,
                notes_of(shown, units) or scenario.caveat, concern and concern.reason,
            )  # fmt: skip
            known = self._texts[entry.key] = entry, " ".join(filter(None, parts)).casefold()
        return known[1]
