"""Sensitivity to every input."""

from PySide6.QtWidgets import QCheckBox, QLayout, QWidget

from perishgui.analysis.tornado import PERCENT, Swing, tornado
from perishgui.model.scenario import INPUTS
from perishgui.model.units import amount
from perishgui.ui.kit.form import Field, read_all
from perishgui.ui.kit.widgets import STRETCH, Text, column, outlined, panel, row, tooltip
from perishgui.ui.plots.tornado import Tornado, TornadoFigure
from perishgui.ui.tabs.tab import Tab

# Like its limits, these are facts to a store, not estimates.
_KNOWN = ("list_price", "shelf_life")


def hold_sales_box(tab: Tab) -> QCheckBox:
    box = outlined(QCheckBox("Hold sales fixed when an exponent moves"))
    box.setChecked(True)
    box.setToolTip(
        tooltip(
            "A stock effect or elasticity moved with the demand scale unchanged alters sales "
            "wildly. This keeps the observed sales true instead."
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
        return self.document.current, self.percent.text(), self.hold_sales.isChecked()

    def begin(self) -> None:
        result, hold, values = self.result, self.hold_sales.isChecked(), read_all([self.percent])
        if not result:
            self.ask_for_result()
        elif values is None:
            self.explain("Correct the percentage above.")
        else:
            name, percent = result.scenario.name, values["percent"] or PERCENT.default
            self.compute(
                lambda progress: Tornado(name, tornado(result, percent, hold, progress)),
                self._present,
            )

    def _present(self, found: Tornado) -> None:
        def loss(swing: Swing) -> float:
            return max(swing.down.loss or 0, swing.up.loss or 0)

        self.figure.present(found, self.document.units)
        estimates = (
            s for s in found.swings if s.name not in _KNOWN and not INPUTS[s.name].is_limit
        )
        worst = max(estimates, key=loss)
        lesson = (
            f"The estimate most worth improving is the {INPUTS[worst.name].title.lower()}: having "
            f"it this far wrong costs up to {self.document.units.rate(loss(worst))}."
        )
        harmless = amount(loss(worst)) == amount(0)
        self.lesson.setText("No error of this size changes the policy." if harmless else lesson)
