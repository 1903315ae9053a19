"""The tabu search as it runs, and afterwards beside the scan's or the stated profit."""

from PySide6.QtWidgets import QWidget

from perishgui.ui.kit.widgets import Text, column, panel
from perishgui.ui.plots.convergence import Convergence, ConvergenceFigure
from perishgui.ui.state.solving import LiveSearch
from perishgui.ui.tabs.tab import Tab


class ConvergenceTab(Tab):
    def build(self) -> QWidget:
        self.figure, self.gap = ConvergenceFigure(), Text()
        self.solving.live_changed.connect(self._follow_search)
        self.solving.review_changed.connect(self.refresh)
        return panel(column(self.gap, self.figure, grow=self.figure))

    def subject(self) -> object:
        return "live" if self._live() else (super().subject(), self.solving.cross_check)

    def _follow_search(self) -> None:
        """Draw over the last frame, because clearing the tab for every step is slow."""
        self.refresh()
        if self.isVisible() and self._live():
            self.begin()

    def begin(self) -> None:
        live, answer, cross_check = self._live(), self.answer, self.solving.cross_check
        units = self.document.units
        if live:
            title = live.shown.entry.scenario.title
            self._show(Convergence(title, tuple(live.steps)), "Searching…")
        elif not answer:
            self.ask_for_result()
        elif not answer.history:
            self.explain(answer.why_no_history)
        elif note := answer.search_note(units):
            title = answer.scenario.title
            self._show(Convergence(title, answer.history, answer.profit, "Stated profit"), note)
        else:
            scanned = cross_check.scanned.profit if cross_check and cross_check.scanned else None
            gap = cross_check.gap_text(units) if cross_check else "Checking with the scan…"
            self._show(Convergence(answer.scenario.title, answer.history, scanned, "Scan"), gap)

    def _live(self) -> LiveSearch | None:
        """The running search, unless its scenario has been edited meanwhile."""
        live = self.solving.live
        entry = self.document.entry(live.shown.entry.key) if live else None
        fits = live and entry and live.is_for(self.document.shown(entry))
        return live if fits else None

    def _show(self, convergence: Convergence, gap: str) -> None:
        self.figure.present(convergence, self.document.units)
        self.gap.setText(gap)
        self.reveal()
