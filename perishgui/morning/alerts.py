"""What is out of the ordinary this morning, and the money that it is about."""

from datetime import date, timedelta
from typing import NamedTuple

from perishgui.model.week import WEEKDAYS, day_name
from perishgui.morning.counted_stock import CountedStock
from perishgui.planning.prospect import Prospect
from perishgui.simulation.records import Day
from perishgui.simulation.rollout import Action

# With less than this share of the sales to come, a shelf is more likely than not to empty early.
_SHORT = 0.7
# A shortfall or a surplus below this many units is an ordinary day's chance.
_FEW = 3


class Alert(NamedTuple):
    text: str
    money: float


def alerts(
    ahead: Prospect, stock: CountedStock, action: Action, days: Day, day: date, is_own_order: bool
) -> list[Alert]:
    """`days` are those that the action is expected to bring. The planner's own order is no news."""
    if not ahead.plan.week:
        return []
    wasting = _wasting(ahead, action, days)
    unusual = None if is_own_order else _unusual(ahead, action)
    found = _selling_out(ahead, stock, action, day), wasting, unusual
    return list(filter(None, found))


def expected_waste(ahead: Prospect, days: Day) -> float:
    """Of the stock that is there now. Anything that comes later keeps for longer."""
    return float(sum(days.waste[: ahead.store.life]))


def _selling_out(ahead: Prospect, stock: CountedStock, action: Action, day: date) -> Alert | None:
    if action.orders.get(0):
        return None
    days, s = ahead.store.days, ahead.plan.scenario
    due = [wait for wait, units in enumerate(stock.on_order, 1) if units]
    possible = (
        later + wait
        for later in range(len(days.factors))
        for wait in days.deliveries_ordered_on((ahead.today + later) % len(days.factors))
    )
    wait = min([*due, next(possible, len(days.factors))])
    needed, held = float(ahead.sales(0, wait).sum()), stock.total
    if held >= _SHORT * needed or needed - held < max(_FEW * s.whole_units, 0.3 * ahead.level):
        return None
    when = WEEKDAYS[(ahead.today + wait) % 7] if wait < 7 else day_name(day + timedelta(wait))
    return Alert(
        f"Will sell out before the next delivery{f' on {when}' if ahead.plan.daily else ''}: "
        f"{held:,.0f} in stock, about {needed:,.0f} wanted.",
        (needed - held) * max(s.list_price - s.break_even_price, 0),
    )


def _wasting(ahead: Prospect, action: Action, days: Day) -> Alert | None:
    s, usual, unsold = ahead.plan.scenario, ahead.plan.best.means, expected_waste(ahead, days)
    if unsold < max(_FEW, ahead.level / 2, 2.5 * ahead.pace * usual.waste * s.shelf_life):
        return None
    even = ", even with stickers" if any(days.discount_sold) else ""
    text = f"Will waste a lot: about {unsold:,.0f} may not sell by their date{even}."
    if waits := [wait for wait, units in action.orders.items() if units]:
        if sum(days.waste[: min(waits)]) > unsold / 2:
            text += " They expire before today's order comes."
        elif s.min_in_stock_percent:
            text += " Today's order keeps the in-stock target once they have expired."
        else:
            text += " Today's order is for when they have expired."
    return Alert(text, unsold * (s.unit_cost + s.disposal_cost))


def _unusual(ahead: Prospect, action: Action) -> Alert | None:
    """Around a closure or a rush no order is usual, and its line says why."""
    plan, order = ahead.plan, action.orders.get(ahead.store.lead_time)
    if order is None or not (plan.week and ahead.dated.is_ordinary):
        return None
    day = plan.week.days[ahead.today]
    usual = ahead.pace * day.ordered / (day.orders or 1)
    if day.orders < (0.15 if order else 0.9):
        return None
    if abs(order - usual) <= max(1.5 * plan.store.smallest_order, 0.75 * usual, 2 * _FEW):
        return None
    text = f"The order is far {'above' if order > usual else 'below'} the usual {usual:,.0f}."
    return Alert(text, max(order - usual, 0) * plan.scenario.unit_cost)
