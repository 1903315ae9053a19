"""Both shops' stock on one time axis, in bands by age."""

from typing import NamedTuple

import numpy as np

from perishgui.analysis.profiles import PERIODS_SHOWN, Profiles, ShelfProfile, profiles
from perishgui.files.reports.csv_export import Table
from perishgui.files.reports.results import profiles_table
from perishgui.model.policy import Plan
from perishgui.model.scenario import Scenario
from perishgui.model.units import quantity
from perishgui.ui.kit import theme
from perishgui.ui.plots.age_bands import PRIMARY_SHADES, SECONDARY_SHADES, age_bands
from perishgui.ui.plots.figure import Figure
from perishgui.ui.plots.plot import Plot


class Inventory(NamedTuple):
    plan: Plan
    profiles: Profiles

    @classmethod
    def of(cls, scenario: Scenario, plan: Plan) -> "Inventory":
        return cls(plan, profiles(scenario, plan))


class InventoryFigure(Figure[Inventory]):
    """`compact` leaves out the legend of ages and the levels, for a small picture."""

    def __init__(self, name: str = "Inventory profiles", compact: bool = False) -> None:
        super().__init__(name, 2)
        self._compact = compact

    def table(self, data: Inventory) -> Table:
        return profiles_table(data.profiles)

    def draw(self, data: Inventory) -> None:
        (upper, lower), colours = self.plots, theme.colours()
        policy, outcome, shown = data.plan.policy, data.plan.outcome, data.profiles
        lower.setVisible(policy.two_shops)
        self._draw_shelf(upper, "Primary shop", shown, shown.primary, PRIMARY_SHADES)
        upper.rule(policy.order_up_to, colours.ink)
        self._note(upper, "Order-up-to level", policy.order_up_to)
        if policy.two_shops:
            self._mark(upper, outcome.transferred, "Moved", colours.orange, "t")
            self._draw_shelf(lower, "Discount shop", shown, shown.secondary, SECONDARY_SHADES)
            self._note(lower, "Opens with", outcome.secondary_opening)
        last = lower if policy.two_shops else upper
        self._mark(last, outcome.waste, "Thrown away", colours.purple, "d")
        last.axes.setLabel("bottom", f"Time ({self.units.period}s)", color=colours.ink)

    def _draw_shelf(
        self, plot: Plot, title: str, shown: Profiles, shelf: ShelfProfile, shades: tuple[str, str]
    ) -> None:
        period = self.units.period
        plot.begin(title, "", "Units" if self._compact else "Stock (units)")
        for band in age_bands(shelf, shades, period):
            plot.area(shown.time, band.top, band.colour, "" if self._compact else band.name)
        top = 1.2 * max(float(shelf.total.max()), 1e-6)
        plot.axes.setRange(xRange=(0, PERIODS_SHOWN + 0.05), yRange=(0, top), padding=0)

        def read_out(time: float, _stock: float) -> str:
            at = int(np.abs(shown.time - time).argmin())
            newest, total = shelf.lots[0, at], shelf.total[at]
            return (
                f"{title} at {shown.time[at]:.2f} {period}s: {quantity(total)} units, of which "
                f"{quantity(newest)} arrived this {period}"
            )

        plot.read_out = read_out

    def _note(self, plot: Plot, name: str, level: float) -> None:
        if not self._compact:
            plot.text(0, level, f"{name} {quantity(level)}")

    def _mark(self, plot: Plot, amount: float, name: str, colour: str, symbol: str) -> None:
        """The oldest lot, which leaves at every close."""
        closes = np.arange(1, PERIODS_SHOWN + 1)
        label = f"{name}: {quantity(amount)} a {self.units.period}"
        plot.points(closes, np.full(len(closes), amount), colour, label, symbol, 13)
