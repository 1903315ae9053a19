"""The controls that say which column of a history holds what."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFormLayout, QListWidget, QListWidgetItem, QSizePolicy, QWidget

from perishgui.files.tables.dates import DateOrder
from perishgui.files.tables.history_columns import HistoryLayout, Role
from perishgui.files.tables.history_table import HistoryTable, read_history, suggested_layout
from perishgui.progress import Progress
from perishgui.ui.dialogs.table_source import TableSource
from perishgui.ui.kit.widgets import Choice, named, outlined

_CHECKED, _UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class HistoryMapping(QWidget):
    changed = Signal()

    def __init__(self, source: TableSource) -> None:
        super().__init__()
        self._source = source
        self.roles = {role: Choice(role.value).narrow() for role in Role}
        orders = [
            ("Day first", DateOrder.DAY_FIRST.value),
            ("Month first", DateOrder.MONTH_FIRST.value),
        ]
        self.order = Choice("Date order", [("Detect", None), *orders])
        self.groups = named("Group by", outlined(QListWidget()))
        self.groups.setFixedHeight(7 * self.fontMetrics().lineSpacing() + 8)
        self.groups.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.groups.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        form = QFormLayout(self)
        form.setContentsMargins(6, 0, 0, 0)
        form.setVerticalSpacing(2)
        for choice in (*self.roles.values(), self.order):
            form.addRow(*choice.captioned())
            choice.activated.connect(self.changed)
        form.addRow("Group by", self.groups)
        self.groups.itemChanged.connect(self.changed)
        source.moved.connect(self.guess)
        source.reread.connect(self.changed)

    @property
    def date_order(self) -> DateOrder | None:
        return DateOrder(chosen) if (chosen := self.order.currentData()) else None

    @property
    def given_roles(self) -> set[Role]:
        return set(self.chosen_layout().columns)

    def reading(self) -> Callable[[Progress], HistoryTable]:
        """The work for a worker. While a question is open, it fails with that question."""
        source, layout = self._source, self.chosen_layout()
        return partial(read_history, source.sheet, layout, source.decimal_mark, self.date_order)

    def chosen_layout(self) -> HistoryLayout:
        columns = {role: at for role, box in self.roles.items() if (at := box.currentData()) >= 0}
        groups = [
            i for i in range(self.groups.count()) if self.groups.item(i).checkState() is _CHECKED
        ]
        return HistoryLayout(self._source.header, columns, groups)

    def guess(self) -> None:
        layout = suggested_layout(self._source.sheet, self._source.header)
        for role, choice in self.roles.items():
            self._source.offer_columns(choice, layout.columns.get(role))
        self.groups.clear()
        for position, name in enumerate(self._source.column_names()):
            item = QListWidgetItem(name)
            item.setCheckState(_CHECKED if position in layout.groups else _UNCHECKED)
            self.groups.addItem(item)
        self.changed.emit()
