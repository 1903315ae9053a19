"""A grid of cells from any source, and the search for its header."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from itertools import chain, islice, repeat
from operator import itemgetter
from typing import NamedTuple

from perishgui.errors import FileError
from perishgui.files.sheets.numbers import Percent, decimal_marks_in, input_text
from perishgui.files.sheets.unit_row import is_unit_row, with_unit
from perishgui.progress import Progress

MAX_ROWS = 500_000
MAX_COLUMNS = 2_000
MAX_CELLS = 30_000_000
HEADER_SEARCH_ROWS = 50
BLOCK_ROWS = 4_000
# The decimal mark shows long before this many different values have been seen.
_EVIDENCE_CELLS = 300

Cell = str | float | date | time | timedelta


class Span(NamedTuple):
    rows: range
    columns: range


class Block(NamedTuple):
    """Rows, and their numbers in the file."""

    numbers: Sequence[int]
    rows: list[list[Cell]]


@dataclass(frozen=True)
class Sheet:
    """`rows[0]` is row 1 of the source. `usual_mark` is the decimal mark its format suggests."""

    name: str
    rows: list[list[Cell]]
    usual_mark: str | None = None
    notes: tuple[str, ...] = ()
    # Where a merged cell's value is repeated.
    merges: tuple[Span, ...] = ()
    # For a file too long to hold, `rows` are only the first, and this reads all of them.
    stream: Callable[[Progress], Iterator[list[Cell]]] | None = None

    def find_header(self, is_known: Callable[[str], bool]) -> int:
        """The index of the row with the most known titles, or else with the most text."""

        def score(index: int) -> tuple[int, int]:
            titles = [c for c in self.rows[index] if isinstance(c, str) and has_letters(c)]
            known = sum(map(is_known, titles))
            return known if known > 1 else 0, len(titles)

        filled = (index for index, row in enumerate(self.rows) if not _is_empty(row))
        candidates = list(islice(filled, HEADER_SEARCH_ROWS))
        if not candidates:
            raise FileError(f"{self.name} is empty.")
        return max(candidates, key=score)

    def titles(self, header: int) -> list[str]:
        titles = [" ".join(cell_text(cell).split()) for cell in self.rows[header]]
        if (last := self._last_of_header(header)) == header:
            return titles
        units = chain(map(cell_text, self.rows[last]), repeat(""))
        return list(map(with_unit, titles, units))

    def body(self, header: int) -> Iterator[tuple[int, list[Cell]]]:
        """The numbered rows below the header, none shorter than it, without empty rows."""
        start = self._last_of_header(header) + 1
        return _body(islice(self.rows, start, None), start, self.rows[header])

    def blocks(self, header: int, progress: Progress) -> Iterator[Block]:
        """As `body`, but of the whole file, and many rows at a time."""
        titles, start = self.rows[header], self._last_of_header(header) + 1
        rows = islice(self.stream(progress) if self.stream else self.rows, start, None)
        while block := list(islice(rows, BLOCK_ROWS)):
            if _needs_no_tidying(block, titles):
                yield Block(range(start + 1, start + 1 + len(block)), block)
            else:
                yield from in_blocks(_body(block, start, titles))
            start += len(block)

    def _last_of_header(self, header: int) -> int:
        return header + (header + 1 < len(self.rows) and is_unit_row(self.rows[header + 1]))


def in_blocks(rows: Iterator[tuple[int, list[Cell]]]) -> Iterator[Block]:
    while block := list(islice(rows, BLOCK_ROWS)):
        yield Block([number for number, _ in block], [cells for _, cells in block])


def decimal_marks(
    rows: list[list[Cell]], columns: Iterable[int], usual: str | None
) -> dict[int, str | None]:
    """Each column's decimal mark: as it shows itself, or else as `columns` together do."""
    shown = {column: decimal_marks_in(_evidence(rows, column)) for column in columns}
    overall = {*chain(*shown.values())} or [usual]
    own = {column: _only(marks) for column, marks in shown.items() if marks}
    return defaultdict(lambda: _only(overall), own)


def check_size(name: str, rows: int, columns: int) -> None:
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise FileError(f"{name} has more than the limit of {limit:,} {what}. Split it.")


def overflow(row: list[Cell], width: int) -> str:
    """Cells beyond the header mean that a separator inside a value has shifted the row."""
    if len(row) <= width or _is_empty(row[width:]):
        return ""
    return f"It has {len(row)} cells and the header {width}: quote values that hold the separator."


def cell_text(cell: Cell) -> str:
    """A cell as text. A code that a workbook holds as a number keeps all its digits."""
    if isinstance(cell, float):
        text = f"{cell:.0f}" if cell.is_integer() else input_text(float(cell))
        return f"{text}%" if isinstance(cell, Percent) else text
    return str(cell).replace("\N{NO-BREAK SPACE}", " ").strip()


def title_key(title: str) -> str:
    """A title without its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", title).casefold())


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def has_letters(text: str) -> bool:
    return any(character.isalpha() for character in text)


def _body(
    rows: Iterable[list[Cell]], above: int, titles: list[Cell]
) -> Iterator[tuple[int, list[Cell]]]:
    width = len(titles)
    for number, row in enumerate(rows, above + 1):
        starts_filled = row and isinstance(row[0], str) and row[0].strip()
        if (starts_filled or not _is_empty(row)) and row != titles:
            yield number, row + [""] * (width - len(row))


def _needs_no_tidying(rows: list[list[Cell]], titles: list[Cell]) -> bool:
    """Whether `_body` would give every row as it is. Asking this of all at once is far quicker."""
    if min(map(len, rows)) < len(titles):
        return False
    firsts = set(map(itemgetter(0), rows))
    return titles[0] not in firsts and all(map(str.strip, map(str, firsts)))


def _only(marks: Collection[str | None]) -> str | None:
    return next(iter(marks)) if len(marks) == 1 else None


def _is_empty(row: list[Cell]) -> bool:
    return not any(not isinstance(cell, str) or cell.strip() for cell in row)


def _evidence(body: list[list[Cell]], column: int) -> set[str]:
    marked: set[str] = set()
    for row in body:
        cell = row[column] if column < len(row) else ""
        if isinstance(cell, str) and ("." in cell or "," in cell):
            marked.add(cell)
            if len(marked) == _EVIDENCE_CELLS:
                break
    return marked
