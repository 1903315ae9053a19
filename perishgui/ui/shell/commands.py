"""Menu commands that open a dialog or export something.

Dialogs are imported when they are first wanted, to keep them and SciPy out of the start-up.
"""

from PySide6.QtWidgets import QWidget

from perishgui.answers.answer import Answer
from perishgui.files.reports import results as reports
from perishgui.files.reports.template import template_table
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

    def compare_methods(self) -> None:
        from perishgui.ui.dialogs.study import run_study

        if self._document.settle():
            run_study(self._window, self._document.project)

    def export_report(self) -> None:
        from perishgui.ui.dialogs.report import export_report

        if self._document.settle():
            export_report(self._window, self._document)

    def show_assumed(self) -> None:
        from perishgui.ui.dialogs.assumptions import review_assumptions

        self._solving.solve(review_assumptions(self._window, self._document))

    def edit_selected(self) -> None:
        if self._document.settle():
            edit_together(self._window, self._document, self._document.selected)

    def export_results(self) -> None:
        document = self._document
        if document.settle():
            table = reports.shown_table(document.project.entries, document.units, document.showing)
            export_table(self._window, f"{document.title} results", table)

    def export_template(self) -> None:
        export_table(self._window, "Range template", template_table())

    def export_profiles(self) -> None:
        answer = self._current_answer()
        if answer and (profiles := answer.profiles()):
            table = reports.profiles_table(profiles)
            export_table(self._window, f"{answer.scenario.title} inventory", table)
        elif answer:
            warn(self._window, "This product is not to be stocked, so it has no inventory.")

    def export_convergence(self) -> None:
        answer = self._current_answer()
        if answer and answer.history:
            table = reports.convergence_table(answer.history)
            export_table(self._window, f"{answer.scenario.title} convergence", table)
        elif answer:
            warn(self._window, answer.why_no_history)

    def _current_answer(self) -> Answer | None:
        if not self._document.settle():
            return None
        answer = self._document.answer_of(self._document.current)
        if not answer:
            warn(self._window, "This product has no up-to-date plan. Plan it first.")
        return answer
