"""bring sales, deliveries, waste, counts and the calendar into a project"""

import argparse
from dataclasses import replace
from pathlib import Path

from perishgui.answers.model_choice import Showing
from perishgui.cli.output import exit_status
from perishgui.cli.set_option import say_what_was_assumed
from perishgui.cli.sources import (
    add_date_order,
    add_table_options,
    date_order,
    iso_day,
    read_sheet,
    store_called,
)
from perishgui.cli.terminal import print_lines, progress_bar, say
from perishgui.demand.closures import closures_to_confirm
from perishgui.errors import FileError, InputError
from perishgui.files.columns.dates import UnclearDateOrder
from perishgui.files.disk import check_writable
from perishgui.files.history.flat import FlatTable, history_header
from perishgui.files.history.guess import column_called
from perishgui.files.history.layout import Period, Question, Repeats, Role, Setting
from perishgui.files.project.project_file import is_project
from perishgui.files.project.sharing import read_version, save_merged
from perishgui.files.ranges.layout import Layout, guess_layout, likeliest_sheet, remembered_columns
from perishgui.files.ranges.refresh_table import read_refresh
from perishgui.files.ranges.table import RangeTable
from perishgui.files.records.layout import records_layout
from perishgui.files.records.reading import MOVEMENTS, Reading, Source, Subject, read_recording
from perishgui.files.sheets.numbers import DECIMAL_MARKS, POINT, number_or_nan
from perishgui.ledger.book import Mark
from perishgui.model.catalogue import Catalogue
from perishgui.model.holidays import checked_country
from perishgui.project import Project
from perishgui.refresh.preview import change_counts
from perishgui.refresh.profiles import coming_closures, with_profiles
from perishgui.refresh.recording import Preview
from perishgui.refresh.reduced_sales import corrected

_TABLES = {
    Subject.SALES: "a till export",
    Subject.DELIVERIES: "what came, or the supplier's file",
    Subject.WASTE: "what was thrown away",
    Subject.STOCK: "a morning's stock count",
    Subject.CALENDAR: "closed days, days without a delivery, promotions and events",
}
_NAMED = (Role.UNITS, Role.PRICE, Role.REVENUE)
_LISTED = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", metavar="PROJECT", type=Path, help="it is saved in place")
    for subject, said in _TABLES.items():
        parser.add_argument(
            f"--{subject}", metavar="FILE", type=Path, action="extend", nargs="+", help=said
        )
    parser.add_argument(
        "--range", metavar="FILE", type=Path,
        help="a range sheet, which adds products and changes prices and other inputs",
    )  # fmt: skip
    parser.add_argument(
        "--country", metavar="CODE", help="whose public holidays apply, such as GB or DE-SH"
    )
    parser.add_argument(
        "--date", metavar="YYYY-MM-DD", type=iso_day,
        help="the day of the count (default: today), or else of a table without dates",
    )  # fmt: skip
    parser.add_argument(
        "--store", metavar="NAME", help="only this store, which is also that of rows without one"
    )
    parser.add_argument(
        "--replace-days", action="store_true",
        help="a product that a table lacks on one of its days had nothing on that day",
    )  # fmt: skip
    parser.add_argument("--whole-days", action="store_true", help="take no day for part of one")
    parser.add_argument("--dry-run", action="store_true", help="only say what would change")
    group = parser.add_argument_group("sales, deliveries and waste (each is detected if left out)")
    for role in _NAMED:
        group.add_argument(
            _flag(role), metavar="COL", help=f"the column of the {role.name.lower()}"
        )
    group.add_argument("--product-columns", action="store_true", help="each product has a column")
    group.add_argument("--row-covers", choices=["day"], help="though the dates are far apart")
    group.add_argument(
        "--repeats", choices=[each.value for each in Repeats],
        help="sum the sales of one product, date and price, or count them once",
    )  # fmt: skip
    add_date_order(group)
    group = parser.add_argument_group("correcting what was taken for reduced sales")
    for flag, said in (("--reduced", "had a sticker"), ("--not-reduced", "had none")):
        group.add_argument(
            flag, metavar="PERCENT|all", type=_percent_off, action="append", default=[],
            help=f"sales at this discount, or at any, {said}. With --date, on that day alone",
        )  # fmt: skip
    group.add_argument("--product", metavar="NAME", help="correct only this product")
    add_table_options(parser)


def run(options: argparse.Namespace) -> int:
    paths = [(subject, path) for subject in Subject for path in getattr(options, subject) or ()]
    corrects = options.reduced or options.not_reduced
    if options.product and not corrects:
        raise InputError("--product goes with --reduced or --not-reduced.")
    if not (paths or options.range or options.country or corrects):
        flags = ", ".join(f"--{subject}" for subject in Subject)
        raise InputError(f"Say what to record, with {flags} or --country.")
    if not is_project(options.input):
        raise FileError(f"{options.input.name} is no project. Make one with perishgui plan -o.")
    opened = read_version(options.input)
    project = opened.project
    if not options.dry_run:
        check_writable(options.input)
    project, said, bad_rows = _with_range(project, options) if options.range else (project, [], [])
    catalogue = Catalogue(project.scenarios)
    how = Reading(
        options.date, store_called(catalogue, options.store) if catalogue.stores else options.store,
        DECIMAL_MARKS.get(options.decimal), date_order(options), options.whole_days,
        options.replace_days, options.country and checked_country(options.country),
    )  # fmt: skip
    sources = [_source(subject, path, project, options) for subject, path in paths]
    try:
        with progress_bar() as progress:
            recording = read_recording(project, sources, how, progress)
            preview = recording.preview(project, progress)
    except Question as question:
        flags = ", or ".join(
            f"{_flag(each)} COL" if isinstance(each, Role) else "--product-columns"
            for each in question.settled_by
            if each in (*_NAMED, Setting.PRODUCT_COLUMNS)
        )
        raise FileError(f"{question} Settle it with {flags}.") from None
    except UnclearDateOrder as error:
        raise FileError(f"{error} Add --date-order day-first or month-first.") from None
    if corrects:
        preview = _corrected(preview, catalogue, how, options)
    for note in recording.notes:
        say(note)
    if options.dry_run:
        say("Nothing was saved, since this is a dry run.")
    else:
        with progress_bar() as progress:
            recorded = with_profiles(preview.project, progress)
        if recorded != opened.project:
            save_merged(recorded, options.input, opened)
    if closures := coming_closures(preview.project):
        say(closures_to_confirm(closures))
    status = exit_status(("", problem) for problem in (*bad_rows, *recording.left_out))
    print_lines([*said, *preview.lines] or ["Nothing to record."])
    return status


def _with_range(
    project: Project, options: argparse.Namespace
) -> tuple[Project, list[str], list[str]]:
    """As the window brings it in. Also what changed, and the rows that were left out."""
    sheet = read_sheet(
        argparse.Namespace(**vars(options) | {"input": options.range}), likeliest_sheet
    )
    header = guess_layout(sheet).header
    columns = remembered_columns(sheet, header, project.column_uses)
    if "name" not in columns or not columns.keys() - {"name", "store"}:
        raise FileError(f"{sheet.name} needs a column of names, and one such as Price or Cost.")
    layout = Layout(header, columns, {}, project.period_days)
    table = RangeTable(sheet, layout, DECIMAL_MARKS.get(options.decimal))
    with progress_bar() as progress:
        refresh, bad_rows = read_refresh(project.entries, table, progress, not layout.missing)
    for note in (*sheet.notes, *table.notes):
        say(note)
    say_what_was_assumed(refresh.new)
    project, touched = refresh.applied(project, Showing.BY_INPUTS)
    lines = [f"Products: {change_counts(refresh)}"]
    lines += [f"{scenario.title}: New" for scenario in refresh.new[:_LISTED]]
    lines += [f"{change.new.title}: {change.text}" for change in refresh.changed[:_LISTED]]
    if not all(entry.plan for entry in touched):
        lines.append(f'Plan them with: perishgui plan "{options.input}" -o "{options.input}"')
    return project, lines, [f"{sheet.name}: Row {row.row}: {row.reason}" for row in bad_rows]


def _percent_off(text: str) -> float | None:
    if text.casefold() == "all":
        return None
    if not 0 < (percent := number_or_nan(text.removesuffix("%"), POINT)) <= 100:
        raise argparse.ArgumentTypeError(f"“{text}” is neither a percentage off nor “all”")
    return percent


def _corrected(
    preview: Preview, catalogue: Catalogue, how: Reading, options: argparse.Namespace
) -> Preview:
    project, lines = preview.project, list(preview.lines)
    entries = [e for e in project.entries if not how.store or e.scenario.store in (how.store, None)]
    if options.product:
        if not (matches := catalogue.matches(options.product, how.store)):
            raise InputError(f"There is no product “{options.product}” in the project.")
        entries = [entry for entry in entries if entry.scenario.identity in matches]
    days = range(how.day.toordinal(), how.day.toordinal() + 1) if how.day else None
    for mark, percents in (
        (Mark.NOT_REDUCED, options.not_reduced),
        (Mark.REDUCED, options.reduced),
    ):
        for percent in percents:
            project, line = corrected(project, mark, {e.key for e in entries}, percent, days)
            lines.append(line)
    return preview._replace(project=project, lines=lines)


def _flag(role: Role) -> str:
    return f"--{role.name.lower()}"


def _source(subject: Subject, path: Path, project: Project, options: argparse.Namespace) -> Source:
    own = argparse.Namespace(**vars(options) | {"input": path})
    sheet = read_sheet(own, subject.likeliest_sheet, streamed=subject in MOVEMENTS)
    if subject not in MOVEMENTS:
        return Source(subject, sheet)
    table = FlatTable(sheet, history_header(sheet), options.product_columns)
    # Beside a till export, the named columns are its own.
    names = {} if subject is not Subject.SALES and options.sales else vars(options)
    named = {r: column_called(table, name) for r in _NAMED if (name := names.get(r.name.lower()))}
    layout = records_layout(
        sheet, MOVEMENTS[subject], named, options.product_columns or None, project.scenarios
    )
    row_covers, repeats = options.row_covers, options.repeats
    return Source(
        subject, sheet,
        replace(layout, row_covers=row_covers and Period.DAY, repeats=repeats and Repeats(repeats)),
    )  # fmt: skip
