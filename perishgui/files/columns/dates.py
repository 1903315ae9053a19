"""A column of dates as people write them."""

import re
from collections.abc import Iterable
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


def day_number(cell: Cell, order: DateOrder = DateOrder.DAY_FIRST) -> int | None:
    if isinstance(cell, date):
        return cell.toordinal()
    text = without_time(cell_text(cell)[:60]).lower()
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
