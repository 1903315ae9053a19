"""Days, weeks and months, as a history names or numbers them."""

import math
import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.files.columns.dates import (
    DateOrder,
    day_number,
    day_numbers,
    named_month,
    without_time,
)
from perishgui.files.columns.meanings import Meaning
from perishgui.files.columns.vocabulary import meaning
from perishgui.files.columns.words import words
from perishgui.files.history.layout import Period
from perishgui.files.sheets.sheet import Cell, cell_text
from perishgui.files.sheets.weekday_names import in_english
from perishgui.model.week import WEEKDAYS

TITLED = {Meaning.DAY: Period.DAY, Meaning.WEEK: Period.WEEK, Meaning.MONTH: Period.MONTH}
_WEEK = re.compile(r"(?<![a-z])(?:w|wk|week|kw|cw|woche|s|sem|semaine|semana)(?![a-z])|周|주")
_WEEK_OF_MONTH = re.compile(r"(20\d\d)[年년] ?(0?[1-9]|1[0-2])[月월] ?第?([1-6])[周주]차?")
_DAY = re.compile(r"(?:d|day|tag|jour|dia) ?\d+|\d+ ?[日일]")
_RANGE = re.compile(r"\s+(?:-|to|bis|au|al)\s+|\s*[–~]\s*")
_GERMAN_SHORT = {"di": "tue", "mi": "wed", "do": "thu"}
_LEAP_YEAR = 2024
_PLAIN_YEAR = 2025
_FAR_DAYS = 250


class Stamp(NamedTuple):
    """`number` counts days as `date.toordinal` does if `dated`, and otherwise counts periods."""

    number: int
    period: Period | None = None
    dated: bool = True


@dataclass(frozen=True)
class Stamps:
    """A column's cells, each as in `Stamp`, or NaN."""

    numbers: Array
    period: Period | None
    dated: bool
    note: str = ""


def read_stamps(cells: Sequence[Cell], title: str, order: DateOrder | None) -> Stamps:
    cells = [_first_of_range(cell) for cell in cells]
    found = [stamp(cell, title) for cell in cells]
    kinds = Counter(each[1:] for each in found if each)
    period, dated = kinds.most_common(1)[0][0] if kinds else (None, True)
    numbers = [each.number if each and each[1:] == (period, dated) else None for each in found]
    note = ""
    if dated and period is None:
        days = day_numbers(cells, order)
        if mended := _swapped_back(days):
            note = (
                "Excel had swapped day and month in the dates up to the 12th, and left the others "
                "as text. They were swapped back."
            )
        numbers = [mended.get(cell, days[cell]) for cell in cells]
        strays = _strays({number for number in numbers if number})
        numbers = [None if number in strays else number for number in numbers]
    return Stamps(np.array([math.nan if n is None else n for n in numbers]), period, dated, note)


def stamp(cell: Cell, title: str = "") -> Stamp | None:
    """The title says whether 202502 is a week or a month, and what a bare number counts."""
    cell = _first_of_range(cell)
    text = words(without_time(cell_text(cell)))
    digits = re.findall("[0-9]+", text)
    hint = meaning(title)
    period = TITLED.get(hint) if isinstance(hint, Meaning) else None
    if found := _WEEK_OF_MONTH.fullmatch(text):
        year, month, week = map(int, found.groups())
        return Stamp(date(year, month, 1).toordinal() + 7 * (week - 1), Period.WEEK)
    if _WEEK.search(text) and len(digits) < 3 and not named_month(text):
        period = Period.WEEK
    elif day := day_number(cell) or day_number(cell, DateOrder.MONTH_FIRST):
        return Stamp(day)
    if len(digits) == 1 and len(digits[0]) == 6:
        digits = [digits[0][:4], digits[0][4:]]
    if len(text) > 40 or any(len(each) > 4 for each in digits):
        return None
    try:
        return _partial(text, [int(each) for each in digits], period)
    except ValueError:
        return None


def is_period_title(cell: Cell) -> bool:
    """Whether a cell could head a column of one period's sales. Plain numbers cannot."""
    if isinstance(cell, date):
        return True
    text = cell_text(cell)
    if re.fullmatch(r"[-\d]\d*[.,]?\d*", text) and not re.fullmatch(r"20\d{6}|20\d\d[0-5]\d", text):
        return False
    return stamp(cell) is not None or bool(re.fullmatch(r"\d\d?(?:/\d\d?|\.\d\d?\.)", text))


def unabridged(texts: Collection[str], are_dates: bool) -> Callable[[Cell], Cell]:
    """Spells out the short forms that only a whole column can explain, such as Jan-25 or 06/01."""

    def mostly(pattern: str) -> list[re.Match[str]]:
        found = [match for text in texts if (match := re.fullmatch(pattern, text))]
        return found if 2 * len(found) > len(texts) else []

    def rewriting(pattern: str, template: str) -> Callable[[Cell], Cell]:
        return lambda cell: re.sub(f"^{pattern}$", template, cell_text(cell))

    if found := mostly(pattern := r"([^\W\d]{3,10})\W{1,2}(\d\d)"):
        months, numbers = ({match[part] for match in found} for part in (1, 2))
        if len(numbers) < len(months):
            return rewriting(pattern, r"\1 20\2")
    if are_dates and (found := mostly(pattern := r"(\d\d?)[./-](\d\d?)\.?")):
        first, second = (max(int(match[part]) for match in found) for part in (1, 2))
        if (first > 12) != (second > 12):
            return rewriting(pattern, r"\2月\1日" if first > 12 else r"\1月\2日")
    if are_dates and mostly(pattern := r"(?!20)([1-4]\d(?:0\d|1[0-2])[0-3]\d)"):
        return rewriting(pattern, r"20\1")
    if are_dates and mostly(pattern := r"([0-3]?\d)([0-3]\d)(20[1-9]\d)"):
        return rewriting(pattern, r"\1/\2/\3")
    if are_dates and mostly(r"1\d{9}(?:\d{3})?"):
        return _from_unix_time
    return lambda cell: cell


def weekday_named(text: str) -> int | None:
    """Monday is 0."""
    if found := re.fullmatch(
        "(?:周|週|星期)([一二三四五六日天])|([월화수목금토일])(?:요일)?", text
    ):
        return (
            min("一二三四五六日天".index(found[1]), 6)
            if found[1]
            else "월화수목금토일".index(found[2])
        )
    word = text.casefold().rstrip(".")
    for name in (
        (_GERMAN_SHORT.get(word, word), in_english(word).casefold()) if 1 < len(word) < 12 else ()
    ):
        days = [at for at, day in enumerate(WEEKDAYS) if day.casefold().startswith(name)]
        if days:
            return days[0]
    return None


def _from_unix_time(cell: Cell) -> Cell:
    text = cell_text(cell)
    return date(1970, 1, 1) + timedelta(seconds=int(text[:10])) if text.isdigit() else cell


def _partial(text: str, numbers: list[int], period: Period | None) -> Stamp | None:
    years = [number for number in numbers if 1990 <= number < 2100]
    rest = [number for number in numbers if number not in years]
    month = named_month(text) if len(text.split()) <= 4 and len(text) <= 24 else None
    if period is Period.WEEK and not month and len(rest) == 1:
        if years:
            monday = date.fromisocalendar(years[0], 1, 1).toordinal() + 7 * (rest[0] - 1)
            return Stamp(monday, period) if rest[0] <= 54 else None
        return Stamp(rest[0], period, False)
    if month and not years and len(rest) == 1:
        if period is Period.MONTH:
            return Stamp(date(2000 + rest[0], month, 1).toordinal(), Period.MONTH)
        return _yearless(month, rest[0])
    if month and not rest:
        if years:
            return Stamp(date(years[0], month, 1).toordinal(), Period.MONTH)
        return Stamp(month, Period.MONTH, False) if re.fullmatch("[a-z]{3,10}", text) else None
    if re.fullmatch(r"\d+ ?[月월] ?\d+ ?[日일]", text):
        return _yearless(*rest)
    if _DAY.fullmatch(text):
        return Stamp(numbers[0], Period.DAY, False)
    if not re.fullmatch(r"[\d m年月년월]+", text):
        return None
    if len(years) == len(rest) == 1:
        return Stamp(date(years[0], rest[0], 1).toordinal(), Period.MONTH)
    if len(numbers) == 1:
        return Stamp(numbers[0], period if text.isdigit() else Period.MONTH, False)
    return None


def _yearless(month: int, day: int) -> Stamp:
    """Without a year there is no weekday, so the day is only counted."""
    year = _LEAP_YEAR if (month, day) == (2, 29) else _PLAIN_YEAR
    return Stamp(date(year, month, day).timetuple().tm_yday, Period.DAY, False)


def _first_of_range(cell: Cell) -> Cell:
    if isinstance(cell, str) and day_number(first := _RANGE.split(cell)[0]):
        return first
    return cell


def _swapped_back(days: dict[Cell, int | None]) -> dict[Cell, int]:
    """Excel in another region turns 02/01 into a date, the wrong way round, but not 13/01."""
    known = {cell: date.fromordinal(day) for cell, day in days.items() if day}
    left = {c for c in known if isinstance(c, str) and re.match(r"\s*\d\d?[./-]\d\d?[./-]", c)}
    converted = {cell: day for cell, day in known.items() if cell not in left}
    if not left or any(known[cell].day <= 12 for cell in left):
        return {}
    if any(day.day > 12 for day in converted.values()):
        return {}
    swapped = {c: date(day.year, day.day, day.month).toordinal() for c, day in converted.items()}
    before, after = (np.array([*each.values()], float) for each in (days, days | swapped))
    steps = [np.nansum(np.abs(np.diff(each))) for each in (before, after)]
    # The right reading is the one in which the rows follow each other more closely.
    return swapped if steps[1] < steps[0] or _span(after) < _span(before) else {}


def _strays(days: set[int]) -> set[int]:
    """A mistyped year, or 1 January 1900, must not become the history's last or first day."""
    ordered = np.array(sorted(days), int)
    runs = np.split(ordered, np.flatnonzero(np.diff(ordered) > _FAR_DAYS) + 1)
    most = max(map(len, runs))
    return {int(day) for run in runs if len(run) <= 2 and most >= 20 for day in run}


def _span(days: Array) -> float:
    return float(np.nanmax(days) - np.nanmin(days))
