"""The orders of the first days, from an empty shelf."""

from PySide6.QtWidgets import QWidget

from perishgui.analysis.first_orders import FirstOrders
from perishgui.analysis.models import model_of
from perishgui.files.reports.csv_export import Table
from perishgui.ui.kit.widgets import Text, column, panel
from perishgui.ui.plots.table_figure import Listing, TableFigure
from perishgui.ui.tabs.tab import Tab


class StartUpTab(Tab):
    title = "Start-up plan"

    def build(self) -> QWidget:
        self.listing, self.then = TableFigure("Start-up plan"), Text(bold=True)
        self.purpose = Text()
        return panel(column(self.purpose, self.listing, self.then, grow=self.listing))

    def begin(self) -> None:
        if answer := self.answer:
            source, units = answer.source, self.document.units
            self.compute(lambda _: model_of(source).first_orders(source, units), self._present)
        else:
            self.ask_for_result()

    def _present(self, found: FirstOrders) -> None:
        titles, *rows = found.texts
        listing = Listing(titles, rows, Table(found.columns, found.rows), range(len(titles)))
        self.listing.present(listing, self.document.units)
        self.purpose.setText(found.purpose)
        self.then.setText(found.afterwards)
