"""The date of each line, as a code that becomes a day once every date has been seen."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date, datetime
from functools import partial

import numpy as np

from perishgui.arrays import Array
from perishgui.files.columns.dates import DateOrder, day_number, named_month, without_time
from perishgui.files.columns.meanings import Meaning
from perishgui.files.columns.words import words
from perishgui.files.history.conversion_cache import ConversionCache
from perishgui.files.history.layout import Period
from perishgui.files.history.periods import Stamp, Stamps, read_stamps, stamp, weekday_named
from perishgui.files.history.sample import Sample
from perishgui.files.sheets.sheet import Cell, cell_text

NO_DATE = -1
# The numbers at which weekdays, months, days of a month, weeks and days of a year start again.
_CYCLES = {7: 7, 12: 12, 30: 30, 31: 31, 52: 52, 53: 52, 364: 364, 365: 365}


class Clock:
    def __init__(self, sample: Sample, column: int) -> None:
        self._title, self._kind = sample.titles[column], sample.meanings[column]
        stamps = sample.stamps(column)
        bare = bool(stamps) and not any(each.dated for each in stamps)
        larger = (
            [Meaning.YEAR, Meaning.MONTH] if self._kind in (Meaning.DAY, None) else [Meaning.YEAR]
        )
        parts = [at for hint in larger for at in sample.titled(hint)[:1] if bare and at != column]
        self._parts = [sample.meanings[at] for at in parts]
        self._spelt = sample.spelling(column)
        self._week_start = _week_start(sample, column)
        if self._week_start and sample.weekday_column is not None:
            parts.append(sample.weekday_column)
            self._parts.append(Meaning.DAY)
        self.columns = [*parts, column]
        self._cells: dict[Cell, int] = {}
        self._codes = ConversionCache(self._code)
        self._joined_codes = ConversionCache(self._joined_code)
        self._numbers: list[int] = []
        self._laps: dict[int, tuple[int, int]] = {}
        self._unwound: dict[int, int] = {}
        self._cycle, self._direction = self._cycle_in(sample) if bare else (0, 0)

    def codes(self, columns: Sequence[Sequence[Cell]]) -> Array:
        if self._parts:
            return self._joined_codes.array(list(zip(*columns, strict=True)), np.int64)
        return self._codes.array(columns[0], np.int64)

    def unwound(self, codes: Array, groups: Array) -> Array:
        """Week 1 after week 52 is another week than the first week 1."""
        if not self._cycle:
            return codes
        found = []
        for code, group in zip(codes.tolist(), groups.tolist(), strict=True):
            number = self._numbers[code]
            last, offset = self._laps.get(group, (number, 0))
            if self._direction * (last - number) > self._cycle / 2:
                offset += self._direction * max(self._cycle, last, number)
            self._laps[group] = number, offset
            found.append(self._unwound.setdefault(number + offset, len(self._unwound)))
        return np.array(found, np.int64)

    @property
    def cells(self) -> list[Cell]:
        """Each code's date, as it was written."""
        return list(self._cells)

    def stamps(self, order: DateOrder | None) -> Stamps:
        """What each code stands for."""
        stamps = read_stamps(self.cells, self._title, order)
        return replace(stamps, numbers=np.array([*self._unwound], float)) if self._cycle else stamps

    def _code(self, cell: Cell) -> int:
        if isinstance(cell, str):
            cell = without_time(cell)
        elif isinstance(cell, datetime):
            cell = cell.date()
        if (cell := self._spelt(cell)) not in self._cells:
            if not (found := stamp(cell, self._title)):
                return NO_DATE
            self._cells[cell] = len(self._cells)
            self._numbers.append(found.number)
        return self._cells[cell]

    def _joined_code(self, cells: tuple[Cell, ...]) -> int:
        return self._code(self._joined(cells))

    def _joined(self, cells: tuple[Cell, ...]) -> Cell:
        """One date from the columns for its year, month and day, or its year and week."""
        *larger, own = map(cell_text, cells)
        parts = dict(zip(self._parts, larger, strict=True))
        year, month = parts.get(Meaning.YEAR), parts.get(Meaning.MONTH)
        if self._week_start and Meaning.DAY in parts:
            return self._day_of_week(f"{year} {own}" if year else own, parts[Meaning.DAY])
        if month:
            if not year and (first := stamp(month, "Month")) and first.dated:
                year, month = f"{date.fromordinal(first.number):%Y %m}".split()
            month = str(named_month(month) or month)
            return f"{year}-{month}-{own}" if year else f"{month}月{own}日"
        return f"{year} {own}" if year and self._kind is not Meaning.DAY else own

    def _day_of_week(self, week: str, name: str) -> Cell:
        start = self._week_start(week) if self._week_start else None
        if start is None or (weekday := weekday_named(name)) is None:
            return ""
        if not start.dated:
            return f"day {7 * start.number + weekday - 6}"
        return date.fromordinal(start.number + (weekday + 1 - start.number) % 7)

    def _cycle_in(self, sample: Sample) -> tuple[int, int]:
        codes = self.codes([sample.texts(column) for column in self.columns])
        numbers = np.array(self._numbers, int)[codes[codes != NO_DATE]]
        steps = np.sign(np.diff(numbers))
        if not steps.any() or abs(steps.sum()) < 0.6 * np.abs(steps).sum():
            return 0, 0
        return _CYCLES.get(int(numbers.max()), 0), int(np.sign(steps.sum()))


def _week_start(sample: Sample, column: int) -> Callable[[str], Stamp | None] | None:
    """If the column gives a week and another its days, what finds the first day of that week."""
    title, weekday = sample.titles[column], sample.weekday_column
    if weekday is None or sample.repeats([column]) <= sample.repeats([column, weekday]):
        return None
    if any(each.period is Period.WEEK for each in sample.stamps(column)):
        return lambda text: stamp(text, title)
    back = 6 if re.search(r"\bend|\bw e\b|\bbis\b|\bfin\b", words(title)) else 0
    for order in DateOrder:
        days = [day_number(text, order) for text in set(sample.texts(column))]
        if len({day % 7 for day in days if day}) == 1 and 2 * days.count(None) < len(days):
            return partial(_first_day, order, back)
    return None


def _first_day(order: DateOrder, back: int, text: str) -> Stamp | None:
    return Stamp(day - back) if (day := day_number(text, order)) else None
