"""All that is folded away about one file. Only the tabs with something to say are shown."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QTabWidget, QWidget

from perishgui.files.intake.finding import Finding, Topic
from perishgui.files.reports.csv_export import Table
from perishgui.ledger.book import Mark
from perishgui.model.units import quantity
from perishgui.refresh.preview import change_rows
from perishgui.ui.dialogs.assumptions import AssumptionsForm, assumed_values
from perishgui.ui.dialogs.bring_in.card import FileCard
from perishgui.ui.dialogs.bring_in.columns import Columns
from perishgui.ui.dialogs.bring_in.fit import FitTab
from perishgui.ui.kit.exports import export_table
from perishgui.ui.kit.table_view import TableView
from perishgui.ui.kit.widgets import (
    FAINT,
    STRETCH,
    Choice,
    Text,
    button,
    column,
    panel,
    row,
    scrolling,
)
from perishgui.ui.state.document import Document

_MARKS = (
    ("As detected", None),
    ("Reduced: stickered to clear", Mark.REDUCED.value),
    ("Not reduced: an offer on fresh stock", Mark.NOT_REDUCED.value),
)


class Details(QTabWidget):
    typed = Signal()

    def __init__(self, document: Document, card: FileCard) -> None:
        super().__init__(documentMode=True)
        self.setAccessibleName("Details")
        self._card = card
        self.columns, self.fit = Columns(card), FitTab(document, card)
        self.changes, self.problems = TableView("What will change"), TableView("Left out")
        self.assumptions = AssumptionsForm(document.units)
        self.marks: dict[int, Choice] = {}
        self._marks = QFormLayout()
        self._problems = Table((), [])
        self.export = button("Export…", lambda: export_table(self, "Problems", self._problems))
        for table in (self.changes, self.problems):
            table.horizontalHeader().setStretchLastSection(True)
        self.assumptions.setMaximumWidth(72 * self.fontMetrics().horizontalAdvance("0"))
        typing = Text("Type the figures that you know. They then hold for the new products.", FAINT)
        marking = Text(
            "Reduced sales show what stickers sell, and are no measure of demand at the full "
            "price. A correction holds for these products on all days, and for later files.", FAINT,
        )  # fmt: skip
        self._assumed = scrolling(panel(column(typing, self.assumptions, STRETCH), 6))
        self._reduced = panel(column(marking, row(self._marks, STRETCH), STRETCH), 6)
        self._left_out = panel(column(self.problems, row(STRETCH, self.export)))
        for tab, title in (
            (self.changes, "What will change"), (self.fit, "Fit and forecast"),
            (self._assumed, "Assumed"), (self._reduced, "Reduced sales"),
            (self._left_out, "Left out"), (self.columns, "Columns"),
        ):  # fmt: skip
            self.addTab(tab, title)
        self._is_new = True
        for form in (self.assumptions, *self.fit.forms):
            form.typed.connect(self.typed)

    def take_figures(self) -> bool:
        """Puts what is typed into the card's choices. False after marking what is wrong."""
        given, assumptions = self.assumptions.given(), self.fit.assumptions()
        if given is None or assumptions is None:
            return False
        self._card.choices = replace(self._card.choices, given=given, assumptions=assumptions)
        return True

    def present(self, found: Finding) -> None:
        refresh = found.refresh if found.is_usable else None
        if refresh:
            self.changes.show_rows(("Product", "What happens", "Old → new"), change_rows(refresh))
        assumed = {name for name, field in self.assumptions.fields.items() if field.pending}
        if refresh and found.range_layout:
            assumed |= assumed_values(refresh.new).keys() & self.assumptions.fields.keys()
        self.assumptions.show_only(assumed)
        self.columns.present(found)
        self.fit.present(found)
        self._show_marks(found)
        self._show_problems(found)
        shown: dict[QWidget, object] = {
            self.changes: refresh, self.fit: found.fits, self._assumed: assumed,
            self._reduced: found.discounts, self._left_out: self._problems.rows, self.columns: True,
        }  # fmt: skip
        for tab, has_content in shown.items():
            self.setTabVisible(self.indexOf(tab), bool(has_content))
        if found.topic in (Topic.COLUMNS, Topic.NEW_PRODUCTS):
            self.setCurrentWidget(self.columns if found.topic is Topic.COLUMNS else self.fit)
        elif self._is_new:
            is_update = refresh and refresh.found_any
            tabs = (tab for tab in shown if shown[tab] and (is_update or tab is not self.changes))
            self.setCurrentWidget(next(tabs))
        self._is_new = False

    def _show_marks(self, found: Finding) -> None:
        if found.discounts.keys() == self.marks.keys():
            return
        while self._marks.rowCount():
            self._marks.removeRow(0)
        self.marks = {percent: Choice(f"{percent}% off", _MARKS) for percent in found.discounts}
        for percent, (units, reduced) in found.discounts.items():
            said = f"{percent}% off: {quantity(units)} sold, {quantity(reduced)} taken as reduced"
            self._marks.addRow(said, self.marks[percent])
            self.marks[percent].activated.connect(self._correct_marks)
        if self._card.choices.marks:
            self._correct_marks()

    def _correct_marks(self) -> None:
        chosen = {percent: choice.currentData() for percent, choice in self.marks.items()}
        self._card.choose(marks={at: Mark(mark) for at, mark in chosen.items() if mark is not None})

    def _show_problems(self, found: Finding) -> None:
        table = Table(("reason",), [(text,) for text in found.warnings])
        if found.bad_rows:
            rows = [(bad.row, bad.cells["name"], bad.column, bad.reason) for bad in found.bad_rows]
            table = Table(("row", "name", "column", "reason"), rows)
        self._problems = table
        titles = [title.capitalize() for title in table.columns]
        self.problems.show_rows(titles, [list(map(str, cells)) for cells in table.rows])
