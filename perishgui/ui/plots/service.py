"""What each level of service costs in waste and in profit."""

from typing import NamedTuple

import numpy as np

from perishgui.analysis.service_curve import ServiceCurve
from perishgui.arrays import Array
from perishgui.files.reports.csv_export import Table
from perishgui.model.units import share_text
from perishgui.ui.kit import theme
from perishgui.ui.plots.figure import Figure
from perishgui.ui.plots.plot import Plot


class Picked(NamedTuple):
    curve: ServiceCurve
    level: int


class ServiceFigure(Figure[Picked]):
    def __init__(self) -> None:
        super().__init__("Waste against shoppers served", 2, across=2)

    def table(self, data: Picked) -> Table:
        levels = data.curve.levels
        return Table.by_column(
            served_percent=levels.served_percent,
            waste=levels.waste,
            waste_percent=levels.waste_percent,
            waste_cost=levels.waste_cost,
            profit=levels.profit,
            lost_sale_percent=data.curve.lost_sale_percents,
        )

    def draw(self, data: Picked) -> None:
        colours, (now, _, levels) = theme.colours(), data.curve
        waste, profit = self.plots
        self._draw(waste, "Waste", levels.waste_cost, now.waste_cost, colours.orange, data)
        self._draw(profit, "Profit", levels.profit, now.profit, colours.green, data)

    def _draw(
        self, plot: Plot, title: str, values: Array, now: float, colour: str, data: Picked
    ) -> None:
        colours, (curve, level), named = theme.colours(), data, plot is self.plots[0]
        served, served_now = curve.levels.served_percent, curve.now.served_percent
        plot.begin(title, "Shoppers served (%)", self.units.fill("{currency} a {period}"))
        low, high = min(values.min(), now), max(values.max(), now)
        # A change of a few cents must not fill the plot.
        room = 0.1 * max(high - low, (1 if named else 0.2) * abs(high), 0.1)
        floor = min(low, 0) if named else low - room
        shade = theme.blend(colours.paper, colour, 0.14)
        plot.band(served, np.full(len(served), floor), values, shade)
        plot.line(served, values, colour, width=2.5)
        plot.points([served_now], [now], colours.ink, "Today's plans" if named else "", "d", 14)
        plot.points(
            [served[level]], [values[level]], colours.blue, "Picked" if named else "", size=13
        )
        first, last = min(served[0], served_now), max(served[-1], served_now)
        plot.axes.setXRange(first, max(last, first + 0.1), padding=0.04)
        plot.axes.setYRange(floor, high + room, padding=0)
        plot.read_out = lambda at, _: self._describe(curve, curve.nearest(at))

    def _describe(self, curve: ServiceCurve, index: int) -> str:
        level, money = curve.at(index), self.units.money
        return (
            f"Serving {share_text(level.served_percent)}%: waste {money(level.waste_cost, True)} "
            f"and profit {money(level.profit, True)} a {self.units.period}. Click to pick it."
        )
