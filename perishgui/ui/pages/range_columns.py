"""The columns of the Range page."""

from collections.abc import Callable, Sequence
from operator import attrgetter

from perishgui.analysis.totals import TodayProfits
from perishgui.answers.attention import Concern, attention, notes_of
from perishgui.files.sheets.numbers import input_text
from perishgui.model.scenario import INPUTS
from perishgui.model.units import quantity, share_text
from perishgui.project import Entry
from perishgui.refresh.changes import before_of, profit_change
from perishgui.ui.panels.entry_model import NAME, Column
from perishgui.ui.state.document import Document

ATTENTION, CHANGE = "Needs attention", "Profit\nchange"
_PROFIT_BEFORE, _ORDER_BEFORE = "Profit\nbefore", "Order\nbefore"
COMPARING = (_PROFIT_BEFORE, CHANGE, _ORDER_BEFORE)
# In digits. Other columns are as wide as their titles.
WIDTHS = {
    "Product": 36,
    "Plan": 14,
    "Profit\na {period}": 10,
    ATTENTION: 27,
    "Notes": 40,
    "Store": 12,
    "Category": 12,
    "Description": 25,
}
_LABELS = ("store", "category", "description")


def range_columns(document: Document, today: TodayProfits, shared: Sequence[str]) -> list[Column]:
    """`shared` holds what is true of every product, which their notes leave out."""
    shown = document.shown

    def money(value: float) -> str:
        return document.units.money(value)

    def signed(change: float) -> str:
        return f"+{money(change)}" if change > 0 else money(change)

    def figure(title: str, name: str, show: Callable[[float], str]) -> Column:
        value = attrgetter(name)
        return Column(title, lambda e: value(answer) if (answer := shown(e).answer) else None, show)

    def earlier(title: str, name: str, show: Callable[[float], str]) -> Column:
        return Column(title, lambda entry: getattr(before_of(shown(entry)), name, None), show)

    def concern(entry: Entry) -> Concern | None:
        return attention(shown(entry), document.units)

    def movement(entry: Entry) -> float | None:
        return None if (change := profit_change(shown(entry))) is None else abs(change)

    return [
        NAME,
        Column("Plan", lambda entry: shown(entry).plain_status),
        figure("Profit\na {period}", "profit", money),
        earlier(_PROFIT_BEFORE, "profit", money),
        Column(CHANGE, lambda entry: profit_change(shown(entry)), signed, movement),
        figure("Order\n(units)", "outcome.order_quantity", quantity),
        earlier(_ORDER_BEFORE, "order", quantity),
        figure("Shoppers\nserved (%)", "served_percent", share_text),
        figure("Waste\n(%)", "waste_percent", "{:.1f}".format),
        figure("Waste cost\na {period}", "outcome.waste_cost", money),
        Column(ATTENTION, lambda entry: getattr(concern(entry), "reason", None), rank=concern),
        Column("Gain over\ntoday", lambda entry: today.gain(shown(entry)), money),
        figure("Gain from\nreducing", "discount_shop_gain", money),
        figure("Opening\nstock", "opening_stock", quantity),
        figure("Reduced\nprice", "discount_price", money),
        figure("Reduced\nat age", "transfer_age", str),
        figure("In stock at\nclose (%)", "in_stock_percent", "{:.0f}".format),
        *(Column(INPUTS[name].label, attrgetter(f"scenario.{name}")) for name in _LABELS),
        Column("Notes", lambda entry: notes_of(shown(entry), document.units, shared)),
        *(
            Column(i.with_unit("\n"), attrgetter(f"scenario.{i.name}"), input_text)
            for i in INPUTS.values()
            if i.name not in _LABELS
        ),
    ]
