"""The look that all tables share, and a read-only table of values that are already worked out."""

from collections.abc import Collection, Sequence
from typing import Any, TypeVar

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    QRect,
    QSize,
    Qt,
)
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import QHeaderView, QTableView

from perishgui.ui.kit import theme
from perishgui.ui.kit.widgets import tooltip

Index = QModelIndex | QPersistentModelIndex
_Row = TypeVar("_Row")
_Role, _Align = Qt.ItemDataRole, Qt.AlignmentFlag
ROOT = QModelIndex()
LEFT, RIGHT = _Align.AlignLeft | _Align.AlignVCenter, _Align.AlignRight | _Align.AlignVCenter
READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
EDITABLE = READ_ONLY | Qt.ItemFlag.ItemIsEditable
_WIDEST_NUMBER, _WIDEST_TEXT = 22, 60


def sorted_by(rows: Sequence[_Row], values: Sequence[Any], descending: bool) -> list[_Row]:
    """Texts sort whatever their case, and rows without a value come last either way."""
    keys = [value.casefold() if isinstance(value, str) else value for value in values]
    known = [row for row, key in enumerate(keys) if key is not None]
    known.sort(key=keys.__getitem__, reverse=descending)
    return [rows[row] for row in known + [row for row, key in enumerate(keys) if key is None]]


class _PlainHeader(QHeaderView):
    """Plain titles over a hairline, in place of a row of buttons."""

    def paintSection(self, painter: QPainter, rect: QRect, logicalIndex: int) -> None:
        colours, model, across = theme.colours(), self.model(), self.orientation()
        title = model.headerData(logicalIndex, across, Qt.ItemDataRole.DisplayRole)
        if logicalIndex == self.sortIndicatorSection():
            title += "▴" if self.sortIndicatorOrder() is Qt.SortOrder.AscendingOrder else "▾"
        alignment = model.headerData(logicalIndex, across, Qt.ItemDataRole.TextAlignmentRole)
        painter.fillRect(rect, QColor(colours.paper))
        painter.setPen(QColor(colours.faint))
        painter.drawText(rect.adjusted(6, 0, -6, 0), alignment, title)
        painter.setPen(theme.blend(colours.paper, colours.ink, 0.25))
        painter.drawLine(rect.bottomLeft(), rect.bottomRight())


class _Model(QAbstractTableModel):
    titles: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    marked: Collection[int] = ()
    numeric: Collection[int] = ()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.titles)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        across = orientation is Qt.Orientation.Horizontal
        if role == _Role.TextAlignmentRole:
            return RIGHT if section in self.numeric else LEFT
        return self.titles[section] if across and role == _Role.DisplayRole else None

    def data(self, index: Index, role: int = 0) -> Any:
        cells = self.rows[index.row()]
        text = cells[index.column()] if index.column() < len(cells) else ""
        if role in (_Role.DisplayRole, _Role.ToolTipRole):
            return text if role == _Role.DisplayRole else tooltip(text)
        if role == _Role.TextAlignmentRole and index.column() in self.numeric:
            return RIGHT
        if index.row() not in self.marked:
            return None
        if role == _Role.FontRole:
            font = QFont()
            font.setBold(True)
            return font
        colours = theme.colours()
        return (
            theme.blend(colours.paper, colours.orange, 0.25)
            if role == _Role.BackgroundRole
            else None
        )


class PlainTable(QTableView):
    """Without frame or grid, to lie on a card."""

    def __init__(self, name: str, model: QAbstractTableModel) -> None:
        super().__init__(wordWrap=False, showGrid=False)
        self.setAlternatingRowColors(True)
        self.setAccessibleName(name)
        self.setModel(model)
        # A delegate written in Python would double the time that a page of cells takes to paint.
        self.setStyleSheet("QTableView::item { padding: 0 3px }")
        self.setFrameShape(QTableView.Shape.NoFrame)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.setHorizontalHeader(header := _PlainHeader(Qt.Orientation.Horizontal, self))
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        # To paint itself a header asks whether whole columns are selected, row by row.
        header.setSelectionModel(QItemSelectionModel(model, self))

    def sort_by_clicks(self) -> None:
        self.horizontalHeader().setSectionsClickable(True)
        self.horizontalHeader().setSortIndicatorClearable(True)
        self.setSortingEnabled(True)


class TableView(PlainTable):
    def __init__(self, name: str) -> None:
        super().__init__(name, table := _Model())
        self.table = table
        table.setParent(self)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)

    def whole_size(self) -> QSize:
        """The size at which nothing scrolls."""
        across, frame = self.horizontalHeader(), 2 * self.frameWidth()
        height = across.sizeHint().height() + self.verticalHeader().length()
        return QSize(across.length() + frame, height + frame)

    def show_rows(
        self,
        titles: Sequence[str],
        rows: Sequence[Sequence[str]],
        numeric: Collection[int] = (),
        marked: Collection[int] = (),
    ) -> None:
        """`numeric` columns are set to the right, and `marked` rows stand out."""
        model = self.table
        model.beginResetModel()
        model.titles, model.rows, model.numeric, model.marked = titles, rows, numeric, marked
        model.endResetModel()
        # Qt's own fitting asks the model for every role of every cell.
        metrics = self.fontMetrics()
        digit = metrics.horizontalAdvance("0")
        for position, title in enumerate(titles):
            texts = {title, *(r[position] for r in rows[:80] if position < len(r))}
            lines = (line for text in texts for line in text.splitlines())
            widest = max(map(metrics.horizontalAdvance, lines), default=0)
            widest = min(widest, digit * (_WIDEST_NUMBER if position in numeric else _WIDEST_TEXT))
            self.setColumnWidth(position, int(widest * (1.15 if marked else 1.05)) + 3 * digit)
        for index, cells in enumerate(rows[:80]):
            if cells and "\n" in cells[0]:
                self.setRowHeight(index, 2 * metrics.lineSpacing() + 6)
