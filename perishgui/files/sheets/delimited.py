"""Rows of cells from lines of text, whichever separator they use."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from statistics import median_low

from perishgui.errors import FileError
from perishgui.files.sheets.numbers import POINT
from perishgui.files.sheets.sheet import HEADER_SEARCH_ROWS, Cell, has_letters

START_LENGTH = 100_000
# In order of preference: commas also turn up inside numbers and titles.
_SEPARATORS = "\t;,|"
_DECLARED = re.compile(r'"?sep=(.)"?[^\w\r\n]*(?=[\r\n])')


@dataclass(frozen=True)
class Dialect:
    """`declared` says that the first line only names the separator. `width` is the usual row's."""

    separator: str
    declared: bool
    width: int

    @classmethod
    def of(cls, text: str) -> "Dialect":
        text = text[:START_LENGTH]
        if declared := _DECLARED.match(text):
            separator = declared[1]
        else:
            separator = max(_SEPARATORS, key=lambda candidate: _width_with(candidate, text))
        widths = [len(row) for row in _first_rows(separator, text)]
        return cls(separator, bool(declared), median_low(widths or [1]))

    @property
    def usual_mark(self) -> str | None:
        return POINT if self.separator == "," else None

    def rows(self, lines: Iterable[str], name: str) -> Iterator[list[Cell]]:
        if self.declared:
            lines = chain(["\n"], islice(lines, 1, None))
        reader = csv.reader(lines, delimiter=self.separator, skipinitialspace=True)
        start, above = 0, list[str]()
        try:
            for row in reader:
                end = reader.line_num
                if end > start + 1 and any(self._swallowed(cell, len(above)) for cell in row):
                    raise csv.Error
                start, above = end, row
                yield row  # type: ignore[misc]
        except csv.Error:
            raise FileError(
                f"{name} cannot be read from line {start + 1}: a quotation mark is never closed, "
                "or a cell is enormous."
            ) from None

    def _swallowed(self, cell: str, width: int) -> bool:
        """Whether a stray quotation mark has pulled whole rows into this cell."""
        return width > 2 and cell.count(self.separator) >= width - 1 and len(cell.splitlines()) > 1


def _first_rows(separator: str, text: str) -> list[list[str]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator)
    return list(islice(filter(None, reader), HEADER_SEARCH_ROWS))


def _width_with(separator: str, text: str) -> tuple[int, int]:
    """How many columns both the header and the usual row have, and how many that row has."""
    rows = _first_rows(separator, text)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    usual = max(widths, key=lambda width: (widths[width], width), default=0)
    return min(usual, max((sum(map(has_letters, row)) for row in rows), default=0)), usual
