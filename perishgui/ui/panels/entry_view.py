"""A table of scenarios whose selection is the document's."""

from collections.abc import Sequence
from itertools import groupby

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent, QPen, QShowEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from perishgui.planning.plan import DO_NOT_STOCK
from perishgui.project import Entry
from perishgui.ui.kit.prompts import warn
from perishgui.ui.kit.table_view import PlainTable
from perishgui.ui.panels.entry_model import NAME, Column, EntryModel
from perishgui.ui.state.document import Document

_Flag = QItemSelectionModel.SelectionFlag


class EntryView(PlainTable):
    def __init__(self, document: Document, columns: Sequence[Column], name: str) -> None:
        super().__init__(name, table := EntryModel(document, columns))
        self._document, self.table = document, table
        self._shown_selection: tuple[int, ...] = ()
        self._syncing = False
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setEditTriggers(QTableView.EditTrigger.DoubleClicked)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.table.rejected.connect(self._explain, Qt.ConnectionType.QueuedConnection)
        self.table.modelReset.connect(self._show_selection)
        self.selectionModel().selectionChanged.connect(self._share_selection)
        document.changed.connect(self._refresh)

    def selected_entries(self) -> list[Entry]:
        """Those selected rows that the filter lets through, in the order shown."""
        rows = sorted(self.table.rows[k] for k in self._document.selection if k in self.table.rows)
        return [self.table.entries[row] for row in rows]

    def rename_current(self) -> None:
        if self.currentIndex().isValid():
            self.edit(self.currentIndex().siblingAtColumn(0))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Rows are what is chosen here, so Home and End go by row and not by column."""
        if event.key() in (Qt.Key.Key_Home, Qt.Key.Key_End) and self.table.entries:
            ends = self.table.entries[0], self.table.entries[-1]
            self._document.select([ends[event.key() == Qt.Key.Key_End].key])
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        """The style's own focus mark is too faint to find."""
        super().paintEvent(event)
        if self.hasFocus():
            with QPainter(self.viewport()) as painter:
                painter.setPen(QPen(self.palette().link(), 2))
                painter.drawRect(self.viewport().rect().adjusted(1, 1, -1, -1))

    def scrollContentsBy(self, across: int, down: int) -> None:
        super().scrollContentsBy(across, down)
        # Scrolling moves painted pixels, and would smear the focus frame.
        self.viewport().update()

    def _explain(self, problem: str) -> None:
        warn(self, problem)

    def _refresh(self) -> None:
        if self.isVisible():
            self.table.refresh()
            if self._shown_selection != self._document.selection:
                self._show_selection()

    def _scroll_to_current(self) -> None:
        self.scrollTo(self.currentIndex().siblingAtColumn(max(self.columnAt(0), 0)))

    def _show_selection(self) -> None:
        if self._shown_selection != self._document.selection:
            # New rows are laid out only after this.
            QTimer.singleShot(0, self, self._scroll_to_current)
        self._shown_selection = keys = self._document.selection
        rows = [self.table.rows[key] for key in keys if key in self.table.rows]
        selection, last_column = QItemSelection(), self.table.columnCount() - 1
        for _, run in groupby(enumerate(sorted(rows)), key=lambda pair: pair[1] - pair[0]):
            block = [row for _, row in run]
            selection.select(
                self.table.index(block[0], 0), self.table.index(block[-1], last_column)
            )
        self._syncing = True
        if rows:
            self.setAutoScroll(False)
            self.selectionModel().setCurrentIndex(self.table.index(rows[0], 0), _Flag.NoUpdate)
            self.setAutoScroll(True)
        self.selectionModel().select(selection, _Flag.ClearAndSelect)
        self._syncing = False

    def _share_selection(self) -> None:
        if self._syncing:
            return
        blocks = self.selectionModel().selection()
        spans = (blocks.at(index) for index in range(blocks.count()))
        rows = [row for span in spans for row in range(span.top(), span.bottom() + 1)]
        if not rows:
            self._show_selection()
            return
        if self.currentIndex().row() in rows:
            rows.insert(0, self.currentIndex().row())
        self._shown_selection = tuple(self.table.entries[row].key for row in dict.fromkeys(rows))
        self._document.select(self._shown_selection)


def scenario_list(document: Document) -> EntryView:
    def profit(entry: Entry) -> str:
        shown = document.shown(entry)
        if not (answer := shown.answer) or shown.status == DO_NOT_STOCK:
            return shown.status
        return document.units.money(answer.profit)

    view = EntryView(document, [NAME, Column("Profit a {period}", profit, str)], "Products")
    header = view.horizontalHeader()
    header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    header.resizeSection(1, 14 * view.fontMetrics().horizontalAdvance("0"))
    return view
