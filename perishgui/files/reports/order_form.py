"""An order as its supplier reads it: who orders from whom, and what is due where and when."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby

from perishgui.files.reports.form import Form, FormRow, Look
from perishgui.model.units import listed
from perishgui.model.week import long_day_name
from perishgui.morning.line import Line

_TITLES = ("Product", "Description", "Cases", "Units a case", "Units")
_WIDTHS = (34, 34, 10, 13, 10)


def order_form(lines: Sequence[Line], opens_first: bool) -> Form:
    """`lines` have one order each, and come by supplier, store and delivery."""
    rows = [row for name, own in groupby(lines, _supplier) for row in _order(name, list(own))]
    nothing = [FormRow(Look.TITLE, ["Nothing is ordered."])]
    return Form("Order", _WIDTHS, rows or nothing, opens_first)


def _order(supplier: str | None, lines: list[Line]) -> Iterator[FormRow]:
    yield FormRow(Look.TITLE, [f"Order to {supplier}" if supplier else "Order"])
    if stores := list(dict.fromkeys(filter(None, (line.identity[1] for line in lines)))):
        yield FormRow(Look.TEXT, [f"From {listed(stores)}"])
    yield FormRow(Look.TEXT, [f"Ordered on {long_day_name(lines[0].day)}"])
    deliveries = [list(own) for _, own in groupby(sorted(lines, key=_delivery), _delivery)]
    for own in deliveries:
        day, store = _delivery(own[0])
        yield FormRow(Look.TEXT, [])
        yield FormRow(Look.HEADING, [f"Deliver on {long_day_name(day)}{store and f' to {store}'}"])
        yield FormRow(Look.TITLES, _TITLES)
        for line in own:
            s = line.scenario
            assert s
            cells = s.name, s.description, line.cases, s.case_size, line.order_quantity
            yield FormRow(Look.LINE, cells)
        yield _total("Total", own)
    if len(deliveries) > 1:
        yield FormRow(Look.TEXT, [])
        yield _total(f"Total of all {len(deliveries):,} deliveries", lines)
    yield FormRow(Look.TEXT, [])


def _total(label: str, lines: list[Line]) -> FormRow:
    cases = sum(line.cases or 0 for line in lines)
    units = sum(line.order_quantity or 0 for line in lines)
    return FormRow(Look.TOTAL, [label, None, cases or None, None, units])


def _supplier(line: Line) -> str | None:
    return line.scenario.supplier if line.scenario else None


def _delivery(line: Line) -> tuple[date, str]:
    return line.delivery_date or line.day, line.identity[1] or ""
