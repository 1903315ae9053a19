"""Replays the latest weeks of the ledger, or of a sales history, for the products in view."""

from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtWidgets import QLabel, QMenu, QSpinBox

from perishgui.analysis.back_tests import BackTester, Findings, ledger_back_test
from perishgui.analysis.replayed_weeks import LIMITS, BackTest
from perishgui.demand.assumptions import Assumptions
from perishgui.demand.history import Group
from perishgui.errors import InputError
from perishgui.ledger.book import Kind
from perishgui.model.units import counted
from perishgui.progress import Progress
from perishgui.project import Project
from perishgui.refresh.from_fits import other_period, with_categories
from perishgui.ui.kit.cards import Card, Notices, leading
from perishgui.ui.kit.prompts import TABLE_FILTER, file_to_open
from perishgui.ui.kit.widgets import (
    FAINT,
    STRETCH,
    Choice,
    OneLine,
    Text,
    button,
    column,
    named,
    panel,
    row,
)
from perishgui.ui.kit.worker import wait_for
from perishgui.ui.pages.results_view import ResultsView
from perishgui.ui.plots.backtest import BackTestFigure

_INVITATION = (
    "What would the plans have earned? Each week is planned from the sales before it alone, and "
    "its own sales are then played against those orders. That takes a second or two a product."
)


class _History(NamedTuple):
    name: str
    groups: list[Group]
    notes: list[str]


class BackTestView(ResultsView):
    title = "Back-test"
    history: _History | None = None

    def build(self) -> None:
        self.source, self.figure = Choice("Sales from").narrow(), BackTestFigure()
        self.choose = button("&Sales history…", self.choose_history)
        self.start, self.cancel = leading(button("", self._run)), button("Cancel", self.begin)
        self.life = named("Shelf life", QSpinBox(maximum=365))
        self.cost = named("Cost", QSpinBox(maximum=100, suffix="%"))
        self.notices, read_out = Notices(), OneLine(" ", FAINT)
        words = QLabel("For products not in the project: shelf life"), QLabel("cost as % of price")
        self._unknown = panel(row(words[0], self.life, words[1], self.cost))
        self.figure.hovered.connect(read_out.setText)
        self.source.activated.connect(self.begin)
        for box in (self.life, self.cost):
            box.setSpecialValueText("not given")
            box.valueChanged.connect(self.begin)
        self.worker.busy_changed.connect(self._show_busy)
        picture = Card(column(self.figure, read_out, grow=self.figure))
        controls = row(
            self.start, self.cancel, *self.source.captioned(), self.choose, STRETCH, self._unknown
        )
        self.fill(column(self.notices, picture, Text(LIMITS, FAINT), grow=picture), controls)

    def begin(self) -> None:
        """It is slow, so it waits to be asked."""
        self.worker.cancel()
        chosen = self.source.currentData()
        has_sales = any(Kind.SALES in e.book.packed for e in self.document.project.entries)
        sources = [("The ledger", False)] if has_sales else []
        self.source.offer(sources + ([(self.history.name, True)] if self.history else []))
        self.source.choose(chosen)
        if self.source.currentData():
            count = len(self._groups())
        else:
            count = sum(Kind.SALES in entry.book.packed for entry in self.document.found)
        self._unknown.setVisible(bool(self.source.currentData()))
        self.start.setText(f"Back-test {counted(count, 'product')}")
        self.start.setEnabled(bool(count))
        self._show_busy(False)
        self.say(_INVITATION if count else "None of the products in view has any sales.")

    def forget(self) -> None:
        self.history = None
        super().forget()

    def add_export_actions(self, menu: QMenu) -> None:
        self.figure.add_export_actions(menu)

    def choose_history(self) -> None:
        self.assemble()
        if path := file_to_open(self, "Back-test a sales history", TABLE_FILTER):
            read = partial(_read, path, self.document.project)
            if history := wait_for(self, f"Reading {path.name}", read):
                self.history = history
                self.source.offer([("", True)])
                self.begin()

    def _groups(self) -> list[Group]:
        """Those of the history that pass the window's filters."""
        store, category, search = self.document.filter
        return [
            group
            for group in (self.history.groups if self.history else ())
            if (not (store and group.store) or group.store == store)
            and category in (None, group.category)
            and all(word in group.name.casefold() for word in search.casefold().split())
        ]

    def _run(self) -> None:
        project = self.document.project
        self.say("Fitting and planning each week on its past…")
        if self.history and self.source.currentData():
            life, cost = self.life.value() or None, self.cost.value() or None
            given = {"store": store} if (store := self.document.store_filter) else {}
            tester = BackTester(project, Assumptions(shelf_life=life, cost_percent=cost), given)
            groups, only = self._groups(), None
            if len(groups) == 1:
                # The others still lend it their figures.
                every = self.history.groups
                groups, only = every, next(at for at, g in enumerate(every) if g is groups[0])
            work, notes = partial(tester.run, groups, only, self.span), self.history.notes
        else:
            work, notes = partial(ledger_back_test, project, self.document.found, self.span), []
        self.worker.start(work, partial(self._present, notes))

    def _present(self, notes: list[str], found: Findings) -> None:
        problems = [f"{name}: {why}" for name, why in found.failures]
        if not found.tests:
            self.say(problems[0])
            return
        if problems:
            notes = [f"{counted(len(problems), 'product')} left out, such as {problems[0]}", *notes]
        test = BackTest.together(found.tests)
        self.figure.present(test, self.document.units)
        self.notices.say(notes)
        self.say(test.verdict(self.document.units), True)

    def _show_busy(self, busy: bool) -> None:
        self.start.setVisible(not busy)
        self.cancel.setVisible(busy)


def _read(path: Path, project: Project, progress: Progress) -> _History:
    from perishgui.files.history.guess import likeliest_history, suggested_layout
    from perishgui.files.history.table import read_history
    from perishgui.files.sheets.reader import read_sheets

    sheet = likeliest_history(read_sheets(path, None, progress.part(0, 2), True))
    table = read_history(sheet, suggested_layout(sheet), progress=progress.part(1, 2))
    if problem := other_period(table.period, project.units.period):
        raise InputError(problem)
    return _History(path.name, with_categories(table.groups, project.entries), list(table.warnings))
