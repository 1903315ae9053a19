"""One product around a morning: its stock by date, and its sales and forecast either side."""

from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.files.reports.csv_export import Table
from perishgui.model.units import countable, quantity
from perishgui.model.week import day_name
from perishgui.morning.line import Line
from perishgui.morning.overview import DAYS_IN_VIEW
from perishgui.ui.kit import theme
from perishgui.ui.plots.figure import Figure
from perishgui.ui.plots.plot import Plot, nearest_whole

_MOST_DATES = 6


class DatedStock(NamedTuple):
    """By last day of sale, the soonest first."""

    title: str
    days: list[date]
    full_price: list[float]
    reduced: list[float]

    @classmethod
    def of(cls, line: Line, period_days: int) -> "DatedStock | None":
        if not (line.by_age and line.stock):
            return None
        stock = line.by_age
        days = [line.day + timedelta((n + 1) * period_days - 1) for n in range(len(stock.primary))]
        how = "counted, dates estimated" if stock.undated else "counted"
        title = f"Stock by date, {how if line.is_counted else 'estimated'}"
        shelves = stock.primary[::-1], stock.discount[::-1]
        if line.scenario and line.scenario.whole_units:
            shelves = _whole(np.array(shelves))
        return cls(title, days, *shelves)


class DatedSales(NamedTuple):
    """An element for each day in view, with `day` in the middle. NaN is unknown."""

    day: date
    full_price: Array
    reduced: Array
    sold_out: Array
    forecast: Array

    def date_at(self, index: int) -> date:
        return self.day + timedelta(index - DAYS_IN_VIEW)


class StockFigure(Figure[DatedStock]):
    def __init__(self) -> None:
        super().__init__("Stock by date")

    def table(self, data: DatedStock) -> Table:
        return Table.by_column(
            expiry_date=data.days, full_price=data.full_price, reduced=data.reduced
        )

    def draw(self, data: DatedStock) -> None:
        (plot,), places = self.plots, np.arange(len(data.days))
        plot.begin(data.title, "", "")
        width = min(0.15 * len(places), 0.6)
        totals = _stack(plot, places, np.array(data.full_price), np.array(data.reduced), width)
        step = -(-len(places) // _MOST_DATES)
        _date_axis(plot, {at: data.days[at] for at in places[::step].tolist()})
        for at in np.flatnonzero(totals >= 0.05).tolist() if step < 3 else ():
            plot.text(at, totals[at], countable(totals[at]), (0.5, 0.9))
        plot.axes.setRange(
            xRange=(-0.6, len(places) - 0.4), yRange=(0, 1.45 * totals.max() or 1), padding=0
        )
        plot.axes.showAxis("left", step >= 3)


class SalesFigure(Figure[DatedSales]):
    def __init__(self) -> None:
        super().__init__("Sales and forecast")

    def table(self, data: DatedSales) -> Table:
        def known(values: Array) -> list[float | None]:
            return [None if np.isnan(value) else value for value in values.tolist()]

        return Table.by_column(
            date=[data.date_at(at) for at in range(len(data.forecast))],
            sales=known(data.full_price),
            reduced_sales=known(data.reduced),
            forecast=known(data.forecast),
        )

    def draw(self, data: DatedSales) -> None:
        (plot,), colours, places = self.plots, theme.colours(), np.arange(len(data.forecast))
        plot.begin("Sales", "", "")
        sold = _stack(
            plot, places, np.nan_to_num(data.full_price), np.nan_to_num(data.reduced), 0.75
        )
        if data.sold_out.any():
            plot.points(places[data.sold_out], sold[data.sold_out], colours.red, "Sold out", "t1")
        plot.line(places, data.forecast, colours.green, "Forecast")
        plot.rule(DAYS_IN_VIEW, colours.faint, upright=True)
        _date_axis(plot, {at: data.date_at(at) for at in places[::7].tolist()})
        top = max(sold.max(), np.nan_to_num(data.forecast).max(), 1)
        plot.axes.setRange(xRange=(-2.5, len(places) + 1.5), yRange=(0, 1.1 * top), padding=0)

        def describe(x: float, _: float) -> str:
            at = nearest_whole(x, 0, len(places) - 1)
            figures = {
                "at full price": data.full_price[at],
                "reduced": data.reduced[at] or np.nan,
                "forecast": data.forecast[at],
            }
            known = [f"{quantity(n)} {name}" for name, n in figures.items() if not np.isnan(n)]
            return f"{day_name(data.date_at(at))}: {', '.join(known) or 'nothing recorded'}"

        plot.read_out = describe


def _whole(shelves: Array) -> tuple[list[float], list[float]]:
    """Rounded as a running total, so that the dates add up to the stock."""
    primary, reduced = np.diff(shelves.cumsum().round(), prepend=0).reshape(2, -1).tolist()
    return primary, reduced


def _stack(plot: Plot, places: Array, full_price: Array, reduced: Array, width: float) -> Array:
    colours, totals = theme.colours(), full_price + reduced
    if full_price.any():
        name = "Full price" if reduced.any() else ""
        plot.bars(colours.blue, name, x=places, height=full_price, width=width)
    if reduced.any():
        plot.bars(colours.orange, "Reduced", x=places, y0=full_price, y1=totals, width=width)
    return np.asarray(totals)


def _date_axis(plot: Plot, days: dict[int, date]) -> None:
    names = [(at, day_name(day).partition(" ")[2]) for at, day in days.items()]
    plot.axes.getAxis("bottom").setTicks([names])
    plot.axes.getAxis("bottom").setStyle(tickLength=3)
    plot.axes.getAxis("left").setStyle(tickLength=3, maxTickLevel=0)
    for side in ("bottom", "left"):
        plot.axes.showLabel(side, False)
