"""What a store reports in the morning, and what the planner writes over the advice."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, NamedTuple

from perishgui.model.catalogue import Identity
from perishgui.model.inputs import Input, Section

DEMAND_FACTOR = Input(
    "Demand factor", Section.OTHER,
    "Sales while this order lasts, against normal: 1.5 for a promotion, 0.7 for a quiet week.",
    unit="× normal", high=100, name="demand_factor", blank="1",
)  # fmt: skip


class Lot(NamedTuple):
    """Units on a shelf or, with `arrives`, on order. `expiry` is their last day of sale."""

    units: float
    expiry: date | None = None
    reduced: bool = False
    arrives: date | None = None


class Overrides(NamedTuple):
    """The figures that the planner has overwritten."""

    order_quantity: float | None = None
    mark_down: float | None = None
    discount_percent: float | None = None
    throw_away: float | None = None


class Count(NamedTuple):
    """One product. `problem` says why a row of its count could not be used."""

    lots: tuple[Lot, ...] = ()
    demand_factor: float | None = None
    problem: str = ""
    overrides: Overrides = Overrides()

    @property
    def is_counted(self) -> bool:
        return any(lot.arrives is None for lot in self.lots)


@dataclass(frozen=True, slots=True)
class Morning:
    """One day's counts. A store's demand factor holds for products that have none of their own."""

    day: date
    counts: Mapping[Identity, Count] = field(default_factory=dict)
    store_factors: Mapping[str | None, float] = field(default_factory=dict)

    def count(self, identity: Identity) -> Count:
        return self.counts.get(identity, _NOT_COUNTED)

    def changed(self, identity: Identity, **values: Any) -> "Morning":
        return replace(
            self, counts={**self.counts, identity: self.count(identity)._replace(**values)}
        )

    def recounted(self, new: "Morning") -> "Morning":
        """With these counts too. A product's overrides last only while its count is the same."""
        counts = dict(self.counts)
        for identity, count in new.counts.items():
            old = self.count(identity)
            overrides = old.overrides if old.lots == count.lots else Overrides()
            factor = old.demand_factor if count.demand_factor is None else count.demand_factor
            counts[identity] = count._replace(demand_factor=factor, overrides=overrides)
        return Morning(self.day, counts, {**self.store_factors, **new.store_factors})


_NOT_COUNTED = Count()
