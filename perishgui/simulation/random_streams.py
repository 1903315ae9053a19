"""Seeded random numbers for the simulator."""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from perishgui.arrays import Array
from perishgui.model.scenario import Scenario
from perishgui.simulation.records import RandomNumbers

_NORMAL_GRID = np.linspace(-6.5, 6.5, 521)
_LEAST_VARIANCE = 1e-24
_PERIODS_AT_ONCE = 20_000


def latin_hypercube(
    scenario: Scenario, seed: int, stream: int, runs: int, warm_up: int, weeks: int
) -> RandomNumbers:
    """Whole weeks by Latin hypercube sampling: each weekday of each run meets every stratum.

    That takes most of the noise out of a mean. Streams are independent, and so are runs.
    """
    traffic_normal, uniform, normal = _stratified(seed, stream, runs, warm_up // 7, weeks)
    return RandomNumbers(_traffic(traffic_normal, scenario.demand_cv), uniform, normal)


@lru_cache(maxsize=512)
def across_runs(variability: float, runs: int, periods: int) -> RandomNumbers:
    """For a rollout: each period meets every stratum once, across the runs. Always the same."""
    traffic_normal, uniform, normal = _across_runs(runs, 32 * math.ceil(periods / 16))
    return RandomNumbers(_traffic(traffic_normal[:, :periods], variability), uniform, normal)


def independent_blocks(
    scenario: Scenario, seed: int, stream: int, runs: int, periods: int
) -> Iterator[RandomNumbers]:
    """Independent periods, in blocks so that memory does not grow with their number."""
    random, for_shoppers = (np.random.default_rng((seed, stream, *key)) for key in ((), (1,)))
    variance, block = scenario.demand_cv**2, max(_PERIODS_AT_ONCE // runs, 1)
    for start in range(0, periods, block):
        shape = min(block, periods - start), runs
        varies = variance > _LEAST_VARIANCE
        traffic = random.gamma(1 / variance, variance, shape) if varies else np.ones(shape)
        uniform = for_shoppers.random((runs, shape[0] * scenario.whole_units, 2, 2))
        yield RandomNumbers(traffic.T.copy(), uniform, _normal(uniform))


@lru_cache(maxsize=64)
def _stratified(
    seed: int, stream: int, runs: int, warm_weeks: int, weeks: int
) -> tuple[Array, Array, Array]:
    random = np.random.default_rng((seed, stream, 2))
    shape = runs, weeks, 7, 5
    strata = random.permuted(np.broadcast_to(np.arange(weeks)[:, None, None], shape), axis=1)
    measured = (strata + random.random(shape)) / weeks
    draws = np.concatenate([random.random((runs, warm_weeks, 7, 5)), measured], axis=1)
    return _by_use(draws.reshape(runs, -1, 5))


@lru_cache(maxsize=32)
def _across_runs(runs: int, periods: int) -> tuple[Array, Array, Array]:
    strata = np.broadcast_to(np.arange(runs)[:, None, None], (runs, periods, 5))
    return _by_use((np.random.default_rng(runs).permuted(strata, axis=0) + 0.5) / runs)


def _by_use(draws: Array) -> tuple[Array, Array, Array]:
    uniform = draws[..., 1:].reshape(len(draws), -1, 2, 2).copy()
    return _normal(draws[..., 0]), uniform, _normal(uniform)


def _traffic(normal: Array, variability: float) -> Array:
    if variability**2 < _LEAST_VARIANCE:
        return np.ones(normal.shape)
    traffic: Array = np.interp(normal, _NORMAL_GRID, _gamma_quantiles(variability))
    return traffic


@lru_cache(maxsize=256)
def _gamma_quantiles(variability: float) -> Array:
    from scipy.special import gammaincinv, ndtr

    variance = variability**2
    quantiles: Array = variance * gammaincinv(1 / variance, ndtr(_NORMAL_GRID))
    return quantiles


def _normal(uniform: Array) -> Array:
    # Imported here because SciPy would double the time that the window takes to start.
    from scipy.special import ndtri

    normal: Array = ndtri(np.clip(uniform, 1e-10, 1 - 1e-10))
    return normal
