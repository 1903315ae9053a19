"""One product's recorded days, to correct them."""

from datetime import date, timedelta
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QMenu, QTableView, QWidget

from perishgui.errors import InputError
from perishgui.files.sheets.numbers import input_text, parse_or_clear
from perishgui.ledger.book import Kind, Mark
from perishgui.ledger.correction import RecordedRow, corrected, records
from perishgui.model.inputs import Input, Section
from perishgui.project import Entry
from perishgui.ui.dialogs.dialog import Dialog
from perishgui.ui.kit.day_field import day_text, typed_day
from perishgui.ui.kit.table_view import Index
from perishgui.ui.kit.widgets import FAINT, STRETCH, Text, button, column, menu_button, named, row

_Role, _Flag = Qt.ItemDataRole, Qt.ItemFlag
_ROOT = QModelIndex()
_NAMES = {
    Kind.SALES: "Sales",
    Kind.DELIVERIES: "Delivery",
    Kind.WASTE: "Waste",
    Kind.COUNTS: "Count",
}
# Each column's title, and the figure of a record that it shows.
COLUMNS = {
    "Day": "day", "What": "", "Units": "units", "Price": "price", "Reduced": "reduced",
    "Last day of sale": "expiry",
}  # fmt: skip
_FIGURES = list(COLUMNS.values())
_HINT = (
    "Type over a figure to correct it. A confirmed order is taken as delivered: if it did not "
    "come, set its units to 0."
)


class _Records(QAbstractTableModel):
    rejected = Signal(str)

    def __init__(self, rows: list[RecordedRow], parent: QObject) -> None:
        super().__init__(parent)
        self.rows = rows

    def replace(self, rows: list[RecordedRow]) -> None:
        self.beginResetModel()
        self.rows = rows
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        across = orientation is Qt.Orientation.Horizontal
        return list(COLUMNS)[section] if across and role == _Role.DisplayRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        record, name = self.rows[index.row()], _FIGURES[index.column()]
        usual = _Flag.ItemIsEnabled | _Flag.ItemIsSelectable
        if name == "reduced":
            return usual if _is_reduced(record) is None else usual | _Flag.ItemIsUserCheckable
        # Moving an assumed delivery would leave its order to be assumed again.
        is_fixed = name not in record.figures or (name == "day" and record.is_assumed)
        return usual if is_fixed else usual | _Flag.ItemIsEditable

    def data(self, index: Index, role: int = 0) -> Any:
        record, name = self.rows[index.row()], _FIGURES[index.column()]
        if name == "reduced":
            if role != _Role.CheckStateRole or (reduced := _is_reduced(record)) is None:
                return None
            return Qt.CheckState.Checked if reduced else Qt.CheckState.Unchecked
        if role not in (_Role.DisplayRole, _Role.EditRole):
            return None
        if not name:
            return _what(record)
        if not (value := record.figures.get(name)):
            return "0" if name == "units" else ""
        return _day(value) if name in ("day", "expiry") else input_text(value)

    def setData(self, index: Index, value: Any, role: int = 0) -> bool:
        record, name = self.rows[index.row()], _FIGURES[index.column()]
        if value == self.data(index, role):
            return True
        try:
            self.rows[index.row()] = record.changed(**_read(record, name, value))
        except InputError as error:
            self.rejected.emit(str(error))
            return False
        self.rejected.emit("")
        self.dataChanged.emit(self.index(index.row(), 0), self.index(index.row(), len(COLUMNS) - 1))
        return True


class RecordedDays(Dialog):
    """`book` is the outcome."""

    def __init__(self, parent: QWidget, entry: Entry, day: date) -> None:
        super().__init__(parent, f"Recorded days of {entry.scenario.title}", "Keep")
        self.book, self._day = entry.book, day
        self.table = _Records(records(entry.book, day), self)
        self.table.rejected.connect(self.complain)
        self.view = view = named("Recorded days", QTableView())
        view.setAlternatingRowColors(True)
        view.setModel(self.table)
        view.setTabKeyNavigation(False)
        view.verticalHeader().hide()
        view.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        for position, digits in enumerate((17, 0, 9, 9, 10, 17)):
            view.setColumnWidth(position, digits * self.fontMetrics().horizontalAdvance("0"))
        view.horizontalHeader().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        self.add, self.remove = menu_button("Add", self._offer), button("Remove", self._remove)
        below = row(self.add, self.remove, STRETCH)
        self.fill(column(Text(_HINT, FAINT), view, below, grow=view), 720, 480)

    def accept(self) -> None:
        try:
            self.book = corrected(self.book, self.table.rows)
        except InputError as error:
            self.complain(str(error))
        else:
            super().accept()

    def _offer(self, menu: QMenu) -> None:
        for kind, name in _NAMES.items():
            menu.addAction(name, partial(self._add, kind))

    def _add(self, kind: Kind) -> None:
        day = self._day - timedelta(kind in (Kind.SALES, Kind.WASTE))
        self.table.replace([RecordedRow.of(kind, day.toordinal()), *self.table.rows])
        self.view.setCurrentIndex(self.table.index(0, _FIGURES.index("units")))
        self.view.edit(self.view.currentIndex())

    def _remove(self) -> None:
        """An assumed delivery becomes one of nothing, or it would be assumed again."""
        chosen = {index.row() for index in self.view.selectionModel().selectedIndexes()}
        self.table.replace([
            record.changed(units=0) if at in chosen else record
            for at, record in enumerate(self.table.rows)
            if at not in chosen or record.is_assumed
        ])  # fmt: skip


def _day(number: float) -> str:
    return day_text(date.fromordinal(int(min(max(number, 1), date.max.toordinal()))))


def _what(record: RecordedRow) -> str:
    if arrives := record.figures.get("arrives"):
        return f"On order for {_day(arrives)}"
    return "Delivery, taken as ordered" if record.is_assumed else _NAMES[record.kind]


def _is_reduced(record: RecordedRow) -> bool | None:
    if record.kind is Kind.SALES:
        return record.figures["mark"] == Mark.REDUCED
    return bool(record.figures["reduced"]) if record.kind is Kind.COUNTS else None


def _read(record: RecordedRow, name: str, value: Any) -> dict[str, float]:
    if name == "reduced":
        is_checked = Qt.CheckState(value) is Qt.CheckState.Checked
        if record.kind is Kind.SALES:
            return {"mark": Mark.REDUCED if is_checked else Mark.NOT_REDUCED}
        return {name: is_checked}
    if name == "day" or (name == "expiry" and value.strip()):
        return {name: typed_day(value, date.fromordinal(int(record.figures["day"]))).toordinal()}
    described = Input(name.capitalize(), Section.OTHER, "", high=1e9)
    return {name: parse_or_clear(described, value) or 0}
