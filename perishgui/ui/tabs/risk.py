"""The recommendation, one shop only and today's policy in simulated weeks."""

from functools import partial

from PySide6.QtWidgets import QCheckBox, QLayout, QWidget

from perishgui.analysis.models import model_of
from perishgui.analysis.risk import Exposure, Risk
from perishgui.files.reports.csv_export import Table
from perishgui.model.scenario import Scenario
from perishgui.model.units import Units
from perishgui.steady.fixed_policies.routines import Trial
from perishgui.ui.kit.widgets import FAINT, Text, button, column, outlined, panel, row
from perishgui.ui.plots.stock_bands import StockBandsFigure
from perishgui.ui.plots.table_figure import Listing, TableFigure
from perishgui.ui.tabs.tab import Tab

_COLUMNS = (
    "policy", "ordering", "profit", "profit_low", "profit_high", "weekly_profit_p5",
    "weekly_profit_p95", "losing_week_percent", "waste_percent", "sold_out_percent",
)  # fmt: skip
_TITLES = (
    "Policy", "Ordering", "Profit a {period}", "Give or take", "90% of weeks earn", "Losing weeks",
    "Waste", "Sold out",
)  # fmt: skip


def _conditions(scenario: Scenario, daily: bool) -> str:
    demand = "Shoppers come at random" if scenario.whole_units else "No demand variability is set"
    if scenario.demand_cv:
        demand = f"Demand varies by {100 * scenario.demand_cv:.0f}%"
    pattern = ", with a weekday pattern" if daily and scenario.weekday_factors else ""
    return f"{demand}{pattern}; {scenario.freshest_percent:g}% of shoppers take the freshest."


def _values(e: Exposure) -> tuple[float, ...]:
    shares = e.losing_week_percent, e.waste_percent, e.sold_out_percent
    return *e.profit, e.weekly_profit[0], e.weekly_profit[-1], *shares


def _texts(exposure: Exposure, units: Units) -> list[str]:
    mean, low, high, bad_week, good_week, *shares = _values(exposure)
    money = units.money
    spans = f"± {money((high - low) / 2)}", f"{money(bad_week)} to {money(good_week)}"
    return [money(mean), *spans, *(f"{share:.1f}%" for share in shares)]


class RiskTab(Tab):
    title = "Good and bad weeks"

    def build_controls(self) -> QLayout:
        self.conditions = Text(role=FAINT)
        self.start_up = outlined(QCheckBox("Follow the start-up plan"))
        self.start_up.toggled.connect(self.refresh)
        change = button("Change…", lambda: self.document.input_wanted.emit("demand_cv"))
        return row(self.conditions, change, self.start_up, grow=self.conditions)

    def build(self) -> QWidget:
        self.verdict, self.advice = Text(bold=True), Text()
        self.listing, self.bands = TableFigure("Risk table"), StockBandsFigure()
        self.listing.view.selectionModel().currentRowChanged.connect(self._show_bands)
        layout = column(self.verdict, self.advice, self.listing, self.bands, grow=self.bands)
        layout.setSpacing(2)
        return panel(layout)

    def subject(self) -> object:
        return super().subject(), self.start_up.isChecked(), self.document.project.settings.seed

    def begin(self) -> None:
        entry, project = self.document.current, self.document.project
        trial = Trial(seed=project.settings.seed, daily=project.daily)
        self.conditions.setText(_conditions(entry.scenario, trial.daily) if entry else "")
        if answer := self.answer:
            model, start_up = model_of(answer.source), self.start_up.isChecked()
            self.start_up.setVisible(model.start_up_is_optional)
            self.compute(partial(model.risk, answer.source, trial, start_up), self._present)
        else:
            self.ask_for_result()

    def _present(self, risk: Risk) -> None:
        units = self.document.units
        self._exposures = exposures = risk.exposures
        self.verdict.setText(risk.verdict(units))
        self.advice.setText(risk.advice(units))
        listing = Listing(
            [units.fill(title) for title in _TITLES],
            [[e.name, str(e.ordering), *_texts(e, self.document.units)] for e in exposures],
            Table(_COLUMNS, [(e.name, str(e.ordering), *_values(e)) for e in exposures]),
            range(2, len(_TITLES)),
        )
        self.listing.present(listing, units)
        view, advised = self.listing.view, risk.advised
        view.setFixedHeight(view.whole_size().height())
        view.selectRow(next(index for index, e in enumerate(exposures) if e is advised))

    def _show_bands(self) -> None:
        if (index := self.listing.view.currentIndex().row()) >= 0:
            self.bands.present(self._exposures[index], self.document.units)
