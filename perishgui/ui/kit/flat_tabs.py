"""A row of titles, of which the chosen one is underlined."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QTabBar, QTabWidget


class FlatTabs(QTabBar):
    """Painted here, because a style sheet would keep its colours when the theme changes."""

    def __init__(self, name: str) -> None:
        super().__init__(expanding=False, usesScrollButtons=False, drawBase=False)
        self.setAccessibleName(name)

    def tabSizeHint(self, index: int) -> QSize:
        metrics = self.fontMetrics()
        width = metrics.horizontalAdvance(self.tabText(index))
        return QSize(width + 8 * metrics.height() // 5, metrics.height() + 16)

    def minimumTabSizeHint(self, index: int) -> QSize:
        return self.tabSizeHint(index)

    def paintEvent(self, event: QPaintEvent) -> None:
        palette = self.palette()
        with QPainter(self) as painter:
            for index in range(self.count()):
                box, chosen = self.tabRect(index), index == self.currentIndex()
                font = self.font()
                font.setBold(chosen)
                painter.setFont(font)
                painter.setPen((palette.link() if chosen else palette.windowText()).color())
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, self.tabText(index))
                if chosen:
                    painter.fillRect(box.adjusted(6, box.height() - 3, -6, 0), palette.link())
                if chosen and self.hasFocus():
                    painter.setPen(QPen(palette.link(), 1, Qt.PenStyle.DotLine))
                    painter.drawRect(box.adjusted(6, 3, -7, -6))


class FlatTabWidget(QTabWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setTabBar(FlatTabs(name))
        self.setDocumentMode(True)
        self.tabBar().setDrawBase(False)
