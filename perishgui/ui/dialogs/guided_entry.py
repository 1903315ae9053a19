"""Creates a scenario from questions in store terms."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QLineEdit, QStackedWidget, QWidget

from perishgui.demand.guide import QUESTIONS, Answers
from perishgui.errors import InputError
from perishgui.model.scenario import MAX_NAME_LENGTH, Scenario
from perishgui.model.units import Units
from perishgui.ui.dialogs.dialog import Dialog
from perishgui.ui.kit.form import Form, read_all
from perishgui.ui.kit.widgets import FAINT, STRETCH, Text, column, named, panel, row, scrolling
from perishgui.ui.plots.demand_curve import DemandFigure

_DEFAULT_NAME = "New product"


class GuidedEntry(Dialog):
    """`scenario` is what the answers amount to, or None while they are incomplete."""

    def __init__(self, parent: QWidget, units: Units) -> None:
        super().__init__(parent, "Add a product", "Add and solve")
        self._units = units
        self.scenario: Scenario | None = None
        self.name = named(
            "Name", QLineEdit(placeholderText=_DEFAULT_NAME, maxLength=MAX_NAME_LENGTH)
        )
        naming = QFormLayout()
        naming.addRow("Name", self.name)
        discount = [q for name, q in QUESTIONS.items() if name.startswith("discount")]
        forms = (
            Form((q for q in QUESTIONS.values() if q not in discount), units),
            Form(discount, units),
        )
        self.fields = {name: field for form in forms for name, field in form.fields.items()}
        for form in forms:
            form.show_values({name: question.default for name, question in QUESTIONS.items()})
            form.typed.connect(self._update)
        for name in ("discount_stock", "discount_sales"):
            self.fields[name].setAccessibleName(f"Discount shop: {QUESTIONS[name].label}")

        self.figure, self._help = DemandFigure(), Text(role=FAINT)
        self._help.setFixedHeight(3 * self.fontMetrics().lineSpacing())
        self.figure.hovered.connect(self._help.setText)
        for field in self.fields.values():
            field.focused.connect(self._help.setText)
        waiting = Text("The demand curve appears here once the first five answers are in.", FAINT)
        waiting.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._pages = QStackedWidget()
        self._pages.addWidget(waiting)
        self._pages.addWidget(self.figure)
        questions = column(
            naming,
            Text(f"The product on a typical {units.period}", bold=True),
            forms[0],
            Text("The discount shop", bold=True),
            Text("If you have none yet, leave these as they are.", FAINT),
            forms[1],
            STRETCH,
        )
        left = scrolling(panel(questions, 2))
        left.setMinimumWidth(62 * self.fontMetrics().horizontalAdvance("0"))
        right = column(self._pages, self._help, grow=self._pages)
        self.fill(row(left, right, grow=right), 980, 570)
        self.name.setFocus()

    def accept(self) -> None:
        self._update(finished=True)
        if self.scenario:
            super().accept()
        elif wrong := [field for field in self.fields.values() if field.problem.text()]:
            wrong[0].setFocus()

    def _update(self, finished: bool = False) -> None:
        self.scenario = None
        self.complain("")
        values = read_all(self.fields.values(), quiet_if_blank=not finished)
        try:
            if values is not None:
                answers = Answers(**values)
                self.scenario = answers.scenario(self.name.text().strip() or _DEFAULT_NAME)
                self._show(answers, self.scenario)
        except InputError as error:
            culprit = self.fields.get(error.field, self)
            culprit.complain(str(error))
        self._pages.setCurrentIndex(int(self.scenario is not None))

    def _show(self, answers: Answers, scenario: Scenario) -> None:
        self.figure.present(scenario, self._units)
        for name, value in zip(
            ("discount_stock", "discount_sales"), answers.discount_shelf, strict=True
        ):
            self.fields[name].setPlaceholderText(f"say {value:g}")
        if answers.unit_cost >= answers.list_price:
            self.complain("The unit cost is not below the list price, so every sale loses money.")
