"""How demand strays from its mean: a gamma traffic factor, and for whole units a Poisson count."""

import numpy as np
from scipy import special

from perishgui.arrays import Array
from perishgui.model.cautious import CAUTIOUS

COVERAGE = 0.8
TAILS = (1 - COVERAGE) / 2, (1 + COVERAGE) / 2
_LEAST_VARIANCE = 1e-4
_NO_TAIL = 1e-250
_RUSH = 0.05
# Beforehand, variability is taken to be about 0.25, and seldom 5 times more or less.
_VARIABILITIES = np.geomspace(0.01, 3, 200)
_LOG_PRIOR = -0.5 * (np.log(_VARIABILITIES / CAUTIOUS["demand_cv"]) / 0.8) ** 2


def traffic_above(bound: Array, variance: float) -> tuple[Array, Array]:
    """The mean and mean square of a gamma factor of mean 1, given that it is above `bound`."""
    shape = 1 / variance
    x = np.maximum(shape * bound, 1e-300)
    tail = special.gammaincc(shape, x)
    hazard = np.exp(shape * np.log(x) - x - special.gammaln(shape)) / tail
    surplus = variance * np.where(tail > _NO_TAIL, hazard, x - shape + 1)
    return 1 + surplus, 1 + variance + surplus * (1 + bound + variance)


def count_above(bound: Array, mean: Array, variance: float) -> tuple[Array, Array]:
    """The same for a count over its mean, given that the count is at least `bound`."""
    shape = 1 / max(variance, _LEAST_VARIANCE)
    tail, once, twice = (_at_least(bound - k, shape + k, mean / (mean + shape)) for k in range(3))
    first = np.where(tail > _NO_TAIL, once / tail, bound / mean)
    second = np.where(tail > _NO_TAIL, (1 + 1 / shape) * twice / tail + first / mean, first**2)
    return first, second


def hazard(bound: Array) -> Array:
    """The mean of a standard normal variable, given that it is above `bound`."""
    mean: Array = np.sqrt(2 / np.pi) / special.erfcx(bound / np.sqrt(2))
    return mean


def rush(variance: float) -> tuple[float, float]:
    """The factor that one period in twenty exceeds, and the mean of factors capped at it."""
    shape = 1 / max(variance, 1e-12)
    cap = float(special.gammaincinv(shape, 1 - _RUSH))
    return cap / shape, float(special.gammainc(shape + 1, cap)) + _RUSH * cap / shape


def beyond_chance(total: float, chance: float, rows: int) -> float:
    """The variability left in a variance of `total` once the `chance` in a count is taken out.

    For a slow seller the plain difference is mostly noise, and would often be 0.
    """
    variances = chance + _VARIABILITIES**2
    belief = _LOG_PRIOR - rows / (2 + chance) * (np.log(variances) + total / variances)
    return float(np.sqrt(np.average(_VARIABILITIES**2, weights=np.exp(belief - belief.max()))))


def interval(mean: Array, variance: Array, whole: bool) -> tuple[Array, Array]:
    """The bounds that demand stays within four times in five."""
    mean = np.maximum(mean, 1e-12)
    variance = np.maximum(variance, 1e-12 * mean**2)
    bounds = special.gammaincinv(mean**2 / variance, np.array(TAILS)[:, None]) * variance / mean
    if not whole:
        return bounds[0], bounds[1]
    # Whole bounds cannot hit the share exactly, so the nearest pair around the mean is taken.
    steps = np.array([(low, high) for low in (0, 1, -1) for high in (0, -1, 1)]).T[:, :, None]
    low, high = np.maximum(bounds.round()[:, None] + steps, 0)
    low, high = np.minimum(low, np.floor(mean)), np.maximum(high, mean.round())
    extra = np.maximum(variance / mean**2 - 1 / mean, _LEAST_VARIANCE)
    count = 1 / extra, mean / (mean + 1 / extra)
    miss = np.abs(_at_least(low, *count) - _at_least(high + 1, *count) - COVERAGE)
    # Sales that are steadier than a count, as from standing orders, keep the rounded bounds.
    best = np.where(variance < 0.8 * mean, 0, miss.argmin(axis=0)), np.arange(len(mean))
    return low[best], high[best]


def _at_least(count: Array, shape: Array | float, chance: Array) -> Array:
    """A negative binomial's upper tail."""
    return np.where(count > 0, special.betainc(np.maximum(count, 1), shape, chance), 1.0)
