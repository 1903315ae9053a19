"""What a product's past says of dated days. It is small, so that a project can keep it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.occasions import occasions

YEAR, SATURDAY = 365.2425, 5
# The shares off at which the response to a promotion is kept. It is interpolated between them.
DEPTHS = (0.1, 0.2, 0.3, 0.5)


@dataclass(frozen=True, slots=True)
class Profile:
    """Effects are logarithms of factors. What is absent has no past to learn from.

    `holidays` are by the name and distance of an `Occasion`, and `events` by `label_key`.
    `promotions` has an elasticity for each of `DEPTHS`. `season` is a Fourier series: a constant
    that makes it 0 on the last day learnt from, and then each harmonic's cosine and sine.
    `weekend` is another, for how much more than usual the weekend stands out from the week.
    `checksum` is of what it was learnt from.
    """

    holidays: Mapping[str, Mapping[int, float]] = field(default_factory=dict)
    events: Mapping[str, float] = field(default_factory=dict)
    promotions: tuple[float, ...] = ()
    season: tuple[float, ...] = ()
    weekend: tuple[float, ...] = ()
    checksum: int = 0

    def season_factors(self, days: range, country: str | None) -> Array:
        effects = np.zeros(len(days))
        if self.season:
            effects += _daily_waves(days, len(self.season)) @ self.season
        if self.weekend:
            effects += _weekend_waves(days, len(self.weekend), country) @ self.weekend
        factors: Array = np.exp(effects)
        return factors


def weekdays(days: range) -> Array:
    """Monday is 0."""
    return np.arange(days.start - 1, days.stop - 1) % 7


def waves(days: Array, count: int) -> Array:
    """The first terms of a yearly Fourier series, with a row for each day."""
    term = np.arange(count)
    angles = np.outer(days * (2 * np.pi / YEAR), (term + 1) // 2)
    terms: Array = np.where((term % 2 == 1) | (term == 0), np.cos(angles), np.sin(angles))
    return terms


@lru_cache(maxsize=32)
def _daily_waves(days: range, count: int) -> Array:
    return waves(np.arange(days.start, days.stop), count)


@lru_cache(maxsize=32)
def _weekend_waves(days: range, count: int, country: str | None) -> Array:
    """They leave a week's total alone. They fade with the weekday on a holiday."""
    contrast = (weekdays(days) >= SATURDAY) - 2 / 7
    for day, occasion in occasions(country, days).items():
        contrast[day - days.start] *= occasion.weekday_share
    terms: Array = _daily_waves(days, count) * contrast[:, None]
    return terms


NO_PROFILE = Profile()
