"""The weeks that have passed, against what was planned."""

from perishgui.ui.pages.page import Page


class ResultsPage(Page):
    title = "Results"

    def refresh(self) -> None:
        self.explain(self.title, "Recorded weeks appear here, beside what was planned for them.")
