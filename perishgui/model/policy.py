"""The three decisions, and what they lead to in one period of the steady state."""

from dataclasses import dataclass
from typing import Generic, TypeVar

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
