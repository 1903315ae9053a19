"""XLSX workbooks.

calamine reads the values. It drops number formats, without which 5% arrives as 0.05 and the code
00123 as 123, and it lays a sheet out densely. So each sheet's XML is first scanned for both.
"""

import io
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree import ElementTree
from zipfile import BadZipFile, ZipFile

from python_calamine import CalamineError, CalamineWorkbook

from perishgui.errors import FileError
from perishgui.files.disk import MEGABYTE
from perishgui.files.sheets.merges import unmerged
from perishgui.files.sheets.numbers import Percent
from perishgui.files.sheets.sheet import MAX_CELLS, Cell, Sheet, Span, check_size
from perishgui.files.sheets.sheet_xml import ERROR, UNCALCULATED, SheetExtent, blocks
from perishgui.model.units import significant
from perishgui.progress import Progress

MAX_UNPACKED_BYTES = 500 * MEGABYTE
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
# Beyond this many cells, a sheet that is nearly all empty is not worth the memory of laying it out.
_LARGE_AREA, _LEAST_FILLED_SHARE = 2_000_000, 0.02

_Formats = dict[tuple[int, int], str]


def read_workbook(data: bytes, name: str, progress: Progress) -> list[Sheet]:
    """The visible sheets that hold anything."""
    try:
        with ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                limit = MAX_UNPACKED_BYTES // MEGABYTE
                raise FileError(f"{name} unpacks to more than the limit of {limit} MB.")
            formats = _cell_formats(archive, name, progress)
        with _without_panics():
            book = CalamineWorkbook.from_filelike(io.BytesIO(data))
            sheets = [_sheet(book, title, found, progress) for title, found in formats.items()]
    except (BadZipFile, CalamineError, ElementTree.ParseError, KeyError, EOFError, zlib.error,
            RuntimeError) as error:  # fmt: skip
        raise FileError(f"{name} is damaged, or is not an XLSX workbook.") from error
    if not any(sheet.rows for sheet in sheets):
        raise FileError(f"{name} is empty.")
    return [sheet for sheet in sheets if sheet.rows]


@contextmanager
def _without_panics() -> Iterator[None]:
    """A panic in Rust is a `BaseException`, whose class cannot be imported."""
    try:
        yield
    except BaseException as error:
        if type(error).__name__ != "PanicException":
            raise
        raise CalamineError(str(error)) from error


def _sheet(book: CalamineWorkbook, title: str, formats: _Formats, progress: Progress) -> Sheet:
    source = book.get_sheet_by_name(title)
    if source.start is None:
        return Sheet(title, [])
    margin: list[Cell] = [""] * source.start[1]
    rows: list[list[Cell]] = []
    try:
        with _without_panics():
            for row in source.iter_rows():
                if len(rows) % 2000 == 0:
                    progress.advance(len(rows) / (source.total_height + 1), f"Reading {title}")
                rows.append(margin + [c if type(c) in (str, float) else _plain(c) for c in row])
    except (CalamineError, OverflowError) as error:
        raise FileError(
            f"In row {len(rows) + 1} of the sheet “{title}”, a cell that is formatted as a date or "
            "time holds a number too large for one. Correct it, or format it as a number."
        ) from error
    for (down, across), code in formats.items():
        if down < len(rows):
            rows[down] += [""] * (across + 1 - len(rows[down]))
            rows[down][across] = _as_shown(rows[down][across], code)
    width = max(map(len, rows))
    for cells in rows:
        cells.extend([""] * (width - len(cells)))
    spans = (
        Span(range(top, bottom + 1), range(left, right + 1))
        for (top, left), (bottom, right) in source.merged_cell_ranges or ()
        if top <= bottom and left <= right
    )
    return unmerged(title, rows, spans)


def _plain(cell: Cell | int) -> Cell:
    if isinstance(cell, int):
        return str(cell).upper() if isinstance(cell, bool) else float(cell)
    return cell


def _as_shown(cell: Cell, code: str) -> Cell:
    if code in (ERROR, UNCALCULATED):
        return code
    if not isinstance(cell, float):
        return cell
    if "%" in code:
        return Percent(significant(cell * 100, 15))
    return f"{cell:0{len(code)}.0f}" if cell.is_integer() else cell


def _visible_sheets(archive: ZipFile) -> Iterator[tuple[str, str]]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.attrib["Target"] for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        target = targets[next((v for k, v in sheet.attrib.items() if k.endswith("}id")), None)]
        if sheet.get("state", "visible") == "visible" and "chartsheets/" not in target:
            yield sheet.attrib["name"], target[1:] if target.startswith("/") else f"xl/{target}"


def _styles_that_matter(archive: ZipFile) -> dict[bytes, str]:
    """The format code of each cell style that shows a percentage or leading zeros."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    root = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = _BUILT_IN_FORMATS | {
        # A quoted or escaped percent sign is decoration, and scales nothing.
        item.attrib["numFmtId"]: re.sub(r'"[^"]*"|[\\_].', "", item.get("formatCode", ""))
        for item in root.iterfind("{*}numFmts/{*}numFmt")
    }
    used = (codes.get(style.get("numFmtId", ""), "") for style in root.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % i: code for i, code in enumerate(used) if re.fullmatch("00+|.*%.*", code)}


def _cell_formats(archive: ZipFile, name: str, progress: Progress) -> dict[str, _Formats]:
    """Each sheet's formats. A glance comes first, since it refuses a large table much sooner."""
    styles, members = _styles_that_matter(archive), dict(_visible_sheets(archive))
    for look, its_styles in ((SheetExtent.glance, {}), (SheetExtent.take, styles)):
        extents = {title: SheetExtent(its_styles) for title in members}
        cells = 0
        for title, extent in extents.items():
            with archive.open(members[title]) as xml:
                for block in blocks(xml):
                    progress.check()
                    look(extent, block)
                    _check_extent(name, title, extent)
            cells += extent.height * extent.width
            if look is SheetExtent.take:
                _check_stray_cells(name, title, extent)
            if cells > MAX_CELLS:
                raise FileError(
                    f"The sheets of {name} together have more than the limit of {MAX_CELLS:,} "
                    "cells. Save the one that you need alone."
                )
    return {title: extent.formats for title, extent in extents.items()}


def _check_extent(name: str, title: str, extent: SheetExtent) -> None:
    try:
        check_size(name, extent.height - 1, extent.width)
    except FileError as error:
        raise FileError(f"{error} The sheet “{title}” reaches to {extent.outermost}.") from None


def _check_stray_cells(name: str, title: str, extent: SheetExtent) -> None:
    area = extent.height * extent.width
    if area > _LARGE_AREA and extent.filled < _LEAST_FILLED_SHARE * area:
        raise FileError(
            f"In {name}, the sheet “{title}” is nearly empty but reaches to {extent.outermost}. "
            "Delete what lies far outside the table."
        )
