"""What is different on a date: closed, no delivery, a promotion, or more or less demand.

Days are numbered as `date.toordinal` does.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from typing import Protocol

import numpy as np

from perishgui.arrays import Array
from perishgui.errors import InputError
from perishgui.model.catalogue import label_key

MOST_FACTOR = 100
_LAST_DAY = date.max.toordinal()


class Labelled(Protocol):
    """What events find a product by: a scenario has it, and so has a part of a sales history."""

    @property
    def name(self) -> str: ...
    @property
    def description(self) -> str | None: ...
    @property
    def store(self) -> str | None: ...
    @property
    def category(self) -> str | None: ...
    @property
    def supplier(self) -> str | None: ...


class EventKind(StrEnum):
    CLOSED = "closed"
    NO_DELIVERY = "no delivery"
    PROMOTION = "promotion"
    DEMAND = "demand"


@dataclass(frozen=True, slots=True)
class Event:
    """From `first` to `last`, for the products that match every one of its four scopes.

    A `factor` is the planner's own figure for demand against normal, and replaces what would be
    learnt. A supplier that is closed takes no orders and delivers nothing, while the store sells.
    """

    first: date
    last: date
    kind: EventKind
    name: str | None = None
    store: str | None = None
    category: str | None = None
    supplier: str | None = None
    label: str | None = None
    percent_off: float | None = None
    price: float | None = None
    factor: float | None = None

    def __post_init__(self) -> None:
        if self.last < self.first:
            raise InputError(f"It ends on {self.last}, before it begins on {self.first}.", "last")
        if self.percent_off is not None and not 0 < self.percent_off < 100:
            raise InputError("The percentage off must be above 0 and below 100.", "percent_off")
        if self.price is not None and not 0 < self.price < math.inf:
            raise InputError("The price must be above 0.", "price")
        if self.factor is not None and not 0 <= self.factor <= MOST_FACTOR:
            raise InputError(f"The factor must lie between 0 and {MOST_FACTOR}.", "factor")
        if self.kind is EventKind.PROMOTION and not (self.percent_off or self.price):
            raise InputError("A promotion needs a percentage off or a price.", "percent_off")
        if self.kind is EventKind.DEMAND and self.factor is None and not self.label:
            raise InputError("Give a factor, or a label whose earlier days teach it.", "factor")

    @property
    def narrowness(self) -> tuple[bool, ...]:
        """Where two events give a figure for one day, the narrower one's holds."""
        return tuple(map(bool, (self.name, self.category, self.supplier, self.store)))

    @property
    def title(self) -> str:
        return self.label or self.kind.capitalize()

    @property
    def scope(self) -> str:
        """Empty if it is for everything."""
        return ", ".join(filter(None, (self.name, self.category, self.supplier, self.store)))

    def applies_to(self, scenario: Labelled) -> bool:
        if not (self.name or self.store or self.category or self.supplier):
            return True
        names = label_key(scenario.name), label_key(scenario.description)
        labels = (
            (self.store, scenario.store),
            (self.category, scenario.category),
            (self.supplier, scenario.supplier),
        )
        return (not self.name or label_key(self.name) in names) and all(
            not own or label_key(own) == label_key(other) for own, other in labels
        )

    def share_off(self, list_price: float) -> float:
        """Of a promotion."""
        return max(1 - self.price / list_price, 0) if self.price else (self.percent_off or 0) / 100

    def within(self, days: range) -> slice:
        """Its positions among these days."""
        start, stop = self.first.toordinal(), self.last.toordinal() + 1
        return slice(max(start - days.start, 0), max(min(stop, days.stop) - days.start, 0))


@dataclass(frozen=True, slots=True)
class Schedule:
    """One product's part of a calendar, with the narrowest events last."""

    events: tuple[Event, ...] = ()
    country: str | None = None

    def during(self, days: range, kind: EventKind) -> list[Event]:
        if not (self.events and days):
            return []
        first, last = date.fromordinal(max(days[0], 1)), date.fromordinal(min(days[-1], _LAST_DAY))
        return [e for e in self.events if e.kind is kind and e.last >= first and e.first <= last]

    def closed(self, days: range) -> Array:
        """For each day, whether nothing is sold."""
        return _flags(days, (e for e in self.during(days, EventKind.CLOSED) if not e.supplier))

    def without_orders(self, days: range) -> Array:
        return _flags(days, self.during(days, EventKind.CLOSED))

    def without_deliveries(self, days: range) -> Array:
        stopped: Array = _flags(days, self.during(days, EventKind.NO_DELIVERY))
        return stopped | self.without_orders(days)

    def shares_off(self, days: range, list_price: float) -> Array:
        """For each day, what a promotion takes off the list price."""
        shares = np.zeros(len(days))
        for event in self.during(days, EventKind.PROMOTION):
            shares[event.within(days)] = event.share_off(list_price)
        return shares


@dataclass(frozen=True, slots=True)
class Calendar:
    """`country` has its public holidays: a code with an optional region, such as GB or DE-SH."""

    events: tuple[Event, ...] = ()
    country: str | None = None
    # Positions in `events`, by the product that they name. A chain has thousands of promotions.
    _by_name: dict[str, list[int]] = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        by_name = defaultdict(list)
        for position, event in enumerate(self.events):
            by_name[label_key(event.name)].append(position)
        object.__setattr__(self, "_by_name", dict(by_name))

    def __bool__(self) -> bool:
        return bool(self.events or self.country)

    def of(self, scenario: Labelled) -> Schedule:
        if not self.events:
            return Schedule((), self.country)
        names = {"", label_key(scenario.name), label_key(scenario.description)}
        positions = sorted(at for name in names for at in self._by_name.get(name, ()))
        own = (self.events[at] for at in positions if self.events[at].applies_to(scenario))
        return Schedule(tuple(sorted(own, key=lambda event: event.narrowness)), self.country)


NO_CALENDAR = Calendar()


def _flags(days: range, events: Iterable[Event]) -> Array:
    flags = np.zeros(len(days), bool)
    for event in events:
        flags[event.within(days)] = True
    return flags
