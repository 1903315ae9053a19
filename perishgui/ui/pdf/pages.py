"""Flows plain text and tables down A4 pages."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QBuffer, QCoreApplication, QIODevice, QMarginsF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
)
from PySide6.QtWidgets import QApplication

from perishgui.files.disk import write_atomically
from perishgui.ui.kit.theme import LIGHT

_Align = Qt.AlignmentFlag
LEFT, RIGHT, CENTRE = (
    side | _Align.AlignVCenter
    for side in (_Align.AlignLeft, _Align.AlignRight, _Align.AlignHCenter)
)
_WRAPPED = Qt.TextFlag.TextWordWrap.value | _Align.AlignLeft.value
# Lengths are in tenths of a point, because Qt rounds the advance of each glyph to a whole unit.
POINT = 10
BODY_SIZE, _FOOTER_HEIGHT = 8.5, 16 * POINT


class Pages:
    """`y` is how far down the current page the content has come."""

    def __init__(self, device: QIODevice, title: str) -> None:
        self._writer = writer = QPdfWriter(device)
        writer.setTitle(title)
        writer.setCreator("perishgui")
        writer.setResolution(72 * POINT)
        writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        writer.setPageMargins(QMarginsF(18, 15, 18, 10), QPageLayout.Unit.Millimeter)
        self.painter = QPainter(writer)
        self.width, self.height = writer.width(), writer.height() - _FOOTER_HEIGHT
        self.y = 0.0
        self._title, self._number = title, 1

    def finish(self) -> None:
        self._footer()
        self.painter.end()

    def new_page(self) -> None:
        self._footer()
        self._writer.newPage()
        self._number += 1
        self.y = 0

    def reserve(self, height: float) -> QRectF:
        """The next strip of this height, on a new page if it does not fit on this one."""
        if self.y and self.y + height > self.height:
            self.new_page()
        self.y += height
        return QRectF(0, self.y - height, self.width, height)

    def style(self, size: float = BODY_SIZE, bold: bool = False, colour: str = LIGHT.ink) -> None:
        font = QFont()
        font.setPointSizeF(size)
        font.setBold(bold)
        self.painter.setFont(font)
        self.painter.setPen(QColor(colour))

    def paragraph(
        self, text: str, size: float = BODY_SIZE, bold: bool = False, colour: str = LIGHT.ink
    ) -> None:
        if text:
            self.style(size, bold, colour)
            room = QRectF(0, 0, self.width, self.height)
            strip = self.reserve(
                self.painter.boundingRect(room, _WRAPPED, text).height() + 3 * POINT
            )
            self.style(size, bold, colour)
            self.painter.drawText(strip, _WRAPPED, text)

    def heading(self, text: str) -> None:
        if self.y + 60 * POINT > self.height:
            self.new_page()
        self.y += 6 * POINT
        self.paragraph(text, 10.5, bold=True, colour=LIGHT.blue)

    def table(
        self, titles: Sequence[str], rows: Iterable[Sequence[str]], shares: Sequence[float]
    ) -> None:
        """A negative share of the width sets its column left. Titles repeat on every page."""
        line = 1.4 * BODY_SIZE * POINT
        for index, cells in enumerate(rows):
            if titles and (index == 0 or self.y + line > self.height):
                height = line * max(title.count("\n") + 1 for title in titles)
                if self.y + height + line > self.height:
                    self.new_page()
                self._row(self.reserve(height), titles, shares, bold=True)
            strip = self.reserve(line)
            if index % 2 == 0:
                self.painter.fillRect(strip, QColor(LIGHT.window))
            self._row(strip, [" ".join(cell.split()) for cell in cells], shares)
        self.y += 3 * POINT

    def label(self, box: QRectF, text: str, align: Qt.AlignmentFlag = LEFT) -> None:
        """Text in the current style. If it is too wide, a name is cut and a number set smaller."""
        font = self.painter.font()
        widest = max(map(self.painter.fontMetrics().horizontalAdvance, text.split("\n")))
        if align == RIGHT and widest > box.width():
            smaller = QFont(font)
            smaller.setPointSizeF(font.pointSizeF() * max(0.96 * box.width() / widest, 0.4))
            self.painter.setFont(smaller)
        metrics = self.painter.fontMetrics()
        lines = (
            metrics.elidedText(t, Qt.TextElideMode.ElideRight, int(box.width()))
            for t in text.split("\n")
        )
        self.painter.drawText(box, align.value | Qt.TextFlag.TextDontClip.value, "\n".join(lines))
        self.painter.setFont(font)

    def _row(
        self, strip: QRectF, cells: Sequence[str], shares: Sequence[float], bold: bool = False
    ) -> None:
        self.style(BODY_SIZE - 0.7, bold)
        x, unit = 0.0, self.width / sum(map(abs, shares))
        for text, share in zip(cells, shares, strict=False):
            box = QRectF(x, strip.top(), abs(share) * unit, strip.height())
            self.label(
                box.adjusted(3 * POINT, 0, -3 * POINT, 0), text, LEFT if share < 0 else RIGHT
            )
            x = box.right()

    def _footer(self) -> None:
        self.style(7.5, colour=LIGHT.faint)
        box = QRectF(0, self.height + 4 * POINT, self.width, _FOOTER_HEIGHT - 4 * POINT)
        self.label(box.adjusted(0, 0, -60 * POINT, 0), self._title)
        self.label(box, f"Page {self._number}", RIGHT)


@contextmanager
def document(path: Path, title: str) -> Iterator[Pages]:
    """Pages that are saved when the block ends, unless it fails."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    pages = Pages(buffer, title)
    try:
        yield pages
    finally:
        pages.finish()
    write_atomically(path, [bytes(buffer.data().data())])


def application() -> QCoreApplication:
    """Fonts need an application object: a command holds this one while it writes."""
    # On Windows and macOS only the native platform finds them.
    if sys.platform not in ("win32", "darwin"):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    # A process has one application, and the lesser kind would rule out any window afterwards.
    return QApplication.instance() or QApplication([])
