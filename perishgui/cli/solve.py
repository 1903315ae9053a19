"""find the best policy for every scenario"""

import argparse

from perishgui.cli.output import add_output_options, checked_suffix, exit_status, write_table
from perishgui.cli.sources import add_scenario_source, name_and_error, solved_rows
from perishgui.files.project_file import SUFFIX, write_project
from perishgui.files.reports import results_table
from perishgui.model.result import Method


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario_source(parser, Method.TABU)
    add_output_options(parser, SUFFIX)


def run(options: argparse.Namespace) -> int:
    suffix = checked_suffix(options)
    project, rows = solved_rows(options)
    if suffix == SUFFIX:
        write_project(project, options.output)
    else:
        write_table(results_table(rows, project.units), options)
    return exit_status(map(name_and_error, rows))
