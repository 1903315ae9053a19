"""find the best steady-state policy of every scenario"""

import argparse

from perishgui.analysis.shown import Showing
from perishgui.cli.answers import write_answers
from perishgui.cli.output import add_output_options, checked_suffix
from perishgui.cli.sources import add_scenario_source, solved_rows
from perishgui.files.project.project_file import SUFFIX


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario_source(parser)
    add_output_options(parser, SUFFIX, ".pdf")


def run(options: argparse.Namespace) -> int:
    checked_suffix(options)
    return write_answers(*solved_rows(options), Showing.STEADY_STATE, options)
