"""The morning's orders as tables: in full, for the supplier, and the markdowns by date."""

from collections.abc import Sequence
from typing import Any

from perishgui.files.reports.csv_export import Table
from perishgui.files.reports.order_form import order_form
from perishgui.morning.line import Line, Round

ORDER_COLUMNS = (
    "name", "store", "date", "order_quantity", "cases", "delivery_date", "mark_down",
    "mark_down_dates", "discount_price", "discount_percent", "throw_away", "notes", "error",
    "description", "category", "overwritten", "stock", "on_order", "value", "supplier", "recount",
)  # fmt: skip
_SUPPLIER_COLUMNS = (
    "store", "name", "description", "delivery_date", "cases", "case_size", "order_quantity",
    "supplier",
)  # fmt: skip
_MARKDOWN_COLUMNS = (
    "name", "store", "date", "round", "expiry_date", "keep", "units", "discount_percent",
    "discount_price", "description",
)  # fmt: skip


def orders_table(lines: Sequence[Line]) -> Table:
    return Table(ORDER_COLUMNS, (_row(each) for line in lines for each in line.by_delivery()))


def supplier_table(lines: Sequence[Line], opens_as_order: bool = True) -> Table:
    """Only what is ordered, by supplier, store and delivery. A workbook also has it as an order."""
    found = [
        ((s.store, s.name, s.description, line.delivery_date, line.cases, s.case_size,
          line.order_quantity, s.supplier), line)
        for whole in lines
        for line in whole.by_delivery()
        if line.order_quantity and (s := line.scenario)
    ]  # fmt: skip
    found.sort(key=lambda pair: ((row := pair[0])[-1] or "", row[0] or "", row[3], row[1]))
    form = order_form([line for _, line in found], opens_as_order)
    # By this name the table is found when the workbook is recorded as deliveries.
    return Table(_SUPPLIER_COLUMNS, [row for row, _ in found], "Deliveries", form)


def markdowns_table(lines: Sequence[Line]) -> Table:
    """The morning round, and then the evening's."""
    rows = [
        (*line.identity, line.day, row.round.value, row.expiry, row.keep, row.units, row.percent,
         row.price, line.scenario and line.scenario.description)
        for when in Round
        for line in lines
        for row in line.markdowns
        if row.round is when
    ]  # fmt: skip
    return Table(_MARKDOWN_COLUMNS, rows)


def _row(line: Line) -> Sequence[Any]:
    dates = "; ".join(f"{day}: {units:g}" for day, units in line.marked_dates)
    scenario = line.scenario
    return (
        *line.identity, line.day, line.order_quantity, line.cases, line.delivery_date,
        line.mark_down, dates or ("oldest" if line.mark_down else None), line.sticker_price,
        line.discount_percent, line.throw_away, " ".join((*line.alerts, *line.notes)), line.error,
        scenario and scenario.description, scenario and scenario.category,
        " ".join(line.overwritten), line.stock, line.on_order, line.value,
        scenario and scenario.supplier, "yes" if line.recount else None,
    )  # fmt: skip
