"""Asks what the PDF report covers, and where it goes."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QCheckBox, QLabel, QWidget

from perishgui.model.units import counted
from perishgui.project import Entry
from perishgui.ui.dialogs.dialog import Dialog
from perishgui.ui.kit.exports import export
from perishgui.ui.kit.prompts import file_to_save, run_dialog
from perishgui.ui.kit.widgets import Choice, Text, column, outlined, row
from perishgui.ui.pdf.report import FEW_PRODUCTS, Report, write_report
from perishgui.ui.state.document import Document


class ReportDialog(Dialog):
    """Product pages follow the number of products, until the planner says otherwise."""

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, "PDF report", "Export…")
        self._document, self._scopes = document, _scopes(document)
        self.scope = Choice("The report covers", ((text, text) for text in self._scopes))
        self.product_pages = outlined(QCheckBox())
        self._pages_chosen = False
        self.scope.currentIndexChanged.connect(self._show_pages)
        self.product_pages.clicked.connect(self._keep_pages)
        label = QLabel("The report &covers")
        label.setBuddy(self.scope)
        about = Text("It opens with totals by store and category, and a line for each product.")
        scope = row(label, self.scope, grow=self.scope)
        self.fill(column(scope, about, self.product_pages), 480, 150)
        self._show_pages()

    @property
    def report(self) -> Report:
        document, pages = self._document, self.product_pages.isChecked()
        return Report(document.title, document.project, self._entries, document.showing, pages)

    @property
    def _entries(self) -> Sequence[Entry]:
        return self._scopes[self.scope.currentText()]

    def _show_pages(self) -> None:
        count = len(self._entries)
        self.product_pages.setText(f"Add a &page for each product ({counted(count, 'page')})")
        if not self._pages_chosen:
            self.product_pages.setChecked(count <= FEW_PRODUCTS)

    def _keep_pages(self) -> None:
        self._pages_chosen = True


def export_report(parent: QWidget, document: Document) -> None:
    dialog = ReportDialog(parent, document)
    if len(document.project.entries) == 1:
        dialog.deleteLater()
    elif not run_dialog(dialog):
        return
    report, name = dialog.report, f"{document.title} report.pdf"
    if target := file_to_save(parent, "Export a PDF report", name, ["PDF (*.pdf)"]):
        export(parent, target[0], partial(write_report, report, target[0]))


def _scopes(document: Document) -> dict[str, Sequence[Entry]]:
    selected, shown, everything = document.selected, document.found, document.project.entries
    scopes: dict[str, Sequence[Entry]] = {}
    if len(selected) < len(everything):
        scopes[f"The {len(selected):,} selected"] = selected
    if 0 < len(shown) < len(everything):
        scopes[f"The {len(shown):,} that the filters show"] = shown
    return scopes | {f"All {len(everything):,}": everything}
