"""Between the demand parameters and what a planner can observe."""

import math

_LARGEST_EXPONENT = 700.0


def scale_from_observation(
    stock: float, sales: float, price: float, stock_effect: float, elasticity: float
) -> float:
    """The α at which a shelf that opens with `stock` sells `sales` at `price`."""
    power = 1 - stock_effect
    used = -math.expm1(power * math.log1p(-sales / stock)) if sales < stock else 1.0
    price_factor = math.exp(min(elasticity * math.log(price), _LARGEST_EXPONENT))
    return price_factor * math.pow(stock, power) * used / power


def elasticity_from_lift(percent: float) -> float:
    """γ, given by how many percent a price cut of 10% lifts the demand rate."""
    return -math.log1p(percent / 100) / math.log(0.9)


def stock_effect_from_lift(percent: float) -> float:
    """β, given by how many percent a display of twice the size lifts the demand rate."""
    return math.log2(1 + percent / 100)
