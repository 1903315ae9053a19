"""One pair of axes, with its title and legend above it where they can hide no data."""

from collections.abc import Callable, Sequence
from datetime import date
from html import escape
from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QGraphicsPathItem, QLabel, QSizePolicy, QWidget

from perishgui.model.week import day_name
from perishgui.ui.kit import theme
from perishgui.ui.kit.widgets import column

SOLID, DASHED, DOTTED = Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine
_DAYS_WITHOUT_YEAR = 300
_LINE_GLYPHS = {SOLID: "━", DASHED: "╍", DOTTED: "┅"}
_SYMBOL_GLYPHS = {"o": "●", "s": "■", "d": "◆", "t": "▼", "t1": "▲", "star": "★", "+": "✚"}


def nearest_whole(position: float, first: int, last: int) -> int:
    """The row or step that the pointer is nearest to."""
    return min(max(round(position), first), last)


class Plot(QWidget):
    """Call `begin`, draw, and set `read_out` to describe a point for the hover text."""

    hovered = Signal(str)
    clicked = Signal(float, float)

    def __init__(self) -> None:
        super().__init__()
        self.heading = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self.heading.setContentsMargins(8, 4, 8, 0)
        self.canvas = pg.PlotWidget(enableMenu=False)
        self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        # Equal shares of a figure, whatever the length of the heading.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setMinimumSize(160, 90)
        self.axes = self.canvas.getPlotItem()
        self.axes.hideButtons()
        self.axes.setMouseEnabled(False, False)
        self.axes.setContentsMargins(0, 8, 14, 2)
        for side in ("left", "bottom"):
            self.axes.getAxis(side).enableAutoSIPrefix(False)
            self.axes.getAxis(side).setStyle(maxTickLevel=1)
        layout = column(self.heading, self.canvas, grow=self.canvas, margin=0)
        layout.setSpacing(0)
        self.setLayout(layout)
        self.read_out: Callable[[float, float], str] = lambda x, y: ""
        self.canvas.scene().sigMouseMoved.connect(self._hover)
        self.canvas.scene().sigMouseClicked.connect(self._click)

    def begin(self, title: str, x_label: str, y_label: str) -> None:
        colours = theme.colours()
        self.axes.clear()
        self.axes.enableAutoRange()
        self.read_out = lambda x, y: ""
        self.canvas.setBackground(colours.paper)
        self.canvas.setAccessibleName(title)
        self.heading.setText(f"<b>{escape(title)}</b>")
        for side, label in (("bottom", x_label), ("left", y_label)):
            axis = self.axes.getAxis(side)
            axis.setTicks(None)
            # Each of these lays the label out again, which a live plot cannot afford.
            if (axis.labelText, axis.textPen().color()) != (escape(label), QColor(colours.ink)):
                axis.setPen(colours.faint)
                axis.setTextPen(colours.ink)
                axis.setLabel(escape(label), color=colours.ink)

    def legend(self, name: str, colour: QColor | str, glyph: str = "■") -> None:
        if name:
            mark = f'<span style="color:{QColor(colour).name()}">{glyph}</span>'
            # The word joiner keeps a mark on one line with its name.
            entry = f"{mark}\u2060&nbsp;{escape(name).replace(' ', '&nbsp;')}"
            self.heading.setText(f"{self.heading.text()} &nbsp; {entry}")

    def add(self, item: Any) -> Any:
        self.axes.addItem(item)
        return item

    def line(
        self,
        x: ArrayLike,
        y: ArrayLike,
        colour: str,
        name: str = "",
        style: Qt.PenStyle = SOLID,
        width: float = 2,
    ) -> Any:
        self.legend(name, colour, _LINE_GLYPHS[style])
        pen = pg.mkPen(colour, width=width, style=style)
        return self.add(pg.PlotCurveItem(x, y, pen=pen, antialias=True, connect="finite"))

    def points(
        self,
        x: ArrayLike,
        y: ArrayLike,
        colour: str,
        name: str = "",
        symbol: str = "o",
        size: int = 9,
    ) -> Any:
        self.legend(name, colour, _SYMBOL_GLYPHS[symbol])
        outline = theme.colours().paper if size > 6 else None
        return self.add(
            pg.ScatterPlotItem(x, y, symbol=symbol, size=size, brush=colour, pen=outline)
        )

    def area(self, x: ArrayLike, y: ArrayLike, colour: QColor, name: str = "") -> None:
        self.band(x, np.zeros_like(y), y, colour, name)
        self.line(x, y, theme.colours().paper, width=1)

    def band(
        self, x: ArrayLike, low: ArrayLike, high: ArrayLike, colour: QColor, name: str = ""
    ) -> None:
        self.legend(name, colour)
        # pyqtgraph fills in slices, whose seams show.
        outline = pg.arrayToQPath(np.r_[x, np.flip(x)], np.r_[low, np.flip(high)])
        shape = QGraphicsPathItem(outline)
        shape.setBrush(colour)
        shape.setPen(Qt.PenStyle.NoPen)
        self.add(shape)

    def bars(self, colour: str, name: str = "", **geometry: Any) -> None:
        self.legend(name, colour)
        self.add(pg.BarGraphItem(brush=colour, pen=pg.mkPen(None), **geometry))

    def rule(self, position: float, colour: str, name: str = "", upright: bool = False) -> None:
        """A dashed line across the whole plot."""
        self.legend(name, colour, _LINE_GLYPHS[DASHED])
        pen = pg.mkPen(colour, width=1.5, style=DASHED)
        self.add(pg.InfiniteLine(position, angle=90 if upright else 0, pen=pen))

    def text(self, x: float, y: float, text: str, anchor: tuple[float, float] = (0, 1)) -> None:
        item = pg.TextItem(text, color=theme.colours().ink, anchor=anchor)
        item.setPos(x, y)
        self.axes.addItem(item, ignoreBounds=True)

    def name_ticks(self, side: str, names: Sequence[str], first: float = 0) -> None:
        """Label positions one apart along an axis, starting at `first`."""
        axis = self.axes.getAxis(side)
        axis.setStyle(hideOverlappingLabels=False, textFillLimits=[(0, 10)])
        axis.setTicks([[(first + index, name) for index, name in enumerate(names)]])

    def date_ticks(self, days: Sequence[date], places: ArrayLike, most: int = 7) -> None:
        """Name at most that many of the days along the bottom, with the year if they span one."""
        step, has_year = -(-len(days) // most), (days[-1] - days[0]).days > _DAYS_WITHOUT_YEAR
        names = (day_name(day)[4:] + (f" {day.year}" if has_year else "") for day in days)
        ticks = list(zip(np.asarray(places).tolist(), names, strict=True))[::step]
        self.axes.getAxis("bottom").setTicks([ticks])

    def name_rows(self, names: Sequence[str], labelled: bool = True) -> None:
        """For bars that lie down: row 0 is at the top."""
        self.axes.invertY(True)
        self.name_ticks("left", names if labelled else [""] * len(names))
        self.axes.setYRange(-0.6, len(names) - 0.4, padding=0)
        widest = max(map(self.fontMetrics().horizontalAdvance, names)) if labelled else 0
        self.axes.getAxis("left").setWidth(widest + 12)

    def align_with(self, *others: "Plot") -> None:
        """Give plots that stand one above another the same left edge."""
        for plot in (self, *others):
            plot.axes.getAxis("left").setWidth(9 * self.fontMetrics().horizontalAdvance("0"))

    def _position(self, place: QPointF) -> tuple[float, float] | None:
        box = self.axes.getViewBox()
        if not box.sceneBoundingRect().contains(place):
            return None
        point = box.mapSceneToView(place)
        return point.x(), point.y()

    def _hover(self, place: QPointF) -> None:
        position = self._position(place)
        self.hovered.emit(self.read_out(*position) if position else "")

    def _click(self, event: Any) -> None:
        position = self._position(event.scenePos())
        if position and event.button() is Qt.MouseButton.LeftButton:
            self.clicked.emit(*position)
