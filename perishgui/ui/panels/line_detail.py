"""Everything about the selected line, in full."""

from collections.abc import Callable
from itertools import groupby

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy

from perishgui.arrays import Array
from perishgui.demand.dated import Lift, LiftSource
from perishgui.model.units import counted, quantity
from perishgui.model.week import day_name, long_day_name
from perishgui.morning.line import Line
from perishgui.morning.overview import DAYS_IN_VIEW, concerns
from perishgui.project import Entry
from perishgui.ui.kit.cards import Card, see_through
from perishgui.ui.kit.widgets import (
    FAINT,
    STRETCH,
    WARNING,
    OneLine,
    Text,
    button,
    column,
    enlarged,
    panel,
    row,
    scrolling,
)
from perishgui.ui.panels.order_columns import instructions
from perishgui.ui.plots.product_days import DatedSales, DatedStock, SalesFigure, StockFigure
from perishgui.ui.state.advice import Advice

_SOURCES = {
    LiftSource.LEARNT: "learnt from its past",
    LiftSource.TYPED: "your figure",
    LiftSource.ASSUMED: "assumed from the price",
}


class LineDetail(Card):
    def __init__(self, count_by_date: Callable[[], None], correct: Callable[[], None]) -> None:
        self.name, self.labels = enlarged(Text(bold=True), 1.2), Text(role=FAINT)
        self.alerts, self.order, self.why = Text(role=WARNING), Text(bold=True), Text()
        self.markdowns, self.lifts, self.notes = Text(), Text(), Text(role=FAINT)
        self.stock, self.sales, self.read_out = StockFigure(), SalesFigure(), OneLine(role=FAINT)
        self.by_date = button("Count by date…", count_by_date)
        self.recorded = button("Recorded days…", correct)
        self._texts = (
            self.name, self.labels, self.alerts, self.order, self.why, self.markdowns, self.notes,
            self.lifts,
        )  # fmt: skip
        for text in self._texts:
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        line_height = self.why.fontMetrics().lineSpacing()
        self.stock.setFixedHeight(7 * line_height)
        self.sales.setMinimumHeight(11 * line_height)
        self.sales.setMaximumHeight(24 * line_height)
        # Or a low window would scroll to give the plot the height that it asks for.
        ignored = QSizePolicy.Policy.Ignored
        self.sales.plots[0].canvas.setSizePolicy(ignored, ignored)
        self.sales.hovered.connect(self.read_out.setText)
        words = column(*self._texts)
        words.setContentsMargins(8, 4, 6, 0)
        words.setSpacing(4)
        body = column(words, self.stock, self.sales, self.read_out, STRETCH)
        body.setStretchFactor(self.sales, 1000)
        body.setSpacing(4)
        area = see_through(scrolling(panel(body)))
        area.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        area.setAccessibleName("The selected line")
        super().__init__(column(area, row(self.by_date, self.recorded), grow=area))
        self._shown: tuple[Line | None, Entry | None] = None, None
        self._clear()

    def show_line(self, line: Line | None, advice: Advice | None) -> None:
        entry = advice.entries.get(line.identity) if line and advice else None
        if line is self._shown[0] and entry is self._shown[1]:
            return
        self._shown = line, entry
        if not (line and advice):
            self._clear()
            return
        project, scenario = advice.briefing.project, line.scenario
        labels = (scenario.store, scenario.category, scenario.supplier) if scenario else ()
        self.name.say(line.product)
        self.labels.say(" · ".join(filter(None, labels)))
        self.alerts.say("\n".join(f"⚠ {text}" for text in concerns(line)))
        self.order.say("\n".join(map(_order, line.by_delivery())))
        self.why.say(line.why)
        self.markdowns.say("\n".join(instructions(line, project.units)))
        self.notes.say("\n".join(line.notes))
        days = range(line.day.toordinal(), line.day.toordinal() + DAYS_IN_VIEW + 1)
        lifts = project.dated_demand(entry).lifts(days) if entry and project.daily else []
        self.lifts.say("\n".join(_lifts(lifts)))
        if stock := DatedStock.of(line, project.period_days):
            self.stock.present(stock, project.units)
        if sales := _sales(advice, entry) if entry and project.daily else None:
            self.sales.present(sales, project.units)
        self.stock.setVisible(bool(stock))
        self.sales.setVisible(bool(sales))
        self.by_date.setEnabled(bool(entry))
        self.recorded.setEnabled(bool(entry and project.daily))

    def _clear(self) -> None:
        for widget in (*self._texts, self.stock, self.sales):
            widget.hide()
        self.labels.say("Select a line to see its stock, its sales and the sum behind its order.")
        self.by_date.setEnabled(False)
        self.recorded.setEnabled(False)


def _order(line: Line) -> str:
    if not line.order_quantity:
        return "" if line.order_quantity is None else "Order nothing today"
    size = f"{quantity(line.order_quantity)} units"
    if line.cases and line.cases % 1 == 0 and line.cases != line.order_quantity:
        size = f"{counted(int(line.cases), 'case')} ({size})"
    return f"Order {size}" + (f" for {day_name(line.delivery_date)}" if line.delivery_date else "")


def _lifts(lifts: list[Lift]) -> list[str]:
    """Days in a row that have the same lift share a sentence."""
    found = []
    for _, run in groupby(
        enumerate(sorted(lifts, key=lambda lift: (lift.cause, lift.day))),
        key=lambda at: (at[1].cause, round(at[1].factor, 2), at[1].day.toordinal() - at[0]),
    ):
        first, *later = (lift for _, lift in run)
        when = " to ".join(day_name(lift.day) for lift in (first, *later[-1:]))
        effect = "its effect is not known. Give it a factor on the Calendar page"
        if first.source in _SOURCES:
            effect = f"demand × {round(first.factor, 2):g}, {_SOURCES[first.source]}"
        cause = "" if first.cause in long_day_name(first.day) else f"{first.cause}, "
        found.append((first.day, f"{cause}{when}: {effect}."))
    return [text for _, text in sorted(found)]


def _sales(advice: Advice, entry: Entry) -> DatedSales | None:
    from perishgui.demand.outlook import usual_level

    if not entry.store_plan:
        return None
    briefing, nothing = advice.briefing, np.zeros(0)

    def in_view(past: Array, ahead: Array = nothing) -> Array:
        """`past` ends with the morning itself, on which `ahead` begins."""
        before, after = past[:-1][-DAYS_IN_VIEW:], ahead[: DAYS_IN_VIEW + 1]
        gaps = DAYS_IN_VIEW - len(before), DAYS_IN_VIEW + 1 - len(after)
        return np.pad(np.r_[before, after], gaps, constant_values=np.nan)

    if found := briefing.outlook(entry):
        sales = found.estimate.sales
        return DatedSales(
            briefing.day, in_view(sales.full_price), in_view(sales.reduced),
            in_view(found.estimate.trace.sold_out) > 0.5,
            in_view(found.past_forecast, found.forecast),
        )  # fmt: skip
    today, unknown = briefing.day.toordinal(), in_view(nothing)
    factors = briefing.project.dated_demand(entry).factors(range(today, today + DAYS_IN_VIEW + 1))
    expected = usual_level(entry.scenario, entry.store_plan) * factors
    return DatedSales(briefing.day, unknown, unknown, unknown > 0, in_view(nothing, expected))
