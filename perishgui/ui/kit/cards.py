"""Rounded surfaces that set the parts of a page apart."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QLayout, QPushButton, QScrollArea, QWidget

from perishgui.ui.kit import theme
from perishgui.ui.kit.widgets import FAINT, OneLine, Text, column, enlarged, row, scrolling, tooltip

_NOTICE_LINES = 3


class Card(QWidget):
    def __init__(self, layout: QLayout, across: int = 6, down: int = 6) -> None:
        super().__init__()
        layout.setContentsMargins(across, down, across, down)
        self.setLayout(layout)

    def fill(self, colours: theme.Colours) -> QColor:
        return QColor(colours.paper)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.colours()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.blend(colours.window, colours.ink, 0.12))
            painter.setBrush(self.fill(colours))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)


class FormCard(Card):
    """In the dark, fields would not stand out from paper."""

    def fill(self, colours: theme.Colours) -> QColor:
        return QColor(colours.paper if colours is theme.LIGHT else colours.window)


class Tile(Card):
    """One headline figure, with what it is above it and a detail beside it."""

    def __init__(self, caption: str) -> None:
        self.caption, self.detail = OneLine(caption, FAINT), OneLine(role=FAINT)
        self.figure = enlarged(Text(bold=True), 1.55)
        self.figure.setWordWrap(False)
        layout = column(self.caption, row(self.figure, self.detail, grow=self.detail))
        layout.setSpacing(0)
        super().__init__(layout, 12)

    def say(self, figure: str, detail: str = "") -> None:
        self.figure.setText(figure)
        self.detail.setText(detail and f"  {detail}")
        self.setToolTip(tooltip(detail and f"{figure} {detail}"))


class Notices(Card):
    """Sentences on a tinted strip, which scrolls beyond a few lines and is gone with none."""

    def __init__(self, *answers: QPushButton) -> None:
        self.words = Text()
        self.words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._area = see_through(scrolling(self.words))
        super().__init__(row(self._area, *answers, grow=self._area), 12, 5)
        self.hide()

    def fill(self, colours: theme.Colours) -> QColor:
        return theme.blend(colours.paper, colours.orange, 0.16)

    def say(self, sentences: list[str]) -> None:
        self.words.setText("\n".join(sentences))
        self.setVisible(bool(sentences))
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        most = _NOTICE_LINES * self.fontMetrics().lineSpacing() + 2
        self._area.setFixedHeight(min(max(self.words.heightForWidth(self._area.width()), 1), most))


def see_through(area: QScrollArea) -> QScrollArea:
    """For a scrolling part of a card."""
    for widget in (area.viewport(), area.widget()):
        assert widget
        widget.setAutoFillBackground(False)
    return area


def leading(button: QPushButton) -> QPushButton:
    """The one button that ends a page's work."""
    button.setStyleSheet(
        f"QPushButton {{ background: {theme.LIGHT.blue}; color: white; font-weight: bold;"
        " border: 2px solid transparent; border-radius: 4px; padding: 4px 16px }"
        f"QPushButton:focus, QPushButton:hover {{ border-color: {theme.DARK.blue} }}"
        "QPushButton:disabled { background: #858A92 }"
    )
    return button
