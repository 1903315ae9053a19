"""Profit and all three decisions as one input varies."""

from dataclasses import astuple

import numpy as np

from perishgui.analysis.sweep import Sweep
from perishgui.analysis.what_if import WhatIf
from perishgui.arrays import Array
from perishgui.files.reports.csv_export import Table
from perishgui.model.scenario import INPUTS
from perishgui.model.units import quantity
from perishgui.ui.kit import theme
from perishgui.ui.plots.figure import Figure
from perishgui.ui.plots.plot import DOTTED, Plot

_NUMBERS = (
    "profit", "primary_only_profit", "kept_policy_profit", "order_up_to", "transfer_age",
    "discount_price",
)  # fmt: skip


def _numbers(point: WhatIf) -> tuple[float | None, ...]:
    if not (best := point.best):
        return None, None, point.kept.profit, None, None, None
    decisions = astuple(best.policy) if best.policy else (None,) * 3
    return best.profit, best.one_shop_profit, point.kept.profit, *decisions


def _keep_in_proportion(plot: Plot, values: Array, whole: bool) -> None:
    """A wobble of a cent must not fill the plot, nor an age be marked in tenths."""
    if not (known := values[np.isfinite(values)]).size:
        return
    middle = (known.max() + known.min()) / 2
    reach = 2 if whole else 0.1 * abs(middle)
    if np.ptp(known) < 2 * reach:
        plot.axes.setYRange(max(middle - reach, 0), middle + reach)


class SweepFigure(Figure[Sweep]):
    def __init__(self) -> None:
        super().__init__("Sweep", 4, across=2)

    def table(self, data: Sweep) -> Table:
        rows = [
            (p.value, *_numbers(p), p.best.plan_name if p.best else None, p.remark)
            for p in data.points
        ]
        return Table((data.name, *_NUMBERS, "plan", "notes"), rows)

    def draw(self, data: Sweep) -> None:
        colours, fill, described = theme.colours(), self.units.fill, INPUTS[data.name]
        x = np.array([point.value for point in data.points], dtype=float)
        clipped = np.array([point.clipped for point in data.points])
        best, alone, kept, *decisions = np.array([_numbers(p) for p in data.points], dtype=float).T
        across = fill(described.with_unit())
        panes = (
            ("Profit", "{currency} a {period}"),
            ("Opening stock", "units"),
            ("Transfer age", "{period}s"),
            ("Discount price", "{currency}"),
        )
        for plot, (title, unit), y in zip(self.plots, panes, (best, *decisions), strict=True):
            first = plot is self.plots[0]
            plot.begin(title, across, fill(unit))
            plot.line(x, y, colours.blue, "Planned again" if first else "", width=2.5)
            plot.points(x[np.isfinite(y)], y[np.isfinite(y)], colours.blue, size=4)
            if first:
                plot.line(x, alone, colours.orange, "One shop", width=1.5)
                plot.line(x, kept, colours.ink, "Old plan", DOTTED)
            else:
                _keep_in_proportion(plot, y, whole=unit == "{period}s")
            second = plot is self.plots[1]
            plot.rule(data.value, colours.faint, "Now" if second else "", upright=True)
            for index, crossing in enumerate(data.crossings):
                name = "Discount shop stops paying" if second and not index else ""
                plot.rule(crossing.value, colours.red, name, upright=True)
            if (marked := clipped & np.isfinite(y)).any():
                name = "As far as it goes" if second else ""
                plot.points(x[marked], y[marked], colours.purple, name, "d", 11)
            plot.axes.setXRange(x[0], x[-1])
            plot.read_out = lambda at, _: self._describe(data.points[np.abs(x - at).argmin()])

    def _describe(self, point: WhatIf) -> str:
        if not (best := point.best):
            return f"At {point.value:.4g}: {point.remark}"
        plan = best.plan_name
        if policy := best.policy:
            price = policy.discount_price and self.units.money(policy.discount_price)
            move = f"move at age {policy.transfer_age} at {price}" if price else "one shop"
            stock = f"stock {quantity(policy.order_up_to)}, {move}"
            plan = f"profit {self.units.rate(best.profit)} with {stock}"
        return (
            f"At {point.value:.4g}: {plan}. The old plan earns "
            f"{self.units.money(point.kept.profit)}. {point.remark}"
        )
