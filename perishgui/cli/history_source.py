"""The sales history that a command reads, and the options that say how."""

import argparse
from pathlib import Path

from perishgui.cli.sources import add_table_options, read_sheet
from perishgui.cli.terminal import progress_bar, say
from perishgui.errors import FileError
from perishgui.files.tables.dates import DateOrder
from perishgui.files.tables.history_columns import (
    HistoryLayout,
    Role,
    column_called,
    likeliest_history,
)
from perishgui.files.tables.history_table import HistoryTable, read_history, suggested_layout
from perishgui.files.tables.numbers import DECIMAL_MARKS
from perishgui.files.tables.sheet import Sheet

_STOCKS = {Role.STOCK, Role.CLOSING_STOCK}


def add_history_source(parser: argparse.ArgumentParser) -> None:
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
    add_table_options(parser)


def read_history_source(options: argparse.Namespace, needs_period: bool = True) -> HistoryTable:
    """Says the table's notes and warnings. Without `needs_period`, undated rows only warn."""
    sheet = read_sheet(options, likeliest_history)
    layout = _layout(sheet, options)
    order = DateOrder(options.date_order) if options.date_order else None
    with progress_bar() as progress:
        table = read_history(sheet, layout, DECIMAL_MARKS.get(options.decimal), order, progress)
    for note in (*table.notes, *table.warnings):
        say(note)
    return table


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
