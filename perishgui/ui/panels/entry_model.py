"""The scenarios that the document's filter lets through, as a table that sorts itself.

QSortFilterProxyModel would call into Python for every comparison: far too slow at 10,000 rows.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, Qt, Signal

from perishgui.errors import InputError
from perishgui.project import Entry
from perishgui.ui.kit.table_view import EDITABLE, LEFT, READ_ONLY, RIGHT, ROOT, Index, sorted_by
from perishgui.ui.kit.widgets import tooltip
from perishgui.ui.state.document import Document

_Role = Qt.ItemDataRole


class Column(NamedTuple):
    """`value` is None where there is none. A column with `show` holds numbers.

    `rank` is what it sorts by, if not by its value.
    """

    title: str
    value: Callable[[Entry], Any]
    show: Callable[[Any], str] | None = None
    rank: Callable[[Entry], Any] | None = None


NAME = Column("Product", lambda entry: entry.scenario.title)


class EntryModel(QAbstractTableModel):
    """The first column is the title, and editing it changes the name in that."""

    rejected = Signal(str)

    def __init__(self, document: Document, columns: Sequence[Column]) -> None:
        super().__init__(document)
        self._document, self._columns = document, columns
        self._source: Sequence[Entry] | None = None
        self._steady = document.steady
        self._order = (-1, False)
        self.entries: Sequence[Entry] = ()
        self.rows: dict[int, int] = {}

    def refresh(self) -> None:
        document = self._document
        if self._source is not document.found or self._steady != document.steady:
            self._rebuild()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = column, order is Qt.SortOrder.DescendingOrder
        self._rebuild()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.entries)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role == _Role.DisplayRole and orientation is Qt.Orientation.Horizontal:
            return self._document.units.fill(self._columns[section].title)
        if role == _Role.TextAlignmentRole and orientation is Qt.Orientation.Horizontal:
            return RIGHT if self._columns[section].show else LEFT
        return None

    def data(self, index: Index, role: int = 0) -> Any:
        if role == 2:  # Edit.
            return self.entries[index.row()].scenario.name
        if role in (0, 3):  # Display and tooltip: comparing with the enum is slow.
            column = self._columns[index.column()]
            value = column.value(self.entries[index.row()])
            text = "" if value is None else column.show(value) if column.show else value
            return tooltip(text) if role == _Role.ToolTipRole else text
        if role == 7 and self._columns[index.column()].show:  # Alignment.
            return RIGHT
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return READ_ONLY if index.column() else EDITABLE

    def setData(self, index: Index, value: Any, role: int = 0) -> bool:
        entry = self.entries[index.row()]
        try:
            renamed = entry.scenario.changed(name=str(value).strip())
            self._document.replace_entries("Rename", [entry.edited(renamed)])
        except InputError as error:
            self.rejected.emit(str(error))
            return False
        return True

    def _rebuild(self) -> None:
        self._source, self._steady = self._document.found, self._document.steady
        entries = self._sorted(self._source)
        rows = {entry.key: row for row, entry in enumerate(entries)}
        if rows != self.rows:
            self.beginResetModel()
            self.entries, self.rows = entries, rows
            self.endResetModel()
        elif entries:
            self.entries = entries
            last = self.index(len(entries) - 1, len(self._columns) - 1)
            self.dataChanged.emit(self.index(0, 0), last, [_Role.DisplayRole])

    def _sorted(self, entries: Sequence[Entry]) -> Sequence[Entry]:
        position, descending = self._order
        if position < 0:
            return entries
        column = self._columns[position]
        values = list(map(column.rank or column.value, entries))
        return sorted_by(entries, values, descending)
