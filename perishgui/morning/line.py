"""One product's advice for a morning, and what is said of many."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import TYPE_CHECKING, NamedTuple

from perishgui.model.catalogue import Identity
from perishgui.model.scenario import Scenario
from perishgui.model.units import counted, significant

if TYPE_CHECKING:
    # It loads the compiled kernels, which the window's start does without.
    from perishgui.morning.counted_stock import CountedStock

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
    # Both shelves, and whether that was counted this morning rather than estimated.
    stock: float | None = None
    is_counted: bool = False
    on_order: float | None = None
    by_age: "CountedStock | None" = None
    # What a wrong estimate of the stock could cost, and whether it is among the few to count.
    count_worth: float = 0.0
    recount: bool = False
    # The sum behind the order, in a sentence.
    why: str = ""
    # Money: what its alerts are about, and the cost of the stock that may not sell by its date.
    at_stake: float = 0.0
    at_risk: float = 0.0

    @property
    def value(self) -> float | None:
        """What the order costs."""
        if self.order_quantity is None or not self.scenario:
            return None
        return round(self.order_quantity * self.scenario.unit_cost, 2)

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


def exceptions_first(lines: Iterable[Line]) -> list[Line]:
    return sorted(lines, key=lambda line: (not line.alerts, not line.error))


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
