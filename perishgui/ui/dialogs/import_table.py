"""The import preview, in which the planner can correct the column mapping."""

from collections.abc import Sequence
from functools import partial
from itertools import islice
from pathlib import Path

from PySide6.QtWidgets import QApplication, QCheckBox, QFormLayout, QWidget

from perishgui.files.reports.csv_export import Table
from perishgui.files.tables.reader import sheet_from_text
from perishgui.files.tables.scenario_table import (
    BadRow,
    Layout,
    guess_layout,
    likeliest_sheet,
    scenario_rows,
    split_rows,
)
from perishgui.files.tables.sheet import Sheet, cell_text
from perishgui.model.scenario import INPUTS, Scenario
from perishgui.model.units import counted
from perishgui.ui.dialogs.dialog import Dialog
from perishgui.ui.dialogs.table_source import TableSource, open_sheets
from perishgui.ui.kit.exports import export_table
from perishgui.ui.kit.prompts import TABLE_FILTER, file_to_open, run_dialog, warn
from perishgui.ui.kit.table_view import TableView
from perishgui.ui.kit.widgets import (
    FAINT,
    Choice,
    Text,
    button,
    column,
    outlined,
    panel,
    row,
    scrolling,
)
from perishgui.ui.kit.worker import Worker, wait_for
from perishgui.ui.state.document import Document

_PREVIEW_ROWS = 100
_MAY_BE_ZERO, _ZERO = ("order_cost", "holding_cost", "disposal_cost"), -2
_TITLES = {"name": "Name"} | {name: described.title for name, described in INPUTS.items()}


def import_file(parent: QWidget, document: Document, path: Path | None = None) -> None:
    path = path or file_to_open(parent, "Import a table of scenarios", TABLE_FILTER)
    if path and (sheets := open_sheets(parent, path)):
        _preview(parent, document, sheets, path)


def import_clipboard(parent: QWidget, document: Document) -> None:
    text = QApplication.clipboard().text()
    if not text.strip():
        warn(parent, "The clipboard holds no table. Copy the rows together with their header.")
    elif sheet := wait_for(parent, "Pasting", partial(sheet_from_text, text, "The pasted table")):
        _preview(parent, document, [sheet], None)


def _preview(
    parent: QWidget, document: Document, sheets: Sequence[Sheet], path: Path | None
) -> None:
    dialog = ImportDialog(parent, sheets, path, {s.name for s in document.project.scenarios})
    if run_dialog(dialog):
        label = f"Import {counted(len(dialog.scenarios), 'scenario')}"
        document.add(label, dialog.scenarios, dialog.replace_namesakes.isChecked())


class ImportDialog(Dialog):
    def __init__(
        self, parent: QWidget, sheets: Sequence[Sheet], path: Path | None, names_in_use: set[str]
    ) -> None:
        super().__init__(parent, f"Import {path.name}" if path else "Paste a table", "Import")
        self.scenarios: list[Scenario] = []
        self._bad_rows: list[BadRow] = []
        self._names_in_use = names_in_use
        self.replace_namesakes = outlined(QCheckBox())
        self.source = TableSource(
            sheets, likeliest_sheet(sheets), path, lambda sheet: guess_layout(sheet).header
        )
        self.mapping = {name: Choice(title).narrow() for name, title in _TITLES.items()}
        form = QFormLayout()
        form.setVerticalSpacing(3)
        for choice in self.mapping.values():
            form.addRow(*choice.captioned())
            choice.activated.connect(self._check)
        self.preview, self.problems = TableView("Preview"), TableView("Rows with problems")
        self.problems.horizontalHeader().setStretchLastSection(True)
        self.summary, self._notes = Text(bold=True), Text(role=FAINT)
        self._export = button("Export problems…", self._export_problems)
        outcome = row(self.summary, self._export, grow=self.summary)
        right = column(
            self.preview,
            outcome,
            self.problems,
            self.replace_namesakes,
            self._notes,
            grow=self.preview,
        )
        left = column(
            Text("The column that gives each input", bold=True), scrolling(panel(form, 2))
        )
        body = row(left, right, grow=right)
        self.fill(column(self.source, body, grow=body), 1150, 640)

        self._worker = Worker(self)
        self._worker.failed.connect(self._refuse)
        self.finished.connect(lambda: self._worker.cancel())
        self.source.moved.connect(self._guess)
        self.source.reread.connect(self._check)
        self._guess()

    def _guess(self) -> None:
        guessed = guess_layout(self.source.sheet, self.source.header).columns
        for name, choice in self.mapping.items():
            self.source.offer_columns(choice, guessed.get(name))
            if name in _MAY_BE_ZERO:
                choice.insertItem(1, "0 in every row", _ZERO)
        self._check()

    def _check(self) -> None:
        source = self.source
        chosen = {name: choice.currentData() for name, choice in self.mapping.items()}
        columns = {name: at for name, at in chosen.items() if at >= 0}
        layout = Layout(source.header, columns, [name for name in chosen if chosen[name] == _ZERO])
        self._show_preview(layout)
        self._worker.cancel()
        self._refuse("")
        if layout.missing:
            self._refuse(
                f"Choose a column for: {', '.join(_TITLES[n] for n in layout.missing)}. "
                "File › Export › Blank Template has every column."
            )
        else:
            self.summary.setText("Checking the rows…")
            work = partial(scenario_rows, source.sheet, layout, source.decimal_mark)
            self._worker.start(work, self._show_outcome)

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
        self.replace_namesakes.hide()

    def _show_outcome(self, rows: Sequence[Scenario | BadRow]) -> None:
        self.scenarios, self._bad_rows = split_rows(rows)
        text = f"{counted(len(self.scenarios), 'scenario')} ready to import."
        if self._bad_rows:
            text += f" {counted(len(self._bad_rows), 'row')} will be left out:"
            table = self._problem_table()
            self.problems.show_rows(
                [title.capitalize() for title in table.columns],
                [[str(cell) for cell in cells] for cells in table.rows],
            )
            self.problems.show()
            self._export.show()
        self.summary.setText(text)
        namesakes = len(self._names_in_use & {scenario.name for scenario in self.scenarios})
        self.replace_namesakes.setVisible(namesakes > 0)
        self.replace_namesakes.setText(
            f"Replace the {counted(namesakes, 'scenario')} of the same name, instead of adding more"
        )
        self.ok.setEnabled(bool(self.scenarios))

    def _problem_table(self) -> Table:
        rows = [(bad.row, bad.cells["name"], bad.column, bad.reason) for bad in self._bad_rows]
        return Table(("row", "name", "column", "reason"), rows)

    def _export_problems(self) -> None:
        export_table(self, "Problems", self._problem_table())
