"""Estimates the demand curve from periods that may have sold out.

Given the stock effect, the shelf equation turns each period's sales back into the demand rate that
produced them. That rate over the modelled rate is the period's traffic factor. The estimates make
the factor average 1 whatever the price, the stock and the weekday. For a sold-out period only a
lower bound on the factor is known, and its mean above that bound under a gamma law takes its place.

Only that tail rests on the gamma law, and periods with no sales need no special case. A full
likelihood would have neither virtue.
"""

from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from perishgui.demand.history import History
from perishgui.model import shelf
from perishgui.model.shelf import Array

_MAX_EFFECT = 0.98
# Keeps the variance, which is estimated by its logarithm, finite when a history has no noise.
_LEAST_VARIANCE = 1e-6
_ROWS_PER_WEEKDAY = 3


@dataclass(frozen=True)
class Curve:
    """`rate` holds at `price` on an average weekday. An exponent that was given has no error.

    Without stock figures the stock effect is 0 here, and the rate is simply the sales.
    """

    rate: float
    price: float
    stock_effect: float
    elasticity: float
    stock_effect_se: float | None
    elasticity_se: float | None
    weekday_factors: Array | None
    variability: float

    def sales(self, history: History) -> Array:
        rate: Array = self.rate * (history.price / self.price) ** -self.elasticity
        if self.weekday_factors is not None and history.weekday is not None:
            rate = rate * self.weekday_factors[history.weekday]
        if history.stock is None:
            return rate
        return shelf.sales(history.stock, rate, np.array(min(self.stock_effect, _MAX_EFFECT)))


class _Equations:
    """The parameters are the coefficients of `design`, any stock effect, and the log variance."""

    def __init__(self, history: History, effect: float | None, elasticity: float | None) -> None:
        self._history, self._effect, self._censored = history, effect, history.censored
        self.price = float(np.quantile(history.price, 0.5, method="higher"))
        log_price = np.log(history.price / self.price)
        self._offset = -(elasticity or 0) * log_price
        self.weekdays = _weekdays_to_fit(history)
        columns = [np.ones(len(history)), *([-log_price] if elasticity is None else [])]
        columns += [np.array(history.weekday == day) for day in self.weekdays[1:]]
        self.design = self.instruments = np.column_stack(columns)
        # Stock is measured against its median, which keeps the scale and the effect apart.
        self.stock = 1.0 if history.stock is None else float(np.median(history.stock))
        if history.stock is not None:
            self._log_stock = np.log(history.stock / self.stock)
            # In whole units, an empty shelf shows only that less than half a unit was left.
            counted = not (history.units % 1).any() and not (history.stock % 1).any()
            sold = np.minimum(history.units, history.stock - 0.5 * counted)
            with np.errstate(divide="ignore"):
                self._log_left = np.log1p(-sold / history.stock)
            if effect is None:
                self.instruments = np.column_stack([self.design, self._log_stock])

    @property
    def solvable(self) -> bool:
        return bool(np.linalg.matrix_rank(self.instruments, 1e-6) == self.instruments.shape[1])

    def start(self) -> Array:
        """From a straight line through logarithms."""
        effect = 0.2 if self._effect is None else self._effect
        rates = self._rates(effect)
        logs = np.log(np.maximum(rates, 0.2 * rates.mean())) - self._offset
        line = np.linalg.lstsq(self.instruments, logs)[0]
        variance = np.var(logs - self.instruments @ line) + 1e-3
        if self._effect is None:
            line[-1] = np.clip(effect + line[-1], -0.5, 0.8)
        return np.append(line, np.log(variance))

    def by_row(self, parameters: Array) -> Array:
        """Each row's part in each equation. The estimates make every column average zero."""
        effect = parameters[-2] if self._effect is None else self._effect
        modelled = self.design @ parameters[: self.design.shape[1]] + self._offset
        surplus = self._rates(effect) * np.exp(-modelled) - 1
        square, variance = surplus**2, np.exp(np.clip(parameters[-1], -20, 6))
        if self._censored.any():
            surplus[self._censored], square[self._censored] = _above(
                surplus[self._censored], variance
            )
        dispersion = (square + _LEAST_VARIANCE) / variance - 1
        return np.column_stack([self.instruments * surplus[:, None], dispersion])

    def __call__(self, parameters: Array) -> Array:
        means: Array = self.by_row(parameters).mean(axis=0)
        # On a log scale the variance equation is nearly straight.
        means[-1] = np.log1p(means[-1])
        return means

    def _rates(self, effect: float) -> Array:
        if self._history.stock is None:
            return self._history.units
        power = 1 - min(effect, _MAX_EFFECT)
        sold = -np.expm1(power * self._log_left)
        rates: Array = self.stock * np.exp(power * self._log_stock) * sold / power
        return rates


def estimate(history: History, effect: float | None, elasticity: float | None) -> Curve | None:
    """Estimate the exponents that are None. None if the history does not determine them."""
    if history.stock is None:
        effect = 0.0
    equations = _Equations(history, effect, elasticity)
    if not equations.solvable or not history.units.any():
        return None
    with np.errstate(all="ignore"):
        found = _root(equations)
        errors = None if found is None else _standard_errors(equations, found)
    if found is None or errors is None:
        return None

    first_weekday = 1 + (elasticity is None)
    level, factors = float(np.exp(found[0])), None
    if equations.weekdays:
        fitted = np.exp([0, *found[first_weekday : equations.design.shape[1]]])
        factors = np.ones(7)
        factors[equations.weekdays] = fitted / fitted.mean()
        level *= float(fitted.mean())
    stock_effect = float(found[-2]) if effect is None else effect
    return Curve(
        level / equations.stock**stock_effect,
        equations.price,
        stock_effect,
        float(found[1]) if elasticity is None else elasticity,
        float(errors[-2]) if effect is None else None,
        float(errors[1]) if elasticity is None else None,
        factors,
        float(np.sqrt(max(np.exp(found[-1]) - _LEAST_VARIANCE, 0))),
    )


def _weekdays_to_fit(history: History) -> list[int]:
    """Those with enough informative rows. A single weekday, as in weekly rows, needs no factor."""
    if history.weekday is None:
        return []
    informative = np.bincount(history.weekday, ~history.censored & (history.units > 0), minlength=7)
    days: list[int] = np.flatnonzero(informative >= _ROWS_PER_WEEKDAY).tolist()
    return days if len(days) > 1 else []


def _root(equations: _Equations) -> Array | None:
    # Powell's method is quick. Levenberg-Marquardt copes with a poor start.
    for method in ("hybr", "lm"):
        # Both size their difference steps by the parameters, so those are kept away from zero.
        found = optimize.root(lambda x: equations(x - 10), equations.start() + 10, method=method)
        if np.abs(found.fun).max() < 1e-6:
            parameters: Array = found.x - 10
            return parameters
    return None


def _above(bound: Array, variance: float) -> tuple[Array, Array]:
    """The mean of T − 1 and of its square, for a gamma T of mean 1 with T − 1 above `bound`."""
    shape = 1 / variance
    x = np.maximum(shape * (1 + bound), 1e-300)
    tail = special.gammaincc(shape, x)
    hazard = np.exp(shape * np.log(x) - x - special.gammaln(shape)) / tail
    mean = variance * np.where(tail > 1e-250, hazard, x - shape + 1)
    return mean, variance + mean * (bound + variance)


def _standard_errors(equations: _Equations, found: Array) -> Array | None:
    """Sandwich errors with Newey and West's weights, because busy periods come in runs.

    Where a few rows carry all the evidence, as with a single promotion, the fit passes through
    them and the sandwich sees no error. So the errors for evenly spread noise are a floor.
    """
    parts = equations.by_row(found)
    count, size = parts.shape
    spread = parts.T @ parts
    lags = int(4 * (count / 100) ** (2 / 9))
    for lag in range(1, lags + 1):
        echo = parts[lag:].T @ parts[:-lag]
        spread += (1 - lag / (lags + 1)) * (echo + echo.T)
    try:
        inverse = np.linalg.inv(optimize.approx_fprime(found, equations, 1e-6))
    except np.linalg.LinAlgError:
        return None
    even = parts.T @ parts
    even[:-1, :-1] = np.mean(parts[:, 0] ** 2) * equations.instruments.T @ equations.instruments
    even[-1, :-1] = even[:-1, -1] = 0
    variances = np.maximum(*(np.diag(inverse @ each @ inverse.T) for each in (spread, even)))
    errors: Array = np.sqrt(variances / (count * max(count - size, 1)))
    return errors if np.isfinite(errors).all() else None
