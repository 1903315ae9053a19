"""Estimates the demand curve from periods that may have sold out, while its level drifts.

Given the stock effect, the shelf equation turns each period's sales back into the demand rate that
produced them. That rate over the modelled rate is the period's traffic factor. The estimates make
the factor average 1 whatever the price, the stock, the weekday and the time of year. For a sold-out
period only a lower bound on the factor is known, and its mean above that bound takes its place.

Only that tail rests on a law of noise, and periods with no sales need no special case. A full
likelihood would have neither virtue.
"""

from contextlib import AbstractContextManager
from dataclasses import dataclass

import numpy as np
from threadpoolctl import ThreadpoolController

from perishgui.arrays import Array
from perishgui.demand import noise
from perishgui.demand.history import History
from perishgui.steady import shelf

_MAX_EFFECT = 0.98
# Keeps the tail's law defined when a history has no noise.
_LEAST_VARIANCE = 1e-6
_ROWS_PER_WEEKDAY = 3
# The level is a linear spline, with a knot after this many periods that tell something.
_ROWS_PER_KNOT, _MOST_KNOTS = 28, 60
# Below this many whole units a period, chance in the count outweighs the traffic.
_SLOW = 10
_MOST_STEPS, _NUDGE, _SETTLED = 80, 1e-6, 1e-6
_LIBRARIES = ThreadpoolController()


@dataclass(frozen=True)
class Curve:
    """An effect that was given has no error. Without stock figures the stock effect is 0.

    The arrays have an element for each row. `rates` are the demand rates behind the sales, with
    sell-outs made good, and `unseen` is the variance that this leaves out. `level` is the drifting
    part of the `modelled` rate.
    """

    stock_effect: float
    elasticity: float
    stock_effect_se: float | None
    elasticity_se: float | None
    rates: Array
    unseen: Array
    level: Array
    modelled: Array

    def sales(self, stock: Array | None, rate: Array) -> Array:
        return rate if stock is None else shelf.sales(stock, rate, np.array(self.stock_effect))


def in_whole_units(history: History) -> bool:
    return not (history.units % 1).any()


class _Traffic:
    """Each row's traffic factor, given the logarithm of its rate at the median stock."""

    def __init__(self, history: History) -> None:
        self._units, self._censored, self._stock = history.units, history.censored, history.stock
        whole = in_whole_units(history)
        self._counted = whole and history.units.mean() < _SLOW
        # Stock is measured against its median, which keeps the scale and the effect apart.
        self.median_stock = 1.0 if history.stock is None else float(np.median(history.stock))
        if history.stock is not None:
            self.log_stock = np.log(history.stock / self.median_stock)
            # In whole units, an empty shelf shows only that less than half a unit was left.
            margin = 0.5 * (whole and not (history.stock % 1).any())
            sold = np.minimum(history.units, history.stock - margin)
            self._log_left = np.log1p(-sold / history.stock)

    def __call__(self, index: Array, effect: float, variance: float) -> tuple[Array, Array, Array]:
        """The factor, its mean square, and the part of that which a count would explain."""
        rate, effect, out = np.exp(index), min(effect, _MAX_EFFECT), self._censored
        mean = self._shoppers(rate, effect) if self._counted else rate
        factor = (self._units if self._counted else self.rates(effect)) / mean
        square = factor**2
        if out.any():
            factor[out], square[out] = (
                noise.count_above(self._units[out], mean[out], variance)
                if self._counted
                else noise.traffic_above(factor[out], variance)
            )
        return factor, square, self._counted / mean

    def rates(self, effect: float) -> Array:
        if self._stock is None:
            return self._units
        power = 1 - effect
        sold = -np.expm1(power * self._log_left)
        rates: Array = self.median_stock * np.exp(power * self.log_stock) * sold / power
        return rates

    def _shoppers(self, rate: Array, effect: float) -> Array:
        """As the store's simulator has them: the shelf's sales, or more if it would empty."""
        if self._stock is None:
            return rate
        sales = shelf.sales(self._stock, rate / self.median_stock**effect, np.array(effect))
        early = rate * (1 - effect) * np.exp(effect * self.log_stock)
        return np.where(early > self._stock, early, sales)


def one_thread() -> AbstractContextManager[object]:
    """On small matrices, threads only wait for each other: four times slower on a busy machine."""
    limit: AbstractContextManager[object] = _LIBRARIES.limit(limits=1, user_api="blas")
    return limit


def estimate(history: History, effect: float | None, elasticity: float | None) -> Curve | None:
    """Estimate the effects that are None. None if the history does not determine them."""
    with np.errstate(all="ignore"), one_thread():
        try:
            return _estimate(history, 0.0 if history.stock is None else effect, elasticity)
        except np.linalg.LinAlgError:
            return None


def _estimate(history: History, effect: float | None, elasticity: float | None) -> Curve | None:
    if not (informative := ~history.censored & (history.units > 0)).any():
        return None
    traffic, drift = _Traffic(history), _linear_spline(informative)
    cheapness = np.log(np.median(history.price) / history.price)
    columns = [drift, *_weekday_columns(history, informative)]
    design = np.column_stack(columns + [cheapness] * (elasticity is None))
    instruments = np.column_stack([design, traffic.log_stock]) if effect is None else design
    gram, offset, size = instruments.T @ instruments, (elasticity or 0) * cheapness, design.shape[1]
    offset = offset + np.log(history.dated_factors)
    if np.linalg.eigvalsh(gram)[0] < 1e-8:
        return None

    # Newton's method, from a straight line through logarithms.
    rates = traffic.rates(0.2 if effect is None else effect)
    logs = np.log(np.maximum(rates, 0.5 * rates.mean())) - offset
    found = np.linalg.solve(gram, instruments.T @ logs)
    variance = float(np.var(logs - instruments @ found)) + 1e-3
    if effect is None:
        found[-1] = np.clip(0.2 + found[-1], -0.5, 0.8)
    spare = len(history) / max(len(history) - len(found), 1)
    for _ in range(_MOST_STEPS):
        index, power = design @ found[:size] + offset, found[-1] if effect is None else effect
        factor, square, chance = traffic(index, power, variance)
        slope = (traffic(index + _NUDGE, power, variance)[0] - factor) / _NUDGE
        # Far below the level a factor has next to no slope, and the step would overshoot.
        slopes = design * np.minimum(slope, -1e-3)[:, None]
        if effect is None:
            by_effect = (factor - traffic(index, power - _NUDGE, variance)[0]) / _NUDGE
            slopes = np.column_stack([slopes, by_effect])
        jacobian = instruments.T @ slopes
        step = np.linalg.solve(jacobian, instruments.T @ (1 - factor))
        if not np.isfinite(longest := np.abs(instruments @ step).max()):
            return None
        if longest < _SETTLED:
            break
        found += step / max(longest, 1)
        if effect is None:
            found[-1] = min(found[-1], _MAX_EFFECT)
        spread = spare * np.mean(square - 2 * factor + 1) - chance.mean()
        variance = float(np.clip(spread, _LEAST_VARIANCE, 400))
    else:
        return None

    errors = _standard_errors(instruments, factor - 1, jacobian) * np.sqrt(spare)
    modelled = np.exp(index) / traffic.median_stock**power
    return Curve(
        float(power),
        float(found[size - 1]) if elasticity is None else elasticity,
        float(errors[-1]) if effect is None else None,
        float(errors[size - 1]) if elasticity is None else None,
        factor * modelled,
        np.maximum(square - factor**2, 0) * modelled**2,
        np.exp(drift @ found[: drift.shape[1]]),
        modelled,
    )


def _linear_spline(informative: Array) -> Array:
    """A column for each knot, which is 1 there and falls to 0 at the knots on either side."""
    pieces = min(int(informative.sum()) // _ROWS_PER_KNOT, _MOST_KNOTS)
    position = np.cumsum(informative) / informative.sum() * pieces
    columns: Array = np.maximum(1 - np.abs(position[:, None] - np.arange(pieces + 1)), 0)
    return columns


def _weekday_columns(history: History, informative: Array) -> list[Array]:
    """For those with enough informative rows, but for one that the others are measured against."""
    if (weekday := history.weekday) is None:
        return []
    days = np.flatnonzero(np.bincount(weekday, informative) >= _ROWS_PER_WEEKDAY)
    return [weekday == day for day in days[1:]]


def _standard_errors(instruments: Array, surplus: Array, jacobian: Array) -> Array:
    """Sandwich errors with Newey and West's weights, because busy periods come in runs.

    Where a few rows carry all the evidence, as with a single promotion, the fit passes through
    them and the sandwich sees no error. So the errors for evenly spread noise are a floor.
    """
    influence = instruments @ np.linalg.inv(jacobian).T
    parts = influence * surplus[:, None]
    spread = (parts**2).sum(axis=0)
    lags = int(4 * (len(parts) / 100) ** (2 / 9))
    for lag in range(1, lags + 1):
        spread += 2 * (1 - lag / (lags + 1)) * (parts[lag:] * parts[:-lag]).sum(axis=0)
    even = np.mean(surplus**2) * (influence**2).sum(axis=0)
    errors: Array = np.sqrt(np.maximum(spread, even))
    return errors
