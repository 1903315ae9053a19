"""The yearly season, as far as it comes back from year to year and so is no drift.

It is a structural time series model: each week's level is a trend, plus a random walk, plus a
Fourier series, plus noise. How large each part is, and whether there is a season at all, is
averaged over by marginal likelihood.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from scipy.linalg import cho_solve_banded, cholesky_banded

from perishgui.arrays import Array
from perishgui.demand.baseline import Baseline
from perishgui.demand.profile import Profile, waves

_ORDER = np.repeat(np.arange(1, 21), 2)
# Until half a year has been seen twice, a season cannot be told from drift.
_LEAST_WEEKS = 72
# Against a week's noise: the variance of the walk's step, and that of the first harmonic.
_DRIFTS = (0.004, 0.03, 0.15, 0.7, 3.0)
_SIGNALS = np.r_[0, np.geomspace(0.03, 100, 11)]
# The variance of the later harmonics falls off by this power of their order.
_FALL = 3.0
_ODDS_AGAINST = 3.0
_WEEKEND_TERMS = 12
_NEGLIGIBLE = 0.01


def seasons(members: Sequence[Baseline | None], last_day: int) -> list[Profile]:
    """For the products of a category: what they share, plus what is each one's own."""
    known = [each for each in members if each]
    first = min((each.first_week for each in known), default=0)
    count = max((each.first_week + len(each.weekly) for each in known), default=0) - first
    if count < _LEAST_WEEKS:
        return [Profile()] * len(members)
    weekly = np.full((len(members), count, 2), np.nan)
    for row, each in enumerate(members):
        if each:
            weekly[row, each.first_week - first :][: len(each.weekly)] = each.weekly
    levels, weekends = (_pooled_terms(weekly[..., column], first) for column in range(2))
    return [
        Profile(season=_series(level, last_day), weekend=_series(weekend[:_WEEKEND_TERMS]))
        for level, weekend in zip(levels, weekends, strict=True)
    ]


def _pooled_terms(levels: Array, first_week: int) -> list[Array]:
    weights = np.zeros((len(levels), 1))
    for row, own in enumerate(levels):
        if len(steps := np.diff(own[np.isfinite(own)])) > 2:
            weights[row] = 1 / (np.mean(steps**2) + 0.02)
    shared = _shared(levels, weights * np.isfinite(levels))
    common = _terms(shared, first_week)
    return [common + _terms(own - shared, first_week) for own in levels]


def _shared(levels: Array, weights: Array) -> Array:
    """Each week's mean, net of each product's own size, so that a newcomer does not move it."""
    levels, sizes = np.nan_to_num(levels), np.zeros((len(levels), 1))
    by_week, by_product = weights.sum(axis=0), weights.sum(axis=1, keepdims=True)
    for _ in range(20):
        shared = (weights * (levels - sizes)).sum(axis=0) / (by_week + 1e-12)
        sizes = (weights * (levels - shared)).sum(axis=1, keepdims=True) / (by_product + 1e-12)
    return np.where(by_week, shared, np.nan)


def _terms(levels: Array, first_week: int) -> Array:
    seen = np.isfinite(levels)
    changes = np.diff(levels[seen])
    if len(changes) < _LEAST_WEEKS or np.ptp(changes) < 1e-9:
        return np.zeros(len(_ORDER))
    fits, terms = [], []
    for precision, log_size, values, projection, back in _models(first_week, seen.tobytes()):
        seen_along = projection @ changes
        gains = _SIGNALS[:, None] / (1 + _SIGNALS[:, None] * values)
        unexplained = np.maximum(changes @ precision @ changes - gains @ seen_along**2, 1e-12)
        sizes = log_size + np.log1p(_SIGNALS[:, None] * values).sum(axis=1)
        fits.append(-0.5 * (sizes + (len(changes) - 1) * np.log(unexplained)))
        terms.append(gains * seen_along @ back)
    belief = np.exp(np.array(fits) - np.max(fits))
    belief[:, 0] *= _ODDS_AGAINST * (len(_SIGNALS) - 1)
    mean: Array = np.tensordot(belief, np.array(terms)) / belief.sum()
    return mean


@lru_cache(maxsize=8)
def _models(first_week: int, seen: bytes) -> list[tuple[Array, float, Array, Array, Array]]:
    """For each drift, what is the same for all series that have these weeks.

    That is the precision of the changes between them, net of a trend, and its log determinant;
    then the eigenvalues of the season's part, and the maps to and from its eigenvectors.
    """
    weeks, spreads = first_week + np.flatnonzero(np.frombuffer(seen, bool)), _ORDER ** (-_FALL / 2)
    gaps, models = np.diff(weeks), []
    design = np.diff(waves(7 * weeks + 4, len(_ORDER) + 1)[:, 1:], axis=0) * spreads
    for drift in _DRIFTS:
        root = cholesky_banded([-np.ones(len(gaps)), 2 + drift * gaps])
        precision = cho_solve_banded((root, False), np.eye(len(gaps)))
        trend = precision @ gaps
        precision -= np.outer(trend, trend) / (trend @ gaps)
        log_size = 2 * np.log(root[1]).sum() + np.log(trend @ gaps)
        weighted = design.T @ precision
        values, vectors = np.linalg.eigh(weighted @ design)
        models.append((precision, log_size, values, vectors.T @ weighted, vectors.T * spreads))
    return models


def _series(terms: Array, zero_on: int | None = None) -> tuple[float, ...]:
    if np.sqrt(terms @ terms) < _NEGLIGIBLE:
        return ()
    terms = terms.round(3)
    start = waves(np.array([zero_on]), len(terms) + 1)[0, 1:] @ terms if zero_on else 0.0
    return round(-float(start), 3), *terms.tolist()
