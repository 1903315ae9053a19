"""The sum behind an order, and why it is not the one that the plan would give in any week."""

from datetime import date, timedelta

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.dated import DatedDemand
from perishgui.model.units import listed, quantity
from perishgui.model.week import day_name, long_day_name, span_name
from perishgui.morning.counted_stock import CountedStock
from perishgui.morning.ordering import CheckedOrders
from perishgui.planning.prospect import Prospect
from perishgui.simulation.records import Day
from perishgui.simulation.simulator import decision

# Beside a closure or a lift, a smaller change of the level is not worth naming.
_SLIGHT = 0.1


def the_sum(ahead: Prospect, orders: dict[int, float], days: Day, day: date) -> str:
    """For each delivery that is ordered, or else for the first that could be."""
    if not orders:
        return _next_order(ahead, day) if ahead.plan.daily else ""
    shown = _placed(orders) or {min(orders): 0.0}
    return " ".join(_one_sum(ahead, wait, order, days, day) for wait, order in shown.items())


def _one_sum(ahead: Prospect, wait: int, order: float, days: Day, day: date) -> str:
    plan, cover, at = ahead.plan, ahead.cover(wait), min(wait, len(days.opening) - 1)
    # What an evening round moves is part of the opening stock already.
    moved = days.moved[at] if at and not ahead.store.evening else 0
    left = max(days.opening[at] + moved - order, 0)
    digits = 0 if plan.scenario.whole_units or (ahead.level >= 10 and not order % 1) else 1
    expected, left = round(sum(cover), digits), round(left, digits)
    first = day + timedelta(wait)
    when = f"for {span_name(first, first + timedelta(len(cover) - 1))}" if plan.daily else "then"
    remaining = f"{quantity(left)} left by then"
    if not order:
        return f"No order: {quantity(expected)} expected {when}, and {remaining}."
    spare = round(order + left - expected, digits)
    margin = (
        f"+ {quantity(spare)} spare" if spare >= 0 else f"− {quantity(-spare)} not worth the risk"
    )
    return f"{quantity(order)} = {quantity(expected)} expected {when} {margin} − {remaining}."


def departure(
    ahead: Prospect,
    dated: DatedDemand,
    stock: CountedStock,
    found: CheckedOrders,
    day: date,
    pace: float,
) -> str:
    """Empty if the orders are the plan's own. `pace` is the level against the plan's."""
    plan, orders = ahead.plan, dict(found.action.orders)
    is_dated = ahead.dated.season != 1 or not ahead.dated.is_ordinary
    if not (is_dated or found.was_unusual or abs(pace - 1) > 0.005):
        return ""
    on_order = stock.on_order[: plan.store.days.longest_wait]
    usual, *_ = decision(
        plan.store, plan.best.rule, ahead.today, stock.primary, stock.discount, on_order
    )
    if _placed(usual) == _placed(orders):
        return ""
    total = sum(usual.values())
    # More demand explains no smaller order, unless the orders are for other days altogether.
    change = sum(orders.values()) - total if usual.keys() == orders.keys() else 0
    causes = _stops(ahead, dated, day, max([*usual, *orders]))
    if causes and not orders:
        return f"Not the plan's {quantity(total)}, because of {listed(causes)}."
    causes += _lift(ahead, dated, day, list(orders or usual), change, bool(causes))
    if abs(pace - 1) > (_SLIGHT if causes else 0.005) and (pace - 1) * change >= 0:
        causes.append(
            f"sales that run {abs(pace - 1):.0%} {'above' if pace > 1 else 'below'} the plan"
        )
    if found.was_unusual:
        causes.append("unusual stock")
    why = listed(causes) if causes else "the demand of the coming days"
    if total in (*orders.values(), sum(orders.values())):
        return f"The orders allow for {why}."
    return f"Not the plan's {quantity(total)}, because of {why}."


def _placed(orders: dict[int, float]) -> dict[int, float]:
    return {wait: units for wait, units in orders.items() if units}


def _days_until_expiry(ahead: Prospect, day: date, wait: int) -> range:
    """Of a delivery in `wait` days, as far as they bear on today's orders."""
    count = min(ahead.dated.reach + 1, wait + ahead.store.life) if ahead.dated.reach else 0
    return range(day.toordinal(), day.toordinal() + count)


def _stops(ahead: Prospect, dated: DatedDemand, day: date, wait: int) -> list[str]:
    days = _days_until_expiry(ahead, day, wait)
    closed, causes = dated.schedule.closed(days), []
    if closed.any():
        causes.append(f"the closure on {_named(closed, day)}")
    if (stopped := dated.schedule.without_deliveries(days) & ~closed).any():
        causes.append(f"no delivery on {_named(stopped, day)}")
    return causes


def _lift(
    ahead: Prospect, dated: DatedDemand, day: date, waits: list[int], change: float, has_stops: bool
) -> list[str]:
    """The largest that goes the way of the `change`, while the deliveries are on sale."""
    days = _days_until_expiry(ahead, day, max(waits))
    # Before them, a lift uses up only stock that would have kept until they come.
    days = days[max(min(waits) - ahead.store.life + 1, 0) :]
    lifts = [
        lift
        for lift in (dated.lifts(days) if days else ())
        if abs(lift.factor - 1) > 0.05 and (lift.factor - 1) * change >= 0
    ]
    if lifts:
        most = max(lifts, key=lambda lift: abs(np.log(lift.factor + 0.01)))
        cause = "" if most.cause in long_day_name(most.day) else f" ({most.cause})"
        return [f"demand of {most.factor:.1f} times normal on {day_name(most.day)}{cause}"]
    season = ahead.dated.season - 1
    matters = abs(season) > (_SLIGHT if has_stops else 0)
    return ["the season"] if matters and season * change >= 0 else []


def _named(flags: Array, first: date) -> str:
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2).tolist()
    return listed([span_name(first + timedelta(a), first + timedelta(b - 1)) for a, b in edges])


def _next_order(ahead: Prospect, day: date) -> str:
    days = ahead.store.days
    for later in range(1, len(days.factors)):
        if days.deliveries_ordered_on((ahead.today + later) % len(days.factors)):
            return f"Nothing is ordered today. Next: {day_name(day + timedelta(later))}."
    return "Nothing is ordered today."
