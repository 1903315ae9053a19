"""Runs a shelf through the simulator with recorded sales as the demand."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.model.scenario import Scenario
from perishgui.simulation.days import Days
from perishgui.simulation.parameters import Store
from perishgui.simulation.records import RandomNumbers
from perishgui.simulation.rule import Rule
from perishgui.simulation.simulator import empty_shelves, simulate

_NO_SHOPPERS = np.zeros((1, 0, 2, 2))
_ANY_DAY = Days.of((1.0,) * 7, (True,) * 7, (True,) * 7, 0, False)


class Score(NamedTuple):
    """Sums. `sold_out` counts the periods in which some recorded sales could not be made."""

    profit: float
    sold: float
    waste: float
    lost: float
    sold_out: int

    @classmethod
    def total(cls, scores: Sequence["Score"]) -> "Score":
        return cls._make(map(sum, zip(*scores, strict=True)))

    @property
    def waste_percent(self) -> float:
        return 100 * self.waste / (self.waste + self.sold or 1)


class Replay:
    """One shelf and its orders, a period at a time."""

    def __init__(self, scenario: Scenario) -> None:
        # The orders wait here, so the simulator sees each as one that comes at once.
        self._due: dict[int, float] = defaultdict(float)
        self._store = Store.of(scenario)._replace(
            lead_time=0, whole_units=False, rate=1.0, effect=0.0, evening=0.0, days=_ANY_DAY
        )
        self._state, self._period = empty_shelves(self._store, 1), 0

    def stock(self) -> Array:
        """By age, with this period's delivery."""
        lots: Array = -np.diff(self._state[0, 0], append=0)
        lots[0] += self._due[self._period]
        return lots

    def on_order(self, periods: int) -> list[float]:
        return [self._due[self._period + 1 + wait] for wait in range(periods)]

    def trade(
        self, scenario: Scenario, orders: Mapping[int, float], wanted: float, price: float
    ) -> Score:
        """Places the `orders`, which are by the periods until they come, and sells at `price`."""
        for wait, units in orders.items():
            self._due[self._period + wait] += units
        day = simulate(
            self._store, Rule((0.0,) * 7, self._store.life),
            [RandomNumbers(np.array([[wanted]], float), _NO_SHOPPERS, _NO_SHOPPERS)], 0,
            first_orders=[self._due.pop(self._period, 0.0)], state=self._state,
        ).mean  # fmt: skip
        self._period += 1
        given_away = (scenario.list_price - price) / (1 + scenario.vat_percent / 100) * day.sold
        profit, lost = day.settled().outcome(scenario).profit - given_away, wanted - day.sold
        return Score(float(profit), day.sold, day.waste, lost, int(lost > 1e-6 * (1 + wanted)))
