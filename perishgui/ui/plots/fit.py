"""Observed and fitted sales, and the forecast that follows them."""

from datetime import date

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.fitted import ShopFit
from perishgui.demand.forecast import forecast
from perishgui.files.reports.csv_export import Table
from perishgui.model.units import quantity
from perishgui.ui.kit import theme
from perishgui.ui.plots.figure import Figure
from perishgui.ui.plots.plot import Plot

_MOST_POINTS = 3000
_LATEST, _AHEAD = 56, 14


def _fitted(fit: ShopFit) -> Array:
    return fit.demand.fitted_sales if fit.demand else np.full(len(fit.history), np.nan)


def _when(fit: ShopFit, row: int) -> int | date:
    day = fit.history.day
    return row + 1 if day is None else date.fromordinal(int(day[row]))


def _places(fit: ShopFit) -> Array:
    """Each row's periods from the end of the history, so that time off sale shows as a gap."""
    history = fit.history
    if history.day is None or fit.last_day is None:
        return np.arange(1.0 - len(history), 1)
    places: Array = (history.day - fit.last_day) / history.spacing
    return places


def _name_periods(plot: Plot, fit: ShopFit, first: float, last: int, count: int) -> None:
    """By date or, for a history without dates, by row. None is at an end, where it would be cut."""
    places = np.unique(np.linspace(first, last, 2 * count + 1)[1::2].round().astype(int)).tolist()
    if fit.last_day is None:
        plot.axes.getAxis("bottom").setTicks([[(at, str(len(fit.history) + at)) for at in places]])
    else:
        days = (int(fit.last_day + at * fit.history.spacing) for at in places)
        plot.date_ticks(list(map(date.fromordinal, days)), places)


class FitFigure(Figure[ShopFit]):
    def __init__(self) -> None:
        super().__init__("Sales and forecast", 2, across=2)
        self.grid.setColumnStretch(0, 2)
        self.grid.setColumnStretch(1, 3)

    def table(self, data: ShopFit) -> Table:
        history, coming = data.history, forecast(data, _AHEAD)
        past, future = [None] * len(history), [None] * _AHEAD
        return Table.by_column(
            period=[*(_when(data, row) for row in range(len(history))), *coming.periods],
            price=[*history.price.tolist(), *future],
            observed=[*history.units.tolist(), *future],
            fitted=[*_fitted(data).tolist(), *future],
            sold_out=[*np.where(history.censored, "yes", "no").tolist(), *future],
            forecast=[*past, *coming.units.tolist()],
            low=[*past, *coming.low.tolist()],
            high=[*past, *coming.high.tolist()],
        )

    def draw(self, data: ShopFit) -> None:
        (whole, latest), colours = self.plots, theme.colours()
        rows = np.arange(len(data.history))
        axis = "Period" if data.last_day is None else ""
        whole.begin("All sales", axis, "Units")
        self._draw_past(whole, data, rows[:: 1 + len(rows) // _MOST_POINTS], 3)

        latest.begin("Forecast at the regular price", axis, "Units")
        coming, ahead = forecast(data, _AHEAD), np.arange(1, _AHEAD + 1)
        shade = theme.blend(colours.paper, colours.green, 0.25)
        latest.band(ahead, coming.low, coming.high, shade, "4 times in 5")
        latest.line(ahead, coming.units, colours.green, "Expected")
        self._draw_past(latest, data, rows[-_LATEST:], 5, named=False)
        _name_periods(whole, data, _places(data)[0], 0, 3)
        _name_periods(latest, data, _places(data)[-_LATEST:][0], _AHEAD, 5)
        of_the_past = latest.read_out

        def describe(x: float, y: float) -> str:
            if x < 0.5:
                return of_the_past(x, y)
            at = min(round(x - 1), _AHEAD - 1)
            period, (units, low, high) = coming.periods[at], (quantity(p[at]) for p in coming[1:])
            return f"{period}: expect {units}, and four times in five from {low} to {high}"

        latest.read_out = describe

    def _draw_past(
        self, plot: Plot, data: ShopFit, rows: Array, size: int, named: bool = True
    ) -> None:
        history, colours = data.history, theme.colours()
        x, observed, fitted = _places(data)[rows], history.units[rows], _fitted(data)[rows]
        for chosen, colour, name, symbol in (
            (~history.censored[rows], colours.faint, "Sold", "o"),
            (history.censored[rows], colours.orange, "Sold out", "t1"),
        ):
            if chosen.any():
                plot.points(
                    x[chosen], observed[chosen], colour, name if named else "", symbol, size
                )
        plot.line(x, fitted, colours.blue, "Fitted" if named else "", width=1)

        def describe(place: float, _: float) -> str:
            at = int(np.abs(x - place).argmin())
            asked = self.units.money(history.price[rows[at]])
            price = f" at {asked}" if history.has_price else ""
            return (
                f"{_when(data, rows[at])}: {quantity(observed[at])} sold{price}, "
                f"fitted {quantity(fitted[at])}"
            )

        plot.read_out = describe
