"""What is out of the ordinary this morning. These are rough looks ahead, at average demand."""

from perishgui.model.week import WEEKDAYS
from perishgui.morning.counted_stock import CountedStock
from perishgui.planning.plan import Decision, StorePlan, TypicalWeek

# With less than this share of the sales to come, a shelf is more likely than not to empty early.
_SHORT = 0.8
_REDUCE_BY_HAND = " The plan expects no such surplus and has no sticker: mark them down by hand."


def alerts(
    plan: StorePlan, weekday: int, stock: CountedStock, decision: Decision, factor: float
) -> list[str]:
    if not plan.week:
        return []
    factors = plan.store.factors.tolist()
    pace = factor * plan.best.means.sold * 7 / sum(factors)
    sales = [pace * factors[(weekday + ahead) % 7] for ahead in range(plan.store.life + 7)]
    left = [lot - moved for lot, moved in zip(stock.primary, decision.move, strict=True)]
    wasting = _wasting(plan, left, stock, sales)
    could_reduce = plan.scenario.allows_two_shops and not (plan.best.prices or any(decision.move))
    found = (
        _selling_out(plan, weekday, sum(left), stock, decision, sales),
        wasting and wasting + _REDUCE_BY_HAND * could_reduce,
        _unusual(plan, plan.week, weekday, decision.order, factor),
    )
    return list(filter(None, found))


def _selling_out(
    plan: StorePlan, weekday: int, on_shelf: float, stock: CountedStock, decision: Decision,
    sales: list[float],
) -> str:  # fmt: skip
    lead_time, delivers = plan.store.lead_time, plan.store.delivers
    due = (wait for wait, units in enumerate(stock.on_order, 1) if units)
    possible = (wait for wait in range(lead_time, lead_time + 7) if delivers[(weekday + wait) % 7])
    wait = min(next(due, lead_time + 7), next(possible))
    needed = sum(sales[:wait])
    if on_shelf >= _SHORT * needed or needed - on_shelf < 1:
        return ""
    when = f" on {WEEKDAYS[(weekday + wait) % 7]}" if plan.daily else ""
    return (
        f"Will sell out before the next delivery{when}: {on_shelf:,.0f} in stock, about "
        f"{needed:,.0f} wanted."
    )


def _wasting(plan: StorePlan, left: list[float], stock: CountedStock, sales: list[float]) -> str:
    """Old units sell to those who take the oldest, and to the rest once nothing fresher is left."""
    total, older, sold, unsold = sum(left), 0.0, 0.0, 0.0
    for lot, today in zip(reversed(left), sales, strict=False):
        older, sold = older + lot, sold + today
        unsold = max(unsold, older - max(plan.store.oldest_share * sold, sold - (total - older)))
    usual = plan.best.means
    unsold += max(stock.discount[-1] - max(usual.discount_sold / (usual.reduced or 1), 1), 0)
    if unsold < max(3, usual.sold, 2 * usual.waste * plan.store.life):
        return ""
    return f"Will waste a lot: about {unsold:,.0f} may not sell by their date."


def _unusual(plan: StorePlan, week: TypicalWeek, weekday: int, order: float, factor: float) -> str:
    day = week.days[weekday]
    usual = factor * day.ordered / (day.orders or 1)
    if day.orders < (0.15 if order else 0.9):
        return ""
    if abs(order - usual) <= max(1.5 * plan.store.case, 0.75 * usual, 3):
        return ""
    return f"The order is far {'above' if order > usual else 'below'} the usual {usual:,.0f}."
