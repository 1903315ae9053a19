"""Small building blocks that keep users' text plain and every control named."""

from collections.abc import Callable, Iterable, Mapping
from html import escape
from typing import TypeVar

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QCursor, QHelpEvent, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QScrollArea,
    QSplitter,
    QToolTip,
    QVBoxLayout,
    QWidget,
)

FAINT, WARNING = QPalette.ColorRole.PlaceholderText, QPalette.ColorRole.BrightText
STRETCH = None
_Widget = TypeVar("_Widget", bound=QWidget)
_Item = QWidget | QLayout | None


class Text(QLabel):
    """A wrapping label that never reads its text as HTML."""

    def __init__(
        self, text: str = "", role: QPalette.ColorRole | None = None, bold: bool = False
    ) -> None:
        super().__init__(text)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        if role is not None:
            self.setForegroundRole(role)
        if bold:
            font = self.font()
            font.setBold(True)
            self.setFont(font)

    def say(self, text: str) -> None:
        """Show the text, and take up no room when there is none."""
        self.setText(text)
        self.setVisible(bool(text))


class OneLine(Text):
    """Ends in “…” where it does not fit, and then has its whole text as a tooltip."""

    def __init__(
        self, text: str = "", role: QPalette.ColorRole | None = None, bold: bool = False
    ) -> None:
        super().__init__(text, role, bold)
        self.setWordWrap(False)
        self.setMinimumWidth(1)

    def paintEvent(self, event: QPaintEvent) -> None:
        box = self.contentsRect()
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, box.width())
        with QPainter(self) as painter:
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, text)

    def event(self, event: QEvent) -> bool:
        is_asked = isinstance(event, QHelpEvent) and not self.toolTip()
        if is_asked and self.sizeHint().width() > self.width():
            QToolTip.showText(QCursor.pos(), tooltip(self.text()), self)
            return True
        return super().event(event)


class Choice(QComboBox):
    """A drop-down list that a wheel passing over it leaves alone."""

    def __init__(self, name: str, items: Iterable[tuple[str, object]] = ()) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMaxVisibleItems(25)
        self.offer(items)

    def offer(self, items: Iterable[tuple[str, object]]) -> None:
        self.clear()
        for text, value in items:
            self.addItem(text, value)

    def choose(self, value: object) -> None:
        self.setCurrentIndex(max(self.findData(value), 0))

    def narrow(self) -> "Choice":
        """Keep to a modest width, however long the items are."""
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(16)
        return self

    def captioned(self) -> tuple[QLabel, "Choice"]:
        caption = QLabel(self.accessibleName())
        caption.setBuddy(self)
        return caption, self

    def event(self, event: QEvent) -> bool:
        if event.type() is QEvent.Type.Wheel and not self.hasFocus():
            event.ignore()
            return False
        return super().event(event)


def named(name: str, widget: _Widget) -> _Widget:
    """Give a control the name that a screen reader speaks."""
    widget.setAccessibleName(name)
    return widget


def enlarged(widget: _Widget, factor: float) -> _Widget:
    font = widget.font()
    font.setPointSizeF(factor * font.pointSizeF())
    widget.setFont(font)
    return widget


def outlined(widget: _Widget) -> _Widget:
    """Fusion draws an empty check box dark on dark."""
    widget.setStyleSheet("::indicator:unchecked { border: 1px solid #858A92; border-radius: 2px }")
    return widget


def button(text: str, on_click: Callable[[], object]) -> QPushButton:
    made = QPushButton(text)
    made.setAutoDefault(False)
    made.clicked.connect(lambda: on_click())
    return made


def menu_button(text: str, fill: Callable[[QMenu], object]) -> QPushButton:
    """A button whose menu is filled afresh each time it opens."""
    made = QPushButton(text)
    made.setAutoDefault(False)
    made.setMenu(menu := QMenu(made))
    menu.aboutToShow.connect(menu.clear)
    menu.aboutToShow.connect(lambda: fill(menu))
    return made


def row(*items: _Item, grow: _Item = None, margin: int | None = None) -> QBoxLayout:
    """Items side by side, of which `grow` takes the spare room."""
    return _filled(QHBoxLayout(), items, grow, margin)


def column(*items: _Item, grow: _Item = None, margin: int | None = None) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, grow, margin)


def panel(layout: QLayout, margin: int = 0) -> QWidget:
    widget = QWidget()
    layout.setContentsMargins(margin, margin, margin, margin)
    widget.setLayout(layout)
    return widget


def split(shares: Mapping[QWidget, int], down: bool = False) -> QSplitter:
    """Parts side by side, or one below another, in proportions that can be dragged."""
    direction = Qt.Orientation.Vertical if down else Qt.Orientation.Horizontal
    splitter = QSplitter(direction, childrenCollapsible=False, handleWidth=6)
    for part in shares:
        splitter.addWidget(part)
    # Larger than any screen, so that Qt scales them all alike.
    splitter.setSizes([1000 * share for share in shares.values()])
    return splitter


def evenly(parts: Iterable[QWidget]) -> QBoxLayout:
    layout = row()
    for part in parts:
        layout.addWidget(part, 1)
    return layout


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidget(content)
    area.setWidgetResizable(True)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setMinimumWidth(
        content.minimumSizeHint().width() + area.verticalScrollBar().sizeHint().width()
    )
    return area


def tooltip(text: str) -> str:
    """Tooltips guess whether they hold HTML, so this says that they do, and escapes the text."""
    return f"<p>{escape(text)}</p>" if text else ""


def _filled(
    layout: QBoxLayout, items: Iterable[_Item], grow: _Item, margin: int | None
) -> QBoxLayout:
    if margin is not None:
        layout.setContentsMargins(margin, margin, margin, margin)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item, int(item is grow))
        else:
            layout.addWidget(item, int(item is grow))
    return layout
