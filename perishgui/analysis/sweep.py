"""One input over a range of values."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from perishgui.analysis.what_if import WhatIf, movable_inputs, what_if
from perishgui.model.inputs import Kind
from perishgui.model.result import Result
from perishgui.model.scenario import INPUTS, Scenario
from perishgui.model.units import significant
from perishgui.progress import SILENT, Progress

_POINTS, _REFINEMENTS, _MAX_CROSSINGS = 41, 2, 4


class Crossing(NamedTuple):
    """Where the plan changes. The discount shop pays on one side: above, or else below."""

    value: float
    pays_above: bool


@dataclass(frozen=True)
class Sweep:
    name: str
    value: float
    points: list[WhatIf]
    crossings: list[Crossing]

    @property
    def verdict(self) -> str:
        if self.crossings:
            limits = (
                f"{'below' if c.pays_above else 'above'} {c.value:.4g}" for c in self.crossings
            )
            return f"The discount shop stops paying {' and '.join(limits)}."
        solved = [point.result for point in self.points if point.result]
        if not solved:
            return "No value in this range has a best policy."
        pays = "pays throughout" if solved[0].policy.two_shops else "pays nowhere in"
        return f"The discount shop {pays} this range."


def sweepable_inputs(scenario: Scenario) -> list[str]:
    return [name for name in movable_inputs(scenario) if INPUTS[name].kind is not Kind.LIST]


def usual_range(scenario: Scenario, name: str) -> tuple[float, float]:
    value = getattr(scenario, name)
    if value:
        return significant(value - abs(value) / 2, 3), significant(value + abs(value) / 2, 3)
    unit = INPUTS[name].unit
    if "{currency}" in unit:
        return 0, significant(scenario.list_price / 4, 3)
    return 0, 10 if unit else 0.8


def sweep(
    result: Result,
    name: str,
    span: tuple[float, float],
    hold_sales: bool = True,
    progress: Progress = SILENT,
) -> Sweep:
    whole = INPUTS[name].kind is Kind.WHOLE

    def between(low: float, high: float) -> list[WhatIf]:
        values = np.linspace(low, high, _POINTS)
        moves = [(name, value) for value in np.unique(values.round() if whole else values).tolist()]
        # Values beyond a bound all land on it. Keep one of them, marked as clipped.
        points = sorted(
            what_if(result, moves, hold_sales, progress), key=lambda p: (p.value, p.clipped)
        )
        return list({point.value: point for point in points}.values())

    points, crossings = between(*span), []
    for below, above in _changes_of_plan(points)[:_MAX_CROSSINGS]:
        for _ in range(_REFINEMENTS):
            below, above = next(
                iter(_changes_of_plan(between(below.value, above.value))), (below, above)
            )
        pays_above = bool(above.result and above.result.policy.two_shops)
        crossings.append(Crossing((above if pays_above else below).value, pays_above))
    return Sweep(name, getattr(result.scenario, name), points, crossings)


def _changes_of_plan(points: list[WhatIf]) -> list[tuple[WhatIf, WhatIf]]:
    plans = [(point, point.result.plan_name) for point in points if point.result]
    return [(a, b) for (a, a_plan), (b, b_plan) in pairwise(plans) if a_plan != b_plan]
