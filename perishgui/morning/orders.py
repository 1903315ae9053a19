"""What each product needs this morning. It applies saved plans, and searches for nothing."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from perishgui.ledger.count import Count, Morning
from perishgui.model.catalogue import Identity
from perishgui.model.failure import Failure
from perishgui.model.scenario import Scenario
from perishgui.model.units import counted, significant
from perishgui.morning.alerts import alerts
from perishgui.morning.counted_stock import CountedStock, counted_stock
from perishgui.planning.plan import StorePlan, oldest_first
from perishgui.progress import SILENT, Progress
from perishgui.project import Entry
from perishgui.wording.store_plan import not_stocked

ASSUMED_AGES = "No dates were given, so the usual mix of ages is assumed."
NOT_COUNTED = "It is missing from the count, so nothing is advised. Count it, or type 0."


class Line(NamedTuple):
    """One product. With an `error` there is no advice, and only overwritten figures are set.

    `alerts` call for a look, and `notes` only inform. `marked_dates` is empty if the ages were
    assumed, and the oldest units are then meant. `scenario` is None for an unknown product.
    """

    identity: Identity
    scenario: Scenario | None
    day: date
    order_quantity: float | None = None
    delivery_date: date | None = None
    mark_down: float | None = None
    marked_dates: tuple[tuple[date, float], ...] = ()
    discount_price: float | None = None
    throw_away: float | None = None
    alerts: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    error: str = ""
    overwritten: tuple[str, ...] = ()

    @property
    def title(self) -> str:
        return self.scenario.title if self.scenario else ", ".join(filter(None, self.identity))

    @property
    def product(self) -> str:
        """Its title without the store."""
        description = self.scenario.description if self.scenario else None
        return f"{self.identity[0]} {description or ''}".strip()

    @property
    def cases(self) -> float | None:
        case = self.scenario.case_size if self.scenario else None
        if self.order_quantity is None or not case:
            return None
        return significant(self.order_quantity / case, 12)

    @property
    def discount_percent(self) -> float | None:
        """Of the sticker, before its price was rounded."""
        if not self.scenario or self.discount_price is None:
            return None
        return round(100 * (1 - self.discount_price / self.scenario.list_price), 4)

    @property
    def sticker_price(self) -> float | None:
        return None if self.discount_price is None else round(self.discount_price + 1e-9, 2)

    @property
    def has_work(self) -> bool:
        return bool(self.order_quantity or self.mark_down or self.throw_away or self.discount_price)


def order_lines(
    entries: Sequence[Entry],
    morning: Morning,
    unknown: Iterable[Identity] = (),
    progress: Progress = SILENT,
) -> list[Line]:
    """Errors and alerts come first. `unknown` were counted, but are not in the project."""
    lines = []
    for index, entry in enumerate(entries):
        if index % 50 == 0:
            progress.advance(index / len(entries), "Working out the orders")
        lines.append(order_line(entry, morning))
    lines += (unknown_line(identity, morning) for identity in unknown)
    return exceptions_first(lines)


def exceptions_first(lines: Iterable[Line]) -> list[Line]:
    return sorted(lines, key=lambda line: (not line.alerts, not line.error))


def unknown_line(identity: Identity, morning: Morning) -> Line:
    problem = morning.count(identity).problem or "It was counted, but is not in the project."
    return Line(identity, None, morning.day, error=problem)


def unknown_products(
    entries: Sequence[Entry], morning: Morning, store: str | None
) -> list[Identity]:
    """Those counted in this store, or in any if it is None, that no entry answers to."""
    known = {entry.scenario.identity for entry in entries}
    return [i for i in morning.counts if i not in known and (not store or i[1] in (store, None))]


def order_line(entry: Entry, morning: Morning) -> Line:
    scenario, plan = entry.scenario, entry.store_plan
    count = morning.count(scenario.identity)
    line = Line(scenario.identity, scenario, morning.day)
    if not plan or count.problem or not (count.is_counted or not plan.week):
        return _overwritten(line._replace(error=_why_no_advice(entry, count)), count, None, 1)

    factor = count.demand_factor
    factor = morning.store_factors.get(scenario.store, 1.0) if factor is None else factor
    stock, weekday = counted_stock(plan, count, morning.day), plan.weekday(morning.day)
    decision = plan.decide_for(factor, weekday, stock.primary, stock.discount, stock.on_order)
    notes = [ASSUMED_AGES] * stock.undated
    notes += [f"Demand is taken as {factor:g} times normal."] * (factor != 1)
    notes += [] if plan.week else [not_stocked(plan)]
    moved = count.overrides.mark_down
    done = decision if moved is None else decision._replace(move=oldest_first(stock.primary, moved))
    doubts = [*alerts(plan, weekday, stock, done, factor), *stock.doubts]
    if (chance := _chance_on_order(plan, weekday, count)) is not None:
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
    )
    return _overwritten(line, count, stock, plan.period_days)


def _why_no_advice(entry: Entry, count: Count) -> str:
    if isinstance(entry.plan, Failure):
        return f"It has no plan. {entry.plan.message}"
    if entry.plan:
        return count.problem or NOT_COUNTED
    if entry.outdated:
        return "Its plan is out of date, because its inputs have changed. Plan it again."
    if entry.scenario.has_real_weeks:
        return "It has no store plan yet. Plan it first."
    return "It has no store plan. Give it a lead time or a demand variability, and plan it."


def _chance_on_order(plan: StorePlan, weekday: int, count: Count) -> float | None:
    """How often an order is on its way on such a morning. None if none can be, or one is listed."""
    store, week = plan.store, plan.week
    waits = [wait for wait in range(1, store.lead_time) if store.delivers[(weekday + wait) % 7]]
    if not week or not waits or any(lot.arrives for lot in count.lots):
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


def by_supplier(lines: Iterable[Line]) -> dict[str, list[Line]]:
    """The lines that order something, in alphabetical order of their suppliers."""
    found: dict[str, list[Line]] = defaultdict(list)
    for line in lines:
        if line.order_quantity and line.scenario:
            found[line.scenario.supplier or "No supplier"].append(line)
    return {name: found[name] for name in sorted(found, key=str.casefold)}


def orders_summary(lines: Sequence[Line]) -> str:
    def total(name: str) -> str:
        return f"{sum(getattr(line, name) or 0 for line in lines):,.0f}"

    ordered = sum(bool(line.order_quantity) for line in lines)
    parts = [
        f"Order {ordered:,} of {counted(len(lines), 'product')}, {total('order_quantity')} units",
        f"{total('mark_down')} to mark down",
        f"{total('throw_away')} to throw away",
    ]
    if alerted := sum(bool(line.alerts) for line in lines):
        parts.append(f"{alerted:,} to look at")
    if failed := sum(bool(line.error) for line in lines):
        parts.append(f"{failed:,} without advice")
    return " · ".join(parts)
