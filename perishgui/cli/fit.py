"""fit demand to a sales history"""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from perishgui.cli.history_source import add_history_source, read_history_source
from perishgui.cli.output import add_output_options, checked_suffix, exit_status, write_table
from perishgui.cli.set_option import add_set_option, say_what_was_assumed, say_what_was_not_set
from perishgui.cli.sources import option_type
from perishgui.cli.terminal import progress_bar, say
from perishgui.demand.assumptions import ASSUMPTIONS, Assumptions
from perishgui.demand.fit import GroupFit, fit_groups
from perishgui.demand.fitted_scenario import new_scenario
from perishgui.errors import InputError
from perishgui.files.project.project_file import SUFFIX, write_project
from perishgui.files.reports.fit_table import fit_table
from perishgui.model.units import Units
from perishgui.project import Project

_WARNINGS_LISTED = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_history_source(parser)
    assumed = parser.add_argument_group("what the history does not say")
    for name, described in ASSUMPTIONS.items():
        assumed.add_argument(
            _flag(name), metavar="N", type=option_type(described), help=described.help
        )
    add_set_option(parser)
    add_output_options(parser, SUFFIX)


def run(options: argparse.Namespace) -> int:
    suffix = checked_suffix(options)
    assumptions = Assumptions(**{name: getattr(options, name) for name in ASSUMPTIONS})
    given = dict(options.set)
    if assumptions.shelf_life is None:
        assumptions = replace(assumptions, shelf_life=given.get("shelf_life"))
    table = read_history_source(options, needs_period=suffix == SUFFIX)
    has_cost = assumptions.cost_percent or table.has_cost or "unit_cost" in given
    if suffix == SUFFIX and not (assumptions.shelf_life and has_cost):
        raise InputError("A project needs --shelf-life, and either --cost or --cost-percent.")
    with progress_bar() as progress:
        fits = fit_groups(table.groups, assumptions, progress, table.warnings)
    if suffix == SUFFIX:
        return _write_project(fits, assumptions, given, options.output, table.period)
    if given:
        say(f"--set had no effect: it applies to the scenarios of a project (-o FILE{SUFFIX}).")
    write_table(fit_table(fits, table.notes), options)
    return exit_status((fit.name, fit.error) for fit in fits)


def _flag(name: str) -> str:
    return "--" + name.lower().replace("_", "-")


def _write_project(
    fits: list[GroupFit], assumptions: Assumptions, given: dict[str, Any], path: Path, period: str
) -> int:
    scenarios, failures = [], []
    for fit in fits:
        try:
            scenarios.append(new_scenario(fit, assumptions, given))
        except InputError as error:
            failures.append((fit.name, str(error)))
    # A project has no place for the fit's warnings, and they must not go unseen.
    doubtful = [fit for fit in fits if fit.warnings and not fit.error]
    for fit in doubtful[:_WARNINGS_LISTED]:
        say(f"{fit.name}: {' '.join(fit.warnings)}")
    if len(doubtful) > _WARNINGS_LISTED:
        say("More groups have warnings. Write CSV to see them all.")
    say_what_was_assumed(scenarios)
    say_what_was_not_set(given, scenarios)
    write_project(replace(Project.of(scenarios), units=Units(period)), path)
    return exit_status(failures)
