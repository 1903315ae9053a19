"""Profit, sales and waste week by week against the plan, and how much stickered stock sold."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pyqtgraph as pg

from perishgui.analysis.review import By, Review
from perishgui.analysis.week_figures import WeekFigures
from perishgui.arrays import Array
from perishgui.files.reports.csv_export import Table
from perishgui.files.reports.review_table import review_table, stickers_table
from perishgui.model.units import countable
from perishgui.model.week import day_name
from perishgui.ui.kit import theme
from perishgui.ui.plots.figure import Figure
from perishgui.ui.plots.plot import Plot, nearest_whole

if TYPE_CHECKING:
    from perishgui.analysis.sticker_evidence import StickerEvidence

_WIDTH, _MOST_DATES, _MOST_LABELS = 0.7, 5, 13


class ReviewFigure(Figure[Review]):
    """A part week is an outline, and its plan is for the same days."""

    def __init__(self) -> None:
        super().__init__("Results by week", 3, across=3)

    def table(self, data: Review) -> Table:
        return review_table(data, By.WEEK)

    def draw(self, data: Review) -> None:
        colours, weekly, (profit, sales, waste) = theme.colours(), data.weekly, self.plots
        f, places = WeekFigures(*np.array(weekly).T), np.arange(len(weekly))
        days: Array = np.asarray(f.days)
        is_part = np.array([week.is_part for week in weekly])
        pale = theme.blend(colours.paper, colours.red, 0.45).name()
        for plot, title, layers, planned in (
            (profit, "Profit", [(f.profit, colours.green, "Estimated")], f.planned_profit),
            (sales, "Units sold", [(f.sales - f.reduced_sales, colours.blue, "Full price"),
             (f.reduced_sales, colours.orange, "Reduced")], f.planned_sales),
            (waste, "Units wasted", [(f.recorded_waste, colours.red, "Recorded"),
             (f.estimated_waste, pale, "Estimated")], f.planned_waste),
        ):  # fmt: skip
            plot.begin(title, "Week from", self.units.currency if plot is profit else "")
            top = np.zeros(len(places))
            for heights, colour, name in layers:
                _stack(plot, top, top := top + heights, is_part, colour, name)
            # A plan for only some of the products, or waste for only some days, cannot be compared.
            is_compared = (days > 0) & (np.asarray(f.unplanned_days) == 0)
            if plot is waste:
                is_compared &= np.array([week.shows_waste for week in weekly])
            _marks(plot, places[is_compared], np.asarray(planned)[is_compared])
            reach = np.r_[0, top, np.asarray(planned)[is_compared]]
            if plot is sales:
                forecast = np.asarray(f.forecast)[days > 0]
                plot.points(places[days > 0], forecast, colours.purple, "Forecast", "d")
                reach = np.r_[reach, forecast]
            if plot is profit and is_part.any():
                plot.legend("Part week", colours.faint, "□")
            for at in places[is_part & (days > 0)].tolist() if len(places) <= _MOST_LABELS else ():
                plot.text(at, max(top[at], np.asarray(planned)[at], 0), "part", (0.5, 1.1))
            height = (0 if reach.min() >= 0 else 1.1 * reach.min(), 1.12 * reach.max() or 1)
            plot.axes.setRange(xRange=(-0.7, len(places) - 0.3), yRange=height, padding=0)
            plot.axes.getAxis("left").setStyle(maxTickLevel=1)
            plot.date_ticks(data.weeks, places, _MOST_DATES)
            plot.read_out = partial(self._describe, data, weekly)
        if data.total.waste is None:
            waste.text((len(places) - 1) / 2, 0.5, "No record shows it", (0.5, 0.5))

    def _describe(self, data: Review, weekly: list[WeekFigures], x: float, _: float) -> str:
        f = weekly[at := nearest_whole(x, 0, len(weekly) - 1)]
        title = f"{'Part of the week' if f.is_part else 'Week'} from {day_name(data.weeks[at])}"
        if not f.days:
            return f"{title}: no sales are recorded"
        planned = f", planned {self.units.money(f.planned_profit, True)}" if f.has_plan else ""
        return (
            f"{title}: profit {self.units.money(f.profit, True)}{planned} · sold "
            f"{countable(f.sales)}, forecast {countable(f.forecast)}"
        )


def _stack(plot: Plot, low: Array, high: Array, is_part: Array, colour: str, name: str) -> None:
    if not (has_height := high != low).any():
        return
    plot.legend(name, colour)
    hollow = theme.blend(theme.colours().paper, colour, 0.15)
    for chosen, brush in ((has_height & ~is_part, colour), (has_height & is_part, hollow)):
        if chosen.any():
            bars = {"x": np.flatnonzero(chosen), "y0": low[chosen], "y1": high[chosen]}
            plot.add(pg.BarGraphItem(**bars, width=_WIDTH, brush=brush, pen=pg.mkPen(colour)))


def _marks(plot: Plot, places: Array, heights: Array) -> None:
    """A dash for each week. A line through them would dive at every part week."""
    if len(places):
        x = np.add.outer(places, (-0.45, 0.45, np.nan)).ravel()
        plot.line(x, heights.repeat(3), theme.colours().ink, "Planned")


class StickersFigure(Figure["StickerEvidence"]):
    def __init__(self) -> None:
        super().__init__("Stickered stock that sold")

    def table(self, data: "StickerEvidence") -> Table:
        return stickers_table(data)

    def draw(self, data: "StickerEvidence") -> None:
        (plot,), colours = self.plots, theme.colours()
        plot.begin(self.name, "Sticker", "% of the stickered units")
        steps = sorted({row.percent_off for row in data.overall})
        kinds = sorted({row.recorded for row in data.overall}, reverse=True)
        pale, width = theme.blend(colours.paper, colours.orange, 0.45).name(), 0.6 / len(kinds)
        for index, recorded in enumerate(kinds):
            rows = [row for row in data.overall if row.recorded is recorded]
            x = [steps.index(row.percent_off) - 0.3 + (index + 0.5) * width for row in rows]
            look = (colours.orange, "Recorded") if recorded else (pale, "Estimated")
            plot.bars(*look, x=x, height=[row.sold_percent for row in rows], width=0.92 * width)
            for at, row in zip(x, rows, strict=True):
                label = f"{row.sold_percent:.0f}% of {row.stickered:,.0f}"
                plot.text(at, row.sold_percent, label, (0.5, 1))
        plot.name_ticks("bottom", [f"{step:g}% off" for step in steps])
        plot.axes.getAxis("left").setTicks([[(at, str(at)) for at in range(0, 101, 25)]])
        plot.axes.setRange(xRange=(-0.7, len(steps) - 0.3), yRange=(0, 118), padding=0)
