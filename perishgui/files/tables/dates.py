"""A column of dates as people write them."""

import re
from collections.abc import Iterable
from datetime import date
from enum import StrEnum

from perishgui.errors import FileError
from perishgui.files.tables.sheet import Cell, cell_text

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME = re.compile(r"[T ,]+\d{1,2}:\d\d.*")
_SPREADSHEET_EPOCH = date(1899, 12, 30).toordinal()


class DateOrder(StrEnum):
    DAY_FIRST = "day-first"
    MONTH_FIRST = "month-first"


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
        raise FileError(f"The dates, such as {example}, {doubt}. Say which date order is meant.")
    return last if len(only_month_first) > len(only_day_first) else first


def day_number(cell: Cell, order: DateOrder = DateOrder.DAY_FIRST) -> int | None:
    if isinstance(cell, date):
        return cell.toordinal()
    text = _TIME.sub("", cell_text(cell)[:60]).lower()
    if serial := re.fullmatch(r"([2-6]\d{4})(?:[.,]\d+)?", text):
        return _SPREADSHEET_EPOCH + int(serial[1])
    packed = re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)", text)
    numbers = list(packed.groups()) if packed else re.findall("[0-9]+", text)
    named = next(
        (i for i, name in enumerate(_MONTHS, 1) if re.search(f"(?<![a-z]){name}", text)), None
    )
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
