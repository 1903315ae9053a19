"""Replays the latest weeks of a sales history, for one product or for all."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QProgressBar, QWidget

from perishgui.analysis.back_tests import BackTester, Findings
from perishgui.analysis.replayed_weeks import LIMITS, WEEKS, BackTest
from perishgui.demand.history import Group
from perishgui.model.units import counted, shortened
from perishgui.ui.dialogs.dialog import Dialog
from perishgui.ui.kit.widgets import FAINT, STRETCH, Choice, Text, button, column, named, row
from perishgui.ui.kit.worker import STEPS, Worker
from perishgui.ui.plots.backtest import BackTestFigure

_ALL = -1
# A product takes about a second, and a whole range is not begun unasked.
_MOST_AT_FIRST = 20


class BackTestDialog(Dialog):
    def __init__(
        self, parent: QWidget, groups: Sequence[Group], tester: BackTester, current: int
    ) -> None:
        super().__init__(parent, "Back-test")
        self._groups, self._tester, self._units = groups, tester, tester.project.units
        self.product = Choice("Product", [(f"All {len(groups):,}", _ALL)] * (len(groups) > 1))
        for index, group in enumerate(groups):
            self.product.addItem(shortened(group.name, 50), index)
        self.product.choose(_ALL if 1 < len(groups) <= _MOST_AT_FIRST else current)
        self.weeks = Choice("Weeks", [(str(count), count) for count in (4, 8, 13, 26)])
        self.weeks.choose(WEEKS.default)
        self.verdict, self.figure, read_out = Text(bold=True), BackTestFigure(), Text(" ", FAINT)
        self._bar = named("Progress", QProgressBar(maximum=STEPS))
        self.cancel = button("Cancel", self._cancel)
        self.offer_export(self.figure)
        choices = *self.product.captioned(), *self.weeks.captioned()
        controls = row(*choices, self._bar, self.cancel, STRETCH)
        parts = controls, self.verdict, Text(LIMITS, FAINT), self.figure, read_out
        self.fill(column(*parts, grow=self.figure), 920, 660)

        self.worker = Worker(self)
        self.worker.progressed.connect(self._bar.setValue)
        self.worker.busy_changed.connect(self._show_busy)
        self.worker.failed.connect(self.verdict.setText)
        self.figure.hovered.connect(read_out.setText)
        self.finished.connect(lambda: self.worker.cancel())
        self.product.activated.connect(self._begin)
        self.weeks.activated.connect(self._begin)
        self._begin()

    def _begin(self) -> None:
        chosen = self.product.currentData()
        self.figure.clear()
        self.export.setEnabled(False)
        self.complain("")
        self.verdict.setText("Fitting and planning each week on its past…")
        only, weeks = None if chosen == _ALL else chosen, self.weeks.currentData()
        self.worker.start(partial(self._tester.run, self._groups, only, weeks), self._present)

    def _present(self, found: Findings) -> None:
        problems = [f"{name}: {why}" for name, why in found.failures]
        if not found.tests:
            self.verdict.setText(problems[0])
            return
        test = BackTest.together(found.tests)
        self.verdict.setText(test.verdict(self._units))
        self.figure.present(test, self._units)
        self.export.setEnabled(True)
        if problems:
            self.complain(f"{counted(len(problems), 'product')} left out, such as {problems[0]}")

    def _show_busy(self, busy: bool) -> None:
        self._bar.reset()
        for widget in (self._bar, self.cancel):
            widget.setVisible(busy)

    def _cancel(self) -> None:
        self.worker.cancel()
        self.verdict.setText("Cancelled. Choose a product to start again.")
