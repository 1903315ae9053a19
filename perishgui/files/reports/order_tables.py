"""The morning's orders as tables: in full, and for the supplier."""

from collections.abc import Sequence
from typing import Any

from perishgui.files.reports.csv_export import Table
from perishgui.morning.line import Line

ORDER_COLUMNS = (
    "name", "store", "date", "order_quantity", "cases", "delivery_date", "mark_down",
    "mark_down_dates", "discount_price", "discount_percent", "throw_away", "notes", "error",
    "description", "category", "overwritten", "stock", "on_order", "value", "supplier", "recount",
)  # fmt: skip
_SUPPLIER_COLUMNS = (
    "store", "name", "description", "delivery_date", "cases", "case_size", "order_quantity",
    "supplier",
)  # fmt: skip


def orders_table(lines: Sequence[Line]) -> Table:
    return Table(ORDER_COLUMNS, map(_row, lines))


def supplier_table(lines: Sequence[Line]) -> Table:
    """Only what is ordered, by supplier, store and delivery."""
    rows = [
        (s.store, s.name, s.description, line.delivery_date, line.cases, s.case_size,
         line.order_quantity, s.supplier)
        for line in lines
        if line.order_quantity and (s := line.scenario)
    ]  # fmt: skip
    rows.sort(key=lambda row: (row[-1] or "", row[0] or "", row[3], row[1]))
    return Table(_SUPPLIER_COLUMNS, rows)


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
