"""How a file is read: its sheet and header, which column holds what, and its first rows."""

from functools import partial
from itertools import islice
from typing import Any

from PySide6.QtWidgets import QCheckBox, QLabel, QLineEdit, QSpinBox, QWidget

from perishgui.files.columns.dates import DateOrder
from perishgui.files.intake.finding import Finding
from perishgui.files.intake.kinds import TableKind
from perishgui.files.sheets import encodings
from perishgui.files.sheets.numbers import COMMA, POINT
from perishgui.files.sheets.sheet import Sheet, cell_text, column_letter
from perishgui.ui.dialogs.bring_in.card import DATE_ORDERS, FileCard
from perishgui.ui.dialogs.bring_in.mappings import LogMapping, RangeMapping
from perishgui.ui.kit.table_view import TableView
from perishgui.ui.kit.widgets import (
    FAINT,
    STRETCH,
    Choice,
    Text,
    column,
    named,
    outlined,
    panel,
    row,
    scrolling,
)

_PREVIEW_ROWS = 100
_DETECT = ("Detect", None)
# Choices of columns are by position, so they go when the columns may be others.
_AFRESH = {"columns": None, "layout": None}
_SWITCHES = {
    "keeps_fitted_sales": "Keep sales that came from a sales history",
    "fits": "Fit each product's demand to it",
    "whole_days": "Its first and last days are complete",
    "replaces_days": "Replace whole days, as a correction",
}


class Columns(QWidget):
    def __init__(self, card: FileCard) -> None:
        super().__init__()
        self._card, sheets, choices = card, card.table.sheets, card.choices
        self.header = named("Header row", QSpinBox(minimum=1))
        self.header.setKeyboardTracking(False)
        self.sheet = Choice("Sheet", ((sheet.name, at) for at, sheet in enumerate(sheets)))
        marks = [_DETECT, ("Point: 1,250.5", POINT), ("Comma: 1.250,5", COMMA)]
        self.decimal = Choice("Decimal mark", marks)
        self.order = Choice("Dates", [_DETECT, *((text, v.value) for text, v in DATE_ORDERS)])
        known = ((name, code) for code, name in encodings.NAMES.items())
        self.encoding = Choice("Encoding", [_DETECT, *known])
        self.store = named("Only the store", QLineEdit(choices.store or ""))
        self.store.setPlaceholderText("Only the store called…")
        self.switches = {name: outlined(QCheckBox(text)) for name, text in _SWITCHES.items()}
        self.mapping: RangeMapping | LogMapping | None = None
        self._mapped: object = None
        self.preview, self.notes = TableView("Preview"), Text(role=FAINT)

        controls: list[QWidget] = [QLabel("Header row"), self.header]
        controls += *self.decimal.captioned(), *self.order.captioned()
        if len(sheets) > 1:
            controls += self.sheet.captioned()
        if card.table.path and sheets[choices.sheet].notes:
            controls += self.encoding.captioned()
        self._side = column(*self.switches.values(), self.store, STRETCH)
        self._area = scrolling(panel(self._side, 2))
        self._area.setFixedWidth(50 * self.fontMetrics().horizontalAdvance("0"))
        right = column(self.preview, self.notes, grow=self.preview)
        body = row(self._area, right, grow=right)
        self.setLayout(column(row(*controls, STRETCH), body, grow=body, margin=4))

        for choice, name, others in (
            (self.sheet, "sheet", _AFRESH | {"header": None}),
            (self.encoding, "encoding", _AFRESH),
            (self.decimal, "decimal_mark", {}),
        ):
            choice.activated.connect(partial(self._pick, choice, name, others))
        self.order.activated.connect(self._pick_order)
        self.header.valueChanged.connect(self._move_header)
        self.store.editingFinished.connect(self._name_store)
        for name, box in self.switches.items():
            box.clicked.connect(partial(self._switch, name))

    def present(self, found: Finding) -> None:
        choices, sheet = found.choices, found.sheet
        self.sheet.choose(choices.sheet)
        self.decimal.choose(choices.decimal_mark)
        self.order.choose(choices.date_order and choices.date_order.value)
        self.header.blockSignals(True)
        self.header.setMaximum(len(sheet.rows) if sheet else 1)
        self.header.setValue(found.header + 1)
        self.header.blockSignals(False)
        self.header.setEnabled(bool(found.layout or found.range_layout))
        is_sales = choices.kind is TableKind.SALES
        for name, state in (
            ("keeps_fitted_sales", found.keeps_fitted_sales),
            ("fits", found.is_fitted if is_sales else None),
            ("whole_days", choices.whole_days if is_sales else None),
            ("replaces_days", choices.replaces_days if found.layout else None),
        ):
            self.switches[name].setVisible(state is not None)
            self.switches[name].setChecked(bool(state))
        self.store.setVisible(bool(found.layout and not found.stores))
        self._show_mapping(found)
        self._area.setVisible(self.mapping is not None)
        self.notes.say(" ".join(found.notes))
        if sheet:
            self._show_rows(sheet, found)

    def _show_mapping(self, found: Finding) -> None:
        if (basis := (found.choices.kind, found.header, found.titles)) != self._mapped:
            self._mapped = basis
            if self.mapping:
                self.mapping.hide()
                self.mapping.deleteLater()
            kind = RangeMapping if found.range_layout else LogMapping if found.layout else None
            self.mapping = kind(self._card, found) if kind else None
            if self.mapping:
                self._side.insertWidget(0, self.mapping)
        if self.mapping:
            self.mapping.present(found)

    def _show_rows(self, sheet: Sheet, found: Finding) -> None:
        own = sheet.titles(found.header)
        titles = [f"{column_letter(at)}: {title[:40]}" for at, title in enumerate(own)]
        # A table with a column for each day or product is mapped after it is turned.
        if self.mapping and own == found.titles[: len(own)]:
            uses = self.mapping.uses()
            titles = [f"{title}\n→ {uses.get(at, 'not used')}" for at, title in enumerate(titles)]
        body = islice(sheet.body(found.header), _PREVIEW_ROWS)
        rows = [[str(number), *map(cell_text, cells)] for number, cells in body]
        self.preview.show_rows(["Row", *titles], rows)

    def _pick(self, choice: Choice, name: str, others: dict[str, Any], _: int) -> None:
        self._card.choose(**{name: choice.currentData()}, **others)

    def _pick_order(self) -> None:
        order = self.order.currentData()
        self._card.choose(date_order=DateOrder(order) if order else None)

    def _move_header(self, number: int) -> None:
        self._card.choose(header=number - 1, **_AFRESH)

    def _name_store(self) -> None:
        if (store := self.store.text().strip() or None) != self._card.choices.store:
            self._card.choose(store=store)

    def _switch(self, name: str, _: bool = False) -> None:
        self._card.choose(**{name: self.switches[name].isChecked()})
