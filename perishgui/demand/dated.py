"""One product's demand on dated days, against its level.

Days are numbered as `date.toordinal` does.
"""

import math
from collections.abc import Sequence
from datetime import date
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.occasions import Occasion, occasions
from perishgui.demand.profile import DEPTHS, NO_PROFILE, Profile, weekdays
from perishgui.model.calendar import Event, EventKind, Schedule
from perishgui.model.catalogue import label_key
from perishgui.model.scenario import Scenario
from perishgui.model.week import FLAT_WEEK

# A learnt lift smaller than this is applied, but not worth a line.
_WORTH_SAYING = 0.05
# What a day says about the level, against an ordinary one, since its own factor is uncertain.
_CENTRAL_WEIGHT, _NEAR_WEIGHT, _EVENT_WEIGHT = 0.3, 0.9, 0.5


class LiftSource(StrEnum):
    LEARNT = "learnt"
    TYPED = "typed"
    # From the price elasticity, for a promotion like which there has been none.
    ASSUMED = "assumed"
    # It has no past, so its factor is 1 until the planner gives one.
    UNKNOWN = "unknown"


class Lift(NamedTuple):
    """What a holiday, an event or a promotion does to one day, against its usual weekday."""

    day: date
    cause: str
    factor: float
    source: LiftSource


# A cause, which is empty if it is not worth saying, its factor and where that came from.
_Effect = tuple[str, float, LiftSource]


class DatedDemand(NamedTuple):
    scenario: Scenario
    schedule: Schedule = Schedule()
    profile: Profile = NO_PROFILE

    def factors(self, days: range) -> Array:
        """Each day's demand at a level of 1: weekday × season × holiday or event × promotion."""
        return self.effects.factors(days)

    def lifts(self, days: range) -> list[Lift]:
        """In order of day. A day may have both a promotion and a holiday or event."""
        return self.effects.lifts(days)

    @property
    def effects(self) -> "DatedEffects":
        s = self.scenario
        week = s.weekday_factors or FLAT_WEEK
        return DatedEffects(self.schedule, self.profile, week, s.list_price, s.primary_elasticity)


class DatedEffects(NamedTuple):
    """The same for a history, which has no scenario yet."""

    schedule: Schedule = Schedule()
    profile: Profile = NO_PROFILE
    week: Sequence[float] = FLAT_WEEK
    list_price: float = 1.0
    elasticity: float = 0.0

    def factors(self, days: range) -> Array:
        factors: Array = np.array(self.week)[weekdays(days)] * self.beyond_weekday(days)
        return factors

    def beyond_weekday(self, days: range) -> Array:
        factors = self.profile.season_factors(days, self.schedule.country)
        for lifts in (self._holidays_and_events(days), self._promotions(days)):
            if lifts:
                factors[[day - days.start for day in lifts]] *= [f for _, f, _ in lifts.values()]
        factors[self.schedule.closed(days)] = 0.0
        return factors

    def lifts(self, days: range) -> list[Lift]:
        closed = self.schedule.closed(days)
        return sorted(
            Lift(date.fromordinal(day), cause, factor, source)
            for lifts in (self._holidays_and_events(days), self._promotions(days))
            for day, (cause, factor, source) in lifts.items()
            if cause and self.week[(day - 1) % 7] and not closed[day - days.start]
        )

    def closed_dates(self, days: range) -> set[date]:
        return {date.fromordinal(days[at]) for at in np.flatnonzero(self.schedule.closed(days))}

    def weights(self, days: range) -> Array:
        """How much each day's sales say about the level, where an ordinary day's count 1."""
        weights = _holiday_weights(self.schedule.country, days).copy()
        for kind in (EventKind.DEMAND, EventKind.PROMOTION):
            for event in self.schedule.during(days, kind):
                weights[event.within(days)] = np.minimum(weights[event.within(days)], _EVENT_WEIGHT)
        return weights

    def _holidays_and_events(self, days: range) -> dict[int, _Effect]:
        near, found = occasions(self.schedule.country, days), {}
        for day, occasion in near.items():
            if lift := self._of_holiday(day, occasion):
                found[day] = lift
        typed = set()
        for event in self.schedule.during(days, EventKind.DEMAND):
            lift = self._of_event(event)
            for day in days[event.within(days)]:
                if event.factor is not None:
                    found[day] = lift
                    typed.add(day)
                elif day not in typed and not (day in found and outranks_events(near.get(day))):
                    found[day] = lift
        return found

    def _promotions(self, days: range) -> dict[int, _Effect]:
        found: dict[int, _Effect] = {}
        for event in self.schedule.during(days, EventKind.PROMOTION):
            found |= dict.fromkeys(days[event.within(days)], self._of_promotion(event))
        return found

    def _of_holiday(self, day: int, occasion: Occasion) -> _Effect | None:
        effect = self.profile.holidays.get(occasion.name, {}).get(occasion.distance)
        if effect is None:
            return (occasion.title, 1.0, LiftSource.UNKNOWN) if occasion.matters else None
        factor = math.exp(effect) * (self.week[(day - 1) % 7] or 1) ** (occasion.weekday_share - 1)
        is_said = occasion.matters or abs(factor - 1) >= _WORTH_SAYING
        return occasion.title if is_said else "", factor, LiftSource.LEARNT

    def _of_event(self, event: Event) -> _Effect:
        cause = event.title
        if event.factor is not None:
            return cause, event.factor, LiftSource.TYPED
        if (effect := self.profile.events.get(label_key(event.label))) is None:
            return cause, 1.0, LiftSource.UNKNOWN
        return cause, math.exp(effect), LiftSource.LEARNT

    def _of_promotion(self, event: Event) -> _Effect:
        cause, share = event.title, event.share_off(self.list_price)
        if event.factor is not None:
            return cause, event.factor, LiftSource.TYPED
        if not self.profile.promotions:
            return cause, (1 - share) ** -self.elasticity, LiftSource.ASSUMED
        return cause, float(promotion_factors(share, self.profile.promotions)), LiftSource.LEARNT


def outranks_events(occasion: Occasion | None) -> bool:
    """Whether a day is learnt as this occasion, even if a labelled event covers it too."""
    return occasion is not None and occasion.is_central


def promotion_factors(shares_off: Array | float, elasticities: Sequence[float]) -> Array:
    """Beyond the deepest that is learnt, the lift grows only in a straight line."""
    within = np.minimum(shares_off, DEPTHS[-1])
    lift = (1 - within) ** -np.interp(within, DEPTHS, elasticities) - 1
    factors: Array = 1 + lift * np.maximum(np.divide(shares_off, DEPTHS[-1]), 1)
    return factors


@lru_cache(maxsize=32)
def _holiday_weights(country: str | None, days: range) -> Array:
    weights = np.ones(len(days))
    for day, occasion in occasions(country, days).items():
        weights[day - days.start] = _CENTRAL_WEIGHT if occasion.is_central else _NEAR_WEIGHT
    return weights
