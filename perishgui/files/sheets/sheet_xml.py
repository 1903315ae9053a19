"""What a worksheet's XML tells before its values are read: its extent, and how cells are shown."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import IO

from perishgui.files.disk import MEGABYTE
from perishgui.files.sheets.sheet import column_letter

ERROR, UNCALCULATED = "#ERROR", "an uncalculated formula"
BLOCK_BYTES = MEGABYTE // 4
# Longer than any formula or text that a spreadsheet writes.
_LONGEST_CELL = MEGABYTE
_GLANCE_BYTES = 2000

_ROW_OR_CELL = re.compile(
    rb"<(?:\w+:)?(?:row\b(?P<row>[^>]*)>|c\b(?P<attributes>[^>/]*)(?:/|>\s*"
    rb"(?P<formula><(?:\w+:)?f\b[^<]*(?:</(?:\w+:)?f>)?\s*)?"
    rb"(?P<value><(?:\w+:)?(?:v\b[^>/]*>[^<]|is\b))?))"
)
_FILLED = re.compile(rb'<c r="([A-Z]{1,7})(\d{1,10})"[^>/]*><(?:v\b[^>/]*>[^<]|is\b|f\b)')
# A prefix, a cell without a place, single quotes or indenting.
_UNUSUAL = re.compile(rb"<(?:\w+:c\b|c[^ \w])|='|>\s+<[vif]")
_UP_TO_LAST_START = re.compile(rb".*(?=<(?:\w+:)?(?:c|row)\b)", re.DOTALL)
_PLACE = re.compile(rb"""\br=["']([A-Z]{0,7})(\d{1,10})""")
_STYLE, _TYPE = re.compile(rb"""\bs=["'](\d+)"""), re.compile(rb"""\bt=["'](e|str)["']""")


@dataclass
class SheetExtent:
    """`styles` has the format code of each style that matters, and `formats` of each cell."""

    styles: dict[bytes, str] = field(default_factory=dict)
    formats: dict[tuple[int, int], str] = field(default_factory=dict)
    filled: int = 0
    height: int = 0
    width: int = 0
    _down: int = 0
    _across: int = 0
    _lowest: int = 0
    _widest: int = 0

    @property
    def outermost(self) -> str:
        """The names of the lowest cell and the one furthest to the right."""
        cells = ((self.height, self._lowest), (self._widest, self.width))
        return " and ".join(dict.fromkeys(f"{column_letter(at - 1)}{row}" for row, at in cells))

    def take(self, block: bytes) -> None:
        """Where all cells state their place, only the outermost and the odd need a close look."""
        places = _FILLED.findall(block)
        is_usual = not _UNUSUAL.search(block) and block.count(b"<c ") == block.count(b'<c r="')
        if not (places and is_usual):
            self._take_cells(_ROW_OR_CELL.finditer(block))
            return
        filled = self.filled + len(places)
        widest = max({letters for letters, _ in places}, key=_column)
        lowest = max({row for _, row in places}, key=int)
        outermost = {
            next(p for p in places if p[0] == widest),
            next(p for p in places if p[1] == lowest),
        }
        starts = {block.find(b'<c r="%b%b"' % place) for place in outermost}
        marks = [rb'"e"', rb"<f\b", *(rb' s="%b"' % style for style in self.styles)]
        for mark in marks:
            starts |= {block.rfind(b"<c ", 0, found.end()) for found in re.finditer(mark, block)}
        starts |= {block.rfind(b"<c "), block.rfind(b"<row")}
        self._take_cells(
            filter(None, (_ROW_OR_CELL.match(block, at) for at in sorted(starts - {-1})))
        )
        self.filled = filled

    def _take_cells(self, cells: Iterable[re.Match[bytes]]) -> None:
        down, across = self._down, self._across
        for found in cells:
            row, attributes, formula, value = found.groups()
            # A row or cell that does not state its place follows the one before.
            place = _PLACE.search(attributes if row is None else row)
            if row is not None:
                down, across = int(place[2]) if place else down + 1, 0
                continue
            down, across = (int(place[2]), _column(place[1])) if place else (down, across + 1)
            if not (value or formula):
                continue
            self.filled += 1
            if down > self.height:
                self.height, self._lowest = down, across
            if across > self.width:
                self.width, self._widest = across, down
            if code := self._format(attributes, bool(value)):
                self.formats[down - 1, across - 1] = code
        self._down, self._across = down, across

    def glance(self, block: bytes) -> None:
        """Take only the block's end, which can understate the extent but never overstate it."""
        self._across = 0
        self.take(block[-_GLANCE_BYTES:])

    def _format(self, attributes: bytes, has_value: bool) -> str | None:
        """calamine reads an error and a formula with no stored result as empty. They are not."""
        kind = _TYPE.search(attributes)
        if kind and kind[1] == b"e":
            return ERROR
        if not has_value and not kind:
            return UNCALCULATED
        style = _STYLE.search(attributes) if self.styles else None
        return self.styles.get(style[1]) if style else None


def blocks(xml: IO[bytes]) -> Iterator[bytes]:
    """The XML in pieces that end between cells, so that no formula is parted from its value."""
    rest = b""
    while more := xml.read(BLOCK_BYTES):
        text = rest + more
        before = _UP_TO_LAST_START.match(text)
        end = before.end() if before and len(text) - before.end() < _LONGEST_CELL else len(text)
        rest = text[end:]
        yield text[:end]
    yield rest


def _column(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("@")
    return number
