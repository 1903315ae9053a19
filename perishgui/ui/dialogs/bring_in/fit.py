"""The evidence for a history's fits, and what the planner can add to it."""

from PySide6.QtWidgets import QMenu, QWidget

from perishgui.demand.assumptions import ASSUMPTIONS, Assumptions
from perishgui.files.history.layout import Role
from perishgui.files.intake.finding import Finding, Topic
from perishgui.model.units import shortened
from perishgui.ui.dialogs.bring_in.card import FileCard
from perishgui.ui.dialogs.bring_in.fit_results import FitResults
from perishgui.ui.kit.form import Form, read_all
from perishgui.ui.kit.widgets import (
    STRETCH,
    Text,
    button,
    column,
    menu_button,
    panel,
    row,
    scrolling,
)
from perishgui.ui.state.document import Document

_FOR_NEW_PRODUCTS = ("shelf_life", "cost_percent")


class FitTab(QWidget):
    def __init__(self, document: Document, card: FileCard) -> None:
        super().__init__()
        self._document, self._card = document, card
        self._shown: object = None
        self.results = FitResults(document.units)
        stocks = (item for name, item in ASSUMPTIONS.items() if name not in _FOR_NEW_PRODUCTS)
        self.stock_form = Form(stocks, document.units)
        self.new_form = Form((ASSUMPTIONS[name] for name in _FOR_NEW_PRODUCTS), document.units)
        self.forms = self.new_form, self.stock_form
        name = shortened(document.current.scenario.name, 24) if document.current else ""
        self.lend = button(f"Use this fit for “{name}”".replace("&", "&&"), self._lend)
        self.export = menu_button("Export", self._offer_exports)
        controls = column(
            Text("For products that the project lacks", bold=True), self.new_form,
            Text("Where there is no stock column", bold=True), self.stock_form,
            STRETCH, self.lend, row(self.export, STRETCH),
        )  # fmt: skip
        left = scrolling(panel(controls, 4))
        left.setFixedWidth(52 * self.fontMetrics().horizontalAdvance("0"))
        self.setLayout(row(left, self.results, grow=self.results, margin=2))

    def assumptions(self) -> Assumptions | None:
        values = read_all(field for form in self.forms for field in form.fields.values())
        return None if values is None else Assumptions(**values)

    def present(self, found: Finding) -> None:
        if not (found.fits and found.history and found.layout):
            return
        if found.fits is not self._shown:
            self._shown = found.fits
            self.results.present(found.fits, found.history.notes)
        given, fields = found.layout.columns.keys(), self.stock_form.fields
        fields["typical_stock"].setEnabled(not given & {Role.STOCK, Role.CLOSING_STOCK})
        fields["typical_discount_stock"].setEnabled(Role.DISCOUNT_UNITS in given)
        cost = self.new_form.fields["cost_percent"]
        cost.setPlaceholderText("from column" if given & {Role.COST, Role.TOTAL_COST} else "")
        is_update = found.refresh and found.refresh.found_any
        self.lend.setVisible(self._document.current is not None and not is_update)
        empty = [field for field in self.new_form.fields.values() if not field.text()]
        if found.topic is Topic.NEW_PRODUCTS and len(empty) == len(_FOR_NEW_PRODUCTS):
            empty[0].setFocus()

    def _lend(self) -> None:
        if (entry := self._document.current) and (found := self._card.found):
            chosen = (at for at, fit in enumerate(found.fits) if fit is self.results.current)
            self._card.choose(lent=(entry.key, next(chosen, 0)))

    def _offer_exports(self, menu: QMenu) -> None:
        for figure in (self.results.listing, self.results.figure):
            figure.add_export_actions(menu)
