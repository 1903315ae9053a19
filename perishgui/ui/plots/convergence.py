"""Current and best profit over the steps of a tabu search."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from perishgui.files.reports.csv_export import Table
from perishgui.files.reports.results import convergence_table
from perishgui.model.units import quantity
from perishgui.search.step import Step
from perishgui.ui.kit import theme
from perishgui.ui.plots.figure import Figure
from perishgui.ui.plots.plot import nearest_whole


class Convergence(NamedTuple):
    """`reference` is a profit to compare with, and `reference_name` says whose it is."""

    title: str
    steps: Sequence[Step]
    reference: float | None = None
    reference_name: str = ""


class ConvergenceFigure(Figure[Convergence]):
    def __init__(self) -> None:
        super().__init__("Convergence history")

    def table(self, data: Convergence) -> Table:
        return convergence_table(data.steps)

    def draw(self, data: Convergence) -> None:
        (plot,), colours, steps = self.plots, theme.colours(), data.steps
        plot.begin(
            data.title, "Step of the search", self.units.fill("Profit ({currency} a {period})")
        )
        x = np.arange(1, len(steps) + 1)
        current, best = np.array([(step.profit, step.best) for step in steps]).T
        restarts = np.array([step.is_restart for step in steps])
        plot.line(x, current, colours.faint, "Current", width=1)
        plot.line(x, best, colours.blue, "Best so far", width=3)
        plot.points(x[restarts], current[restarts], colours.orange, "Restart", "t1", 11)
        top = best.max()
        if data.reference is not None:
            name = f"{data.reference_name}: {self.units.money(data.reference)}"
            plot.rule(data.reference, colours.green, name)
            top = max(top, data.reference)
        # One wild restart would otherwise flatten everything else.
        bottom = max(current.min(), top - 4 * (top - np.percentile(current, 10)) - 0.6 * abs(top))
        margin = 0.05 * (top - bottom) or 1e-3 * abs(top) or 1
        plot.axes.setYRange(bottom - margin, top + margin, padding=0)
        plot.read_out = lambda at, _: self._describe(steps, at)

    def _describe(self, steps: Sequence[Step], position: float) -> str:
        number = nearest_whole(position, 1, len(steps))
        step = steps[number - 1]
        price = step.discount_price
        money = self.units.money
        move = f"move at age {step.transfer_age} at {money(price)}" if price else "one shop"
        return (
            f"Step {number} ({step.event}): profit {money(step.profit)}, "
            f"best {money(step.best)}; stock {quantity(step.order_up_to)}, {move}"
        )
