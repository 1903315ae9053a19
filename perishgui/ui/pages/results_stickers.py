"""The evidence on stickers: the share of stickered stock that sold, by sticker and category."""

from datetime import date

from PySide6.QtWidgets import QMenu

from perishgui.analysis.sticker_evidence import StickerEvidence, sticker_evidence
from perishgui.ledger.book import Kind
from perishgui.progress import Progress
from perishgui.ui.kit.cards import Card
from perishgui.ui.kit.table_view import TableView
from perishgui.ui.kit.widgets import FAINT, Text, column, evenly
from perishgui.ui.pages.results_view import ResultsView
from perishgui.ui.plots.review import StickersFigure

_TITLES = (
    "Category", "Sticker", "Stickered", "Sold", "Stickered\nagain", "Thrown\naway", "Share\nsold",
    "Figures",
)  # fmt: skip
_HOW = (
    "Figures are recorded where the stickers were confirmed and the waste was logged, and "
    "otherwise estimated. Days of promotions are left out.\nDeeper stickers go on stock that is "
    "harder to sell, so their share can be the lower one."
)


class StickersView(ResultsView):
    title = "Stickers"

    def build(self) -> None:
        self.figure, self.table = StickersFigure(), TableView("Stickers by category")
        self.table.horizontalHeader().setStretchLastSection(True)
        cards = evenly(Card(column(part)) for part in (self.figure, self.table))
        self.fill(column(cards, Text(_HOW, FAINT), grow=cards))

    def begin(self) -> None:
        self.say("Reading the ledger…")
        project, found, weeks = self.document.project, self.document.found, self.span

        def work(progress: Progress) -> StickerEvidence:
            """From a Monday, as the weeks against the plan are."""
            last = date.fromordinal(max(e.book.days(Kind.SALES).last for e in project.entries))
            return sticker_evidence(project, found, 7 * weeks - 6 + last.weekday(), progress)

        self.worker.start(work, self._present)

    def add_export_actions(self, menu: QMenu) -> None:
        self.figure.add_export_actions(menu)

    def _present(self, evidence: StickerEvidence) -> None:
        rows = [
            (
                each.category or "No category", f"{each.percent_off:g}% off",
                f"{each.stickered:,.0f}", f"{each.sold:,.0f}", f"{each.deepened:,.0f}",
                f"{each.thrown_away:,.0f}",
                f"{each.sold_percent:.0f}%", "Recorded" if each.recorded else "Estimated",
            )
            for each in evidence.by_category
        ]  # fmt: skip
        if rows:
            self.figure.present(evidence, self.document.units)
            self.table.show_rows(_TITLES, rows, range(1, len(_TITLES) - 1))
        self.say(evidence.sentence, bool(rows))
