"""Simulated profit around a store plan: its rule with more or less stock, and other stickers."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from perishgui.analysis.profit_map import Point, ProfitMap, Terrain
from perishgui.answers.store_answer import StoreAnswer
from perishgui.arrays import Array
from perishgui.model.fields import rule_names
from perishgui.model.policy import Policy
from perishgui.model.units import share_text
from perishgui.planning.paired_comparison import PairedComparison, PairedResult
from perishgui.planning.plan import ChosenRule, EvaluatedRule, StorePlan
from perishgui.progress import Progress
from perishgui.simulation.parameters import stickers
from perishgui.simulation.rule import UNLIMITED, Rule

_STOCK_CELLS, _MOST_STICKERS = 19, 7
# Multiples of the rule's levels, with 1 in the middle.
_MULTIPLES = 4 ** np.linspace(-1, 1, 25)


class StoreTerrain(Terrain):
    best_name, ages_title = "The plan", "Profit by age"
    caption = (
        "The plan with more or less stock after a delivery, or another first sticker. The transfer "
        "age is its earliest markdown. Today's policy follows a rule of its own."
    )

    def __init__(self, plan: StorePlan, progress: Progress) -> None:
        self._plan, self._life = plan, plan.scenario.shelf_life
        self._own = PairedComparison(plan, plan.best, progress).own
        self._cells: dict[int, list[list[Point]]] = {}
        self.path = ()
        self.best = self._point(self._own)._replace(answer=StoreAnswer(plan))
        self.today = None
        if plan.today and plan.choice is not ChosenRule.TODAY:
            self.today = self._point(PairedComparison(plan, plan.today, progress).own)

        self.ages: list[Point | None] = [None] * self._life
        self.mapped_ages = [age for age in range(1, self._life + 1) if self._stated(age)]
        comparisons: dict[Rule, PairedComparison] = {}
        for age in self.mapped_ages:
            if stated := self._stated(age):
                if stated.rule not in comparisons:
                    comparisons[stated.rule] = PairedComparison(plan, stated, progress)
                rule = stated.rule._replace(transfer_age=age)
                self.ages[age - 1] = self._point(comparisons[stated.rule].read(rule, stated.prices))

    def map(self, age: int, progress: Progress) -> ProfitMap:
        stated = self._stated(age)
        assert stated, "only the mapped ages are offered"
        comparison = PairedComparison(self._plan, stated, progress)
        rule = stated.rule._replace(transfer_age=age)
        stock, multiples = self._stock_axis(comparison, rule)
        rows = self._sticker_rows(stated.prices)
        cells = []
        for index, multiple in enumerate(multiples.tolist()):
            progress.advance(index / len(multiples))
            scaled = _scaled(rule, multiple)
            cells.append([comparison.read(_on(scaled, prices), prices) for prices in rows])
        self._cells[age] = points = [[self._point(cell) for cell in line] for line in cells]
        return ProfitMap(
            age,
            stock,
            np.array([prices[0] if prices else self._plan.scenario.list_price for prices in rows]),
            np.array([[cell.evaluated.profit for cell in line] for line in cells]),
            np.array([[bool(cell.evaluated.broken) for cell in line] for line in cells]),
            np.zeros(len(rows), dtype=bool),
            {(i, j): p.remark for i, line in enumerate(points) for j, p in enumerate(line)},
            self._plan.profit,
        )

    def at(self, shown: ProfitMap, stock: float, price: float) -> Point:
        i, j = shown.cell_at(stock, price)
        point = self._cells[shown.age][i][j]
        return point._replace(policy=replace(point.policy, order_up_to=float(shown.stock[i])))

    def name_at(self, age: int) -> str:
        return "One shop only" if age == self._life else "At this age"

    def _stated(self, age: int) -> EvaluatedRule | None:
        """The rule that the map of this age starts from."""
        plan, marks_down = self._plan, age < self._life
        if marks_down == (plan.best.rule.transfer_age < self._life):
            return plan.best
        return plan.two_shop if marks_down else plan.primary_only

    def _stock_axis(self, comparison: PairedComparison, rule: Rule) -> tuple[Array, Array]:
        """Even steps through the rule's own stock, and the multiple of its levels for each."""
        prices = comparison.stated.prices
        found = [comparison.read(_scaled(rule, m), prices).evaluated for m in _MULTIPLES.tolist()]
        openings = np.array([evaluated.opening_stock for evaluated in found])
        own = openings[len(openings) // 2]
        today = self.today.policy.order_up_to if self.today else own
        reached = openings[openings > 0] if openings.any() else np.ones(1)
        low = max(min(0.55 * own, 0.9 * today), reached.min())
        high = min(max(1.6 * own, 1.1 * today), reached.max())
        step = max(high - low, 0.1 * reached.min()) / (_STOCK_CELLS - 1)
        steps = np.arange(_STOCK_CELLS) - max(round((own - low) / step), 0)
        stock = own + step * steps
        stocked = (openings > 0) | (_MULTIPLES >= 1)
        rising = np.maximum.accumulate(openings[stocked])
        return stock, np.where(steps, np.interp(stock, rising, _MULTIPLES[stocked]), 1.0)

    def _sticker_rows(self, used: tuple[float, ...]) -> list[tuple[float, ...]]:
        """By rising price of the first sticker. Each row has as many as the rule, or the rest."""
        if not used:
            return [()]
        others = (p for p in stickers(self._plan.scenario) if abs(p / used[0] - 1) > 1e-9)
        every = sorted({*others, used[0]}, reverse=True)
        own, stride = every.index(used[0]), -(-len(every) // _MOST_STICKERS)
        firsts = range(own % stride, len(every), stride)
        return [used if i == own else tuple(every[i : i + len(used)]) for i in reversed(firsts)]

    def _point(self, reading: PairedResult) -> Point:
        evaluated, plan = reading.evaluated, self._plan
        remark = f", wastes {evaluated.waste_percent:.1f}%"
        if plan.served_percent is not None and evaluated.served_percent is not None:
            remark += f" and serves {share_text(evaluated.served_percent)}% of shoppers"
        if evaluated.broken:
            remark += f". It breaks {rule_names(list(evaluated.broken))}"
        elif evaluated.profit > plan.profit and plan.prefers_service_to(evaluated):
            remark += ". That is more than the plan, but with more empty shelves"
        elif evaluated.profit > plan.profit:
            real = reading.evaluation.lead_over(self._own.evaluation).low > 0.003 * abs(plan.profit)
            remark += (
                ". That is more than the plan: a longer search may find it"
                if real
                else ". Its lead over the plan is too small to count on"
            )
        price = evaluated.prices[0] if evaluated.rule.transfer_age < self._life else None
        policy = Policy(evaluated.opening_stock, evaluated.rule.transfer_age, price)
        week = reading.evaluation.week
        source = replace(plan, choice=ChosenRule.TWO_SHOP, two_shop=evaluated, week=week)
        return Point(policy, evaluated.profit, remark, bool(evaluated.broken), StoreAnswer(source))


def _scaled(rule: Rule, multiple: float) -> Rule:
    """The ceiling rises too, or no cell would show what an overfull shelf earns."""
    ceiling = min(rule.ceiling * max(multiple, 1), UNLIMITED)
    return rule._replace(levels=tuple(multiple * level for level in rule.levels), ceiling=ceiling)


def _on(rule: Rule, prices: Sequence[float]) -> Rule:
    return rule._replace(mildest=0, deepest=len(prices) - 1) if prices else rule
