"""The weeks that have passed against what was planned, what stickers sold, and the back-test."""

from collections.abc import Callable
from importlib import import_module

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QMenu, QProgressBar, QStackedWidget, QWidget

from perishgui.ledger.book import Kind
from perishgui.progress import Progress
from perishgui.ui.kit.cards import leading
from perishgui.ui.kit.flat_tabs import FlatTabs
from perishgui.ui.kit.widgets import (
    STRETCH,
    Choice,
    button,
    column,
    menu_button,
    named,
    panel,
    row,
)
from perishgui.ui.kit.worker import STEPS, Worker
from perishgui.ui.pages.page import Page
from perishgui.ui.pages.results_view import ResultsView
from perishgui.ui.state.document import Document
from perishgui.ui.state.solving import Solving

_SPANS, _USUAL_SPAN = (4, 8, 13, 26, 52), 8
_NO_SALES = (
    "No sales are recorded yet",
    "Bring in a till export, and each week's sales, waste and profit appear here beside the plan. "
    "Deliveries and a waste log make them more exact.",
)
_BY_THE_WEEK = (
    "This project is planned by the week",
    "Results come from a ledger of days. A sales history by the week can still be back-tested.",
)


class ResultsPage(Page):
    title = "Results"

    def __init__(
        self,
        document: Document,
        solving: Solving,
        bring_in: Callable[[], None],
        open_example: Callable[[], None],
    ) -> None:
        super().__init__(document, solving)
        self._bring_in, self._open_example = bring_in, open_example

    def build(self) -> QWidget:
        self.views: list[ResultsView] = []
        self._loader = Worker(self)
        self.tabs, self._stack = FlatTabs("Results"), QStackedWidget()
        self.span = Choice("Period", [(f"Last {count} weeks", count) for count in _SPANS])
        self.span.choose(_USUAL_SPAN)
        self.export = menu_button("E&xport", self._fill_menu)
        self._bar = named("Progress", QProgressBar(maximum=STEPS, textVisible=False))
        self._bar.setFixedWidth(160)
        self.bring = leading(button("Bring in files…", self._bring_in))
        self.history = button("Back-test a sales history…", self._test_a_history)
        self.example = button("See the example shop", self._open_example)
        self.export.setEnabled(False)
        self.span.activated.connect(self.refresh)
        self.document.loading.connect(self._start_afresh)
        top = row(self.tabs, STRETCH, self._bar, self.span, self.export)
        return panel(column(top, self._stack, grow=self._stack), 8)

    @property
    def view(self) -> ResultsView:
        return self.views[self.tabs.currentIndex()]

    def refresh(self) -> None:
        project = self.document.project
        has_sales = project.daily and any(Kind.SALES in e.book.packed for e in project.entries)
        if has_sales and not self.views:
            self.explain("Reading the ledger…")
            if not self._loader.busy:
                self._loader.start(_load_analyses, lambda _: self._add_views())
        elif has_sales or (self.views and self.back_test.history):
            with QSignalBlocker(self.tabs):
                self._offer_ledger_views(has_sales)
                if not has_sales:
                    self.tabs.setCurrentIndex(self.views.index(self.back_test))
            self._stack.setCurrentWidget(self.view)
            self.view.follow(self.span.currentData())
            self._show_state()
            self.reveal()
        elif project.daily:
            self.explain(*_NO_SALES, self.bring, self.history, self.example)
        else:
            self.explain(*_BY_THE_WEEK, self.history)

    def _add_views(self) -> None:
        from perishgui.ui.pages.results_backtest import BackTestView
        from perishgui.ui.pages.results_stickers import StickersView
        from perishgui.ui.pages.results_weeks import WeeksView

        self._loader.cancel()
        self.weeks, self.stickers = WeeksView(self.document), StickersView(self.document)
        self.back_test = BackTestView(self.document)
        self.views = [self.weeks, self.stickers, self.back_test]
        for view in self.views:
            self.tabs.addTab(view.title)
            self._stack.addWidget(view)
            view.worker.progressed.connect(self._bar.setValue)
            view.worker.busy_changed.connect(self._show_state)
            view.shown.connect(self._show_state)
        self.tabs.currentChanged.connect(self.refresh)
        self.follow()

    def _test_a_history(self) -> None:
        if not self.views:
            self._add_views()
        self.back_test.choose_history()
        self.refresh()

    def _start_afresh(self) -> None:
        for view in self.views:
            view.forget()
        # The project is about to change, and the page follows it then.
        with QSignalBlocker(self.tabs):
            self._offer_ledger_views(True)
            self.tabs.setCurrentIndex(0)

    def _offer_ledger_views(self, offered: bool) -> None:
        # Setting what a tab already has would make Qt forget to lay the bar out.
        if self.tabs.isTabVisible(0) != offered:
            for index in (0, 1):
                self.tabs.setTabVisible(index, offered)

    def _show_state(self) -> None:
        if not self.view.worker.busy:
            self._bar.reset()
        self._bar.setVisible(self.view.worker.busy)
        self.export.setEnabled(self.view.is_current)

    def _fill_menu(self, menu: QMenu) -> None:
        self.view.add_export_actions(menu)


def _load_analyses(_: Progress) -> None:
    """They bring in SciPy and the compiled kernels, which would hold the window up for a second."""
    for name in ("review", "sticker_evidence", "back_tests"):
        import_module(f"perishgui.analysis.{name}")
