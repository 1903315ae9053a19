"""The recommended plan's inventory profiles."""

from PySide6.QtWidgets import QWidget

from perishgui.ui.plots.inventory import InventoryFigure
from perishgui.ui.tabs.tab import Tab


class InventoryTab(Tab):
    def build(self) -> QWidget:
        self.figure = InventoryFigure()
        return self.figure

    def begin(self) -> None:
        if (answer := self.answer) and (profiles := answer.profiles()):
            self.figure.present(profiles, self.document.units)
            self.reveal()
        else:
            self.ask_for_result()
