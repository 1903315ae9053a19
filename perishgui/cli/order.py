"""say what to order, mark down and throw away this morning"""

import argparse
from dataclasses import replace
from datetime import date
from pathlib import Path

from perishgui.cli.output import add_output_options, checked_suffix, exit_status, write_table
from perishgui.cli.sources import (
    add_date_order,
    add_table_options,
    date_order,
    iso_day,
    option_type,
    read_sheet,
    store_called,
)
from perishgui.cli.terminal import progress_bar, say
from perishgui.errors import FileError, InputError
from perishgui.files.counts.columns import likeliest_count
from perishgui.files.counts.table import read_count
from perishgui.files.disk import same_file
from perishgui.files.project.project_file import is_project
from perishgui.files.project.sharing import read_version, save_merged
from perishgui.files.reports.order_tables import markdowns_table, orders_table, supplier_table
from perishgui.files.reports.xlsx_export import XLSX
from perishgui.files.sheets.numbers import DECIMAL_MARKS
from perishgui.ledger.count import DEMAND_FACTOR, Morning
from perishgui.model.catalogue import Catalogue
from perishgui.morning.briefing import Briefing
from perishgui.morning.confirming import confirmed
from perishgui.project import Project


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", metavar="PROJECT", type=Path, help="a project with store plans")
    parser.add_argument(
        "--stock", metavar="FILE", type=Path,
        help="the stock count (default: the one that the project holds)",
    )  # fmt: skip
    parser.add_argument("--date", metavar="YYYY-MM-DD", type=iso_day, help="default: today")
    parser.add_argument("--store", metavar="NAME", help="only this store")
    parser.add_argument(
        "--demand-factor", metavar="N", type=option_type(DEMAND_FACTOR), help=DEMAND_FACTOR.help
    )
    parser.add_argument(
        "--supplier", action="store_true", help="write only what is ordered, for the supplier"
    )
    parser.add_argument(
        "--confirm", action="store_true",
        help="put the count, the orders and the stickers into the project's ledger",
    )  # fmt: skip
    parser.add_argument(
        "--markdowns", metavar="FILE", type=Path,
        help="also write the markdowns by date and round, as CSV or XLSX",
    )  # fmt: skip
    add_date_order(parser)
    add_table_options(parser)
    add_output_options(parser, ".pdf")


def run(options: argparse.Namespace) -> int:
    suffix = checked_suffix(options)
    for_markdowns = _markdown_options(options)
    for output in (options.output, options.markdowns):
        if options.stock and output and same_file(options.stock, output):
            raise FileError(f"Cannot save {output}: it would replace the count.")
    if options.supplier and suffix == ".pdf":
        raise InputError("The supplier's file is CSV or XLSX. A PDF is the sheet for staff.")
    if not is_project(options.input):
        raise FileError(f"{options.input.name} is no project. Make one with perishgui plan -o.")
    opened = read_version(options.input)
    project = opened.project
    catalogue = Catalogue(project.scenarios)
    store = store_called(catalogue, options.store)
    morning = _morning(project, catalogue, store, options)
    briefing = Briefing(project.with_morning(morning), morning.day)
    with progress_bar() as progress:
        lines = briefing.lines(store, progress)
    for notice in briefing.notices(store):
        say(notice)
    if options.confirm:
        # First, so that no order is sent which the ledger does not know.
        save_merged(confirmed(briefing.project, morning.day, lines), options.input, opened)
    if suffix == ".pdf":
        from perishgui.ui.pdf.staff_sheet import write_staff_sheet_without_display

        write_staff_sheet_without_display(lines, project.units, options.output)
    elif options.supplier:
        write_table(supplier_table(lines, opens_as_order=False), options)
    else:
        write_table(orders_table(lines), options)
    if options.markdowns:
        write_table(markdowns_table(lines), for_markdowns)
    return exit_status((line.title, line.error) for line in lines)


def _markdown_options(options: argparse.Namespace) -> argparse.Namespace:
    """As if the markdowns were the output, so that they get the same checks."""
    path, formats = options.markdowns, (".csv", XLSX)
    if path and options.output and path.resolve() == options.output.resolve():
        raise FileError(f"Cannot save {path}: the orders and the markdowns need a file each.")
    own = argparse.Namespace(**vars(options) | {"output": path, "formats": formats})
    checked_suffix(own)
    return own


def _morning(
    project: Project, catalogue: Catalogue, store: str | None, options: argparse.Namespace
) -> Morning:
    day = options.date or date.today()
    morning = project.morning(day)
    if options.stock:
        sheet = read_sheet(
            argparse.Namespace(**vars(options) | {"input": options.stock}), likeliest_count
        )
        mark = DECIMAL_MARKS.get(options.decimal)
        table = read_count(sheet, catalogue, day, store, mark, date_order(options))
        for note in table.notes:
            say(note)
        morning = morning.recounted(table.morning)
    elif not (morning.counts or project.has_ledger):
        held = f" It holds one for {max(project.mornings)}." if project.mornings else ""
        say(f"The project has no count for {day}: give one with --stock.{held}")
    if options.demand_factor is not None:
        factors = dict.fromkeys((None, *catalogue.stores), options.demand_factor)
        morning = replace(morning, store_factors=factors)
    return morning
