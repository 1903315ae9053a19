"""Where the money goes under each plan."""

from functools import partial

from PySide6.QtWidgets import QWidget

from perishgui.ui.kit.widgets import Text, column, panel
from perishgui.ui.plots.money import MoneyFigure
from perishgui.ui.tabs.tab import Tab


class MoneyTab(Tab):
    def build(self) -> QWidget:
        self.figure, self.waste = MoneyFigure(), Text()
        return panel(column(self.figure, self.waste, grow=self.figure))

    def begin(self) -> None:
        if answer := self.answer:
            self.waste.say(answer.waste_note(self.document.units))
            present = partial(self.figure.present, units=self.document.units)
            self.compute(lambda _: answer.compared, present)
        else:
            self.ask_for_result()
