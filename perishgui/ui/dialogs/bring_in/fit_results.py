"""The fits of a history: a row for each group and shop, and the details of the chosen one."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from perishgui.demand.fitted import Demand, GroupFit, ShopFit
from perishgui.files.reports.fit_table import fit_table
from perishgui.model.units import Units, amount, quantity, shortened
from perishgui.model.week import WEEKDAYS
from perishgui.ui.kit.widgets import FAINT, STRETCH, WARNING, Text, column, panel, scrolling
from perishgui.ui.plots.fit import FitFigure
from perishgui.ui.plots.table_figure import Listing, TableFigure

_TITLES = (
    "Product", "Sells\nnow", "Regular\nprice", "Stock effect\n± std. error",
    "Elasticity\n± std. error", "Rows\nused", "Recent\nerror", "Naive\nerror", "Doubts",
)  # fmt: skip
_PERIODS = {1: "day", 7: "week"}


def _effect(value: float, error: float | None) -> str:
    return "not measured" if error is None else f"{value:.2f} ± {error:.2f}"


def _texts(name: str, shop: str, fit: ShopFit) -> list[str]:
    found, errors = ["no fit", "", "", ""], ["", ""]
    if demand := fit.demand:
        found = [
            quantity(demand.typical.sales),
            amount(demand.typical.price) * fit.history.has_price,
            _effect(demand.stock_effect, demand.stock_effect_se),
            _effect(demand.elasticity, demand.elasticity_se),
        ]
        errors = [f"{error:.0f}%" for error in demand.hold_out] if demand.hold_out else errors
    warnings = f"⚠ {len(fit.warnings)}" if fit.warnings else ""
    name = shortened(name, 26) + ", reduced" * (shop == "discount")
    return [name, *found, f"{len(fit.history):,}", *errors, warnings]


def _summary(demand: Demand, has_price: bool, period: str) -> str:
    stock, sales, price = demand.typical
    where = f" at {amount(price)}" * has_price
    where += f", from a shelf of {quantity(stock)}" * bool(demand.stock_effect)
    text = (
        f"It now sells {quantity(sales)} in an average {period}{where}. Forecasts have missed by "
        f"about {100 * demand.forecast_error:.0f}%."
    )
    if factors := demand.weekday_factors:
        days = (f"{day[:3]} {factor:.2f}" for day, factor in zip(WEEKDAYS, factors, strict=True))
        text += f" Weekday factors: {', '.join(days)}."
    return text


class FitResults(QWidget):
    def __init__(self, units: Units) -> None:
        super().__init__()
        self._units = units
        self._rows: list[tuple[GroupFit, str, ShopFit]] = []
        self._table_notes: Sequence[str] = ()
        self.listing, self.figure = TableFigure("Fitted demand"), FitFigure()
        self.summary, self.warnings, self.notes = Text(), Text(role=WARNING), Text(role=FAINT)
        details = scrolling(panel(column(self.summary, self.warnings, self.notes, STRETCH), 2))
        read_out = Text(" ", FAINT)
        self.figure.hovered.connect(read_out.setText)
        parts = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for part in (self.listing, self.figure, details):
            parts.addWidget(part)
        parts.setSizes([180, 260, 140])
        self.setLayout(column(parts, read_out, grow=parts, margin=0))
        self.listing.view.selectionModel().currentRowChanged.connect(self._show_details)

    @property
    def current(self) -> GroupFit | None:
        row = self.listing.view.currentIndex().row()
        return self._rows[row][0] if row >= 0 else None

    def present(self, fits: Sequence[GroupFit], table_notes: Sequence[str]) -> None:
        self._table_notes = table_notes
        self._rows = [
            (fit, shop, part)
            for fit in fits
            for shop, part in (("primary", fit.primary), ("discount", fit.secondary))
            if part
        ]
        rows = [_texts(fit.name, shop, part) for fit, shop, part in self._rows]
        exact = fit_table(fits, table_notes)
        self.listing.present(Listing(_TITLES, rows, exact, range(1, len(_TITLES))), self._units)
        self.listing.view.selectRow(0)

    def _show_details(self) -> None:
        if (row := self.listing.view.currentIndex().row()) < 0:
            return
        fit = self._rows[row][2]
        if fit.demand:
            self.figure.present(fit, self._units)
        else:
            self.figure.clear()
        self.figure.setVisible(fit.demand is not None)
        history = fit.history
        period = "period" if history.day is None else _PERIODS.get(history.spacing, "period")
        self.summary.say(_summary(fit.demand, history.has_price, period) if fit.demand else "")
        self.warnings.say("\n".join(f"⚠ {warning}" for warning in fit.warnings))
        self.notes.say(" ".join([*fit.notes, *self._table_notes]))
