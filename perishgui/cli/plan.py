"""find the store plan of every scenario: a rule for real weeks"""

import argparse
from dataclasses import replace

from perishgui.analysis.service_curve import SERVED, serving
from perishgui.answers.model_choice import Showing
from perishgui.cli.answers import add_answer_options, write_answers
from perishgui.cli.output import checked_suffix
from perishgui.cli.sources import add_scenario_source, option_type, planned_rows
from perishgui.cli.terminal import progress_bar, say
from perishgui.model.units import counted
from perishgui.project import Entry


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario_source(parser, method=False)
    parser.add_argument(
        "--served", metavar="PERCENT", type=option_type(SERVED),
        help="serve this share of all shoppers, by one lost_sale_percent for every product",
    )  # fmt: skip
    add_answer_options(parser)


def run(options: argparse.Namespace) -> int:
    checked_suffix(options)
    project, rows = planned_rows(options)
    if options.served is not None and (planned := [e for e in project.entries if e.store_plan]):
        with progress_bar() as progress:
            current = [plan for plan in project.plans if plan]
            served = serving(options.served, current, project.settings, progress)
        new = {entry.key: entry for entry in served.entries(planned)}
        rows = [new.get(row.key, row) if isinstance(row, Entry) else row for row in rows]
        project = replace(project, entries=tuple(new.get(e.key, e) for e in project.entries))
        say(f"With lost_sale_percent={served.lost_sale_percent:g}: {served.text(project.units)}")
    if missed := sum(plan.misses_target for plan in project.plans if plan):
        say(f"No plan reaches the in-stock target for {counted(missed, 'row')}: see their notes.")
    return write_answers(project, rows, Showing.STORE_PLANS, options)
