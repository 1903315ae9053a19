"""Narrowing a range to one store, one category, or what a search finds."""

from collections.abc import Sequence
from typing import NamedTuple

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
