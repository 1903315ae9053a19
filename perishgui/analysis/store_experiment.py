"""Moved inputs in real weeks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from perishgui.analysis.what_if import Best, Experiment, WhatIf
from perishgui.model.failure import Failure
from perishgui.model.inputs import Kind, Section
from perishgui.model.policy import Policy
from perishgui.model.scenario import INPUTS, PLAN_INPUTS, Scenario
from perishgui.model.units import significant
from perishgui.planning.paired_comparison import PairedComparison, PairedResult
from perishgui.planning.plan import DO_NOT_STOCK, ChosenRule, EvaluatedRule, StorePlan
from perishgui.planning.planner import plans
from perishgui.progress import Progress
from perishgui.search.settings import TabuSettings
from perishgui.simulation.rule import UNLIMITED, Rule

# Half the usual effort, because the kept rule is a candidate too.
_ITERATIONS = 8
# A smaller share of profit is what two searches on the same inputs differ by.
_SEARCH_NOISE = 0.003
_FOR_MARKDOWNS = (
    "min_discount_price", "max_discount_price", "discount_steps", "secondary_capacity",
    "transfer_cost", "leakage",
)  # fmt: skip


class StoreExperiment(Experiment):
    sweep_points, refinements, digits = 9, 0, 3

    def __init__(self, plan: StorePlan, hold_sales: bool) -> None:
        super().__init__(plan.scenario, plan.profit, hold_sales)
        self._plan = plan

    def inputs(self) -> list[str]:
        return [name for name in PLAN_INPUTS if self._bears(name)]

    def tornado_inputs(self) -> list[str]:
        s = self.scenario
        idle = set()
        if self.hold_sales and s.primary_observed_price in (None, s.list_price):
            idle.add("primary_elasticity")
        if len(set(filter(None, s.weekday_factors or ()))) < 2:
            idle.add("weekday_factors")
        return [name for name in self.inputs() if getattr(s, name) and name not in idle]

    def sweep_values(self, name: str, low: float, high: float) -> list[float]:
        """The nearest to the scenario's own value gives way to it."""
        values, now = super().sweep_values(name, low, high), getattr(self.scenario, name)
        if low < now < high and now not in values:
            nearest = min(values[1:-1], key=lambda value: abs(value - now), default=None)
            return sorted({*values, now} - {nearest})
        return values

    def is_whole(self, name: str) -> bool:
        is_count = name in ("case_size", "min_order") and self.scenario.whole_units
        return super().is_whole(name) or is_count

    def shifted(self, name: str, share: float) -> Any:
        """A target moves by a share of its gap to 100, and a pattern by one of its unevenness."""
        value = getattr(self.scenario, name)
        if name == "min_in_stock_percent":
            return significant(value + share * (100 - value), 14)
        if name == "weekday_factors":
            mean = float(np.mean([factor for factor in value if factor]))
            return tuple(f and significant(f + share * (f - mean), 14) for f in value)
        return super().shifted(name, share)

    def _bears(self, name: str) -> bool:
        s, described = self.scenario, INPUTS[name]
        if getattr(s, name) is None or described.section is Section.TODAY:
            return False
        if described.kind in (Kind.FLAG, Kind.DAYS):
            return False
        if described.section is Section.SECONDARY or name in _FOR_MARKDOWNS:
            return s.may_be_reduced
        if name == "evening_percent":
            return self._plan.daily and s.discount_shop
        return {"weekday_factors": self._plan.daily, "freshest_percent": s.shelf_life > 1}.get(
            name, True
        )

    def _displays(self) -> dict[str, tuple[float, float]]:
        plan, list_price = self._plan, self.scenario.list_price
        two = plan.best if plan.best.means.reduced else plan.two_shop
        secondary = 0.0, list_price
        if two and (price := two.discount_price):
            secondary = two.means.discount_opening / two.means.reduced, price
        return {"primary": (plan.best.means.opening, list_price), "secondary": secondary}

    def _answers(
        self, base: Scenario, scenarios: Sequence[Scenario], progress: Progress
    ) -> Iterator[WhatIf]:
        plan = self._plan
        comparison = PairedComparison(plan, plan.best, progress)
        settings = TabuSettings(iterations=_ITERATIONS, seed=plan.seed)
        moved = [scenario for scenario in scenarios if not scenario.has_same_plan(base)]
        found = iter(list(plans(moved, settings, plan.daily, progress)))
        for scenario in scenarios:
            if scenario.has_same_plan(base):
                alone = plan.primary_only
                allowed = alone.profit if alone and not alone.broken else None
                yield WhatIf(_best(plan.best, scenario, allowed), plan.best)
            else:
                yield self._compared(next(found), comparison)

    def _compared(self, answer: StorePlan | Failure, comparison: PairedComparison) -> WhatIf:
        """The kept rule stays the best unless it breaks a rule, or is clearly beaten."""
        scenario = answer.scenario
        kept = comparison.read(*_carried_over(self._plan.best, self.scenario, scenario), scenario)
        broken = _broken(kept.evaluated, scenario)
        if isinstance(answer, Failure) and broken:
            return WhatIf(None, kept.evaluated, failure=answer.message)

        def read(evaluated: EvaluatedRule) -> PairedResult:
            return comparison.read(evaluated.rule, evaluated.prices, scenario)

        best, alone = kept.evaluated, None
        if isinstance(answer, StorePlan):
            if answer.primary_only and not answer.primary_only.broken:
                alone = read(answer.primary_only).evaluated.profit
            if answer.choice is not ChosenRule.NOTHING:
                fresh, head_start = read(answer.best), self._head_start(answer, comparison)
                lead = fresh.evaluation.lead_over(kept.evaluation)
                worth = head_start + _SEARCH_NOISE * abs(self.profit)
                if broken or (lead.low > head_start and lead.mean > worth):
                    outcome = replace(
                        fresh.evaluated.outcome, profit=fresh.evaluated.profit - head_start
                    )
                    best = replace(fresh.evaluated, outcome=outcome)
            elif broken or best.profit <= 0:
                return WhatIf(Best(0.0, DO_NOT_STOCK, None, None), kept.evaluated, broken)
        spared = scenario.lost_sale_cost * (kept.evaluated.means.lost - best.means.lost)
        return WhatIf(_best(best, scenario, alone), kept.evaluated, broken, spared=spared)

    def _head_start(self, answer: StorePlan, comparison: PairedComparison) -> float:
        """What the new rule gains with no input moved. That is the search's noise, not the move."""
        unmoved = comparison.read(
            *_carried_over(answer.best, answer.scenario, self.scenario)
        ).evaluated
        lost = unmoved.means.lost - self._plan.best.means.lost
        gain = unmoved.profit - self.profit - self.scenario.lost_sale_cost * lost
        return 0.0 if _broken(unmoved, self.scenario) else max(gain, 0.0)


def _carried_over(
    evaluated: EvaluatedRule, was: Scenario, now: Scenario
) -> tuple[Rule, tuple[float, ...]]:
    """Stickers keep their percentage, and go on as long before the date as they did."""
    rule, life = evaluated.rule, now.shelf_life
    age = max(rule.transfer_age + (0 if rule.moves_all else life - was.shelf_life), 1)
    has_round = rule.evening_keep < UNLIMITED and now.evening_percent
    if not evaluated.prices or (age >= life and not has_round):
        return rule._replace(transfer_age=life, mildest=0, deepest=0, evening_keep=UNLIMITED), ()
    rise = now.list_price / was.list_price
    return rule._replace(transfer_age=min(age, life)), tuple(
        rise * price for price in evaluated.prices
    )


def _broken(evaluated: EvaluatedRule, scenario: Scenario) -> list[str]:
    """A rule that was made for other inputs may use a sticker that these do not allow."""
    (low, high), steps, broken = scenario.price_bounds, scenario.step_prices, list(evaluated.broken)
    for price in evaluated.prices:
        if price < low * (1 - 1e-9):
            broken.append("min_discount_price")
        elif price > high * (1 + 1e-9):
            broken.append("max_discount_price")
        elif steps is not None and not any(math.isclose(price, s, rel_tol=6e-3) for s in steps):
            broken.append("discount_steps")
    return list(dict.fromkeys(broken))


def _best(evaluated: EvaluatedRule, scenario: Scenario, alone: float | None) -> Best:
    price = evaluated.discount_price
    age = evaluated.rule.transfer_age if price else scenario.shelf_life
    if alone is not None:
        # A lead of one shop over the plan is chance, or it would be the plan.
        alone = min(alone, evaluated.profit) if price else evaluated.profit
    name = "two shops" if price else "primary only"
    return Best(evaluated.profit, name, alone, Policy(evaluated.opening_stock, age, price))
