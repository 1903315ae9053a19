"""The inventory profiles as vector drawings."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPen, QPolygonF

from perishgui.answers.profiles import Profiles, ShelfProfile
from perishgui.arrays import Array
from perishgui.model.units import Units
from perishgui.ui.kit.theme import LIGHT
from perishgui.ui.pdf.pages import CENTRE, POINT, RIGHT, Pages
from perishgui.ui.plots.age_bands import PRIMARY_SHADES, SECONDARY_SHADES, Band, age_bands

_HEIGHT = 125 * POINT


def draw_profiles(pages: Pages, profiles: Profiles, units: Units) -> None:
    shelves = [("Primary shop", profiles.primary, PRIMARY_SHADES)]
    if profiles.secondary.ages:
        shelves.append(("Discount shop", profiles.secondary, SECONDARY_SHADES))
    strip = pages.reserve(_HEIGHT)
    width = strip.width() / len(shelves)
    for index, (title, shelf, shades) in enumerate(shelves):
        box = QRectF(index * width, strip.top(), width, _HEIGHT)
        frame = box.adjusted(34 * POINT, 16 * POINT, -8 * POINT, -24 * POINT)
        pages.style(8)
        heading = f"{title}, in units: {units.period} {shelf.ages[0]} on top, older below"
        pages.label(QRectF(box.left(), box.top(), width, 12 * POINT), heading)
        top = _draw_axes(pages, frame, profiles, shelf, units)
        for band in age_bands(shelf, shades, units.period):
            _draw_band(pages, frame, profiles.time / profiles.periods, band, top)


def _draw_axes(
    pages: Pages, frame: QRectF, profiles: Profiles, shelf: ShelfProfile, units: Units
) -> float:
    """Returns the stock at the top of the frame."""
    highest = max(float(shelf.total.max()), 1e-6)
    decade = 10 ** math.floor(math.log10(highest / 4))
    step = next(m * decade for m in (1, 2, 5, 10, 20) if 4 * m * decade >= highest)
    count = math.ceil(highest / step)
    for tick in range(count + 1):
        y = frame.bottom() - frame.height() * tick / count
        pages.painter.setPen(QPen(QColor("#D5D8DC"), 0.4 * POINT))
        pages.painter.drawLine(QPointF(frame.left(), y), QPointF(frame.right(), y))
        pages.style(7, colour=LIGHT.faint)
        box = QRectF(frame.left() - 38 * POINT, y - 5 * POINT, 35 * POINT, 10 * POINT)
        pages.label(box, f"{tick * step:,.6g}", RIGHT)
    names, first = profiles.ticks
    for index, name in enumerate(names):
        x = frame.left() + frame.width() * (first + index) / profiles.periods
        pages.label(QRectF(x - 12 * POINT, frame.bottom(), 24 * POINT, 12 * POINT), name, CENTRE)
    caption = QRectF(frame.left(), frame.bottom() + 10 * POINT, frame.width(), 12 * POINT)
    pages.label(caption, profiles.caption(units), CENTRE)
    return float(count * step)


def _draw_band(pages: Pages, frame: QRectF, across: Array, band: Band, top: float) -> None:
    xs = frame.left() + frame.width() * across
    ys = frame.bottom() - frame.height() * band.top / top
    outline = [frame.bottomLeft(), *map(QPointF, xs.tolist(), ys.tolist()), frame.bottomRight()]
    pages.painter.setPen(QPen(QColor(LIGHT.paper), 0.3 * POINT))
    pages.painter.setBrush(band.colour)
    pages.painter.drawPolygon(QPolygonF(outline))
    pages.painter.setBrush(Qt.BrushStyle.NoBrush)
