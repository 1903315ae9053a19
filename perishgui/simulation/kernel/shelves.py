"""Stock by age, and what one shelf sells in a period."""

import math
from typing import NamedTuple

from perishgui.arrays import Array
from perishgui.simulation.kernel.compiled import step

# From this mean on, an expansion of the quantile saves counting, unless it lands near a step.
_MANY_SHOPPERS, _DOUBT, _TOO_MANY_TO_COUNT = 6.0, 0.01, 500.0


class Shelves(NamedTuple):
    """`primary[a]` is all the stock aged `a` or more, so `primary[0]` is the total.

    In this form, taking the oldest units (FIFO) is a subtraction, and the freshest (LIFO) a
    minimum.
    `on_order[j]` arrives in `j + 1` periods. `ahead` is working space for the rule.
    """

    primary: Array
    discount: Array
    on_order: Array
    ahead: Array


@step
def demand(display: float, rate: float, effect: float) -> float:
    """Mean demand at a shelf that opens with `display`, also where it would empty early."""
    if effect == 0 or display <= 0:
        return rate
    power = 1 - effect
    used = rate * power / math.pow(display, power)
    if used >= 1:
        return display * used
    if used < 1e-6:
        return display * used / power
    return display * (1 - math.pow(1 - used, 1 / power))


@step
def stock_time(display: float, sold: float, rate: float, effect: float) -> float:
    """The area under a weighed shelf's stock curve: the paper's H."""
    if sold <= 1e-12 * display:
        return display
    power = 1 - effect
    used = rate * power / (math.pow(display, power) if effect else display)
    share = min(sold / display, 1.0)
    return display * (share + min(used, 1.0) * (1 - share)) * power / ((1 + power) * used)


@step
def shoppers(mean: float, uniform: float, normal: float) -> float:
    """The Poisson quantile, given as both a uniform and the matching normal number.

    By quantiles, two rules that meet common random numbers also meet much the same shoppers.
    """
    if mean >= _MANY_SHOPPERS:
        root, square = math.sqrt(mean), normal * normal
        count = mean + root * normal + (2 + square) / 6 - normal * (2 + square) / (72 * root)
        count += (-8 / 405 + square * (7 / 810 + square / 270)) / mean
        whole = float(math.floor(count))
        if _DOUBT < count - whole < 1 - _DOUBT or mean > _TOO_MANY_TO_COUNT:
            return max(whole, 0.0)
    if uniform <= 1 - mean:
        return 0.0
    term = below = math.exp(-mean)
    count = 0.0
    while below < uniform and term > 1e-300:
        count += 1
        term *= mean / count
        below += term
    return count


@step
def take(older: Array, life: int, from_oldest: float, left: float) -> None:
    """Take the sales so far, of which those that are not `from_oldest` came from the freshest."""
    for age in range(1, life):
        older[age] = max(min(older[age] - from_oldest, left), 0.0)
    older[0] = left


@step
def close(older: Array, life: int, from_oldest: float, left: float) -> float:
    """Take the sales, age what is `left`, and return what is thrown away."""
    waste = max(min(older[life - 1] - from_oldest, left), 0.0)
    for age in range(life - 1, 0, -1):
        older[age] = max(min(older[age - 1] - from_oldest, left) - waste, 0.0)
    older[0] = left - waste
    return float(waste)


@step
def mark_down(shelves: Shelves, life: int, amount: float) -> None:
    """Move the oldest units."""
    for age in range(life):
        moved = min(shelves.primary[age], amount)
        shelves.primary[age] -= moved
        shelves.discount[age] += moved
