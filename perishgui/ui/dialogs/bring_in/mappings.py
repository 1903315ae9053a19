"""The controls that say which column holds what, for a range sheet and for a log."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Generic, TypeVar

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QCheckBox, QFormLayout, QListWidget, QSizePolicy, QWidget

from perishgui.files.history.layout import ROLES, HistoryLayout, Period, Repeats, Role
from perishgui.files.intake.finding import Finding
from perishgui.files.intake.kinds import TableKind
from perishgui.files.intake.ranges import TITLES
from perishgui.files.ranges.layout import FACTS
from perishgui.files.sheets.sheet import column_letter
from perishgui.ui.dialogs.bring_in.card import FileCard
from perishgui.ui.kit.widgets import Choice, named, outlined

_Use = TypeVar("_Use", bound=str)
_CHECKED, _UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked
_USUAL_INPUTS = (*FACTS, "description", "store", "category", "case_size")
_USUAL_ROLES = (Role.UNITS, Role.PRICE, Role.REVENUE, Role.DATE, Role.STOCK, Role.COST)
_DETECT = ("Detect", None)


class _Mapping(QWidget, Generic[_Use]):
    """A list of the columns for each use. Rare ones show only when in use, or asked for."""

    def __init__(self, found: Finding, captions: Mapping[_Use, str], usual: Iterable[_Use]) -> None:
        super().__init__()
        self._usual = dict.fromkeys(usual)
        self.names = [f"{column_letter(at)}: {title[:40]}" for at, title in enumerate(found.titles)]
        columns = [("—", -1), *((name, at) for at, name in enumerate(self.names))]
        uses = {**self._usual, **captions}
        self.choices = {use: Choice(captions[use], columns).narrow() for use in uses}
        self.more = outlined(QCheckBox("Show all kinds of column"))
        self.more.toggled.connect(self._show_uses)
        self.form = QFormLayout(self)
        self.form.setContentsMargins(0, 0, 0, 0)
        self.form.setVerticalSpacing(2)
        self.form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        for choice in self.choices.values():
            self.form.addRow(*choice.captioned())
        self.form.addRow(self.more)
        self.form.setRowVisible(self.more, len(uses) > len(self._usual))

    def columns(self) -> dict[_Use, int]:
        return {use: at for use, box in self.choices.items() if (at := box.currentData()) >= 0}

    def uses(self) -> dict[int, str]:
        return {at: self.choices[use].accessibleName() for use, at in self.columns().items()}

    def show_columns(self, columns: Mapping[_Use, int]) -> None:
        for use, choice in self.choices.items():
            choice.choose(columns.get(use, -1))
        self._show_uses()

    def _show_uses(self) -> None:
        for use, choice in self.choices.items():
            wanted = use in self._usual or choice.currentData() >= 0
            self.form.setRowVisible(choice, wanted or self.more.isChecked())


class RangeMapping(_Mapping[str]):
    def __init__(self, card: FileCard, found: Finding) -> None:
        super().__init__(found, TITLES, _USUAL_INPUTS)
        for choice in self.choices.values():
            choice.activated.connect(lambda: card.choose(columns=self.columns()))

    def present(self, found: Finding) -> None:
        self.show_columns(found.range_layout.columns if found.range_layout else {})


class LogMapping(_Mapping[Role]):
    def __init__(self, card: FileCard, found: Finding) -> None:
        is_sales = found.choices.kind is TableKind.SALES
        captions = {role: role.value for role in ROLES}
        if not is_sales:
            captions = {Role.UNITS: "Units", Role.DATE: "Date"}
        super().__init__(found, captions, _USUAL_ROLES if is_sales else captions)
        self._card, self._layout = card, HistoryLayout(found.header, {})
        periods = [("A day", Period.DAY.value), ("A week", Period.WEEK.value)]
        self.row_covers = Choice("A row covers", [_DETECT, *periods])
        repeats = [("Sum them", Repeats.SUM.value), ("Count them once", Repeats.ONCE.value)]
        self.repeats = Choice("Rows of one date", [_DETECT, *repeats])
        self.product_columns = outlined(QCheckBox("Each product has a column"))
        self.groups = named("Group by", outlined(QListWidget()))
        self.groups.addItems(self.names)
        self.groups.setFixedHeight(5 * self.fontMetrics().lineSpacing() + 8)
        self.groups.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.groups.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for choice in (self.row_covers, self.repeats):
            self.form.addRow(*choice.captioned())
            self.form.setRowVisible(choice, is_sales)
        self.form.addRow(self.product_columns)
        self.form.addRow("Group by", self.groups)
        for choice in (*self.choices.values(), self.row_covers, self.repeats):
            choice.activated.connect(self._choose)
        self.groups.itemChanged.connect(self._choose)
        self.product_columns.clicked.connect(
            lambda: card.choose(product_columns=self.product_columns.isChecked(), layout=None)
        )

    def uses(self) -> dict[int, str]:
        others = {at: role.capitalize() for role, at in self._layout.columns.items()}
        return dict.fromkeys(self._layout.groups, "Group") | others | super().uses()

    def present(self, found: Finding) -> None:
        self._layout = layout = found.layout or self._layout
        self.show_columns(layout.columns)
        self.row_covers.choose(layout.row_covers and layout.row_covers.value)
        self.repeats.choose(layout.repeats and layout.repeats.value)
        self.product_columns.setChecked(layout.product_columns)
        is_offered = layout.product_columns or Role.UNITS not in layout.columns
        self.form.setRowVisible(self.product_columns, is_offered)
        with QSignalBlocker(self.groups):
            for at in range(self.groups.count()):
                self.groups.item(at).setCheckState(_CHECKED if at in layout.groups else _UNCHECKED)

    def _choose(self) -> None:
        rows = range(self.groups.count())
        period, repeats = self.row_covers.currentData(), self.repeats.currentData()
        layout = replace(
            self._layout,
            columns=self.columns(),
            groups=[at for at in rows if self.groups.item(at).checkState() is _CHECKED],
            row_covers=Period(period) if period else None,
            repeats=Repeats(repeats) if repeats else None,
        )
        self._card.choose(layout=layout)
