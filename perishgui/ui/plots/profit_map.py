"""Profit over stock level and discount price, and the best profit at each transfer age."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QFocusEvent, QKeyEvent

from perishgui.analysis.profit_map import Point, ProfitMap, Terrain
from perishgui.arrays import Array
from perishgui.files.reports.csv_export import Table
from perishgui.model.units import quantity
from perishgui.search.step import Step
from perishgui.ui.kit import theme
from perishgui.ui.plots.figure import Figure
from perishgui.ui.plots.plot import nearest_whole

_SHADES = 16
_HATCH_ZOOM = 3
_PIXELS = 180, 120
_ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Down: (0, -1),
    Qt.Key.Key_Up: (0, 1),
}


class MapView(NamedTuple):
    """The first of the `marks` is the answer."""

    map: ProfitMap
    marks: dict[str, Point]
    path: Sequence[Step]


class MapFigure(Figure[MapView]):
    # An arrow key was pressed: −1, 0 or 1 along the stock and along the price.
    nudged = Signal(int, int)

    def __init__(self) -> None:
        super().__init__("Profit map")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        # Stepped shades read as contours.
        shades = pg.colormap.get("viridis").getLookupTable(nPts=_SHADES)
        edges = np.repeat(np.linspace(0, 1, _SHADES + 1), 2)[1:-1] + np.tile([1e-6, 0], _SHADES)
        self._scale = pg.ColorBarItem(
            colorMap=pg.ColorMap(edges, np.repeat(shades, 2, axis=0)),
            interactive=False,
            width=12,
            colorMapMenu=False,
        )
        self.plots[0].axes.layout.addItem(self._scale, 2, 5)
        self.plots[0].axes.layout.setColumnFixedWidth(4, 5)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.hovered.emit("The arrow keys move the chosen point on the map.")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if step := _ARROWS.get(event.key()):
            self.nudged.emit(*step)
        else:
            super().keyPressEvent(event)

    def table(self, data: MapView) -> Table:
        shown = data.map
        stock, price = np.meshgrid(shown.stock, shown.price, indexing="ij")
        return Table.by_column(
            transfer_age=[shown.age] * stock.size,
            order_up_to=stock.ravel(),
            discount_price=price.ravel(),
            profit=shown.profit.ravel(),
            within_limits=np.where(shown.forbidden, "no", "yes").ravel().tolist(),
        )

    def draw(self, data: MapView) -> None:
        (plot,), shown = self.plots, data.map
        is_curve = len(shown.price) == 1
        upward = "Profit ({currency} a {period})" if is_curve else "Discount price ({currency})"
        plot.begin("Profit", "Opening stock (units)", self.units.fill(upward))
        self._scale.setVisible(not is_curve)
        if is_curve:
            self._draw_curve(shown)
        else:
            self._draw_cells(shown)
        self._draw_path(data)
        for index, (name, point) in enumerate(data.marks.items()):
            self._mark(name, point, shown, is_answer=not index)
        plot.read_out = lambda stock, price: self._describe(shown, stock, price)

    def _draw_curve(self, shown: ProfitMap) -> None:
        (plot,), colours = self.plots, theme.colours()
        profit, forbidden = shown.profit[:, 0], shown.forbidden[:, 0]
        plot.line(shown.stock, profit, colours.blue, width=2.5)
        if forbidden.any():
            hatch = QBrush(QColor(colours.faint), Qt.BrushStyle.BDiagPattern)
            width, low, high = shown.stock[1] - shown.stock[0], profit.min(), profit.max()
            cells = {"x": shown.stock[forbidden], "width": width, "y0": low, "y1": high}
            plot.add(pg.BarGraphItem(brush=hatch, pen=pg.mkPen(None), **cells))
            plot.legend("Forbidden by a rule", colours.faint, "▨")

    def _draw_cells(self, shown: ProfitMap) -> None:
        (plot,) = self.plots
        (left, right), (low, high) = _edges(shown.stock), _edges(shown.price)
        frame = QRectF(left, low, right - left, high - low)
        pixels = np.ix_(*map(_cells_by_pixel, (shown.stock, shown.price), _PIXELS))
        plot.add(image := pg.ImageItem(shown.profit[pixels])).setRect(frame)
        self._colour_by_profit(image, shown)
        if shown.forbidden.any() or shown.off_step.any():
            veil = _veil(np.where(shown.forbidden, 110, 60 * shown.off_step)[pixels])
            plot.add(pg.ImageItem(veil, levels=(0, 255))).setRect(frame)
            plot.legend("Forbidden by a rule", theme.colours().faint, "▨")
        plot.axes.setRange(frame, padding=0)

    def _draw_path(self, data: MapView) -> None:
        """The whole path, with dots on the steps that have the map's transfer age."""
        if data.path:
            (plot,), colour = self.plots, theme.colours().purple
            steps = [
                (step.order_up_to, step.discount_price, step.transfer_age) for step in data.path
            ]
            stock, price, age = np.array(steps, dtype=float).T
            plot.line(stock, price, colour, "Tabu search", width=1.2)
            plot.points(stock[age == data.map.age], price[age == data.map.age], colour, size=7)

    def _mark(self, name: str, point: Point, shown: ProfitMap, is_answer: bool) -> None:
        (plot,), colours, policy = self.plots, theme.colours(), point.policy
        other = (colours.blue, "s", 12) if name == "Today" else (colours.ink, "+", 14)
        colour, symbol, size = (colours.red, "star", 20) if is_answer else other
        height = point.profit if len(shown.price) == 1 else policy.discount_price
        if height is None:
            plot.rule(policy.order_up_to, colour, f"{name} (one shop)", upright=True)
            return
        if policy.transfer_age != shown.age:
            name += f" (age {policy.transfer_age})" if policy.two_shops else " (one shop)"
        plot.points([policy.order_up_to], [height], colour, name, symbol, size)

    def _colour_by_profit(self, image: pg.ImageItem, shown: ProfitMap) -> None:
        """The colours span the upper part of the profit, where the decision lies."""
        floor, top = np.nanpercentile(shown.profit, [30, 100])
        if shown.top is not None and shown.top > floor:
            top = min(top, shown.top)
        image.setColorMap(self._scale.colorMap())
        levels = floor, max(top, floor + 1e-9 * (1 + abs(floor)))
        image.setLevels(levels)
        self._scale.setLevels(levels)
        ink, axis = theme.colours().ink, self._scale.axis
        axis.setTextPen(ink)
        axis.enableAutoSIPrefix(False)
        axis.setWidth(None)
        axis.setLabel(escape(self.units.fill("Profit ({currency} a {period})")), color=ink)

    def _describe(self, shown: ProfitMap, stock: float, price: float) -> str:
        i, j = shown.cell_at(stock, price)
        ban = ", forbidden by a rule" if shown.forbidden[i, j] or shown.off_step[j] else ""
        at = f" at {self.units.money(shown.price[j])}" if len(shown.price) > 1 else ""
        return (
            f"Stock {quantity(shown.stock[i])}{at}: profit {self.units.rate(shown.profit[i, j])}"
            f"{shown.remarks.get((i, j), ban)}. Click to see its inventory."
        )


def _edges(centres: Array) -> tuple[float, float]:
    return centres[0] - (centres[1] - centres[0]) / 2, centres[-1] + (centres[-1] - centres[-2]) / 2


def _cells_by_pixel(centres: Array, count: int) -> Array:
    """An image needs even steps, which stickers need not have."""
    pixels = np.linspace(*_edges(centres), 2 * count + 1)[1::2]
    cells: Array = np.abs(pixels[:, None] - centres).argmin(axis=1)
    return cells


def _veil(alpha: Array) -> Array:
    """Hatching beyond a limit, and a light shade between the discount steps."""
    alpha = np.kron(alpha, np.ones((_HATCH_ZOOM, _HATCH_ZOOM), dtype=int))
    across, up = np.indices(alpha.shape)
    alpha[(alpha > 100) & ((across - up) % 12 < 2)] = 220
    return np.dstack([np.full((*alpha.shape, 3), 110), alpha]).astype(np.uint8)


class AgesFigure(Figure[Terrain]):
    def __init__(self) -> None:
        super().__init__("Profit by transfer age")

    def table(self, data: Terrain) -> Table:
        rows = [
            (age, plan.profit, plan.policy.order_up_to, plan.policy.discount_price)
            if plan
            else (age, None, None, None)
            for age, plan in enumerate(data.ages, 1)
        ]
        return Table(("transfer_age", "profit", "order_up_to", "discount_price"), rows)

    def draw(self, data: Terrain) -> None:
        points = data.ages
        (plot,), colours, fill = self.plots, theme.colours(), self.units.fill
        plot.begin(data.ages_title, fill("Transfer age ({period}s)"), fill("{currency} a {period}"))
        ages = np.arange(1, len(points) + 1)
        profits = np.array([plan.profit if plan else np.nan for plan in points])
        forbidden = np.array([bool(plan and plan.forbidden) for plan in points])
        allowed = np.isfinite(profits) & ~forbidden
        for shown, colour, name in (
            (allowed & (ages < len(points)), colours.blue, ""),
            (allowed & (ages == len(points)), colours.orange, "One shop"),
            (forbidden, colours.faint, "Breaks a rule"),
        ):
            if shown.any():
                plot.bars(colour, name, x=ages[shown], height=profits[shown], width=0.7)
        if len(points) <= 14:
            plot.name_ticks("bottom", [str(age) for age in ages], first=1)
        plot.axes.setXRange(0.4, len(points) + 0.6, padding=0)

        def read_out(position: float, _: float) -> str:
            age = nearest_whole(position, 1, len(points))
            name = (
                "One shop only" if age == len(points) else f"Moving after {self.units.periods(age)}"
            )
            if not (plan := points[age - 1]):
                return f"{name}: the rules allow no policy"
            price = plan.policy.discount_price
            decisions = f"stock {quantity(plan.policy.order_up_to)}" + (
                f" at {self.units.money(price)}" if price else ""
            )
            return f"{name}: {decisions} earns {self.units.rate(plan.profit)}{plan.remark}"

        plot.read_out = read_out
