"""The morning's sheet for store staff. It shows no costs and no profits."""

from collections.abc import Sequence
from datetime import date
from itertools import groupby
from pathlib import Path

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPen

from perishgui.model.units import Units, counted
from perishgui.morning.line import NOT_COUNTED, Line
from perishgui.progress import SILENT, Progress
from perishgui.ui.kit.theme import LIGHT
from perishgui.ui.pdf.pages import LEFT, POINT, RIGHT, Pages, application, document

_ROW = 16 * POINT
_MARK = "*"
# Each column's title and share of the width. A negative share sets it left.
_COLUMNS = {
    "Product": -33, "Order": 17, "Arrives": -11, "Mark down": -23, "Sticker": 15, "Bin": 6, "": 4,
}  # fmt: skip


def write_staff_sheet(
    lines: Sequence[Line], units: Units, path: Path, progress: Progress = SILENT
) -> None:
    """Each store begins a page. Products with nothing to do are left out."""
    day = lines[0].day if lines else date.today()
    ordered = sorted((line for line in lines if line.scenario), key=_place)
    with document(path, f"Orders and markdowns, {day:%A} {day}") as pages:
        for index, (store, group) in enumerate(groupby(ordered, key=lambda line: line.identity[1])):
            if index:
                pages.new_page()
            _store(pages, store, list(group), units, progress)


def write_staff_sheet_without_display(lines: Sequence[Line], units: Units, path: Path) -> None:
    _application = application()
    write_staff_sheet(lines, units, path)


def _store(
    pages: Pages, store: str | None, lines: list[Line], units: Units, progress: Progress
) -> None:
    day = lines[0].day
    title = f"{store + ': ' if store else ''}{day:%A} {day.day} {day:%B %Y}"
    pages.paragraph(title, 15, bold=True)
    work = [line for line in lines if line.has_work]
    if any(line.overwritten for line in work):
        pages.paragraph(f"{_MARK} Set by the planner.", colour=LIGHT.faint)
    if work:
        _row(pages, list(_COLUMNS), bold=True)
    else:
        pages.paragraph("There is nothing to order, mark down or throw away.")
    for category, group in groupby(work, key=_category):
        for index, line in enumerate(group):
            progress.check()
            heads = not index
            if pages.y + _ROW * (1 + heads) > pages.height:
                pages.new_page()
                pages.paragraph(f"{title}, continued", 10, bold=True)
                _row(pages, list(_COLUMNS), bold=True)
                heads = True
            if heads and category:
                strip = pages.reserve(_ROW)
                pages.painter.fillRect(strip, QColor(LIGHT.window))
                pages.style(9, bold=True)
                pages.label(strip.adjusted(3 * POINT, 0, 0, 0), category)
            _row(pages, _cells(line, units), tick_box=True)
    _without_advice(pages, [line for line in lines if line.error and not line.has_work])


def _without_advice(pages: Pages, lines: list[Line]) -> None:
    for heading, group in (
        (
            "Not counted: count these, and tell the planner",
            [e for e in lines if e.error == NOT_COUNTED],
        ),
        ("No advice today: ask the planner", [e for e in lines if e.error != NOT_COUNTED]),
    ):
        if group:
            pages.heading(heading)
            names = [line.product for line in group]
            pages.table((), (names[at : at + 3] for at in range(0, len(names), 3)), (-1, -1, -1))


def _cells(line: Line, units: Units) -> list[str]:
    assert line.scenario
    whole = line.scenario.whole_units

    def amount(value: float) -> str:
        return f"{value:,.0f}" if whole or value >= 10 else f"{round(value, 1):g}"

    order = amount(line.order_quantity) if line.order_quantity else ""
    if order and line.cases and line.cases % 1 == 0 and line.scenario.case_size != 1:
        order = f"{counted(int(line.cases), 'case')} of {line.scenario.case_size:g}"
    dated = ", ".join(f"{amount(n)} of {day.day} {day:%b}" for day, n in line.marked_dates)
    if len(line.marked_dates) > 2:
        last = line.marked_dates[-1][0]
        dated = f"{amount(line.mark_down or 0)} oldest, to {last.day} {last:%b}"
    moved = dated or (f"{amount(line.mark_down)} oldest" if line.mark_down else "")
    sticker = ""
    if line.sticker_price is not None:
        sticker = f"{units.money(line.sticker_price)} (−{line.discount_percent:.0f}%)"
        moved = moved or "those reduced already"
    texts = {
        "order_quantity": order,
        "delivery": f"{line.delivery_date:%a} {line.delivery_date.day}"
        if line.delivery_date
        else "",
        "mark_down": moved,
        "discount_percent": sticker,
        "throw_away": amount(line.throw_away) if line.throw_away else "",
    }
    marked = (
        f"{text or '0'} {_MARK}" if name in line.overwritten else text
        for name, text in texts.items()
    )
    return [line.product, *marked, ""]


def _row(pages: Pages, cells: Sequence[str], bold: bool = False, tick_box: bool = False) -> None:
    strip, painter = pages.reserve(_ROW), pages.painter
    x, unit = 0.0, pages.width / sum(map(abs, _COLUMNS.values()))
    pages.style(8.5, bold)
    for text, share in zip(cells, _COLUMNS.values(), strict=True):
        box = QRectF(x, strip.top(), abs(share) * unit, strip.height())
        inside = box.adjusted(4 * POINT, 0, -3 * POINT, 0)
        pages.label(inside, " ".join(text.split()), LEFT if share < 0 else RIGHT)
        x = box.right()
    painter.setPen(QPen(QColor("#B8BCC2"), 0.4 * POINT))
    painter.drawLine(strip.bottomLeft(), strip.bottomRight())
    if tick_box:
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(QRectF(x - 11 * POINT, strip.top() + 4 * POINT, 8 * POINT, 8 * POINT))


def _category(line: Line) -> str:
    return (line.scenario.category if line.scenario else None) or ""


def _place(line: Line) -> tuple[str, str, str]:
    return line.identity[1] or "", _category(line), line.product.casefold()
