"""The demand that a scenario implies, against price and against stock."""

from functools import partial

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.guide import period_sales
from perishgui.files.reports.csv_export import Table
from perishgui.model.scenario import SHOPS, Scenario
from perishgui.model.units import quantity
from perishgui.ui.kit import theme
from perishgui.ui.plots.figure import Figure

_AXES = ("price", "stock")
_USUAL_DISCOUNT = 0.3


def _shops(scenario: Scenario) -> tuple[str, ...]:
    return SHOPS if scenario.discount_shop else SHOPS[:1]


def _observed(scenario: Scenario, shop: str, part: str) -> float:
    """A discount shop that nobody has observed is drawn well stocked, at a usual sticker."""
    value: float | None = getattr(scenario, f"{shop}_observed_{part}")
    if value is not None:
        return value
    if part == "price":
        return scenario.list_price * (1 - _USUAL_DISCOUNT)
    return scenario.primary_observed_stock or 1.0


def _curve(scenario: Scenario, shop: str, axis: str) -> tuple[Array, Array]:
    """Sales as one of price and stock varies, with the other as observed."""
    stock, price = (_observed(scenario, shop, part) for part in ("stock", "price"))
    if axis == "price":
        prices = scenario.list_price * np.linspace(0.3, 1.2, 91)
        return prices, period_sales(scenario, shop, stock, prices)
    stocks = np.linspace(0, 2.5 * _observed(scenario, "primary", "stock"), 201)
    return stocks, period_sales(scenario, shop, stocks, price)


class DemandFigure(Figure[Scenario]):
    def __init__(self) -> None:
        super().__init__("Demand curve", 2)

    def table(self, data: Scenario) -> Table:
        curves = ((shop, axis, _curve(data, shop, axis)) for shop in _shops(data) for axis in _AXES)
        rows = [(s, a, *point) for s, a, curve in curves for point in zip(*curve, strict=True)]
        return Table(("shop", "varied", "value", "sales"), rows)

    def draw(self, data: Scenario) -> None:
        colours, fill = theme.colours(), self.units.fill
        shops = (
            ("primary", "Primary shop", colours.blue),
            ("secondary", "Discount shop", colours.orange),
        )
        labels = "Price ({currency})", "Opening stock (units)"
        for plot, axis, label in zip(self.plots, _AXES, labels, strict=True):
            plot.begin(f"Sales by {axis}", fill(label), fill("Units a {period}"))
            for shop, name, colour in shops[: len(_shops(data))]:
                plot.line(*_curve(data, shop, axis), colour, name)
                if (sales := getattr(data, f"{shop}_observed_sales")) is not None:
                    plot.points([_observed(data, shop, axis)], [sales], colour, size=11)
            plot.read_out = partial(self._describe, data, axis)

    def _describe(self, scenario: Scenario, axis: str, position: float, _: float) -> str:
        primary, discount = (
            float(np.interp(position, *_curve(scenario, shop, axis))) for shop in SHOPS
        )
        reduced = (
            f", or {quantity(discount)} in the discount shop" if scenario.discount_shop else ""
        )
        return f"At {axis} {position:.3g}: {quantity(primary)} sell{reduced}"
