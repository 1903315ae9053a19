"""Where the money goes under each plan."""

from functools import partial

from PySide6.QtWidgets import QWidget

from perishgui.ui.plots.money import MoneyFigure
from perishgui.ui.tabs.tab import Tab


class MoneyTab(Tab):
    def build(self) -> QWidget:
        self.figure = MoneyFigure()
        return self.figure

    def begin(self) -> None:
        if answer := self.answer:
            present = partial(self.figure.present, units=self.document.units)
            self.compute(lambda _: answer.compared, present)
        else:
            self.ask_for_result()
