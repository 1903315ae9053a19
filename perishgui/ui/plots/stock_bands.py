"""Both shops' opening stock under random demand: a median line with bands."""

from functools import partial

import numpy as np

from perishgui.analysis.risk import PERCENTILES, Exposure
from perishgui.arrays import Array
from perishgui.files.reports.csv_export import Table
from perishgui.model.units import quantity
from perishgui.ui.kit import theme
from perishgui.ui.plots.figure import Figure
from perishgui.ui.plots.plot import nearest_whole


class StockBandsFigure(Figure[Exposure]):
    def __init__(self) -> None:
        super().__init__("Stock under random demand", 2, across=2)

    def table(self, data: Exposure) -> Table:
        shelves = {"primary": data.primary_stock, "secondary": data.secondary_stock}
        columns = {
            f"{shop}_stock_p{percentile}": values
            for shop, stock in shelves.items()
            for percentile, values in zip(PERCENTILES, stock, strict=True)
        }
        return Table.by_column(period=range(1, data.primary_stock.shape[1] + 1), **columns)

    def draw(self, data: Exposure) -> None:
        colours = theme.colours()
        shelves = (
            ("Primary shop", data.primary_stock, colours.blue),
            ("Discount shop", data.secondary_stock, colours.orange),
        )
        self.plots[1].setVisible(data.two_shops)
        for plot, (title, stock, colour) in zip(self.plots, shelves, strict=True):
            plot.begin(
                title,
                f"{self.units.period.capitalize()}s from empty shelves",
                "Opening stock (units)",
            )
            x = np.arange(1, stock.shape[1] + 1)
            plot.band(
                x, stock[0], stock[4], theme.blend(colours.paper, colour, 0.25), "9 times in 10"
            )
            plot.band(
                x, stock[1], stock[3], theme.blend(colours.paper, colour, 0.5), "Half the time"
            )
            plot.line(x, stock[2], colour, "Typical")
            plot.axes.setYRange(0, max(stock.max(), 1e-6))
            plot.read_out = partial(self._describe, title, stock)

    def _describe(self, title: str, stock: Array, position: float, _: float) -> str:
        period = nearest_whole(position, 1, stock.shape[1])
        low, _, median, _, high = stock[:, period - 1]
        return (
            f"{title}, {self.units.period} {period}: typically opens with {quantity(median)}, "
            f"and 9 times in 10 with {quantity(low)} to {quantity(high)}"
        )
