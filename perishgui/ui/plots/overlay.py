"""The inventory profiles of several scenarios, one over another."""

from collections.abc import Sequence
from functools import partial

from perishgui.answers.profiles import Profiles
from perishgui.files.reports.csv_export import Table
from perishgui.model.scenario import SHOPS
from perishgui.model.units import quantity, shortened
from perishgui.ui.kit import theme
from perishgui.ui.plots.figure import Figure
from perishgui.ui.plots.plot import DASHED, DOTTED, SOLID

Named = Sequence[tuple[str, Profiles]]


def _longest(data: Named) -> Profiles:
    return max((each for _, each in data), key=lambda each: each.periods)


class OverlayFigure(Figure[Named]):
    def __init__(self) -> None:
        super().__init__("Compared profiles", 2)

    def table(self, data: Named) -> Table:
        rows = [
            (name, *values)
            for name, each in data
            for values in zip(each.time, each.primary.total, each.secondary.total, strict=True)
        ]
        return Table(("name", "time", "primary_stock", "secondary_stock"), rows)

    def draw(self, data: Named) -> None:
        for plot, shop, title in zip(
            self.plots, SHOPS, ("Primary shop", "Discount shop"), strict=True
        ):
            plot.begin(title, self.units.fill("Time ({period}s)"), "Stock (units)")
            looks = zip(data, theme.colours().series, [SOLID, DASHED, DOTTED] * 2, strict=False)
            for (name, each), colour, style in looks:
                legend = shortened(name, 22) if shop == "primary" else ""
                plot.line(each.time, getattr(each, shop).total, colour, legend, style)
            plot.name_ticks("bottom", *_longest(data).ticks)
            plot.axes.setLimits(yMin=0)
            plot.read_out = partial(self._describe, data, shop)

    def _describe(self, data: Named, shop: str, time: float, _stock: float) -> str:
        stocks = (
            f"{name} {quantity(getattr(each, shop).total[each.nearest(time)])}"
            for name, each in data
        )
        longest = _longest(data)
        return f"Units {longest.moment(longest.nearest(time), self.units)}: {'; '.join(stocks)}"
