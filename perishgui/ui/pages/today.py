"""The morning's work: what needs a look, the orders, the markdowns and what to count."""

from collections.abc import Callable

from PySide6.QtWidgets import QProgressBar, QWidget

from perishgui.model.units import counted
from perishgui.project import Entry
from perishgui.ui.dialogs.count_by_date import CountByDate
from perishgui.ui.kit.cards import leading
from perishgui.ui.kit.prompts import run_dialog
from perishgui.ui.kit.widgets import (
    FAINT,
    OneLine,
    button,
    column,
    menu_button,
    named,
    panel,
    row,
    split,
    tooltip,
)
from perishgui.ui.kit.worker import STEPS
from perishgui.ui.pages.morning_files import MorningFiles
from perishgui.ui.pages.page import Page
from perishgui.ui.panels.line_detail import LineDetail
from perishgui.ui.panels.morning_lists import MorningLists
from perishgui.ui.panels.today_header import TodayHeader
from perishgui.ui.state.advice import Advice
from perishgui.ui.state.document import Document
from perishgui.ui.state.learning import edit_and_learn
from perishgui.ui.state.order_desk import OrderDesk
from perishgui.ui.state.solving import Solving

_NOT_PLANNED = "No plans yet", "Each morning's orders and markdowns come from the products' plans."
_ONLY_STEADY = (
    "Every morning is the same",
    "So is the order, and the Range page lists it. For orders that follow the stock, set a lead "
    "time or a demand variability on the Product page, and plan again.",
)


class TodayPage(Page):
    title = "Today"

    def __init__(
        self,
        document: Document,
        solving: Solving,
        save: Callable[[], bool],
        bring_in: Callable[[], None],
        paste: Callable[[str], None],
    ) -> None:
        super().__init__(document, solving)
        self._save, self._bring_in, self._paste = save, bring_in, paste
        self._sorting = False

    def build(self) -> QWidget:
        self.desk = desk = OrderDesk(self.document, self)
        self.files = files = MorningFiles(self, self.document, desk, self._save)
        self.header, self.lists = TodayHeader(self.document, desk), MorningLists(desk)
        self.detail = LineDetail(self._count_by_date, self._correct)
        self.plan = leading(button("Plan all", self.solving.solve_all))
        self.bring = button("&Bring in files…", self._bring_in)
        self.more = menu_button("&More", files.fill_menu)
        self.confirm = leading(button("", files.confirm))
        self.standing = OneLine(role=FAINT)
        self._bar = named("Progress", QProgressBar(maximum=STEPS, textVisible=False))
        self._bar.setFixedWidth(120)
        self._bar.hide()
        self._outcome = ""
        self._wants_cursor = False

        desk.advised.connect(self._present)
        desk.day_changed.connect(self._turn_day)
        desk.worker.progressed.connect(self._show_progress)
        desk.worker.busy_changed.connect(self._bar.hide)
        desk.worker.failed.connect(lambda problem: self.explain("There is no advice", problem))
        files.written.connect(self._take_outcome)
        self.lists.line_chosen.connect(self._share_line)
        self.lists.paste_wanted.connect(lambda: self._paste("count"))
        self.setFocusProxy(self.lists)

        across = split({self.lists: 70, self.detail: 30})
        footer = row(
            self.bring, self.more, self.standing, self._bar, self.confirm, grow=self.standing
        )
        self._present()
        return panel(column(self.header, across, footer, grow=across), 8)

    def refresh(self) -> None:
        self.desk.follow_clock()
        entries = self.document.project.entries
        if not entries:
            self.ask_for_products()
        elif self.desk.morning.counts or any(entry.plan for entry in entries):
            self.header.show_day()
            self.desk.update()
            self.reveal()
        elif any(entry.scenario.has_real_weeks or entry.book for entry in entries):
            self.explain(*_NOT_PLANNED, self.plan)
        else:
            self.explain(*_ONLY_STEADY)

    def sort_afresh(self) -> None:
        """With the next advice. After a mere edit, the lines keep their places."""
        self._sorting = True

    def start_counting(self) -> None:
        """Put the cursor where the count is typed, as soon as the lines are there."""
        self._wants_cursor = self.built and self.desk.worker.busy
        if self.showing_content and not self._wants_cursor:
            self.lists.start_counting()

    def _present(self) -> None:
        advice = self.desk.advice
        if not advice:
            self._outcome = ""
        self.header.show_advice(advice)
        self.lists.show_advice(advice, afresh=self._sorting or not advice)
        self._sorting = False
        self.detail.show_line(self.lists.line, advice)
        self._show_standing(advice)
        if advice:
            self.follow()
            if self._wants_cursor:
                self.start_counting()

    def _show_standing(self, advice: Advice | None) -> None:
        store, said = self.document.store_filter, []
        label = f"Confirm {store.replace('&', '&&')}" if store else "Confirm"
        daily = self.document.project.daily
        self.confirm.setText(f"{label} and &write the sheets" if daily else "&Write the sheets")
        self.confirm.setEnabled(bool(advice and advice.can_confirm))
        if advice and advice.is_confirmed and advice.unconfirmed:
            said = [f"{counted(advice.unconfirmed, 'order')} not as confirmed. Confirm again."]
        elif advice and (advice.is_confirmed or not daily):
            said = ["✓ Confirmed." if daily else "", self._outcome]
        if advice and len(advice.shown) < len(advice.lines):
            said.append(f"The sheets cover all {len(advice.lines):,} products, shown or not.")
        self.standing.setText(text := " ".join(filter(None, said)))
        self.standing.setToolTip(tooltip(text))

    def _show_progress(self, steps: int) -> None:
        # The first news comes at once, and quick work should not make the bar flash.
        self._bar.setVisible(not self.desk.advice or 0 <= self._bar.value() < steps)
        self._bar.setValue(steps)

    def _turn_day(self) -> None:
        self.header.show_day()
        self.follow()

    def _take_outcome(self, text: str) -> None:
        self._outcome = text
        self._show_standing(self.desk.advice)

    def _entry(self) -> Entry | None:
        return self.desk.entry(line) if (line := self.lists.line) else None

    def _share_line(self) -> None:
        """The Product page is then about the same product."""
        self.detail.show_line(self.lists.line, self.desk.advice)
        if entry := self._entry():
            self.document.select([entry.key])

    def _count_by_date(self) -> None:
        if entry := self._entry():
            count, days = self.desk.count(entry), self.document.project.period_days
            dialog = CountByDate(self, entry.scenario, count, self.desk.day, days)
            if run_dialog(dialog):
                self.desk.set_lots(entry, dialog.lots)

    def _correct(self) -> None:
        from perishgui.ui.dialogs.recorded_days import RecordedDays

        if entry := self._entry():
            dialog = RecordedDays(self, entry, self.desk.day)
            if run_dialog(dialog):
                project = self.document.project.with_books({entry.key: dialog.book})
                edit_and_learn(self, self.document, "Correct the recorded days", project)
