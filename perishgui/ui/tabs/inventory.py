"""The recommended plan's inventory profiles."""

from PySide6.QtWidgets import QWidget

from perishgui.ui.plots.inventory import Inventory, InventoryFigure
from perishgui.ui.tabs.tab import Tab


class InventoryTab(Tab):
    def build(self) -> QWidget:
        self.figure = InventoryFigure()
        return self.figure

    def begin(self) -> None:
        if result := self.result:
            self.figure.present(Inventory.of(result.scenario, result.best), self.document.units)
            self.reveal()
        else:
            self.ask_for_result()
