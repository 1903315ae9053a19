"""The days of a short export, which cannot show by itself how its dates are written."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.files.columns.dates import DateOrder, UnclearDateOrder, days_near
from perishgui.files.history.clock import Clock
from perishgui.files.history.layout import Period
from perishgui.files.history.periods import Stamps
from perishgui.files.sheets.sheet import Cell

# One reading of 03/04 is taken if it lies within a month, and the other a fortnight further.
_NEAR_DAYS, _FURTHER_DAYS = 31, 14
_FAR = 10_000


class When(NamedTuple):
    """`latest` is the ledger's last day of sales. `stated` is the day of a table with no dates."""

    today: date
    latest: date | None = None
    stated: date | None = None


def stamps_near(clock: Clock, order: DateOrder | None, when: When) -> Stamps:
    try:
        stamps = clock.stamps(order)
    except UnclearDateOrder:
        readings = sorted(
            (clock.stamps(each) for each in DateOrder), key=lambda s: _distance(s.numbers, when)
        )
        near, far = (_distance(each.numbers, when) for each in readings)
        if near > _NEAR_DAYS or far - near <= _FURTHER_DAYS:
            raise
        return readings[0]
    if not stamps.dated and stamps.period is Period.DAY:
        days = _numbers(days_near(when.today, clock.cells, order), clock.cells)
        if len(days) == len(stamps.numbers) and _distance(days, when) <= 6 * _NEAR_DAYS:
            return Stamps(days, None, True)
    return stamps


def expiry_days(cells: Sequence[Cell], codes: Array, days: Array, order: DateOrder | None) -> Array:
    """For each line, in the date order that puts them nearest to their `days`. 0 is unknown."""
    last = date.fromordinal(int(days.max()))
    readings = [
        _numbers(days_near(last, cells, each), cells)[codes]
        for each in ([order] if order else DateOrder)
    ]
    best = min(readings, key=lambda each: np.nan_to_num(np.abs(each - days), nan=_FAR).sum())
    found: Array = np.nan_to_num(best)
    return found


def _numbers(days: dict[Cell, int | None], cells: Sequence[Cell]) -> Array:
    return np.array([days[cell] or np.nan for cell in cells], float)


def _distance(days: Array, when: When) -> float:
    """Of the furthest day, from today or from the end of the ledger."""
    anchors = (day.toordinal() for day in (when.today, when.latest) if day)
    return min(float(np.nan_to_num(np.abs(days - each), nan=_FAR).max()) for each in anchors)
