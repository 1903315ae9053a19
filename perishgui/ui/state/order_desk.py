"""The morning that Today shows: its day, its advice, and the edits that can be made to it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from perishgui.ledger.count import Count, Lot, Morning, Overrides
from perishgui.ledger.recorded_count import count_on, with_count
from perishgui.morning.line import Line
from perishgui.progress import Progress
from perishgui.project import Entry
from perishgui.ui.kit.worker import Worker
from perishgui.ui.state.advice import Advice, Adviser
from perishgui.ui.state.document import Document

_CLOCK_MS = 20_000


class OrderDesk(QObject):
    """Each `day` has its own count and overrides.

    `advice` is None until that of the day is worked out. After an edit it is the old one for as
    long as the worker is busy, so whatever is confirmed or exported comes from `advising`.
    """

    advised = Signal()
    day_changed = Signal()
    clock: Callable[[], date] = staticmethod(date.today)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._adviser = document, Adviser()
        self.today = self.day = self.clock()
        self.advice: Advice | None = None
        self.worker = Worker(self)
        self._asked: tuple[object, ...] = ()
        self.ticker = QTimer(self, interval=_CLOCK_MS)
        self.ticker.timeout.connect(self.follow_clock)
        self.ticker.start()
        document.loading.connect(self._forget)

    @property
    def morning(self) -> Morning:
        return self._document.project.morning(self.day)

    def look_at(self, day: date) -> None:
        if day != self.day:
            self.day = day
            self._drop_advice()
            self.day_changed.emit()

    def follow_clock(self) -> None:
        """A planner who is looking at another day stays there."""
        before, self.today = self.today, self.clock()
        if before == self.day:
            self.look_at(self.today)
        elif before != self.today:
            self.day_changed.emit()

    def advising(self) -> Callable[[Progress], Advice]:
        """The work of advising on the project as it is now."""
        document = self._document
        return partial(self._adviser.advise, document.project, self.day, document.filter)

    def update(self) -> None:
        """Work that is under way ends first, or a run of changes would leave nothing to show."""
        asked = self._document.project, self._document.filter
        is_same = self._asked and self._asked[0] is asked[0] and self._asked[1] == asked[1]
        if not (is_same or self.worker.busy):
            self._asked = asked
            self.worker.start(self.advising(), self._take)

    def entry(self, line: Line) -> Entry | None:
        """As it is now, which may be later than the advice."""
        known = self.advice.entries.get(line.identity) if self.advice else None
        return self._document.entry(known.key) if known else None

    def count(self, entry: Entry) -> Count:
        count = self.morning.count(entry.scenario.identity)
        return count._replace(lots=count.lots or count_on(entry.book, self.day))

    def set_lots(self, entry: Entry, lots: Sequence[Lot]) -> None:
        count, identity = self.count(entry), entry.scenario.identity
        if tuple(lots) == count.lots and not count.problem:
            return
        morning = self.morning.changed(
            identity, lots=tuple(lots), problem="", overrides=Overrides()
        )
        project = self._document.project.with_morning(morning)
        if not lots and count_on(entry.book, self.day):
            project = project.with_books({entry.key: with_count(entry.book, self.day, ())})
        self._document.edit("Change the count", project)

    def set_total(self, entry: Entry, units: float | None) -> None:
        """Of both shelves. What is on order stays, and so do reduced units that fit the total."""
        lots = self.count(entry).lots
        kept = [lot for lot in lots if lot.arrives]
        if units is not None:
            reduced = [lot for lot in lots if lot.reduced and not lot.arrives]
            rest = units - sum(lot.units for lot in reduced)
            kept = [Lot(rest), *reduced, *kept] if rest >= 0 else [Lot(units), *kept]
        self.set_lots(entry, kept)

    def set_factor(self, entry: Entry, factor: float | None) -> None:
        self._change("Change the demand factor", entry, demand_factor=factor)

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

    def overwrite(self, entry: Entry, figure: str, value: float | None) -> None:
        overrides = self.count(entry).overrides._replace(**{figure: value})
        self._change(f"Overwrite the {figure.replace('_', ' ')}", entry, overrides=overrides)

    def _take(self, advice: Advice) -> None:
        self.advice = advice
        self.advised.emit()

    def _drop_advice(self) -> None:
        self.worker.cancel()
        self.advice, self._asked = None, ()
        self.advised.emit()

    def _forget(self) -> None:
        self._adviser = Adviser()
        self.today = self.day = self.clock()
        self._drop_advice()

    def _change(self, label: str, entry: Entry, **values: Any) -> None:
        identity = entry.scenario.identity
        changed = self.morning.changed(identity, **values)
        if changed.count(identity) != self.morning.count(identity):
            self._edit(label, changed)

    def _edit(self, label: str, morning: Morning) -> None:
        self._document.edit(label, self._document.project.with_morning(morning))
