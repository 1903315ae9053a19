"""Store, category and search for every page, and the total of what they let through."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from perishgui.model.units import counted
from perishgui.progress import Progress
from perishgui.project import Entry
from perishgui.ui.kit.form import LineEdit
from perishgui.ui.kit.widgets import FAINT, Choice, OneLine, named, row
from perishgui.ui.kit.worker import Worker
from perishgui.ui.state.document import Document

_TYPING_PAUSE_MS = 200
_EVERY = {"store": "All stores", "category": "All categories"}


class FilterBar(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._entries: Sequence[Entry] | None = None
        self._offered: dict[str, list[str]] = {}
        self.store, self.category = Choice("Store").narrow(), Choice("Category").narrow()
        self.search = named("Find", LineEdit(clearButtonEnabled=True, placeholderText="Find…"))
        self.search.setToolTip("Searches names, descriptions, stores, categories, plans and notes.")
        self._choices = {"store": self.store, "category": self.category}
        for choice in self._choices.values():
            choice.setMinimumContentsLength(11)
            choice.activated.connect(self._share)
        self.search.setFixedWidth(22 * self.fontMetrics().horizontalAdvance("0"))
        self.setLayout(row(self.store, self.category, self.search, margin=0))

        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._worker = Worker(self)
        self._pause.timeout.connect(self._search)
        self.search.textEdited.connect(lambda: self._pause.start())
        self.search.returnPressed.connect(self._search)
        QShortcut(QKeySequence.StandardKey.Find, self).activated.connect(self._start_search)
        document.loading.connect(self._pause.stop)
        document.loading.connect(self._worker.cancel)
        document.changed.connect(self._follow)
        self._follow()

    def _start_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _search(self) -> None:
        entries = self._document.project.entries
        self._pause.stop()
        work = partial(self._document.finder.prepare, entries if self.search.text() else ())
        self._worker.start_if_large(len(entries), work, lambda _: self._share())

    def _share(self) -> None:
        self._pause.stop()
        self._worker.cancel()
        self._document.filter = self._document.filter._replace(
            store=self.store.currentData(),
            category=self.category.currentData(),
            search=self.search.text(),
        )

    def _follow(self) -> None:
        wanted, entries = self._document.filter, self._document.project.entries
        for name, choice in self._choices.items():
            if entries is not self._entries:
                self._offer(name, {getattr(entry.scenario, name) for entry in entries})
            choice.choose(getattr(wanted, name))
        self._entries = entries
        if (
            not (self._pause.isActive() or self._worker.busy)
            and self.search.text() != wanted.search
        ):
            self.search.setText(wanted.search)

    def _offer(self, name: str, used: set[str | None]) -> None:
        labels, choice = sorted(filter(None, used), key=str.casefold), self._choices[name]
        # Filling it again would close the list under a planner who is choosing.
        if labels != self._offered.get(name):
            self._offered[name] = labels
            choice.offer([(_EVERY[name], None), *((label, label) for label in labels)])
            choice.setEnabled(bool(labels))


class ListTotal(OneLine):
    def __init__(self, document: Document) -> None:
        super().__init__(role=FAINT)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._document, self._adder = document, Worker(self)
        self.setContentsMargins(6, 0, 0, 0)
        self._summed: tuple[Sequence[Entry] | None, object] = None, None
        document.changed.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow()

    def _follow(self) -> None:
        if not self.isVisible():
            return
        document = self._document
        found, wording = document.found, (document.showing, document.units)
        if found is self._summed[0] and wording == self._summed[1]:
            return
        self._summed = found, wording
        text = counted(len(document.project.entries), "product")
        if len(found) < len(document.project.entries):
            text = f"{len(found):,} of {text}"
        showing, units = wording

        def with_profit(_: Progress) -> str:
            profits = [profit for e in found if (profit := showing.of(e).profit) is not None]
            some = f" from {len(profits):,}" if len(profits) < len(found) else ""
            return f"{text} · profit {units.rate(sum(profits))}{some}" if profits else text

        self._adder.start_if_large(len(found), with_profit, self.setText)
