"""A column of dates as people write them."""

import re
from collections.abc import Collection, Iterable
from datetime import date
from enum import StrEnum

from perishgui.errors import FileError
from perishgui.files.sheets.sheet import Cell, cell_text

_MONTHS = (
    "jan|jän|ene", "feb|fév|fev", "mar(?!di|tes)|mär|mrz", "apr|avr|abr", "may|mai", "jun|juin",
    "jul|juil", "aug|aoû|aou|ago", "sep|set", "oct|okt", "nov", "dec|dez|déc|dic",
)  # fmt: skip
_MONTH = re.compile("(?<![a-z])(?:" + "|".join(f"({names})" for names in _MONTHS) + ")")
# The year may follow the time, as in “Mon Jan 6 10:15:00 CET 2025”.
_TIME = re.compile(
    r"[T ,]+(?:오전 |오후 |上午 ?|下午 ?)?\d{1,2}[:h]\d\d(?::\d\d(?: [A-Z]+)?(?= 20\d\d\b)|.*)"
)
_LEADING_TIME = re.compile(r"(?im)^\d{1,2}:\d\d(?::\d\d)?(?: ?[ap]m)?[ ,]+(?=.{8})")
_SPREADSHEET_EPOCH = date(1899, 12, 30).toordinal()
# Stands for what systems write when they have no date, such as 1970-01-01 or 9999-12-31.
NO_DATE = 0
_REAL_DATES = range(date(2001, 1, 2).toordinal(), date(2049, 1, 1).toordinal())


class DateOrder(StrEnum):
    DAY_FIRST = "day-first"
    MONTH_FIRST = "month-first"


class UnclearDateOrder(FileError):
    """Only a `DateOrder` can settle the dates."""


def day_numbers(cells: Iterable[Cell], order: DateOrder | None = None) -> dict[Cell, int | None]:
    """Each distinct cell's `date.toordinal`, or None if it is no date.

    Without an `order`, the one under which more cells are dates is used. A draw is an error.
    """
    distinct = list(dict.fromkeys(cells))
    readings = [
        {c: day_number(c, each) for c in distinct} for each in ([order] if order else DateOrder)
    ]
    first, last = readings[0], readings[-1]
    differing = [cell for cell in distinct if first[cell] != last[cell]]
    only_day_first = [cell for cell in differing if last[cell] is None]
    only_month_first = [cell for cell in differing if first[cell] is None]
    fewer, more = sorted((len(only_day_first), len(only_month_first)))
    if differing and 10 * fewer >= more:
        example = cell_text(next(iter(only_day_first + differing)))
        doubt = "mix day-first and month-first" if fewer else "could be day-first or month-first"
        raise UnclearDateOrder(
            f"The dates, such as {example}, {doubt}. Say which date order is meant."
        )
    return last if len(only_month_first) > len(only_day_first) else first


def days_near(
    day: date, cells: Collection[Cell], order: DateOrder | None
) -> dict[Cell, int | None]:
    """As `day_numbers`, for dates around a day, which settles 01/02 unless both are near."""

    def distance(days: dict[Cell, int | None]) -> int:
        return sum(10_000 if n is None else n and abs(n - day.toordinal()) for n in days.values())

    orders = [order] if order else list(DateOrder)
    readings = sorted(({c: _nearest(day, c, each) for c in cells} for each in orders), key=distance)
    near, far = readings[0], readings[-1]
    if near != far and distance(far) - distance(near) <= 14:
        example = next(cell_text(cell) for cell in near if near[cell] != far[cell])
        raise UnclearDateOrder(
            f"The dates, such as {example}, could be day-first or month-first. Say which date "
            "order is meant."
        )
    return near


def is_date(cell: Cell) -> bool:
    """In either order, and with or without a year."""
    return any(_nearest(date(2024, 6, 1), cell, order) is not None for order in DateOrder)


def _nearest(day: date, cell: Cell, order: DateOrder) -> int | None:
    text = without_time(cell_text(cell)[:60])
    if (number := day_number(cell, order)) is not None:
        return number if number in _REAL_DATES else NO_DATE
    if re.fullmatch(r"0[-0./:]*|0?[01][./]0?[01][./]1900", text):
        return NO_DATE
    if re.search("[月월]", text):
        order = DateOrder.MONTH_FIRST
    years = (day_number(f"{text} {day.year + step}", order) for step in (-1, 0, 1))
    return min(filter(None, years), key=lambda n: abs(n - day.toordinal()), default=None)


def day_number(cell: Cell, order: DateOrder = DateOrder.DAY_FIRST) -> int | None:
    if isinstance(cell, date):
        return cell.toordinal()
    text = without_time(cell_text(cell)[:60]).lower()
    if re.match(r"\d\d?:\d\d", text):
        return None
    if serial := re.fullmatch(r"([2-6]\d{4})(?:[.,]\d+)?", text):
        return _SPREADSHEET_EPOCH + int(serial[1])
    if iso := re.fullmatch(r"(20\d\d)-?w(\d\d)-?([1-7])", text):
        monday = date.fromisocalendar(int(iso[1]), 1, 1).toordinal()
        return monday + 7 * (int(iso[2]) - 1) + int(iso[3]) - 1 if 0 < int(iso[2]) < 54 else None
    packed = re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:t?\d{6})?", text)
    numbers = list(packed.groups()) if packed else re.findall("[0-9]+", text)
    named = named_month(text)
    if named and len(numbers) == 2:
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        month = str(named)
    elif len(numbers) != 3:
        return None
    elif len(numbers[0]) == 4:
        year, month, day = numbers
    else:
        day, month, year = numbers
        if order is DateOrder.MONTH_FIRST:
            day, month = month, day
    try:
        century = 0 if len(year) > 2 else 2000 if int(year) < 70 else 1900
        return date(century + int(year), int(month), int(day)).toordinal()
    except (ValueError, OverflowError):
        return None


def without_time(text: str) -> str:
    """For one date, or for one on each line."""
    return _TIME.sub("", _LEADING_TIME.sub("", text) if _LEADING_TIME.match(text) else text)


def named_month(text: str) -> int | None:
    """The last one counts, because the Spanish Tuesday is also “mar”."""
    found = [match.lastindex for match in _MONTH.finditer(text.lower())]
    return found[-1] if found else None
