"""What needs a look, above the orders, the markdowns and what to count."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QCheckBox, QStackedWidget, QWidget

from perishgui.model.catalogue import Identity
from perishgui.morning.line import Line
from perishgui.ui.kit.cards import Card
from perishgui.ui.kit.flat_tabs import FlatTabs
from perishgui.ui.kit.prompts import warn
from perishgui.ui.kit.widgets import FAINT, STRETCH, OneLine, column, outlined, row
from perishgui.ui.panels.order_columns import (
    ESTIMATED,
    MARKDOWNS,
    NEEDS_A_LOOK,
    ORDERS,
    OVERWRITTEN,
    TO_COUNT,
    OrderColumn,
    every_line,
)
from perishgui.ui.panels.order_view import OrderView
from perishgui.ui.state.advice import Advice
from perishgui.ui.state.order_desk import OrderDesk

# More lines than this scroll, and so do those that would take over a quarter of the room.
_LOOKS_IN_VIEW = 6


class MorningLists(QWidget):
    """`line` is the one that was chosen last, in whichever list."""

    line_chosen = Signal()
    paste_wanted = Signal()

    def __init__(self, desk: OrderDesk) -> None:
        super().__init__()
        self._advice: Advice | None = None
        self._chosen: Identity | None = None
        self._is_picked = False
        self.look = OrderView(desk, NEEDS_A_LOOK)
        self.look.setSelectionBehavior(OrderView.SelectionBehavior.SelectRows)
        self.look.setAlternatingRowColors(False)
        self.views = [OrderView(desk, listing) for listing in (ORDERS, MARKDOWNS, TO_COUNT)]
        self.orders, self.markdowns, self.to_count = self.views
        self.tabs, self._stack = FlatTabs("Lists"), QStackedWidget()
        for view in self.views:
            self.tabs.addTab(view.listing.title)
            self._stack.addWidget(view)
        for view in (self.look, *self.views):
            view.line_chosen.connect(partial(self._choose, view))
            view.paste_wanted.connect(self.paste_wanted)
            view.table.rejected.connect(self._refuse, Qt.ConnectionType.QueuedConnection)
        self.everything = outlined(QCheckBox("All products"))
        self.everything.toggled.connect(lambda: self.show_advice(self._advice, afresh=True))
        self.tabs.currentChanged.connect(self._turn)
        self._heading = OneLine(bold=True)
        self._heading.setContentsMargins(4, 2, 0, 2)
        key = OneLine(f"{ESTIMATED} estimated    {OVERWRITTEN} set by you  ", FAINT)
        looking = column(self._heading, self.look)
        working = column(row(self.tabs, STRETCH, key, self.everything), self._stack)
        for layout in (looking, working):
            layout.setSpacing(2)
        lists = Card(working, down=3)
        self.setLayout(column(Card(looking, down=4), lists, grow=lists, margin=0))
        self.everything.hide()
        self.setFocusProxy(self.orders)

    @property
    def line(self) -> Line | None:
        return self._advice.shown.get(self._chosen) if self._advice and self._chosen else None

    def show_advice(self, advice: Advice | None, afresh: bool) -> None:
        """Rows keep their places through typed counts and overrides, unless `afresh`."""
        is_typing = any(view.state() is OrderView.State.EditingState for view in self.views)
        afresh = afresh or not (is_typing or _only_morning_differs(self._advice, advice))
        self._advice = advice
        for view in (self.look, *self.views):
            lines = view.listing.lines(advice) if advice else []
            count = len(lines)
            if advice and view in (self.orders, self.markdowns):
                count = (
                    advice.overview.ordered if view is self.orders else advice.overview.marked_down
                )
            title = f"{view.listing.title} ({count:,})" if count else view.listing.title
            if view is self.look:
                self._heading.setText(f"{title}, largest sum first" if count > 1 else title)
            else:
                self.tabs.setTabText(self.views.index(view), title)
                lines = every_line(advice) if advice and self.everything.isChecked() else lines
            # A list behind another is filled when it comes forward.
            if view in (self.look, self._stack.currentWidget()):
                view.if_empty = _if_empty(view, advice)
                view.show_lines(advice, lines, afresh or view is self.look)
        self._fit(may_shrink=afresh)
        if not self.line or (afresh and not self._is_picked):
            first = (self.look.table.lines or self.orders.table.lines)[:1]
            self._chosen = first[0].identity if first else self._chosen
        self._mark_chosen(scroll=False)

    def start_counting(self) -> None:
        self.tabs.setCurrentIndex(0)
        view = self.orders
        at = max(view.currentIndex().row(), 0)
        view.setCurrentIndex(view.table.index(at, view.position(OrderColumn.STOCK)))
        view.setFocus()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit(may_shrink=True)

    def _fit(self, may_shrink: bool) -> None:
        """After an edit it only grows, so that the list below does not bob up and down."""
        height = self.look.verticalHeader().defaultSectionSize()
        rows = min(len(self.look.table.lines), _LOOKS_IN_VIEW, self.height() // (4 * height))
        self.look.setFixedHeight(max(rows * height, height if may_shrink else self.look.height()))

    def _turn(self, index: int) -> None:
        self._stack.setCurrentIndex(index)
        self.setFocusProxy(self.views[index])
        self.everything.setVisible(index > 0)
        self.show_advice(self._advice, afresh=True)
        self._mark_chosen()

    def _choose(self, view: OrderView) -> None:
        self._is_picked = True
        if view.line and view.line.identity != self._chosen:
            self._chosen = view.line.identity
            self._mark_chosen()
            self.line_chosen.emit()

    def _mark_chosen(self, scroll: bool = True) -> None:
        for view in (self.look, self.views[self.tabs.currentIndex()]):
            if self._chosen and not (view.line and view.line.identity == self._chosen):
                at = max(view.currentIndex().column(), view.position(OrderColumn.PRODUCT))
                view.go_to(self._chosen, at, scroll)

    def _refuse(self, problem: str) -> None:
        warn(self, problem)


def _only_morning_differs(old: Advice | None, new: Advice | None) -> bool:
    if not (old and new and old.filter == new.filter):
        return False
    before, now = old.briefing.project, new.briefing.project
    return before.entries is now.entries and before.calendar is now.calendar


def _if_empty(view: OrderView, advice: Advice | None) -> str:
    if not advice:
        return "Working out the orders… The very first time, this can take half a minute."
    if not advice.shown:
        return ORDERS.if_empty
    return view.listing.if_empty if advice.overview.advised else "There is no advice yet."
