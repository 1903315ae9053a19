"""One product's demand on dated days, against its level."""

from datetime import date
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.model.calendar import EventKind, Schedule
from perishgui.model.scenario import Scenario


class Source(StrEnum):
    LEARNT = "learnt"
    TYPED = "typed"
    # From the price elasticity, for a promotion like which there has been none.
    ASSUMED = "assumed"
    # It has no past, so its factor is 1 until the planner gives one.
    UNKNOWN = "unknown"


class Lift(NamedTuple):
    """What a holiday, an event or a promotion does to one day's demand."""

    day: date
    cause: str
    factor: float
    source: Source


class DatedDemand(NamedTuple):
    """Days are numbered as `date.toordinal` does."""

    scenario: Scenario
    schedule: Schedule = Schedule()

    def factors(self, days: range) -> Array:
        """Each day's demand at a level of 1: weekday × season × holiday or event × promotion."""
        week = np.array(self.scenario.weekday_factors or [1.0] * 7)
        factors: Array = week[np.arange(days.start - 1, days.stop - 1) % 7]
        for lift in self.lifts(days):
            factors[lift.day.toordinal() - days.start] *= lift.factor
        return np.where(self.schedule.closed(days), 0.0, factors)

    def lifts(self, days: range) -> list[Lift]:
        """In order of day. A day may have both a promotion and a holiday or event."""
        found = {}
        for kind in (EventKind.DEMAND, EventKind.PROMOTION):
            for event in self.schedule.during(days, kind):
                factor, source = event.factor, Source.TYPED
                if factor is None and kind is EventKind.PROMOTION:
                    price = 1 - event.share_off(self.scenario.list_price)
                    factor, source = price**-self.scenario.primary_elasticity, Source.ASSUMED
                elif factor is None:
                    factor, source = 1.0, Source.UNKNOWN
                cause = event.label or kind.capitalize()
                for day in days[event.within(days)]:
                    found[day, kind] = Lift(date.fromordinal(day), cause, factor, source)
        return sorted(found.values())
