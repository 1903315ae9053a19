"""What one product would have sold on its special days, had they been ordinary ones."""

from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.dated import outranks_events
from perishgui.demand.history import History
from perishgui.demand.noise import hazard
from perishgui.demand.occasions import occasions
from perishgui.demand.profile import Profile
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

    `weekly` has the logarithm of each week's level from `first_week` on, or NaN. `surprises` has
    each ordinary day's relative error from `first_day` on.
    """

    special: SpecialDays
    week: Array
    chance: float
    variance: float
    first_week: int
    weekly: Array
    first_day: int
    surprises: Array

    def in_season(self, season: tuple[float, ...]) -> "Baseline":
        """With as much of the season on its special days as the days around them did not show."""
        if not season:
            return self
        ordinary = np.isfinite(self.surprises) * 1.0
        days = range(self.first_day, self.first_day + len(ordinary))
        factors = Profile(season=season).season_factors(days)
        missed = factors * _smooth(ordinary) / _smooth(ordinary * factors)
        expected = self.special.expected * missed[self.special.days - days.start]
        return self._replace(special=self.special._replace(expected=expected))


def baseline(history: History, schedule: Schedule, list_price: float) -> Baseline | None:
    """Of a clean daily history. None if it has too few ordinary days."""
    if history.weekday is None or history.day is None or not history.units.any():
        return None
    days = range(int(history.day[0]), int(history.day[-1]) + 1)
    at = history.day.astype(int) - days.start
    units, sold_out, log_price = (
        np.full(len(days), np.nan),
        np.zeros(len(days), bool),
        np.zeros(len(days)),
    )
    units[at], sold_out[at], log_price[at] = history.units, history.censored, np.log(history.price)
    known = ~np.isnan(units) & ~schedule.closed(days)
    units = np.nan_to_num(units)
    keys, weekday_share, is_event = _keys(schedule, days)
    shares_off = schedule.shares_off(days, list_price)
    ordinary = known & ~is_event & (shares_off == 0)
    ordinary[list(keys)] = False
    if ordinary.sum() < _LEAST_ORDINARY_DAYS or not units[ordinary].any():
        return None

    weekday, nearby = np.arange(days.start - 1, days.stop - 1) % 7, _smooth(ordinary * 1.0)
    level = _smooth(units * ordinary) / nearby
    sold, due = (np.bincount(weekday, each * ordinary, 7) for each in (units, level))
    # Each weekday starts with one average day, or ten sales.
    start = max(units[ordinary].mean(), 10 * (not (units % 1).any()))
    week = (sold + start) / (due + start)
    week /= week[due > 0].mean()
    cheapness = np.where(shares_off, 0, _smooth(log_price * ordinary) / nearby - log_price) * known
    elasticity = _elasticity(
        units[ordinary], (level * week[weekday])[ordinary], cheapness[ordinary]
    )
    exposure = week[weekday] * np.exp(elasticity * cheapness)
    mean = _mean(units, exposure, ordinary)
    if (short := sold_out & ordinary).any():
        spread = np.std((units - mean)[ordinary]) * (mean[short] / mean[ordinary].mean()) ** 0.75
        units[short] = mean[short] + spread * hazard((units - mean)[short] / (spread + 1e-9))
        mean = _mean(units, exposure, ordinary)

    errors, size = (units - mean)[ordinary], mean[ordinary]
    total, counted = (errors**2).sum() / (size**2).sum(), size.sum() / (size**2).sum()
    chance = min(total / counted, 1.0) * (not (history.units % 1).any())
    shut = (units == 0) & ((mean >= _NEVER_NONE) | (chance == 0))
    rows = np.flatnonzero(known & ~ordinary & ~shut & (nearby >= _LEAST_NEARBY))
    rows = rows[[row in keys or not is_event[row] for row in rows.tolist()]]
    expected = mean * week[weekday] ** (weekday_share - 1)
    special = SpecialDays(
        [keys.get(row, "") for row in rows.tolist()], days.start + rows, units[rows],
        sold_out[rows], expected[rows], shares_off[rows],
    )  # fmt: skip
    number = np.arange(days.start - 1, days.stop - 1) // 7
    calm = known & ~is_event & (shares_off == 0) & ~shut
    calm[
        [
            day - days.start
            for day, o in occasions(schedule.country, days).items()
            if o.is_central or o.great
        ]
    ] = False
    sold, due = (np.bincount(number - number[0], each * calm) for each in (units, exposure))
    weekly = np.log((sold + 0.5 * chance + 1e-3 * size.mean()) / np.where(due > 1.5, due, np.nan))
    surprises = np.where(ordinary, np.minimum(units / mean - 1, 2), np.nan).astype(np.float32)
    variance = max(total - chance * counted, _LEAST_VARIANCE)
    return Baseline(special, week, chance, variance, number[0], weekly, days.start, surprises)


def _keys(schedule: Schedule, days: range) -> tuple[dict[int, Key], Array, Array]:
    """By position: what each special day teaches, the weekday's share, and the days of events."""
    near = occasions(schedule.country, days)
    keys: dict[int, Key] = {day - days.start: each.key for day, each in near.items()}
    weekday_share, is_event = np.ones(len(days)), np.zeros(len(days), bool)
    weekday_share[list(keys)] = [each.weekday_share for each in near.values()]
    for event in schedule.during(days, EventKind.DEMAND):
        is_event[event.within(days)] = True
        for day in days[event.within(days)]:
            if outranks_events(near.get(day)):
                continue
            if event.label:
                keys[day - days.start] = label_key(event.label)
            else:
                keys.pop(day - days.start, None)
    return keys, weekday_share, is_event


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
