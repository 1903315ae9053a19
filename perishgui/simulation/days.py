"""The days that the simulator runs on. An ordinary week is the case in which seven repeat."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.model.scenario import Scenario
from perishgui.model.week import EVERY_DAY, FLAT_WEEK


class Days(NamedTuple):
    """Each array has an element for each day of whole weeks from a Monday. Then they repeat."""

    # Demand against an average day's.
    factors: Array
    delivers: Array
    # The days until the next delivery can arrive, and their traffic.
    gaps: Array
    until_delivery: Array
    # A day's orders are for the deliveries that come in `range(*waits[day])` days.
    waits: Array
    longest_wait: int
    # What is added to the rule's level for a delivery on that day.
    level_changes: Array

    @classmethod
    def of(
        cls, factors: Sequence[float] | Array, delivers: tuple[bool, ...],
        takes_orders: tuple[bool, ...], lead_time: int, in_working_days: bool,
    ) -> "Days":  # fmt: skip
        count, gaps = len(delivers), _gaps(delivers)
        so_far = np.concatenate([[0], factors, factors]).cumsum()
        until = so_far[np.arange(count) + gaps] - so_far[:count]
        waits = _waits(takes_orders, lead_time, in_working_days)
        longest = max(int(waits.max()) - 1, lead_time)
        return cls(
            np.array(factors, float), np.array(delivers), gaps, until, waits, longest,
            np.zeros(count),
        )  # fmt: skip

    def deliveries_ordered_on(self, day: int) -> list[int]:
        """In how many days each of them comes."""
        waits = range(*self.waits[day].tolist())
        return [wait for wait in waits if self.delivers[(day + wait) % len(self.delivers)]]


def ordinary_week(scenario: Scenario, daily: bool) -> Days:
    """A period that is no day has no weekday."""
    s = scenario
    if not daily:
        return _week(FLAT_WEEK, EVERY_DAY, EVERY_DAY, s.lead_time, False)
    factors = s.weekday_factors or FLAT_WEEK
    return _week(
        factors, s.delivery_weekdays, s.order_weekdays, s.lead_time, s.lead_in_working_days
    )


@lru_cache(maxsize=256)
def _week(
    factors: tuple[float, ...], delivery_days: tuple[int, ...], order_days: tuple[int, ...],
    lead_time: int, in_working_days: bool,
) -> Days:  # fmt: skip
    delivers, orders = (tuple(d in days for d in EVERY_DAY) for days in (delivery_days, order_days))
    return Days.of(factors, delivers, orders, lead_time, in_working_days)


@lru_cache(maxsize=256)
def _gaps(flags: tuple[bool, ...]) -> Array:
    """From each day to the next that is flagged, or a whole cycle if none is."""
    count = len(flags)
    flagged, days = np.flatnonzero((*flags, *flags, True)), np.arange(count)
    gaps: Array = np.minimum(flagged[flagged.searchsorted(days, "right")] - days, count)
    return gaps


@lru_cache(maxsize=256)
def _waits(takes_orders: tuple[bool, ...], lead_time: int, in_working_days: bool) -> Array:
    """A day's orders reach up to the first delivery that the next order day can still ask for."""
    count, gaps = len(takes_orders), _gaps(takes_orders)
    today = np.arange(count)
    earliest = today + (0 if in_working_days else lead_time)
    for _ in range(lead_time if in_working_days else 0):
        earliest = earliest + gaps[earliest % count]
    first = earliest - today
    stop = gaps + first[(today + gaps) % count]
    waits: Array = np.column_stack([first, stop]) * np.array(takes_orders)[:, None]
    return waits
