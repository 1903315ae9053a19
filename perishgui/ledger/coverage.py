"""Which days a store's exports cover.

An export has no row for a product that sold, came or was thrown away not at all. So the other
products' rows say whether a missing row is a zero, or a day that has not been brought in.
"""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from perishgui.ledger.book import Book, DaySet, Kind
from perishgui.model.scenario import Scenario

# With fewer products than this, a day on which none sold is no surprise.
_ENOUGH_PRODUCTS = 4


class Covered(NamedTuple):
    """As one product sees it. Deliveries are those of its own supplier."""

    sales: DaySet = DaySet()
    deliveries: DaySet = DaySet()
    waste: DaySet = DaySet()
    few_products: bool = True


class Coverage:
    def __init__(self, books: Iterable[tuple[Scenario, Book]]) -> None:
        self._days: dict[tuple[Kind, str | None, str | None], DaySet] = {}
        self._selling: Counter[str | None] = Counter()
        for scenario, book in books:
            self._selling[scenario.store] += Kind.SALES in book.packed
            for key in _keys(scenario) if book else ():
                self._days[key] = book.days(key[0]).union(self._days.get(key, DaySet()))

    def of(self, scenario: Scenario) -> Covered:
        sales, deliveries, waste = (self._days.get(key, DaySet()) for key in _keys(scenario))
        return Covered(sales, deliveries, waste, self._selling[scenario.store] < _ENOUGH_PRODUCTS)

    def sales_days(self, store: str | None) -> DaySet:
        return self._days.get((Kind.SALES, store, None), DaySet())


def _keys(scenario: Scenario) -> tuple[tuple[Kind, str | None, str | None], ...]:
    return (
        (Kind.SALES, scenario.store, None),
        (Kind.DELIVERIES, scenario.store, scenario.supplier),
        (Kind.WASTE, scenario.store, None),
    )
