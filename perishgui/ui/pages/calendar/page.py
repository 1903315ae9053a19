"""The month, what it asks of the planner, and every edit to the calendar."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from PySide6.QtWidgets import QToolButton, QWidget

from perishgui.analysis.month import Effect, Month, month_of
from perishgui.demand.closures import Closure
from perishgui.model.calendar import Calendar, Event, EventKind
from perishgui.model.calendar_checks import with_events
from perishgui.model.holidays import country_of_this_computer, place_name
from perishgui.model.scenario import Scenario
from perishgui.model.week import MONTHS
from perishgui.progress import Progress
from perishgui.project import Entry, Project
from perishgui.ui.dialogs.calendar_entry import CalendarEntry, CountryDialog
from perishgui.ui.kit.cards import Card, Notices, leading
from perishgui.ui.kit.exports import export_table
from perishgui.ui.kit.prompts import run_dialog
from perishgui.ui.kit.widgets import (
    FAINT,
    STRETCH,
    OneLine,
    Text,
    button,
    column,
    enlarged,
    named,
    panel,
    row,
    split,
)
from perishgui.ui.kit.worker import Worker
from perishgui.ui.pages.calendar.grid import MonthGrid
from perishgui.ui.pages.calendar.lists import DayCard, EntryList
from perishgui.ui.pages.calendar.wording import closure_question
from perishgui.ui.pages.page import Page
from perishgui.ui.state.document import Document
from perishgui.ui.state.learning import edit_and_learn
from perishgui.ui.state.solving import Solving

_DOUBTS_NAMED = 50
_BY_THE_WEEK = "This project is by the week", "Only a project by the day has dated days."


class CalendarPage(Page):
    title = "Calendar"
    clock: Callable[[], date] = staticmethod(date.today)

    def __init__(self, document: Document, solving: Solving, bring_in: Callable[[], None]) -> None:
        super().__init__(document, solving)
        self._bring_in = bring_in

    def build(self) -> QWidget:
        self.grid, self.day, self.entries = MonthGrid(self.clock()), DayCard(), EntryList()
        self.name = enlarged(Text(bold=True), 1.55)
        self.name.setMinimumWidth(self.name.fontMetrics().horizontalAdvance("September 0000 "))
        self.earlier = self._turner("‹", "The month before", -1)
        self.later = self._turner("›", "The month after", 1)
        self.this_month = button("Today", lambda: self.grid.go_to(self.grid.today))
        self.country = button("Public holidays…", self._choose_country)
        self.use_country = button("", lambda: self._set_country(self._suggested))
        self.closed = button("Yes, closed", self._confirm_closure)
        self.open = button("No, open…", self._deny_closure)
        self.question, self.doubts = Notices(self.closed, self.open), Notices()
        self.no_country = Notices(self.use_country)
        self.add = leading(button("&Add an entry…", self._add))
        self.bring = button("&Bring in files…", self._bring_in)
        self.export = button("E&xport…", self._export)
        self.worker = Worker(self)
        self._asked: tuple[Project, Sequence[Entry], range, date] | None = None
        self._suggested: str | None = None
        self._select: Event | None = None

        self.grid.moved.connect(self.refresh)
        self.grid.activated.connect(self._add)
        self.day.factor_wanted.connect(self._overwrite)
        self.entries.chosen.connect(self._go_to)
        self.entries.edit_wanted.connect(self._edit)
        self.entries.removal_wanted.connect(lambda e: self._change(f"Remove “{e.title}”", [], [e]))
        self.worker.failed.connect(lambda problem: self.doubts.say([problem]))
        self.setFocusProxy(self.grid)

        side = split({self.day: 45, self.entries: 55}, down=True)
        across = split({Card(column(self.grid)): 60, side: 40})
        top = row(self.name, self.earlier, self.later, self.this_month, STRETCH, self.country)
        key = OneLine("×1.5 is half as much again as on a usual day of that weekday.", FAINT)
        footer = row(self.bring, self.export, key, self.add, grow=key)
        notices = self.no_country, self.question, self.doubts
        return panel(column(top, *notices, across, footer, grow=across), 8)

    def refresh(self) -> None:
        project, grid = self.document.project, self.grid
        if not project.entries:
            self.ask_for_products()
            return
        if not project.daily:
            self.explain(*_BY_THE_WEEK)
            return
        grid.today = self.clock()
        self.name.setText(f"{MONTHS[grid.in_month.month - 1]} {grid.in_month.year}")
        self.export.setEnabled(bool(project.calendar.events))
        asked, old = (project, self.document.found, grid.month.days, grid.today), self._asked
        is_same = old and old[0] is project and old[1] is asked[1] and old[2:] == asked[2:]
        # While plans keep arriving, work that was begun afresh for each would never end.
        is_due = not (old and self.worker.busy) or old[0].calendar is not project.calendar
        if not is_same and (is_due or (old and old[2:] != asked[2:])):
            self._asked = asked
            self.worker.start(partial(_look, *asked), self._present)
        self.day.show_day(grid.month, grid.day, is_ready=not self.worker.busy)
        self.reveal()

    def _turner(self, sign: str, name: str, months: int) -> QToolButton:
        made = enlarged(named(name, QToolButton(autoRaise=True)), 1.3)
        made.setText(sign)
        made.setToolTip(name)
        made.clicked.connect(lambda: self.grid.turn(months))
        return made

    def _present(self, found: tuple[Month, str | None, str]) -> None:
        month, self._suggested, place = found
        self.grid.show_month(month)
        self.entries.show_month(month, self.document.units, self._select)
        self._select = None
        is_set = place and not self._suggested
        self.country.setText(f"Public ho&lidays: {place if is_set else 'none'}…")
        self.use_country.setText(f"Use {place}")
        hint = "The forecast knows no public holidays yet. This computer's country may be yours."
        self.no_country.say([hint] if self._suggested else [])
        self.question.say(closure_question(self._next_closures()))
        doubts = [doubt.message for doubt in month.doubts[:_DOUBTS_NAMED]]
        if more := len(month.doubts) - len(doubts):
            doubts.append(f"{more:,} more clash or match no product.")
        self.doubts.say(doubts)
        self.follow()

    def _next_closures(self) -> list[Closure]:
        """One day is asked about at a time."""
        closures = self.grid.month.closures
        return [each for each in closures if each.day == closures[0].day]

    def _closure_events(self) -> list[Event]:
        closures, stores = self._next_closures(), {s.store for s in self.document.project.scenarios}
        if {each.store for each in closures} == stores:
            return [replace(closures[0].event, store=None)]
        return [each.event for each in closures]

    def _confirm_closure(self) -> None:
        if events := self._closure_events():
            self._change(f"Close on {events[0].title}", events)

    def _deny_closure(self) -> None:
        """An open day that was always shut has no past, so it needs the planner's factor."""
        if events := self._closure_events():
            self._ask("Open on that day", replace(events[0], kind=EventKind.DEMAND, factor=1), True)

    def _add(self) -> None:
        store, category, _ = self.document.filter
        draft = Event(*self.grid.span, EventKind.CLOSED, store=store, category=category)
        self._ask("Add an entry", draft)

    def _edit(self, event: Event) -> None:
        self._ask("Edit the entry", event, replacing=[event])

    def _overwrite(self, effect: Effect, product: Scenario | None) -> None:
        store, category, search = self.document.filter
        if search and len(effect.products) == 1:
            product = effect.products[0][0]
        if product:
            draft = effect.overwriting(name=product.name, store=product.store)
        else:
            draft = effect.overwriting(store=store, category=category)
        self._ask("Set the factor", draft, True, [draft] if draft == effect.event else [])

    def _ask(
        self, title: str, draft: Event, asks_factor: bool = False, replacing: Collection[Event] = ()
    ) -> None:
        dialog = CalendarEntry(self, title, self.document.project, draft, asks_factor)
        if run_dialog(dialog):
            verb = "Change" if replacing else "Add"
            self._change(f"{verb} “{dialog.entry.title}”", [dialog.entry], replacing)
            self._go_to(dialog.entry)

    def _go_to(self, event: Event) -> None:
        if not event.first <= self.grid.day <= event.last:
            self.grid.go_to(event.first, turn=event.first.toordinal() not in self.grid.month.days)

    def _change(self, label: str, new: Sequence[Event], gone: Collection[Event] = ()) -> None:
        calendar = self.document.project.calendar
        if [*new] != [*gone]:
            kept = tuple(event for event in calendar.events if event not in gone)
            self._select = new[0] if new else None
            self._save(label, with_events(replace(calendar, events=kept), new))

    def _choose_country(self) -> None:
        if run_dialog(dialog := CountryDialog(self, self.document.project.calendar.country)):
            self._set_country(dialog.code)

    def _set_country(self, code: str | None) -> None:
        self._save("Choose the holidays", replace(self.document.project.calendar, country=code))

    def _save(self, label: str, calendar: Calendar) -> None:
        project = replace(self.document.project, calendar=calendar)
        edit_and_learn(self, self.document, label.replace("&", "&&"), project)

    def _export(self) -> None:
        from perishgui.files.reports.calendar_table import calendar_table

        table = calendar_table(self.document.project.calendar.events)
        export_table(self, f"{self.document.title} calendar", table)


def _look(
    project: Project, entries: Sequence[Entry], days: range, today: date, progress: Progress
) -> tuple[Month, str | None, str]:
    """With a country to suggest, and its name or that of the project's. Both load `holidays`."""
    suggested = None if project.calendar.country else country_of_this_computer()
    code = project.calendar.country or suggested
    month = month_of(project, entries, days, today, progress)
    return month, suggested, place_name(code) if code else ""
