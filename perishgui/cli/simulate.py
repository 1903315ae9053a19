"""simulate a policy period by period under random demand"""

import argparse

from perishgui.cli.output import add_output_options, checked_suffix, write_records
from perishgui.cli.sources import add_scenario_source, option_type, read_rows, solved_rows
from perishgui.errors import InputError
from perishgui.files.reports.analysis_tables import SIMULATION_COLUMNS, simulation_records
from perishgui.files.reports.csv_export import Record
from perishgui.model.policy import Policy
from perishgui.progress import Progress
from perishgui.project import Entry
from perishgui.steady.fixed_policies.routines import TRIAL, Ordering, Routine, Trial, run_routines
from perishgui.steady.fixed_policies.tuning import tuned_policy


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario_source(parser)
    parser.add_argument(
        "--policy", choices=("recommended", "current", "tuned"), default="recommended",
        help="the best steady policy (the default), today's, or one tuned for the uncertainty",
    )  # fmt: skip
    parser.add_argument(
        "--ordering", choices=[rule.value for rule in Ordering], help="default: a row for each rule"
    )
    parser.add_argument("--start-up", action="store_true", help="begin with the start-up plan")
    for name, described in TRIAL.items():
        parser.add_argument(
            f"--{name.replace('_', '-')}", metavar="N", type=option_type(described),
            help=f"{described.help} (default: {described.default or '14 shelf lives'})",
        )  # fmt: skip
    add_output_options(parser)


def run(options: argparse.Namespace) -> int:
    checked_suffix(options)
    project, rows = read_rows(options) if options.policy == "current" else solved_rows(options)
    sizes = {name: getattr(options, name) for name in TRIAL}
    trial = Trial(seed=project.settings.seed, daily=project.daily, **sizes)
    orderings = [Ordering(options.ordering)] if options.ordering else list(Ordering)

    def policy(entry: Entry, ordering: Ordering, progress: Progress) -> Policy:
        if options.policy == "tuned":
            return tuned_policy(entry.solved(), ordering, trial, progress)
        if options.policy == "recommended":
            return entry.solved().policy
        if today := entry.scenario.current_policy:
            return today
        raise InputError(
            "Today's policy is incomplete. It needs current_order_up_to and, for a discount shop, "
            "current_transfer_age and current_discount_price."
        )

    def records(entry: Entry, progress: Progress) -> list[Record]:
        stages = len(orderings) + 1
        routines = [
            Routine(policy(entry, rule, progress.part(stage, stages)), rule, options.start_up)
            for stage, rule in enumerate(orderings)
        ]
        simulated = run_routines(entry.scenario, routines, trial, progress.part(stages - 1, stages))
        return list(simulation_records(entry.scenario.name, options.policy, routines, simulated))

    return write_records(SIMULATION_COLUMNS, rows, records, options)
