"""Changes one input in many scenarios, as one undo step."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from perishgui.errors import InputError
from perishgui.files.sheets.numbers import parse_or_clear, parse_typed
from perishgui.model.inputs import Input, Kind, Section
from perishgui.model.scenario import INPUTS
from perishgui.model.units import counted, significant
from perishgui.progress import Progress
from perishgui.project import Entry
from perishgui.ui.dialogs.dialog import Dialog
from perishgui.ui.kit.prompts import run_dialog
from perishgui.ui.kit.widgets import FAINT, Choice, Text, named
from perishgui.ui.kit.worker import wait_for
from perishgui.ui.state.document import Document

_PERCENTAGE = Input("The percentage", Section.OTHER, "", unit="%", low=-100, required=True)


def edit_together(parent: QWidget, document: Document, entries: Sequence[Entry]) -> None:
    if entries:
        run_dialog(BulkEditDialog(parent, document, entries))


class BulkEditDialog(Dialog):
    def __init__(self, parent: QWidget, document: Document, entries: Sequence[Entry]) -> None:
        super().__init__(parent, f"Edit {counted(len(entries), 'product')}", "Change")
        self._document, self._keys = document, [entry.key for entry in entries]
        self.input = Choice(
            "Input", ((i.title, i.name) for i in INPUTS.values() if i.section is not Section.OTHER)
        )
        self.how = Choice("Change", [("Set it to", False), ("Change it by this percentage", True)])
        self.value = named("Value", QLineEdit())
        self._help = Text(role=FAINT)
        form = QFormLayout()
        form.addRow(*self.input.captioned())
        form.addRow(*self.how.captioned())
        form.addRow("Value", self.value)
        form.addRow(self._help)
        self.fill(form, 520, 220)
        self.input.currentIndexChanged.connect(self._describe)
        self.how.currentIndexChanged.connect(self._describe)
        self._describe()

    def accept(self) -> None:
        described, relative = INPUTS[self.input.currentData()], self.how.currentData()
        try:
            value = self._typed(described, relative)
        except InputError as error:
            self.complain(str(error))
            return
        entries = list(filter(None, map(self._document.entry, self._keys)))

        def work(progress: Progress) -> list[Entry]:
            return [_changed(entry, described, value, relative, progress) for entry in entries]

        if edited := wait_for(self, "Changing", work):
            label = f"Change {described.title.lower()} in {counted(len(edited), 'product')}"
            try:
                self._document.replace_entries(label, edited)
            except InputError as error:
                self.complain(str(error))
            else:
                super().accept()

    def _typed(self, described: Input, relative: bool) -> Any:
        if not relative:
            return parse_or_clear(described, self.value.text())
        if not described.is_number:
            raise described.error("is not one number, and cannot change by a percentage")
        return parse_typed(_PERCENTAGE, self.value.text())

    def _describe(self) -> None:
        described = INPUTS[self.input.currentData()]
        unit = f" Unit: {self._document.units.fill(described.unit)}." if described.unit else ""
        unit += " Type yes or no." * (described.kind is Kind.FLAG)
        relative = " Type 10 for a tenth more, or -10 for a tenth less."
        blank = "" if described.required else " Leave it empty to clear it."
        self._help.setText(described.help + (relative if self.how.currentData() else unit + blank))


def _changed(
    entry: Entry, described: Input, value: Any, relative: bool, progress: Progress
) -> Entry:
    progress.check()
    if relative:
        if (old := getattr(entry.scenario, described.name)) is None:
            return entry
        value = significant(old * (100 + value) / 100, 15)
        value = round(value) if described.kind is Kind.WHOLE else value
    try:
        return entry.edited(entry.scenario.changed(**{described.name: value}))
    except InputError as error:
        raise InputError(f"Nothing was changed. In “{entry.scenario.title}”: {error}") from error
