"""find the best policy for every scenario"""

import argparse

from perishgui.cli.output import add_output_options, checked_suffix, exit_status, write_table
from perishgui.cli.sources import add_scenario_source, name_and_error, solved_rows
from perishgui.cli.terminal import progress_bar
from perishgui.files.project.project_file import SUFFIX, write_project
from perishgui.files.reports.results import results_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario_source(parser)
    add_output_options(parser, SUFFIX, ".pdf")


def run(options: argparse.Namespace) -> int:
    suffix = checked_suffix(options)
    project, rows = solved_rows(options)
    if suffix == SUFFIX:
        write_project(project, options.output)
    elif suffix == ".pdf":
        from perishgui.ui.pdf.report import write_report_without_display

        with progress_bar() as progress:
            write_report_without_display(project, options.input.stem, options.output, progress)
    else:
        write_table(results_table(rows, project.units), options)
    return exit_status(map(name_and_error, rows))
