"""One exportable picture, made of one or more plots."""

from typing import Generic, TypeVar

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QContextMenuEvent, QPalette
from PySide6.QtWidgets import QGridLayout, QMenu, QWidget

from perishgui.files.reports.csv_export import Table
from perishgui.model.units import Units
from perishgui.ui.kit import theme
from perishgui.ui.kit.exports import export_picture, export_table
from perishgui.ui.plots.plot import Plot

Data = TypeVar("Data")


class Figure(QWidget, Generic[Data]):
    """Subclasses implement `draw` and `table`. A change of theme draws the figure again.

    Its plots stand in a grid, `across` to a row.
    """

    hovered = Signal(str)

    def __init__(self, name: str, count: int = 1, across: int = 1) -> None:
        super().__init__(autoFillBackground=True, accessibleName=name)
        self.name = name
        self.data: Data | None = None
        self.units = Units()
        self._colours = theme.colours()
        self.plots = [Plot() for _ in range(count)]
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.grid = QGridLayout(self)
        self.grid.setContentsMargins(0, 0, 0, 0)
        self.grid.setSpacing(0)
        for index, plot in enumerate(self.plots):
            self.grid.addWidget(plot, *divmod(index, across))
            plot.hovered.connect(self.hovered)
        if count > across:
            self.plots[0].align_with(*self.plots[1:])

    def draw(self, data: Data) -> None:
        raise NotImplementedError

    def table(self, data: Data) -> Table:
        raise NotImplementedError

    def pictured(self) -> QWidget:
        """What a PNG shows."""
        return self

    def present(self, data: Data, units: Units) -> None:
        self.data, self.units, self._colours = data, units, theme.colours()
        self.draw(data)

    def clear(self) -> None:
        self.data = None
        for plot in self.plots:
            plot.begin("", "", "")

    def add_export_actions(self, menu: QMenu) -> None:
        if (data := self.data) is not None:
            name = self.name
            menu.addAction(
                f"{name} as XLSX or CSV…", lambda: export_table(self, name, self.table(data))
            )
            menu.addAction(f"{name} as PNG…", lambda: export_picture(self, self.pictured(), name))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        # pyqtgraph's own menu offers an SVG export that crashes.
        menu = QMenu(self)
        self.add_export_actions(menu)
        menu.exec(event.globalPos())
        menu.deleteLater()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        recoloured = event.type() is QEvent.Type.PaletteChange and self._colours != theme.colours()
        if recoloured and self.data is not None:
            self.present(self.data, self.units)
