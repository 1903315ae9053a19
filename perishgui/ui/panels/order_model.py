"""The morning's lines as a table in which counts are typed and figures overwritten."""

from collections.abc import Sequence
from dataclasses import replace
from enum import Enum
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt, Signal
from PySide6.QtGui import QColor, QFont

from perishgui.errors import InputError
from perishgui.files.sheets.numbers import input_text, parse_or_clear
from perishgui.ledger.count import DEMAND_FACTOR, Morning
from perishgui.model.inputs import Input, Kind, Section
from perishgui.model.units import amount, quantity
from perishgui.morning.line import NOT_COUNTED, Line, exceptions_first
from perishgui.ui.kit import theme
from perishgui.ui.kit.table_view import Index
from perishgui.ui.kit.widgets import tooltip
from perishgui.ui.state.order_desk import OrderDesk

_Role = Qt.ItemDataRole
_ROOT = QModelIndex()


class OrderColumn(Enum):
    """A title, a width in digits, and the figure that typing there overwrites."""

    PRODUCT = "Product", 24, ""
    STORE = "Store", 10, ""
    STOCK = "On the\nshelf", 7, ""
    FACTOR = "Demand\nfactor", 8, ""
    CASES = "Order\n(cases)", 7, "order_quantity"
    UNITS = "Order\n(units)", 7, "order_quantity"
    ARRIVES = "Arrives", 7, ""
    MARK_DOWN = "Mark\ndown", 6, "mark_down"
    STICKER = "Sticker\n(% off)", 10, "discount_percent"
    THROW_AWAY = "Throw\naway", 6, "throw_away"
    NOTES = "Notes", 18, ""

    def __init__(self, title: str, digits: int, figure: str) -> None:
        self.title, self.digits, self.figure = title, digits, figure


COLUMNS = list(OrderColumn)
_WORDS = (OrderColumn.PRODUCT, OrderColumn.STORE, OrderColumn.ARRIVES, OrderColumn.NOTES)


class OrderModel(QAbstractTableModel):
    rejected = Signal(str)

    def __init__(self, desk: OrderDesk, parent: QObject) -> None:
        super().__init__(parent)
        self._desk, self._morning = desk, Morning(desk.day)
        self.lines: list[Line] = []
        self.has_stores = self.count_has_begun = False

    def show(self, lines: Sequence[Line], sort: bool) -> None:
        """Unless asked to `sort`, rows keep their places, so that none moves during typing."""
        self._morning, by_product = self._desk.morning, {line.identity: line for line in lines}
        self.has_stores = len({line.identity[1] for line in lines}) > 1
        self.count_has_begun = not self._morning.counts.keys().isdisjoint(by_product)
        same = len(by_product) == len(lines) == len(self.lines) > 0
        if sort or not same or any(old.identity not in by_product for old in self.lines):
            self.beginResetModel()
            self.lines = exceptions_first(lines)
            self.endResetModel()
        else:
            self.lines = [by_product[old.identity] for old in self.lines]
            self.dataChanged.emit(self.index(0, 0), self.index(len(lines) - 1, len(COLUMNS) - 1))

    def remarks(self, line: Line) -> str:
        if line.error == NOT_COUNTED and not self.count_has_begun:
            return ""
        dates = ", ".join(f"{quantity(units)} dated {day}" for day, units in line.marked_dates)
        texts = line.error, *line.alerts, dates and f"Mark down {dates}.", *line.notes
        return " ".join(filter(None, texts))

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.lines)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        across = orientation is Qt.Orientation.Horizontal
        return COLUMNS[section].title if across and role == _Role.DisplayRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        column, scenario = COLUMNS[index.column()], self.lines[index.row()].scenario
        usual = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        if (
            not scenario
            or column in _WORDS
            or (column is OrderColumn.CASES and not scenario.case_size)
        ):
            return usual
        return usual | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = 0) -> Any:
        line, column = self.lines[index.row()], COLUMNS[index.column()]
        overwritten = column.figure in line.overwritten
        if role == _Role.DisplayRole:
            return self._text(line, column) + " *" * overwritten
        if role == _Role.EditRole:
            return input_text(self._value(line, column))
        if role == _Role.ToolTipRole:
            own = "You set this. Clear it to get the plan's figure back."
            return tooltip(own if overwritten else self._text(line, column))
        if role == _Role.TextAlignmentRole and column not in _WORDS:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == _Role.ForegroundRole and column is OrderColumn.NOTES:
            colours = theme.colours()
            return QColor(colours.warning if line.error or line.alerts else colours.faint)
        if role == _Role.FontRole and overwritten:
            font = QFont()
            font.setBold(True)
            return font
        return None

    def setData(self, index: Index, value: Any, role: int = 0) -> bool:
        line, column = self.lines[index.row()], COLUMNS[index.column()]
        try:
            number = parse_or_clear(_described(line, column), str(value))
            if number != self._value(line, column) or number is None:
                self._set(line, column, number)
        except InputError as error:
            self.rejected.emit(str(error))
            return False
        return True

    def _set(self, line: Line, column: OrderColumn, number: float | None) -> None:
        if column is OrderColumn.STOCK:
            self._desk.set_total(line.identity, number)
        elif column is OrderColumn.FACTOR:
            self._desk.set_factor(line.identity, number)
        else:
            stock = self._value(line, OrderColumn.STOCK)
            if column is OrderColumn.MARK_DOWN and number and stock is not None and number > stock:
                raise InputError(f"Only {quantity(stock)} are on the shelf.")
            if column is OrderColumn.CASES and number and line.scenario:
                number *= line.scenario.case_size or 1
            self._desk.overwrite(line.identity, column.figure, number)

    def _value(self, line: Line, column: OrderColumn) -> float | None:
        count = self._morning.count(line.identity)
        if column is OrderColumn.STOCK:
            shelved = (lot.units for lot in count.lots if not lot.arrives and not lot.reduced)
            return float(sum(shelved)) if count.is_counted else None
        if column is OrderColumn.FACTOR:
            return count.demand_factor
        return line.cases if column is OrderColumn.CASES else getattr(line, column.figure, None)

    def _text(self, line: Line, column: OrderColumn) -> str:
        if column is OrderColumn.PRODUCT:
            return line.product
        if column is OrderColumn.STORE:
            return line.identity[1] or ""
        if column is OrderColumn.NOTES:
            text = self.remarks(line)
            return text and "⚠ " * bool(line.error or line.alerts) + text
        if column is OrderColumn.ARRIVES:
            return f"{day:%a} {day.day}" if (day := line.delivery_date) else ""
        if column is OrderColumn.STICKER and line.sticker_price is not None:
            return f"{line.discount_percent:.0f}%: {amount(line.sticker_price)}"
        value = self._value(line, column)
        is_idle = not value and column.figure and column.figure not in line.overwritten
        return "" if value is None else "–" if is_idle else quantity(value)


def _described(line: Line, column: OrderColumn) -> Input:
    if column is OrderColumn.FACTOR:
        return DEMAND_FACTOR
    described = Input(column.title.replace("\n", " "), Section.OTHER, "", unit="units", high=1e9)
    if column is OrderColumn.STICKER:
        return replace(described, unit="% off", high=100, high_allowed=False)
    is_whole = column is OrderColumn.CASES or (line.scenario and line.scenario.whole_units)
    return replace(described, kind=Kind.WHOLE) if is_whole else described
