"""From files or pasted text to tables whose kind is known, or is to be asked."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from perishgui.errors import FileError
from perishgui.files.intake.kinds import TableKind, kinds_named, readings, scores
from perishgui.files.intake.memory import recalled, signature
from perishgui.files.intake.table import Choices, Table
from perishgui.files.sheets.reader import read_sheets, sheet_from_text
from perishgui.files.sheets.sheet import Sheet
from perishgui.progress import SILENT, Progress
from perishgui.project import Project

PASTED = "The pasted table"


def open_tables(
    sources: Sequence[Path | str], project: Project, expected: TableKind | None = None,
    progress: Progress = SILENT,
) -> tuple[list[Table], list[str]]:  # fmt: skip
    """With why each of the other files could not be read."""
    tables: list[Table] = []
    problems = []
    for index, source in enumerate(sources):
        try:
            tables += _tables(source, expected, progress.part(index, len(sources)))
        except FileError as error:
            problems.append(str(error))
    has_products = project.entries or any(TableKind.RANGE in each.readings for each in tables)
    stores = sorted({s.store for s in project.scenarios if s.store})
    twins = Counter(table.signature for table in tables)
    for table in tables:
        if twins[table.signature] > 1:
            # Files that look alike may be of different kinds or stores.
            table.signature = ""
        if not has_products and TableKind.SALES in table.readings:
            table.readings = [TableKind.SALES]
        if len(table.readings) == 1:
            table.choices = Choices(table.readings[0], sheet=table.choices.sheet)
        if choices := recalled(table, project.known_files, stores):
            table.choices, table.is_recalled = choices, True
    return tables, problems


def _tables(source: Path | str, expected: TableKind | None, progress: Progress) -> Iterator[Table]:
    """A workbook gives its likeliest sheet, and any whose name says that it is another kind."""
    path = source if isinstance(source, Path) else None
    if path:
        sheets = read_sheets(path, None, progress, streamed=True)
    else:
        sheets = [sheet_from_text(str(source), PASTED, progress)]
    stem, found = path.stem if path else "", []
    for sheet in sheets:
        progress.check()
        found.append(scores(sheet, sheet.name if _is_named(sheet, sheets) else stem, expected))
    taken: list[list[TableKind]] = []
    best = [max(each.values(), default=0) for each in found]
    promise = [(score, len(sheet.rows)) for score, sheet in zip(best, sheets, strict=True)]
    for at in sorted(range(len(sheets)), key=promise.__getitem__, reverse=True):
        sheet, kinds = sheets[at], readings(found[at])
        if not taken or (kinds and kinds == kinds_named(sheet.name) and kinds not in taken):
            taken.append(kinds)
            own = f": {sheet.name}" if len(sheets) > 1 else ""
            yield Table(
                path.name + own if path else PASTED, path, sheets, kinds, Choices(sheet=at),
                signature(sheet, stem + own) if path else "",
            )  # fmt: skip


def _is_named(sheet: Sheet, sheets: Sequence[Sheet]) -> bool:
    return len(sheets) > 1 and bool(kinds_named(sheet.name))
