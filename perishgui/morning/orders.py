"""What each product needs this morning, from its saved plan, its records and the calendar."""

from dataclasses import replace
from datetime import date, timedelta

from perishgui.demand.dated import DatedDemand
from perishgui.demand.outlook import Outlook, usual_level
from perishgui.ledger.book import Book
from perishgui.ledger.count import Count, Morning
from perishgui.ledger.coverage import Covered
from perishgui.model.calendar import Schedule
from perishgui.model.failure import Failure
from perishgui.model.units import counted, quantity, significant
from perishgui.model.week import day_name
from perishgui.morning.alerts import alerts, expected_waste
from perishgui.morning.counted_stock import CountedStock
from perishgui.morning.line import ASSUMED_AGES, NOT_COUNTED, Line, Order, Round
from perishgui.morning.markdowns import stickering
from perishgui.morning.ordering import by_the_rule, ordering
from perishgui.morning.overwriting import overwritten
from perishgui.morning.position import position
from perishgui.morning.reasons import departure, the_sum
from perishgui.morning.stickers import markdowns, stickers_on
from perishgui.planning.plan import StorePlan, oldest_first
from perishgui.planning.prospect import Prospect, dated_days, prospect, shelf_prices
from perishgui.project import Entry
from perishgui.wording.store_plan import not_stocked

# A doubt below this share of a day's sales is not worth a walk to the shelf.
_SLIGHT = 0.4


def order_line(
    entry: Entry, morning: Morning, count: Count, covered: Covered, dated: DatedDemand
) -> Line:
    scenario, plan = entry.scenario, entry.store_plan
    line = Line(scenario.identity, scenario, morning.day, is_counted=count.is_counted)
    if plan and not count.problem:
        factor = count.demand_factor
        factor = morning.store_factors.get(scenario.store, 1.0) if factor is None else factor
        line = _advised(line, plan, entry.book, count, covered, dated, factor)
    else:
        line = line._replace(error=_why_no_advice(entry, count))
    return overwritten(line, count.overrides, dated.schedule, plan.period_days if plan else 1)


def _advised(
    line: Line, plan: StorePlan, book: Book, count: Count, covered: Covered, dated: DatedDemand,
    factor: float,
) -> Line:  # fmt: skip
    s, day = plan.scenario, line.day
    days = dated_days(plan, dated.schedule, dated.factors, day)
    longest_wait = max(days.days.longest_wait, plan.store.days.longest_wait)
    stock, outlook, knows_orders = position(plan, dated, book, covered, count, day, longest_wait, 1)
    if stock is None:
        problem = outlook.estimate.problem if outlook else ""
        error = f"{problem} Count it, or type 0." if problem else NOT_COUNTED
        return line._replace(error=error, recount=True)
    stock = _without_cancelled(stock, dated.schedule, day) if plan.daily else stock
    usual, pace = (outlook.usual, outlook.pace) if outlook else (usual_level(s, plan), 1.0)
    ahead = prospect(plan, days, usual, factor * pace)
    notes, doubts = [ASSUMED_AGES] if stock.undated and not outlook else [], [*stock.doubts]
    if factor != 1:
        notes.append(f"Demand is taken as {factor:g} times normal.")
    if not plan.week:
        notes.append(not_stocked(plan))
    if not knows_orders and (chance := _chance_on_order(ahead)) is not None:
        (doubts if chance > 0.5 else notes).append(
            f"Nothing is on order, though the lead time is "
            f"{counted(s.lead_time, 'day' if plan.daily else 'week')}."
        )
    line = line._replace(
        throw_away=stock.expired,
        alerts=tuple(doubts),
        notes=tuple(notes),
        stock=stock.total,
        on_order=sum(stock.on_order),
        by_age=stock,
        count_worth=0.0 if count.is_counted else _count_worth(ahead, stock, outlook),
    )
    return _decided(line, ahead, stock, dated, stickers_on(book, stock, day), count, pace)


def _decided(
    line: Line, ahead: Prospect, stock: CountedStock, dated: DatedDemand,
    stickered: dict[date, float], count: Count, pace: float,
) -> Line:  # fmt: skip
    """With its orders and markdowns, and what is to be said of them."""
    plan, s, day = ahead.plan, ahead.plan.scenario, line.day
    prices = shelf_prices(plan, dated.schedule, day, 1 + len(stock.on_order))
    ordered = ordering(ahead, stock, prices)
    dearest = s.list_price * (1 - max(stickered.values()) / 100) if stickered else float("inf")
    own = count.overrides.mark_down
    moved = None if own is None else oldest_first(stock.primary, own)
    found = stickering(ahead, stock, ordered.action, prices[0], dearest, moved)
    rows = markdowns(plan, stock, found, day, stickered)
    morning = [row for row in rows if row.round is Round.MORNING and not row.is_a_look]
    has_sticker = found.prices and (morning or any(stock.discount))

    def dated_in(wait: int) -> date:
        return day + timedelta(wait * plan.period_days)

    orders = [Order(units, dated_in(wait)) for wait, units in found.action.orders.items() if units]
    is_own_order = count.overrides.order_quantity is not None
    warnings = alerts(ahead, stock, found.action, found.days, day, is_own_order)
    reason = "" if is_own_order else departure(ahead, dated, stock, ordered, day, pace)
    return line._replace(
        order_quantity=orders[0].quantity if orders else 0.0,
        delivery_date=orders[0].delivery_date if orders else None,
        later_orders=tuple(orders[1:]),
        settled_days=tuple(map(dated_in, range(*ahead.store.days.waits[ahead.today].tolist()))),
        mark_down=significant(sum(row.units for row in morning), 12),
        discount_price=found.prices[found.action.sticker] if has_sticker else None,
        markdowns=rows,
        alerts=(*(alert.text for alert in warnings), *line.alerts),
        notes=(*line.notes, *filter(None, [reason])),
        why=the_sum(ahead, dict(found.action.orders), found.days, day) if plan.week else "",
        at_stake=sum(alert.money for alert in warnings),
        at_risk=expected_waste(ahead, found.days) * s.unit_cost,
    )


def _without_cancelled(stock: CountedStock, schedule: Schedule, day: date) -> CountedStock:
    """An order may have been placed before its day was known to have no delivery."""
    days = range(day.toordinal() + 1, day.toordinal() + 1 + len(stock.on_order))
    lost = (schedule.without_deliveries(days) * stock.on_order).tolist() if schedule.events else []
    doubts = [
        f"{quantity(units)} are on order for {day_name(day + timedelta(wait))}, when nothing is "
        "delivered. They are not counted on: tell the supplier."
        for wait, units in enumerate(lost, 1)
        if units
    ]
    if not doubts:
        return stock
    on_order = [units - gone for units, gone in zip(stock.on_order, lost, strict=True)]
    return replace(stock, on_order=on_order, doubts=[*stock.doubts, *doubts])


def _count_worth(ahead: Prospect, stock: CountedStock, outlook: Outlook | None) -> float:
    """What the order would cost more with the least stock that is likely than with the most."""
    doubt = outlook.estimate.stock if outlook else None
    if not (outlook and doubt) or doubt.high - doubt.low < max(_SLIGHT * outlook.level, 1.5):
        return 0.0

    def order(total: float) -> float:
        lots = [max(total - stock.total, 0.0), *[0.0] * (len(stock.primary) - 1)]
        share = min(total / stock.total, 1.0) if stock.total else 0.0
        lots = [fresh + share * lot for fresh, lot in zip(lots, stock.primary, strict=True)]
        return sum(by_the_rule(ahead, replace(stock, primary=lots)).orders.values())

    return max(order(doubt.low) - order(doubt.high), 0.0) * ahead.plan.scenario.unit_cost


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


def _chance_on_order(ahead: Prospect) -> float | None:
    """How often an order is on its way on such a morning. None if none can be."""
    days, lead_time, week = ahead.store.days, ahead.store.lead_time, ahead.plan.week
    arrivals = range(ahead.today + 1, ahead.today + lead_time)
    possible = [day for day in arrivals if days.delivers[day % len(days.delivers)]]
    if not week or not possible:
        return None
    return float(max(week.days[(day - lead_time) % 7].orders for day in possible))
