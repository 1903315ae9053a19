"""A store plan: the rule that was chosen, what it earns, and what it was compared with."""

import math
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from numbers import Integral
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.errors import InputError
from perishgui.model.policy import Outcome
from perishgui.model.scenario import Scenario
from perishgui.search.step import Step
from perishgui.simulation.parameters import Store
from perishgui.simulation.records import Day
from perishgui.simulation.rule import Rule
from perishgui.simulation.simulator import decision

DO_NOT_STOCK = "do not stock"


class ChosenRule(StrEnum):
    """Each but the last names the field of `StorePlan` that holds the chosen rule."""

    PRIMARY_ONLY = "primary_only"
    TWO_SHOP = "two_shop"
    TODAY = "today"
    NOTHING = "nothing"


class Decision(NamedTuple):
    """`move[a]` is what to move of the stock aged `a`. An empty discount shelf has no price."""

    order: float
    move: tuple[float, ...]
    discount_price: float | None


@dataclass(frozen=True, slots=True)
class EvaluatedRule:
    """A rule with its stickers, and its means per period in weeks that no search has seen.

    The true profit lies within `error` of the stated one 95% of the time. `broken` names the
    store rules that it does not keep.
    """

    rule: Rule
    prices: tuple[float, ...]
    means: Day
    outcome: Outcome[float]
    error: float
    broken: tuple[str, ...] = ()

    @property
    def profit(self) -> float:
        return self.outcome.profit

    @property
    def waste_percent(self) -> float:
        return float(100 * self.means.waste / (self.means.ordered or 1))

    @property
    def in_stock_percent(self) -> float:
        return float(100 * self.means.in_stock / (self.means.is_open or 1))

    @property
    def served_percent(self) -> float | None:
        """The fill rate at full price. None in a plan saved before lost sales were counted."""
        means = self.means
        if not means.lost and means.in_stock < means.is_open:
            return None
        return float(100 * (means.sold / (means.sold + means.lost or 1)))

    @property
    def opening_stock(self) -> float:
        """What the primary shelf opens with on a day with a delivery."""
        return float(self.means.refilled / (self.means.orders or 1))

    @property
    def discount_price(self) -> float | None:
        """Its mean over the periods in which the discount shelf has stock."""
        return float(self.means.sticker_price / self.means.reduced) if self.means.reduced else None


class TypicalWeek(NamedTuple):
    """Means for each weekday, Monday first. An order is counted on the day it is placed.

    `lots` is flat, so that a week can be compared and saved. `stock` gives it its shape.
    """

    days: tuple[Day, ...]
    lots: tuple[float, ...]

    @property
    def stock(self) -> Array:
        """By weekday, moment (before and after the day's decision), shop and age."""
        return np.reshape(self.lots, (7, 2, 2, -1))

    def morning(self, weekday: int, reduced: bool) -> tuple[float, ...]:
        """One shelf by age, before that day's decision."""
        life = len(self.lots) // 28
        start = (4 * weekday + reduced) * life
        return self.lots[start : start + life]


@dataclass(frozen=True, slots=True)
class StorePlan:
    """`why_not` is the reason where nothing pays. `daily` is False if a period is a week."""

    scenario: Scenario
    choice: ChosenRule
    primary_only: EvaluatedRule | None
    two_shop: EvaluatedRule | None
    today: EvaluatedRule | None
    week: TypicalWeek | None
    seed: int
    daily: bool = True
    why_not: str = ""
    history: tuple[Step, ...] = ()
    _terms: list[Store] = field(default_factory=list, init=False, compare=False, repr=False)

    @property
    def best(self) -> EvaluatedRule:
        if self.choice is ChosenRule.NOTHING:
            idle = Day._make([0.0] * len(Day._fields))
            rule = Rule((0.0,) * 7, self.scenario.shelf_life)
            return EvaluatedRule(rule, (), idle, idle.outcome(self.scenario), 0.0)
        chosen: EvaluatedRule = getattr(self, self.choice)
        return chosen

    @property
    def profit(self) -> float:
        return self.best.profit

    @property
    def profit_low(self) -> float:
        return self.profit - self.best.error

    @property
    def profit_high(self) -> float:
        return self.profit + self.best.error

    @property
    def served_percent(self) -> float | None:
        """The share of shoppers' demand that is met. None if there is none, or it is not known."""
        return self.best.served_percent if self.scenario.list_price_rate else None

    @property
    def shoppers(self) -> float:
        """The mean demand of a period at an empty shelf."""
        factors = self.scenario.weekday_factors if self.daily else None
        return self.scenario.list_price_rate * (sum(factors) / 7 if factors else 1)

    @property
    def misses_target(self) -> bool:
        """Whether it is only the nearest to an in-stock target that no plan meets."""
        return self.best.in_stock_percent < (self.scenario.min_in_stock_percent or 0) - 1e-6

    @property
    def plan_name(self) -> str:
        if self.choice is ChosenRule.NOTHING:
            return DO_NOT_STOCK
        return "two shops" if self.best.means.moved else "primary only"

    @property
    def period_days(self) -> int:
        return 1 if self.daily else 7

    def prefers_service_to(self, rival: EvaluatedRule) -> bool:
        """Whether the rival loses more shoppers, and those count against it."""
        return bool(self.scenario.lost_sale_percent and rival.means.lost > self.best.means.lost)

    def weekday(self, day: date) -> int:
        """A plan by the week has no weekdays, and counts its weeks in turn instead."""
        return day.weekday() if self.daily else day.toordinal() // 7 % 7

    @property
    def store(self) -> Store:
        if not self._terms:
            self._terms.append(Store.of(self.scenario, self.best.prices, self.daily))
        return self._terms[0]

    def decide(
        self,
        weekday: int,
        stock: Sequence[float],
        discount_stock: Sequence[float] = (),
        on_order: Sequence[float] = (),
    ) -> Decision:
        """What to do this morning, once today's delivery is on the shelf.

        `weekday` is 0 for Monday. The stocks are by age, and `on_order[j]` arrives in `j + 1`
        periods. Where order days make it order several deliveries, this is the first of them.
        """
        if not isinstance(weekday, Integral) or not 0 <= weekday <= 6:
            raise InputError(f"The weekday must be 0 (Monday) to 6, not {weekday!r}.", "weekday")
        store, life = self.store, self.store.life
        lots = _amounts("stock", stock, life)
        reduced = _amounts("discount_stock", discount_stock, life)
        due = _amounts("on_order", on_order, store.days.longest_wait)
        orders, moved, sticker = decision(store, self.best.rule, int(weekday), lots, reduced, due)
        price = float(store.prices[sticker]) if moved or any(reduced) else None
        return Decision(
            next(iter(orders.values()), 0.0), (0.0, *oldest_first(lots[1:], moved)), price
        )


def oldest_first(lots: Sequence[float], amount: float) -> tuple[float, ...]:
    """How much of each age makes up this amount, taking the oldest first."""
    taken = []
    for lot in reversed(lots):
        taken.append(min(lot, amount))
        amount -= taken[-1]
    return tuple(reversed(taken))


def _amounts(name: str, given: Sequence[float], length: int) -> list[float]:
    try:
        if isinstance(given, str | bytes | Mapping | Set):
            raise TypeError
        amounts = [float(amount) for amount in given]
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a list of amounts.", name) from None
    # A caller's own bookkeeping may leave a rounding error below zero.
    if not all(-1e-6 <= amount < math.inf for amount in amounts):
        raise InputError(f"{name} must hold amounts of at least 0.", name)
    if any(amounts[length:]):
        limit = "lead time" if name == "on_order" else "shelf life"
        raise InputError(f"{name} reaches beyond the {limit} of {length}.", name)
    return [max(amount, 0.0) for amount in amounts[:length]] + [0.0] * (length - len(amounts))
