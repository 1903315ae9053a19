"""Empirical Bayes shrinkage: a short or weak series is drawn toward those like it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array

LEAST_PEERS = 3


class Gaussian(NamedTuple):
    """A value and its error's variance, which is infinite where nothing is known."""

    value: Array
    variance: Array

    def towards(self, prior: "Gaussian") -> "Gaussian":
        own = prior.variance / (prior.variance + self.variance)
        return Gaussian(prior.value + own * (self.value - prior.value), (1 - own) * prior.variance)


def consensus(peers: Sequence[Gaussian], least_spread: float) -> Gaussian:
    """What one more series of their kind would have: their mean, and how far they truly differ."""
    values, variances = (np.array(part) for part in zip(*peers, strict=True))
    spread = least_spread**2
    for _ in range(8):
        weights = 1 / (variances + spread) + 1e-12
        mean = (weights * values).sum(axis=0) / weights.sum(axis=0)
        squares = (values - mean) ** 2 * len(peers) / (len(peers) - 1)
        excess = np.where(np.isfinite(variances), squares - variances, 0)
        spread = max((weights**2 * excess).sum() / (weights**2).sum(), least_spread**2)
    return Gaussian(mean, spread + 1 / weights.sum(axis=0))
