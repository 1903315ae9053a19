"""Every scenario that the filter lets through, with its result, or their subtotals."""

from collections.abc import Sequence
from typing import Literal

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QMenu, QWidget

from perishgui.analysis.totals import TodayProfits, Totals, subtotals, totals
from perishgui.files.reports.csv_export import Table
from perishgui.files.reports.results import shown_table
from perishgui.model.units import amount, quantity
from perishgui.project import Entry
from perishgui.ui.dialogs.bulk_edit import edit_together
from perishgui.ui.kit.exports import copy_table, export_table
from perishgui.ui.kit.table_view import TableView
from perishgui.ui.kit.widgets import STRETCH, Choice, Text, button, column, menu_button, panel, row
from perishgui.ui.pages.page import Page
from perishgui.ui.pages.range_columns import ATTENTION, CHANGE, COMPARING, WIDTHS, range_columns
from perishgui.ui.panels.entry_view import EntryView
from perishgui.ui.tabs.tab import NO_PRODUCTS

# Each stands for the column to sort by, or the label to add up by.
_VIEWS = {
    "Every product": None,
    "What needs attention first": ATTENTION,
    "Plans that moved most at the last refresh": CHANGE,
    "Totals by store": "store",
    "Totals by category": "category",
}
# A subtotal's column in an export: its title, its field and its rounding.
_SUBTOTALS = {
    "products": ("Products", "count", "{:,}".format),
    "solved": ("Solved", "solved", "{:,}".format),
    "not_stocked": ("Not to stock", "not_stocked", "{:,}".format),
    "profit": ("Profit a {period}", "profit", amount),
    "order_quantity": ("Order (units)", "ordered", quantity),
    "waste": ("Waste (units)", "waste", quantity),
    "waste_percent": ("Waste (%)", "waste_percent", "{:.1f}".format),
}


class RangePage(Page):
    title = "Range"
    lists_scenarios = True

    def build(self) -> QWidget:
        self._today = TodayProfits()
        self._summed: tuple[Sequence[Entry] | None, object] = None, None
        columns = range_columns(self.document, self._today)
        self._positions = {each.title: position for position, each in enumerate(columns)}
        self.view = view = EntryView(self.document, columns, "All scenarios")
        view.setAlternatingRowColors(True)
        view.setHorizontalScrollMode(EntryView.ScrollMode.ScrollPerPixel)
        header, digit = view.horizontalHeader(), self.fontMetrics().horizontalAdvance("0")
        for title, position in self._positions.items():
            longest = max(map(len, self.document.units.fill(title).split("\n")))
            header.resizeSection(position, WIDTHS.get(title, max(longest, 8)) * digit)
            view.setColumnHidden(position, title in COMPARING)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        view.setSortingEnabled(True)
        header.sortIndicatorChanged.connect(view.scrollToTop)
        copy = QShortcut(QKeySequence.StandardKey.Copy, view)
        copy.setContext(Qt.ShortcutContext.WidgetShortcut)
        copy.activated.connect(self.copy_selected)

        self.subtotals = TableView("Subtotals")
        self.subtotals.hide()
        self.showing = Choice("Show", _VIEWS.items())
        self.showing.activated.connect(self._change_view)
        self.document.loading.connect(self._show_everything)
        self.totals = Text(bold=True)
        self._row_buttons = panel(
            row(
                button("Select all", view.selectAll),
                button(
                    "Edit selected…",
                    lambda: edit_together(self, self.document, view.selected_entries()),
                ),
                button("Copy selected", self.copy_selected),
            )
        )
        self.export = menu_button("Export", self.add_export_actions)
        self.setFocusProxy(view)
        controls = row(*self.showing.captioned(), STRETCH, self._row_buttons, self.export)
        tables = column(view, self.subtotals)
        return panel(column(controls, tables, self.totals, grow=tables), 8)

    def refresh(self) -> None:
        if not self.document.project.entries:
            self.explain("No products yet", NO_PRODUCTS)
            return
        self._today.update(self.document.project.entries)
        self.view.table.refresh()
        self._show_totals()
        self.reveal()

    def show_moved(self) -> None:
        if self.built:
            self.showing.choose(CHANGE)
            self._change_view()
            # After the view has gone to its selection, which sorts last until it is planned.
            QTimer.singleShot(0, self, self.view.scrollToTop)

    def copy_selected(self) -> None:
        copy_table(self, self._table(self.view.selected_entries()))

    def add_export_actions(self, menu: QMenu) -> None:
        def export() -> None:
            if by := self._grouping:
                rows = [(label, *_figures(sums)) for label, sums in self._groups(by).items()]
                export_table(self, f"Totals by {by}", Table((by, *_SUBTOTALS), rows))
            else:
                export_table(self, "Range", self._table(self.view.table.entries))

        menu.addAction("Rows shown as XLSX or CSV…", export)

    @property
    def _grouping(self) -> Literal["store", "category"] | None:
        chosen = self.showing.currentData()
        return "store" if chosen == "store" else "category" if chosen == "category" else None

    def _groups(self, by: Literal["store", "category"]) -> dict[str | None, Totals]:
        return subtotals(map(self.document.shown, self.document.found), by, self._today)

    def _table(self, entries: Sequence[Entry]) -> Table:
        return shown_table(entries, self.document.units, self.document.showing)

    def _show_everything(self) -> None:
        self.showing.choose(None)
        self._change_view()

    def _change_view(self) -> None:
        chosen, grouped = self.showing.currentData(), bool(self._grouping)
        for title in COMPARING:
            self.view.setColumnHidden(self._positions[title], chosen != CHANGE)
        self.view.setColumnHidden(self._positions[ATTENTION], chosen == CHANGE)
        order = Qt.SortOrder.DescendingOrder if chosen == CHANGE else Qt.SortOrder.AscendingOrder
        self.view.horizontalHeader().setSortIndicator(self._positions.get(chosen, -1), order)
        self.view.setVisible(not grouped)
        self._row_buttons.setEnabled(not grouped)
        self.subtotals.setVisible(grouped)
        self._show_totals()

    def _show_totals(self) -> None:
        document = self.document
        # Choosing rows changes no total, and must stay quick in a large range.
        view = document.showing, document.units, self._grouping
        if document.found is self._summed[0] and view == self._summed[1]:
            return
        self._summed = document.found, view
        shown = totals(list(map(document.shown, document.found)), self._today)
        nothing = "Nothing matches the filter. An edited scenario's plan is “out of date”."
        self.totals.setText(shown.text(document.units) if shown.count else nothing)
        if by := self._grouping:
            titles = [document.units.fill(title) for title, _, _ in _SUBTOTALS.values()]
            rows = [[name or f"No {by}", *_texts(sums)] for name, sums in self._groups(by).items()]
            self.subtotals.show_rows([by.capitalize(), *titles], rows, range(1, len(titles) + 1))


def _figures(sums: Totals) -> list[float]:
    return [getattr(sums, field) for _, field, _ in _SUBTOTALS.values()]


def _texts(sums: Totals) -> list[str]:
    return [show(getattr(sums, field)) for _, field, show in _SUBTOTALS.values()]
