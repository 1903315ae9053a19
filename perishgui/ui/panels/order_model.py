"""One of the morning's lists, as a table in which counts are typed and figures overwritten."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor, QFont

from perishgui.errors import InputError
from perishgui.files.sheets.numbers import input_text, parse_or_clear
from perishgui.ledger.count import DEMAND_FACTOR
from perishgui.model.inputs import Input, Kind, Section
from perishgui.model.units import quantity
from perishgui.morning.line import Line
from perishgui.project import Entry
from perishgui.ui.kit import theme
from perishgui.ui.kit.table_view import EDITABLE, LEFT, READ_ONLY, RIGHT, ROOT, Index, sorted_by
from perishgui.ui.kit.widgets import tooltip
from perishgui.ui.panels.order_columns import VALUES, WORDS, Listing, OrderColumn, cell_text
from perishgui.ui.state.advice import Advice
from perishgui.ui.state.order_desk import OrderDesk

_Role = Qt.ItemDataRole
_DISPLAY, _EDIT, _TIP, _FONT, _ALIGNMENT, _COLOUR = (
    # Plain numbers, because comparing with the enum is slow.
    role.value
    for role in (
        _Role.DisplayRole, _Role.EditRole, _Role.ToolTipRole, _Role.FontRole,
        _Role.TextAlignmentRole, _Role.ForegroundRole,
    )
)  # fmt: skip


class OrderModel(QAbstractTableModel):
    rejected = Signal(str)

    def __init__(self, desk: OrderDesk, listing: Listing) -> None:
        super().__init__(desk)
        self._desk, self.columns = desk, listing.columns
        self._advice: Advice | None = None
        self._order = -1, False
        self._listed: Sequence[Line] = ()
        self.lines: list[Line] = []

    def show(self, advice: Advice | None, lines: Sequence[Line], afresh: bool) -> None:
        """Unless `afresh`, rows stay and keep their places, so that none moves during typing."""
        self._listed = lines
        shown = advice.shown if advice else {}
        kept = [] if afresh else [shown[e.identity] for e in self.lines if e.identity in shown]
        if not kept or len(kept) < len(self.lines):
            self.beginResetModel()
            self._advice = advice
            self.lines = self._sorted(lines)
            self.endResetModel()
            return
        self._advice, self.lines, there = advice, kept, {line.identity for line in kept}
        self.dataChanged.emit(self.index(0, 0), self.index(len(kept) - 1, len(self.columns) - 1))
        if new := [line for line in lines if line.identity not in there]:
            self.beginInsertRows(ROOT, len(kept), len(kept) + len(new) - 1)
            self.lines += new
            self.endInsertRows()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = column, order is Qt.SortOrder.DescendingOrder
        self.show(self._advice, self._listed, afresh=True)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.lines)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role not in (_DISPLAY, _ALIGNMENT) or orientation is not Qt.Orientation.Horizontal:
            return None
        column = self.columns[section]
        return column.title if role == _DISPLAY else LEFT if column in WORDS else RIGHT

    def flags(self, index: Index) -> Qt.ItemFlag:
        column, scenario = self.columns[index.column()], self.lines[index.row()].scenario
        is_typed = column.figure or column in (OrderColumn.STOCK, OrderColumn.FACTOR)
        if not (scenario and is_typed) or (column is OrderColumn.CASES and not scenario.case_size):
            return READ_ONLY
        return EDITABLE

    def data(self, index: Index, role: int = 0) -> Any:
        line, column = self.lines[index.row()], self.columns[index.column()]
        assert self._advice
        if role == _DISPLAY:
            return cell_text(line, column, self._advice)
        if role == _ALIGNMENT:
            return LEFT if column in WORDS else RIGHT
        is_estimate = column is OrderColumn.STOCK and not line.is_counted
        if role == _COLOUR and (is_estimate or (line.error and column is OrderColumn.PRODUCT)):
            return QColor(theme.colours().faint)
        if role == _FONT and column.figure in line.overwritten:
            font = QFont()
            font.setBold(True)
            return font
        if role == _EDIT:
            return input_text(self._typed(line, column))
        if role == _TIP:
            if column.figure in line.overwritten:
                return tooltip("You set this. Clear it to get the plan's figure back.")
            if column is OrderColumn.STOCK and line.stock is not None:
                return tooltip(
                    "Estimated. Type a count to replace it." if is_estimate else "Counted."
                )
            return tooltip(cell_text(line, column, self._advice))
        return None

    def setData(self, index: Index, value: Any, role: int = 0) -> bool:
        line, column = self.lines[index.row()], self.columns[index.column()]
        try:
            number = parse_or_clear(_described(line, column), str(value))
            entry = self._desk.entry(line)
            if entry and (number is None or number != self._typed(line, column)):
                self._set(entry, line, column, number)
        except InputError as error:
            self.rejected.emit(str(error))
            return False
        return True

    def _typed(self, line: Line, column: OrderColumn) -> Any:
        """An estimate is not offered for editing, since even the same figure would be a count."""
        if not self._advice or (column is OrderColumn.STOCK and not line.is_counted):
            return None
        return VALUES[column](line, self._advice)

    def _set(self, entry: Entry, line: Line, column: OrderColumn, number: float | None) -> None:
        if column is OrderColumn.STOCK:
            self._desk.set_total(entry, number)
        elif column is OrderColumn.FACTOR:
            self._desk.set_factor(entry, number)
        else:
            stock = line.stock
            if column is OrderColumn.MARK_DOWN and number and stock is not None and number > stock:
                raise InputError(f"Only {quantity(stock)} are in stock.")
            if column is OrderColumn.CASES and number:
                number *= entry.scenario.case_size or 1
            self._desk.overwrite(entry, column.figure, number)

    def _sorted(self, lines: Sequence[Line]) -> list[Line]:
        position, descending = self._order
        if position < 0 or not self._advice:
            return list(lines)
        value_of = VALUES[self.columns[position]]
        values = [value_of(line, self._advice) for line in lines]
        return sorted_by(lines, values, descending)


def _described(line: Line, column: OrderColumn) -> Input:
    if column is OrderColumn.FACTOR:
        return DEMAND_FACTOR
    described = Input(column.title, Section.OTHER, "", unit="units", high=1e9)
    if column is OrderColumn.STICKER:
        return replace(described, label="The sticker", unit="% off", high=100, high_allowed=False)
    is_whole = column is OrderColumn.CASES or (line.scenario and line.scenario.whole_units)
    return replace(described, kind=Kind.WHOLE) if is_whole else described
