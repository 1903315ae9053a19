"""Fits demand to a sales history, and updates or creates the scenarios."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialogButtonBox, QProgressBar, QStackedWidget, QTabWidget, QWidget

from perishgui.demand.assumptions import ASSUMPTIONS, Assumptions
from perishgui.demand.fit import GroupFit, fit_groups
from perishgui.demand.fitted_scenario import with_fit
from perishgui.demand.history import Group
from perishgui.errors import InputError
from perishgui.files.history.flat import history_header
from perishgui.files.history.guess import likeliest_history
from perishgui.files.history.layout import Role
from perishgui.files.history.table import HistoryTable
from perishgui.files.sheets.sheet import Sheet
from perishgui.model.units import counted, shortened
from perishgui.progress import Progress
from perishgui.project import Entry
from perishgui.refresh.changes import Refresh
from perishgui.refresh.from_fits import other_period, with_categories
from perishgui.ui.dialogs.dialog import Dialog
from perishgui.ui.dialogs.fit_changes import FitChanges
from perishgui.ui.dialogs.fit_results import FitResults
from perishgui.ui.dialogs.history_mapping import HistoryMapping
from perishgui.ui.dialogs.table_source import TableSource, open_sheets
from perishgui.ui.kit.form import Form, read_all
from perishgui.ui.kit.prompts import TABLE_FILTER, file_to_open, run_dialog
from perishgui.ui.kit.widgets import (
    STRETCH,
    Text,
    button,
    column,
    named,
    panel,
    row,
    scrolling,
)
from perishgui.ui.kit.worker import STEPS, Worker
from perishgui.ui.state.document import Document

_FOR_NEW_SCENARIOS = ("shelf_life", "cost_percent")


def fit_history(parent: QWidget, document: Document, path: Path | None = None) -> list[Entry]:
    """The entries that are new or changed, and need planning."""
    path = path or file_to_open(parent, "Open a sales history", TABLE_FILTER)
    if not path or not (sheets := open_sheets(parent, path, streamed=True)):
        return []
    dialog = FitDialog(parent, document, sheets, path)
    return dialog.entries if run_dialog(dialog) else []


class FitDialog(Dialog):
    def __init__(
        self, parent: QWidget, document: Document, sheets: Sequence[Sheet], path: Path
    ) -> None:
        super().__init__(parent, f"Fit demand to {path.name}", "Create scenarios")
        self._document = document
        self.fits: Sequence[GroupFit] = ()
        self._groups: Sequence[Group] = ()
        self.entries: list[Entry] = []
        self.source = TableSource(sheets, likeliest_history(sheets), path, history_header)
        self.mapping, self.results = HistoryMapping(self.source), FitResults(document.units)
        self.changes = FitChanges(document)
        stocks = (item for name, item in ASSUMPTIONS.items() if name not in _FOR_NEW_SCENARIOS)
        self.stock_form = Form(stocks, document.units)
        self.new_form = Form((ASSUMPTIONS[name] for name in _FOR_NEW_SCENARIOS), document.units)
        self._fitted_stocks: object = None
        self.apply = button("Apply to the scenario", self._apply)
        self.apply.setVisible(document.current is not None)
        if entry := document.current:
            self.apply.setText(
                f"Apply to “{shortened(entry.scenario.name, 24)}”".replace("&", "&&")
            )
        self.buttons.addButton(self.apply, QDialogButtonBox.ButtonRole.ActionRole)
        self.offer_export(self.results.listing, self.results.figure)
        self._arrange()

        self.worker = Worker(self)
        self.worker.progressed.connect(self._show_progress)
        self.worker.failed.connect(self._explain)
        self.finished.connect(lambda: self.worker.cancel())
        self.mapping.changed.connect(self._fit)
        self.stock_form.finished.connect(self._refit_if_changed)
        self.new_form.finished.connect(self._preview)
        self.changes.shown.connect(self._offer)
        self.finished.connect(self.changes.clear)
        self.mapping.guess()

    def accept(self) -> None:
        if not self.fits or not (assumptions := self._assumptions()):
            return
        if not (refresh := self._usable_refresh(assumptions)):
            return
        label = f"Fit {counted(len(refresh.new) + len(refresh.changed), 'scenario')}"
        self.entries = self._document.apply_refresh(label, refresh)
        super().accept()

    def _assumptions(self) -> Assumptions | None:
        values = read_all([*self.stock_form.fields.values(), *self.new_form.fields.values()])
        return None if values is None else Assumptions(**values)

    def _usable_refresh(self, assumptions: Assumptions) -> Refresh | None:
        refresh = self.changes.settled(self.fits, assumptions)
        if refresh and not (refresh.new or refresh.changed or refresh.unchanged):
            self._say_why_nothing_changes(refresh)
            return None
        return refresh

    def _say_why_nothing_changes(self, refresh: Refresh) -> None:
        usable = next(fit.identity[0] for fit in self.fits if not fit.error)
        self.complain(next(why for (name, _), why in refresh.refused if name == usable))
        empty = (field for field in self.new_form.fields.values() if not field.text())
        if not refresh.found_any and (field := next(empty, None)):
            field.setFocus()

    def _arrange(self) -> None:
        self.status = Text()
        self.status.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._bar = named("Progress", QProgressBar(maximum=STEPS))
        self.stop, self._again = button("Stop", self._stop), button("Fit again", self._fit)
        waiting = column(
            STRETCH, self.status, self._bar, row(STRETCH, self.stop, self._again, STRETCH), STRETCH
        )
        self._pages = QStackedWidget()
        self._pages.addWidget(panel(waiting, 60))
        self.tabs = named("Results", QTabWidget(documentMode=True))
        self.tabs.addTab(self.results, "Fit and forecast")
        self.tabs.addTab(self.changes, "What will change")
        self.tabs.setTabVisible(1, False)
        self._pages.addWidget(self.tabs)
        controls = column(
            Text("Columns", bold=True),
            self.mapping,
            Text("Where there is no stock column", bold=True),
            self.stock_form,
            Text("For products that the project lacks", bold=True),
            self.new_form,
            STRETCH,
        )
        controls.setSpacing(2)
        left = scrolling(panel(controls))
        left.setMinimumWidth(52 * self.fontMetrics().horizontalAdvance("0"))
        body = row(left, self._pages, grow=self._pages)
        self.fill(column(self.source, body, grow=body), 1280, 720)

    def _refit_if_changed(self) -> None:
        if read_all(self.stock_form.fields.values()) != self._fitted_stocks:
            self._fit()

    def _fit(self) -> None:
        self.worker.cancel()
        given, fields = self.mapping.given_roles, self.stock_form.fields
        fields["typical_stock"].setEnabled(not given & {Role.STOCK, Role.CLOSING_STOCK})
        fields["typical_discount_stock"].setEnabled(Role.DISCOUNT_UNITS in given)
        cost = self.new_form.fields["cost_percent"]
        cost.setPlaceholderText("from column" if given & {Role.COST, Role.TOTAL_COST} else "")
        self._fitted_stocks = values = read_all(fields.values())
        if values is None:
            self._explain("Correct the typical stock.")
            return
        read, assumptions = self.mapping.reading(), Assumptions(**values)
        project = self._document.project

        def work(progress: Progress) -> tuple[list[GroupFit], HistoryTable]:
            table = read(progress.part(0, 10))
            groups = with_categories(table.groups, project.entries)
            fits = fit_groups(groups, assumptions, progress, table.warnings, project.calendar)
            return fits, table

        self._explain("Reading the history…", busy=True)
        self.worker.start(work, lambda found: self._present(*found))

    def _stop(self) -> None:
        self.worker.cancel()
        self._explain("Stopped.")
        self._again.show()

    def _explain(self, text: str, busy: bool = False) -> None:
        self.fits = ()
        self.changes.clear()
        self.status.setText(text)
        self._bar.setVisible(busy)
        self.stop.setVisible(busy)
        self._again.hide()
        self._pages.setCurrentIndex(0)
        self.complain("")
        for control in (self.ok, self.apply, self.export):
            control.setEnabled(False)

    def _show_progress(self, steps: int, text: str) -> None:
        self._bar.setValue(steps)
        self.status.setText(text)

    def _present(self, fits: Sequence[GroupFit], table: HistoryTable) -> None:
        self.fits, self._groups = fits, table.groups
        self._pages.setCurrentIndex(1)
        self.results.present(fits, table.notes)
        self.export.setEnabled(True)
        if problem := other_period(table.period, self._document.units.period):
            self.complain(f"{problem} Choose its Period among the inputs, or start a new project.")
        for control in (self.ok, self.apply):
            control.setEnabled(not problem and not all(fit.error for fit in fits))
        self._preview()

    def _preview(self) -> None:
        if self.ok.isEnabled() and (assumptions := self._assumptions()):
            self.changes.preview(self.fits, assumptions)

    def _offer(self, refresh: Refresh) -> None:
        """A history of products that the project has is an update, and shows that first."""
        if refresh.found_any and not self.tabs.isTabVisible(1):
            self.tabs.setTabVisible(1, True)
            self.tabs.setCurrentWidget(self.changes)
        self.tabs.setTabVisible(1, refresh.found_any)
        self.apply.setVisible(self._document.current is not None and not refresh.found_any)
        if refresh.found_any:
            text = f"Update {counted(len(refresh.changed), 'product')}"
            self.ok.setText(text + f" and add {len(refresh.new):,}" * bool(refresh.new))
        else:
            self.ok.setText(f"Create {counted(sum(not f.error for f in self.fits), 'scenario')}")

    def _apply(self) -> None:
        entry, fit = self._document.current, self.results.current
        if not entry or not fit:
            return
        try:
            self.entries = [entry.edited(with_fit(entry.scenario, fit))]
        except InputError as error:
            self.complain(str(error))
            return
        self._document.replace_entries("Apply the demand fit", self.entries)
        super().accept()
