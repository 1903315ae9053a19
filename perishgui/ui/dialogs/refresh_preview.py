"""What new figures will change in the project, shown before they do."""

from PySide6.QtWidgets import QWidget

from perishgui.model.units import counted
from perishgui.refresh.changes import Refresh
from perishgui.refresh.preview import change_counts, change_rows
from perishgui.ui.kit.table_view import TableView
from perishgui.ui.kit.widgets import Text, column


class RefreshPreview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.summary, self.table = Text(bold=True), TableView("What will change")
        self.table.horizontalHeader().setStretchLastSection(True)
        self.setLayout(column(self.summary, self.table, grow=self.table, margin=0))

    def show_refresh(self, refresh: Refresh) -> None:
        self.table.show_rows(("Product", "What happens", "Old → new"), change_rows(refresh))
        self.table.setColumnWidth(1, 22 * self.fontMetrics().horizontalAdvance("0"))
        text = change_counts(refresh)
        if planned := len(refresh.new) + sum(change.needs_planning for change in refresh.changed):
            text += f" {counted(planned, 'product')} will be planned."
        self.summary.setText(text)
