"""What one product would have sold on its special days, had they been ordinary ones."""

from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.dated import outranks_events
from perishgui.demand.history import History
from perishgui.demand.noise import hazard
from perishgui.demand.occasions import occasions
from perishgui.demand.profile import SATURDAY, Profile, weekdays
from perishgui.model.calendar import EventKind, Schedule
from perishgui.model.catalogue import label_key

# The level is a two-sided exponential mean of the ordinary days.
_KERNEL = np.exp(-np.abs(np.arange(-60, 61)) / 9)
_LEAST_ORDINARY_DAYS, _LEAST_NEARBY = 14, 0.5
_LEAST_VARIANCE = 0.1**2
# Prices must vary by about this much, in logarithms summed over days, to show their effect.
_PRICE_EVIDENCE = 0.3
# A day that would have sold this many does not sell none by chance.
_NEVER_NONE = 6

Key = tuple[str, int] | str


class SpecialDays(NamedTuple):
    """A row for each day. Its key is an occasion's, an event's label, or "" for a mere promotion.

    `expected` leaves out the weekday as far as the occasion replaces it.
    """

    keys: list[Key]
    days: Array
    units: Array
    sold_out: Array
    expected: Array
    shares_off: Array


class Baseline(NamedTuple):
    """On ordinary days, the variance of sales is `chance` × mean + `variance` × mean².

    `surprises` has the relative error of each of `days`, or NaN if it was not ordinary. `weekly`
    has a row for each week: the logarithms of its level, and of its weekend over its other days.
    """

    days: range
    special: SpecialDays
    week: Array
    chance: float
    variance: float
    surprises: Array
    weekly: Array

    @property
    def first_week(self) -> int:
        return (self.days.start - 1) // 7

    def in_season(self, profile: Profile, country: str | None) -> "Baseline":
        """With as much of the season on its special days as the days around them did not show."""
        if not (profile.season or profile.weekend):
            return self
        ordinary, factors = (
            np.isfinite(self.surprises) * 1.0,
            profile.season_factors(self.days, country),
        )
        missed = factors * _smooth(ordinary) / _smooth(ordinary * factors)
        at = self.special.days - self.days.start
        expected = self.special.expected * missed[at]
        return self._replace(special=self.special._replace(expected=expected))


def baseline(history: History, schedule: Schedule, list_price: float) -> Baseline | None:
    """Of a clean daily history. None if it has too few ordinary days."""
    if history.weekday is None or history.day is None or not history.units.any():
        return None
    days = range(int(history.day[0]), int(history.day[-1]) + 1)
    columns = np.zeros((4, len(days)))
    at = history.day.astype(int) - days.start
    columns[:, at] = history.units, np.log(history.price), history.censored, np.ones(len(at))
    units, log_price, sold_out, known = *columns[:2], *(columns[2:] > 0)
    keys, weekday_share, is_event, is_calm = _keys(schedule, days)
    shares_off = schedule.shares_off(days, list_price)
    ordinary = known & ~is_event & (shares_off == 0)
    is_calm &= ordinary
    ordinary[list(keys)] = False
    if ordinary.sum() < _LEAST_ORDINARY_DAYS or not units[ordinary].any():
        return None

    whole, nearby = not (units % 1).any(), _smooth(ordinary * 1.0)
    level = _smooth(units * ordinary) / nearby
    week = _week(units[ordinary], level[ordinary], weekdays(days)[ordinary], whole)
    exposure = week[weekdays(days)]
    cheapness = np.where(shares_off, 0, _smooth(log_price * ordinary) / nearby - log_price) * known
    elasticity = _elasticity(units[ordinary], (level * exposure)[ordinary], cheapness[ordinary])
    exposure *= np.exp(elasticity * cheapness)
    mean = _mean(units, exposure, ordinary)
    if (short := sold_out & ordinary).any():
        spread = np.std((units - mean)[ordinary]) * (mean[short] / mean[ordinary].mean()) ** 0.75
        units[short] = mean[short] + spread * hazard((units - mean)[short] / (spread + 1e-9))
        mean = _mean(units, exposure, ordinary)

    errors, size = (units - mean)[ordinary], mean[ordinary]
    total, counted = (errors**2).sum() / (size**2).sum(), size.sum() / (size**2).sum()
    chance = min(total / counted, 1.0) if whole else 0.0
    off_sale = (units == 0) & ((mean >= _NEVER_NONE) | (not whole))
    rows = np.flatnonzero(known & ~ordinary & ~off_sale & (nearby >= _LEAST_NEARBY))
    rows = rows[[row in keys or not is_event[row] for row in rows.tolist()]]
    expected = mean * week[weekdays(days)] ** (weekday_share - 1)
    special = SpecialDays(
        [keys.get(row, "") for row in rows.tolist()], days.start + rows, units[rows],
        sold_out[rows], expected[rows], shares_off[rows],
    )  # fmt: skip
    surprises = np.where(ordinary, np.minimum(units / mean - 1, 2), np.nan).astype(np.float32)
    weekly = _weekly(days, units * is_calm, exposure * is_calm, 0.5 * chance + 0.01 * size.mean())
    variance = max(total - chance * counted, _LEAST_VARIANCE)
    return Baseline(days, special, week, chance, variance, surprises, weekly)


def _week(units: Array, level: Array, weekday: Array, whole: bool) -> Array:
    """Each weekday starts with one average day, or ten sales."""
    sold, due = np.bincount(weekday, units, 7), np.bincount(weekday, level, 7)
    start = max(units.mean(), 10 * whole)
    week: Array = (sold + start) / (due + start)
    week /= week[due > 0].mean()
    return week


def _weekly(days: range, units: Array, exposure: Array, least: float) -> Array:
    """`least` is added to every sum of sales, so that none is 0."""
    week = (np.arange(len(days)) + weekdays(days)[0]) // 7
    part, size = 2 * week + (weekdays(days) >= SATURDAY), 2 * week[-1] + 2
    sold, due = (np.bincount(part, each, size).reshape(-1, 2) for each in (units, exposure))
    level = np.log(
        (sold.sum(axis=1) + least) / np.where(due.sum(axis=1) > 1.5, due.sum(axis=1), np.nan)
    )
    parts = np.log((sold + least) / np.where(due, due, np.nan))
    return np.column_stack([level, parts[:, 1] - parts[:, 0]])


def _keys(schedule: Schedule, days: range) -> tuple[dict[int, Key], Array, Array, Array]:
    """By position: what each special day teaches, and the weekday's share in each day.

    Then which days have an event, and which are too little moved by holidays to hide the season.
    """
    near = occasions(schedule.country, days)
    keys: dict[int, Key] = {day - days.start: each.key for day, each in near.items()}
    weekday_share, is_event = np.ones(len(days)), np.zeros(len(days), bool)
    weekday_share[list(keys)] = [each.weekday_share for each in near.values()]
    is_calm = np.ones(len(days), bool)
    is_calm[list(keys)] = [not (each.is_central or each.great) for each in near.values()]
    for event in schedule.during(days, EventKind.DEMAND):
        is_event[event.within(days)] = True
        for day in days[event.within(days)]:
            if outranks_events(near.get(day)):
                continue
            if event.label:
                keys[day - days.start] = label_key(event.label)
            else:
                keys.pop(day - days.start, None)
    return keys, weekday_share, is_event, is_calm


def _mean(units: Array, exposure: Array, ordinary: Array) -> Array:
    """Each day is left out of its own level, or its error would look too small."""
    sold, due = (_smooth(each * ordinary) - each * ordinary for each in (units, exposure))
    level = np.maximum(sold / np.maximum(due, 1e-9), 0.05 * units[ordinary].mean())
    mean: Array = level * exposure
    return mean


def _smooth(values: Array) -> Array:
    reach = len(_KERNEL) // 2
    sums: Array = np.convolve(values, _KERNEL)[reach:-reach] + 1e-12
    return sums


def _elasticity(units: Array, mean: Array, cheapness: Array) -> float:
    """A rough one, so that an offer which the calendar lacks is not taken for a holiday."""
    surplus = np.log((units + 0.3 * mean + 1e-9) / (1.3 * mean + 1e-9)) * 1.3
    slope = cheapness @ (surplus - surplus.mean()) / (cheapness @ cheapness + _PRICE_EVIDENCE)
    return float(np.clip(slope, 0, 4))
