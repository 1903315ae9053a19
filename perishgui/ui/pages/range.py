"""Every product that the filter lets through, and the choice between waste and empty shelves."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QMenu, QStackedLayout, QWidget

from perishgui.analysis.totals import TodayProfits, Totals, subtotals, totals
from perishgui.answers.attention import said_once, shared_doubts
from perishgui.files.reports.csv_export import Table
from perishgui.files.reports.results import shown_table
from perishgui.model.units import Units, amount, quantity, share_text
from perishgui.progress import Progress
from perishgui.project import Entry
from perishgui.ui.dialogs.bulk_edit import edit_together
from perishgui.ui.kit.cards import Card, leading
from perishgui.ui.kit.exports import copy_table, export_table
from perishgui.ui.kit.flat_tabs import FlatTabs
from perishgui.ui.kit.table_view import TableView
from perishgui.ui.kit.widgets import (
    FAINT,
    STRETCH,
    Choice,
    Text,
    button,
    column,
    menu_button,
    panel,
    row,
    split,
)
from perishgui.ui.kit.worker import Worker
from perishgui.ui.pages.page import Page
from perishgui.ui.pages.range_columns import ATTENTION, CHANGE, COMPARING, WIDTHS, range_columns
from perishgui.ui.panels.entry_view import EntryView
from perishgui.ui.panels.range_tiles import RangeTiles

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
    "solved": ("Planned", "solved", "{:,}".format),
    "not_stocked": ("Not to stock", "not_stocked", "{:,}".format),
    "profit": ("Profit a {period}", "profit", amount),
    "order_quantity": ("Order (units)", "ordered", quantity),
    "waste": ("Waste (units)", "waste", quantity),
    "waste_percent": ("Waste (%)", "waste_percent", "{:.1f}".format),
    "served_percent": ("Shoppers served (%)", "served_percent", share_text),
}


class _Sums(NamedTuple):
    whole: Totals
    groups: dict[str | None, Totals]
    doubts: list[str]


class RangePage(Page):
    title = "Range"
    lists_scenarios = True

    def build(self) -> QWidget:
        # Imported here to keep the planner out of the window's start.
        from perishgui.ui.tabs.service import ServiceTab
        from perishgui.ui.tabs.waste_levers import WasteLeversTab

        document = self.document
        self.tiles = RangeTiles()
        self.service = ServiceTab(document, self.solving)
        self.service.traced.connect(lambda curve: self.tiles.show_served(curve.now.served_percent))
        self.levers = WasteLeversTab(document, self.solving)
        self._curve = Card(column(self.service), 4, 2)
        self.lists = FlatTabs("Lists")
        for title in ("Products", "What would cut waste most"):
            self.lists.addTab(title)
        self._lists = QStackedLayout()
        self._lists.addWidget(self._build_products())
        self._lists.addWidget(self.levers)
        self.lists.currentChanged.connect(self._lists.setCurrentIndex)
        self.lists.currentChanged.connect(lambda index: self._controls.setVisible(not index))
        lower = column(row(self.lists, STRETCH, self._controls), self._lists, grow=self._lists)
        lower.setSpacing(2)
        down = split({self._curve: 42, Card(lower, 6, 4): 58}, down=True)
        down.setCollapsible(0, True)
        return panel(column(self.tiles, down, grow=down), 8)

    def _build_products(self) -> QWidget:
        self._today, self._adder = TodayProfits(), Worker(self)
        self._shared: list[str] = []
        self._summed: tuple[Sequence[Entry] | None, object] = None, None
        columns = range_columns(self.document, self._today, self._shared)
        self._positions = {each.title: position for position, each in enumerate(columns)}
        self.view = view = EntryView(self.document, columns, "All products")
        header, digit = view.horizontalHeader(), self.fontMetrics().horizontalAdvance("0")
        for title, position in self._positions.items():
            longest = max(map(len, self.document.units.fill(title).split("\n")))
            header.resizeSection(position, WIDTHS.get(title, max(longest + 1, 9)) * digit)
            view.setColumnHidden(position, title in COMPARING)
        view.sort_by_clicks()
        header.sortIndicatorChanged.connect(view.scrollToTop)
        copy = QShortcut(QKeySequence.StandardKey.Copy, view)
        copy.setContext(Qt.ShortcutContext.WidgetShortcut)
        copy.activated.connect(self.copy_selected)

        self.subtotals = TableView("Subtotals")
        self.subtotals.hide()
        self.showing = Choice("Show", _VIEWS.items())
        self.showing.activated.connect(self._change_view)
        self.document.loading.connect(self._show_everything)
        self.remarks = Text(role=FAINT)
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
        self._controls = panel(row(self.showing.narrow(), self._row_buttons, self.export))
        tables = column(view, self.subtotals)
        self.plan_all = leading(button("Plan all", self.solving.solve_all))
        footer = row(self.remarks, STRETCH, self.plan_all)
        footer.setStretch(0, 100)
        return panel(column(tables, footer, grow=tables))

    def refresh(self) -> None:
        if not self.document.project.entries:
            self.ask_for_products()
            return
        self.view.table.refresh()
        self._show_totals()
        self.reveal()

    def show_moved(self) -> None:
        if self.built:
            self.lists.setCurrentIndex(0)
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
        self.lists.setCurrentIndex(0)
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
        entries, found, (showing, _, by) = document.project.entries, document.found, view
        has_plans = not document.steady and any(entry.store_plan for entry in entries)
        self._curve.setVisible(has_plans)
        self.lists.setTabEnabled(1, has_plans)
        self.lists.setTabVisible(1, has_plans)

        def add_up(_: Progress) -> _Sums:
            today, shown = self._today.update(entries), list(map(showing.of, found))
            groups = subtotals(shown, by, today) if by else {}
            return _Sums(totals(shown, today), groups, shared_doubts(found))

        self._adder.start_if_large(len(entries), add_up, self._present)

    def _present(self, sums: _Sums) -> None:
        whole, units = sums.whole, self.document.units
        self.tiles.show_totals(whole, units)
        self.plan_all.setVisible(whole.solved < whole.count)
        self._shared[:] = sums.doubts
        self.view.viewport().update()
        self.remarks.say(said_once(self._shared) if whole.count else "Nothing matches the filter.")
        if by := self._grouping:
            titles = [units.fill(title) for title, _, _ in _SUBTOTALS.values()]
            rows = [[name or f"No {by}", *_texts(of, units)] for name, of in sums.groups.items()]
            self.subtotals.show_rows([by.capitalize(), *titles], rows, range(1, len(titles) + 1))


def _figures(sums: Totals) -> list[float | None]:
    return [getattr(sums, field) for _, field, _ in _SUBTOTALS.values()]


def _texts(sums: Totals, units: Units) -> list[str]:
    shows = (units.money if show is amount else show for _, _, show in _SUBTOTALS.values())
    return ["" if v is None else show(v) for v, show in zip(_figures(sums), shows, strict=True)]
