"""The pages, under a bar that chooses one of them and filters them all."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from perishgui.ui.kit import theme
from perishgui.ui.kit.flat_tabs import FlatTabs
from perishgui.ui.kit.widgets import STRETCH, column, enlarged, panel, row
from perishgui.ui.pages.page import Page


class Frame(QWidget):
    turned = Signal()

    def __init__(self, pages: Sequence[Page], filter_bar: QWidget) -> None:
        super().__init__()
        self.pages = pages
        self.bar, self._stack = enlarged(FlatTabs("Pages"), 1.1), QStackedWidget()
        for page in pages:
            self.bar.addTab(page.title)
            self._stack.addWidget(page)
        self.bar.currentChanged.connect(self._stack.setCurrentIndex)
        self.bar.currentChanged.connect(self.turned)
        self._top = top = panel(line := row(self.bar, STRETCH, filter_bar))
        line.setContentsMargins(4, 0, 8, 0)
        self.setLayout(layout := column(top, self._stack, grow=self._stack, margin=0))
        layout.setSpacing(0)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.colours()
        lighter = theme.blend(colours.window, "white", 1 if colours is theme.LIGHT else 0.06)
        with QPainter(self) as painter:
            painter.fillRect(self._top.geometry(), lighter)

    @property
    def current(self) -> Page:
        return self.pages[self.bar.currentIndex()]

    def turn_to(self, page: Page) -> None:
        if page is not self.current:
            self.bar.setCurrentIndex(self.pages.index(page))
            page.setFocus(Qt.FocusReason.ShortcutFocusReason)
