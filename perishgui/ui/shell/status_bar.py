"""The next step, or the solver's progress and its Cancel button."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QProgressBar, QStatusBar

from perishgui.ui.kit.cards import leading
from perishgui.ui.kit.widgets import OneLine, button, named
from perishgui.ui.kit.worker import STEPS
from perishgui.ui.shell.steps import next_step
from perishgui.ui.state.document import Document
from perishgui.ui.state.solving import Solving
from perishgui.ui.state.storage import SHOP

TABLE_1 = "The paper's Table 1"


class StatusBar(QStatusBar):
    def __init__(
        self, document: Document, solving: Solving, open_example: Callable[[str], None]
    ) -> None:
        super().__init__()
        self._document, self._worker = document, solving.worker
        self._project, self._view = document.project, (False, False)
        self.hint = OneLine(next_step(document))
        self.hint.setContentsMargins(6, 0, 0, 0)
        self.addWidget(self.hint, 1)
        self.shop = button("See a morning in the example shop", partial(open_example, SHOP))
        self.table_1 = button("Open the paper's Table 1", partial(open_example, TABLE_1))
        self.addPermanentWidget(leading(self.shop))
        self.addPermanentWidget(self.table_1)
        self.bar = named("Planning progress", QProgressBar(maximum=STEPS))
        self.bar.setMaximumWidth(260)
        self.cancel = button("Cancel", solving.cancel)
        self.addPermanentWidget(self.bar)
        self.addPermanentWidget(self.cancel)
        self.setFixedHeight(self.shop.sizeHint().height() + 6)
        solving.worker.progressed.connect(self._show_progress)
        solving.worker.busy_changed.connect(self._show_busy)
        solving.finished.connect(self._announce)
        document.changed.connect(self._show_next_step)
        self._show_busy(False)

    def _show_next_step(self) -> None:
        document = self._document
        # It reads the whole range, so not for a chosen row, nor while progress covers the hint.
        view = document.steady, document.is_example
        if not self._worker.busy and (document.project is not self._project or view != self._view):
            self._project, self._view = document.project, view
            self.hint.setText(next_step(document))
        is_new = document.is_example or not document.project.entries
        self.shop.setVisible(is_new and document.title != SHOP)
        self.table_1.setVisible(is_new and document.title != TABLE_1)

    def _show_progress(self, steps: int, text: str) -> None:
        self.bar.setValue(steps)
        self.showMessage(f"Planning: {text}")

    def _show_busy(self, busy: bool) -> None:
        self.bar.setValue(0)
        self.bar.setVisible(busy)
        self.cancel.setVisible(busy)
        self.showMessage("Planning…" if busy else "")
        self._show_next_step()

    def _announce(self, text: str) -> None:
        self.showMessage(text, 10_000)
