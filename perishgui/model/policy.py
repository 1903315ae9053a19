"""The three decisions, and what they lead to in one period of the steady state."""

from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

Amount = TypeVar("Amount")


@dataclass(frozen=True, slots=True)
class Policy:
    """Open with `order_up_to` (S1); at `transfer_age` (m1), sell at `discount_price` (P2).

    With the primary shop alone, the transfer age is the shelf life and there is no price.
    """

    order_up_to: float
    transfer_age: int
    discount_price: float | None = None

    @classmethod
    def at(cls, stock: float, age: float, price: float, shelf_life: int) -> "Policy":
        """From a point of a search, whose price means nothing if no stock is moved."""
        return cls(stock, int(age), price if age < shelf_life else None)

    @property
    def two_shops(self) -> bool:
        return self.discount_price is not None


@dataclass(frozen=True, slots=True)
class Outcome(Generic[Amount]):
    """Flows in units and money per period: floats for one policy, arrays for many."""

    profit: Amount
    order_quantity: Amount
    primary_sales: Amount
    transferred: Amount
    secondary_opening: Amount
    secondary_sales: Amount
    waste: Amount
    primary_revenue: Amount
    secondary_revenue: Amount
    purchasing: Amount
    ordering: Amount
    holding: Amount
    transferring: Amount
    disposal: Amount

    @property
    def waste_cost(self) -> float:
        """Of one policy: what was paid for the units thrown away, and for their disposal."""
        one: Any = self
        return float(one.purchasing * one.waste / (one.order_quantity or 1) + one.disposal)


class Flows(NamedTuple):
    """The part of an `Outcome` that is counted in units."""

    order_quantity: Any
    primary_sales: Any
    transferred: Any
    secondary_opening: Any
    secondary_sales: Any
    waste: Any


def priced(
    prices: Any, flows: Flows, secondary_revenue: Any, stock_time: Any, deliveries: Any = 1
) -> Outcome[Any]:
    """The one profit function, net of VAT. `prices` is a scenario, or a batch of them."""
    with_tax = 1 + prices.vat_percent / 100
    revenues = prices.list_price * flows.primary_sales / with_tax, secondary_revenue / with_tax
    costs = (
        prices.unit_cost * flows.order_quantity,
        prices.order_cost * deliveries,
        prices.holding_cost * stock_time,
        prices.transfer_cost * flows.transferred,
        prices.disposal_cost * flows.waste,
    )
    profit = revenues[0] + revenues[1] - sum(costs[1:], costs[0])
    return Outcome(profit, *flows, *revenues, *costs)


REVENUE_LINES = {"primary_revenue": "List-price sales", "secondary_revenue": "Discount sales"}
COST_LINES = {
    "purchasing": "Purchases",
    "ordering": "Ordering",
    "holding": "Holding",
    "transferring": "Transfers",
    "disposal": "Disposal",
}


@dataclass(frozen=True, slots=True)
class Plan:
    """A policy together with its outcome."""

    policy: Policy
    outcome: Outcome[float]

    @property
    def profit(self) -> float:
        return self.outcome.profit

    @property
    def is_empty(self) -> bool:
        """A search ends here when no stock level earns its costs."""
        return self.outcome.order_quantity < 0.005

    @property
    def waste_percent(self) -> float:
        ordered = self.outcome.order_quantity
        return 100 * self.outcome.waste / ordered if ordered else 0.0
