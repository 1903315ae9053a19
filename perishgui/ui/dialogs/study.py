"""The paper's comparative study, laid out as its Table 1."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from perishgui.analysis.study import StudyRow, study
from perishgui.files.reports.csv_export import Table
from perishgui.model.units import Units, amount
from perishgui.project import Project
from perishgui.ui.dialogs.dialog import Dialog
from perishgui.ui.kit.prompts import run_dialog
from perishgui.ui.kit.widgets import FAINT, Text, column
from perishgui.ui.kit.worker import wait_for
from perishgui.ui.plots.table_figure import Listing, TableFigure

_TITLES = (
    "Product", "Grid profit\n({currency} a {period})", "Grid time\n(s)",
    "Tabu profit\n({currency} a {period})", "Tabu time\n(s)", "Deviation\n(%)", "Problem",
)  # fmt: skip


def run_study(parent: QWidget, project: Project) -> None:
    work = partial(study, project.scenarios, project.settings)
    if rows := wait_for(parent, "Comparing tabu with grid search", work):
        run_dialog(StudyDialog(parent, rows, project.units))


def _texts(row: StudyRow) -> list[str]:
    grid, tabu = ("" if p is None else amount(p) for p in (row.grid_profit, row.tabu_profit))
    deviation = "" if row.deviation_percent is None else f"{row.deviation_percent:z.4f}"
    times = f"{row.grid_seconds:.3f}", f"{row.tabu_seconds:.3f}"
    return [row.name, grid, times[0], tabu, times[1], deviation, row.error]


class StudyDialog(Dialog):
    def __init__(self, parent: QWidget, rows: Sequence[StudyRow], units: Units) -> None:
        super().__init__(parent, "Tabu search against grid search")
        self.listing = TableFigure("Comparative study")
        titles = [units.fill(title) for title in _TITLES]
        shown = titles if any(row.error for row in rows) else titles[:-1]
        exact = Table(StudyRow._fields, rows)
        self.listing.present(
            Listing(shown, [_texts(row) for row in rows], exact, range(1, 6)), units
        )
        meaning = (
            "Deviation is how far the tabu search falls short of the grid: below zero, it wins."
        )
        self.offer_export(self.listing)
        self.fill(column(self.listing, Text(meaning, FAINT), grow=self.listing), 760, 380)
