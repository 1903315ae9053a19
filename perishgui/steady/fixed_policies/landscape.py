"""The simulated profit of a fixed policy, as a landscape for the tabu search.

The stock coordinate is the logarithm of the steady order, so that a change of age keeps the
supply. The shelf life is among the ages, and means one shop only.
"""

import math
from collections.abc import Hashable

import numpy as np

from perishgui.arrays import Array
from perishgui.model.policy import Plan, Policy
from perishgui.model.scenario import Scenario
from perishgui.progress import Progress
from perishgui.search.landscape import Random, Spot, Survey
from perishgui.steady.batch import Batch
from perishgui.steady.fixed_policies.routines import Ordering, Routine, Trial, run_routines
from perishgui.steady.landscape import allowed_price
from perishgui.steady.peaks import FORBIDDEN
from perishgui.steady.plane import Plane
from perishgui.steady.ranges import nearest_whole_cases
from perishgui.steady.steady_state import Shops

_SAMPLE_SIZE = 150
_LOG_ORDER_RANGE = (-7.0, 2.5)


class RoutineLandscape(Plane):
    """Every point meets the same random numbers, so the landscape does not shift."""

    step_range = (2e-3, 0.8)
    rungs = 5

    def __init__(
        self, scenario: Scenario, start: Plan, ordering: Ordering, trial: Trial, progress: Progress
    ) -> None:
        self._scenario, self._start, self._ordering = scenario, start, ordering
        self._trial, self._progress = trial, progress
        self._batch = Batch.of([scenario])
        self._low, self._high = scenario.price_bounds
        self._steps = np.array(scenario.step_prices or ())
        self._known: dict[Policy, float] = {}
        self._numbers = list(trial.numbers(scenario))
        life = scenario.shelf_life
        self.ages = range(1 if scenario.allows_two_shops else life, life + 1)
        self.varies_price = len(self.ages) > 1 and self._low < self._high and self._steps.size != 1

    def sample(self, random: Random) -> Array:
        policy = self._start.policy
        log_price = math.log((policy.discount_price or 0.7 * self._high) / self._high)
        spread = random.choice([0.1, 0.3, 1.0], _SAMPLE_SIZE)
        points = np.column_stack(
            [
                random.choice(self.ages, _SAMPLE_SIZE),
                spread * random.normal(-0.3, 1, _SAMPLE_SIZE),
                log_price + random.normal(0, 0.3, _SAMPLE_SIZE),
            ]
        )
        points[0] = policy.transfer_age, 0, log_price
        return points

    def survey(self, points: Array) -> Survey:
        age, log_order, log_price = points.T
        price = allowed_price(self._high * np.exp(log_price), (self._low, self._high), self._steps)
        shops, capacity = Shops.at(self._batch, age, price), self._batch.primary_capacity
        usual = self._start.outcome.order_quantity
        stock = shops.stock_for_order(usual * np.exp(np.clip(log_order, *_LOG_ORDER_RANGE)))
        stock = np.minimum(stock, capacity)
        if self._scenario.case_size and self._ordering is Ordering.STANDING:
            stock = nearest_whole_cases(shops, stock, np.minimum(capacity, 1e100))
        policies = np.column_stack([stock, age, price])
        life = self._scenario.shelf_life
        values = self._values([Policy.at(s, a, p, life) for s, a, p in policies.tolist()])
        moved = [age, np.log(shops.order_for_stock(stock) / usual), np.log(price / self._high)]
        fits = stock <= capacity * (1 + 1e-9)
        return Survey(np.column_stack(moved), np.where(fits, values, 2 * FORBIDDEN), policies)

    def region(self, spot: Spot) -> Hashable:
        _, age, price = spot.policy.tolist()
        return age, price if self._steps.size and age < self._scenario.shelf_life else None

    def _values(self, policies: list[Policy]) -> list[float]:
        new = [policy for policy in dict.fromkeys(policies) if policy not in self._known]
        if new:
            routines = [Routine(policy, self._ordering) for policy in new]
            found = run_routines(
                self._scenario, routines, self._trial, self._progress, self._numbers
            )
            excess = (found.waste_percent - self._batch.max_waste_percent) / 100
            # As in the steady state, the size of a breach leads the search back inside the cap.
            profit = np.where(
                excess > 1e-9, FORBIDDEN * (1 + excess), found.outcome.profit.mean(axis=1)
            )
            self._known.update(zip(new, profit.tolist(), strict=True))
        return [self._known[policy] for policy in policies]
