"""forecast sales from a history, or from a project's ledger"""

import argparse
from dataclasses import replace

from perishgui.cli.fit_options import add_calendar_options, calendar_of
from perishgui.cli.history_source import add_history_source, read_history_source
from perishgui.cli.output import add_output_options, checked_suffix, exit_status, write_table
from perishgui.cli.sources import option_type
from perishgui.cli.terminal import progress_bar, say
from perishgui.demand.assumptions import Assumptions
from perishgui.demand.closures import closures_in_words, closures_to_confirm
from perishgui.demand.fit import fit_groups
from perishgui.demand.forecast import PERIODS_AHEAD, NamedForecast, named_forecast
from perishgui.demand.level import HORIZON
from perishgui.files.project.project_file import is_project, read_project
from perishgui.files.reports.fit_table import forecast_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_history_source(parser, or_project=True)
    parser.add_argument(
        "--periods", metavar="N", type=option_type(PERIODS_AHEAD), default=HORIZON,
        help=f"{PERIODS_AHEAD.help} (default: %(default)s)",
    )  # fmt: skip
    add_calendar_options(parser)
    add_output_options(parser, ".pdf")


def run(options: argparse.Namespace) -> int:
    suffix = checked_suffix(options)
    forecasts = _of_project(options) if is_project(options.input) else _of_history(options)
    if suffix == ".pdf":
        from perishgui.ui.pdf.forecasts import write_forecasts_without_display

        write_forecasts_without_display(forecasts, options.output)
    else:
        write_table(forecast_table(forecasts), options)
    return exit_status((each.name, each.error) for each in forecasts)


def _of_history(options: argparse.Namespace) -> list[NamedForecast]:
    calendar = calendar_of(options)
    table = read_history_source(options, needs_period=False)
    with progress_bar() as progress:
        fits = fit_groups(table.groups, Assumptions(), progress, table.warnings, calendar)
    forecasts = [named_forecast(fit, options.periods) for fit in fits]
    if closures := {closure for each in forecasts for closure in each.closures}:
        say(f"Taken as closed: {closures_in_words(closures)}.")
    return forecasts


def _of_project(options: argparse.Namespace) -> list[NamedForecast]:
    from perishgui.refresh.from_ledger import project_forecasts
    from perishgui.refresh.profiles import with_profiles

    project = read_project(options.input)
    with progress_bar() as progress:
        if (calendar := calendar_of(options, project)) != project.calendar:
            project = with_profiles(replace(project, calendar=calendar), progress)
        forecasts = project_forecasts(project, options.periods, progress)
    if closures := {closure for each in forecasts for closure in each.closures}:
        say(closures_to_confirm(closures))
    return forecasts
