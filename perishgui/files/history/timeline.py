"""What a row covers, and which periods belong to each product's history."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from perishgui.arrays import Array
from perishgui.errors import FileError
from perishgui.files.history.gaps import idle
from perishgui.files.history.layout import Period, Question, Setting
from perishgui.files.history.periods import Stamps
from perishgui.files.history.tally import Sum, Sums
from perishgui.model.units import counted

SPACINGS = {Period.DAY: 1, Period.WEEK: 7, Period.MONTH: 30}
_FEWEST_STEPS = 8
_LONGEST_HISTORY = 1_000_000
# An export that writes this many zeros for each row that it omits does not mean zero by omission.
_ZEROS_WRITTEN = 0.25


def spacing_of(stamps: Stamps | None, steps: Array, stated: Period | None) -> int | None:
    """The days that a row covers, or None if nothing says. `steps` lie between a group's dates."""
    if stamps and not stamps.dated and stamps.period is Period.DAY and not stated:
        return _usual_step(steps)
    if stamps is None or not stamps.dated:
        period = stated or (stamps.period if stamps else None)
        return SPACINGS[period] if period else None
    found = SPACINGS[stamps.period] if stamps.period else _usual_step(steps)
    if stated and SPACINGS[stated] > found and len(steps):
        raise Question(
            f"The dates are less than a {stated} apart, so a row cannot cover one.",
            Setting.ROW_COVERS,
        )
    return SPACINGS[stated] if stated and not stamps.period else found


def _usual_step(steps: Array) -> int:
    """A slow seller's dates are far apart too, but not evenly."""
    if len(steps) < 3 or (steps < 6).mean() > 0.4:
        return 1
    for days, slack in ((7, 0), (14, 1), (30, 2), (91, 2), (365, 1)):
        near = np.abs(steps - days) <= slack
        whole = np.abs(steps - days * np.maximum(np.round(steps / days), 1)) <= slack
        if near.mean() >= 0.6 or (whole.mean() >= 0.95 and near.mean() >= 0.2):
            return days
    # Totals that were written down a day early or late, or three times a month.
    low, usual, high = np.quantile(steps, [0.1, 0.5, 0.9])
    if len(steps) >= _FEWEST_STEPS and usual <= 11 and high - low <= 4:
        return 7 if usual <= 8 else 10
    return 1


def is_weekly(days: Array) -> bool:
    """Throughout, or at either end, as when weekly and daily exports were joined."""
    steps = np.diff(days)
    ends = (steps[: 2 * _FEWEST_STEPS], steps[-2 * _FEWEST_STEPS :])
    return len(steps) >= _FEWEST_STEPS and (
        _usual_step(steps) >= 7 or any((end == 7).mean() > 0.7 for end in ends)
    )


@dataclass
class Filled:
    """How many periods without a row were taken each way."""

    zeros: int = 0
    closed: int = 0
    off_sale: int = 0

    def notes(self, period: str) -> list[str]:
        notes = []
        if self.zeros:
            notes.append(f"Counted {counted(self.zeros, period)} with no sales figure as zero.")
        if self.closed:
            notes.append(f"Left out {counted(self.closed, period)} when the shop seems shut.")
        if self.off_sale:
            notes.append(
                f"Left out {counted(self.off_sale, period)} when a product seems off sale."
            )
        return notes


class Timeline:
    """`times` count periods. `spans` are the groups' parts of them, and of the sums."""

    def __init__(
        self,
        times: Array,
        sums: Sums,
        spans: Mapping[int, slice],
        stores: Mapping[int, str | None],
        has_weekdays: bool,
    ) -> None:
        self._times, self._sums, self._spans, self._stores = times, sums, spans, stores
        self._has_weekdays, self.filled = has_weekdays, Filled()
        members = defaultdict(list)
        for group, span in spans.items():
            members[stores[group]].append(span)
        self._open = {store: self._opening(parts) for store, parts in members.items()}
        written = int(((sums[Sum.UNITS] == 0) & (sums[Sum.LINES] == 1)).sum())
        self._omits_zeros = True
        if written:
            omitted = sum(int((self._periods(group)[1] < 0).sum()) for group in spans)
            self._omits_zeros = written < max(_ZEROS_WRITTEN * omitted, 3)

    def periods(self, group: int) -> tuple[Array, Array]:
        """The group's periods on sale, and for each its element of the sums, or −1."""
        times, rows = self._periods(group)
        span = self._spans[group]
        self.filled.zeros += int(((rows < 0) | (self._sums[Sum.LINES][rows] == 0)).sum())
        within = (self._open[self._stores[group]] >= self._times[span][0]).sum()
        self.filled.off_sale += max(int(within) - len(times), 0)
        return times, rows

    def last_open(self, group: int) -> int:
        return int(self._open[self._stores[group]][-1])

    def _periods(self, group: int) -> tuple[Array, Array]:
        span, times = self._spans[group], self._open[self._stores[group]]
        own = np.flatnonzero(np.isin(self._times[span], times)) + span.start
        rows = np.full(len(times), -1)
        rows[np.searchsorted(times, self._times[own])] = own
        has_row = (rows >= 0) & (self._sums[Sum.LINES][rows] > 0)
        kept = has_row
        if self._omits_zeros:
            kept = has_row | idle(has_row, self._sums[Sum.UNITS][own], self._weekdays(times))
        return times[kept], rows[kept]

    def _opening(self, spans: list[slice]) -> Array:
        """The periods in which a store was open."""
        times, lines, units = (
            np.concatenate([each[span] for span in spans])
            for each in (self._times, self._sums[Sum.LINES], self._sums[Sum.UNITS])
        )
        first = int(times.min())
        if times.max() - first > _LONGEST_HISTORY:
            raise FileError("The periods are too far apart to be those of one history.")
        has_row = np.bincount(times - first, lines) > 0
        every = np.arange(len(has_row)) + first
        sales = np.bincount(times - first, np.nan_to_num(units))
        # With many products, the number that sold shows a busy shop, whatever they are sold in.
        selling = np.bincount(times - first, lines)
        evidence = (
            selling if np.median(selling[has_row]) >= 6 and np.ptp(selling[has_row]) else sales
        )
        is_open = has_row | idle(has_row, evidence, self._weekdays(every))
        self.filled.closed += int((~is_open).sum())
        return every[is_open]

    def _weekdays(self, times: Array) -> Array | None:
        return times % 7 if self._has_weekdays else None
