"""The selected scenarios side by side."""

import textwrap
from collections.abc import Callable, Sequence
from operator import attrgetter
from typing import Any

from PySide6.QtWidgets import QWidget

from perishgui.answers.model_choice import Shown
from perishgui.files.reports.csv_export import Table
from perishgui.model.inputs import Input
from perishgui.model.scenario import INPUTS
from perishgui.model.units import Units, amount, input_summary, quantity, share_text
from perishgui.ui.kit.widgets import FAINT, Text, column, panel, row
from perishgui.ui.plots.overlay import Named, OverlayFigure
from perishgui.ui.plots.table_figure import Listing, TableFigure
from perishgui.ui.tabs.tab import Tab

MAX_COMPARED = 6
_RESULTS: dict[str, tuple[str, Callable[[Any], str]]] = {
    "Profit a {period}": ("profit", amount),
    "Gain over one shop": ("discount_shop_gain", amount),
    "Order": ("outcome.order_quantity", quantity),
    "Opening stock": ("opening_stock", quantity),
    "Usual transfer age": ("transfer_age", str),
    "Discount price": ("discount_price", amount),
    "Waste (%)": ("waste_percent", "{:.1f}".format),
    "Shoppers served (%)": ("served_percent", share_text),
    "In stock at close (%)": ("in_stock_percent", "{:.0f}".format),
}


def _cell(value: Any, show: Callable[[Any], str]) -> str:
    return "" if value is None else textwrap.shorten(show(value), 13, placeholder="…")


def _row_title(described: Input, units: Units) -> str:
    """A long one takes two lines, to leave the room to the scenarios."""
    one_line = units.fill(described.with_unit())
    return one_line if len(one_line) <= 32 else units.fill(described.with_unit("\n"))


def _listing(shown: Sequence[Shown], units: Units) -> Listing:
    """Results first, then the inputs that differ, then those that do not."""
    entries, answers = [each.entry for each in shown], [each.answer for each in shown]
    lines: list[tuple[str, list[Any], Callable[[Any], str]]] = [
        ("Plan", [each.status for each in shown], str)
    ]
    for title, (path, show) in _RESULTS.items():
        values = [attrgetter(path)(answer) if answer else None for answer in answers]
        lines.append((units.fill(title), values, units.money if show is amount else show))
    inputs = {i.title: [getattr(e.scenario, name) for e in entries] for name, i in INPUTS.items()}
    with_units = {i.title: _row_title(i, units) for i in INPUTS.values()}
    differing = [title for title, values in inputs.items() if len(set(values)) > 1]
    shared = [
        t for t, values in inputs.items() if t not in differing and values[0] not in (None, ())
    ]
    marked = range(len(lines), len(lines) + len(differing))
    lines += [(title, inputs[title], input_summary) for title in differing + shared]

    names = [entry.scenario.title for entry in entries]
    return Listing(
        [
            "",
            *(
                textwrap.fill(name, 14, max_lines=3, placeholder="…", break_long_words=False)
                for name in names
            ),
        ],
        [
            [with_units.get(title, title), *(_cell(v, show) for v in values)]
            for title, values, show in lines
        ],
        Table(["figure", *names], [(title, *values) for title, values, _ in lines]),
        range(1, len(entries) + 1),
        marked,
    )


class CompareTab(Tab):
    def build(self) -> QWidget:
        self.listing, self.overlay = TableFigure("Comparison"), OverlayFigure()
        self._note = Text(role=FAINT)
        both = row(self.listing, self.overlay)
        both.setStretch(0, 2)
        both.setStretch(1, 1)
        return panel(column(both, self._note, grow=both))

    def subject(self) -> object:
        return list(map(self.document.shown, self.document.selected))

    def begin(self) -> None:
        selected, units = self.document.selected, self.document.units
        if len(selected) < 2:
            self.explain("Select two or more products in the list: hold Ctrl or Shift and click.")
            return
        shown = list(map(self.document.shown, selected[:MAX_COMPARED]))
        answers = [answer for each in shown if (answer := each.answer)]
        notes = ["Inputs that differ are highlighted."]
        notes += [f"Only the first {MAX_COMPARED} products are shown."] * (
            len(selected) > MAX_COMPARED
        )
        notes += ["Plan them all to see every profile."] * (len(answers) < len(shown))
        self._note.setText(" ".join(notes))

        def present(named: Named) -> None:
            self.listing.present(_listing(shown, units), units)
            self.overlay.setVisible(bool(named))
            if named:
                self.overlay.present(named, units)

        self.compute(
            lambda _: [(a.scenario.title, drawn) for a in answers if (drawn := a.profiles())],
            present,
        )
