"""find the store plan of every scenario: a rule for real weeks"""

import argparse

from perishgui.answers.model_choice import Showing
from perishgui.cli.answers import add_answer_options, write_answers
from perishgui.cli.output import checked_suffix
from perishgui.cli.sources import add_scenario_source, planned_rows


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario_source(parser, method=False)
    add_answer_options(parser)


def run(options: argparse.Namespace) -> int:
    checked_suffix(options)
    return write_answers(*planned_rows(options), Showing.STORE_PLANS, options)
