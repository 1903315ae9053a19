"""One product's count by date, with what is reduced and what is on order."""

from collections import defaultdict
from datetime import date, timedelta

from PySide6.QtWidgets import QGridLayout, QWidget

from perishgui.ledger.count import Count, Lot
from perishgui.model.inputs import Input, Section
from perishgui.model.scenario import Scenario
from perishgui.ui.dialogs.dialog import Dialog
from perishgui.ui.kit.form import Field, read_all
from perishgui.ui.kit.widgets import STRETCH, Text, column, panel, scrolling


class CountByDate(Dialog):
    """`fields` are keyed by a lot of no units. `lots` is the outcome."""

    def __init__(
        self, parent: QWidget, scenario: Scenario, count: Count, day: date, period_days: int
    ) -> None:
        super().__init__(parent, f"Count {scenario.title}", "Keep")
        self.lots: list[Lot] = []
        self.fields: dict[Lot, Field] = {}
        known: dict[Lot, float] = defaultdict(float)
        for lot in count.lots:
            known[lot._replace(units=0)] += lot.units
        ends = [day + timedelta(n * period_days - 1) for n in range(scenario.shelf_life + 1)]
        expiries = sorted({*ends, *(lot.expiry for lot in known if lot.expiry and not lot.arrives)})
        due = {
            Lot(0, arrives=day + timedelta(n * period_days)) for n in range(1, scenario.lead_time)
        }
        due |= {lot for lot in known if lot.arrives}

        self._grid = grid = QGridLayout()
        for position, title in enumerate(("Last day of sale", "On the shelf", "Reduced")):
            grid.addWidget(Text(title, bold=True), 0, position)
        for expiry in (*expiries, None):
            label = f"{expiry:%a} {expiry}{' (past)' * (expiry < day)}" if expiry else "Not known"
            self._add_row(label, Lot(0, expiry), Lot(0, expiry, reduced=True))
        for lot in sorted(due, key=lambda lot: lot.arrives or day):
            self._add_row(f"On order for {lot.arrives:%a} {lot.arrives}", lot)
        for lot, field in self.fields.items():
            field.show_value(known.get(lot))
        self.fill(column(scrolling(panel(column(grid, STRETCH), 4))), 520, 420)

    def accept(self) -> None:
        if read_all(self.fields.values()) is not None:
            typed = ((lot, field.parsed()) for lot, field in self.fields.items())
            self.lots = [lot._replace(units=units) for lot, units in typed if units is not None]
            super().accept()

    def _add_row(self, label: str, *lots: Lot) -> None:
        row = self._grid.rowCount()
        self._grid.addWidget(Text(label), row, 0)
        for position, lot in enumerate(lots, 1):
            name = f"{label}, reduced" if lot.reduced else label
            self.fields[lot] = field = Field(
                Input("The count", Section.OTHER, "", unit="units", name=name)
            )
            field.setAccessibleName(name)
            self._grid.addWidget(field, row, position)
            self._grid.addWidget(field.problem, row + 1, position)
