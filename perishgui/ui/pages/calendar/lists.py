"""Beside the month: the chosen day's lifts, and the calendar's entries."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from PySide6.QtCore import Qt, Signal, SignalInstance
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QHeaderView

from perishgui.analysis.month import Effect, Month
from perishgui.demand.dated import LiftSource
from perishgui.model.calendar import Event, EventKind
from perishgui.model.scenario import Scenario
from perishgui.model.units import Units
from perishgui.model.week import MONTHS, WEEKDAYS, span_name
from perishgui.ui.kit.cards import Card
from perishgui.ui.kit.flat_tabs import FlatTabs
from perishgui.ui.kit.table_view import TableView
from perishgui.ui.kit.widgets import (
    FAINT,
    STRETCH,
    Choice,
    OneLine,
    Text,
    button,
    column,
    enlarged,
    row,
)
from perishgui.ui.pages.calendar.wording import SOURCES, basis, times, what


class _Lines(Sequence[list[str]]):
    """Worded only when shown, since a holiday has a line for every product."""

    def __init__(self, effect: Effect) -> None:
        self._products = effect.products

    def __len__(self) -> int:
        return len(self._products)

    def __getitem__(self, at: Any) -> Any:
        if isinstance(at, slice):
            return [self[each] for each in range(len(self))[at]]
        scenario, lift = self._products[at]
        factor = None if lift.source is LiftSource.UNKNOWN else lift.factor
        return [scenario.title, times(factor), SOURCES[lift.source]]


class DayCard(Card):
    """`factor_wanted` carries an effect, and the product if it is for only one."""

    factor_wanted = Signal(object, object)

    def __init__(self) -> None:
        self.date, self.about = enlarged(OneLine(bold=True), 1.15), Text(role=FAINT)
        self.cause, self.lift = Choice("Cause").narrow(), Text(bold=True)
        self.basis, self.products = Text(role=FAINT), TableView("Lift by product")
        self.overwrite = button("", lambda: self.factor_wanted.emit(self.effect, None))
        self._effects: Sequence[Effect] = ()
        self._top = row(self.lift, self.cause, self.overwrite, grow=self.lift)
        layout = column(self.date, self.about, self._top, self.basis, self.products, STRETCH)
        layout.setStretchFactor(self.products, 1000)
        layout.setSpacing(4)
        super().__init__(layout, 12, 8)
        self.cause.activated.connect(self._show_effect)
        self.products.activated.connect(self._overwrite_product)

    @property
    def effect(self) -> Effect:
        return self._effects[self.cause.currentIndex()]

    def show_day(self, month: Month, day: date, is_ready: bool) -> None:
        self.date.setText(f"{WEEKDAYS[day.weekday()]} {day.day} {MONTHS[day.month - 1]}")
        self._effects, chosen = month.effects.get(day, ()), self.cause.currentText()
        events = month.events_on(day)
        stops = [e for e in events if e.kind in (EventKind.CLOSED, EventKind.NO_DELIVERY)]
        said = [": ".join(filter(None, (e.kind.capitalize(), e.scope))) for e in stops[:4]]
        if (holiday := month.holidays.get(day)) and all(e.cause != holiday for e in self._effects):
            said.insert(0, holiday)
        if is_ready and not self._effects and day not in month.closed:
            said.append(f"Demand is that of a usual {WEEKDAYS[day.weekday()]}.")
        self.about.say(" · ".join(said))
        causes = (f"{e.cause}: {e.event.scope if e.event else ''}" for e in self._effects)
        self.cause.offer((cause.removesuffix(": "),) * 2 for cause in causes)
        self.cause.choose(chosen)
        self.cause.setVisible(len(self._effects) > 1)
        for widget in (self.lift, self.overwrite, self.basis, self.products):
            widget.setVisible(bool(self._effects))
        if self._effects:
            self._show_effect()

    def _show_effect(self) -> None:
        effect = self.effect
        figure = "× ?" if effect.factor is None else times(effect.factor)
        is_said = len(self._effects) > 1 or effect.cause in self.date.text()
        self.lift.setText(f"{'Demand' if is_said else effect.cause}  {figure}")
        self.basis.setText(basis(effect.sources))
        self.overwrite.setText("Give a fact&or…" if effect.factor is None else "&Overwrite…")
        self.products.show_rows(("Product", "Lift", "Basis"), _Lines(effect), numeric=[1])
        self.products.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)

    def _overwrite_product(self) -> None:
        scenario: Scenario = self.effect.products[self.products.currentIndex().row()][0]
        self.factor_wanted.emit(self.effect, scenario)


class EntryList(Card):
    chosen = Signal(object)
    edit_wanted = Signal(object)
    removal_wanted = Signal(object)

    def __init__(self) -> None:
        self.tabs, self.view = FlatTabs("Entries"), TableView("Calendar entries")
        self.tabs.addTab("")
        self.tabs.addTab("")
        digit = self.view.fontMetrics().horizontalAdvance("0")
        self.view.horizontalHeader().setMinimumSectionSize(8 * digit)
        self.edit = button("Edi&t…", lambda: self._send(self.edit_wanted))
        self.remove = button("&Remove", lambda: self._send(self.removal_wanted))
        self.hint = Text("Double-click a day to add a closure, a promotion or an event.", FAINT)
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.events: Sequence[Event] = ()
        self._month, self._units = Month(range(0)), Units()
        layout = column(row(self.tabs, STRETCH, self.edit, self.remove), self.view, self.hint)
        layout.setStretchFactor(self.hint, 1)
        super().__init__(layout)
        self.tabs.currentChanged.connect(lambda: self._fill(self.current))
        self.view.clicked.connect(lambda: self._send(self.chosen))
        self.view.activated.connect(self.edit.click)
        self.view.selectionModel().selectionChanged.connect(self._enable)
        delete = QShortcut(QKeySequence.StandardKey.Delete, self.view, self.remove.click)
        delete.setContext(Qt.ShortcutContext.WidgetShortcut)

    @property
    def current(self) -> Event | None:
        rows = self.view.selectionModel().selectedRows()
        return self.events[rows[0].row()] if rows else None

    def show_month(self, month: Month, units: Units, select: Event | None) -> None:
        self._month, self._units = month, units
        self._fill(select or self.current)

    def _fill(self, select: Event | None) -> None:
        month = self._month
        in_view = [e for e in month.events if (at := e.within(month.days)).start < at.stop]
        self.tabs.setTabText(0, f"This month ({len(in_view):,})")
        self.tabs.setTabText(1, f"All ({len(month.events):,})")
        self.events = month.events if self.tabs.currentIndex() else in_view
        doubted, factors = {e for doubt in month.doubts for e in doubt.events}, month.factors
        years = {date.fromordinal(day).year for day in month.days[15:16]}
        rows = [
            (
                span_name(e.first, e.last) + ("" if e.last.year in years else f" {e.last.year}"),
                what(e, self._units), e.scope or "Everything",
                times(factors.get(e, e.factor)) if e in factors or e.factor is not None else "",
            )
            for e in self.events
        ]  # fmt: skip
        marked = {at for at, event in enumerate(self.events) if event in doubted}
        self.view.show_rows(("When", "What", "For", "Lift"), rows, [3], marked)
        for words in (1, 2):
            self.view.horizontalHeader().setSectionResizeMode(words, QHeaderView.ResizeMode.Stretch)
        self.view.setVisible(bool(rows))
        self.hint.setVisible(not rows)
        if select in self.events:
            self.view.selectRow(self.events.index(select))
        self._enable()

    def _enable(self) -> None:
        for control in (self.edit, self.remove):
            control.setEnabled(self.current is not None)

    def _send(self, signal: SignalInstance) -> None:
        if event := self.current:
            signal.emit(event)
