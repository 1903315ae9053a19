"""What `solve` and `plan` write: a table, a project or a PDF report."""

import argparse
from collections.abc import Sequence

from perishgui.answers.model_choice import Showing
from perishgui.cli.output import add_output_options, exit_status, save_as, write_table
from perishgui.cli.sources import Row
from perishgui.cli.terminal import progress_bar, say
from perishgui.files.project.project_file import SUFFIX
from perishgui.files.ranges.bad_row import BadRow
from perishgui.files.reports.results import plans_table, results_table
from perishgui.project import Project


def add_answer_options(parser: argparse.ArgumentParser) -> None:
    add_output_options(parser, SUFFIX, ".pdf")
    parser.add_argument(
        "--product-pages", action=argparse.BooleanOptionalAction,
        help="whether a PDF has a page for each product (default: yes, but not for a large plan)",
    )  # fmt: skip


def write_answers(
    project: Project, rows: Sequence[Row], showing: Showing, options: argparse.Namespace
) -> int:
    """Returns the exit status."""
    suffix = options.output.suffix.lower() if options.output else ""
    steady = showing is Showing.STEADY_STATE
    if suffix == SUFFIX:
        save_as(project, options.output, options.input, options.opened)
    elif suffix == ".pdf":
        _write_pdf(project, showing, options)
    else:
        write_table((results_table if steady else plans_table)(rows, project.units), options)
    return exit_status(
        (row.cells["name"], row.message)
        if isinstance(row, BadRow)
        else (row.scenario.title, showing.of(row).error or "")
        for row in rows
    )


def _write_pdf(project: Project, showing: Showing, options: argparse.Namespace) -> None:
    from perishgui.ui.pdf.pages import application
    from perishgui.ui.pdf.report import FEW_PRODUCTS, Report, write_report

    pages = options.product_pages
    if pages is None:
        pages = showing is Showing.STEADY_STATE or len(project.entries) <= FEW_PRODUCTS
        if not pages:
            say("The report is a summary. Add --product-pages for a page on each product.")
    report = Report(options.input.stem, project, project.entries, showing, pages)
    _application = application()
    with progress_bar() as progress:
        write_report(report, options.output, progress)
