"""The sum behind an order, and why it is not the one that the plan would give in any week."""

from datetime import date, timedelta

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.dated import DatedDemand
from perishgui.model.units import countable, listed
from perishgui.model.week import day_name, span_name
from perishgui.morning.counted_stock import CountedStock
from perishgui.morning.ordering import CheckedOrders
from perishgui.planning.prospect import Prospect
from perishgui.simulation.records import Day
from perishgui.simulation.simulator import decision


def the_sum(ahead: Prospect, orders: dict[int, float], days: Day, day: date) -> str:
    """For each delivery that is ordered, or else for the first that could be."""
    if not orders:
        return _next_order(ahead, day) if ahead.plan.daily else ""
    shown = _placed(orders) or {min(orders): 0.0}
    return " ".join(_one_sum(ahead, wait, order, days, day) for wait, order in shown.items())


def _one_sum(ahead: Prospect, wait: int, order: float, days: Day, day: date) -> str:
    plan, cover, at = ahead.plan, ahead.cover(wait), min(wait, len(days.opening) - 1)
    left = max(days.opening[at] + (days.moved[at] if at else 0) - order, 0)
    digits = 0 if plan.scenario.whole_units or ahead.level >= 10 else 1
    expected, left = round(sum(cover), digits), round(left, digits)
    first = day + timedelta(wait)
    when = f"for {span_name(first, first + timedelta(len(cover) - 1))}" if plan.daily else "then"
    remaining = f"{countable(left)} left by then"
    if not order:
        return f"No order: {countable(expected)} expected {when}, and {remaining}."
    spare = round(order + left - expected, digits)
    margin = (
        f"+ {countable(spare)} spare" if spare >= 0 else f"− {countable(-spare)} not worth the risk"
    )
    return f"{countable(order)} = {countable(expected)} expected {when} {margin} − {remaining}."


def departure(
    ahead: Prospect,
    dated: DatedDemand,
    stock: CountedStock,
    found: CheckedOrders,
    day: date,
    pace: float,
) -> str:
    """Empty if the orders are the plan's own. `pace` is the level against the plan's."""
    plan, orders = ahead.plan, found.action.orders
    causes = _dated_causes(ahead, dated, day)
    if abs(pace - 1) > 0.005:
        causes.append(
            f"sales that run {abs(pace - 1):.0%} {'above' if pace > 1 else 'below'} the plan"
        )
    if found.was_unusual:
        causes.append("unusual stock")
    if not causes:
        return ""
    on_order = stock.on_order[: plan.store.days.longest_wait]
    usual, *_ = decision(
        plan.store, plan.best.rule, ahead.today, stock.primary, stock.discount, on_order
    )
    if _placed(usual) == _placed(dict(orders)):
        return ""
    if (total := sum(usual.values())) in (*orders.values(), sum(orders.values())):
        return f"The orders allow for {listed(causes)}."
    return f"Not the plan's {countable(total)}, because of {listed(causes)}."


def _placed(orders: dict[int, float]) -> dict[int, float]:
    return {wait: units for wait, units in orders.items() if units}


def _dated_causes(ahead: Prospect, dated: DatedDemand, day: date) -> list[str]:
    if not ahead.dated.reach:
        return []
    days, schedule = range(day.toordinal(), day.toordinal() + ahead.dated.reach + 1), dated.schedule
    closed, causes = schedule.closed(days), []
    if closed.any():
        causes.append(f"the closure on {_named(closed, day)}")
    if (stopped := schedule.without_deliveries(days) & ~closed).any():
        causes.append(f"no delivery on {_named(stopped, day)}")
    lifts = [lift for lift in dated.lifts(days) if abs(lift.factor - 1) > 0.04]
    if lifts:
        most = max(lifts, key=lambda lift: abs(np.log(lift.factor + 0.01)))
        causes.append(
            f"demand of {most.factor:.1f} times normal on {day_name(most.day)} ({most.cause})"
        )
    elif ahead.dated.season != 1 or not (causes or ahead.dated.is_ordinary):
        causes.append("the season")
    return causes


def _named(flags: Array, first: date) -> str:
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2).tolist()
    return listed([span_name(first + timedelta(a), first + timedelta(b - 1)) for a, b in edges])


def _next_order(ahead: Prospect, day: date) -> str:
    days = ahead.store.days
    for later in range(1, len(days.factors)):
        if days.deliveries_ordered_on((ahead.today + later) % len(days.factors)):
            return f"Nothing is ordered today. Next: {day_name(day + timedelta(later))}."
    return "Nothing is ordered today."
