"""Creates a scenario from questions in store terms."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QLineEdit, QStackedWidget, QWidget

from perishgui.demand.guide import DELIVERIES, EXTRAS, FACTS, GUESSES, guided_scenario
from perishgui.errors import InputError
from perishgui.model.scenario import MAX_NAME_LENGTH, Scenario
from perishgui.model.units import Units
from perishgui.ui.dialogs.assumptions import AssumptionsForm
from perishgui.ui.dialogs.dialog import Dialog
from perishgui.ui.kit.folding import Heading
from perishgui.ui.kit.form import Form, read_all
from perishgui.ui.kit.widgets import FAINT, STRETCH, Text, column, named, panel, row, scrolling
from perishgui.ui.plots.demand_curve import DemandFigure

_DEFAULT_NAME = "New product"


class GuidedEntry(Dialog):
    """`scenario` is what the answers amount to, or None while they are incomplete."""

    def __init__(self, parent: QWidget, units: Units) -> None:
        super().__init__(parent, "Add a product", "Add and plan")
        self._units = units
        self.scenario: Scenario | None = None
        self.name = named(
            "Name", QLineEdit(placeholderText=_DEFAULT_NAME, maxLength=MAX_NAME_LENGTH)
        )
        naming = QFormLayout()
        naming.addRow("Name", self.name)
        facts, extras = Form(FACTS.values(), units), Form(EXTRAS.values(), units)
        deliveries = AssumptionsForm(units, DELIVERIES.values())
        guesses = AssumptionsForm(units, GUESSES.values())
        self._plain, self._assumed = (facts, extras), (deliveries, guesses)
        forms = facts, deliveries, guesses, extras
        self.fields = {name: field for form in forms for name, field in form.fields.items()}
        for form in forms:
            form.typed.connect(self._update)
        self.headings = (
            Heading("What else is assumed", guesses, False),
            Heading("What you have seen on the shelf", extras, False),
        )

        self.figure, self._help = DemandFigure(), Text(role=FAINT)
        self._help.setFixedHeight(3 * self.fontMetrics().lineSpacing())
        self.figure.hovered.connect(self._help.setText)
        for field in self.fields.values():
            field.focused.connect(self._help.setText)
        waiting = Text(
            "The demand curve appears here once price, cost, life and sales are in.", FAINT
        )
        waiting.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._pages = QStackedWidget()
        self._pages.addWidget(waiting)
        self._pages.addWidget(self.figure)
        questions = column(
            naming,
            facts,
            Text("Deliveries", bold=True),
            deliveries,
            *(widget for heading in self.headings for widget in (heading, heading.content)),
            STRETCH,
        )
        left = scrolling(panel(questions, 2))
        left.setMinimumWidth(70 * self.fontMetrics().horizontalAdvance("0"))
        right = column(self._pages, self._help, grow=self._pages)
        self.fill(row(left, right, grow=right), 1060, 570)
        self.name.setFocus()

    def accept(self) -> None:
        self._update(finished=True)
        if self.scenario:
            super().accept()
        elif wrong := [field for field in self.fields.values() if field.problem.text()]:
            for heading in self.headings:
                if heading.content.isAncestorOf(wrong[0]):
                    heading.setChecked(True)
            wrong[0].setFocus()

    def _update(self, finished: bool = False) -> None:
        self.scenario = None
        self.complain("")
        plain = (field for form in self._plain for field in form.fields.values())
        parts = [read_all(plain, quiet_if_blank=not finished), *(f.given() for f in self._assumed)]
        try:
            if None not in parts:
                values = {key: value for part in parts if part for key, value in part.items()}
                self.scenario = guided_scenario(self.name.text().strip() or _DEFAULT_NAME, values)
                self._show(self.scenario)
        except InputError as error:
            culprit = self.fields.get(error.field, self)
            culprit.complain(str(error))
        self._pages.setCurrentIndex(int(self.scenario is not None))

    def _show(self, scenario: Scenario) -> None:
        self.figure.present(scenario, self._units)
        if scenario.break_even_price >= scenario.list_price:
            self.complain("The unit cost is not below the list price, so every sale loses money.")
