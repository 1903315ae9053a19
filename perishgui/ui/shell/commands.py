"""Menu commands that open a dialog or export something.

Dialogs are imported when they are first wanted, to keep them and SciPy out of the start-up.
"""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from perishgui.analysis.profiles import profiles
from perishgui.files.reports import results as reports
from perishgui.files.reports.template import template_table
from perishgui.model.result import Result
from perishgui.ui.dialogs.bulk_edit import edit_together
from perishgui.ui.kit.exports import export_table
from perishgui.ui.kit.prompts import run_dialog, warn
from perishgui.ui.state.document import Document
from perishgui.ui.state.solving import Solving


class Commands:
    def __init__(self, window: QWidget, document: Document, solving: Solving) -> None:
        self._window, self._document, self._solving = window, document, solving

    def add_product(self) -> None:
        from perishgui.ui.dialogs.guided_entry import GuidedEntry

        self._document.settle()
        dialog = GuidedEntry(self._window, self._document.units)
        if run_dialog(dialog) and dialog.scenario:
            self._solving.solve(self._document.add("Add a product", [dialog.scenario]))

    def fit_history(self, path: Path | None = None) -> None:
        from perishgui.ui.dialogs.fit_history import fit_history

        self._document.settle()
        self._solving.solve(fit_history(self._window, self._document, path))

    def compare_methods(self) -> None:
        from perishgui.ui.dialogs.study import run_study

        if self._document.settle():
            run_study(self._window, self._document.project)

    def export_report(self) -> None:
        from perishgui.ui.dialogs.report import export_report

        if self._document.settle():
            export_report(self._window, self._document)

    def import_table(self, path: Path | None = None) -> None:
        from perishgui.ui.dialogs.import_table import import_file

        import_file(self._window, self._document, path)

    def paste_table(self) -> None:
        from perishgui.ui.dialogs.import_table import import_clipboard

        import_clipboard(self._window, self._document)

    def edit_selected(self) -> None:
        if self._document.settle():
            edit_together(self._window, self._document, self._document.selected)

    def export_results(self) -> None:
        document = self._document
        if document.settle():
            table = reports.results_table(document.project.entries, document.units)
            export_table(self._window, f"{document.title} results", table)

    def export_template(self) -> None:
        export_table(self._window, "Scenario template", template_table())

    def export_profiles(self) -> None:
        if result := self._current_result():
            table = reports.profiles_table(profiles(result.scenario, result.best))
            export_table(self._window, f"{result.scenario.name} inventory", table)

    def export_convergence(self) -> None:
        result = self._current_result()
        if result and result.history:
            table = reports.convergence_table(result.history)
            export_table(self._window, f"{result.scenario.name} convergence", table)
        elif result:
            warn(self._window, "This result has no history. Solve it by tabu search first.")

    def _current_result(self) -> Result | None:
        if not self._document.settle():
            return None
        entry = self._document.current
        if entry and not entry.result:
            warn(self._window, "This scenario has no up-to-date result. Solve it first.")
        return entry.result if entry else None
