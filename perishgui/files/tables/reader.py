"""The one way in for tables: CSV, TSV, XLSX and pasted text all become sheets."""

import csv
import io
import re
from collections import Counter
from itertools import islice
from pathlib import Path

from perishgui.errors import FileError
from perishgui.files.disk import MEGABYTE, read_bytes
from perishgui.files.tables.encodings import decode
from perishgui.files.tables.numbers import POINT
from perishgui.files.tables.sheet import HEADER_SEARCH_ROWS, Cell, Sheet, check_size, has_letters
from perishgui.files.tables.web_page import is_markup, read_web_page
from perishgui.progress import SILENT, Progress

MAX_TABLE_BYTES = 200 * MEGABYTE
# In order of preference: commas also turn up inside numbers and titles.
_SEPARATORS = "\t;,|"


def read_sheets(
    path: Path, encoding: str | None = None, progress: Progress = SILENT
) -> list[Sheet]:
    """The sheets of a file, told apart by content and not by the file's name."""
    data = read_bytes(path, MAX_TABLE_BYTES)
    if data.startswith(b"PK\x03\x04"):
        from perishgui.files.tables.workbook import read_workbook

        return read_workbook(data, path.name, progress)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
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
    lines = max(text.count("\n"), text.count("\r"))
    check_size(name, lines - 1, 1)
    if declared := re.match(r'"?sep=(.)"?[^\w\r\n]*(?=[\r\n])', text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _width_with(candidate, text))

    rows: list[list[Cell]] = []
    source = io.StringIO(text, newline="")
    reader = csv.reader(source, delimiter=separator, skipinitialspace=True)
    start = 0
    try:
        for row in reader:
            if len(rows) % 2000 == 0 or len(row) > 100:
                check_size(name, len(rows), len(row))
                progress.advance(len(rows) / (lines + 1), f"Reading {name}")
            if reader.line_num > start + 1 and any(_swallowed(c, separator, rows) for c in row):
                raise csv.Error
            rows.append(row)  # type: ignore[arg-type]
            start = reader.line_num
    except csv.Error:
        raise FileError(
            f"{name} cannot be read from line {start + 1}: a quotation mark is never closed, or a "
            "cell is enormous."
        ) from None
    return Sheet(name, rows, POINT if separator == "," else None, (note,) if note else ())


def _swallowed(cell: str, separator: str, rows: list[list[Cell]]) -> bool:
    """Whether a stray quotation mark has pulled whole rows into this cell."""
    width = len(rows[-1]) if rows else 0
    return width > 2 and cell.count(separator) >= width - 1 and len(cell.splitlines()) > 1


def _width_with(separator: str, text: str) -> int:
    """How many columns both the header and the usual row have under this separator."""
    reader = csv.reader(io.StringIO(text[:100_000], newline=""), delimiter=separator)
    rows = list(islice(filter(None, reader), HEADER_SEARCH_ROWS))
    widths = Counter(len(row) for row in rows if len(row) > 1)
    usual = max(widths, key=lambda width: (widths[width], width), default=0)
    return min(usual, max((sum(map(has_letters, row)) for row in rows), default=0))
