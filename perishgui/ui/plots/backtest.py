"""Profit, waste and sell-outs week by week, for each way of ordering."""

from functools import partial

import numpy as np

from perishgui.analysis.replayed_weeks import BackTest
from perishgui.files.reports.backtest_table import backtest_table
from perishgui.files.reports.csv_export import Table
from perishgui.model.units import quantity
from perishgui.model.week import day_name
from perishgui.ui.kit import theme
from perishgui.ui.plots.figure import Figure
from perishgui.ui.plots.plot import nearest_whole

_PANES = (
    ("profit", "Profit", "{currency} a week"),
    ("waste", "Thrown away", "Units"),
    ("sold_out", "Sold out", "Times"),
)


class BackTestFigure(Figure[BackTest]):
    def __init__(self) -> None:
        super().__init__("Back-test", len(_PANES))

    def table(self, data: BackTest) -> Table:
        return backtest_table([*data.parts, data], self.units)

    def draw(self, data: BackTest) -> None:
        weeks, width = np.arange(len(data.weeks)), 0.8 / len(data.scores)
        for plot, (field, title, unit) in zip(self.plots, _PANES, strict=True):
            plot.begin(title, "Week from" if plot is self.plots[-1] else "", self.units.fill(unit))
            ways = zip(data.scores.items(), theme.colours().series, strict=False)
            for index, ((way, scores), colour) in enumerate(ways):
                heights = [getattr(score, field) for score in scores]
                x = weeks - 0.4 + (index + 0.5) * width
                name = way if plot is self.plots[0] else ""
                plot.bars(colour, name, x=x, height=heights, width=0.9 * width)
            plot.date_ticks(data.weeks, weeks, 13)
            plot.read_out = partial(_describe, data, field, title)


def _describe(data: BackTest, field: str, title: str, position: float, _: float) -> str:
    week = nearest_whole(position, 0, len(data.weeks) - 1)
    parts = (f"{way} {quantity(getattr(each[week], field))}" for way, each in data.scores.items())
    return f"{title}, week from {day_name(data.weeks[week])}: {'; '.join(parts)}"
