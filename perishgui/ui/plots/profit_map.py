"""Profit over stock level and discount price, and the best profit at each transfer age."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent

from perishgui.analysis.profit_map import ProfitMap
from perishgui.files.reports.csv_export import Table
from perishgui.model.policy import Plan, Policy
from perishgui.model.result import Step
from perishgui.model.shelf import Array
from perishgui.model.units import amount, quantity
from perishgui.ui.kit import theme
from perishgui.ui.plots.figure import Figure
from perishgui.ui.plots.plot import nearest_whole

_SHADES = 16
_HATCH_ZOOM = 3
_ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Down: (0, -1),
    Qt.Key.Key_Up: (0, 1),
}


class MapView(NamedTuple):
    map: ProfitMap
    marks: dict[str, Policy]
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
        (plot,), shown, fill = self.plots, data.map, self.units.fill
        plot.begin("Profit", "Opening stock (units)", fill("Discount price ({currency})"))
        (left, right), (low, high) = _edges(shown.stock), _edges(shown.price)
        frame = QRectF(left, low, right - left, high - low)
        plot.add(image := pg.ImageItem(shown.profit)).setRect(frame)
        self._colour_by_profit(image, shown)
        if shown.forbidden.any() or shown.off_step.any():
            plot.add(pg.ImageItem(_veil(shown), levels=(0, 255))).setRect(frame)
            plot.legend("Forbidden by a rule", theme.colours().faint, "▨")

        self._draw_path(data)
        for name, policy in data.marks.items():
            self._mark(name, policy, shown.age)
        plot.axes.setRange(frame, padding=0)
        plot.read_out = lambda stock, price: self._describe(shown, stock, price)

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

    def _mark(self, name: str, policy: Policy, age: int) -> None:
        (plot,), colours = self.plots, theme.colours()
        looks = {"Optimum": (colours.red, "star", 20), "Today": (colours.blue, "s", 12)}
        colour, symbol, size = looks.get(name, (colours.ink, "+", 14))
        if policy.discount_price is None:
            plot.rule(policy.order_up_to, colour, f"{name} (one shop)", upright=True)
            return
        label = name if policy.transfer_age == age else f"{name} (age {policy.transfer_age})"
        plot.points([policy.order_up_to], [policy.discount_price], colour, label, symbol, size)

    def _colour_by_profit(self, image: pg.ImageItem, shown: ProfitMap) -> None:
        """The colours span the upper part of the profit, where the decision lies."""
        floor, top = np.nanpercentile(shown.profit, [30, 100])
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
        i, j = np.abs(shown.stock - stock).argmin(), np.abs(shown.price - price).argmin()
        ban = ", forbidden by a rule" if shown.forbidden[i, j] or shown.off_step[j] else ""
        return (
            f"Stock {quantity(shown.stock[i])} at {self.units.money(shown.price[j])}: profit "
            f"{self.units.rate(shown.profit[i, j])}{ban}. Click to see its inventory."
        )


def _edges(centres: Array) -> tuple[float, float]:
    half = (centres[1] - centres[0]) / 2
    return centres[0] - half, centres[-1] + half


def _veil(shown: ProfitMap) -> Array:
    """Hatching beyond a limit, and a light shade between the discount steps."""
    alpha = np.where(shown.forbidden, 110, 60 * shown.off_step)
    alpha = np.kron(alpha, np.ones((_HATCH_ZOOM, _HATCH_ZOOM), dtype=int))
    across, up = np.indices(alpha.shape)
    alpha[(alpha > 100) & ((across - up) % 12 < 2)] = 220
    return np.dstack([np.full((*alpha.shape, 3), 110), alpha]).astype(np.uint8)


class AgesFigure(Figure[Sequence[Plan | None]]):
    def __init__(self) -> None:
        super().__init__("Profit by transfer age")

    def table(self, data: Sequence[Plan | None]) -> Table:
        rows = [
            (age, plan.profit, plan.policy.order_up_to, plan.policy.discount_price)
            if plan
            else (age, None, None, None)
            for age, plan in enumerate(data, 1)
        ]
        return Table(("transfer_age", "profit", "order_up_to", "discount_price"), rows)

    def draw(self, data: Sequence[Plan | None]) -> None:
        (plot,), colours, fill = self.plots, theme.colours(), self.units.fill
        plot.begin(
            "Best profit by age", fill("Transfer age ({period}s)"), fill("{currency} a {period}")
        )
        ages = np.arange(1, len(data) + 1)
        profits = np.array([plan.profit if plan else np.nan for plan in data])
        moved = np.isfinite(profits) & (ages < len(data))
        plot.bars(colours.blue, x=ages[moved], height=profits[moved], width=0.7)
        if data[-1]:
            plot.bars(colours.orange, "One shop", x=ages[-1:], height=profits[-1:], width=0.7)
        if len(data) <= 14:
            plot.name_ticks("bottom", [str(age) for age in ages], first=1)
        plot.axes.setXRange(0.4, len(data) + 0.6, padding=0)

        def read_out(position: float, _: float) -> str:
            age = nearest_whole(position, 1, len(data))
            name = (
                "One shop only" if age == len(data) else f"Moving after {self.units.periods(age)}"
            )
            if not (plan := data[age - 1]):
                return f"{name}: the rules allow no policy"
            price = plan.policy.discount_price
            decisions = f"stock {quantity(plan.policy.order_up_to)}" + (
                f" at {amount(price)}" if price else ""
            )
            return f"{name}: at best {self.units.rate(plan.profit)}, with {decisions}"

        plot.read_out = read_out
