"""The weekday pattern as it is now, believed as far as it stands out from the noise."""

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.shrinkage import Gaussian

_HALF_LIFE = 56
# Weekdays are taken to differ, and their pattern to move, by at least this much.
_LEAST_PATTERN, _LEAST_CHANGE = 0.05, 0.03


def own_pattern(weekday: Array, rates: Array, expected: Array, weights: Array) -> Gaussian:
    """`expected` is each row's rate but for its weekday. Recent weeks count if they differ."""
    ratios, age = rates / expected, np.arange(len(rates))[::-1]
    ratios = ratios / ratios.mean()
    overall = _means(weekday, ratios, weights)
    recent = _means(weekday, ratios, weights * 0.5 ** (age / _HALF_LIFE))
    seen = np.isfinite(overall.variance)
    noise = np.maximum(recent.variance[seen] - overall.variance[seen], 0).mean()
    change = max(np.mean((recent.value - overall.value)[seen] ** 2) - noise, _LEAST_CHANGE**2)
    share = change / (change + noise)
    return Gaussian(overall.value + share * (recent.value - overall.value), overall.variance)


def believed(own: Gaussian, peers: Gaussian | None) -> Array:
    """The factors, drawn to the peers' or else to a flat week."""
    seen = np.isfinite(own.variance)
    start = np.ones(7) if peers is None else peers.value / peers.value[seen].mean()
    apart = float(np.mean(((own.value - start) ** 2 - own.variance)[seen]))
    spread = np.maximum(apart, _LEAST_PATTERN**2 if peers is None else peers.variance)
    factors: Array = np.maximum(own.towards(Gaussian(start, spread)).value, 0.01)
    return factors


def _means(weekday: Array, ratios: Array, weights: Array) -> Gaussian:
    total = np.bincount(weekday, weights, 7)
    seen, total = total > 0, np.maximum(total, 1e-100)
    means = np.bincount(weekday, weights * ratios, 7) / total
    noise = ((ratios - means[weekday]) ** 2).sum() / max(len(ratios) - seen.sum(), 1)
    variances = noise * np.bincount(weekday, weights**2, 7) / total**2
    return Gaussian(
        np.where(seen, means / means[seen].mean(), 1), np.where(seen, variances, np.inf)
    )
