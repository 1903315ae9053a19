"""Profit over stock and price at one transfer age, and the best profit at each age."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np

from perishgui.answers.answer import Answer
from perishgui.answers.steady_answer import SteadyAnswer
from perishgui.arrays import Array
from perishgui.model.fields import rule_names
from perishgui.model.policy import Plan, Policy
from perishgui.model.scenario import Scenario
from perishgui.progress import SILENT, Progress
from perishgui.search.step import Step
from perishgui.steady import constraints
from perishgui.steady.batch import Batch
from perishgui.steady.result import Method, Result
from perishgui.steady.scan import scan_ages
from perishgui.steady.steady_state import Shops, evaluate, evaluate_given

STOCK_CELLS, PRICE_CELLS = 180, 120


@dataclass(frozen=True)
class ProfitMap:
    """`profit[i, j]` is at `stock[i]` and `price[j]`.

    `forbidden` covers capacities, the waste cap and price bounds. `off_step` is by price. Whole
    cases are thin curves, and are not marked. With one price the map is a curve over stock.

    A simulated map has `remarks` on its cells, and no colour stands for more than `top`.
    """

    age: int
    stock: Array
    price: Array
    profit: Array
    forbidden: Array
    off_step: Array
    remarks: Mapping[tuple[int, int], str] = field(default_factory=dict)
    top: float | None = None

    def cell_at(self, stock: float, price: float) -> tuple[int, int]:
        return int(np.abs(self.stock - stock).argmin()), int(np.abs(self.price - price).argmin())


class Point(NamedTuple):
    """A place on the map. `remark` follows its profit in a sentence."""

    policy: Policy
    profit: float
    remark: str
    forbidden: bool
    # As if it were the answer, for drawing its inventory.
    answer: Answer


class Terrain(Protocol):
    """The policies around one answer, with a map for each transfer age."""

    best_name: str
    ages_title: str
    # What the reader must know to read the map.
    caption: str
    best: Point
    today: Point | None
    path: Sequence[Step]
    # Ages 1 to the shelf life, which is one shop only. None where there is no policy.
    ages: Sequence[Point | None]
    mapped_ages: Sequence[int]

    def map(self, age: int, progress: Progress) -> ProfitMap: ...

    def at(self, shown: ProfitMap, stock: float, price: float) -> Point: ...

    def name_at(self, age: int) -> str:
        """For the point in `ages`."""


class SteadyTerrain(Terrain):
    best_name, ages_title, caption = "Optimum", "Best profit by age", ""

    def __init__(self, result: Result, progress: Progress) -> None:
        self._scenario = scenario = result.scenario
        today = scenario.current_policy
        self.best = self._point(evaluate(scenario, result.policy))
        self.today = self._point(evaluate(scenario, today)) if today else None
        self.path = [step for step in result.history if step.discount_price]
        self.ages = [self._point(p) if p else None for p in best_by_age(scenario, progress)]
        self.mapped_ages = range(1, scenario.shelf_life + 1)

    def map(self, age: int, progress: Progress) -> ProfitMap:
        landmarks = filter(None, (self.best, self.today, self.ages[age - 1]))
        return profit_map(self._scenario, age, [point.policy for point in landmarks])

    def at(self, shown: ProfitMap, stock: float, price: float) -> Point:
        policy = Policy.at(stock, shown.age, price, self._scenario.shelf_life)
        return self._point(evaluate(self._scenario, policy))

    def name_at(self, age: int) -> str:
        return "Best at this age"

    def _point(self, plan: Plan) -> Point:
        broken = constraints.broken_rules(self._scenario, plan)
        remark = f", and breaks {rule_names(broken)}" if broken else ""
        one, two = (None, plan) if plan.policy.two_shops else (plan, None)
        result = Result(self._scenario, one, two, Method.SCAN)
        return Point(plan.policy, plan.profit, remark, bool(broken), SteadyAnswer(result))


def best_by_age(scenario: Scenario, progress: Progress = SILENT) -> list[Plan | None]:
    """Ages 1 to the shelf life, which is one shop only. None where the rules allow nothing."""
    policies = scan_ages(scenario, progress)
    return evaluate_given([scenario] * len(policies), policies)


def profit_map(scenario: Scenario, age: int, landmarks: Sequence[Policy]) -> ProfitMap:
    """A map wide enough to show all the landmarks."""
    low, high = scenario.price_bounds
    prices = [policy.discount_price for policy in landmarks if policy.discount_price] or [high]
    top = min(max(high, *prices), 2 * max(scenario.list_price, *prices))
    price = _centres(0.4 * min(*prices, *(scenario.step_prices or [top])), 1.06 * top, PRICE_CELLS)
    stock = _centres(0, 1.6 * max(policy.order_up_to for policy in landmarks), STOCK_CELLS)

    shops = Shops.at(Batch.of([scenario]), np.full_like(price, age), price)
    with np.errstate(all="ignore"):
        outcome = shops.outcome(stock[:, None])
        forbidden = constraints.excess(shops.batch, stock[:, None], outcome) > constraints.ROUNDING
    off_step = np.zeros(PRICE_CELLS, dtype=bool)
    if age < scenario.shelf_life:
        forbidden |= (price < low) | (price > high)
        if scenario.step_prices is not None:
            distance = np.abs(price[:, None] - np.array(scenario.step_prices))
            off_step = distance.min(axis=1, initial=np.inf) > price[1] - price[0]
    return ProfitMap(age, stock, price, outcome.profit, forbidden, off_step)


def _centres(low: float, high: float, count: int) -> Array:
    return low + (high - low) * (np.arange(count) + 0.5) / count
