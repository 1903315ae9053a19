"""The lists of the Today page: which lines each has, and what its columns say of them."""

from collections.abc import Callable
from enum import Enum
from typing import Any, NamedTuple

from perishgui.model.units import Units, quantity
from perishgui.model.week import day_name
from perishgui.morning.line import NOT_COUNTED, Line, Round
from perishgui.morning.overview import concerns, is_marked_down
from perishgui.ui.state.advice import Advice

ESTIMATED, OVERWRITTEN = "≈", "*"


class OrderColumn(Enum):
    """A title, a width in digits (for labels, the most), and the figure that typing overwrites."""

    SUPPLIER = "Supplier", 18, ""
    PRODUCT = "Product", 32, ""
    STORE = "Store", 14, ""
    CATEGORY = "Category", 14, ""
    STOCK = "In stock", 9, ""
    ON_ORDER = "On order", 10, ""
    FACTOR = "Factor", 8, ""
    CASES = "Cases", 7, "order_quantity"
    UNITS = "Units", 7, "order_quantity"
    VALUE = "Value", 11, ""
    DUE = "Due", 12, ""
    MARK_DOWN = "Reduce", 9, "mark_down"
    STICKER = "% off", 7, "discount_percent"
    THROW_AWAY = "Bin", 7, "throw_away"
    INSTRUCTION = "For staff", 30, ""
    AT_STAKE = "At stake", 11, ""
    CONCERN = "What is the matter", 30, ""
    DOUBT = "Why", 30, ""

    def __init__(self, title: str, digits: int, figure: str) -> None:
        self.title, self.digits, self.figure = title, digits, figure


_C = OrderColumn
WORDS = {
    _C.SUPPLIER, _C.PRODUCT, _C.STORE, _C.CATEGORY, _C.DUE, _C.INSTRUCTION, _C.CONCERN, _C.DOUBT,
}  # fmt: skip


class Listing(NamedTuple):
    """`wide` is the column that takes the spare room, and `if_empty` stands in for no lines."""

    title: str
    columns: tuple[OrderColumn, ...]
    wide: OrderColumn
    lines: Callable[[Advice], list[Line]]
    if_empty: str


def every_line(advice: Advice) -> list[Line]:
    return list(advice.shown.values())


def _to_mark_down(advice: Advice) -> list[Line]:
    lines = advice.shown.values()
    found = (line for line in lines if line.markdowns or line.discount_price or line.throw_away)
    return sorted(found, key=lambda line: not is_marked_down(line))


def _to_count(advice: Advice) -> list[Line]:
    doubtful = (line for line in advice.shown.values() if line.recount)
    return sorted(doubtful, key=lambda line: (not line.error, -line.count_worth))


NEEDS_A_LOOK = Listing(
    "Needs a look", (_C.PRODUCT, _C.STORE, _C.AT_STAKE, _C.CONCERN), _C.CONCERN,
    lambda advice: advice.overview.needs_a_look, "Nothing is out of the ordinary.",
)  # fmt: skip
ORDERS = Listing(
    "Orders",
    (_C.SUPPLIER, _C.PRODUCT, _C.STORE, _C.STOCK, _C.ON_ORDER, _C.CASES, _C.UNITS, _C.VALUE,
     _C.DUE, _C.FACTOR),
    _C.PRODUCT, every_line, "No product matches the filter and Find above.",
)  # fmt: skip
MARKDOWNS = Listing(
    "Markdowns",
    (_C.PRODUCT, _C.STORE, _C.STOCK, _C.MARK_DOWN, _C.STICKER, _C.THROW_AWAY, _C.INSTRUCTION),
    _C.INSTRUCTION, _to_mark_down,
    "Nothing to mark down or throw away. To add something, tick “All products”.",
)  # fmt: skip
TO_COUNT = Listing(
    "To count", (_C.PRODUCT, _C.STORE, _C.CATEGORY, _C.STOCK, _C.ON_ORDER, _C.DOUBT), _C.DOUBT,
    _to_count, "No count would change this morning's advice.",
)  # fmt: skip


def instructions(line: Line, units: Units) -> list[str]:
    """What staff do about its markdowns."""
    if line.sticker_price is not None and not line.markdowns:
        return [f"What is reduced already sells at {units.money(line.sticker_price)}"]
    return [
        ("Evening. " if row.round is Round.EVENING else "") + row.instruction(units.money)
        for row in line.markdowns
    ]


def _doubt(line: Line, advice: Advice) -> str:
    if line.error:
        return "Its stock is not known." if line.error == NOT_COUNTED else line.error
    if line.is_counted or not line.count_worth:
        return "Counted." if line.is_counted else ""
    worth = advice.briefing.project.units.money(line.count_worth)
    return f"The estimate is doubtful. A count could move the order by {worth}."


# What each column sorts by. None is an empty cell.
VALUES: dict[OrderColumn, Callable[[Line, Advice], Any]] = {
    _C.SUPPLIER: lambda line, _: line.scenario and line.scenario.supplier,
    _C.PRODUCT: lambda line, _: line.product,
    _C.STORE: lambda line, _: line.identity[1],
    _C.CATEGORY: lambda line, _: line.scenario and line.scenario.category,
    _C.STOCK: lambda line, advice: _counted(line, advice) if line.stock is None else line.stock,
    _C.ON_ORDER: lambda line, _: line.on_order or None,
    _C.FACTOR: lambda line, advice: advice.briefing.morning.count(line.identity).demand_factor,
    _C.CASES: lambda line, _: line.cases,
    _C.UNITS: lambda line, _: line.order_quantity,
    _C.VALUE: lambda line, _: line.value or None,
    _C.DUE: lambda line, _: line.delivery_date,
    _C.MARK_DOWN: lambda line, _: line.mark_down,
    _C.STICKER: lambda line, _: line.discount_percent,
    _C.THROW_AWAY: lambda line, _: line.throw_away,
    _C.INSTRUCTION: lambda line, a: "\n".join(instructions(line, a.briefing.project.units)),
    _C.AT_STAKE: lambda line, _: line.at_stake or None,
    _C.CONCERN: lambda line, advice: " ".join(concerns(line, advice.overview.shared)),
    _C.DOUBT: _doubt,
}


def cell_text(line: Line, column: OrderColumn, advice: Advice) -> str:
    """A further delivery has a line of text to itself."""
    if line.later_orders and column in (_C.CASES, _C.UNITS, _C.VALUE, _C.DUE):
        return "\n".join(cell_text(each, column, advice) for each in line.by_delivery())
    if (value := VALUES[column](line, advice)) is None:
        return "?" if column is _C.STOCK else ""
    if column in WORDS:
        return day_name(value) if column is _C.DUE else str(value)
    if column in (_C.VALUE, _C.AT_STAKE):
        return advice.briefing.project.units.money(value)
    text = f"{value:.0f}" if column is _C.STICKER else quantity(value)
    if column.figure in line.overwritten:
        return f"{text} {OVERWRITTEN}"
    if column is _C.STOCK and not line.is_counted:
        return f"{ESTIMATED} {text}"
    return "–" if column.figure and not value else text


def depth(line: Line, listing: Listing) -> int:
    """The lines of text in its row."""
    if listing is MARKDOWNS:
        return max(len(line.markdowns), 1)
    return 1 + len(line.later_orders) if listing is ORDERS else 1


def _counted(line: Line, advice: Advice) -> float | None:
    """For a line without advice, which has no stock of its own."""
    if not line.is_counted:
        return None
    lots = advice.briefing.count(advice.entries[line.identity]).lots
    return sum(lot.units for lot in lots if not lot.arrives)
