"""What `solve` and `plan` write: a table, a project or a PDF report."""

import argparse
from collections.abc import Sequence

from perishgui.analysis.shown import Showing
from perishgui.cli.output import exit_status, write_table
from perishgui.cli.sources import Row
from perishgui.cli.terminal import progress_bar
from perishgui.files.project.project_file import SUFFIX, write_project
from perishgui.files.reports.results import plans_table, results_table
from perishgui.files.tables.scenario_table import BadRow
from perishgui.project import Project


def write_answers(
    project: Project, rows: Sequence[Row], showing: Showing, options: argparse.Namespace
) -> int:
    """Returns the exit status."""
    suffix = options.output.suffix.lower() if options.output else ""
    steady = showing is Showing.STEADY_STATE
    if suffix == SUFFIX:
        write_project(project, options.output)
    elif suffix == ".pdf":
        from perishgui.ui.pdf.report import write_report_without_display

        with progress_bar() as progress:
            title = options.input.stem
            write_report_without_display(project, title, options.output, progress, steady)
    else:
        write_table((results_table if steady else plans_table)(rows, project.units), options)
    return exit_status(
        (row.cells["name"], row.message)
        if isinstance(row, BadRow)
        else (row.scenario.title, showing.of(row).error or "")
        for row in rows
    )
