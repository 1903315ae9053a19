"""move every input down and up, and write the tornado table"""

import argparse

from perishgui.analysis.tornado import PERCENT, tornado
from perishgui.cli.output import add_output_options, checked_suffix, write_records
from perishgui.cli.sources import add_scenario_source, option_type, solved_rows
from perishgui.files.reports.analysis_tables import TORNADO_COLUMNS, tornado_records
from perishgui.files.reports.csv_export import Record
from perishgui.progress import Progress
from perishgui.project import Entry


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario_source(parser)
    parser.add_argument(
        "--percent", metavar="N", type=option_type(PERCENT), default=PERCENT.default,
        help="how far each input moves (default: %(default)g)",
    )  # fmt: skip
    parser.add_argument(
        "--hold-scale", action="store_true",
        help="when a stock effect or elasticity moves, keep the demand scale, not the sales",
    )  # fmt: skip
    add_output_options(parser)


def run(options: argparse.Namespace) -> int:
    checked_suffix(options)
    _, rows = solved_rows(options)

    def records(entry: Entry, progress: Progress) -> list[Record]:
        swings = tornado(entry.solved(), options.percent, not options.hold_scale, progress)
        return list(tornado_records(entry.scenario.name, swings))

    return write_records(TORNADO_COLUMNS, rows, records, options)
