"""The headline figures of the products that the filter lets through."""

from PySide6.QtWidgets import QWidget

from perishgui.analysis.totals import Totals
from perishgui.model.units import Units, share_text
from perishgui.ui.kit.cards import Tile
from perishgui.ui.kit.widgets import evenly

_NONE = "–"


class RangeTiles(QWidget):
    def __init__(self) -> None:
        super().__init__()
        tiles = [Tile(caption) for caption in ("Shoppers served", "", "", "Products")]
        self.served, self.waste, self.profit, self.products = tiles
        self.setLayout(layout := evenly(tiles))
        layout.setContentsMargins(0, 0, 0, 0)

    def show_totals(self, totals: Totals, units: Units) -> None:
        self._is_known = False
        self.show_served(totals.served_percent)
        self._is_known = totals.served_percent is not None
        self.waste.caption.setText(f"Waste a {units.period}")
        self.profit.caption.setText(f"Profit a {units.period}")
        if totals.solved:
            share = f"{totals.waste_percent:.1f}% of what is ordered"
            self.waste.say(units.money(totals.waste_cost, whole=True), share)
            gain = totals.gain_text(units) if totals.compared else ""
            self.profit.say(units.money(totals.profit, whole=True), gain)
        else:
            self.waste.say(_NONE)
            self.profit.say(_NONE)
        apart = {"without a plan": totals.count - totals.solved, "not to stock": totals.not_stocked}
        details = (f"{count:,} {what}" for what, count in apart.items() if count)
        self.products.say(f"{totals.count:,}", ", ".join(details))

    def show_served(self, percent: float | None) -> None:
        """Plans saved without their lost sales have a figure only once the curve is traced."""
        if self._is_known:
            return
        if percent is None:
            self.served.say(_NONE)
        else:
            missed = f"1 in {100 / (100 - percent):,.0f} finds none" if 50 < percent < 99.95 else ""
            self.served.say(f"{share_text(percent)}%", missed)
