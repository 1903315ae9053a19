"""Every scenario with its result, in one table."""

from collections.abc import Callable, Sequence
from operator import attrgetter

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QMenu, QWidget

from perishgui.analysis.totals import TodayProfits, totals
from perishgui.files.reports.csv_export import Table
from perishgui.files.reports.results import shown_table
from perishgui.files.tables.numbers import input_text
from perishgui.model.scenario import INPUTS
from perishgui.model.units import amount, quantity
from perishgui.project import Entry
from perishgui.ui.dialogs.bulk_edit import edit_together
from perishgui.ui.kit.exports import copy_table, export_table
from perishgui.ui.kit.form import LineEdit
from perishgui.ui.kit.widgets import Text, button, column, named, panel, row
from perishgui.ui.panels.entry_model import NAME, Column
from perishgui.ui.panels.entry_view import EntryView
from perishgui.ui.tabs.tab import Tab

# In digits. Other columns are as wide as their titles.
_WIDTHS = {
    "Scenario": 28,
    "Plan": 12,
    "Profit\na {period}": 9,
    "Notes": 40,
    "Store": 12,
    "Category": 12,
    "Description": 25,
}
_LABELS = ("store", "category", "description")


class RangeTab(Tab):
    def build(self) -> QWidget:
        self._today = TodayProfits()
        columns = self._columns()
        self.view = view = EntryView(self.document, columns, "All scenarios")
        view.setAlternatingRowColors(True)
        view.setHorizontalScrollMode(EntryView.ScrollMode.ScrollPerPixel)
        header, digit = view.horizontalHeader(), self.fontMetrics().horizontalAdvance("0")
        for position, (title, *_) in enumerate(columns):
            longest = max(map(len, self.document.units.fill(title).split("\n")))
            header.resizeSection(position, _WIDTHS.get(title, max(longest, 8)) * digit)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        view.setSortingEnabled(True)
        header.sortIndicatorChanged.connect(view.scrollToTop)
        copy = QShortcut(QKeySequence.StandardKey.Copy, view)
        copy.setContext(Qt.ShortcutContext.WidgetShortcut)
        copy.activated.connect(self.copy_selected)

        self.filter = named("Filter", LineEdit(clearButtonEnabled=True))
        self.filter.setPlaceholderText("Filter by name, store, category or plan")
        self.filter.textChanged.connect(self._apply_filter)
        self.totals = Text(bold=True)
        controls = row(
            self.filter,
            button("Select all", view.selectAll),
            button(
                "Edit selected…",
                lambda: edit_together(self, self.document, view.selected_entries()),
            ),
            button("Copy selected", self.copy_selected),
            grow=self.filter,
        )
        return panel(column(controls, view, self.totals, grow=view))

    def refresh(self) -> None:
        # The table updates in place. Hiding it for every edit would take away the focus.
        if self.isVisible() and self.built:
            self.begin()

    def begin(self) -> None:
        if not self.document.project.entries:
            self.explain("Add a product, or import a table from the File menu.")
            return
        self._today.update(self.document.project.entries)
        self.view.table.refresh()
        self._show_totals()
        self.reveal()

    def copy_selected(self) -> None:
        copy_table(self, self._table(self.view.selected_entries()))

    def add_export_actions(self, menu: QMenu) -> None:
        def export() -> None:
            export_table(self, "Range", self._table(self.view.table.entries))

        menu.addAction("Rows shown as CSV…", export)

    def _table(self, entries: Sequence[Entry]) -> Table:
        return shown_table(entries, self.document.units, self.document.showing)

    def _apply_filter(self, text: str) -> None:
        self.view.table.set_filter(text)
        self._show_totals()

    def _show_totals(self) -> None:
        shown = totals(self.view.table.entries, self.document.showing, self._today)
        nothing = "Nothing matches the filter. An edited scenario's plan is “out of date”."
        self.totals.setText(shown.text(self.document.units) if shown.count else nothing)

    def _notes(self, entry: Entry) -> str | None:
        shown = self.document.shown(entry)
        if answer := shown.answer:
            reason = [answer.instruction(self.document.units)] if answer.is_empty else []
            return " ".join([*reason, *answer.notes(self.document.units)])
        return shown.failure.message if shown.failure else None

    def _figure(self, title: str, name: str, show: Callable[[float], str]) -> Column:
        value, answer_of = attrgetter(name), self.document.answer_of
        return Column(title, lambda e: value(answer) if (answer := answer_of(e)) else None, show)

    def _columns(self) -> list[Column]:
        shown, figure = self.document.shown, self._figure
        return [
            NAME,
            Column("Plan", lambda entry: shown(entry).status),
            figure("Profit\na {period}", "profit", amount),
            Column("Gain over\ntoday", lambda entry: self._today.gain(shown(entry)), amount),
            figure("Gain over\none shop", "discount_shop_gain", amount),
            figure("Waste\n(%)", "waste_percent", "{:.1f}".format),
            figure("In stock\n(%)", "in_stock_percent", "{:.0f}".format),
            figure("Order\n(units)", "outcome.order_quantity", quantity),
            figure("Opening\nstock", "opening_stock", quantity),
            figure("Discount\nprice", "discount_price", amount),
            figure("Transfer\nage", "transfer_age", str),
            *(Column(INPUTS[name].label, attrgetter(f"scenario.{name}")) for name in _LABELS),
            Column("Notes", self._notes),
            *(
                Column(i.title, attrgetter(f"scenario.{i.name}"), input_text)
                for i in INPUTS.values()
                if i.name not in _LABELS
            ),
        ]
