"""The first rows of a history, column by column, for judging what each holds."""

import math
from collections.abc import Callable, Collection, Sequence
from functools import cache, cached_property

import numpy as np

from perishgui.arrays import Array
from perishgui.files.columns.dates import without_time
from perishgui.files.columns.meanings import CALENDAR, Meaning
from perishgui.files.columns.vocabulary import is_code, is_flag, meaning, sums_something_else
from perishgui.files.columns.words import words
from perishgui.files.history.cells import without_measure
from perishgui.files.history.flat import FlatTable
from perishgui.files.history.layout import Role
from perishgui.files.history.measures import are_subtotals
from perishgui.files.history.periods import Stamp, stamp, unabridged, weekday_named
from perishgui.files.sheets.numbers import POINT, is_blank, number_or_nan
from perishgui.files.sheets.sheet import Cell, cell_text, decimal_marks

_NUMBER_ROWS = 600
_STAMP_ROWS = 60
_SUMS = (Role.REVENUE, Meaning.AMOUNT)


class Sample:
    def __init__(self, table: FlatTable) -> None:
        self.table, self.titles, self.rows = table, table.titles, table.sample
        self.meanings = [meaning(title) for title in self.titles]
        # Neighbours show how stock runs, and rows far apart how prices differ.
        near, count = _NUMBER_ROWS // 2, len(self.rows)
        self._picked = [*range(min(near, count)), *range(near, count, 1 + count // near)]
        self._few = [self.rows[at] for at in self._picked]
        self.numbers = cache(self._numbers)
        self.texts = cache(self._texts)
        self.is_in_blocks = cache(self._is_in_blocks)
        self.unknown_sums: list[int] = []
        for at, title in enumerate(self.titles):
            # A name in Spanish, and a count in French.
            if words(title) == "nombre" and self.is_numeric(at):
                self.meanings[at] = Role.UNITS
            # Under “Returns”, numbers count units unless the title asks a question.
            elif self.meanings[at] is Meaning.KIND and self.is_numeric(at) and not is_flag(title):
                self.meanings[at] = Meaning.OTHER
            elif self.meanings[at] in _SUMS and sums_something_else(title):
                self.meanings[at] = None
                self.unknown_sums.append(at)

    def titled(self, *meanings: Meaning | None) -> list[int]:
        return [column for column, found in enumerate(self.meanings) if found in meanings]

    def unknown_figures(self, taken: Collection[int]) -> list[int]:
        unknown = (at for at in self.titled(None) if at not in taken)
        return [at for at in unknown if self.is_numeric(at) and not is_code(self.titles[at])]

    def describing(self, groups: Sequence[int]) -> int | None:
        """The column that says in words what the groups' product codes stand for."""
        products = [at for at in groups if self.meanings[at] is Meaning.PRODUCT]
        coded = [at for at in products if is_code(self.titles[at]) or self.is_numeric(at)]
        worded = self.titled(Meaning.DESCRIPTION, Meaning.PRODUCT)
        return next(
            (at for at in worded if coded and not is_code(self.titles[at]) and at not in coded),
            None,
        )

    def is_numeric(self, column: int) -> bool:
        filled = sum(not is_blank(row[column]) for row in self._few)
        return bool(3 * np.isfinite(self.numbers(column)).sum() >= max(filled, 1))

    @cached_property
    def weekday_column(self) -> int | None:
        for at in self.titled(None, Meaning.OTHER, Meaning.DAY):
            names = {cell_text(row[at]) for row in self._few} - {""}
            if 2 <= len(names) <= 7 and all(weekday_named(name) is not None for name in names):
                return at
        return None

    def spelling(self, column: int) -> Callable[[Cell], Cell]:
        if self.meanings[column] not in CALENDAR:
            return lambda cell: cell
        return unabridged(set(self.texts(column)), self.meanings[column] is Role.DATE)

    def keys(self, columns: Sequence[int]) -> list[tuple[str, ...]]:
        return list(zip(*map(self.texts, columns), strict=True)) or [()] * len(self.rows)

    def codes(self, columns: Sequence[int]) -> Array:
        """For each row, a code for its labels in these columns."""
        codes: dict[tuple[str, ...], int] = {}
        return np.array([codes.setdefault(key, len(codes)) for key in self.keys(columns)], int)

    def repeats(self, columns: Sequence[int]) -> float:
        """The share of rows whose labels an earlier row has too."""
        return 1 - len(set(self.keys(columns))) / len(self.rows)

    def stamps(self, column: int, share: float = 1 / 3) -> list[Stamp]:
        """Empty unless more than this share of the cells are dates or periods."""
        cells = [row[column] for row in self._few if not is_blank(row[column])]
        spelt, cells = self.spelling(column), cells[:: 1 + len(cells) // _STAMP_ROWS]
        found = [each for cell in cells if (each := stamp(spelt(cell), self.titles[column]))]
        return found if len(found) > share * len(cells) else []

    def series(self, columns: Sequence[int]) -> Array:
        """As `codes`, for each element of `numbers`."""
        return self.codes(columns)[self._picked]

    def _is_in_blocks(self, column: int) -> bool:
        """Whether the column gives each label once, and leaves the cells below it empty."""
        if self.meanings[column] is Meaning.VARIANT:
            return False
        texts = [cell_text(row[column]) for row in self.rows]
        given = len(texts) - texts.count("")
        again = sum(bool(text) and text == texts[at] for at, text in enumerate(texts[1:]))
        if not any(texts[:3]) or 5 * given > 4 * len(texts) or 10 * again > given:
            return False
        empty = np.array([not text for text in texts[: _NUMBER_ROWS // 2]])
        amounts = self.titled(Role.UNITS, Role.REVENUE, Meaning.AMOUNT)
        return not any(are_subtotals(self.numbers(at)[: len(empty)], empty) for at in amounts)

    def _numbers(self, column: int) -> Array:
        cells = [row[column] for row in self._few]
        cells = [without_measure(cell) if isinstance(cell, str) else cell for cell in cells]
        mark = decimal_marks([[cell] for cell in cells], [0], None)[0] or POINT
        known = {cell: number_or_nan(cell, mark) for cell in set(cells)}
        return np.array([known.get(cell, math.nan) for cell in cells], dtype=float)

    def _texts(self, column: int) -> list[str]:
        """Without times, and with labels given once carried down."""
        cells = [row[column] for row in self.rows]
        known = {cell: without_time(cell_text(cell)) for cell in set(cells)}
        texts = [known[cell] for cell in cells]
        if self.is_in_blocks(column):
            for at in range(1, len(texts)):
                texts[at] = texts[at] or texts[at - 1]
        return texts
