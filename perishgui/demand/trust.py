"""Which of a history's estimates can be believed."""

from typing import NamedTuple

import numpy as np

from perishgui.demand.assumptions import ELASTICITY, STOCK_EFFECT, Exponent
from perishgui.demand.estimator import Curve, estimate
from perishgui.demand.history import History

# A smaller spread of logarithms is rounding, not movement.
_LEAST_MOVEMENT = 0.003


class Refusal(NamedTuple):
    """Why an effect was not measured, and the `value` to assume."""

    reason: str
    value: float


def trusted_curve(history: History) -> tuple[Curve | None, dict[Exponent, Refusal]]:
    """An effect that cannot be believed is left out, so that no guess moves the level."""
    refused: dict[Exponent, Refusal] = {}

    def assume(exponent: Exponent, reason: str, value: float | None = None) -> None:
        refused[exponent] = Refusal(reason, exponent.default if value is None else value)

    if history.stock is None:
        assume(STOCK_EFFECT, "There is no stock column in use")
    elif np.log(history.stock).std() < _LEAST_MOVEMENT:
        assume(STOCK_EFFECT, "The opening stock never moved")
    if not history.has_price:
        assume(ELASTICITY, "There is no price column in use")
    elif np.log(history.price).std() < _LEAST_MOVEMENT:
        assume(ELASTICITY, "The price never moved")

    both = STOCK_EFFECT, ELASTICITY
    while True:
        curve = estimate(history, *(0.0 if each in refused else None for each in both))
        free = [exponent for exponent in both if exponent not in refused]
        if curve is None and not free:
            return None, refused
        if curve is None:
            price_is_lost = len(free) == 1 or not estimate(history, STOCK_EFFECT.default, None)
            lost = free[-1] if price_is_lost else free[0]
            assume(lost, "The history cannot tell price, stock and weekday apart")
            continue
        found = {
            STOCK_EFFECT: (curve.stock_effect, curve.stock_effect_se or 0.0),
            ELASTICITY: (curve.elasticity, curve.elasticity_se or 0.0),
        }
        faults = [(each, fault) for each in free if (fault := each.fault(*found[each]))]
        for exponent, fault in faults:
            assume(exponent, fault, exponent.substitute(*found[exponent]))
        if not faults:
            return curve, refused
