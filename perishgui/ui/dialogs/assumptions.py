"""The short form of what is assumed, and the dialog that changes it for many scenarios."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from PySide6.QtWidgets import QWidget

from perishgui.demand.guide import DELIVERIES, GUESSES, as_asked, as_input
from perishgui.errors import InputError
from perishgui.model.cautious import CAUTIOUS
from perishgui.model.inputs import Input
from perishgui.model.overrides import with_assumed_replaced
from perishgui.model.scenario import INPUTS, Scenario
from perishgui.model.units import Units, counted
from perishgui.progress import Progress
from perishgui.project import Entry
from perishgui.ui.dialogs.dialog import Dialog
from perishgui.ui.kit.form import Form, read_all
from perishgui.ui.kit.prompts import run_dialog
from perishgui.ui.kit.widgets import FAINT, STRETCH, Choice, Text, column, panel, row, scrolling
from perishgui.ui.kit.worker import wait_for
from perishgui.ui.state.document import Document

_QUESTIONS = DELIVERIES | GUESSES


class AssumptionsForm(Form):
    """Starts from the cautious values, each marked as assumed until it is edited."""

    def __init__(self, units: Units, questions: Iterable[Input] = _QUESTIONS.values()) -> None:
        super().__init__(questions, units)
        self.start_from(CAUTIOUS)
        self.mark_assumed(self.fields)

    def start_from(self, values: Mapping[str, Any]) -> None:
        for name in values.keys() & self.fields.keys():
            self.fields[name].show_value(as_asked(name, values[name]))

    def show_only(self, names: Collection[str]) -> None:
        for name, field in self.fields.items():
            for widget in (field.caption, field, field.unit):
                # A wide field's unit is in no layout, and would open as a window.
                if widget.parent():
                    widget.setVisible(name in names)

    def given(self) -> dict[str, Any] | None:
        """The inputs that were edited, or None after marking those that are wrong."""
        for field in self.fields.values():
            field.complain("")
        answers = read_all(f for f in self.fields.values() if f.pending and not f.isHidden())
        return answers and {name: as_input(name, answer) for name, answer in answers.items()}


def review_assumptions(parent: QWidget, document: Document) -> list[Entry]:
    """The entries that the planner changed, in one undo step."""
    if not document.settle():
        return []
    dialog = AssumptionsDialog(parent, document)
    return dialog.changed if run_dialog(dialog) else []


class AssumptionsDialog(Dialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, "What is assumed", "Change")
        self._document = document
        self.changed: list[Entry] = []
        everyone = [entry for entry in document.project.entries if entry.scenario.assumed]
        selected = [entry for entry in document.selected if entry.scenario.assumed]
        self._groups = everyone, selected
        self.scope = Choice("Change it for", [("Every product that assumes it", 0)])
        if selected and len(selected) < len(everyone):
            self.scope.addItem(f"Only the {counted(len(selected), 'selected product')}", 1)
        self.form = AssumptionsForm(document.units)
        self._others, self._help = Text(role=FAINT), Text(role=FAINT)
        self._help.setFixedHeight(2 * self.fontMetrics().lineSpacing())
        for field in self.form.fields.values():
            field.focused.connect(self._help.setText)
        intro = Text("Nobody gave these figures, so cautious ones stand in. Type those you know.")
        body = scrolling(panel(column(self.form, self._others, STRETCH)))
        scope = row(*self.scope.captioned(), STRETCH)
        self.fill(column(intro, body, self._help, scope, grow=body), 580, 540)
        self.scope.activated.connect(self._show_guesses)
        self._show_guesses()

    def accept(self) -> None:
        if (given := self.form.given()) is None:
            return
        entries = list(filter(None, (self._document.entry(e.key) for e in self._entries)))
        edited = wait_for(self, "Changing", lambda progress: _replaced(entries, given, progress))
        if edited is not None:
            label = f"Change what is assumed in {counted(len(edited), 'product')}"
            self._document.replace_entries(label, edited)
            self.changed = edited
            super().accept()

    @property
    def _entries(self) -> list[Entry]:
        return self._groups[self.scope.currentIndex()]

    def _show_guesses(self) -> None:
        # The selected scenarios come last, so that theirs are the values shown.
        values = assumed_values([e.scenario for e in (*self._entries, *self._groups[1])])
        fields = self.form.fields
        self.form.start_from(
            {n: v for n, v in values.items() if n in fields and not fields[n].pending}
        )
        self.form.show_only(values)
        others = [INPUTS[name].title.lower() for name in values if name not in fields]
        self._others.say(
            f"Also assumed, and marked so in the editor: {', '.join(others)}." if others else ""
        )


def assumed_values(scenarios: Sequence[Scenario]) -> dict[str, Any]:
    """Each input that any of them assumes, with its value in one of the last that do."""
    kinds = {(s.assumed, s.discount_shop, s.shelf_life > 1): s for s in scenarios}
    examples = [*kinds.values(), *scenarios[-1:]]
    return {name: getattr(scenario, name) for scenario in examples for name in scenario.guesses}


def _replaced(entries: Sequence[Entry], given: dict[str, Any], progress: Progress) -> list[Entry]:
    edited = []
    for entry in entries:
        progress.check()
        try:
            scenario = with_assumed_replaced(entry.scenario, given)
        except InputError as error:
            raise InputError(
                f"Nothing was changed. In “{entry.scenario.title}”: {error}"
            ) from error
        if scenario is not entry.scenario:
            edited.append(entry.edited(scenario))
    return edited
