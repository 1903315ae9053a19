"""XLSX workbooks.

calamine reads the values. It drops number formats, without which 5% arrives as 0.05 and the code
00123 as 123, and it lays a sheet out densely. So each sheet's XML is first scanned for both.
"""

import io
import re
import zlib
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import BadZipFile, ZipFile

from python_calamine import CalamineError, CalamineWorkbook

from perishgui.errors import FileError
from perishgui.files.disk import MEGABYTE
from perishgui.files.tables.merges import unmerged
from perishgui.files.tables.numbers import Percent
from perishgui.files.tables.sheet import Cell, Sheet, Span, check_size
from perishgui.model.units import significant
from perishgui.progress import Progress

MAX_UNPACKED_BYTES = 500 * MEGABYTE
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_FILLED_CELL = re.compile(
    rb"<(?:\w+:)?c (?P<attributes>[^>/]*)>\s*"
    rb"(?P<formula><(?:\w+:)?f\b[^<]*(?:</(?:\w+:)?f>)?\s*)?"
    rb"(?:(?P<value><(?:\w+:)?v>[^<])|<[^>]*>)"
)
_PLACE, _STYLE = re.compile(rb"""\br=["']([A-Z]+)(\d+)"""), re.compile(rb"""\bs=["'](\d+)""")
_TYPE = re.compile(rb"""\bt=["'](e|str)["']""")
_ERROR, _UNCALCULATED = "#ERROR", "an uncalculated formula"

_Formats = dict[tuple[int, int], str]


def read_workbook(data: bytes, name: str, progress: Progress) -> list[Sheet]:
    """The visible sheets that hold anything."""
    try:
        with ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                limit = MAX_UNPACKED_BYTES // MEGABYTE
                raise FileError(f"{name} unpacks to more than the limit of {limit} MB.")
            styles = _styles_that_matter(archive)
            formats = {
                title: _scan_sheet(archive, member, styles, name, progress)
                for title, member in _visible_sheets(archive)
            }
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [_sheet(book, title, found, progress) for title, found in formats.items()]
    except (BadZipFile, CalamineError, ElementTree.ParseError, KeyError, EOFError, zlib.error,
            RuntimeError) as error:  # fmt: skip
        raise FileError(f"{name} is damaged, or is not an XLSX workbook.") from error
    if not any(sheet.rows for sheet in sheets):
        raise FileError(f"{name} is empty.")
    return [sheet for sheet in sheets if sheet.rows]


def _sheet(book: CalamineWorkbook, title: str, formats: _Formats, progress: Progress) -> Sheet:
    source = book.get_sheet_by_name(title)
    if source.start is None:
        return Sheet(title, [])
    margin: list[Cell] = [""] * source.start[1]
    rows: list[list[Cell]] = []
    for row in source.iter_rows():
        if len(rows) % 2000 == 0:
            progress.advance(len(rows) / (source.total_height + 1), f"Reading {title}")
        rows.append(margin + [_plain(cell) for cell in row])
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
    if code in (_ERROR, _UNCALCULATED):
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


def _scan_sheet(
    archive: ZipFile, member: str, styles: dict[bytes, str], name: str, progress: Progress
) -> _Formats:
    formats: _Formats = {}
    height = width = 0
    rest = b""
    with archive.open(member) as xml:
        while block := xml.read(MEGABYTE // 4):
            progress.check()
            text = rest + block
            end = max(len(text) - 500, 0)
            for cell in _FILLED_CELL.finditer(text):
                end = max(end, cell.end())
                if place := _PLACE.search(cell["attributes"]):
                    down, across = int(place[2]), _column_number(place[1])
                    height, width = max(height, down), max(width, across)
                    if code := _format_of(cell, styles):
                        formats[down - 1, across - 1] = code
            rest = text[end:]
            check_size(name, height - 1, width)
    return formats


def _format_of(cell: re.Match[bytes], styles: dict[bytes, str]) -> str | None:
    """calamine reads an error and a formula with no stored result as empty, which they are not."""
    kind = _TYPE.search(cell["attributes"])
    if kind and kind[1] == b"e":
        return _ERROR
    if cell["formula"] and not cell["value"] and not kind:
        return _UNCALCULATED
    style = _STYLE.search(cell["attributes"]) if styles else None
    return styles.get(style[1]) if style else None


def _column_number(letters: bytes) -> int:
    return (26 * _column_number(letters[:-1]) + letters[-1] - ord("@")) if letters else 0
