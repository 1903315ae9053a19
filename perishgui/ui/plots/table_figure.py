"""A table that exports like any other figure."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from perishgui.files.reports.csv_export import Table
from perishgui.ui.kit.table_view import TableView
from perishgui.ui.plots.figure import Figure


class Listing(NamedTuple):
    """`rows` are rounded for people, and `exact` is what the CSV holds."""

    titles: Sequence[str]
    rows: Sequence[Sequence[str]]
    exact: Table
    numeric: Collection[int] = ()
    marked: Collection[int] = ()


class TableFigure(Figure[Listing]):
    def __init__(self, name: str) -> None:
        super().__init__(name, count=0)
        self.view = TableView(name)
        self.grid.addWidget(self.view)

    def table(self, data: Listing) -> Table:
        return data.exact

    def draw(self, data: Listing) -> None:
        self.view.show_rows(data.titles, data.rows, data.numeric, data.marked)

    def pictured(self) -> QWidget:
        """A copy large enough to need no scrolling, up to a few pages."""
        whole = TableView(self.name)
        if data := self.data:
            whole.show_rows(data.titles, data.rows, data.numeric, data.marked)
        size = whole.whole_size()
        whole.resize(min(size.width(), 4000), min(size.height(), 4000))
        whole.deleteLater()
        return whole
