"""What a sales history does not say, and the project that its products belong to."""

import argparse
from dataclasses import replace
from pathlib import Path

from perishgui.cli.set_option import add_set_option
from perishgui.cli.sources import date_order, option_type
from perishgui.cli.terminal import say
from perishgui.demand.assumptions import ASSUMPTIONS, Assumptions
from perishgui.errors import FileError, InputError
from perishgui.files.calendars.table import likeliest_calendar, read_calendar
from perishgui.files.columns.dates import UnclearDateOrder
from perishgui.files.history.table import HistoryTable
from perishgui.files.sheets.reader import read_sheets
from perishgui.model.calendar import Calendar
from perishgui.model.calendar_checks import with_events
from perishgui.model.holidays import checked_country
from perishgui.model.units import Units
from perishgui.project import Project
from perishgui.refresh.from_fits import other_period


def add_assumptions(parser: argparse.ArgumentParser) -> None:
    assumed = parser.add_argument_group("what the history does not say")
    for name, described in ASSUMPTIONS.items():
        flag = "--" + name.replace("_", "-")
        assumed.add_argument(flag, metavar="N", type=option_type(described), help=described.help)
    add_set_option(parser)


def add_calendar_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--country", metavar="CODE", help="learn this country's holidays, such as GB or DE-SH"
    )
    parser.add_argument(
        "--calendar", metavar="FILE", type=Path,
        help="closed days, promotions and events, both past and to come",
    )  # fmt: skip


def calendar_of(options: argparse.Namespace, project: Project | None = None) -> Calendar:
    """The project's, with what the options add."""
    calendar = project.calendar if project else Calendar()
    if options.country is not None:
        calendar = replace(calendar, country=checked_country(options.country))
    if options.calendar:
        # The options for reading a table are about the history, apart from the order of dates.
        sheet = likeliest_calendar(read_sheets(options.calendar))
        try:
            table = read_calendar(sheet, None, date_order(options))
        except UnclearDateOrder as error:
            raise FileError(f"{error} Add --date-order day-first or month-first.") from None
        if table.problems:
            raise FileError("\n".join(table.problems))
        for note in table.notes:
            say(f"{sheet.name}: {note}")
        calendar = with_events(calendar, table.events)
    return calendar


def assumptions_of(options: argparse.Namespace) -> Assumptions:
    assumptions = Assumptions(**{name: getattr(options, name) for name in ASSUMPTIONS})
    if assumptions.shelf_life is None:
        return replace(assumptions, shelf_life=dict(options.set).get("shelf_life"))
    return assumptions


def project_for(
    table: HistoryTable, project: Project | None, options: argparse.Namespace, subject: str
) -> Project:
    """The given project if it suits the history, or else an empty one if it can be filled."""
    if project is None:
        assumptions = assumptions_of(options)
        has_cost = assumptions.cost_percent or table.has_cost or "unit_cost" in dict(options.set)
        if not (assumptions.shelf_life and has_cost):
            raise InputError(f"{subject} needs --shelf-life, and either --cost or --cost-percent.")
        return Project(units=Units(table.period))
    if problem := other_period(table.period, project.units.period):
        raise InputError(problem)
    return project
