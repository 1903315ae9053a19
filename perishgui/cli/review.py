"""compare a project's recorded weeks with what was planned and forecast"""

import argparse
from dataclasses import replace
from pathlib import Path

from perishgui.analysis.replayed_weeks import WEEKS
from perishgui.analysis.review import By, Reviewer
from perishgui.cli.output import add_output_options, checked_suffix, write_table
from perishgui.cli.sources import option_type
from perishgui.cli.terminal import progress_bar, say
from perishgui.errors import FileError
from perishgui.files.project.project_file import is_project, read_project
from perishgui.files.reports.review_table import review_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", metavar="PROJECT", type=Path, help="a project with a ledger")
    parser.add_argument(
        "--weeks", metavar="N", type=option_type(replace(WEEKS, high=10_000)),
        help="only the latest N weeks, of which the last may be running (default: all)",
    )  # fmt: skip
    parser.add_argument(
        "--by", choices=[by.value for by in By],
        help="add up by this (default: a row for each product and week)",
    )  # fmt: skip
    add_output_options(parser)


def run(options: argparse.Namespace) -> int:
    checked_suffix(options)
    if not is_project(options.input):
        raise FileError(f"{options.input.name} is no project. Make one with perishgui plan -o.")
    project = read_project(options.input)
    with progress_bar() as progress:
        review = Reviewer().review(project, project.entries, options.weeks, progress)
    write_table(review_table(review, By(options.by) if options.by else None), options)
    say(review.sentence(project.units))
    return 0
