"""One product's advice for a morning, and what is said of many."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from datetime import date
from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

from perishgui.model.catalogue import Identity
from perishgui.model.scenario import Scenario
from perishgui.model.units import countable, significant
from perishgui.model.week import day_name

if TYPE_CHECKING:
    # It loads the compiled kernels, which the window's start does without.
    from perishgui.morning.counted_stock import CountedStock

ASSUMED_AGES = "No dates were given, so the usual mix of ages is assumed."
_FURTHER_DELIVERY = "This delivery must be ordered today as well."
NOT_COUNTED = "It is missing from the count, so nothing is advised. Count it, or type 0."


class Order(NamedTuple):
    quantity: float
    delivery_date: date


class Round(StrEnum):
    MORNING = "morning"
    EVENING = "evening"


class Markdown(NamedTuple):
    """Of the units dated `expiry`, staff leave `keep` at the full price and sticker the rest.

    `units` is how many that should be, and `restickered` those that have a milder sticker on.
    """

    round: Round
    expiry: date
    keep: float
    units: float
    percent: float
    price: float
    restickered: float = 0.0

    @property
    def is_a_look(self) -> bool:
        """Whether there is likely to be nothing to do."""
        return not (self.units or self.restickered)

    def instruction(self, money: Callable[[float], str]) -> str:
        dated, price = f"Dated {day_name(self.expiry)[4:]}", money(self.price)
        if self.restickered and not self.units:
            return f"{dated}: change the stickers to {price} (about {countable(self.restickered)})"
        task = f"leave {countable(self.keep)}, sticker the rest" if self.keep else "sticker all"
        amount = f"about {countable(self.units)}" if self.units else "probably none"
        others = ", and change the older stickers" if self.restickered else ""
        return f"{dated}: {task} at {price} ({amount}){others}"


class Line(NamedTuple):
    """One product. With an `error` there is no advice, and only overwritten figures are set.

    `alerts` call for a look, and `notes` only inform. `mark_down` and `discount_price` sum up the
    morning round of `markdowns`. `scenario` is None for an unknown product.
    """

    identity: Identity
    scenario: Scenario | None
    day: date
    order_quantity: float | None = None
    delivery_date: date | None = None
    mark_down: float | None = None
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
    # For further deliveries that must be ordered today, and every day that today's orders settle.
    later_orders: tuple[Order, ...] = ()
    settled_days: tuple[date, ...] = ()
    markdowns: tuple[Markdown, ...] = ()
    # The sum behind the order, in a sentence.
    why: str = ""
    # Money: what its alerts are about, and the cost of the stock that may not sell by its date.
    at_stake: float = 0.0
    at_risk: float = 0.0

    @property
    def value(self) -> float | None:
        """What its orders cost."""
        if self.order_quantity is None or not self.scenario:
            return None
        return round(sum(order.quantity for order in self.orders) * self.scenario.unit_cost, 2)

    @property
    def orders(self) -> tuple[Order, ...]:
        if self.order_quantity and self.delivery_date:
            return Order(self.order_quantity, self.delivery_date), *self.later_orders
        return self.later_orders

    def by_delivery(self) -> list["Line"]:
        """Itself with its first order alone, and a bare line for each further one."""
        later = (
            Line(self.identity, self.scenario, self.day, *order, notes=(_FURTHER_DELIVERY,))
            for order in self.later_orders
        )
        return [self._replace(later_orders=()), *later] if self.later_orders else [self]

    @property
    def marked_dates(self) -> tuple[tuple[date, float], ...]:
        """Empty if the ages were not counted."""
        if not self.by_age or self.by_age.undated:
            return ()
        morning = (row for row in self.markdowns if row.round is Round.MORNING)
        return tuple((row.expiry, row.units) for row in morning if row.units)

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
        return bool(self.orders or self.markdowns or self.throw_away or self.discount_price)


def exceptions_first(lines: Iterable[Line]) -> list[Line]:
    return sorted(lines, key=lambda line: (not line.alerts, not line.error))


def by_supplier(lines: Iterable[Line]) -> dict[str, list[Line]]:
    """The lines that order something, in alphabetical order of their suppliers."""
    found: dict[str, list[Line]] = defaultdict(list)
    for line in lines:
        if line.orders and line.scenario:
            found[line.scenario.supplier or "No supplier"].append(line)
    return {name: found[name] for name in sorted(found, key=str.casefold)}
