"""A table of the Today page, which takes the keys that a spreadsheet would."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QStyledItemDelegate,
    QTableView,
    QWidget,
)

from perishgui.model.catalogue import Identity
from perishgui.morning.line import Line
from perishgui.ui.kit import theme
from perishgui.ui.kit.table_view import Index, PlainTable
from perishgui.ui.panels.order_columns import (
    NEEDS_A_LOOK,
    Listing,
    OrderColumn,
    cell_text,
    depth,
)
from perishgui.ui.panels.order_model import OrderModel
from perishgui.ui.state.advice import Advice
from perishgui.ui.state.order_desk import OrderDesk

_PASTE, _DELETE = QKeySequence.StandardKey.Paste, QKeySequence.StandardKey.Delete
# Labels get the width of the widest among this many lines.
_MEASURED = 200
_LABELS = OrderColumn.SUPPLIER, OrderColumn.PRODUCT, OrderColumn.STORE, OrderColumn.CATEGORY


class _Cells(QStyledItemDelegate):
    def __init__(self, view: QTableView) -> None:
        super().__init__(view)
        self._view = view

    def initStyleOption(self, option: Any, index: Index) -> None:
        super().initStyleOption(option, index)
        if index.row() == self._view.currentIndex().row():
            colours = theme.colours()
            option.backgroundBrush = theme.blend(colours.paper, colours.blue, 0.18)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Only once: the advice for one count arrives while the next is being typed."""
        if not editor.property("filled"):
            editor.setProperty("filled", True)
            super().setEditorData(editor, index)


class OrderView(PlainTable):
    paste_wanted = Signal()
    line_chosen = Signal()

    def __init__(self, desk: OrderDesk, listing: Listing) -> None:
        super().__init__(listing.title, table := OrderModel(desk, listing))
        self.listing, self.table = listing, table
        self.if_empty = ""
        self._deep_rows: dict[int, int] = {}
        self._held: tuple[Identity, int] | None = None
        self.setItemDelegate(_Cells(self))
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.sort_by_clicks()
        header, self._digit = self.horizontalHeader(), self.fontMetrics().horizontalAdvance("0")
        for position, column in enumerate(listing.columns):
            header.resizeSection(position, column.digits * self._digit)
        self.table.modelAboutToBeReset.connect(self._hold_place)
        self.table.modelReset.connect(self._return_to_place)
        self.selectionModel().currentRowChanged.connect(self._announce)
        self.selectionModel().currentRowChanged.connect(lambda: self.viewport().update())

    @property
    def line(self) -> Line | None:
        index = self.currentIndex()
        return self.table.lines[index.row()] if index.isValid() else None

    def show_lines(self, advice: Advice | None, lines: Sequence[Line], afresh: bool) -> None:
        self.table.show(advice, lines, afresh)
        if not afresh:
            self._fit_rows()
        for position, column in enumerate(self.listing.columns):
            self.setColumnHidden(position, bool(advice and column.name.lower() in advice.unused))
            if afresh and advice and column in _LABELS and column is not self.listing.wide:
                texts = {column.title, *(cell_text(e, column, advice) for e in lines[:_MEASURED])}
                widest = max(map(self.fontMetrics().horizontalAdvance, texts)) + 3 * self._digit
                self.setColumnWidth(position, min(widest, column.digits * self._digit))
        self.horizontalHeader().setVisible(
            bool(self.table.lines) and self.listing is not NEEDS_A_LOOK
        )
        self._fit()

    def go_to(self, identity: Identity, position: int, scroll: bool = True) -> None:
        """Without announcing it."""
        rows = (row for row, line in enumerate(self.table.lines) if line.identity == identity)
        self.blockSignals(True)
        self.setAutoScroll(scroll)
        self.setCurrentIndex(self.table.index(next(rows, -1), position))
        self.setAutoScroll(True)
        self.blockSignals(False)

    def position(self, column: OrderColumn) -> int:
        return self.listing.columns.index(column)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.table.lines:
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.palette().placeholderText().color())
                painter.drawText(
                    self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, self.if_empty
                )

    def event(self, event: QEvent) -> bool:
        """The menus have these keys too, and would delete or import scenarios with them."""
        is_override = event.type() is QEvent.Type.ShortcutOverride
        if is_override and isinstance(event, QKeyEvent) and _is_ours(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        index = self.currentIndex()
        if event.matches(_PASTE):
            self.paste_wanted.emit()
        elif not event.matches(_DELETE):
            super().keyPressEvent(event)
        elif index.flags() & Qt.ItemFlag.ItemIsEditable:
            self.model().setData(index, "")

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter goes on to the next product, so that a count can be typed straight down."""
        super().closeEditor(editor, hint)
        index = self.currentIndex()
        below = index.siblingAtRow(index.row() + 1)
        if hint is QAbstractItemDelegate.EndEditHint.SubmitModelCache and below.isValid():
            self.setCurrentIndex(below)

    def _announce(self) -> None:
        if self.line:
            self.line_chosen.emit()

    def _hold_place(self) -> None:
        self._held = (line.identity, self.currentIndex().column()) if (line := self.line) else None

    def _return_to_place(self) -> None:
        self._deep_rows = {}
        self._fit_rows()
        if self._held:
            self.go_to(*self._held, scroll=False)

    def _fit_rows(self) -> None:
        usual, spacing = self.verticalHeader().defaultSectionSize(), self.fontMetrics().height()
        depths = enumerate(depth(line, self.listing) for line in self.table.lines)
        deep = {row: count for row, count in depths if count > 1}
        for row in deep.keys() | self._deep_rows.keys():
            if deep.get(row) != self._deep_rows.get(row):
                self.setRowHeight(row, usual + (deep.get(row, 1) - 1) * spacing)
        self._deep_rows = deep

    def _fit(self) -> None:
        header, wide = self.horizontalHeader(), self.position(self.listing.wide)
        spare = self.viewport().width() - header.length() + header.sectionSize(wide)
        header.resizeSection(wide, max(spare, 14 * self._digit))


def _is_ours(event: QKeyEvent) -> bool:
    return event.matches(_PASTE) or event.matches(_DELETE) or event.key() == Qt.Key.Key_F2
