"""What a list of new figures would do to a project, and the project once it is done."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from perishgui.answers.model_choice import Showing, Shown
from perishgui.errors import InputError
from perishgui.model.catalogue import Catalogue, Identity, ambiguity, identity_key
from perishgui.model.scenario import INPUTS, Scenario
from perishgui.model.units import input_summary
from perishgui.project import Before, Entry, Project

SHORT_TITLES = {"primary_observed_sales": "Sales", "primary_observed_stock": "Stock"}
_PREVIEW_TITLES = SHORT_TITLES | {
    "primary_elasticity": "Elasticity",
    "primary_stock_effect": "Stock effect",
    "demand_cv": "Variability",
}


class Change(NamedTuple):
    """`text` gives each input's old and new value."""

    old: Entry
    new: Scenario
    text: str

    @property
    def needs_planning(self) -> bool:
        return not self.new.has_same_plan(self.old.scenario)


class Refresh:
    """Sorts new figures into products that are new, changed and unchanged. It edits nothing."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self.new: list[Scenario] = []
        self.changed: list[Change] = []
        self.unchanged: list[Entry] = []
        self.refused: list[tuple[Identity, str]] = []
        self._entries = entries
        self._mentioned: set[int] = set()
        self._sources: dict[tuple[str, str], str] = {}
        self._catalogue = Catalogue(entry.scenario for entry in entries)
        self._entry_of = {id(entry.scenario): entry for entry in entries}

    def revise(
        self,
        identity: Identity,
        edit: Callable[[Scenario], Scenario],
        told: Sequence[str],
        create: Callable[[], Scenario],
        any_store: bool,
        source: str,
        description: str | None = None,
    ) -> Scenario:
        """Edit one product, or `create` it. Raises `InputError` if that cannot be done.

        The preview lists the inputs in `told`. With `any_store`, the name alone finds the product.
        `source` is what to call this update if another one repeats it.
        """
        old = self._find(identity, description, any_store)
        if old:
            identity = old.scenario.identity
            self._mentioned.add(old.key)
        if earlier := self._sources.get(identity_key(identity)):
            raise InputError(f"{earlier} already gives this product, and is used.", "name")
        if old:
            scenario = edit(old.scenario)
            if scenario == old.scenario:
                self.unchanged.append(old)
            else:
                self.changed.append(Change(old, scenario, _told(old.scenario, scenario, told)))
        else:
            self.new.append(scenario := create())
        self._sources[identity_key(identity)] = source
        return scenario

    @property
    def absent(self) -> list[Entry]:
        """In the project but not among the new figures. They stay as they are."""
        return [entry for entry in self._entries if entry.key not in self._mentioned]

    @property
    def found_any(self) -> bool:
        """Whether any of the figures were meant for a product of the project."""
        return bool(self._mentioned)

    def applied(self, project: Project, showing: Showing) -> tuple[Project, list[Entry]]:
        """The refreshed project, and its entries that are changed or new."""
        changes = {change.old.key: change for change in self.changed}
        replans = any(change.needs_planning for change in self.changed)
        entries, touched = [], []
        for entry in project.entries:
            change = changes.get(entry.key)
            fresh = entry.edited(change.new) if change else entry
            if change and change.needs_planning:
                fresh = replace(fresh, before=_figures(showing.of(entry)))
            elif replans and entry.before:
                fresh = replace(fresh, before=None)
            entries.append(fresh)
            touched += [fresh] * bool(change)
        added = list(map(Entry, self.new))
        return replace(project, entries=(*entries, *added)), [*touched, *added]

    def _find(self, identity: Identity, description: str | None, any_store: bool) -> Entry | None:
        products = self._catalogue.products(*identity, description, any_store)
        found = [self._entry_of[id(scenario)] for scenario in products]
        if len(found) < 2:
            return found[0] if found else None
        self._mentioned.update(entry.key for entry in found)
        raise InputError(ambiguity(identity[0], [each.identity for each in products]), "name")


def before_of(shown: Shown) -> Before | None:
    """Its figures before the last refresh, if the model that is shown made them."""
    before = shown.entry.before
    return before if before and before.steady == shown.steady else None


def profit_change(shown: Shown) -> float | None:
    before = before_of(shown)
    return answer.profit - before.profit if before and (answer := shown.answer) else None


def _figures(shown: Shown) -> Before | None:
    if answer := shown.answer:
        return Before(float(answer.profit), float(answer.outcome.order_quantity), shown.steady)
    return shown.entry.before


def _told(old: Scenario, new: Scenario, names: Sequence[str]) -> str:
    parts = []
    for name in names:
        was, now = getattr(old, name), getattr(new, name)
        title = _PREVIEW_TITLES.get(name) or INPUTS[name].title
        if was != now and name != "assumed":
            parts.append(f"{title} {_said(name, was)} → {_said(name, now, name in new.assumed)}")
        elif name in old.assumed and name not in new.assumed:
            parts.append(f"{title} {_said(name, now)} is no longer assumed")
    return "; ".join(parts)


def _said(name: str, value: Any, assumed: bool = False) -> str:
    text = (INPUTS[name].blank or "none") if value is None else input_summary(value)
    return text + " (assumed)" * assumed
