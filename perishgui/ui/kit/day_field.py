"""A date that is typed, stepped or picked.

It is a line edit because QDateEdit reads a typed date piece by piece, into another one.
"""

import re
from collections.abc import Callable
from datetime import date, timedelta
from functools import partial

from PySide6.QtCore import QDate, QLocale, Qt, Signal
from PySide6.QtWidgets import QCalendarWidget, QMenu, QToolButton, QWidget, QWidgetAction

from perishgui.errors import InputError
from perishgui.ledger.book import FIRST_DAY, LAST_DAY, check_days
from perishgui.model.week import WEEKDAYS
from perishgui.ui.kit.form import LineEdit
from perishgui.ui.kit.widgets import named, row

_WEEKDAY = re.compile(r"(mon|tue|wed|thu|fri|sat|sun)[a-z]*[\s,.]*", re.IGNORECASE)


def day_text(day: date) -> str:
    return f"{WEEKDAYS[day.weekday()][:3]} {day}"


def typed_day(text: str, near: date) -> date:
    """Reads “Mon 2026-12-28”, the computer's own short form, and “28 Dec” as the nearest one."""
    weekday = _WEEKDAY.match(text := text.strip())
    rest = text[weekday.end() :] if weekday else text
    years = range(near.year - 1, near.year + 2)
    local = re.sub("y+", "yyyy", QLocale().dateFormat(QLocale.FormatType.ShortFormat))
    forms = "yyyy-M-d", "d MMM yyyy", "d MMMM yyyy", re.sub(r"(d|M)\1", r"\1", local)
    texts = rest, *(f"{rest} {year}" for year in years)
    read = (QLocale.c().toDate(each, form) for each in texts for form in forms)
    days = [
        date(each.year(), each.month(), each.day())
        for each in read
        if each.isValid() and each.year() > 0
    ]
    if not days:
        raise InputError(f"“{text}” is no date such as {near}.")
    day = min(days, key=lambda each: abs(each - near))
    check_days(day.toordinal())
    if weekday and not day_text(day).casefold().startswith(weekday[1].casefold()):
        raise InputError(f"{day} is a {WEEKDAYS[day.weekday()]}.")
    return day


class DayField(QWidget):
    """It only asks: its owner answers `chosen` with `show_day`."""

    chosen = Signal(date)
    refused = Signal(str)

    def __init__(self, name: str, day: date) -> None:
        super().__init__()
        self.text = named(name, LineEdit())
        self.text.setFixedWidth(self.fontMetrics().horizontalAdvance("Wed 0000-00-00") + 16)
        self.text.editingFinished.connect(self._read)
        self.earlier = self._button("The day before", "‹", partial(self._step, -1))
        self.later = self._button("The day after", "›", partial(self._step, 1))
        self.picker = self._button("Pick a day", "▾", self._pick)
        self.setLayout(layout := row(self.earlier, self.text, self.picker, self.later, margin=0))
        layout.setSpacing(1)
        self._day = date.min
        self.show_day(day)

    def show_day(self, day: date) -> None:
        if day != self._day or not self.text.pending:
            self._day = day
            self.text.setText(day_text(day))
            self.text.settle()

    def _button(self, name: str, sign: str, act: Callable[[], None]) -> QToolButton:
        made = named(name, QToolButton(autoRaise=True))
        made.setText(sign)
        made.setToolTip(name)
        made.clicked.connect(lambda: act())
        return made

    def _step(self, days: int) -> None:
        self.chosen.emit(min(max(self._day + timedelta(days), FIRST_DAY), LAST_DAY))

    def _read(self) -> None:
        if self.text.pending:
            typed = self.text.text()
            self.text.setText(day_text(self._day))
            try:
                self.chosen.emit(typed_day(typed, self._day))
            except InputError as error:
                self.refused.emit(str(error))

    def _pick(self) -> None:
        menu, month = QMenu(self), QCalendarWidget()
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        month.setDateRange(*(QDate(d.year, d.month, d.day) for d in (FIRST_DAY, LAST_DAY)))
        month.setSelectedDate(QDate(self._day.year, self._day.month, self._day.day))
        for signal in (month.clicked, month.activated):
            signal.connect(lambda day: self.chosen.emit(day.toPython()))
            signal.connect(menu.close)
        action = QWidgetAction(menu)
        action.setDefaultWidget(month)
        menu.addAction(action)
        menu.popup(self.text.mapToGlobal(self.text.rect().bottomLeft()))
        month.setFocus()
