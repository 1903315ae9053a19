"""What the commands read, and the options that say how."""

import argparse
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from perishgui.cli.set_option import add_set_option, say_what_was_assumed, say_what_was_not_set
from perishgui.cli.terminal import progress_bar, say
from perishgui.errors import InputError
from perishgui.files.columns.dates import DateOrder
from perishgui.files.project.project_file import is_project
from perishgui.files.project.sharing import read_version
from perishgui.files.ranges.bad_row import BadRow
from perishgui.files.ranges.currency import currency_of
from perishgui.files.ranges.layout import likeliest_sheet
from perishgui.files.ranges.table import checked_table
from perishgui.files.reports.results import RESULT_COLUMNS
from perishgui.files.sheets.numbers import DECIMAL_MARKS, parse_typed
from perishgui.files.sheets.reader import read_sheets, sheet_named
from perishgui.files.sheets.sheet import Sheet
from perishgui.ledger.book import check_days
from perishgui.model.catalogue import Catalogue, repeats_note
from perishgui.model.inputs import Input
from perishgui.model.overrides import with_gaps_filled
from perishgui.model.units import Units, counted
from perishgui.planning.planner import plans
from perishgui.project import Entry, Project
from perishgui.search.settings import SETTINGS
from perishgui.steady.result import Method
from perishgui.steady.solve import answers

Row = Entry | BadRow


def option_type(described: Input) -> Callable[[str], Any]:
    """Lets argparse check an option as the window checks the same input."""

    def parse(text: str) -> Any:
        try:
            return parse_typed(replace(described, required=True), text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return parse


def iso_day(text: str) -> date:
    try:
        check_days((day := date.fromisoformat(text)).toordinal())
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    except ValueError:
        raise argparse.ArgumentTypeError(f"“{text}” is no date such as 2026-12-21") from None
    return day


def store_called(catalogue: Catalogue, name: str | None) -> str | None:
    store = catalogue.store_called(name) if name else None
    if name and not store:
        stores = ", ".join(catalogue.stores) or "none"
        raise InputError(f"There is no store “{name}”. The project has: {stores}.")
    return store


def add_table_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading a table (each is detected if left out)")
    group.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook")
    group.add_argument("--encoding", metavar="NAME", help="such as cp1250, cp1252, cp932 or gbk")
    group.add_argument("--decimal", choices=DECIMAL_MARKS, help="settles values like 1,250")


def add_date_order(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--date-order", choices=[order.value for order in DateOrder], help="settles 01/02/2024"
    )


def date_order(options: argparse.Namespace) -> DateOrder | None:
    return DateOrder(options.date_order) if options.date_order else None


def add_method_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--method", choices=[m.value for m in Method], default=Method.TABU.value,
        help="how the best policy is found (default: %(default)s)",
    )  # fmt: skip


def add_scenario_source(parser: argparse.ArgumentParser, method: bool = True) -> None:
    parser.add_argument(
        "input", metavar="INPUT", type=Path, help="a project, or a table in CSV, TSV or XLSX"
    )
    parser.set_defaults(opened=None)
    if method:
        add_method_option(parser)
    add_set_option(parser)
    add_seed(parser)
    add_table_options(parser)


def add_seed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--seed", metavar="N", type=option_type(SETTINGS["seed"]),
        help="the random seed (default: the project's, or 0)",
    )  # fmt: skip


def seeded(project: Project, options: argparse.Namespace) -> Project:
    if options.seed is None:
        return project
    return replace(project, settings=replace(project.settings, seed=options.seed))


def read_sheet(
    options: argparse.Namespace, choose: Callable[[Sequence[Sheet]], Sheet], streamed: bool = False
) -> Sheet:
    with progress_bar() as progress:
        sheets = read_sheets(options.input, options.encoding, progress, streamed)
    sheet = sheet_named(sheets, options.sheet) if options.sheet else choose(sheets)
    if len(sheets) > 1 and not options.sheet:
        say(f"Reading the sheet “{sheet.name}”. Choose another with --sheet.")
    return sheet


def read_rows(
    options: argparse.Namespace, keeps_variants: bool = True, learns: bool = False
) -> tuple[Project, list[Row]]:
    """The input as a project, and its rows in order with the bad ones among them."""
    given = dict(options.set)
    if is_project(options.input):
        project, rows = _read_project(options, given)
    else:
        project, rows = _read_table(options, given, keeps_variants)
    say_what_was_not_set(given, project.scenarios)
    if learns and project.has_ledger:
        project = _learnt(project)
        rows = list(project.entries)
    say_what_was_assumed(project.scenarios)
    return seeded(project, options), rows


def solved_rows(options: argparse.Namespace) -> tuple[Project, list[Row]]:
    project, rows = read_rows(options)
    with progress_bar() as progress:
        found = answers(project.scenarios, Method(options.method), project.settings, progress)
        rows = [row.answered(next(found)) if isinstance(row, Entry) else row for row in rows]
    return replace(project, entries=_entries(rows)), rows


def planned_rows(options: argparse.Namespace) -> tuple[Project, list[Row]]:
    project, rows = read_rows(options, keeps_variants=False, learns=True)
    with progress_bar() as progress:
        found = plans(project.scenarios, project.settings, project.daily, progress)
        with closing(found):
            rows = [row.planned(next(found)) if isinstance(row, Entry) else row for row in rows]
    return replace(project, entries=_entries(rows)), rows


def _learnt(project: Project) -> Project:
    from perishgui.refresh.from_ledger import learnt
    from perishgui.refresh.from_stickers import what_was_learnt

    with progress_bar() as progress:
        taught = learnt(project, None, progress)
    pairs = zip(project.entries, taught.entries, strict=True)
    if pupils := sum(old.learnt != new.learnt for old, new in pairs):
        say(f"Learnt from the ledger for {counted(pupils, 'product')}.")
    if line := what_was_learnt(taught):
        say(line)
    return taught


def _read_project(options: argparse.Namespace, given: dict[str, Any]) -> tuple[Project, list[Row]]:
    # Saving it in place later merges what others have saved since this version.
    options.opened = read_version(options.input)
    project = options.opened.project
    if note := repeats_note(project.scenarios):
        say(note)
    rows: list[Row] = []
    for entry in project.entries:
        try:
            rows.append(entry.edited(with_gaps_filled(entry.scenario, given)) if given else entry)
        except InputError as error:
            raise InputError(f"--set does not suit “{entry.scenario.title}”: {error}") from error
    return replace(project, entries=_entries(rows)), rows


def _read_table(
    options: argparse.Namespace, given: dict[str, Any], keeps_variants: bool
) -> tuple[Project, list[Row]]:
    sheet = read_sheet(options, likeliest_sheet)
    for note in sheet.notes:
        say(note)
    table = checked_table(sheet, given, DECIMAL_MARKS.get(options.decimal))
    with progress_bar() as progress:
        read = table.scenarios(progress, keeps_variants)
    for note in table.notes:
        say(note)
    if ignored := [title for title in table.table.unused if title not in RESULT_COLUMNS]:
        say(f"Columns not used: {', '.join(ignored)}.")
    rows = [row if isinstance(row, BadRow) else Entry(row) for row in read]
    units = Units(currency=currency_of(sheet, table.layout) or "")
    return Project(_entries(rows), units=units), rows


def _entries(rows: Sequence[Row]) -> tuple[Entry, ...]:
    return tuple(row for row in rows if isinstance(row, Entry))
