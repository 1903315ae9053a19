"""How far profit moves with each input, and what keeping the policy would then cost."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from perishgui.analysis.tornado import Swing
from perishgui.analysis.what_if import WhatIf
from perishgui.files.reports.analysis_tables import TORNADO_COLUMNS, tornado_records
from perishgui.files.reports.csv_export import Table
from perishgui.model.scenario import INPUTS
from perishgui.ui.kit import theme
from perishgui.ui.plots.figure import Figure
from perishgui.ui.plots.plot import Plot, nearest_whole


class Tornado(NamedTuple):
    name: str
    swings: Sequence[Swing]


class TornadoFigure(Figure[Tornado]):
    def __init__(self) -> None:
        super().__init__("Tornado", 2, across=2)
        self.grid.setColumnStretch(0, 5)
        self.grid.setColumnStretch(1, 3)

    def table(self, data: Tornado) -> Table:
        return Table.of(TORNADO_COLUMNS, tornado_records(*data))

    def draw(self, data: Tornado) -> None:
        (change, loss), swings, fill = self.plots, data.swings, self.units.fill
        base = swings[0].profit
        change.begin(
            "Profit, planned again",
            f"Change from {self.units.rate(base)}",
            "",
        )
        loss.begin("Lost by not planning again", fill("Loss ({currency} a {period})"), "")
        self._bars(change, swings, lambda move: 0 if move.profit is None else move.profit - base)
        self._bars(loss, swings, lambda move: max(move.loss or 0, 0))
        names = [INPUTS[swing.name].title + self._marks(swing) for swing in swings]
        change.name_rows(names)
        loss.name_rows(names, labelled=False)
        for mark, meaning in (("*", "moved less"), ("†", "no best policy")):
            if any(mark in name for name in names):
                change.legend(meaning, theme.colours().ink, mark)

    def _marks(self, swing: Swing) -> str:
        moves = swing.down, swing.up
        clipped = " *" if any(move.clipped for move in moves) else ""
        return clipped if all(move.best for move in moves) else f"{clipped} †"

    def _bars(self, plot: Plot, swings: Sequence[Swing], length: Callable[[WhatIf], float]) -> None:
        colours, rows = theme.colours(), np.arange(len(swings))
        for moves, offset, colour, name in (
            ([swing.down for swing in swings], -0.19, colours.orange, "Input down"),
            ([swing.up for swing in swings], 0.19, colours.blue, "Input up"),
        ):
            ends = np.array([length(move) for move in moves], dtype=float)
            legend = name if plot is self.plots[0] else ""
            plot.bars(colour, legend, x0=0 * ends, x1=ends, y=rows + offset, height=0.38)
        plot.read_out = lambda _, y: self._describe(swings[nearest_whole(y, 0, len(swings) - 1)])

    def _describe(self, swing: Swing) -> str:
        def side(move: WhatIf) -> str:
            value = " ".join(f"{each:.4g}" for each in np.atleast_1d(move.value))
            if move.profit is None:
                return f"at {value}, no best policy"
            kept = self.units.money(move.kept.profit)
            return f"at {value}, profit {self.units.money(move.profit)} ({kept} with the old plan)"

        return f"{INPUTS[swing.name].title}: {side(swing.down)}; {side(swing.up)}. {swing.remark}"
