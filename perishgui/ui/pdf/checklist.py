"""A list to tick off on paper. Its cells wrap, so that nothing is ever cut off."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPen, QTextOption

from perishgui.progress import Progress
from perishgui.ui.kit.theme import LIGHT
from perishgui.ui.pdf.pages import LEFT, POINT, RIGHT, Pages

_SIZE, _SMALL = 9, 7.5
_PADDING, _BOX, _MARGIN, _FORM_ROW = 2.5 * POINT, 8 * POINT, 16 * POINT, 34 * POINT
# Room for a list's heading with its first item, and for a group's.
_HEADING_ROOM, _GROUP_ROOM = 95 * POINT, 15 * POINT


class Item(NamedTuple):
    """Its rows stay on one page."""

    group: str
    rows: Sequence[Sequence[str]]


class Checklist(NamedTuple):
    """`columns` has each title's share of the width, and a negative one sets it left.

    A form has room to write in its cells.
    """

    title: str
    hint: str
    columns: Mapping[str, float]
    items: Sequence[Item]
    is_form: bool = False


def write_checklist(pages: Pages, sheet: Checklist, page_title: str, progress: Progress) -> None:
    def turn_page() -> None:
        pages.new_page()
        pages.paragraph(f"{page_title}, continued", 10, bold=True)

    def head(title: str, hint: str = "") -> None:
        pages.y += 9 * POINT
        pages.paragraph(title, 12, bold=True, colour=LIGHT.blue)
        pages.paragraph(hint)
        pages.style(_SMALL, bold=True, colour=LIGHT.faint)
        _row(pages, sheet, list(sheet.columns), _height(pages, sheet, list(sheet.columns)))

    if pages.y + _HEADING_ROOM + sheet.is_form * _FORM_ROW > pages.height:
        turn_page()
    head(sheet.title, sheet.hint)
    group = ""
    for item in sheet.items:
        progress.check()
        pages.style(_SIZE)
        heights = [max(_height(pages, sheet, row), sheet.is_form * _FORM_ROW) for row in item.rows]
        if pages.y + sum(heights) + _GROUP_ROOM * (item.group != group) > pages.height:
            turn_page()
            head(f"{sheet.title}, continued")
            group = ""
        if item.group != group:
            group = item.group
            pages.style(_SMALL, bold=True)
            strip = pages.reserve(_text_height(pages, group, pages.width))
            pages.painter.fillRect(strip, QColor(LIGHT.window))
            _text(pages, strip, group, LEFT)
        for cells, height in zip(item.rows, heights, strict=True):
            pages.style(_SIZE)
            strip = _row(pages, sheet, cells, height)
            pages.painter.setPen(QPen(QColor(LIGHT.faint), 0.5 * POINT))
            pages.painter.setBrush(Qt.BrushStyle.NoBrush)
            pages.painter.drawRect(QRectF(2 * _PADDING, strip.center().y() - _BOX / 2, _BOX, _BOX))


def _boxes(pages: Pages, sheet: Checklist, strip: QRectF) -> list[QRectF]:
    x, boxes = float(_MARGIN), []
    unit = (pages.width - _MARGIN) / sum(map(abs, sheet.columns.values()))
    for share in sheet.columns.values():
        boxes.append(QRectF(x, strip.top(), abs(share) * unit, strip.height()))
        x = boxes[-1].right()
    return boxes


def _height(pages: Pages, sheet: Checklist, cells: Sequence[str]) -> float:
    boxes = zip(cells, _boxes(pages, sheet, QRectF()), strict=True)
    return max(_text_height(pages, text, box.width()) for text, box in boxes)


def _row(pages: Pages, sheet: Checklist, cells: Sequence[str], height: float) -> QRectF:
    strip = pages.reserve(height)
    boxes = _boxes(pages, sheet, strip)
    for text, box, share in zip(cells, boxes, sheet.columns.values(), strict=True):
        _text(pages, box, text, LEFT if share < 0 else RIGHT)
    pages.painter.setPen(QPen(QColor("#B8BCC2"), 0.4 * POINT))
    pages.painter.drawLine(QLineF(strip.bottomLeft(), strip.bottomRight()))
    for box in boxes[1:] if sheet.is_form else ():
        pages.painter.drawLine(QLineF(box.topLeft(), box.bottomLeft()))
    return strip


def _wrapping(align: Qt.AlignmentFlag) -> QTextOption:
    option = QTextOption(align)
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    return option


def _text_height(pages: Pages, text: str, width: float) -> float:
    room = QRectF(0, 0, width - 4 * _PADDING, pages.height)
    return pages.painter.boundingRect(room, text or " ", _wrapping(LEFT)).height() + 2 * _PADDING


def _text(pages: Pages, box: QRectF, text: str, align: Qt.AlignmentFlag) -> None:
    pages.painter.drawText(box.adjusted(2 * _PADDING, 0, -2 * _PADDING, 0), text, _wrapping(align))
