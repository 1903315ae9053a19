"""Text fields for described inputs, with errors shown beside them.

They are line edits because a spin box rounds, misreads `1,3` and changes under the wheel.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QGridLayout, QLabel, QLineEdit, QMenu, QToolButton, QWidget

from perishgui.errors import InputError
from perishgui.files.sheets.numbers import input_text, parse_or_clear
from perishgui.model.inputs import Input, Kind
from perishgui.model.units import Units, significant
from perishgui.model.week import EVERY_DAY, weekdays_in
from perishgui.ui.kit.pickers import offer_weekdays, offer_yes_or_no
from perishgui.ui.kit.widgets import FAINT, STRETCH, WARNING, OneLine, Text, named, row, tooltip

_UNDO, _REDO = QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo
# On X11 a line edit would take these for “delete” and “end of line”.
_MENU_KEYS = QKeySequence("Ctrl+D"), QKeySequence("Ctrl+E")


class LineEdit(QLineEdit):
    """Undo drops what was typed since `settle`. With nothing typed it is the menu's, like Redo.

    Qt's own history would reach back past that point, to text that the project does not hold.
    """

    _settled_text = ""

    @property
    def pending(self) -> bool:
        return self.text() != self._settled_text

    def settle(self) -> None:
        self._settled_text = self.text()

    def event(self, event: QEvent) -> bool:
        if event.type() is QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            is_history = event.matches(_REDO) or (event.matches(_UNDO) and not self.pending)
            if is_history or QKeySequence(event.keyCombination()) in _MENU_KEYS:
                event.ignore()
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not (event.matches(_UNDO) or event.matches(_REDO)):
            super().keyPressEvent(event)
        elif event.matches(_UNDO) and self.pending:
            self._drop_typing()
            self.editingFinished.emit()

    def _drop_typing(self) -> None:
        self.setText(self._settled_text)
        self.textEdited.emit(self.text())


class Field(LineEdit):
    """One input. `value` is the last good value, and the text may be ahead of it."""

    # Carries the help text, for a place that shows it without the mouse.
    focused = Signal(str)

    def __init__(self, described: Input) -> None:
        super().__init__(placeholderText=described.blank)
        self.described = described
        self.caption, self.unit, self.problem = Text(), Text(role=FAINT), Text(role=WARNING)
        self.caption.setBuddy(self)
        self.problem.hide()
        self.textEdited.connect(self._forgive)
        self.value: Any = None
        self._assumed = self._retyped = self._dropping = False
        self.tag = QLabel("assumed")
        self.tag.setForegroundRole(WARNING)
        font = self.tag.font()
        font.setPointSizeF(max(0.8 * font.pointSizeF(), 6))
        self.tag.setFont(font)
        self._inside = row(STRETCH, self.tag, margin=0)
        self._inside.setContentsMargins(0, 1, 3, 1)
        self._inside.setSpacing(0)
        self.setLayout(self._inside)
        self.picker = self._add_picker() if described.kind in (Kind.FLAG, Kind.DAYS) else None
        self._show_tag()

    @property
    def pending(self) -> bool:
        """Typing an assumed value again confirms it, and so counts as an edit."""
        return super().pending or (self._assumed and self._retyped)

    def mark_assumed(self, assumed: bool) -> None:
        if assumed != self._assumed:
            self._assumed = assumed
            self._show_tag()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.picker and event.key() == Qt.Key.Key_Down:
            self.picker.click()
        else:
            super().keyPressEvent(event)

    def parsed(self) -> Any:
        return parse_or_clear(self.described, self.text())

    def label(self, units: Units) -> None:
        described = self.described
        self.caption.setText(units.fill(described.label))
        self.unit.setText(units.fill(described.unit))
        self.setAccessibleName(units.fill(described.title))
        self.setAccessibleDescription(f"{self.unit.text()}. {described.help}")
        symbol = f" In the paper: {described.symbol}." if described.symbol else ""
        for widget in (self, self.caption):
            widget.setToolTip(tooltip(described.help + symbol))

    def inline(self, units: Units) -> list[QWidget]:
        """The field and its labels, for a row of controls."""
        self.label(units)
        self.setFixedWidth(10 * self.fontMetrics().horizontalAdvance("0"))
        for label in (self.caption, self.unit):
            label.setWordWrap(False)
        self.problem = OneLine(role=WARNING)
        self.problem.hide()
        return [self.caption, self, self.unit, self.problem]

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.focused.emit(self.described.help)

    def show_value(self, value: Any) -> None:
        """What was typed stays as typed, for as long as it means this value."""
        try:
            same = self.parsed() == value
        except InputError:
            same = False
        if not same:
            self.setText(input_text(_readable(value)))
            self.setCursorPosition(0)
        self.value = value
        self.settle()
        if self._retyped:
            self._retyped = False
            self._show_tag()
        self.complain("")

    def _drop_typing(self) -> None:
        """Going back to an assumed value does not confirm it."""
        self._dropping = True
        super()._drop_typing()
        self._dropping = False

    def _add_picker(self) -> QToolButton:
        picker = named(f"Choose: {self.described.label}", QToolButton(autoRaise=True))
        picker.setArrowType(Qt.ArrowType.DownArrow)
        picker.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        picker.setCursor(Qt.CursorShape.ArrowCursor)
        picker.setFixedSize(*[self.fontMetrics().height()] * 2)
        picker.clicked.connect(self._pick)
        self._inside.addWidget(picker)
        return picker

    def _pick(self) -> None:
        self.setFocus()
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if self.described.kind is Kind.FLAG:
            offer_yes_or_no(menu, self._write)
        else:
            try:
                days = weekdays_in(self.text())
            except ValueError:
                days = ()
            offer_weekdays(menu, days or EVERY_DAY, self._write)
        # A menu hides before its item acts, and is destroyed after.
        menu.destroyed.connect(self.editingFinished)
        menu.popup(self.mapToGlobal(self.rect().bottomLeft()))

    def _write(self, text: str) -> None:
        self.setText(text)
        self.textEdited.emit(text)

    def _show_tag(self) -> None:
        shown = self._assumed and not self._retyped
        self.tag.setVisible(shown)
        picker_width = self.picker.width() if self.picker else 0
        self.setTextMargins(0, 0, shown * self.tag.sizeHint().width() + picker_width, 0)

    def _forgive(self) -> None:
        self._retyped = not self._dropping
        self._show_tag()
        if not self.pending:
            self.complain("")

    def complain(self, message: str) -> None:
        self.problem.say(message and f"⚠ {message}")
        self.problem.setToolTip(tooltip(message))


class Form(QWidget):
    """A field for each input. `finished` is sent on Enter or on leaving a field."""

    finished = Signal()
    typed = Signal()

    def __init__(self, inputs: Iterable[Input], units: Units) -> None:
        super().__init__()
        self.fields = {described.name: Field(described) for described in inputs}
        self.grid = grid = QGridLayout(self)
        grid.setContentsMargins(6, 2, 0, 4)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(0, 1)
        digit = self.fontMetrics().horizontalAdvance("0")
        for index, field in enumerate(self.fields.values()):
            wide = not field.described.is_number and not field.described.unit
            field.setFixedWidth(digit * (26 if wide else 12) + wide * grid.horizontalSpacing())
            field.unit.setFixedWidth(14 * digit)
            grid.addWidget(field.caption, 2 * index, 0)
            grid.addWidget(field, 2 * index, 1, 1, 2 if wide else 1)
            if not wide:
                grid.addWidget(field.unit, 2 * index, 2)
            grid.addWidget(field.problem, 2 * index + 1, 0, 1, 3, Qt.AlignmentFlag.AlignTop)
            field.editingFinished.connect(self.finished)
            field.textEdited.connect(self.typed)
        self.label(units)

    def label(self, units: Units) -> None:
        for field in self.fields.values():
            field.label(units)

    def mark_assumed(self, names: Collection[str]) -> None:
        for name, field in self.fields.items():
            field.mark_assumed(name in names)

    def show_values(self, values: Mapping[str, Any], afresh: bool = True) -> None:
        """Unless `afresh`, text that is still being typed or corrected is left alone."""
        for name, field in self.fields.items():
            if afresh or values.get(name) != field.value:
                field.show_value(values.get(name))


def _readable(value: Any) -> Any:
    """A figure that fills every digit of a float was worked out, not typed. It is kept whole."""
    is_worked_out = isinstance(value, float) and significant(value, 14) != value
    return significant(value, 6) if is_worked_out else value


def commit(fields: Iterable[Field], apply: Callable[[dict[str, Any]], object]) -> list[Field]:
    """Apply as many pending values as are valid together, and return the fields that are not."""
    pending: dict[str, Field] = {}
    values: dict[str, Any] = {}
    for field in fields:
        field.complain("")
        if field.pending:
            pending[field.described.name] = field
            try:
                values[field.described.name] = field.parsed()
            except InputError as error:
                field.complain(str(error))
    while values:
        try:
            apply(values)
            break
        except InputError as error:
            culprit = error.field if error.field in values else next(reversed(values))
            pending[culprit].complain(str(error))
            del values[culprit]
    for name in values:
        field = pending.pop(name)
        field.show_value(field.value)
    return list(pending.values())


def read_all(fields: Iterable[Field], quiet_if_blank: bool = False) -> dict[str, Any] | None:
    """Every field's value, or None after marking those that are wrong."""
    values, valid = {}, True
    for field in fields:
        field.complain("")
        try:
            values[field.described.name] = field.parsed()
        except InputError as error:
            valid = False
            if field.text() or not quiet_if_blank:
                field.complain(str(error))
    return values if valid else None
