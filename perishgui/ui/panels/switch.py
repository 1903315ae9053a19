"""The one switch between a scenario's store plan and its steady state."""

from PySide6.QtWidgets import QButtonGroup, QPushButton, QWidget

from perishgui.ui.kit.widgets import button, row, tooltip
from perishgui.ui.state.document import Document

SHORTCUT = "Ctrl+R"
_REAL = "The plan for a real store, with its deliveries, busy days and changing demand"
_STEADY = "The paper's model, in which every period is the same and orders arrive at once"
_ONLY_STEADY = (
    "Every period of this product is the same, so the steady state is its answer. To plan real "
    "weeks, give it a lead time, delivery days, demand variability or a weekday pattern."
)
_CHECKED = (
    ":checked:enabled { background: palette(highlight); color: palette(highlighted-text) }"
    ":checked:disabled { background: #6B7078; color: white }"
)


class Switch(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.real, self.steady = self._side("Real weeks", False), self._side("Steady state", True)
        group = QButtonGroup(self)
        group.addButton(self.real)
        group.addButton(self.steady)
        layout = row(self.real, self.steady, margin=0)
        layout.setSpacing(0)
        self.setLayout(layout)
        self.setStyleSheet(_CHECKED)
        document.changed.connect(self._refresh)
        self._refresh()

    def _side(self, text: str, steady: bool) -> QPushButton:
        side = button(text, lambda: self._document.set_steady(steady))
        side.setCheckable(True)
        return side

    def _refresh(self) -> None:
        entry, usable = self._document.current, self._document.can_switch
        self.setEnabled(usable)
        (self.steady if entry and self._document.shown(entry).steady else self.real).setChecked(
            True
        )
        for side, meaning in ((self.real, _REAL), (self.steady, _STEADY)):
            side.setToolTip(tooltip(f"{meaning} ({SHORTCUT})" if usable else _ONLY_STEADY))
