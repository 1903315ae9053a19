"""What new figures will change in the project, shown before they do."""

from PySide6.QtWidgets import QWidget

from perishgui.analysis.refresh import Refresh
from perishgui.model.units import counted
from perishgui.ui.kit.table_view import TableView
from perishgui.ui.kit.widgets import Text, column


class RefreshPreview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.summary, self.table = Text(bold=True), TableView("What will change")
        self.table.horizontalHeader().setStretchLastSection(True)
        self.setLayout(column(self.summary, self.table, grow=self.table, margin=0))

    def show_refresh(self, refresh: Refresh) -> None:
        rows = [
            (name if store is None else f"{name}, {store}", "Left out", reason)
            for (name, store), reason in refresh.refused
        ]
        rows += [(scenario.title, "New", "") for scenario in refresh.new]
        replanned = [(c.new.title, "Changed", c.text) for c in refresh.changed if c.needs_planning]
        rows += replanned
        rows += [
            (change.new.title, "Changed, same plan", change.text)
            for change in refresh.changed
            if not change.needs_planning
        ]
        absent = refresh.absent
        rows += [(entry.scenario.title, "Not in the file, stays", "") for entry in absent]
        rows += [(entry.scenario.title, "Unchanged", "") for entry in refresh.unchanged]
        self.table.show_rows(("Product", "What happens", "Old → new"), rows)
        self.table.setColumnWidth(1, 22 * self.fontMetrics().horizontalAdvance("0"))

        text = (
            f"{len(refresh.new):,} new, {len(refresh.changed):,} changed, "
            f"{len(refresh.unchanged):,} unchanged."
        )
        if absent:
            text += f" {len(absent):,} not in the file will stay."
        if planned := len(refresh.new) + len(replanned):
            text += f" {counted(planned, 'product')} will be planned."
        self.summary.setText(text)
