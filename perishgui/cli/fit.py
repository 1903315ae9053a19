"""fit demand to a sales history"""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from perishgui.cli.output import add_output_options, checked_suffix, exit_status, write_table
from perishgui.cli.set_option import add_set_option, say_what_was_not_set
from perishgui.cli.sources import add_table_options, option_type, read_sheet
from perishgui.cli.terminal import progress_bar, say
from perishgui.demand.assumptions import ASSUMPTIONS, Assumptions
from perishgui.demand.fit import GroupFit, fit_groups
from perishgui.demand.fitted_scenario import NOT_IN_A_HISTORY, new_scenario, period_of
from perishgui.errors import FileError, InputError
from perishgui.files.project.project_file import SUFFIX, write_project
from perishgui.files.reports.fit_table import fit_table
from perishgui.files.tables.dates import DateOrder
from perishgui.files.tables.history_columns import (
    HistoryLayout,
    Role,
    column_called,
    likeliest_history,
)
from perishgui.files.tables.history_table import read_history, suggested_layout
from perishgui.files.tables.numbers import DECIMAL_MARKS
from perishgui.files.tables.sheet import Sheet
from perishgui.model.units import Units
from perishgui.project import Project

_STOCKS = {Role.STOCK, Role.CLOSING_STOCK}
_WARNINGS_LISTED = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", metavar="HISTORY", type=Path, help="a table in CSV, TSV or XLSX")
    columns = parser.add_argument_group(
        "columns, by title, letter or number (guessed, unless --units and --price are both given)"
    )
    for role in Role:
        columns.add_argument(_flag(role.name), metavar="COL", help=role.lower())
    columns.add_argument("--by", metavar="COL", action="append", help="fit each group by itself")
    columns.add_argument(
        "--date-order", choices=[order.value for order in DateOrder], help="settles 01/02/2024"
    )
    assumed = parser.add_argument_group("what the history does not say")
    for name, described in ASSUMPTIONS.items():
        assumed.add_argument(
            _flag(name), metavar="N", type=option_type(described), help=described.help
        )
    add_set_option(parser)
    add_table_options(parser)
    add_output_options(parser, SUFFIX)


def run(options: argparse.Namespace) -> int:
    suffix = checked_suffix(options)
    assumptions = Assumptions(**{name: getattr(options, name) for name in ASSUMPTIONS})
    given = dict(options.set)
    if assumptions.shelf_life is None:
        assumptions = replace(assumptions, shelf_life=given.get("shelf_life"))
    sheet = read_sheet(options, likeliest_history)
    layout = _layout(sheet, options)
    has_cost = assumptions.cost_percent or Role.COST in layout.columns or "unit_cost" in given
    if suffix == SUFFIX and not (assumptions.shelf_life and has_cost):
        raise InputError("A project needs --shelf-life, and either --cost or --cost-percent.")
    order = DateOrder(options.date_order) if options.date_order else None
    with progress_bar() as progress:
        table = read_history(sheet, layout, DECIMAL_MARKS.get(options.decimal), order, progress)
    with progress_bar() as progress:
        fits = fit_groups(table.groups, assumptions, progress)
    for note in table.notes:
        say(note)
    if suffix == SUFFIX:
        return _write_project(fits, assumptions, given, options.output)
    if given:
        say(f"--set had no effect: it applies to the scenarios of a project (-o FILE{SUFFIX}).")
    write_table(fit_table(fits, table.notes), options)
    return exit_status((fit.name, fit.error) for fit in fits)


def _flag(name: str) -> str:
    return "--" + name.lower().replace("_", "-")


def _layout(sheet: Sheet, options: argparse.Namespace) -> HistoryLayout:
    guess = suggested_layout(sheet)
    header, titles = guess.header, sheet.titles(guess.header)
    names = {role: getattr(options, role.name.lower()) for role in Role}
    columns = {role: column_called(sheet, header, name) for role, name in names.items() if name}
    groups = [column_called(sheet, header, name) for name in options.by or ()]

    settled = columns.keys() | (_STOCKS if columns.keys() & _STOCKS else set())
    taken = {*columns.values(), *groups}
    guessed = {r: at for r, at in guess.columns.items() if r not in settled and at not in taken}
    guessed_groups = [] if groups else [at for at in guess.groups if at not in taken]
    flags = [f"{_flag(role.name)} “{titles[at]}”" for role, at in guessed.items()]
    flags += [f"--by “{titles[at]}”" for at in guessed_groups]
    explicit = columns.keys() >= {Role.UNITS, Role.PRICE}
    if flags:
        say(f"{'You could add' if explicit else 'Guessed'}: {' '.join(flags)}")
    if not explicit:
        columns, groups = guessed | columns, groups or guessed_groups
    if missing := [_flag(role.name) for role in (Role.UNITS, Role.PRICE) if role not in columns]:
        raise FileError(f"Name a column with {' and '.join(missing)}: {', '.join(titles)}.")
    return HistoryLayout(header, columns, groups)


def _write_project(
    fits: list[GroupFit], assumptions: Assumptions, given: dict[str, Any], path: Path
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
    say(f"{NOT_IN_A_HISTORY} --set NAME=VALUE changes these.")
    say_what_was_not_set(given, scenarios)
    write_project(replace(Project.of(scenarios), units=Units(period_of(fits) or "day")), path)
    return exit_status(failures)
