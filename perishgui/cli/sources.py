"""What the commands read, and the options that say how."""

import argparse
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from perishgui.cli.terminal import progress_bar, say
from perishgui.errors import InputError
from perishgui.files.project.project_file import is_project, read_project
from perishgui.files.reports.results import RESULT_COLUMNS
from perishgui.files.tables.numbers import DECIMAL_MARKS, parse_typed
from perishgui.files.tables.reader import read_sheets, sheet_named
from perishgui.files.tables.scenario_table import (
    BadRow,
    checked_layout,
    likeliest_sheet,
    scenario_rows,
)
from perishgui.files.tables.sheet import Sheet
from perishgui.model.inputs import Input
from perishgui.model.project import Entry, Project
from perishgui.model.result import Failure, Method
from perishgui.model.settings import SETTINGS
from perishgui.solvers.solve import answers

Row = Entry | BadRow


def option_type(described: Input) -> Callable[[str], Any]:
    """Lets argparse check an option as the window checks the same input."""

    def parse(text: str) -> Any:
        try:
            return parse_typed(replace(described, required=True), text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return parse


def add_table_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading a table (each is detected if left out)")
    group.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook")
    group.add_argument("--encoding", metavar="NAME", help="such as cp1252, cp949 or gbk")
    group.add_argument("--decimal", choices=DECIMAL_MARKS, help="settles values like 1,250")


def add_scenario_source(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "input", metavar="INPUT", type=Path, help="a project, or a table in CSV, TSV or XLSX"
    )
    parser.add_argument(
        "--method", choices=[m.value for m in Method], default=Method.TABU.value,
        help="how the best policy is found (default: %(default)s)",
    )  # fmt: skip
    parser.add_argument(
        "--seed", metavar="N", type=option_type(SETTINGS["seed"]),
        help="the random seed (default: the project's, or 0)",
    )  # fmt: skip
    add_table_options(parser)


def read_sheet(options: argparse.Namespace, choose: Callable[[Sequence[Sheet]], Sheet]) -> Sheet:
    with progress_bar() as progress:
        sheets = read_sheets(options.input, options.encoding, progress)
    sheet = sheet_named(sheets, options.sheet) if options.sheet else choose(sheets)
    if len(sheets) > 1 and not options.sheet:
        say(f"Reading the sheet “{sheet.name}”. Choose another with --sheet.")
    return sheet


def read_rows(options: argparse.Namespace) -> tuple[Project, list[Row]]:
    """The input as a project, and its rows in order with the bad ones among them."""
    project, rows = _read(options)
    if options.seed is not None:
        project = replace(project, settings=replace(project.settings, seed=options.seed))
    return project, rows


def solved_rows(options: argparse.Namespace) -> tuple[Project, list[Row]]:
    project, rows = read_rows(options)
    with progress_bar() as progress:
        found = answers(project.scenarios, Method(options.method), project.settings, progress)
        rows = [row.answered(next(found)) if isinstance(row, Entry) else row for row in rows]
    return replace(project, entries=_entries(rows)), rows


def name_and_error(row: Row) -> tuple[str, str]:
    if isinstance(row, BadRow):
        return row.cells["name"], row.message
    return row.scenario.name, row.answer.message if isinstance(row.answer, Failure) else ""


def _read(options: argparse.Namespace) -> tuple[Project, list[Row]]:
    if is_project(options.input):
        project = read_project(options.input)
        return project, list(project.entries)
    sheet = read_sheet(options, likeliest_sheet)
    for note in sheet.notes:
        say(note)
    layout = checked_layout(sheet)
    titles = enumerate(sheet.titles(layout.header))
    used = layout.columns.values()
    if ignored := [t for i, t in titles if t and i not in used and t not in RESULT_COLUMNS]:
        say(f"Columns not used: {', '.join(ignored)}.")
    with progress_bar() as progress:
        read = scenario_rows(sheet, layout, DECIMAL_MARKS.get(options.decimal), progress)
    rows = [row if isinstance(row, BadRow) else Entry(row) for row in read]
    return Project(_entries(rows)), rows


def _entries(rows: Sequence[Row]) -> tuple[Entry, ...]:
    return tuple(row for row in rows if isinstance(row, Entry))
