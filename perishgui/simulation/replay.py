"""Runs rules through the simulator with recorded sales as the demand."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.model.scenario import Scenario
from perishgui.simulation.parameters import Store
from perishgui.simulation.records import Day, RandomNumbers
from perishgui.simulation.rule import Rule
from perishgui.simulation.simulator import empty_shelves, simulate

# A day that the plan took for closed may have sales after all.
_LEAST = 1e-9
_NO_SHOPPERS = np.zeros((1, 0, 2, 2))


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
    """One shelf, whose stock carries over from each stretch to the next.

    `sales` has an element for every period, and period 0 is a Monday.
    """

    def __init__(self, sales: Array, daily: bool) -> None:
        self._sales, self._daily = sales, daily
        self._state: Array | None = None

    def run(
        self, scenario: Scenario, rule: Rule, periods: range, pace: float,
        orders: Sequence[float] = (),
    ) -> Score:  # fmt: skip
        """The rule expects sales of `pace`. Any `orders`, one for every period, overrule it."""
        store = Store.of(scenario, (), self._daily)
        store = store._replace(
            whole_units=False, effect=0.0, rate=max(pace, _LEAST),
            evening=0.0, days=store.days._replace(factors=np.maximum(store.days.factors, _LEAST)),
        )  # fmt: skip
        if self._state is None:
            self._state = empty_shelves(store, 1)
        wanted = self._sales[periods.start : periods.stop]
        traffic = wanted / (store.rate * store.days.factors[np.array(periods) % 7])
        days = simulate(
            store, rule._replace(transfer_age=store.life, mildest=0, deepest=0),
            [RandomNumbers(traffic[None], _NO_SHOPPERS, _NO_SHOPPERS)], 0,
            first_orders=orders, kept_days=periods.stop, state=self._state, first=periods.start,
        ).days  # fmt: skip
        stretch = Day._make(column[0, periods.start :] for column in days)
        lost = np.maximum(wanted - stretch.sold, 0)
        sums = stretch.settled().outcome(scenario).profit, stretch.sold, stretch.waste, lost
        profit, sold, waste, missed = (float(each.sum()) for each in sums)
        return Score(profit, sold, waste, missed, int((lost > 1e-6 * (1 + wanted)).sum()))

    def last_weeks_sales(self, scenario: Scenario) -> list[float]:
        """For every period: what sold a week earlier on the days that its order must cover."""
        store, week = Store.of(scenario, (), self._daily), 7 if self._daily else 1
        orders = []
        for period in range(len(self._sales)):
            arrival, amount = period + store.lead_time, 0.0
            for day in range(arrival, arrival + len(store.cover(arrival % 7))):
                # Only days that were over when the order was placed are known.
                earlier = day - week * ((day - period) // week + 1)
                amount += self._sales[earlier] if earlier >= 0 else 0
            orders.append(round(amount / store.case) * store.case if store.case else float(amount))
        return orders
