"""The morning that the Orders tab shows, and the edits that can be made to it."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING, Any

from perishgui.ledger.count import Lot, Morning, Overrides
from perishgui.model.catalogue import Identity
from perishgui.morning.line import Line
from perishgui.progress import SILENT, Progress
from perishgui.project import Entry
from perishgui.ui.state.document import Document

if TYPE_CHECKING:
    from perishgui.morning.briefing import Briefing


class OrderDesk:
    """Each `day` has its own count and overrides."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self.day = date.today()
        self._known: dict[int, tuple[object, Line]] = {}
        document.loading.connect(self._return_to_today)

    @property
    def morning(self) -> Morning:
        return self._document.project.morning(self.day)

    @property
    def briefing(self) -> "Briefing":
        from perishgui.morning.briefing import Briefing

        return Briefing(self._document.project, self.day)

    def stale(self, entries: Sequence[Entry], briefing: "Briefing") -> list[Entry]:
        """Those whose line has to be worked out again."""
        known = self._known
        return [e for e in entries if e.key not in known or known[e.key][0] != briefing.basis(e)]

    def work_out(
        self, entries: Sequence[Entry], briefing: "Briefing", progress: Progress = SILENT
    ) -> dict[int, tuple[object, Line]]:
        """Safe on a worker. Hand what it returns to `lines`."""
        found: dict[int, tuple[object, Line]] = {}
        for index, entry in enumerate(entries):
            progress.advance(index / len(entries))
            found[entry.key] = briefing.basis(entry), briefing.line(entry)
        return found

    def lines(self, worked_out: dict[int, tuple[object, Line]]) -> list[Line]:
        document, known = self._document, self._known | worked_out
        self._known = {entry.key: known[entry.key] for entry in document.visible}
        twins = document.project.repeated_keys
        lines = [line for key, (_, line) in self._known.items() if key not in twins]
        return self.briefing.completed(lines, document.store_filter)

    def take_count(self, counted: Morning) -> None:
        """Rows that an earlier file got wrong, and so left without a product, go."""
        known = {scenario.identity for scenario in self._document.project.scenarios}
        kept = {identity: c for identity, c in self.morning.counts.items() if identity in known}
        self._edit("Load a stock count", replace(self.morning, counts=kept).recounted(counted))

    def set_lots(self, identity: Identity, lots: Sequence[Lot]) -> None:
        count = self.morning.count(identity)
        if tuple(lots) != count.lots or count.problem:
            self._change(
                "Change the count", identity, lots=tuple(lots), problem="", overrides=Overrides()
            )

    def set_total(self, identity: Identity, units: float | None) -> None:
        """Of the primary shelf. What is reduced or on order stays."""
        others = [lot for lot in self.morning.count(identity).lots if lot.reduced or lot.arrives]
        self.set_lots(identity, others if units is None else [Lot(units), *others])

    def set_factor(self, identity: Identity, factor: float | None) -> None:
        self._change("Change the demand factor", identity, demand_factor=factor)

    def set_store_factor(self, factor: float | None) -> None:
        """For the store that is shown, or else for all."""
        chosen, morning = self._document.store_filter, self.morning
        stores = {chosen} if chosen else {s.store for s in self._document.project.scenarios}
        factors = {
            store: old for store, old in morning.store_factors.items() if store not in stores
        }
        factors |= {} if factor is None else dict.fromkeys(stores, factor)
        if factors != morning.store_factors:
            self._edit("Change the store's demand factor", replace(morning, store_factors=factors))

    def overwrite(self, identity: Identity, figure: str, value: float | None) -> None:
        overrides = self.morning.count(identity).overrides._replace(**{figure: value})
        self._change(f"Overwrite the {figure.replace('_', ' ')}", identity, overrides=overrides)

    def _return_to_today(self) -> None:
        self.day = date.today()

    def _change(self, label: str, identity: Identity, **values: Any) -> None:
        changed = self.morning.changed(identity, **values)
        if changed.count(identity) != self.morning.count(identity):
            self._edit(label, changed)

    def _edit(self, label: str, morning: Morning) -> None:
        self._document.edit(label, self._document.project.with_morning(morning))
