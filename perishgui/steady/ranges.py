"""The range of stock worth searching, derived from the scenario, the age and the price.

Every flow rises with the stock, so each rule is an upper limit on it. Two-shop ranges are stated
as the amount transferred, from which the stock follows in closed form.
"""

from collections.abc import Callable

import numpy as np

from perishgui.arrays import Array
from perishgui.steady import constraints, shelf
from perishgui.steady.peaks import FORBIDDEN
from perishgui.steady.shelf import TINY
from perishgui.steady.steady_state import Shops

# Limits are approached from inside, so that rounding never carries a policy over one.
_INSIDE = 1 - 1e-11
# Less than this share of the primary shop's sales is as good as nothing.
NEGLIGIBLE = 1e-10
_HUGE = 1e100


def one_shop_range(shops: Shops) -> tuple[Array, Array]:
    """The stock that just sells out, and the most worth trying, with the primary shop alone."""
    batch = shops.batch
    sell_out = shelf.sell_out_stock(shops.primary_rate, batch.primary_stock_effect)
    ceiling = shops.stock_for_transfer(2 * _primary_ceiling(shops, _cost_of_waste(shops)))

    most = np.fmin(ceiling, one_shop_limit(shops))
    return _INSIDE * sell_out, _sane(most)


def one_shop_limit(shops: Shops) -> Array:
    """The largest stock that the capacity and the waste cap allow with the primary shop alone."""
    batch = shops.batch
    sell_out = shelf.sell_out_stock(shops.primary_rate, batch.primary_stock_effect)
    waste = np.minimum(batch.max_waste_percent / 100, 1)
    left_share = waste * shops.age / (1 - waste + waste * shops.age)
    power = 1 - batch.primary_stock_effect
    waste_limit = _INSIDE * sell_out / np.maximum(1 - left_share**power, 0) ** (1 / power)
    return _sane(np.fmin(waste_limit, batch.primary_capacity))


def least_transfer(shops: Shops) -> Array:
    sell_out = shelf.sell_out_stock(shops.primary_rate, shops.batch.primary_stock_effect)
    return np.clip(NEGLIGIBLE * sell_out, 1e-200, _HUGE)


def clearing_transfer(shops: Shops) -> Array:
    """The largest transfer that the discount shop sells in one period. Profit has a kink there."""
    effect = shops.batch.secondary_stock_effect
    unleaked = shelf.sell_out_stock(shops.own_secondary_rate, effect)

    def cleared(transfer: Array) -> Array:
        rate = shops.secondary_rate(shops.stock_for_transfer(transfer))
        return shelf.sell_out_stock(rate, effect)

    transfer: Array = _INSIDE * (
        _fixed_point(cleared, unleaked) if shops.leaks else _sane(unleaked)
    )
    return transfer


def transfer_limit(shops: Shops, clearing: Array) -> Array:
    """The largest transfer that the capacities and the waste cap allow."""
    batch = shops.batch
    limit = np.full_like(clearing, _HUGE)
    for rule, unbinding, harmless, limit_under in (
        (batch.primary_capacity, np.inf, 1.0, _primary_capacity_limit),
        (batch.secondary_capacity, np.inf, 1.0, _secondary_capacity_limit),
        (batch.max_waste_percent, 100.0, 0.0, _waste_limit),
    ):
        in_force = rule < unbinding
        if in_force.any():
            allowed = limit_under(shops, np.where(in_force, rule, harmless), clearing)
            limit = np.where(in_force, np.minimum(limit, allowed), limit)
    return limit


def transfer_ceiling(shops: Shops) -> Array:
    """A transfer beyond which one more unit surely costs more than it brings in.

    An extra unit transferred costs at least `_cost_of_waste` and can earn in three ways: a fuller
    primary display, a fuller discount display, and leaked shoppers. Past the ceiling each of
    them repays less than a third of the cost.
    """
    batch, life = shops.batch, shops.secondary_life
    cost = _cost_of_waste(shops) + batch.transfer_cost
    rescue = np.maximum(shops.price + batch.disposal_cost + life * batch.holding_cost, TINY)
    rate, effect = shops.own_secondary_rate, batch.secondary_stock_effect

    closing = _closing_at_margin(cost / (3 * rescue * life), rate, effect)
    secondary = shelf.opening_for_closing(closing, rate, effect) - closing * (1 - 1 / life)
    ceiling = _primary_ceiling(shops, cost / 3) + secondary
    if shops.leaks:
        primary_effect = batch.primary_stock_effect
        drawn = shops.leaked_rate * shops.age ** (primary_effect - effect) * life**effect
        ceiling = ceiling + (3 * rescue * drawn / np.maximum(cost, TINY)) ** (
            1 / (1 - primary_effect)
        )
    # At a price that does not even repay the unit, only the primary display can justify it.
    ceiling = np.fmin(ceiling, _primary_ceiling(shops, cost - rescue))
    return _sane(np.where(cost > 0, 1.5 * ceiling, _HUGE))


def transfer_range(shops: Shops) -> tuple[Array, Array, Array]:
    """The least transfer worth trying, the clearing transfer and the most worth trying."""
    least, clearing = least_transfer(shops), clearing_transfer(shops)
    limit = transfer_limit(shops, clearing)
    most = np.minimum(np.maximum(transfer_ceiling(shops), least), np.maximum(limit, TINY))
    return np.minimum(least, most), clearing, most


def stock_within_capacity(shops: Shops, transfer: Array) -> Array:
    """The stock that leaves `transfer`, or a full shelf if the shelf is too small for that."""
    return np.minimum(shops.stock_for_transfer(transfer), shops.batch.primary_capacity)


def nearest_whole_cases(shops: Shops, stock: Array, limit: Array) -> Array:
    """The stock whose order is the nearest whole number of cases that keeps within `limit`."""
    case = shops.batch.case_size
    most = np.floor(shops.order_for_stock(limit) / case * (1 + 1e-10))
    cases = np.maximum(np.minimum(np.round(shops.order_for_stock(stock) / case), most), 1)
    return shops.stock_for_order(cases * case)


def allowed_profit(shops: Shops, stock: Array) -> Array:
    """Profit for a stock within the limits, which only rounding up to cases can carry past them.

    Ranking such stocks by their excess leads a search back to the allowed ones.
    """
    outcome = shops.outcome(stock)
    profit: Array = np.fmax(outcome.profit, FORBIDDEN)
    if not shops.batch.has_cases.any():
        return profit
    excess = constraints.excess(shops.batch, stock, outcome)
    return np.where(excess > constraints.ROUNDING, FORBIDDEN * (1 + excess), profit)


def _cost_of_waste(shops: Shops) -> Array:
    batch = shops.batch
    cost: Array = batch.unit_cost + batch.disposal_cost + batch.shelf_life * batch.holding_cost
    return cost


def _closing_at_margin(margin: Array, rate: Array, effect: Array) -> Array:
    """The closing stock at which one more unit left on display sells `margin` more units."""
    power = 1 - effect
    exponent = np.log1p(np.maximum(margin, 0)) * power / np.maximum(effect, 1e-9)
    growth = np.maximum(np.expm1(np.minimum(exponent, 50)), 1e-30)
    closing: Array = np.minimum((rate * power / growth) ** (1 / power), _HUGE)
    return closing


def _primary_ceiling(shops: Shops, cost: Array) -> Array:
    """The amount left over per period beyond which the fuller display earns less than `cost`."""
    batch = shops.batch
    markup = np.maximum(batch.list_price - batch.unit_cost, 1e-9 * batch.list_price)
    margin = cost / (markup * shops.age)
    closing = _closing_at_margin(margin, shops.primary_rate, batch.primary_stock_effect)
    return np.where(cost > 0, closing / shops.age, _HUGE)


def _primary_capacity_limit(shops: Shops, capacity: Array, _clearing: Array) -> Array:
    return shops.transfer_for_stock(capacity)


def _secondary_capacity_limit(shops: Shops, capacity: Array, clearing: Array) -> Array:
    def filling(transfer: Array) -> Array:
        rate = shops.secondary_rate(shops.stock_for_transfer(transfer))
        sold = shelf.sales(capacity, rate, shops.batch.secondary_stock_effect)
        inflow: Array = sold + (capacity - sold) / shops.secondary_life
        return inflow

    start = np.minimum(clearing, capacity)
    return _INSIDE * (_fixed_point(filling, start) if shops.leaks else filling(start))


def _waste_limit(shops: Shops, percent: Array, clearing: Array) -> Array:
    def wasting(transfer: Array) -> Array:
        stock = shops.stock_for_transfer(transfer)
        waste = percent / 100 * (stock - (shops.age - 1) * transfer)
        closing = shops.secondary_life * waste
        effect = shops.batch.secondary_stock_effect
        opening = shelf.opening_for_closing(closing, shops.secondary_rate(stock), effect)
        inflow: Array = opening - closing + waste
        return inflow

    if not percent.any():
        return clearing
    return np.where(percent > 0, _INSIDE * _fixed_point(wasting, clearing), clearing)


def _sane(amount: Array) -> Array:
    return np.fmax(np.fmin(amount, _HUGE), TINY)


def _fixed_point(function: Callable[[Array], Array], start: Array) -> Array:
    """Solve x = function(x) by the secant method on logarithms, where it is nearly straight."""

    def residual(log_x: Array) -> Array:
        return log_x - np.log(_sane(function(np.exp(log_x))))

    log_x = np.log(_sane(function(_sane(start))))
    gap, slope = residual(log_x), np.ones(1)
    for _ in range(40):
        unsettled = np.abs(gap) > 1e-13
        if not unsettled.any():
            break
        step = np.clip(-gap / slope, -20, 20) * unsettled
        log_x = log_x + step
        gap, previous = residual(log_x), gap
        slope = np.clip((gap - previous) / np.where(unsettled, step, 1), 1e-3, 1e3)
    return np.exp(log_x)
