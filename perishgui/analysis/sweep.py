"""One input over a range of values."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from perishgui.analysis.models import Source, model_of
from perishgui.analysis.what_if import WhatIf
from perishgui.model.inputs import Kind
from perishgui.model.scenario import INPUTS, Scenario
from perishgui.model.units import significant
from perishgui.progress import SILENT, Progress

_MAX_CROSSINGS = 4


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
    digits: int

    @property
    def verdict(self) -> str:
        if self.crossings:
            limits = (
                f"{'below' if c.pays_above else 'above'} {c.value:.{self.digits}g}"
                for c in self.crossings
            )
            return f"The discount shop stops paying {' and '.join(limits)}."
        solved = [point.best for point in self.points if point.best]
        if not solved:
            return "No value in this range has a best policy."
        pays = "pays throughout" if solved[0].two_shops else "pays nowhere in"
        return f"The discount shop {pays} this range."


def sweepable_inputs(source: Source) -> list[str]:
    names = model_of(source).experiment(source, True).inputs()
    return [name for name in names if INPUTS[name].kind is not Kind.LIST]


def usual_range(scenario: Scenario, name: str) -> tuple[float, float]:
    value = getattr(scenario, name)
    if name == "min_in_stock_percent":
        return max(min(value - 10, 85), 0), max(value, 99)
    if name == "lost_sale_percent":
        return 0, max(2 * value, 200)
    if name == "evening_percent":
        return 0, min(max(2 * value, 40), 95)
    if name == "lead_time":
        return max(value - 3, 0), value + 3
    if value:
        return significant(value - abs(value) / 2, 3), significant(value + abs(value) / 2, 3)
    unit = INPUTS[name].unit
    if "{currency}" in unit:
        return 0, significant(scenario.list_price / 4, 3)
    return 0, 0.8 if unit.startswith("×") else 10


def sweep(
    source: Source,
    name: str,
    span: tuple[float, float],
    hold_sales: bool = True,
    progress: Progress = SILENT,
) -> Sweep:
    experiment = model_of(source).experiment(source, hold_sales)

    def between(low: float, high: float) -> list[WhatIf]:
        moves = [(name, value) for value in experiment.sweep_values(name, low, high)]
        # Values beyond a bound all land on it. Keep one of them, marked as clipped.
        points = sorted(experiment.what_if(moves, progress), key=lambda p: (p.value, p.clipped))
        return list({point.value: point for point in points}.values())

    points, crossings = between(*span), []
    for below, above in _changes_of_plan(points)[:_MAX_CROSSINGS]:
        for _ in range(experiment.refinements):
            below, above = next(
                iter(_changes_of_plan(between(below.value, above.value))), (below, above)
            )
        pays_above = bool(above.best and above.best.two_shops)
        crossings.append(Crossing((above if pays_above else below).value, pays_above))
    return Sweep(name, getattr(source.scenario, name), points, crossings, experiment.digits)


def _changes_of_plan(points: list[WhatIf]) -> list[tuple[WhatIf, WhatIf]]:
    plans = [(point, point.best.two_shops) for point in points if point.best]
    return [(a, b) for (a, a_plan), (b, b_plan) in pairwise(plans) if a_plan != b_plan]
