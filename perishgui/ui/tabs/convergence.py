"""The tabu search as it runs, and afterwards beside the scan's profit."""

from PySide6.QtWidgets import QWidget

from perishgui.model.result import Method
from perishgui.solvers.solve import MAX_HISTORIES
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
        return "live" if self._live() else (self.document.current, self.solving.review)

    def _follow_search(self) -> None:
        """Draw over the last frame, because clearing the tab for every step is slow."""
        self.refresh()
        if self.isVisible() and self._live():
            self.begin()

    def begin(self) -> None:
        live, result, review = self._live(), self.result, self.solving.review
        if live:
            self._show(
                Convergence(live.shown.entry.scenario.title, tuple(live.steps)), "Searching…"
            )
        elif not result:
            self.ask_for_result()
        elif result.history:
            scanned = review.scanned.profit if review and review.scanned else None
            gap = review.gap_text(self.document.units) if review else "Checking with the scan…"
            self._show(Convergence(result.scenario.name, result.history, scanned, "Scan"), gap)
        else:
            reason = f"This result came from the {result.method}, which takes no steps."
            if result.method is Method.TABU:
                reason = f"Batches of more than {MAX_HISTORIES} scenarios keep no steps."
            self.explain(f"{reason} Solve this scenario by tabu search to watch it converge.")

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
