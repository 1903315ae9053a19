"""One file in a few lines: its kind, what it will change, and any question."""

from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QPushButton, QToolButton

from perishgui.files.columns.dates import DateOrder
from perishgui.files.intake.finding import Finding, Topic
from perishgui.files.intake.kinds import TableKind
from perishgui.files.intake.table import Choices, Table
from perishgui.model.units import shortened
from perishgui.ui.kit.cards import Card
from perishgui.ui.kit.day_field import DayField
from perishgui.ui.kit.widgets import (
    FAINT,
    STRETCH,
    WARNING,
    Choice,
    OneLine,
    Text,
    button,
    column,
    row,
    tooltip,
)

_WARNINGS_SHOWN, _MOST_BUTTONS, _NOTE_LENGTH = 3, 6, 400
_LEAVE_OUT = "leave out"
DATE_ORDERS = (("Day first", DateOrder.DAY_FIRST), ("Month first", DateOrder.MONTH_FIRST))


class FileCard(Card):
    """It holds the file's `choices`, whichever control made them."""

    changed = Signal()

    def __init__(self, table: Table, day: date, can_be_left_out: bool) -> None:
        self.table, self.choices = table, table.choices
        self.found: Finding | None = None
        self.name = OneLine(table.name, bold=True)
        self.name.setToolTip(tooltip(str(table.path or "")))
        self.recalled = OneLine("As last time" if table.is_recalled else "", FAINT)
        self.recalled.setMinimumWidth(self.recalled.sizeHint().width())
        self.kind = Choice("Kind of file", ((kind.caption, kind.value) for kind in TableKind))
        if can_be_left_out:
            self.kind.addItem("Leave it out", _LEAVE_OUT)
        self.kind.setPlaceholderText("Which kind?")
        self.kind.setCurrentIndex(self.kind.findData(str(table.choices.kind)))
        self.store, self.day = Choice("Store").narrow(), DayField("Day", day)
        self.fold = QToolButton(autoRaise=True)
        self.fold.setText("Details")
        self.fold.setCheckable(True)
        self.fold.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.lines, self.warnings = Text(), Text(role=WARNING)
        self.notes = Text(role=FAINT)
        self.problem = Text(role=WARNING, bold=True)
        self.answers: list[QPushButton] = []
        self._answers = row(STRETCH)
        for widget in (self.store, self.day, self.lines, self.warnings, self.notes, self.problem):
            widget.hide()
        self.fold.setEnabled(False)
        top = row(
            self.name, self.recalled, self.day, self.store, self.kind, self.fold, grow=self.name
        )
        layout = column(top, self.problem, self._answers, self.lines, self.warnings, self.notes)
        layout.setSpacing(4)
        super().__init__(layout, 12, 8)
        self._show_arrow()
        self.fold.toggled.connect(self._show_arrow)
        self.kind.activated.connect(lambda: self._choose_kind(self.kind.currentData()))
        self.store.activated.connect(lambda: self.choose(store=self.store.currentData()))
        self.day.chosen.connect(lambda day: self.choose(day=day))
        self.day.refused.connect(self.problem.say)

    def choose(self, **values: Any) -> None:
        self.choices = replace(self.choices, **values)
        self.recalled.clear()
        self.changed.emit()

    def present(self, found: Finding) -> None:
        self.found = found
        self.lines.say("Left out." if found.choices.is_left_out else "\n".join(found.lines))
        warnings = [f"⚠ {text}" for text in found.warnings[:_WARNINGS_SHOWN]]
        if more := len(found.warnings) - len(warnings):
            warnings.append(f"{more:,} more are under Details.")
        self.warnings.say("\n".join(warnings))
        self.notes.say(shortened(" ".join(found.notes), _NOTE_LENGTH))
        self.notes.setToolTip("".join(map(tooltip, found.notes)))
        self.problem.say(found.problem)
        self.fold.setEnabled(found.sheet is not None or self.fold.isChecked())
        self.store.offer([("Any store", None), *((store, store) for store in found.stores)])
        self.store.choose(found.store)
        self.store.setVisible(bool(found.stores))
        self.day.setVisible(found.day is not None)
        if found.day:
            self.day.show_day(found.day)
        self._offer_answers(found)

    def _offer_answers(self, found: Finding) -> None:
        for old in self.answers:
            old.hide()
            old.deleteLater()
        offers: list[tuple[str, Any]] = []
        if found.topic is Topic.KIND:
            kinds = self.table.readings or TableKind
            offers = [(kind.caption, partial(self._choose_kind, kind.value)) for kind in kinds]
        elif found.topic is Topic.DATE_ORDER:
            offers = [(text, partial(self.choose, date_order=each)) for text, each in DATE_ORDERS]
        elif found.topic is Topic.STORE and len(found.stores) <= _MOST_BUTTONS:
            offers = [(store, partial(self.choose, store=store)) for store in found.stores]
        self.answers = [button(text.replace("&", "&&"), act) for text, act in offers]
        for at, answer in enumerate(self.answers):
            self._answers.insertWidget(at, answer)
            answer.show()
        if self.answers:
            self.answers[0].setFocus()

    def _choose_kind(self, value: str) -> None:
        """What was chosen for one kind means nothing for another."""
        old = self.choices
        self.kind.choose(value)
        if value not in (_LEAVE_OUT, old.kind):
            self.choices = Choices(TableKind(value), sheet=old.sheet, encoding=old.encoding)
        self.choose(is_left_out=value == _LEAVE_OUT)

    def _show_arrow(self) -> None:
        is_open = self.fold.isChecked()
        self.fold.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
