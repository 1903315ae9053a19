"""What each product needs this morning. It applies saved plans, and searches for nothing."""

from collections.abc import Sequence
from datetime import date, timedelta

from perishgui.demand.dated import DatedDemand
from perishgui.demand.outlook import Outlook
from perishgui.ledger.count import Count, Morning
from perishgui.ledger.coverage import Covered
from perishgui.model.failure import Failure
from perishgui.model.scenario import Scenario
from perishgui.model.units import counted, significant
from perishgui.morning.alerts import alerts
from perishgui.morning.counted_stock import CountedStock
from perishgui.morning.line import ASSUMED_AGES, NOT_COUNTED, Line
from perishgui.morning.position import position
from perishgui.planning.plan import StorePlan, oldest_first
from perishgui.project import Entry
from perishgui.wording.store_plan import not_stocked

# A doubt below this share of a day's sales is not worth a walk to the shelf.
_SLIGHT = 0.4


def order_line(
    entry: Entry, morning: Morning, count: Count, covered: Covered, dated: DatedDemand
) -> Line:
    scenario, plan, day = entry.scenario, entry.store_plan, morning.day
    line = Line(scenario.identity, scenario, day, is_counted=count.is_counted)
    if not plan or count.problem:
        return _overwritten(line._replace(error=_why_no_advice(entry, count)), count, None, 1)
    stock, outlook, knows_orders = position(plan, dated, entry.book, covered, count, day)
    if stock is None:
        problem = outlook.estimate.problem if outlook else ""
        error = f"{problem} Count it, or type 0." if problem else NOT_COUNTED
        return _overwritten(line._replace(error=error, recount=True), count, None, 1)
    factor = count.demand_factor
    factor = morning.store_factors.get(scenario.store, 1.0) if factor is None else factor
    pace, weekday = factor * (outlook.pace if outlook else 1), plan.weekday(day)
    decision = plan.decide_for(pace, weekday, stock.primary, stock.discount, stock.on_order)
    notes = [ASSUMED_AGES] if stock.undated and not outlook else []
    if factor != 1:
        notes.append(f"Demand is taken as {factor:g} times normal.")
    if not plan.week:
        notes.append(not_stocked(plan))
    moved = count.overrides.mark_down
    done = decision if moved is None else decision._replace(move=oldest_first(stock.primary, moved))
    doubts = [*alerts(plan, weekday, stock, done, pace), *stock.doubts]
    if not knows_orders and (chance := _chance_on_order(plan, weekday)) is not None:
        (doubts if chance > 0.5 else notes).append(
            f"Nothing is on order, though the lead time is "
            f"{counted(scenario.lead_time, 'day' if plan.daily else 'week')}."
        )
    line = line._replace(
        order_quantity=decision.order,
        mark_down=significant(sum(decision.move), 12),
        # A plan that never marks down has no sticker for what staff have reduced already.
        discount_price=decision.discount_price if plan.best.prices else None,
        throw_away=stock.expired,
        alerts=tuple(doubts),
        notes=tuple(notes),
        stock=stock.total,
        on_order=sum(stock.on_order),
        by_age=stock,
        count_worth=0.0 if count.is_counted else _count_worth(plan, pace, weekday, stock, outlook),
    )
    return _overwritten(line, count, stock, plan.period_days)


def _count_worth(
    plan: StorePlan, pace: float, weekday: int, stock: CountedStock, outlook: Outlook | None
) -> float:
    """What the order would cost more with the least stock that is likely than with the most."""
    doubt = outlook.estimate.stock if outlook else None
    if not (outlook and doubt) or doubt.high - doubt.low < max(_SLIGHT * outlook.level, 1.5):
        return 0.0

    def order(total: float) -> float:
        lots = [max(total - stock.total, 0.0), *[0.0] * (len(stock.primary) - 1)]
        share = min(total / stock.total, 1.0) if stock.total else 0.0
        lots = [fresh + share * lot for fresh, lot in zip(lots, stock.primary, strict=True)]
        return plan.decide_for(pace, weekday, lots, stock.discount, stock.on_order).order

    return max(order(doubt.low) - order(doubt.high), 0.0) * plan.scenario.unit_cost


def _why_no_advice(entry: Entry, count: Count) -> str:
    if isinstance(entry.plan, Failure):
        return f"It has no plan. {entry.plan.message}"
    if entry.plan:
        return count.problem
    if entry.outdated:
        return "Its plan is out of date, because its inputs have changed. Plan it again."
    if entry.scenario.has_real_weeks:
        return "It has no store plan yet. Plan it first."
    return "It has no store plan. Give it a lead time or a demand variability, and plan it."


def _chance_on_order(plan: StorePlan, weekday: int) -> float | None:
    """How often an order is on its way on such a morning. None if none can be."""
    store, week = plan.store, plan.week
    waits = [wait for wait in range(1, store.lead_time) if store.delivers[(weekday + wait) % 7]]
    if not week or not waits:
        return None
    return float(max(week.days[(weekday + wait - store.lead_time) % 7].orders for wait in waits))


def _overwritten(line: Line, count: Count, stock: CountedStock | None, period_days: int) -> Line:
    """With the planner's figures in place of the rule's, and the dates that follow from both."""
    scenario = line.scenario
    assert scenario
    given = {name: v for name, v in count.overrides._asdict().items() if v is not None}
    if given:
        figures = {name: value for name, value in given.items() if name != "discount_percent"}
        if "discount_percent" in given:
            figures["discount_price"] = scenario.list_price * (1 - given["discount_percent"] / 100)
        elif "mark_down" in given and not (stock and any(stock.discount)):
            usual = line.discount_price or max(scenario.step_prices or (), default=None)
            figures["discount_price"] = usual if given["mark_down"] else None
        line = line._replace(**figures, overwritten=tuple(given))
    arrival = _arrival(scenario, line.day, period_days) if line.order_quantity else None
    dated = stock and not stock.undated and line.mark_down
    dates = (
        _oldest(stock.primary, line.mark_down or 0, line.day, period_days)
        if stock and dated
        else ()
    )
    return line._replace(delivery_date=arrival, marked_dates=dates)


def _arrival(scenario: Scenario, day: date, period_days: int) -> date:
    """An order written in on another day waits for the next delivery."""
    arrival = day + timedelta(scenario.lead_time * period_days)
    while period_days == 1 and arrival.weekday() not in scenario.delivery_weekdays:
        arrival += timedelta(1)
    return arrival


def _oldest(
    lots: Sequence[float], amount: float, day: date, period_days: int
) -> tuple[tuple[date, float], ...]:
    return tuple(
        (day + timedelta(periods * period_days - 1), significant(taken, 12))
        for periods, taken in enumerate(reversed(oldest_first(lots, amount)), 1)
        if taken > 1e-9
    )
