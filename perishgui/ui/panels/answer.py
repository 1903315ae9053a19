"""The answer in a planner's words, at the top of the window."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QSizePolicy, QWidget

from perishgui.answers.attention import own_notes, said_once, shared_doubts
from perishgui.answers.model_choice import Shown
from perishgui.model.units import counted, shortened
from perishgui.ui.kit.cards import see_through
from perishgui.ui.kit.widgets import (
    FAINT,
    STRETCH,
    WARNING,
    OneLine,
    Text,
    button,
    column,
    panel,
    row,
    scrolling,
)
from perishgui.ui.panels.switch import Switch
from perishgui.ui.state.document import Document
from perishgui.ui.state.solving import Solving

_LINES = 7


class AnswerPanel(QWidget):
    """Its height is fixed, so that nothing moves under the mouse. A long answer scrolls."""

    def __init__(
        self,
        document: Document,
        solving: Solving,
        add_product: Callable[[], None],
        show_assumed: Callable[[], None],
    ) -> None:
        super().__init__()
        self._document, self._solving = document, solving
        self.headline, self.figures, self.today = Text(bold=True), Text(), Text()
        self.remarks, self.warnings = Text(role=FAINT), Text(role=WARNING)
        font = self.headline.font()
        font.setPointSizeF(1.15 * font.pointSizeF())
        self.headline.setFont(font)
        self.name = OneLine(role=QPalette.ColorRole.Link, bold=True)
        self.name.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        texts = self.headline, self.figures, self.today, self.warnings, self.remarks
        for text in texts:
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.switch = Switch(document)
        self.solve = button("Plan", solving.solve_selected)
        self.solve.setToolTip("Find the best plan for the selected products (F5)")
        self.add = button("Add a product…", add_product)
        self.use_scan = button("Use the scan's policy", solving.use_better_policy)
        self.assumed = button("", show_assumed)

        words = column(*texts, row(self.use_scan, STRETCH), STRETCH)
        words.setSpacing(2)
        body = see_through(scrolling(panel(words)))
        body.setMinimumWidth(0)
        top = row(self.name, self.assumed, self.switch, self.solve, self.add, grow=self.name)
        layout = column(top, body, grow=body, margin=2)
        layout.setSpacing(2)
        self.setLayout(layout)
        self.setFixedHeight(
            self.solve.sizeHint().height() + _LINES * self.fontMetrics().lineSpacing() + 10
        )
        document.changed.connect(self._refresh)
        solving.review_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        entry, units, cross_check = (
            self._document.current,
            self._document.units,
            self._solving.cross_check,
        )
        shown = self._document.shown(entry) if entry else None
        figures, today, remarks, warnings = [], "", [], []
        if shown and (answer := shown.answer):
            if not answer.is_empty:
                figures = [answer.key_figures(units), answer.verdict(units)]
            caveat = answer.scenario.caveat or ""
            shared = shared_doubts(self._document.project.entries) if caveat else []
            today, warnings = answer.against_today(units), own_notes(answer, units, shared)
            rules = cross_check.rule_costs_text(units) if cross_check else answer.binding_note()
            remarks = [answer.caution(units), rules, answer.left_out()]
            remarks.append(said_once([each for each in shared if each in caveat]))
        elif shown:
            today = shown.today_unsolved(units)
            warnings = [shown.failure.message] if shown.failure else []
        if cross_check and cross_check.better:
            warnings.append(cross_check.gap_text(units))

        count = len(self._document.selection)
        among = f" (1 of {count:,} selected)" if count > 1 else ""
        self.name.setText(shortened(entry.scenario.title, 60) + among if entry else "")
        self.headline.setText(self._headline(shown))
        self.figures.say(" · ".join(filter(None, figures)))
        self.today.say(today)
        self.remarks.say(" ".join(filter(None, remarks)))
        self.warnings.say("\n".join(f"⚠ {warning}" for warning in warnings))
        guesses = len(entry.scenario.guesses) if entry else 0
        self.assumed.setText(f"⚠ {counted(guesses, 'input')} assumed…")
        self.assumed.setVisible(bool(guesses))
        self.switch.setVisible(entry is not None)
        self.solve.setVisible(entry is not None)
        self.add.setVisible(entry is None)
        self.use_scan.setVisible(bool(cross_check and cross_check.better))

    def _headline(self, shown: Shown | None) -> str:
        if shown is None:
            return "This project is empty. Bring in your range sheet, or add one product by hand."
        if answer := shown.answer:
            return answer.instruction(self._document.units)
        if shown.entry.scenario.awaits_sales:
            return "This product is waiting for its sales. Bring in a till export."
        if shown.failure:
            return "No plan was found for this product."
        if shown.entry.outdated:
            return "The inputs have changed, so the result is out of date. Press Plan (F5)."
        return "Not planned yet. Press Plan (F5)."
