"""A slow, plain simulator that shares no code with the product, to check the fast one."""

import math
from dataclasses import dataclass


@dataclass
class Lot:
    age: int
    amount: float


def on_shelf(lots):
    return sum(lot.amount for lot in lots)


def take(lots, wanted):
    for lot in lots:
        taken = min(lot.amount, wanted)
        lot.amount -= taken
        wanted -= taken


def sell(lots, rate, effect, freshest_percent):
    """Units sold and stock-time. `lots` is ordered newest first."""
    opening = on_shelf(lots)
    if rate < 1e-12:
        return 0.0, opening
    closing = max(0.0, opening ** (1 - effect) - rate * (1 - effect)) ** (1 / (1 - effect))
    sold = opening - closing
    take(lots, sold * freshest_percent / 100)
    take(reversed(lots), sold * (1 - freshest_percent / 100))
    return sold, (opening ** (2 - effect) - closing ** (2 - effect)) / (rate * (2 - effect))


def rates(s, policy):
    primary = s.primary_scale / s.list_price**s.primary_elasticity
    price = policy.discount_price
    if price is None:
        return primary, 0.0
    leak = min(0.95, s.leakage * max(0, 1 - price / s.list_price))
    gap = s.primary_stock_effect - s.secondary_stock_effect
    own = s.secondary_scale / price**s.secondary_elasticity
    return (1 - leak) * primary, own + leak * primary * policy.order_up_to**gap


def delivery(s, wanted, stock):
    room = (s.primary_capacity or 1e300) - stock
    if s.case_size:
        cases = min(round(wanted / s.case_size), math.floor(room / s.case_size + 1e-7))
        return max(cases, 0) * s.case_size
    return max(min(wanted, room), 0)


def run(s, policy, standing_order, factors):
    """A record for each period. With no `standing_order` the shelf is topped up."""
    primary_rate, secondary_rate = rates(s, policy)
    primary, secondary, records = [], [], []
    for factor in factors:
        stock = on_shelf(primary)
        order = delivery(s, standing_order or policy.order_up_to - stock, stock)
        primary.insert(0, Lot(0, order))
        sold, held = sell(
            primary, factor * primary_rate, s.primary_stock_effect, s.freshest_percent
        )
        rescued, also_held = sell(
            secondary, factor * secondary_rate, s.secondary_stock_effect, s.freshest_percent
        )
        for lot in primary + secondary:
            lot.age += 1
        waste = on_shelf(lot for lot in primary + secondary if lot.age == s.shelf_life)
        moving = [lot for lot in primary if policy.transfer_age == lot.age < s.shelf_life]
        moved = on_shelf(moving)
        primary = [lot for lot in primary if lot.age < policy.transfer_age]
        secondary = moving + [lot for lot in secondary if lot.age < s.shelf_life]
        if s.secondary_capacity and (overflow := on_shelf(secondary) - s.secondary_capacity) > 0:
            take(reversed(secondary), overflow)
            waste += overflow
        profit = (
            s.list_price * sold
            + (policy.discount_price or 0) * rescued
            - s.unit_cost * order
            - s.order_cost * (order > 1e-9 * policy.order_up_to)
            - s.holding_cost * (held + also_held)
            - s.transfer_cost * moved
            - s.disposal_cost * waste
        )
        records.append(
            {"profit": profit, "order_quantity": order, "primary_sales": sold,
             "secondary_sales": rescued, "transferred": moved, "waste": waste}
        )  # fmt: skip
    return records
