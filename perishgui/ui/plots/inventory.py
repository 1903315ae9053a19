"""Both shops' stock on one time axis, in bands by age."""

import numpy as np

from perishgui.answers.profiles import Profiles, ShelfProfile
from perishgui.arrays import Array
from perishgui.files.reports.csv_export import Table
from perishgui.files.reports.results import profiles_table
from perishgui.model.units import quantity, significant
from perishgui.ui.kit import theme
from perishgui.ui.plots.age_bands import PRIMARY_SHADES, SECONDARY_SHADES, age_bands
from perishgui.ui.plots.figure import Figure
from perishgui.ui.plots.plot import Plot

# Less than this would be shown as 0.
_NOTHING = 0.005


class InventoryFigure(Figure[Profiles]):
    """`compact` leaves out the legend of ages and the levels, for a small picture."""

    def __init__(self, name: str = "Inventory profiles", compact: bool = False) -> None:
        super().__init__(name, 2)
        self._compact = compact

    def table(self, data: Profiles) -> Table:
        return profiles_table(data)

    def draw(self, data: Profiles) -> None:
        (upper, lower), colours = self.plots, theme.colours()
        two_shops, steady = bool(data.secondary.ages), data.level is not None
        mornings = np.arange(data.periods)
        lower.setVisible(two_shops)
        upper.align_with(lower)
        self._draw_shelf(upper, "Primary shop", data, data.primary, PRIMARY_SHADES)
        if data.level is not None:
            upper.rule(data.level, colours.ink)
            self._note(upper, "Opens with", data.level)
        else:
            self._mark(upper, mornings, data.delivered, "Delivered", colours.green, "t1")
        if two_shops:
            # The steady state moves stock at closing, and a store plan in the morning.
            self._mark(upper, mornings + steady, data.moved, "Marked down", colours.orange, "t")
            self._draw_shelf(lower, "Discount shop", data, data.secondary, SECONDARY_SHADES)
            if steady:
                self._note(lower, "Opens with", data.secondary.total[0])
        last = lower if two_shops else upper
        for plot, shelf in ((upper, data.primary), (lower, data.secondary))[: 1 + two_shops]:
            if plot is last or shelf.waste.mean() >= _NOTHING:
                self._mark(plot, mornings + 1, shelf.waste, "Thrown away", colours.purple, "d")
        last.axes.setLabel("bottom", data.caption(self.units), color=colours.ink)

    def _draw_shelf(
        self, plot: Plot, title: str, shown: Profiles, shelf: ShelfProfile, shades: tuple[str, str]
    ) -> None:
        period = self.units.period
        plot.begin(title, "", "Units" if self._compact else "Stock (units)")
        for band in age_bands(shelf, shades, period):
            plot.area(shown.time, band.top, band.colour, "" if self._compact else band.name)
        top = 1.2 * max(float(shelf.total.max()), 1e-6)
        plot.axes.setRange(xRange=(-0.05, shown.periods + 0.05), yRange=(0, top), padding=0)
        if self._compact:
            peak = significant(top / 1.2, 2)
            plot.axes.getAxis("left").setTicks([[(0, "0"), (peak, quantity(peak))]])
        plot.name_ticks("bottom", *shown.ticks)

        def read_out(time: float, _stock: float) -> str:
            at, day = shown.nearest(time), min(max(int(time), 0), shown.periods - 1)
            arrived = shown.delivered if shelf is shown.primary else shown.moved
            return (
                f"{title} {shown.moment(at, self.units)}: {quantity(shelf.total[at])} units. "
                f"That {period}, {quantity(arrived[day])} arrive and "
                f"{quantity(shelf.waste[day])} are thrown away"
            )

        plot.read_out = read_out

    def _note(self, plot: Plot, name: str, level: float) -> None:
        if not self._compact:
            plot.text(0, level, f"{name} {quantity(level)}")

    def _mark(
        self, plot: Plot, times: Array, amounts: Array, name: str, colour: str, symbol: str
    ) -> None:
        label = f"{name}: {quantity(amounts.mean())} a {self.units.period}"
        some = amounts >= _NOTHING
        plot.points(times[some], amounts[some], colour, label, symbol, 13)
