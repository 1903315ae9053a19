"""A column of figures, read block by block, that remembers what it could not read."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from perishgui.arrays import Array
from perishgui.errors import FileError
from perishgui.files.history.conversion_cache import ConversionCache
from perishgui.files.history.layout import Role
from perishgui.files.sheets.numbers import (
    COMMA,
    POINT,
    AmbiguousNumber,
    decimal_marks_in,
    is_blank,
    number_or_nan,
    parse_number,
)
from perishgui.files.sheets.sheet import Cell, cell_text
from perishgui.model.inputs import yes_or_no
from perishgui.model.units import counted

# No cell can hold these, so they mark a cell that is empty and one that is only a dash.
EMPTY, DASH = math.inf, -math.inf
_DASHES = {"-", "–", "—", "−", "－"}
_PLAIN = re.compile(r"-?(?:\d{1,9}(?:\.\d\d?)?)", re.ASCII)
_THOUSANDS = {
    POINT: re.compile(r"\b[1-9]\d{0,2},\d{3}\b"),
    COMMA: re.compile(r"\b[1-9]\d{0,2}\.\d{3}\b"),
}
_MEASURE = re.compile(
    r"(?<=\d) ?(?:kg|pcs?|ea|units?|stk|stück|st|uds?|个|件|千克|개)\.?$", re.IGNORECASE
)


@dataclass
class Unreadable:
    """How many cells of a column could not be read, and the first of them."""

    count: int = 0
    example: str = ""

    def add(self, wrong: Array, cells: Sequence[Cell], numbers: Sequence[int]) -> None:
        if wrong.any() and not self.count:
            first = int(wrong.argmax())
            self.example = f"row {numbers[first]} has “{cell_text(cells[first])[:40]}”"
        self.count += int(wrong.sum())

    def notes(self, role: Role, place: str, rows: int) -> list[str]:
        if 2 * self.count > rows:
            kind = "dates" if role is Role.DATE else "numbers"
            raise FileError(f"The {role.lower()}, {place}, does not hold {kind}: {self.example}.")
        said = f"In {place}, {counted(self.count, 'cell')} cannot be read: {self.example}."
        return [said] if self.count else []


class NumberColumn:
    """`proven` says that the decimal mark was given. The column's own cells may yet prove it."""

    def __init__(self, role: Role, place: str, mark: str | None, proven: bool) -> None:
        self.role, self.place, self._mark, self._proven = role, place, mark, proven
        self.unreadable = Unreadable()
        self._values = ConversionCache(self._value)
        self._grouped: tuple[str, float] | None = None
        self._failing: Cell = ""
        self._uneven = self._has_hundreds = False

    def read(self, cells: Sequence[Cell], numbers: Sequence[int]) -> Array:
        try:
            return self._values.array(cells)
        except AmbiguousNumber as error:
            row = numbers[cells.index(self._failing)]
            raise FileError(
                f"Row {row}, {self.place} {error}, or say which decimal mark is meant (--decimal)."
            ) from error

    @property
    def is_in_doubt(self) -> bool:
        """Round thousands, and hundreds beside them, are hardly decimals."""
        return self._uneven and not self._has_hundreds

    def thousands_notes(self) -> list[str]:
        if self._proven or not self._grouped:
            return []
        other = "comma" if self._mark == POINT else "point"
        return [
            f"In {self.place}, “{self._grouped[0]}” was read as {self._grouped[1]:.0f}. If the "
            f"{other} is a decimal mark, choose it under Decimal mark, or add --decimal {other}."
        ]

    def _value(self, cell: Cell) -> float:
        if not isinstance(cell, str):
            return number_or_nan(cell, None)
        self._proven = self._proven or self._mark in decimal_marks_in([cell])
        if _PLAIN.fullmatch(cell):
            self._has_hundreds |= float(cell) >= 100
            return float(cell)
        text = without_measure(cell)
        if text in _DASHES or is_blank(text):
            return DASH if text in _DASHES else EMPTY
        value = number_or_nan(text, self._mark)
        if math.isfinite(value):
            if self._mark and _THOUSANDS[self._mark].search(text):
                self._grouped = self._grouped or (text, value)
                self._uneven |= value % 10 != 0
            return value
        if self.role is Role.SOLD_OUT:
            return float(bool(yes_or_no(text)))
        try:
            parse_number(text, self._mark)
        except AmbiguousNumber:
            self._failing = cell
            raise
        except ValueError:
            pass
        return math.nan


def without_measure(text: str) -> str:
    return _MEASURE.sub("", text.strip())


def known(values: Array) -> Array:
    return np.where(np.isinf(values), np.nan, values)
