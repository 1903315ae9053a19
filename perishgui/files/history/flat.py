"""A history of any shape as one flat table: titles, and rows with a cell for each."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, product

import numpy as np

from perishgui.files.columns.dates import day_number
from perishgui.files.columns.meanings import LABELS
from perishgui.files.columns.totals import is_sum, summed_label
from perishgui.files.columns.vocabulary import meaning
from perishgui.files.history.measures import are_subtotals
from perishgui.files.history.periods import is_period_title
from perishgui.files.history.wide import (
    Row,
    Wide,
    date_columns,
    dates_across,
    products_across,
    weekdays_across,
)
from perishgui.files.sheets.numbers import COMMA, POINT, number_or_nan
from perishgui.files.sheets.sheet import (
    HEADER_SEARCH_ROWS,
    Block,
    Cell,
    Sheet,
    cell_text,
    column_letter,
    has_letters,
    in_blocks,
)
from perishgui.progress import Progress

SAMPLE_ROWS = 10_000
_OUTLINE_ROWS = 2_000


def history_header(sheet: Sheet) -> int:
    titled = sheet.find_header(lambda title: meaning(title) is not None)
    known = sum(meaning(title) is not None for title in sheet.titles(titled))
    # Titles may stand below the dates, but dates far below good titles are data.
    reach = titled + 2 if known > 2 else HEADER_SEARCH_ROWS
    return next((at for at, row in enumerate(sheet.rows[:reach]) if date_columns(row)), titled)


@dataclass(frozen=True)
class FlatTable:
    """A label that stands alone above a block of rows becomes one more column."""

    sheet: Sheet
    header: int
    product_columns: bool = False

    @cached_property
    def wide(self) -> Wide | None:
        if self.product_columns:
            return products_across(self.sheet, self.header)
        return dates_across(self.sheet, self.header) or weekdays_across(self.sheet, self.header)

    @cached_property
    def titles(self) -> list[str]:
        if self.wide:
            return self.wide.titles
        titles = self._completed(self.sheet.titles(self.header))
        return [*titles, self._heading_title] if self._heading_title else titles

    @cached_property
    def sample(self) -> list[list[Cell]]:
        """The first rows."""
        rows = self._flattened(self.sheet.body(self.header))
        return [cells for _, cells in islice(rows, SAMPLE_ROWS)]

    def blocks(self, progress: Progress) -> Iterator[Block]:
        """Every row, with its number in the file."""
        blocks = self.sheet.blocks(self.header, progress)
        if not (self.wide or self._heading_title):
            return blocks
        return in_blocks(self._flattened(row for b in blocks for row in zip(*b, strict=True)))

    def place(self, column: int) -> str:
        title = self.titles[column]
        return f"“{title}”" if self.wide else f"column {column_letter(column)} ({title})"

    def _completed(self, titles: list[str]) -> list[str]:
        """A title that is missing or given twice may have its second half in the next row."""
        _, cells = next(self.sheet.body(self.header), (0, []))
        below = [cell_text(cell) for cell in cells]
        if not below or any(character.isdigit() for character in "".join(below)):
            return titles
        return [
            f"{title} {under}".strip()
            if meaning(under) and (not title or titles.count(title) > 1)
            else title
            for title, under in zip(titles, below, strict=False)
        ]

    def _flattened(self, rows: Iterator[Row]) -> Iterator[Row]:
        if self.wide:
            return self.wide.unpivot(rows)
        return self._under_headings(rows) if self._heading_title else rows

    def _under_headings(self, rows: Iterable[Row]) -> Iterator[Row]:
        width, label = len(self.sheet.rows[self.header]), self._first_heading
        for number, cells in rows:
            if self._outline and _level(cells) == self._outline:
                label = cells[0]
            elif heading := _heading(cells):
                label = heading[1]
            else:
                yield number, [*cells[:width], label, *cells[width:]]

    @cached_property
    def _outline(self) -> str:
        """What the outer rows are, where products and dates share a pivot table's first column."""
        rows = [cells for _, cells in islice(self.sheet.body(self.header), _OUTLINE_ROWS)]
        levels = [_level(cells) for cells in rows]
        if {*levels} - {""} != {"Date", "Product"} or not levels[0] or len(rows[0]) < 2:
            return ""
        inner = [(row, level) for row, level in zip(rows, levels, strict=True) if level]
        outer = np.array([level == levels[0] for _, level in inner])
        for at, mark in product(range(1, len(self.sheet.rows[self.header])), (POINT, COMMA)):
            if are_subtotals(np.array([number_or_nan(row[at], mark) for row, _ in inner]), outer):
                return levels[0]
        return ""

    @cached_property
    def _first_heading(self) -> Cell:
        above = (_heading(row) for row in reversed(self.sheet.rows[: self.header]))
        return next((heading[1] for heading in above if heading), "")

    @cached_property
    def _heading_title(self) -> str:
        """Empty unless headings divide the rows into blocks."""
        if self._outline:
            return self._outline
        titles = self.sheet.titles(self.header)
        rows = [cells for _, cells in islice(self.sheet.body(self.header), SAMPLE_ROWS)]
        found = {at: heading for at, cells in enumerate(rows) if (heading := _heading(cells))}
        # A footnote has no block below it, and a date with empty cells is a day without sales.
        leading = {at: each for at, each in found.items() if at + 1 not in found}
        leading.pop(len(rows) - 1, None)
        if not leading or not (0 in found or self._first_heading):
            return ""
        kind, label = next(iter(leading.values()))
        column = next(at for at, cell in enumerate(rows[min(leading)]) if cell_text(cell))
        below = rows[min(leading) + 1][column]
        if day_number(label):
            return "" if day_number(below) or not cell_text(below) else "Date"
        if not cell_text(below) and column < len(titles):
            # The label has a column to itself, where it is carried down like any other.
            return ""
        if kind:
            return kind
        return "Heading" if any(meaning(title) in LABELS[:2] for title in titles) else "Product"


def _level(cells: list[Cell]) -> str:
    text = cell_text(cells[0])
    return "Date" if day_number(cells[0]) else "Product" if text and not is_sum(text) else ""


def _heading(cells: list[Cell]) -> tuple[str, Cell] | None:
    """What kind of label the row holds, if it says, and the label: “Store: Leeds”."""
    if len(set(cells)) > 3:
        return None
    filled = list(dict.fromkeys(cell for cell in cells if cell_text(cell)))
    if len(filled) == 1 and isinstance(filled[0], str) and ":" in filled[0].replace("：", ":"):
        parts = filled[0].replace("：", ":").split(":", 1)
        filled = [part.strip() for part in parts] if has_letters(parts[0]) else filled
    texts = [cell_text(cell) for cell in filled]
    if not texts or summed_label(texts[0]) is not None:
        return None
    if len(texts) == 1:
        return ("", filled[0]) if has_letters(texts[0]) or is_period_title(filled[0]) else None
    labelled = len(texts) == 2 and len(texts[0].split()) <= 2 and has_letters(texts[1])
    if labelled and meaning(texts[0]) in LABELS and not is_period_title(filled[1]):
        return texts[0].rstrip(":"), filled[1]
    return None
