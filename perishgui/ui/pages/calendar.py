"""Closures, holidays, promotions and events, month by month."""

from perishgui.ui.pages.page import Page


class CalendarPage(Page):
    title = "Calendar"

    def refresh(self) -> None:
        self.explain(self.title, "Closed days, holidays, promotions and events appear here.")
