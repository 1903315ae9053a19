"""The solver's progress, and its Cancel button."""

from PySide6.QtWidgets import QProgressBar, QStatusBar

from perishgui.ui.kit.widgets import button, named
from perishgui.ui.kit.worker import STEPS
from perishgui.ui.state.solving import Solving


class StatusBar(QStatusBar):
    def __init__(self, solving: Solving) -> None:
        super().__init__()
        self.bar = named("Solving progress", QProgressBar(maximum=STEPS))
        self.bar.setMaximumWidth(260)
        self.cancel = button("Cancel", solving.cancel)
        self.addPermanentWidget(self.bar)
        self.addPermanentWidget(self.cancel)
        self.setFixedHeight(self.cancel.sizeHint().height() + 6)
        solving.worker.progressed.connect(self._show_progress)
        solving.worker.busy_changed.connect(self._show_busy)
        solving.finished.connect(self._announce)
        self._show_busy(False)

    def _show_progress(self, steps: int, text: str) -> None:
        self.bar.setValue(steps)
        self.showMessage(f"Solving: {text}")

    def _show_busy(self, busy: bool) -> None:
        self.bar.setValue(0)
        self.bar.setVisible(busy)
        self.cancel.setVisible(busy)
        self.showMessage("Solving…" if busy else "")

    def _announce(self, text: str) -> None:
        self.showMessage(text, 10_000)
