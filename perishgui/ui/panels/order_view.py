"""The table of the Orders tab, which takes the keys that a spreadsheet would."""

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QTableView, QWidget

from perishgui.ui.panels.order_model import COLUMNS, OrderModel

_PASTE, _DELETE = QKeySequence.StandardKey.Paste, QKeySequence.StandardKey.Delete


class OrderView(QTableView):
    paste_wanted = Signal()

    def __init__(self, table: OrderModel) -> None:
        super().__init__(wordWrap=False)
        self.setAccessibleName("Orders")
        self.setModel(table)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header, digit = self.horizontalHeader(), self.fontMetrics().horizontalAdvance("0")
        header.setHighlightSections(False)
        header.setStretchLastSection(True)
        for position, column in enumerate(COLUMNS):
            header.resizeSection(position, column.digits * digit)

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


def _is_ours(event: QKeyEvent) -> bool:
    return event.matches(_PASTE) or event.matches(_DELETE) or event.key() == Qt.Key.Key_F2
