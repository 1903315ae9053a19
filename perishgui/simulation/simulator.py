"""Runs a rule in the store, period by period from empty shelves."""

import math
import os
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.model.scenario import Scenario
from perishgui.progress import SILENT, Progress
from perishgui.simulation.parameters import Store
from perishgui.simulation.random_streams import latin_hypercube
from perishgui.simulation.records import Day, RandomNumbers, Records
from perishgui.simulation.rule import Rule

# The kernel runs outside the interpreter, but more threads than this would only queue for it.
THREADS = min(os.cpu_count() or 1, 4)
_FIELDS = len(Day._fields)
_NO_ORDERS, _UNDECIDED = np.zeros(0), np.zeros((0, 3))


class Simulated(NamedTuple):
    """`periods` were measured in each run, after the warm-up."""

    records: Records
    periods: int

    @property
    def by_run(self) -> Day:
        """Means per period, as arrays."""
        return Day(*self.records.sums.sum(axis=1).T / self.periods)

    @property
    def mean(self) -> Day:
        sums = self.records.sums
        totals = np.add.reduce(sums.reshape(-1, _FIELDS))
        return Day._make((totals / (len(sums) * self.periods)).tolist())

    @property
    def days(self) -> Day:
        """Arrays by run and period, the warm-up included."""
        return Day(*np.moveaxis(self.records.days, 2, 0))


def simulate(
    store: Store,
    rule: Rule,
    numbers: Iterable[RandomNumbers],
    warm_up: int,
    *,
    first_orders: Sequence[float] = (),
    kept_days: int = 0,
    by_age: bool = False,
    state: Array | None = None,
    progress: Progress = SILENT,
) -> Simulated:
    """`numbers` comes in consecutive blocks of periods. The first `kept_days` are kept one by one.

    Given a `state` from `empty_shelves`, it carries on from that.
    """
    from perishgui.simulation.kernel.period import run_periods

    orders = np.array(first_orders, dtype=float) if first_orders else _NO_ORDERS
    done = 0
    for block in numbers:
        progress.check()
        runs, count = block.traffic.shape
        state = empty_shelves(store, runs) if state is None else state
        if not done:
            records = Records(
                np.zeros((runs, 7, _FIELDS)),
                np.zeros((runs, kept_days, _FIELDS)),
                np.zeros((7 * by_age, 2, 2, store.life)),
            )
        run_periods(store, rule, state, block, records, done, warm_up, orders, _UNDECIDED)
        done += count
    return Simulated(records, done - warm_up)


def empty_shelves(store: Store, runs: int) -> Array:
    """For each run, the four arrays of `Shelves`."""
    return np.zeros((runs, 4, max(store.life, store.days.longest_wait)))


def decision(
    store: Store, rule: Rule, today: int,
    stock: Sequence[float], reduced: Sequence[float], on_order: Sequence[float],
) -> tuple[dict[int, float], float, int]:  # fmt: skip
    """The rule's orders, by the days until they come, the units that it moves, and its sticker."""
    from perishgui.simulation.kernel.decision import decide
    from perishgui.simulation.kernel.shelves import Shelves

    shelves = Shelves(*empty_shelves(store, 1)[0])
    shelves.primary[store.life - 1 :: -1] = list(accumulate(reversed(stock)))
    shelves.discount[store.life - 1 :: -1] = list(accumulate(reversed(reduced)))
    shelves.on_order[: len(on_order)] = on_order
    booked = shelves.on_order.copy()
    at_once, moved, sticker = decide(store, rule, shelves, today)
    placed = [at_once, *(shelves.on_order - booked).tolist()]
    return {wait: placed[wait] for wait in store.days.deliveries_ordered_on(today)}, moved, sticker


class CommonRandomNumbers(NamedTuple):
    """One sample of weeks on which any number of rules are run, so that they can be compared."""

    numbers: RandomNumbers
    warm_up: int
    progress: Progress

    @classmethod
    def of(
        cls, scenario: Scenario, seed: int, stream: int, runs: int, weeks: int,
        progress: Progress = SILENT,
    ) -> "CommonRandomNumbers":  # fmt: skip
        warm_up = 7 * math.ceil((2 * scenario.shelf_life + scenario.lead_time) / 7)
        return cls(latin_hypercube(scenario, seed, stream, runs, warm_up, weeks), warm_up, progress)

    def run(self, store: Store, rule: Rule, kept_days: int = 0, by_age: bool = False) -> Simulated:
        return simulate(
            store, rule, [self.numbers], self.warm_up,
            kept_days=kept_days, by_age=by_age, progress=self.progress,
        )  # fmt: skip
