"""Finds a first or last day of which an export holds only some hours."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from perishgui.arrays import Array
from perishgui.files.history.conversion_cache import ConversionCache
from perishgui.files.history.sample import Sample
from perishgui.files.sheets.sheet import Cell

_TIME = re.compile(r"(?<![\d:+])(\d\d?)[:h]\d\d")
_MORNING, _AFTERNOON = r"(?i)(?<![a-z])a\.? ?m\b|오전|上午", r"(?i)(?<![a-z])p\.? ?m\b|오후|下午"
_HOURS, _NO_TIME = 25, 24
# The missing hours must hold this share of a usual day's lines, and too many to lack by chance.
_LEAST_SHARE, _LEAST_LINES = 0.1, 3
_RARE = 0.1


class PartDays:
    """Counts the lines in each hour of each date. `column` gives their times, if any does."""

    def __init__(self, sample: Sample, date: int) -> None:
        rows = sample.rows[:200]
        timed = (
            at
            for at in (date, *range(len(sample.titles)))
            if {_hour(row[at]) for row in rows} - {0, _NO_TIME}
            and 2 * sum(_hour(row[at]) != _NO_TIME for row in rows) > len(rows)
        )
        self.column = next(timed, None)
        self._hours = ConversionCache(_hour)
        self._lines = Counter[int]()

    def count(self, dates: Array, times: Sequence[Cell], sold: Array) -> None:
        slots = dates * _HOURS + self._hours.array(times, int)
        slots, lines = np.unique(slots[sold], return_counts=True)
        self._lines.update(dict(zip(slots.tolist(), lines.tolist(), strict=True)))

    def last_hour(self, days: Array, day: int) -> int | None:
        """Of that day's lines, if they are timed. `days` has the day of each date's code."""
        hours = [slot % _HOURS for slot in self._lines if days[slot // _HOURS] == day]
        return max(hours) if hours and _NO_TIME not in hours else None

    def found(self, days: Array) -> dict[int, str]:
        """Each such day, and what shows it. `days` has the day of each date's code."""
        codes, hours = np.divmod(np.array([*self._lines], int), _HOURS)
        seen, rows = np.unique(days[codes], return_inverse=True)
        lines = np.zeros((len(seen), _HOURS))
        np.add.at(lines, (rows, hours), [*self._lines.values()])
        timed = np.isfinite(seen) & (lines[:, _NO_TIME] == 0)
        seen, lines, found = seen[timed], lines[timed, :_NO_TIME], {}
        if len(seen) > 3 and _ends_early(seen, lines):
            found[int(seen[-1])] = f"end before {np.flatnonzero(lines[-1])[-1] + 1:02}:00"
        if len(seen) > 3 and _ends_early(seen[::-1], lines[::-1, ::-1]):
            found[int(seen[0])] = f"start after {np.flatnonzero(lines[0])[0]:02}:00"
        return found


def to_the_hour(cells: Sequence[Cell]) -> Sequence[Cell]:
    """With minutes and seconds as zeros, so that cells repeat and few need to be parsed."""
    try:
        text = np.frombuffer(bytearray("\n".join(cells) + "\n", "utf-8"), np.uint8)  # type: ignore[arg-type]
    except TypeError:
        return cells
    at = np.flatnonzero(text == ord(":")) + 1
    while len(at):
        at = at[(text[at] >= ord(".")) & (text[at] <= ord("9"))]
        text[at] = ord("0")
        at += 1
    rounded = text[:-1].tobytes().decode().split("\n")
    return rounded if len(rounded) == len(cells) else cells


def _hour(cell: Cell) -> int:
    if not (found := _TIME.search(text := str(cell))):
        return _NO_TIME
    if re.search(_AFTERNOON, text):
        return int(found[1]) % 12 + 12
    return int(found[1]) % (12 if re.search(_MORNING, text) else 24)


def _ends_early(days: Array, lines: Array) -> bool:
    """Judged by the same weekday if there are enough, because a shop may shut early on some."""
    alike = (days[:-1] - days[-1]) % 7 == 0
    others = lines[:-1][alike] if alike.sum() >= 2 else lines[:-1]
    later = others[:, np.flatnonzero(lines[-1])[-1] + 1 :].sum(axis=1)
    missed = later.sum() > _LEAST_SHARE * others.sum() and later.mean() >= _LEAST_LINES
    return bool(missed and np.mean(later == 0) < _RARE)
