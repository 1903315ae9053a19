"""The one way in for tables: CSV, TSV, XLSX and pasted text all become sheets."""

import io
from pathlib import Path

from perishgui.errors import FileError
from perishgui.files.disk import MEGABYTE, read_bytes
from perishgui.files.sheets.delimited import Dialect
from perishgui.files.sheets.encodings import decode
from perishgui.files.sheets.long_text import XLS_START, XLSX_START, LongText, is_long_text
from perishgui.files.sheets.sheet import Cell, Sheet, check_size
from perishgui.files.sheets.web_page import is_markup, read_web_page
from perishgui.progress import SILENT, Progress

MAX_TABLE_BYTES = 200 * MEGABYTE


def read_sheets(
    path: Path, encoding: str | None = None, progress: Progress = SILENT, streamed: bool = False
) -> list[Sheet]:
    """The sheets of a file, told apart by content and not by the file's name.

    If `streamed`, a long text file may be of any size, and only `Sheet.blocks` gives all of it.
    """
    if is_long_text(path):
        long_text = LongText(path, encoding, progress)
        if streamed:
            return [long_text.sheet()]
        long_text.check_size(progress)
    data = read_bytes(path, MAX_TABLE_BYTES)
    if data.startswith(XLSX_START):
        from perishgui.files.sheets.workbook import read_workbook

        return read_workbook(data, path.name, progress)
    if data.startswith(XLS_START):
        raise FileError(
            f"{path.name} is an old-style or password-protected workbook. Save it as XLSX or CSV."
        )
    text, note = decode(data, path.name, encoding)
    if is_markup(text):
        return read_web_page(text, path.name, progress, note)
    return [sheet_from_text(text, path.name, progress, note)]


def sheet_named(sheets: list[Sheet], name: str) -> Sheet:
    for sheet in sheets:
        if sheet.name.casefold() == name.casefold():
            return sheet
    raise FileError(f"There is no sheet “{name}”, only {', '.join(s.name for s in sheets)}.")


def sheet_from_text(text: str, name: str, progress: Progress = SILENT, note: str = "") -> Sheet:
    lines, dialect = max(text.count("\n"), text.count("\r")), Dialect.of(text)
    check_size(name, lines - 1, dialect.width)
    rows: list[list[Cell]] = []
    for row in dialect.rows(io.StringIO(text, newline=""), name):
        if len(rows) % 2000 == 0 or len(row) > 100:
            check_size(name, len(rows), len(row))
            progress.advance(len(rows) / (lines + 1), f"Reading {name}")
        # Text copied from a chat or a wiki comes between fences.
        rows.append([] if len(row) == 1 and str(row[0]).startswith("```") else row)
    return Sheet(name, rows, dialect.usual_mark, (note,) if note else ())
