"""The sales history that a command reads, and the options that say how."""

import argparse
from dataclasses import replace
from pathlib import Path

from perishgui.cli.sources import add_date_order, add_table_options, date_order, read_sheet
from perishgui.cli.terminal import progress_bar, say
from perishgui.errors import FileError
from perishgui.files.columns.dates import UnclearDateOrder
from perishgui.files.history.flat import FlatTable, history_header
from perishgui.files.history.guess import (
    column_called,
    is_a_row_a_day,
    likeliest_history,
    suggested_layout,
)
from perishgui.files.history.layout import (
    ROLES,
    HistoryLayout,
    Period,
    Question,
    Repeats,
    Role,
    Setting,
)
from perishgui.files.history.sample import Sample
from perishgui.files.history.table import HistoryTable, read_history
from perishgui.files.sheets.numbers import DECIMAL_MARKS
from perishgui.files.sheets.sheet import Sheet

_ANSWERS = {
    Setting.ROW_COVERS: "--row-covers day|week",
    Setting.REPEATS: "--repeats sum|once",
    Setting.GROUPS: "--by COL",
    Setting.PRODUCT_COLUMNS: "--product-columns if each product has a column",
}


def add_history_source(parser: argparse.ArgumentParser, or_project: bool = False) -> None:
    parser.add_argument(
        "input", metavar="HISTORY|PROJECT" if or_project else "HISTORY", type=Path,
        help=f"a table in CSV, TSV or XLSX{', or a project' if or_project else ''}",
    )  # fmt: skip
    columns = parser.add_argument_group(
        "columns, by title, letter or number (guessed, unless --units and --price are both given)"
    )
    for role in ROLES:
        columns.add_argument(_flag(role), metavar="COL", help=role.lower())
    columns.add_argument("--by", metavar="COL", action="append", help="fit each group by itself")
    rows = parser.add_argument_group("what the rows mean (asked for if it cannot be detected)")
    add_date_order(rows)
    rows.add_argument(
        "--row-covers", choices=[each.value for each in Period], help="for rows without dates"
    )
    rows.add_argument(
        "--repeats", choices=[each.value for each in Repeats],
        help="sum the rows of one product and date, or count them once",
    )  # fmt: skip
    rows.add_argument(
        "--product-columns", action="store_true", help="each product's sales have a column"
    )
    rows.add_argument(
        "--none-reduced", action="store_true", help="take no line for a sale with a sticker"
    )
    add_table_options(parser)


def read_history_source(options: argparse.Namespace, needs_period: bool = True) -> HistoryTable:
    """Says the table's notes and warnings. Without `needs_period`, undated rows only warn."""
    sheet = read_sheet(options, likeliest_history, streamed=True)
    layout = _layout(sheet, options, needs_period)
    mark = DECIMAL_MARKS.get(options.decimal)
    try:
        with progress_bar() as progress:
            table = read_history(sheet, layout, mark, date_order(options), progress, needs_period)
    except Question as question:
        answers = (
            f"{_flag(each)} COL" if isinstance(each, Role) else _ANSWERS[each]
            for each in question.settled_by
        )
        raise FileError(f"{question} Settle it with {', or '.join(answers)}.") from None
    except UnclearDateOrder as error:
        raise FileError(f"{error} Add --date-order day-first or month-first.") from None
    for note in (*table.notes, *table.warnings):
        say(note)
    return table


def _flag(role: Role) -> str:
    return "--" + role.name.lower().replace("_", "-")


def _layout(sheet: Sheet, options: argparse.Namespace, needs_period: bool) -> HistoryLayout:
    table = FlatTable(sheet, history_header(sheet), options.product_columns)
    names = {role: getattr(options, role.name.lower()) for role in ROLES}
    named = {role: column_called(table, name) for role, name in names.items() if name}
    by = [column_called(table, name) for name in options.by or ()]
    across = options.product_columns or (False if by else None)
    guess = suggested_layout(sheet, table.header, named, across)
    table = replace(table, product_columns=guess.product_columns)
    guessed = {role: at for role, at in guess.columns.items() if role not in named and at not in by}
    groups = by or guess.groups
    unused = {}
    if named.keys() >= {Role.UNITS, Role.PRICE}:
        unused, guessed = guessed, {}
        date = unused.get(Role.DATE)
        # Without their dates, receipt lines and weeks would pass for days.
        if date is not None and (needs_period or not is_a_row_a_day(Sample(table), date, groups)):
            guessed[Role.DATE] = unused.pop(Role.DATE)
    for lead, columns, labels in (
        ("Guessed", guessed, [] if by else groups),
        ("You could add", unused, []),
    ):
        flags = [f"{_flag(role)} “{table.titles[at]}”" for role, at in columns.items()]
        if flags := flags + [f"--by “{table.titles[at]}”" for at in labels]:
            say(f"{lead}: {' '.join(flags)}")
    return replace(
        guess,
        columns=guessed | named,
        groups=groups,
        row_covers=Period(options.row_covers) if options.row_covers else None,
        repeats=Repeats(options.repeats) if options.repeats else None,
        finds_reduced=not options.none_reduced,
    )
