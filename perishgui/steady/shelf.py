"""One shelf for one period, on arrays.

With `i` units on it the shelf sells at `rate · i^effect`, where `rate` is the paper's α / P^γ
and `effect` its β.
"""

from typing import Any

import numpy as np

from perishgui.arrays import Array

TINY = 1e-250
# log1p(-1) is infinite, and NumPy's vector code drops to a slow path for it.
_ALMOST_ONE = 1 - 2.0**-53
# Newton's method squares the error, so a step this small leaves none.
_LAST_STEP = 3e-8
_MAX_NEWTON_STEPS = 60


def _depletion(opening: Array, rate: Array, power: Array) -> tuple[Array, Array]:
    """The period as a share of the time to sell out, and ln(closing / opening)."""
    used = rate * power / np.maximum(opening, TINY) ** power
    return used, np.log1p(-np.minimum(used, _ALMOST_ONE)) / power


def _sold_share(used: Array, log_left: Array) -> Array:
    return np.maximum(-np.expm1(log_left), used >= 1)


def sales(opening: Array, rate: Array, effect: Array) -> Array:
    return opening * _sold_share(*_depletion(opening, rate, 1 - effect))


def sales_and_stock_time(opening: Array, rate: Array, effect: Array) -> tuple[Array, Array]:
    """Units sold, and the area under the stock curve (the paper's H)."""
    power = 1 - effect
    used, log_left = _depletion(opening, rate, power)
    sold = _sold_share(used, log_left)
    # 1 − (closing/opening)^(2−β), arranged so that nothing cancels when sales are tiny.
    drop = sold + np.minimum(used, 1) * (1 - sold)
    return opening * sold, opening * drop * (power / (1 + power)) / np.maximum(used, TINY)


def opening_for_closing(closing: Array, rate: Array, effect: Array) -> Array:
    """The opening stock that leaves `closing`; for 0, the stock that just sells out."""
    power = 1 - effect
    opening: Array = (np.maximum(closing, TINY) ** power + rate * power) ** (1 / power)
    return opening


def sell_out_stock(rate: Array, effect: Array) -> Array:
    power = 1 - effect
    stock: Array = (rate * power) ** (1 / power)
    return stock


def observation(opening: float, rate: Array, effect: Array) -> tuple[float, float]:
    """A stock and its sales that pin down the rate: `opening`, unless that sells out early."""
    stock = np.maximum(opening, sell_out_stock(rate, effect))
    return float(stock), float(sales(stock, rate, effect))


def steady_opening(inflow: Array, lots: Array, rate: Array, effect: Array) -> Array:
    """The opening stock of a shelf that gets `inflow` every period and keeps each lot `lots` long.

    It is the root of S/lots + (1 − 1/lots)·sales(S) = inflow. That side is concave and rising, so
    Newton's method climbs to the root from S = inflow without overshooting.
    """
    power, kept = 1 - effect, 1 - 1 / lots
    opening = inflow
    moving: Any = True
    for _ in range(_MAX_NEWTON_STEPS):
        used, log_left = _depletion(opening, rate, power)
        carried = kept * (used < 1)
        shortfall = inflow - opening * (1 - carried * np.exp(log_left))
        step = shortfall / (1 - carried * np.exp(effect * log_left))
        # Settled elements stay put, so that a result does not depend on the rest of its batch.
        opening = opening + step * moving
        moving = moving & (step > _LAST_STEP * opening)
        if not moving.any():
            break
    return opening
