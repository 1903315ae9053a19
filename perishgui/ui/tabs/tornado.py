"""Sensitivity to every input."""

from PySide6.QtWidgets import QCheckBox, QLayout, QWidget

from perishgui.analysis.tornado import PERCENT, lesson, tornado
from perishgui.ui.kit.form import Field, read_all
from perishgui.ui.kit.widgets import STRETCH, Text, column, outlined, panel, row, tooltip
from perishgui.ui.plots.tornado import Tornado, TornadoFigure
from perishgui.ui.tabs.tab import Tab


def hold_sales_box(tab: Tab) -> QCheckBox:
    box = outlined(QCheckBox("Keep to the sales that were seen"))
    box.setChecked(True)
    box.setToolTip(
        tooltip(
            "When the stock effect or the price elasticity is moved, the product still sells what "
            "you observed. Without this, a small move in either changes its sales wildly."
        )
    )
    box.toggled.connect(tab.refresh)
    return box


class TornadoTab(Tab):
    title = "Every input"

    def build_controls(self) -> QLayout:
        self.percent, self.hold_sales = Field(PERCENT), hold_sales_box(self)
        self.percent.show_value(PERCENT.default)
        self.percent.editingFinished.connect(self.refresh)
        return row(*self.percent.inline(self.document.units), self.hold_sales, STRETCH)

    def build(self) -> QWidget:
        self.figure, self.lesson = TornadoFigure(), Text()
        return panel(column(self.figure, self.lesson, grow=self.figure))

    def subject(self) -> object:
        return super().subject(), self.percent.text(), self.hold_sales.isChecked()

    def begin(self) -> None:
        answer, hold, values = self.answer, self.hold_sales.isChecked(), read_all([self.percent])
        if not answer:
            self.ask_for_result()
        elif values is None:
            self.explain("Correct the percentage above.")
        else:
            name, percent = answer.scenario.name, values["percent"] or PERCENT.default
            self.compute(
                lambda progress: Tornado(name, tornado(answer.source, percent, hold, progress)),
                self._present,
            )

    def _present(self, found: Tornado) -> None:
        self.figure.present(found, self.document.units)
        self.lesson.setText(lesson(found.swings, self.document.units))
