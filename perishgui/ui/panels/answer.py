"""The answer in a planner's words, at the top of the window."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QWidget

from perishgui.analysis import advice
from perishgui.analysis.steady_answer import SteadyAnswer
from perishgui.model.result import Failure
from perishgui.model.units import shortened
from perishgui.project import Entry
from perishgui.ui.kit.widgets import FAINT, STRETCH, WARNING, Text, button, column, row
from perishgui.ui.state.document import Document
from perishgui.ui.state.solving import Solving


class AnswerPanel(QWidget):
    def __init__(
        self, document: Document, solving: Solving, add_product: Callable[[], None]
    ) -> None:
        super().__init__()
        self._document, self._solving = document, solving
        self.headline, self.figures, self.today = Text(bold=True), Text(), Text()
        self.remarks, self.warnings = Text(role=FAINT), Text(role=WARNING)
        font = self.headline.font()
        font.setPointSizeF(1.2 * font.pointSizeF())
        self.headline.setFont(font)
        self.name = Text(role=QPalette.ColorRole.Link, bold=True)
        texts = self.name, self.headline, self.figures, self.today, self.remarks, self.warnings
        for text in texts:
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.solve = button("Solve", solving.solve_selected)
        self.solve.setToolTip("Find the best policy for the selected scenarios (F5)")
        self.add = button("Add a product…", add_product)
        self.use_scan = button("Use the scan's policy", solving.use_better_policy)

        words = column(*texts, STRETCH)
        words.setSpacing(2)
        buttons = column(self.solve, self.add, self.use_scan, STRETCH)
        self.setLayout(row(words, buttons, grow=words, margin=4))
        # Room for the usual answer, so that the plots do not jump when it comes and goes.
        self.setMinimumHeight(9 * self.fontMetrics().lineSpacing())
        document.changed.connect(self._refresh)
        solving.review_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        entry, units, review = self._document.current, self._document.units, self._solving.review
        result = entry.result if entry else None
        figures, remarks, warnings = "", [], []
        if result:
            figures = f"{SteadyAnswer(result).key_figures(units)} · {advice.verdict(result, units)}"
            rules = review.rule_costs_text(units) if review else advice.binding_note(result)
            remarks = [advice.ordering_caution(result.best, units), rules]
            warnings = advice.notes(result, units)
        elif entry and isinstance(entry.answer, Failure):
            warnings = [entry.answer.message]
        if review and review.better:
            warnings.append(review.gap_text(units))

        count = len(self._document.selection)
        among = f" (shown and edited alone, of {count:,} selected)" if count > 1 else ""
        self.name.say(shortened(entry.scenario.name, 70) + among if entry else "")
        self.headline.setText(self._headline(entry))
        self.figures.say(figures)
        self.today.say(self._today(entry) if entry else "")
        self.remarks.say("\n".join(filter(None, remarks)))
        self.warnings.say("\n".join(f"⚠ {warning}" for warning in warnings))
        self.solve.setVisible(entry is not None)
        self.add.setVisible(entry is None)
        self.use_scan.setVisible(bool(review and review.better))

    def _headline(self, entry: Entry | None) -> str:
        if entry is None:
            return "This project is empty. Add a product, or import a table from the File menu."
        if result := entry.result:
            return advice.instruction(entry.scenario, result.best, self._document.units)
        if entry.answer:
            return "This scenario has no best policy."
        state = "The inputs have changed, so the result is out of date" if entry.outdated else ""
        return f"{state or 'Not solved yet'}. Press Solve (F5)."

    def _today(self, entry: Entry) -> str:
        return advice.against_today(entry.scenario, entry.result, self._document.units)
