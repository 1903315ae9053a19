"""Both shops in steady state: their flows under LIFO, for every solver and plot."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from perishgui.arrays import Array
from perishgui.errors import InputError
from perishgui.model.cautious import MAX_LEAKED_SHARE
from perishgui.model.policy import Flows, Outcome, Plan, Policy, priced
from perishgui.model.scenario import Scenario
from perishgui.steady import shelf
from perishgui.steady.batch import Batch


@dataclass(frozen=True, slots=True)
class Shops:
    """Scenarios with the transfer age and discount price decided, and the stock still open.

    An age equal to the shelf life means the primary shop alone, whatever the price.
    """

    batch: Batch
    age: Array
    price: Array
    primary_rate: Array
    own_secondary_rate: Array
    leaked_rate: Array
    leaks: bool

    @classmethod
    def at(cls, batch: Batch, age: Array, price: Array) -> "Shops":
        rate = batch.primary_scale / batch.list_price**batch.primary_elasticity
        own_rate = batch.secondary_scale / price**batch.secondary_elasticity
        price_gap = np.maximum(1 - price / batch.list_price, 0) * (age < batch.shelf_life)
        leaked = rate * np.minimum(batch.leakage * price_gap, MAX_LEAKED_SHARE)
        return cls(batch, age, price, rate - leaked, own_rate, leaked, bool(leaked.any()))

    @classmethod
    def alone(cls, batch: Batch) -> "Shops":
        return cls.at(batch, batch.shelf_life, batch.list_price)

    @classmethod
    def under(cls, batch: Batch, policies: Sequence[Policy]) -> "Shops":
        ages = np.array([policy.transfer_age for policy in policies], dtype=float)
        # Without a discount shop any price will do.
        prices = np.array([policy.discount_price or 1.0 for policy in policies])
        return cls.at(batch, ages, prices)

    def take(self, rows: Array) -> "Shops":
        columns = self.age, self.price, self.primary_rate, self.own_secondary_rate, self.leaked_rate
        age, price, rate, own_rate, leaked = (column[rows] for column in columns)
        return Shops(self.batch.take(rows), age, price, rate, own_rate, leaked, self.leaks)

    @property
    def secondary_life(self) -> Array:
        """The periods a lot spends in the discount shop (m2), or 1 where there is none."""
        life: Array = np.maximum(self.batch.shelf_life - self.age, 1)
        return life

    def secondary_rate(self, stock: Array) -> Array:
        """The discount shop's rate, with the shoppers it draws from a primary shelf of `stock`."""
        if not self.leaks:
            return self.own_secondary_rate
        gap = self.batch.primary_stock_effect - self.batch.secondary_stock_effect
        drawn = self.leaked_rate * np.maximum(stock, shelf.TINY) ** gap
        rate: Array = self.own_secondary_rate + drawn
        return rate

    def stock_for_transfer(self, transfer: Array) -> Array:
        effect = self.batch.primary_stock_effect
        return shelf.opening_for_closing(self.age * transfer, self.primary_rate, effect)

    def transfer_for_stock(self, stock: Array) -> Array:
        sold = shelf.sales(stock, self.primary_rate, self.batch.primary_stock_effect)
        transfer: Array = (stock - sold) / self.age
        return transfer

    def stock_for_order(self, order: Array) -> Array:
        effect = self.batch.primary_stock_effect
        return shelf.steady_opening(order, self.age, self.primary_rate, effect)

    def order_for_stock(self, stock: Array) -> Array:
        order: Array = stock - (self.age - 1) * self.transfer_for_stock(stock)
        return order

    def outcome(self, stock: Array) -> Outcome[Array]:
        """Every flow and money line when the primary shelf opens with `stock`."""
        batch, life = self.batch, self.secondary_life
        primary_sales, primary_time = shelf.sales_and_stock_time(
            stock, self.primary_rate, batch.primary_stock_effect
        )
        left_over = (stock - primary_sales) / self.age
        transferred = left_over * (self.age < batch.shelf_life)

        rate, effect = self.secondary_rate(stock), batch.secondary_stock_effect
        opening = shelf.steady_opening(transferred, life, rate, effect)
        secondary_sales, secondary_time = shelf.sales_and_stock_time(opening, rate, effect)
        waste = (opening - secondary_sales) / life + (left_over - transferred)
        order = primary_sales + left_over

        flows = Flows(order, primary_sales, transferred, opening, secondary_sales, waste)
        return priced(batch, flows, self.price * secondary_sales, primary_time + secondary_time)


def evaluate_many(scenarios: Sequence[Scenario], policies: Sequence[Policy]) -> list[Plan]:
    """The outcome of each policy in its scenario. Store rules are priced but not enforced."""
    stocks = np.array([policy.order_up_to for policy in policies], dtype=float)
    with np.errstate(all="ignore"):
        outcome = Shops.under(Batch.of(scenarios), policies).outcome(stocks)
    # Adding zero turns −0.0, which salvage times no waste gives, into 0.0.
    columns = [(getattr(outcome, field.name) + 0.0).tolist() for field in fields(outcome)]
    return [Plan(policy, Outcome(*row)) for policy, *row in zip(policies, *columns, strict=True)]


def evaluate(scenario: Scenario, policy: Policy) -> Plan:
    """The steady-state outcome of one policy. Store rules are priced but not enforced."""
    check_policy(scenario, policy)
    return evaluate_many([scenario], [policy])[0]


def current_plans(scenarios: Sequence[Scenario]) -> list[Plan | None]:
    """The outcome of each scenario's policy today, where it gives one."""
    return evaluate_given(scenarios, [scenario.current_policy for scenario in scenarios])


def evaluate_given(
    scenarios: Sequence[Scenario], policies: Sequence[Policy | None]
) -> list[Plan | None]:
    given = [scenario for scenario, policy in zip(scenarios, policies, strict=True) if policy]
    plans = iter(evaluate_many(given, list(filter(None, policies))) if given else ())
    return [next(plans) if policy else None for policy in policies]


def check_policy(scenario: Scenario, policy: Policy) -> None:
    life, price = scenario.shelf_life, policy.discount_price
    if not 0 <= policy.order_up_to < np.inf:
        raise InputError("The order-up-to level must be a number, at least 0.", "order_up_to")
    if policy.transfer_age not in range(1, life + 1):
        raise InputError(f"The transfer age must be a whole number, 1 to {life}.", "transfer_age")
    if policy.transfer_age == life and price is not None:
        raise InputError("Stock kept for its whole life has no discount price.", "discount_price")
    if policy.transfer_age < life and (price is None or not 0 < price < np.inf):
        raise InputError("Stock that is moved needs a discount price above 0.", "discount_price")
