"""From revenue down to profit, for up to three plans side by side."""

import numpy as np

from perishgui.arrays import Array
from perishgui.files.reports.csv_export import Table
from perishgui.model.policy import COST_LINES, REVENUE_LINES, Outcome
from perishgui.ui.kit import theme
from perishgui.ui.plots.figure import Figure
from perishgui.ui.plots.plot import Plot, nearest_whole

_OTHER_COSTS = [name for name in COST_LINES if name not in ("purchasing", "disposal")]
_WASTE = "Waste and its disposal"
_LINES = [
    *REVENUE_LINES.values(), "Purchases that sold", *map(COST_LINES.__getitem__, _OTHER_COSTS),
    _WASTE, "Profit",
]  # fmt: skip


def _amounts(plan: Outcome[float]) -> Array:
    """Each line's effect on profit, and then the profit."""
    revenues = [getattr(plan, name) for name in REVENUE_LINES]
    waste = plan.waste_cost
    costs = [plan.purchasing + plan.disposal - waste, *(getattr(plan, n) for n in _OTHER_COSTS)]
    return np.array([*revenues, *(0.0 - cost for cost in (*costs, waste)), plan.profit])


class MoneyFigure(Figure[dict[str, Outcome[float]]]):
    def __init__(self) -> None:
        super().__init__("Where the money goes", 3, across=3)

    def table(self, data: dict[str, Outcome[float]]) -> Table:
        return Table.by_column(line=_LINES, **{name: _amounts(plan) for name, plan in data.items()})

    def draw(self, data: dict[str, Outcome[float]]) -> None:
        levels = np.cumsum([[0, *_amounts(plan)[:-1]] for plan in data.values()], axis=1)
        low, high = float(levels.min()), float(levels.max())
        for index, plot in enumerate(self.plots):
            plot.setVisible(index < len(data))
            # The first plot also holds the names of the lines.
            self.grid.setColumnStretch(index, (3 if index else 4) * (index < len(data)))
        for plot, (name, plan) in zip(self.plots, data.items(), strict=False):
            self._draw_plan(plot, name, _amounts(plan), (low + high) / 2)
            plot.name_rows(_LINES, labelled=plot is self.plots[0])
            plot.axes.setXRange(low, high + 0.05 * (high - low) or 1, padding=0.02)

    def _draw_plan(self, plot: Plot, name: str, amounts: Array, middle: float) -> None:
        colours, rows = theme.colours(), np.arange(len(amounts))
        plot.begin(name, self.units.fill("{currency} a {period}"), "")
        starts = np.append(np.cumsum([0, *amounts[:-2]]), 0)
        ends = starts + amounts
        for chosen, colour in (
            (amounts[:-1] >= 0, colours.blue),
            (amounts[:-1] < 0, colours.orange),
            (None, colours.green),
        ):
            at = rows[-1:] if chosen is None else rows[:-1][chosen]
            plot.bars(colour, x0=starts[at], x1=ends[at], y=at + 0.12, height=0.45)
        at = rows[[_LINES.index(_WASTE)]]
        plot.bars(colours.red, x0=starts[at], x1=ends[at], y=at + 0.12, height=0.45)
        for row, start, end in zip(rows, starts, ends, strict=True):
            on_right = max(start, end) > middle
            edge = max(start, end) if on_right else min(start, end)
            plot.text(edge, row - 0.05, self.units.money(amounts[row]), (int(on_right), 1))

        def read_out(_: float, position: float) -> str:
            row = nearest_whole(position, 0, len(amounts) - 1)
            return f"{name}, {_LINES[row].lower()}: {self.units.rate(amounts[row])}"

        plot.read_out = read_out
