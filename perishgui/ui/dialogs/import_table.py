"""The import preview, in which the planner can correct the column mapping."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QCheckBox, QFormLayout, QWidget

from perishgui.demand.fitted_scenario import is_fitted
from perishgui.files.ranges.bad_row import BadRow
from perishgui.files.ranges.currency import currency_of
from perishgui.files.ranges.layout import (
    FACTS,
    SALES,
    Layout,
    corrections,
    guess_layout,
    likeliest_sheet,
    remembered_columns,
)
from perishgui.files.ranges.refresh_table import read_refresh
from perishgui.files.ranges.table import RangeTable
from perishgui.files.reports.csv_export import Table
from perishgui.files.sheets.reader import sheet_from_text
from perishgui.files.sheets.sheet import Sheet, cell_text
from perishgui.model.scenario import INPUTS
from perishgui.model.units import Units, counted
from perishgui.progress import Progress
from perishgui.project import Entry, Project
from perishgui.refresh.changes import SHORT_TITLES, Refresh
from perishgui.ui.dialogs.assumptions import AssumptionsForm, assumed_values
from perishgui.ui.dialogs.dialog import Dialog
from perishgui.ui.dialogs.refresh_preview import RefreshPreview
from perishgui.ui.dialogs.table_source import TableSource, open_sheets
from perishgui.ui.kit.exports import export_table
from perishgui.ui.kit.folding import Heading
from perishgui.ui.kit.prompts import TABLE_FILTER, file_to_open, run_dialog, warn
from perishgui.ui.kit.table_view import TableView
from perishgui.ui.kit.widgets import (
    FAINT,
    STRETCH,
    Choice,
    Text,
    button,
    column,
    panel,
    row,
    scrolling,
)
from perishgui.ui.kit.worker import Worker, wait_for
from perishgui.ui.state.document import Document

_PREVIEW_ROWS = 100
_TYPING_PAUSE_MS = 400
_USUAL = ("description", "store", "category", "case_size", "primary_observed_stock")
_TITLES = {
    "name": "Name or code",
    **{name: described.title for name, described in INPUTS.items()},
    **SHORT_TITLES,
}


def import_file(parent: QWidget, document: Document, path: Path | None = None) -> list[Entry]:
    """The entries that are new or changed, and need planning."""
    path = path or file_to_open(parent, "Import a table of scenarios", TABLE_FILTER)
    sheets = open_sheets(parent, path) if path else None
    return _preview(parent, document, sheets, path) if sheets else []


def import_clipboard(parent: QWidget, document: Document) -> list[Entry]:
    text = QApplication.clipboard().text()
    if not text.strip():
        warn(parent, "The clipboard holds no table. Copy the rows together with their header.")
        return []
    sheet = wait_for(parent, "Pasting", partial(sheet_from_text, text, "The pasted table"))
    return _preview(parent, document, [sheet], None) if sheet else []


def _preview(
    parent: QWidget, document: Document, sheets: Sequence[Sheet], path: Path | None
) -> list[Entry]:
    document.settle()
    dialog = ImportDialog(parent, sheets, path, document.project)
    if not run_dialog(dialog):
        return []
    label = f"Import {counted(len(dialog.refresh.new) + len(dialog.refresh.changed), 'scenario')}"
    return document.apply_refresh(label, dialog.refresh, dialog.column_uses(), dialog.units)


class ImportDialog(Dialog):
    def __init__(
        self, parent: QWidget, sheets: Sequence[Sheet], path: Path | None, project: Project
    ) -> None:
        super().__init__(parent, f"Import {path.name}" if path else "Paste a table", "Import")
        self._project, self.refresh = project, Refresh(())
        self._bad_rows: list[BadRow] = []
        self._period_days = project.period_days
        self.changes = RefreshPreview()
        self.source = TableSource(
            sheets, likeliest_sheet(sheets), path, lambda sheet: guess_layout(sheet).header
        )
        self.mapping = {name: Choice(title).narrow() for name, title in _TITLES.items()}
        self.assumptions = AssumptionsForm(project.units)
        self.preview, self.problems = TableView("Preview"), TableView("Rows with problems")
        self.problems.horizontalHeader().setStretchLastSection(True)
        self.summary, self._notes = Text(bold=True), Text(role=FAINT)
        self._export = button("Export problems…", self._export_problems)
        self.keep_sales = QCheckBox("Keep sales that came from a sales history")
        self.keep_sales.clicked.connect(self._check)
        self._has_fits = any(map(is_fitted, project.scenarios))
        outcome = row(self.summary, self.keep_sales, self._export, grow=self.summary)
        self.problems.setMaximumHeight(6 * self.fontMetrics().lineSpacing())
        right = column(self.preview, self._notes, grow=self.preview)
        guesses = column(
            Text("Assumed where the table does not say", bold=True),
            Text("Type the figures that you know. They then hold for the new products.", FAINT),
            self.assumptions,
            STRETCH,
        )
        self._guesses = scrolling(panel(guesses, 2))
        self._guesses.setMinimumWidth(64 * self.fontMetrics().horizontalAdvance("0"))
        self._guesses.hide()
        body = row(self._mapping_panel(), self._guesses, right, grow=right)
        content = column(self.source, body, self.changes, outcome, self.problems, grow=body)
        content.setStretchFactor(self.changes, 1)
        self.fill(content, 1320, 660)

        self._worker = Worker(self)
        self._worker.failed.connect(self._refuse)
        self.finished.connect(lambda: self._worker.cancel())
        self.source.moved.connect(self._guess)
        self.source.reread.connect(self._check)
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._check)
        self.finished.connect(self._pause.stop)
        self.assumptions.typed.connect(self._await_typing)
        self._guess()

    def column_uses(self) -> dict[str, str]:
        return corrections(self.source.sheet, self._layout, self._project.column_uses)

    @property
    def units(self) -> Units:
        """The project's, with the currency of its first table if that names one."""
        units = self._project.units
        named = not self._project.entries and currency_of(self.source.sheet, self._layout)
        return replace(units, currency=named) if named else units

    def _mapping_panel(self) -> QWidget:
        def form(names: Sequence[str]) -> QWidget:
            layout = QFormLayout()
            layout.setVerticalSpacing(3)
            layout.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
            for name in names:
                layout.addRow(*self.mapping[name].captioned())
                self.mapping[name].activated.connect(self._check)
            return panel(layout, 2)

        rest = form([name for name in _TITLES if name not in (*FACTS, *_USUAL)])
        self.more = Heading("All other columns", rest, False)
        needed, usual = Text("Needed columns", bold=True), Text("If you have them", bold=True)
        area = scrolling(
            panel(column(needed, form(FACTS), usual, form(_USUAL), self.more, rest, STRETCH))
        )
        area.setFixedWidth(42 * self.fontMetrics().horizontalAdvance("0"))
        return area

    def _await_typing(self) -> None:
        """The rows in hand were read with the old figures, and must not be imported."""
        self._worker.cancel()
        self.ok.setEnabled(False)
        self._pause.start()

    def _guess(self) -> None:
        source = self.source
        guessed = remembered_columns(source.sheet, source.header, self._project.column_uses)
        for name, choice in self.mapping.items():
            self.source.offer_columns(choice, guessed.get(name))
        # A range sheet's sales are cruder than a till's. A list of sales or a report is meant.
        self.keep_sales.setChecked(guessed.keys() >= {*FACTS} and "caveat" not in guessed)
        self._check()

    def _check(self) -> None:
        source = self.source
        chosen = {name: choice.currentData() for name, choice in self.mapping.items()}
        columns = {name: at for name, at in chosen.items() if at >= 0}
        given = self.assumptions.given()
        self._layout = layout = Layout(source.header, columns, given or {}, self._period_days)
        self._show_preview(layout)
        self.assumptions.label(self.units)
        self.keep_sales.setVisible(self._has_fits and SALES in columns)
        self._worker.cancel()
        self._refuse("")
        # Products that the project already has need only their names.
        if self._lacks_facts and not (
            self._project.entries and "name" in columns and columns.keys() - {"name", "store"}
        ):
            self._ask_for_columns()
        elif given is None:
            self._refuse("Correct the marked figure.")
        else:
            self.summary.setText("Checking the rows…")
            entries = self._project.entries
            sheet, mark, keep = source.sheet, source.decimal_mark, self.keep_sales.isChecked()

            def work(progress: Progress) -> tuple[Refresh, list[BadRow], list[str]]:
                table = RangeTable(sheet, layout, mark)
                refresh, bad_rows = read_refresh(entries, table, progress, keep)
                return refresh, bad_rows, [*sheet.notes, *table.notes]

            self._worker.start(work, self._show_outcome)

    @property
    def _lacks_facts(self) -> bool:
        return bool(self._layout.missing) and not self._layout.lacks_only_sales

    def _ask_for_columns(self) -> None:
        self._refuse(
            f"Choose a column for: {', '.join(_TITLES[n] for n in self._layout.missing)}. "
            "File › Export › Blank Template shows an example."
        )

    def _show_preview(self, layout: Layout) -> None:
        sheet = self.source.sheet
        uses = {at: _TITLES[name] for name, at in layout.columns.items()}
        names = enumerate(self.source.column_names())
        titles = ["Row", *(f"{name}\n→ {uses.get(at, 'not used')}" for at, name in names)]
        body = islice(sheet.body(layout.header), _PREVIEW_ROWS)
        self.preview.show_rows(titles, [[str(n), *map(cell_text, cells)] for n, cells in body])
        self._notes.say(" ".join(sheet.notes))

    def _refuse(self, reason: str) -> None:
        self.complain(reason)
        self.summary.clear()
        self.ok.setEnabled(False)
        self.problems.hide()
        self._export.hide()
        self.changes.hide()

    def _show_outcome(self, outcome: tuple[Refresh, list[BadRow], list[str]]) -> None:
        self.refresh, self._bad_rows, notes = outcome
        self._notes.say(" ".join(notes))
        refresh = self.refresh
        if self._lacks_facts and not refresh.found_any:
            self._ask_for_columns()
            return
        edited = (name for name, field in self.assumptions.fields.items() if field.pending)
        shown = {*assumed_values(refresh.new), *edited} & self.assumptions.fields.keys()
        self.assumptions.show_only(shown)
        self._guesses.setVisible(bool(shown))
        text = f"{counted(len(refresh.new), 'scenario')} ready to import."
        if refresh.found_any:
            self.changes.show_refresh(refresh)
            self.changes.show()
            text = ""
        if refresh.new and self._layout.lacks_only_sales:
            text += " No column gives Sales: choose one, or new products wait for step 2."
        if self._bad_rows:
            text += f" {counted(len(self._bad_rows), 'row')} will be left out:"
            table = self._problem_table()
            self.problems.show_rows(
                [title.capitalize() for title in table.columns],
                [[str(cell) for cell in cells] for cells in table.rows],
            )
            self.problems.show()
            self._export.show()
        self.summary.setText(text.strip())
        self.ok.setEnabled(bool(refresh.new or refresh.changed or refresh.unchanged))

    def _problem_table(self) -> Table:
        rows = [(bad.row, bad.cells["name"], bad.column, bad.reason) for bad in self._bad_rows]
        return Table(("row", "name", "column", "reason"), rows)

    def _export_problems(self) -> None:
        export_table(self, "Problems", self._problem_table())
