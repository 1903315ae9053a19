"""Sensitivity to one input."""

from functools import partial

from PySide6.QtWidgets import QLayout, QWidget

from perishgui.analysis.models import Source
from perishgui.analysis.sweep import Sweep, sweep, sweepable_inputs, usual_range
from perishgui.model.inputs import Input, Section
from perishgui.model.scenario import INPUTS
from perishgui.ui.kit.form import Field, read_all
from perishgui.ui.kit.widgets import STRETCH, Choice, Text, column, panel, row
from perishgui.ui.plots.sweep import SweepFigure
from perishgui.ui.tabs.tab import Tab
from perishgui.ui.tabs.tornado import hold_sales_box


def _end(label: str) -> Field:
    help = "One end of the range that is swept."
    return Field(
        Input(label, Section.OTHER, help, low=-1e200, high=1e200, name=label, required=True)
    )


class SweepTab(Tab):
    title = "One input"

    def build_controls(self) -> QLayout:
        self.input, self.hold_sales = Choice("Input"), hold_sales_box(self)
        self.input.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self.input.setMinimumWidth(12 * self.fontMetrics().horizontalAdvance("0"))
        self.ends = _end("From"), _end("To")
        self._ranged: object = None
        self.input.activated.connect(self.refresh)
        for end in self.ends:
            end.editingFinished.connect(self.refresh)
        ends = (widget for end in self.ends for widget in end.inline(self.document.units))
        return row(*self.input.captioned(), *ends, self.hold_sales, STRETCH)

    def build(self) -> QWidget:
        self.figure, self.verdict = SweepFigure(), Text(bold=True)
        return panel(column(self.verdict, self.figure, grow=self.figure))

    def subject(self) -> object:
        ends = [end.text() for end in self.ends]
        return super().subject(), self.input.currentData(), ends, self.hold_sales.isChecked()

    def refresh(self) -> None:
        if self.built and self.isVisible() and (answer := self.answer):
            self._offer_inputs(answer.source)
        super().refresh()

    def begin(self) -> None:
        answer, values = self.answer, read_all(self.ends)
        if not answer:
            self.ask_for_result()
        elif values is None or values["From"] >= values["To"]:
            self.explain("Give a range above, with the lower value first.")
        else:
            name, span = self.input.currentData(), (values["From"], values["To"])
            self.compute(
                partial(sweep, answer.source, name, span, self.hold_sales.isChecked()),
                self._present,
            )

    def _offer_inputs(self, source: Source) -> None:
        """A typed range stays until the input, or its value, changes."""
        scenario = source.scenario
        names, name = sweepable_inputs(source), self.input.currentData() or "unit_cost"
        if names != [self.input.itemData(index) for index in range(self.input.count())]:
            self.input.offer((INPUTS[each].title, each) for each in names)
            self.input.choose(name)
        name = self.input.currentData()
        self.ends[1].unit.setText(self.document.units.fill(INPUTS[name].unit))
        if (ranged := (name, getattr(scenario, name))) != self._ranged:
            self._ranged = ranged
            for end, value in zip(self.ends, usual_range(scenario, name), strict=True):
                end.show_value(value)

    def _present(self, found: Sweep) -> None:
        self.figure.present(found, self.document.units)
        self.verdict.setText(found.verdict)
