"""Observed sales beside fitted sales."""

from datetime import date

import numpy as np

from perishgui.demand.fitted import ShopFit
from perishgui.files.reports.csv_export import Table
from perishgui.model.shelf import Array
from perishgui.model.units import amount, quantity
from perishgui.ui.kit import theme
from perishgui.ui.plots.figure import Figure

_MOST_POINTS = 3000


def _fitted(fit: ShopFit) -> Array:
    return fit.demand.fitted_sales if fit.demand else np.full(len(fit.history), np.nan)


def _when(fit: ShopFit, row: int) -> int | date:
    day = fit.history.day
    return row + 1 if day is None else date.fromordinal(int(day[row]))


class FitFigure(Figure[ShopFit]):
    def __init__(self) -> None:
        super().__init__("Observed and fitted sales", 2, across=2)
        self.grid.setColumnStretch(0, 3)
        self.grid.setColumnStretch(1, 2)

    def table(self, data: ShopFit) -> Table:
        history = data.history
        return Table.by_column(
            period=[_when(data, row) for row in range(len(history))],
            price=history.price,
            observed=history.units,
            fitted=_fitted(data),
            sold_out=np.where(history.censored, "yes", "no").tolist(),
        )

    def draw(self, data: ShopFit) -> None:
        (course, match), colours, history = self.plots, theme.colours(), data.history
        rows = np.arange(len(history))[:: 1 + len(history) // _MOST_POINTS]
        observed, fitted, sold_out = (
            history.units[rows],
            _fitted(data)[rows],
            history.censored[rows],
        )
        course.begin("Sales", "Period, in order", "Units")
        match.begin("Observed against fitted", "Fitted (units)", "Observed (units)")
        for chosen, colour, name, symbol in (
            (~sold_out, colours.faint, "Observed", "o"),
            (sold_out, colours.orange, "Sold out", "t1"),
        ):
            if chosen.any():
                course.points(rows[chosen] + 1, observed[chosen], colour, name, symbol, 4)
                match.points(fitted[chosen], observed[chosen], colour, "", symbol, 4)
        course.line(rows + 1, fitted, colours.blue, "Fitted", width=1)
        match.line([0, fitted.max()], [0, fitted.max()], colours.blue)

        def describe(at: int) -> str:
            return (
                f"Period {_when(data, rows[at])}: {quantity(observed[at])} sold at "
                f"{amount(history.price[rows[at]])}, fitted {quantity(fitted[at])}"
            )

        course.read_out = lambda x, _: describe(int(np.abs(rows + 1 - x).argmin()))
        match.read_out = lambda x, y: describe(int(np.hypot(fitted - x, observed - y).argmin()))
