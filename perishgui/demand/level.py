"""Today's level of demand, and how far forecasts made the same way have missed."""

from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dtbtrs

from perishgui.arrays import Array
from perishgui.demand.noise import TAILS, rush

HORIZON = 7
# How fast each smoother forgets. The first is the plain mean.
_SPEEDS = (0.0, 0.02, 0.06, 0.15, 0.35)
# Blends of them for demand that is steady, creeps and drifts, and the belief in each beforehand.
_BLENDS = np.array([[1, 0, 0, 0, 0], [0, 1 / 2, 1 / 2, 0, 0], [0, 0, 1 / 3, 1 / 3, 1 / 3]])
_BELIEF = np.array([0.2, 0.1, 0.7])
WARM_UP = 7
_ERROR_HALF_LIFE = 90
# An error counts as at most this many typical ones, so that one holiday does not set the spread.
_WORST_ERROR = 4
_FITTED = 7
# With a greater variance than this, as a slow seller has, a rush is an ordinary day.
_TOO_ERRATIC = 0.5


class Misses(NamedTuple):
    """Mean square errors over the squared forecast, and the part that a count would explain.

    `band` is the range of demand over its forecast that held four times in five.
    """

    total: float
    chance: float
    band: tuple[float, float] = (1.0, 1.0)


def running_level(rates: Array, exposure: Array, weights: Array | float = 1.0) -> Array:
    """The level as known after each row. `exposure` is what the row would sell at a level of 1.

    Each blend counts by how likely its forecasts made the next row, so a steady series gets its
    mean and not the noise of its last weeks.
    """
    both = np.column_stack([_without_rushes(rates, exposure), exposure])
    both *= np.reshape(weights, (-1, 1))
    sums = np.array([_fading_sums(both, 1 - speed) for speed in _SPEEDS])
    levels = _BLENDS @ (sums[..., 0] / sums[..., 1])
    seen = (rates / exposure)[WARM_UP:]
    errors = (seen - levels[:, WARM_UP - 1 : -1]) ** 2 * both[WARM_UP:, 1]
    # Against the size of sales at the time, lest the busy season decide alone.
    size = (levels[1, WARM_UP:] + 0.1 * levels[0, -1]) ** 2
    loss = (errors / size).sum(axis=1) + 1e-12
    belief = _BELIEF * (loss.min() / loss) ** (len(seen) / 2)
    level: Array = belief @ levels / belief.sum()
    return level


def misses(
    rates: Array, unseen: Array, exposure: Array, level: Array, sales: Array, season_terms: int = 0
) -> Misses:
    """Of forecasts one to seven rows ahead, lately. `sales` is units sold for each unit of rate."""
    rows = np.arange(WARM_UP, len(rates))
    origins = np.maximum(rows - np.arange(1, HORIZON + 1)[:, None], WARM_UP - 1)
    forecasts = level[origins] * exposure[rows]
    size = np.maximum(level[origins], 0.2 * level[-1]) + 1e-12
    weights = 1 / (size + level[-1]) ** 2
    errors = weights * ((rates[rows] - forecasts) ** 2 + unseen[rows])
    if not (scale := (weights * forecasts**2).sum(axis=0)).any():
        return Misses(1.0, 0.0)
    ceiling = _WORST_ERROR**2 * errors.sum() / scale.sum() * weights * (size * exposure[rows]) ** 2
    errors = np.minimum(errors, ceiling).sum(axis=0)
    chance = (weights * forecasts / sales[rows]).sum(axis=0)
    recent = 0.5 ** ((rows[-1] - rows) / _ERROR_HALF_LIFE)
    ever, lately = (
        np.array([fading @ errors, fading @ chance]) / (fading @ scale)
        for fading in (np.ones(len(rows)), recent)
    )
    # Recent errors count as far as they differ from the rest by more than chance.
    noise = np.var(errors - ever[0] * scale) / scale.mean() ** 2 / (3 * _ERROR_HALF_LIFE)
    change = (lately[0] - ever[0]) ** 2
    trust = change / (change + 4 * noise + 1e-300)
    total, counted = ever + trust * (lately - ever)
    shares = np.broadcast_to(1 - trust + trust * recent / recent.mean(), forecasts.shape)
    ratios = rates[rows] / np.maximum(forecasts, 1e-12)
    band = np.quantile(ratios, TAILS, weights=shares, method="inverted_cdf")
    # The weekdays and effects were fitted to these same rows, so new rows will miss by more.
    fitted = _FITTED + season_terms
    band = np.maximum(1 + (band - 1) * np.sqrt(1 + 2 * fitted / len(rates)), 0)
    return Misses(float(total), float(counted), (float(band[0]), float(band[1])))


def _without_rushes(rates: Array, exposure: Array) -> Array:
    """The eve of a holiday says little about the week after it, so its sales are capped."""
    sold, exposed = _fading_sums(np.column_stack([rates, exposure]), 1 - _SPEEDS[2]).T
    level = np.maximum(sold / exposed, 0.2 * rates.sum() / exposure.sum())
    expected, later = level[WARM_UP - 1 : -1] * exposure[WARM_UP:], rates[WARM_UP:]
    variance = np.mean((later - expected) ** 2) / np.mean(expected**2)
    if variance > _TOO_ERRATIC:
        return rates
    cap, kept = rush(float(variance))
    return np.concatenate([rates[:WARM_UP], np.minimum(later, cap * expected) / kept])


def _fading_sums(values: Array, keep: float) -> Array:
    """Each row plus `keep` times the sum before it, solved as a banded triangular system.

    scipy.signal has such a filter, but is slow to import.
    """
    sums: Array = dtbtrs(np.full((2, len(values)), -keep, order="F"), values, "L", "N", "U")[0]
    return sums
