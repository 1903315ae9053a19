"""A holiday is not a closure, but one on which a store sold nothing in earlier years may be."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.history import History
from perishgui.demand.occasions import occasions
from perishgui.model.calendar import Event, EventKind, Schedule

_LATEST_YEARS = 3
# A day without sales tells only if nearly all such weekdays around it had some.
_WEEKS_AROUND, _USUALLY_OPEN, _LEAST_WEEKS = np.array([-5, -4, -3, -2, -1, 1, 2, 3, 4, 5]), 0.75, 3
# A store that sells fewer than this a day may sell none by chance.
_BUSY = 4
# A longer gap is a want of records.
_LONGEST_CLOSURE = 16


class Closure(NamedTuple):
    """A coming day on which the store sold nothing in each of `years`."""

    day: date
    store: str | None
    title: str
    years: tuple[int, ...]

    @property
    def event(self) -> Event:
        return Event(self.day, self.day, EventKind.CLOSED, store=self.store, label=self.title)

    def is_settled_by(self, schedule: Schedule) -> bool:
        """Whether the calendar has it closed, or open with a factor for its demand."""
        day = range(self.day.toordinal(), self.day.toordinal() + 1)
        factors = (
            event.factor
            for event in schedule.during(day, EventKind.DEMAND)
            if event.first == event.last
        )
        return bool(schedule.closed(day).any()) or any(factors)

    @property
    def reason(self) -> str:
        *earlier, last = map(str, self.years)
        years = f"{', '.join(earlier)} and {last}" if earlier else last
        return f"nothing was sold on {self.title} in {years}"


def closures_to_confirm(closures: Iterable[Closure]) -> str:
    return (
        f"Taken as open, but perhaps closed: {closures_in_words(closures)}. If so, add it to the "
        "calendar."
    )


def closures_in_words(closures: Iterable[Closure]) -> str:
    """Stores that were shut alike are named together."""
    stores = defaultdict(list)
    for each in sorted(closures, key=lambda each: (each.day, each.store or "")):
        stores[each.day, each.reason].append(each.store)
    return "; ".join(
        f"{day:%a} {day}{f' in {where}' if where else ''} ({reason})"
        for (day, reason), names in stores.items()
        for where in [", ".join(filter(None, names))]
    )


class Trading(NamedTuple):
    """For each of a store's `days`, whether it sold anything."""

    days: range
    sold: Array

    @classmethod
    def of(cls, histories: Iterable[History]) -> "Trading | None":
        """None unless they are by the day, and sell enough for a day without sales to tell."""
        days, units = [], []
        for history in histories:
            if history.day is not None and history.spacing < 7:
                usable = np.isfinite(history.day + history.units)
                days.append(history.day[usable].astype(int))
                units.append(history.units[usable].clip(0))
        if not days or not len(day := np.concatenate(days)):
            return None
        totals = np.bincount(day - day.min(), np.concatenate(units))
        if not totals.any() or (not (totals % 1).any() and np.median(totals[totals > 0]) < _BUSY):
            return None
        return cls(range(day.min(), day.max() + 1), totals > 0)

    def closed_days(self, country: str | None) -> list[int]:
        """The days on or near a holiday on which it was shut, though that weekday trades."""
        return [day for day in occasions(country, self.days) if self._was_closed(day)]

    def likely_closures(self, country: str | None, store: str | None, days: range) -> list[Closure]:
        """The holidays among these days on which it was shut in the latest years, every time."""
        past = defaultdict(list)
        for day, occasion in occasions(country, self.days).items():
            if (closed := self._was_closed(day)) is not None:
                past[occasion.key].append((date.fromordinal(day).year, closed))
        found = []
        for day, occasion in occasions(country, days).items():
            latest = past[occasion.key][-_LATEST_YEARS:]
            is_holiday = occasion.is_named or (occasion.great and len(latest) > 1)
            if is_holiday and latest and all(closed for _, closed in latest):
                years = tuple(sorted({year for year, _ in latest}))
                found.append(Closure(date.fromordinal(day), store, occasion.title, years))
        return found

    def _was_closed(self, day: int) -> bool | None:
        """None if the day does not tell."""
        at = day - self.days.start
        if self.sold[at]:
            return False
        around = at + 7 * _WEEKS_AROUND
        around = self.sold[around[(around >= 0) & (around < len(self.sold))]]
        gap = sum(int(np.r_[side, True].argmax()) for side in (self.sold[at::-1], self.sold[at:]))
        tells = len(around) >= _LEAST_WEEKS and around.mean() >= _USUALLY_OPEN
        return True if tells and gap <= _LONGEST_CLOSURE else None
