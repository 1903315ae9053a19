"""forecast sales from a history"""

import argparse

from perishgui.cli.history_source import add_history_source, read_history_source
from perishgui.cli.output import add_output_options, checked_suffix, exit_status, write_table
from perishgui.cli.sources import option_type
from perishgui.cli.terminal import progress_bar
from perishgui.demand.assumptions import Assumptions
from perishgui.demand.fit import fit_groups
from perishgui.demand.forecast import PERIODS_AHEAD
from perishgui.demand.level import HORIZON
from perishgui.files.reports.fit_table import forecast_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_history_source(parser)
    parser.add_argument(
        "--periods", metavar="N", type=option_type(PERIODS_AHEAD), default=HORIZON,
        help=f"{PERIODS_AHEAD.help} (default: %(default)s)",
    )  # fmt: skip
    add_output_options(parser, ".pdf")


def run(options: argparse.Namespace) -> int:
    suffix = checked_suffix(options)
    table = read_history_source(options, needs_period=False)
    with progress_bar() as progress:
        fits = fit_groups(table.groups, Assumptions(), progress, table.warnings)
    if suffix == ".pdf":
        from perishgui.ui.pdf.forecasts import write_forecasts_without_display

        write_forecasts_without_display(fits, options.periods, options.output)
    else:
        write_table(forecast_table(fits, options.periods), options)
    return exit_status((fit.name, fit.error) for fit in fits)
