"""This morning's orders and markdowns, from a stock count."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QDate, Qt
from PySide6.QtWidgets import QApplication, QDateEdit, QLayout, QMenu, QWidget

from perishgui.files.reports.order_tables import orders_table, supplier_table
from perishgui.ledger.count import DEMAND_FACTOR
from perishgui.morning.line import Line, by_supplier, exceptions_first, orders_summary
from perishgui.ui.dialogs.count_by_date import CountByDate
from perishgui.ui.kit.exports import export, export_table
from perishgui.ui.kit.form import Field, read_all
from perishgui.ui.kit.prompts import TABLE_FILTER, file_to_open, file_to_save, run_dialog, warn
from perishgui.ui.kit.widgets import FAINT, STRETCH, Choice, Text, button, column, named, panel, row
from perishgui.ui.kit.worker import wait_for
from perishgui.ui.panels.order_model import COLUMNS, OrderColumn, OrderModel
from perishgui.ui.panels.order_view import OrderView
from perishgui.ui.state.order_desk import OrderDesk
from perishgui.ui.tabs.tab import NO_PRODUCTS, Tab

# So few lines take no time, once the simulator is loaded.
_AT_ONCE = 20
_HINT = "Load or paste this morning's count, or type it under “On the shelf”."

_NOT_PLANNED = "Orders come from each product's plan. Press “Plan all” (Shift+F5) first."
_ONLY_STEADY = (
    "Every period of these scenarios is the same, so their order is too: the Range page lists it. "
    "For orders that follow a stock count, set a lead time or a demand variability, and plan again."
)


class OrdersTab(Tab):
    def build_controls(self) -> QLayout:
        self.desk = OrderDesk(self.document)
        self._is_warm = self._sorting = self._wants_cursor = False
        self.day = named("Date", QDateEdit(QDate.currentDate()))
        named("Date", self.day.lineEdit())
        self.day.setCalendarPopup(True)
        self.day.setDisplayFormat("ddd yyyy-MM-dd")
        self.day.dateChanged.connect(self._change_day)
        self.store = Choice("Store")
        self.store.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self.store.activated.connect(
            lambda: setattr(self.document, "store_filter", self.store.currentData())
        )
        self.factor = Field(DEMAND_FACTOR)
        self.factor.editingFinished.connect(self._change_factor)
        self.load, self.paste = (
            button("Load count…", self.load_count),
            button("Paste", self._paste),
        )
        factor = self.factor.inline(self.document.units)
        # At 200% the row is short of room, which only a long store name should give up.
        digit = self.fontMetrics().horizontalAdvance("0")
        self.factor.caption.setText("Demand")
        self.factor.setFixedWidth(5 * digit)
        self.paste.setFixedWidth(7 * digit)
        for control in (self.day, self.load):
            control.setMinimumWidth(control.sizeHint().width())
        self.store.setMinimumWidth(9 * digit)
        return row(self.day, self.store, self.load, self.paste, *factor, STRETCH)

    def build(self) -> QWidget:
        self.table = OrderModel(self.desk, self)
        self.view = view = OrderView(self.table)
        view.selectionModel().currentChanged.connect(self._describe)
        view.selectionModel().currentRowChanged.connect(self._share_current)
        self.table.rejected.connect(self._refuse, Qt.ConnectionType.QueuedConnection)
        view.paste_wanted.connect(self._paste)

        self.summary = Text(bold=True)
        self.by_date = button("Count by date…", self._count_by_date)
        self.staff = button("Staff sheet…", self._export_staff_sheet)
        self.supplier = button("Supplier file…", self._export_supplier_file)
        below = row(self.summary, self.by_date, self.staff, self.supplier, grow=self.summary)
        self.table_notes = Text(role=FAINT)
        self.table_notes.hide()
        self.document.loading.connect(self._forget_count)
        return panel(column(view, self.table_notes, below, grow=view))

    def refresh(self) -> None:
        # The table updates in place. Hiding it for every edit would take away the focus.
        if self.isVisible() and self.built:
            self.begin()

    def begin(self) -> None:
        self._follow_document()
        self.worker.cancel()
        if not self.document.visible:
            self.explain(NO_PRODUCTS)
            return
        morning = self.desk.morning
        if not morning.counts and not any(entry.plan for entry in self.document.visible):
            real = any(entry.scenario.has_real_weeks for entry in self.document.visible)
            self.explain(_NOT_PLANNED if real else _ONLY_STEADY)
            return
        stale = self.desk.stale(self.document.visible, briefing := self.desk.briefing)
        if not stale or (self._is_warm and len(stale) <= _AT_ONCE):
            self._present(self.desk.work_out(stale, briefing))
        elif len(stale) <= _AT_ONCE and self.showing_content:
            self._offer_exports(False)
            self.worker.start(partial(self.desk.work_out, stale, briefing), self._present)
        else:
            self.compute(partial(self.desk.work_out, stale, briefing), self._present)

    def start_counting(self) -> None:
        """Put the cursor where the count is typed, as soon as the lines are there."""
        self._wants_cursor = not self.showing_content and self.worker.busy
        if self.showing_content:
            row = max(self.view.currentIndex().row(), 0)
            self.view.setCurrentIndex(self.table.index(row, COLUMNS.index(OrderColumn.STOCK)))
            self.view.setFocus()

    def load_count(self, path: Path | None = None) -> None:
        if chosen := path or file_to_open(self, "Open a stock count", TABLE_FILTER):
            self._read(chosen)

    def add_export_actions(self, menu: QMenu) -> None:
        menu.addAction("Staff sheet…", self._export_staff_sheet)
        menu.addAction("Supplier file…", self._export_supplier_file)
        menu.addAction(
            "Every line…",
            lambda: export_table(self, self._name("Orders"), orders_table(self._lines)),
        )

    @property
    def _lines(self) -> Sequence[Line]:
        return exceptions_first(self.table.lines)

    def _follow_document(self) -> None:
        chosen = self.document.store_filter
        self.day.blockSignals(True)
        self.day.setDate(QDate(self.desk.day.year, self.desk.day.month, self.desk.day.day))
        self.day.blockSignals(False)
        stores = sorted(
            {entry.scenario.store or "" for entry in self.document.project.entries} - {""}
        )
        if stores != [self.store.itemData(index) for index in range(1, self.store.count())]:
            self.store.offer([("All stores", None), *((store, store) for store in stores)])
        self.store.choose(chosen)
        self.store.setVisible(bool(stores))
        factors = {
            self.desk.morning.store_factors.get(e.scenario.store) for e in self.document.visible
        }
        if not self.factor.pending or not self.factor.hasFocus():
            self.factor.show_value(factors.pop() if len(factors) == 1 else None)

    def _forget_count(self) -> None:
        self.table_notes.hide()

    def _present(self, worked_out: dict[int, tuple[object, Line]]) -> None:
        lines = self.desk.lines(worked_out)
        self._is_warm = self._is_warm or any(not line.error for line in lines)
        self.table.show(lines, self._sorting)
        self.view.setColumnHidden(COLUMNS.index(OrderColumn.STORE), not self.table.has_stores)
        self._sorting = False
        counted = self.table.count_has_begun
        self.summary.setText(orders_summary(lines) if counted else _HINT)
        self._describe()
        self.reveal()
        self._offer_exports(counted)
        if self._wants_cursor:
            self.start_counting()

    def _offer_exports(self, enabled: bool) -> None:
        for control in (self.staff, self.supplier, self.export):
            control.setEnabled(enabled)

    def _current(self) -> Line | None:
        index = self.view.currentIndex()
        return self.table.lines[index.row()] if index.isValid() else None

    def _share_current(self) -> None:
        """The answer above the table is then about the same product."""
        if line := self._current():
            entries = self.document.visible
            self.document.select([e.key for e in entries if e.scenario.identity == line.identity])

    def _describe(self) -> None:
        line = self._current()
        self.by_date.setEnabled(bool(line and line.scenario))
        self.read_out.setText(f"{line.title}. {self.table.remarks(line)}" if line else "")

    def _refuse(self, problem: str) -> None:
        warn(self, problem)

    def _change_day(self, chosen: QDate) -> None:
        self.desk.day, self._sorting = date(chosen.year(), chosen.month(), chosen.day()), True
        self.refresh()

    def _change_factor(self) -> None:
        if self.factor.pending and (values := read_all([self.factor])) is not None:
            self.factor.show_value(values["demand_factor"])
            self.desk.set_store_factor(values["demand_factor"])

    def _paste(self) -> None:
        if (text := QApplication.clipboard().text()).strip():
            self._read(text)
        else:
            warn(self, "The clipboard holds no table. Copy the count together with its header.")

    def _read(self, source: Path | str) -> None:
        from perishgui.files.counts.table import count_from

        scenarios, store = self.document.project.scenarios, self.document.store_filter
        work = partial(count_from, source, scenarios, self.desk.day, store)
        if table := wait_for(self, "Reading the count", work):
            self._sorting = True
            self.desk.take_count(table.morning)
            self.table_notes.say(" ".join(table.notes))

    def _count_by_date(self) -> None:
        if (line := self._current()) and line.scenario:
            count, days = self.desk.morning.count(line.identity), self.document.project.period_days
            dialog = CountByDate(self, line.scenario, count, self.desk.day, days)
            if run_dialog(dialog):
                self.desk.set_lots(line.identity, dialog.lots)

    def _name(self, what: str) -> str:
        return " ".join(filter(None, (what, self.document.store_filter, str(self.desk.day))))

    def _export_staff_sheet(self) -> None:
        from perishgui.ui.pdf.staff_sheet import write_staff_sheet

        lines, name = self._lines, f"{self._name('Staff sheet')}.pdf"
        if chosen := file_to_save(self, "Export the staff sheet", name, ["PDF (*.pdf)"]):
            export(
                self, chosen[0], partial(write_staff_sheet, lines, self.document.units, chosen[0])
            )

    def _export_supplier_file(self) -> None:
        """No supplier should see another's order, so with several the planner picks one."""

        def write(name: str, lines: Sequence[Line]) -> None:
            export_table(self, self._name(name), supplier_table(lines))

        suppliers = by_supplier(self._lines)
        if len(suppliers) < 2:
            write("Order", self._lines)
            return
        menu = QMenu(self.supplier)
        menu.triggered.connect(menu.deleteLater)
        for name, lines in suppliers.items():
            menu.addAction(name.replace("&", "&&"), partial(write, f"Order {name}", lines))
        menu.addSeparator()
        menu.addAction("All in one file", partial(write, "Order", self._lines))
        menu.popup(self.supplier.mapToGlobal(self.supplier.rect().bottomLeft()))
