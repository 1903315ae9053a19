"""find the best steady-state policy of every scenario"""

import argparse

from perishgui.answers.model_choice import Showing
from perishgui.cli.answers import add_answer_options, write_answers
from perishgui.cli.output import checked_suffix
from perishgui.cli.sources import add_scenario_source, solved_rows


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario_source(parser)
    add_answer_options(parser)


def run(options: argparse.Namespace) -> int:
    checked_suffix(options)
    return write_answers(*solved_rows(options), Showing.STEADY_STATE, options)
