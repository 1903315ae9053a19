"""replay the latest weeks of a sales history under plans made from their past"""

import argparse
from dataclasses import replace
from pathlib import Path

from perishgui.analysis.back_tests import BackTester
from perishgui.analysis.replayed_weeks import LIMITS, WEEKS, BackTest
from perishgui.cli.fit_options import (
    add_assumptions,
    add_calendar_options,
    assumptions_of,
    calendar_of,
    project_for,
)
from perishgui.cli.history_source import add_history_source, read_history_source
from perishgui.cli.output import add_output_options, checked_suffix, exit_status, write_table
from perishgui.cli.sources import add_seed, option_type, seeded
from perishgui.cli.terminal import progress_bar, say
from perishgui.files.project.project_file import read_project
from perishgui.files.reports.backtest_table import backtest_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_history_source(parser)
    parser.add_argument(
        "--project", metavar="PROJECT", type=Path,
        help="take each product's life, costs, rules and today's policy from this project",
    )  # fmt: skip
    add_assumptions(parser)
    add_calendar_options(parser)
    parser.add_argument(
        "--weeks", metavar="N", type=option_type(WEEKS), default=WEEKS.default,
        help=f"{WEEKS.help} (default: %(default)s)",
    )  # fmt: skip
    add_seed(parser)
    add_output_options(parser)


def run(options: argparse.Namespace) -> int:
    checked_suffix(options)
    project = read_project(options.project) if options.project else None
    calendar = calendar_of(options, project)
    table = read_history_source(options)
    project = seeded(project_for(table, project, options, "Without --project, it"), options)
    tester = BackTester(
        replace(project, calendar=calendar), assumptions_of(options), dict(options.set)
    )
    with progress_bar() as progress:
        tests, failures = tester.run(table.groups, None, options.weeks, progress)
    write_table(backtest_table(tests, project.units, failures), options)
    if tests:
        say(f"{BackTest.together(tests).verdict(project.units)} {LIMITS}")
    return exit_status(failures)
