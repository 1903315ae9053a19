"""What the commands write, and the options that say where."""

import argparse
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from perishgui.cli.sources import Row
from perishgui.cli.terminal import print_out, progress_bar, say
from perishgui.errors import FileError, PerishError
from perishgui.files.disk import check_writable, same_file
from perishgui.files.project.project_file import SUFFIX
from perishgui.files.project.sharing import Version, kept_aside, save_merged
from perishgui.files.ranges.bad_row import BadRow
from perishgui.files.reports.csv_export import CsvStyle, Record, Table, delimited_text, write_csv
from perishgui.files.reports.xlsx_export import XLSX, write_xlsx
from perishgui.progress import Progress
from perishgui.project import Entry, Project

_OTHER_FORMATS = {SUFFIX, ".pdf", ".xls", ".tsv"}
_FAILURES_LISTED = 50


def add_output_options(parser: argparse.ArgumentParser, *also: str) -> None:
    """`also` lists the suffixes that the command can write besides CSV and XLSX."""
    formats = (".csv", XLSX, *also)
    parser.set_defaults(formats=formats)
    parser.add_argument(
        "-o", "--output", metavar="FILE", type=Path,
        help=f"a {', '.join(formats[:-1])} or {formats[-1]} file (default: CSV on standard output)",
    )  # fmt: skip
    parser.add_argument(
        "--csv-style", choices=[style.value for style in CsvStyle], default=CsvStyle.COMMA.value,
        help="comma with a decimal point (the default), or semicolon with a decimal comma",
    )  # fmt: skip


def checked_suffix(options: argparse.Namespace) -> str:
    """The output's suffix. Called first, so that no long run ends in a refusal."""
    path: Path | None = options.output
    if path is None:
        return ""
    suffix = path.suffix.lower()
    if suffix in _OTHER_FORMATS - set(options.formats):
        raise FileError(f"Cannot save {path}: this command writes {', '.join(options.formats)}.")
    if suffix != SUFFIX and same_file(path, options.input):
        raise FileError(f"Cannot save {path}: it would replace the input.")
    check_writable(path)
    return suffix


def write_table(table: Table, options: argparse.Namespace) -> None:
    style = CsvStyle(options.csv_style)
    if options.output and options.output.suffix.lower() == XLSX:
        write_xlsx(table, options.output)
    elif options.output:
        write_csv(table, options.output, style)
    else:
        print_out(delimited_text(table, *style.marks))


def save_as(project: Project, path: Path, source: Path | None, opened: Version | None) -> None:
    """`opened` is the version of `source` that the project began as, if it began as one."""
    if opened and source and same_file(path, source):
        save_merged(project, path, opened)
        return
    if copy := kept_aside(path, project):
        say(f"{path.name} held a ledger of its own, so the old file was kept as {copy.name}.")
    save_merged(project, path, None)


def write_records(
    columns: Sequence[str],
    rows: Sequence[Row],
    records_of: Callable[[Entry, Progress], list[Record]],
    options: argparse.Namespace,
) -> int:
    """Write each scenario's records, or one that gives its error, and return the exit status."""
    records = []
    with progress_bar() as progress:
        for index, row in enumerate(rows):
            if isinstance(row, BadRow):
                records.append({"name": row.cells["name"], "error": row.message})
                continue
            try:
                records += records_of(row, progress.part(index, len(rows), row.scenario.name))
            except PerishError as error:
                records.append({"name": row.scenario.name, "error": str(error)})
    write_table(Table.of(columns, records), options)
    return exit_status((record["name"], record.get("error", "")) for record in records)


def exit_status(names_and_errors: Iterable[tuple[str, str]]) -> int:
    """Name the rows that failed. An empty error is a success."""
    failures = [(name, error) for name, error in names_and_errors if error]
    for name, error in failures[:_FAILURES_LISTED]:
        say(f"{name}: {error}" if name else error)
    if len(failures) > _FAILURES_LISTED:
        say(f"… and {len(failures) - _FAILURES_LISTED:,} more.")
    return 1 if failures else 0
