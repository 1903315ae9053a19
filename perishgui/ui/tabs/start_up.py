"""The orders that bring an empty shelf to the steady state."""

from PySide6.QtWidgets import QWidget

from perishgui.files.reports.csv_export import Table
from perishgui.store.start_up import StartUpOrder, afterwards, start_up_plan, start_up_texts
from perishgui.ui.kit.widgets import Text, column, panel
from perishgui.ui.plots.table_figure import Listing, TableFigure
from perishgui.ui.tabs.tab import Tab


class StartUpTab(Tab):
    title = "Start-up plan"

    def build(self) -> QWidget:
        self.listing, self.then = TableFigure("Start-up plan"), Text(bold=True)
        purpose = Text(
            "From an empty shelf, place these orders first. Each leaves the same amount unsold, "
            "which builds the mix of ages that the recommendation counts on."
        )
        return panel(column(purpose, self.listing, self.then, grow=self.listing))

    def begin(self) -> None:
        if not (result := self.result):
            self.ask_for_result()
            return
        units, orders = self.document.units, start_up_plan(result.scenario, result.policy)
        titles, *rows = start_up_texts(orders, units)
        exact = Table(StartUpOrder._fields, orders)
        self.listing.present(Listing(titles, rows, exact, range(len(titles))), units)
        self.then.setText(afterwards(result.best, units))
        self.reveal()
