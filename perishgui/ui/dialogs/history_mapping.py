"""The controls that say which column of a history holds what, and what its rows mean."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QListWidget,
    QListWidgetItem,
    QSizePolicy,
    QWidget,
)

from perishgui.errors import FileError
from perishgui.files.columns.dates import DateOrder
from perishgui.files.history.flat import FlatTable
from perishgui.files.history.guess import suggested_layout
from perishgui.files.history.layout import (
    ROLES,
    HistoryLayout,
    Period,
    Question,
    Repeats,
    Role,
    Setting,
)
from perishgui.files.history.table import HistoryTable, read_history
from perishgui.files.sheets.sheet import column_letter
from perishgui.progress import Progress
from perishgui.ui.dialogs.table_source import TableSource
from perishgui.ui.kit.widgets import Choice, named, outlined

_CHECKED, _UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked
_ALWAYS_SHOWN = (Role.UNITS, Role.PRICE, Role.REVENUE, Role.DATE, Role.STOCK, Role.COST)
_CAPTIONS = {
    Setting.ROW_COVERS: "A row covers",
    Setting.REPEATS: "Rows of one date",
    Setting.GROUPS: "Group by",
    Setting.PRODUCT_COLUMNS: "Each product has a column",
}
_DETECT = ("Detect", None)


class HistoryMapping(QWidget):
    changed = Signal()

    def __init__(self, source: TableSource) -> None:
        super().__init__()
        self._source = source
        self._guess = HistoryLayout(source.header, {})
        self._last_read: list[tuple[object, HistoryTable]] = []
        self.roles = {role: Choice(role.value).narrow() for role in ROLES}
        orders = [
            ("Day first", DateOrder.DAY_FIRST.value),
            ("Month first", DateOrder.MONTH_FIRST.value),
        ]
        self.order = Choice("Date order", [_DETECT, *orders])
        periods = [("A day", Period.DAY.value), ("A week", Period.WEEK.value)]
        self.row_covers = Choice(_CAPTIONS[Setting.ROW_COVERS], [_DETECT, *periods])
        repeats = [("Sum them", Repeats.SUM.value), ("Count them once", Repeats.ONCE.value)]
        self.repeats = Choice(_CAPTIONS[Setting.REPEATS], [_DETECT, *repeats])
        self.product_columns = outlined(QCheckBox(_CAPTIONS[Setting.PRODUCT_COLUMNS]))
        self.more = outlined(QCheckBox("Show all kinds of column"))
        self.groups = named(_CAPTIONS[Setting.GROUPS], outlined(QListWidget()))
        self.groups.setFixedHeight(6 * self.fontMetrics().lineSpacing() + 8)
        self.groups.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.groups.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._form = form = QFormLayout(self)
        form.setContentsMargins(6, 0, 0, 0)
        form.setVerticalSpacing(2)
        self._add_choices(*self.roles.values())
        form.addRow(self.more)
        self._add_choices(self.order, self.row_covers, self.repeats)
        form.addRow(self.product_columns)
        form.addRow(_CAPTIONS[Setting.GROUPS], self.groups)
        self.groups.itemChanged.connect(self.changed)
        self.more.toggled.connect(self._show_roles)
        self.product_columns.toggled.connect(self._guess_with)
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
        sheet, layout, last = self._source.sheet, self.chosen_layout(), self._last_read
        mark, order = self._source.decimal_mark, self.date_order
        choices = layout, mark, order

        def read(progress: Progress) -> HistoryTable:
            # A long file is not read again for a change that only concerns the fit.
            if found := [table for earlier, table in last if earlier == choices]:
                return found[0]
            last.clear()
            try:
                table = read_history(sheet, layout, mark, order, progress)
            except Question as question:
                raise FileError(_asked(question)) from None
            last.append((choices, table))
            return table

        return read

    def chosen_layout(self) -> HistoryLayout:
        columns = {role: at for role, box in self.roles.items() if (at := box.currentData()) >= 0}
        groups = [
            i for i in range(self.groups.count()) if self.groups.item(i).checkState() is _CHECKED
        ]
        period, repeats = self.row_covers.currentData(), self.repeats.currentData()
        return replace(
            self._guess,
            columns=columns,
            groups=groups,
            row_covers=Period(period) if period else None,
            repeats=Repeats(repeats) if repeats else None,
        )

    def guess(self) -> None:
        self._guess_with(self.product_columns.isChecked() or None)

    def _guess_with(self, product_columns: bool | None) -> None:
        sheet, header = self._source.sheet, self._source.header
        self._guess = layout = suggested_layout(sheet, header, product_columns=product_columns)
        across = layout.product_columns
        with QSignalBlocker(self.product_columns):
            self.product_columns.setChecked(across)
        self._last_read = []
        table = FlatTable(sheet, header, across)
        names = [
            title[:40] if table.wide else f"{column_letter(at)}: {title[:40]}"
            for at, title in enumerate(table.titles)
        ]
        for role, choice in self.roles.items():
            choice.offer([("—", -1), *((name, at) for at, name in enumerate(names))])
            choice.choose(layout.columns.get(role, -1))
        self.groups.clear()
        for position, name in enumerate(names):
            item = QListWidgetItem(name)
            item.setCheckState(_CHECKED if position in layout.groups else _UNCHECKED)
            self.groups.addItem(item)
        self._form.setRowVisible(self.product_columns, across or Role.UNITS not in layout.columns)
        self._show_roles()
        self.changed.emit()

    def _add_choices(self, *choices: Choice) -> None:
        for choice in choices:
            self._form.addRow(*choice.captioned())
            choice.activated.connect(self.changed)

    def _show_roles(self) -> None:
        for role, choice in self.roles.items():
            wanted = role in _ALWAYS_SHOWN or choice.currentData() >= 0
            self._form.setRowVisible(choice, wanted or self.more.isChecked())


def _asked(question: Question) -> str:
    captions = (each if isinstance(each, Role) else _CAPTIONS[each] for each in question.settled_by)
    return f"{question}\n\nAnswer on the left, with {' or '.join(f'“{c}”' for c in captions)}."
