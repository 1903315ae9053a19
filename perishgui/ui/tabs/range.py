"""Every scenario with its result, in one table."""

from collections.abc import Callable
from operator import attrgetter

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QMenu, QWidget

from perishgui.analysis import advice
from perishgui.analysis.totals import TodayProfits, totals
from perishgui.files.reports.csv_export import Table
from perishgui.files.reports.results import results_table
from perishgui.files.tables.numbers import input_text
from perishgui.model.result import Failure, Result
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


def _of_result(
    title: str, value: Callable[[Result], float | None], show: Callable[[float], str]
) -> Column:
    return Column(title, lambda entry: value(result) if (result := entry.result) else None, show)


def _age_if_moved(result: Result) -> int | None:
    return result.policy.transfer_age if result.policy.two_shops else None


class RangeTab(Tab):
    def build(self) -> QWidget:
        self._today = TodayProfits()
        self.view = view = EntryView(self.document, self._columns(), "All scenarios")
        view.setAlternatingRowColors(True)
        view.setHorizontalScrollMode(EntryView.ScrollMode.ScrollPerPixel)
        header, digit = view.horizontalHeader(), self.fontMetrics().horizontalAdvance("0")
        header.setDefaultSectionSize(10 * digit)
        header.resizeSection(0, 25 * digit)
        header.resizeSection(1, 12 * digit)
        header.resizeSection(10, 40 * digit)
        for position, described in enumerate(INPUTS.values(), 11):
            header.resizeSection(position, (len(described.title) + 2) * digit)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        view.setSortingEnabled(True)
        header.sortIndicatorChanged.connect(view.scrollToTop)
        copy = QShortcut(QKeySequence.StandardKey.Copy, view)
        copy.setContext(Qt.ShortcutContext.WidgetShortcut)
        copy.activated.connect(self.copy_selected)

        self.filter = named("Filter", LineEdit(clearButtonEnabled=True))
        self.filter.setPlaceholderText("Filter by name or plan")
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
        copy_table(self, results_table(self.view.selected_entries(), self.document.units))

    def add_export_actions(self, menu: QMenu) -> None:
        menu.addAction("Rows shown as CSV…", lambda: export_table(self, "Range", self._table()))

    def _table(self) -> Table:
        return results_table(self.view.table.entries, self.document.units)

    def _apply_filter(self, text: str) -> None:
        self.view.table.set_filter(text)
        self._show_totals()

    def _show_totals(self) -> None:
        shown = totals(self.view.table.entries, self._today)
        nothing = "No name or plan matches the filter. An edited scenario's plan is “out of date”."
        self.totals.setText(shown.text(self.document.units) if shown.count else nothing)

    def _notes(self, entry: Entry) -> str | None:
        if isinstance(entry.answer, Failure):
            return entry.answer.message
        return " ".join(advice.notes(entry.result, self.document.units)) if entry.result else None

    def _columns(self) -> list[Column]:
        return [
            NAME,
            Column("Plan", attrgetter("status")),
            _of_result("Profit\na {period}", attrgetter("profit"), amount),
            Column("Gain over\ntoday", self._today.gain, amount),
            _of_result("Gain over\none shop", attrgetter("discount_shop_gain"), amount),
            _of_result("Order\n(units)", attrgetter("best.outcome.order_quantity"), quantity),
            _of_result("Opening\nstock", attrgetter("policy.order_up_to"), quantity),
            _of_result("Transfer\nage", _age_if_moved, str),
            _of_result("Discount\nprice", attrgetter("policy.discount_price"), amount),
            _of_result("Waste\n(%)", attrgetter("best.waste_percent"), "{:.1f}".format),
            Column("Notes", self._notes),
            *(
                Column(i.title, attrgetter(f"scenario.{i.name}"), input_text)
                for i in INPUTS.values()
            ),
        ]
