"""The top of the Today page: the day, how things stand, and the headline figures."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from perishgui.ledger.count import DEMAND_FACTOR
from perishgui.model.units import counted
from perishgui.model.week import MONTHS, WEEKDAYS, day_name
from perishgui.ui.kit.cards import Notices, Tile
from perishgui.ui.kit.day_field import DayField
from perishgui.ui.kit.form import Field, read_all
from perishgui.ui.kit.prompts import warn
from perishgui.ui.kit.widgets import FAINT, Text, button, column, enlarged, evenly, row
from perishgui.ui.panels.order_columns import TO_COUNT
from perishgui.ui.state.advice import Advice
from perishgui.ui.state.document import Document
from perishgui.ui.state.order_desk import OrderDesk


class TodayHeader(QWidget):
    def __init__(self, document: Document, desk: OrderDesk) -> None:
        super().__init__()
        self._desk = desk
        self.date, self.status = enlarged(Text(bold=True), 1.55), Text(role=FAINT)
        self.date.setWordWrap(False)
        self.status.setContentsMargins(10, 0, 10, 0)
        self.day = DayField("Date", desk.day)
        self.day.chosen.connect(desk.look_at)
        self.day.refused.connect(self._refuse, Qt.ConnectionType.QueuedConnection)
        self.back = button("Back to today", lambda: desk.look_at(desk.today))
        self.factor = Field(DEMAND_FACTOR)
        self.factor.editingFinished.connect(self._change_factor)
        caption, _, _, problem = self.factor.inline(document.units)
        self.factor.caption.setText("Demand ×")
        self.factor.setFixedWidth(6 * self.fontMetrics().horizontalAdvance("0"))
        problem.setMaximumWidth(200)
        self.notices = Notices()
        self.tiles = [Tile(name) for name in ("Order", "Mark down", "Count", "At risk of waste")]
        top = row(
            self.date, self.status, self.back, self.day, caption, self.factor, problem,
            grow=self.status,
        )  # fmt: skip
        self.setLayout(column(top, self.notices, evenly(self.tiles), margin=0))

    def show_day(self) -> None:
        day, today = self._desk.day, self._desk.today
        year = "" if day.year == today.year else f" {day.year}"
        self.date.setText(f"{WEEKDAYS[day.weekday()]} {day.day} {MONTHS[day.month - 1]}{year}")
        self.day.show_day(day)
        self.back.setVisible(day != today)

    def show_advice(self, advice: Advice | None) -> None:
        self.status.setText(" · ".join(_standing(advice)) if advice else "")
        self.notices.say([*advice.notices, *advice.overview.said_once] if advice else [])
        for tile in self.tiles:
            tile.say("–")
        if not advice:
            return
        order, mark_down, count, at_risk = self.tiles
        totals, money = advice.overview, advice.briefing.project.units.money
        to_count = len(TO_COUNT.lines(advice))
        count.say(f"{to_count:,}", _noun(to_count))
        if totals.advised or totals.ordered:
            sources = counted(totals.ordered, "product")
            if totals.suppliers:
                sources += f" from {counted(totals.suppliers, 'supplier')}"
            order.say(money(totals.order_value), sources)
            expired = f" · {totals.expired:,} with stock to throw away" if totals.expired else ""
            mark_down.say(f"{totals.marked_down:,}", _noun(totals.marked_down) + expired)
            at_risk.say(money(totals.at_risk), "at cost")
        given = advice.briefing.morning.store_factors
        factors = {given.get(store) for _, store in advice.entries}
        if not (self.factor.pending and self.factor.hasFocus()):
            self.factor.show_value(factors.pop() if len(factors) == 1 else None)

    def _change_factor(self) -> None:
        if self.factor.pending and (values := read_all([self.factor])) is not None:
            self.factor.show_value(values["demand_factor"])
            self._desk.set_store_factor(values["demand_factor"])

    def _refuse(self, problem: str) -> None:
        warn(self, problem)


def _noun(count: int) -> str:
    return "product" if count == 1 else "products"


def _standing(advice: Advice) -> list[str]:
    until, day = advice.sales_until, advice.briefing.day
    if not until:
        return ["No sales are recorded yet", *advice.closures]
    last = "yesterday" if (day - until).days == 1 else day_name(until)
    return [f"Sales are in up to {last}", *advice.closures]
