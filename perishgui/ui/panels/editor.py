"""The parameter editor: the current scenario's inputs, then the project's settings."""

from dataclasses import asdict, replace
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QLabel, QWidget

from perishgui.model.inputs import Input, Section
from perishgui.model.scenario import INPUTS
from perishgui.model.units import MAX_CURRENCY_LENGTH, PERIODS
from perishgui.search.settings import SETTINGS
from perishgui.ui.dialogs.period import change_period
from perishgui.ui.kit import preferences
from perishgui.ui.kit.cards import see_through
from perishgui.ui.kit.folding import Heading
from perishgui.ui.kit.form import Field, Form, LineEdit, commit
from perishgui.ui.kit.widgets import STRETCH, Choice, column, named, panel, row, scrolling
from perishgui.ui.state.document import Document

_UNITS_TITLE = "Period and currency"
_TYPING_PAUSE_MS = 400
_SECTIONS = (
    Section.PRODUCT, Section.PRIMARY, Section.UNCERTAINTY, Section.DELIVERIES, Section.SECONDARY,
    Section.RULES, Section.TODAY, Section.LABELS, Section.CAVEAT,
)  # fmt: skip


def _place(described: Input) -> int:
    """What a planner has seen on the shelf comes before what is worked out from it."""
    first = ("discount_shop", "_observed_sales", "_observed_price", "_observed_stock")
    return next((i for i, end in enumerate(first) if described.name.endswith(end)), len(first))


class Editor(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._shown_key: int | None = None
        self._shown_units = units = document.units
        self._committing = False
        inputs = sorted(INPUTS.values(), key=_place)
        self._forms = {s: Form((i for i in inputs if i.section is s), units) for s in _SECTIONS}
        self._search = Form(SETTINGS.values(), units)
        forms = {**self._forms, Section.SEARCH: self._search}
        self.fields = {name: f for form in forms.values() for name, f in form.fields.items()}

        self.period = Choice("Period", ((period, period) for period in PERIODS))
        self.currency = named("Currency", LineEdit(maxLength=MAX_CURRENCY_LENGTH))
        naming = row(*self.period.captioned(), QLabel("Currency"), self.currency)
        contents: dict[str, QWidget] = {s.value: form for s, form in forms.items()}
        contents[_UNITS_TITLE] = panel(naming, 6)

        opened = preferences.texts("open_sections")
        opened = [Section.PRODUCT.value] if opened is None else opened
        self._headings = [Heading(t, content, t in opened) for t, content in contents.items()]
        stack = column(*(w for h in self._headings for w in (h, h.content)), STRETCH)
        stack.setSpacing(1)
        self._scroll = see_through(scrolling(panel(stack, 4)))
        self.setLayout(column(self._scroll, margin=0))

        for form in forms.values():
            form.finished.connect(self.commit)
        # Today's policy needs no solve, so its profit follows the typing.
        pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._forms[Section.TODAY].typed.connect(pause.start)
        pause.timeout.connect(self.commit)
        self.period.activated.connect(self._change_period)
        self.currency.editingFinished.connect(self.commit)
        document.settle = self._settle
        document.input_wanted.connect(self.reveal)
        document.changed.connect(self._refresh)
        self._refresh()

    def open_sections(self) -> list[str]:
        return [heading.title for heading in self._headings if heading.isChecked()]

    def reveal(self, name: str) -> None:
        """Open the section that holds an input, and put the cursor in its field."""
        field = self.fields[name]
        for heading in self._headings:
            if heading.content.isAncestorOf(field):
                heading.setChecked(True)
        field.setFocus()
        field.selectAll()
        QTimer.singleShot(0, self, lambda: self._scroll.ensureWidgetVisible(field, 0, 120))

    def commit(self) -> list[Field]:
        """Turn what has been typed into edits, and return the fields that hold bad values."""
        # An edit can move the focus, which finishes a field, which asks for a commit.
        if self._committing:
            return []
        self._committing = True
        try:
            document = self._document
            units = replace(document.units, currency=self.currency.text().strip())
            self.currency.settle()
            if units != document.units:
                document.edit("Change currency", replace(document.project, units=units))
            inputs = (self.fields[name] for name in INPUTS if name in self.fields)
            wrong = commit(inputs, self._change_scenario)
            return wrong + commit(self._search.fields.values(), self._change_settings)
        finally:
            self._committing = False

    def _settle(self) -> bool:
        wrong = self.commit()
        if wrong:
            self.reveal(wrong[0].described.name)
        return not wrong

    def _change_period(self) -> None:
        if self._settle():
            change_period(self, self._document, self.period.currentData())
        self.period.choose(self._document.units.period)

    def _change_scenario(self, values: dict[str, Any]) -> None:
        if entry := self._document.current:
            label = INPUTS[next(iter(values))].title.lower() if len(values) == 1 else "inputs"
            edited = entry.edited(entry.scenario.changed(**values))
            self._document.replace_entries(f"Change {label}", [edited])

    def _change_settings(self, values: dict[str, Any]) -> None:
        project = self._document.project
        settings = replace(project.settings, **values)
        self._document.edit("Change search settings", replace(project, settings=settings))

    def _mark(self, guesses: list[str]) -> None:
        for form, heading in zip(self._forms.values(), self._headings, strict=False):
            form.mark_assumed(guesses)
            count = len(form.fields.keys() & guesses)
            heading.setText(f"{heading.title} · {count} assumed" if count else heading.title)

    def _refresh(self) -> None:
        entry, units = self._document.current, self._document.units
        key = entry.key if entry else None
        values = {name: getattr(entry.scenario, name) for name in INPUTS} if entry else {}
        afresh, self._shown_key = key != self._shown_key, key
        for form in self._forms.values():
            form.show_values(values, afresh)
            form.setEnabled(entry is not None)
        self._mark(entry.scenario.guesses if entry else [])
        self._search.show_values(asdict(self._document.project.settings), afresh)
        if units != self._shown_units:
            self._shown_units = units
            self.period.choose(units.period)
            self.currency.setText(units.currency)
            self.currency.settle()
            for form in self._forms.values():
                form.label(units)
