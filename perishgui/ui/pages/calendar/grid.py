"""A month of days, each with its holiday, its entries and its lift."""

from datetime import date, timedelta

from PySide6.QtCore import QEvent, QPoint, QRectF, Qt, Signal
from PySide6.QtGui import (
    QBrush,
    QColor,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
)
from PySide6.QtWidgets import QToolTip, QWidget

from perishgui.analysis.month import Month
from perishgui.ledger.book import FIRST_DAY, LAST_DAY
from perishgui.model.calendar import EventKind
from perishgui.model.week import WEEKDAYS, day_name
from perishgui.ui.kit import theme
from perishgui.ui.kit.widgets import tooltip
from perishgui.ui.pages.calendar.wording import Chip, chips, figure

_Key, _Align = Qt.Key, Qt.AlignmentFlag
_STEPS: dict[int, int] = {_Key.Key_Left: -1, _Key.Key_Right: 1, _Key.Key_Up: -7, _Key.Key_Down: 7}
_TURNS: dict[int, int] = {_Key.Key_PageUp: -1, _Key.Key_PageDown: 1}
_PAD = 5
# A smaller lift of a holiday is only listed beside the month.
_WORTH_SHOWING = 0.1


def weeks_of(day: date) -> range:
    """The whole weeks that hold its month, from a Monday."""
    first = day.replace(day=1)
    last = (first + timedelta(31)).replace(day=1) - timedelta(1)
    return range(first.toordinal() - first.weekday(), last.toordinal() + 7 - last.weekday())


class MonthGrid(QWidget):
    """`day` has the cursor. Shift or a drag chooses the days from `anchor` to it."""

    moved = Signal()
    activated = Signal()

    def __init__(self, today: date) -> None:
        super().__init__()
        self.setAccessibleName("Month")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(420, 240)
        self.today = self.day = self.anchor = self.in_month = today
        self.month = Month(weeks_of(today))

    @property
    def span(self) -> tuple[date, date]:
        return min(self.anchor, self.day), max(self.anchor, self.day)

    def show_month(self, month: Month) -> None:
        self.month = month
        self.setAccessibleDescription(". ".join(self.said(self.day)))
        self.update()

    def go_to(self, day: date, extend: bool = False, turn: bool = True) -> None:
        self.day = min(max(day, FIRST_DAY), LAST_DAY)
        if not extend:
            self.anchor = self.day
        if turn:
            self.in_month = self.day
        days = weeks_of(self.in_month)
        self.show_month(self.month if days == self.month.days else Month(days))
        self.moved.emit()

    def turn(self, months: int) -> None:
        year, month = divmod(12 * self.in_month.year + self.in_month.month - 1 + months, 12)
        self.go_to(date(year, month + 1, 1))

    def said(self, day: date) -> list[str]:
        holiday = [self.month.holidays[day]] if day in self.month.holidays else []
        effects = (each for each in self.month.effects.get(day, ()) if not each.event)
        lifts = [f"{each.cause} {figure(each, self.today)}".strip() for each in effects]
        entries = (f"{c.text} {c.figure}".strip() for c in chips(self.month, day, self.today))
        return [day_name(day), *(lifts or holiday), *entries]

    def box(self, day: date) -> QRectF:
        week, weekday = divmod(day.toordinal() - self.month.days.start, 7)
        top = self.fontMetrics().height() + 8
        width, height = self.width() / 7, (self.height() - top) / (len(self.month.days) // 7)
        return QRectF(weekday * width, top + week * height, width, height)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if step := _STEPS.get(event.key()):
            self.go_to(self.day + timedelta(step), _has_shift(event))
        elif months := _TURNS.get(event.key()):
            self.turn(months)
        elif event.key() == _Key.Key_Home:
            self.go_to(self.today)
        elif event.key() in (_Key.Key_Return, _Key.Key_Enter, _Key.Key_Insert):
            self.activated.emit()
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """The month stays, or the second click of a double one would land on another day."""
        if day := self._day_at(event.position().toPoint()):
            self.go_to(day, _has_shift(event), turn=False)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if (day := self._day_at(event.position().toPoint())) and day != self.day:
            self.go_to(day, extend=True, turn=False)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if day := self._day_at(event.position().toPoint()):
            self.go_to(day, turn=False)
            self.activated.emit()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and (day := self._day_at(event.pos())):
            text, box = "".join(map(tooltip, self.said(day)[:20])), self.box(day).toRect()
            QToolTip.showText(event.globalPos(), text, self, box)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, days = theme.colours(), list(map(date.fromordinal, self.month.days))
        with QPainter(self) as painter:
            painter.setPen(QColor(colours.faint))
            for day in days[:7]:
                box = self.box(day)
                title = QRectF(box.left() + _PAD + 2, 0, box.width(), box.top())
                painter.drawText(title, _Align.AlignVCenter, WEEKDAYS[day.weekday()][:3])
            for day in days:
                self._paint_day(painter, day, colours)
            painter.setPen(QPen(QColor(colours.blue), 2 if self.hasFocus() else 1))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRoundedRect(self.box(self.day).adjusted(1, 1, -1, -1), 3, 3)

    def _day_at(self, place: QPoint) -> date | None:
        days = map(date.fromordinal, self.month.days)
        return next((day for day in days if self.box(day).contains(place.toPointF())), None)

    def _paint_day(self, painter: QPainter, day: date, colours: theme.Colours) -> None:
        box, month, height = self.box(day), self.month, self.fontMetrics().height() + 2
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        if self.span[0] <= day <= self.span[1]:
            painter.fillRect(box, theme.blend(colours.paper, colours.blue, 0.1))
        if day in month.closed:
            painter.save()
            painter.setOpacity(0.16)
            painter.fillRect(box, _hatched(colours))
            painter.restore()
        painter.setPen(theme.blend(colours.paper, colours.ink, 0.13))
        painter.drawLine(box.topLeft(), box.topRight())
        if day.weekday():
            painter.drawLine(box.topLeft(), box.bottomLeft())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        line = QRectF(box.left() + _PAD, box.top() + _PAD, box.width() - 2 * _PAD, height)
        self._paint_date(painter, line, day, colours)
        if holiday := month.holidays.get(day):
            line.translate(0, height)
            painter.setPen(QColor(colours.faint))
            self._write(painter, line.adjusted(2, 0, 0, 0), holiday)
        entries = chips(month, day, self.today)
        room = int((box.bottom() - line.bottom() - 2) // (height + 2))
        for count, chip in enumerate(entries[:room], 1):
            line.translate(0, height + 2)
            if count == room < len(entries):
                chip = chip._replace(figure=f"+{len(entries) - room:,} more")
            self._paint_chip(painter, line, chip, colours)

    def _paint_date(
        self, painter: QPainter, line: QRectF, day: date, colours: theme.Colours
    ) -> None:
        number = QRectF(line.topLeft(), line.size())
        number.setWidth(self.fontMetrics().horizontalAdvance("00") + 8)
        in_month = day.month == self.in_month.month
        ink = QColor(colours.ink) if in_month else theme.blend(colours.paper, colours.faint, 0.7)
        if day == self.today:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(theme.LIGHT.blue))
            painter.drawRoundedRect(number, 8, 8)
            ink = QColor("white")
        painter.setPen(ink)
        painter.drawText(number, _Align.AlignCenter, str(day.day))
        for effect in [each for each in self.month.effects.get(day, ()) if not each.event][:1]:
            if effect.factor is not None and abs(effect.factor - 1) < _WORTH_SHOWING:
                continue
            font = self.font()
            font.setBold(True)
            painter.setFont(font)
            painter.setPen(QColor(colours.warning if effect.factor is None else colours.blue))
            text = figure(effect, self.today).replace("?", "× ?")
            painter.drawText(line, _Align.AlignRight | _Align.AlignVCenter, text)
            painter.setFont(self.font())

    def _paint_chip(
        self, painter: QPainter, line: QRectF, chip: Chip, colours: theme.Colours
    ) -> None:
        hue = {
            EventKind.CLOSED: colours.red, EventKind.NO_DELIVERY: colours.orange,
            EventKind.PROMOTION: colours.green, EventKind.DEMAND: colours.blue, None: colours.paper,
        }[chip.kind]  # fmt: skip
        dashed = QPen(QColor(colours.warning), 1, Qt.PenStyle.DashLine)
        painter.setPen(QPen(Qt.PenStyle.NoPen) if chip.kind else dashed)
        painter.setBrush(theme.blend(colours.paper, hue, 0.27))
        painter.drawRoundedRect(line, 3, 3)
        painter.setPen(QColor(colours.ink))
        inside = line.adjusted(4, 0, -4, 0)
        painter.drawText(inside, _Align.AlignRight | _Align.AlignVCenter, chip.figure)
        taken = self.fontMetrics().horizontalAdvance(chip.figure + " ") if chip.figure else 0
        self._write(painter, inside.adjusted(0, 0, -taken, 0), chip.text)

    def _write(self, painter: QPainter, box: QRectF, text: str) -> None:
        text = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(box.width()))
        painter.drawText(box, _Align.AlignVCenter | Qt.TextFlag.TextSingleLine, text)


def _hatched(colours: theme.Colours) -> QBrush:
    return QBrush(QColor(colours.ink), Qt.BrushStyle.BDiagPattern)


def _has_shift(event: QKeyEvent | QMouseEvent) -> bool:
    return bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
