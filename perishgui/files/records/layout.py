"""The columns of a till export, a delivery note or a waste log, as the ledger needs them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from perishgui.files.columns.declared import likeliest
from perishgui.files.columns.meanings import Meaning
from perishgui.files.columns.title_units import names_cases
from perishgui.files.history.conversion_cache import ConversionCache
from perishgui.files.history.flat import FlatTable, history_header
from perishgui.files.history.guess import suggested_layout
from perishgui.files.history.layout import HistoryLayout, Movement, Role
from perishgui.files.history.sample import Sample
from perishgui.files.sheets.numbers import POINT, number_or_nan
from perishgui.files.sheets.sheet import Cell, Sheet, cell_text
from perishgui.model.catalogue import Catalogue
from perishgui.model.scenario import Scenario

# In place of a case size: the line counts cases of the size that the project knows.
OWN_CASES = -1
_MOVED = {Movement.DELIVERY: Meaning.DELIVERED, Movement.WASTE: Meaning.WASTED}


def records_layout(
    sheet: Sheet,
    logs: Movement,
    named: Mapping[Role, int] | None = None,
    product_columns: bool | None = None,
    scenarios: Sequence[Scenario] = (),
    header: int | None = None,
) -> HistoryLayout:
    """As `suggested_layout`, for a table whose lines are of that kind unless they say otherwise.

    The list prices of the `scenarios` show whether a price is for one unit or for its line.
    """
    header = history_header(sheet) if header is None else header
    sample = Sample(FlatTable(sheet, header, bool(product_columns)))
    named = {**(_log_columns(sample, logs) if logs and sample.rows else {}), **(named or {})}
    layout = suggested_layout(sheet, header, named, product_columns)
    if layout.product_columns or not sample.rows:
        return replace(layout, logs=logs)
    columns, groups = dict(layout.columns), layout.groups
    if logs:
        columns = {role: at for role, at in columns.items() if role in (Role.DATE, Role.UNITS)}
        rivals = {Role.UNITS: doubt} if (doubt := layout.rivals.get(Role.UNITS)) else {}
        return replace(layout, columns=columns, rivals=rivals, logs=logs)
    money = [role for role in (Role.PRICE, Role.REVENUE) if role in columns]
    if len(money) == 1 and money[0] not in named and Role.UNITS in columns:
        shown = _price_or_revenue(sample, layout, columns[money[0]], Catalogue(scenarios))
        columns[shown or money[0]] = columns.pop(money[0])
    for role in (Role.COST, Role.TOTAL_COST):
        columns.pop(role, None)
    for role in _MOVED.values():
        if (at := _figure(sample, role)) is not None and at not in (*columns.values(), *groups):
            columns[role] = at
    return replace(layout, columns=columns)


def titled(sample: Sample, meant: Meaning, weak: bool = False) -> list[int]:
    return likeliest(dict(enumerate(sample.titles)), [meant], weak)


def case_sizes(sample: Sample, units: int) -> tuple[int, ConversionCache[Cell, int]] | None:
    """If a log counts cases, a column and the units in one of each line. 0 is a single unit."""
    if units in titled(sample, Meaning.CASES):
        if (sizes := _figure(sample, Meaning.CASE_SIZE)) is None:
            return units, ConversionCache(lambda cell: OWN_CASES)
        return sizes, ConversionCache(_case_size)
    measures = titled(sample, Meaning.UNIT_OF_MEASURE)
    return (measures[0], ConversionCache(_units_in)) if measures else None


def _price_or_revenue(
    sample: Sample, layout: HistoryLayout, column: int, catalogue: Catalogue
) -> Role | None:
    """One day's figures cannot tell: a few units at half price look like a smaller total."""
    if sample.meanings[column] is not Role.PRICE:
        return None
    keys, codes = sample.keys(layout.groups), sample.series(layout.groups)
    listed = [
        next((each.list_price for cell in key for each in catalogue.products(cell, None)), np.nan)
        for key in dict.fromkeys(keys)
    ]
    shares = np.abs(sample.numbers(column)) / np.array(listed, float)[codes]
    units = np.abs(sample.numbers(layout.columns[Role.UNITS]))
    telling = (shares > 0) & (units > 0) & (np.abs(units - 1) > 0.4)
    if not telling.any():
        return None
    each, total = (np.median(np.abs(np.log(shares[telling] / n))) for n in (1, units[telling]))
    return None if min(each, total) > 1 else Role.REVENUE if total < each else Role.PRICE


def _case_size(cell: Cell) -> int:
    return int(size) if 1 <= (size := number_or_nan(cell, POINT)) < 1e6 else OWN_CASES


def _units_in(measure: Cell) -> int:
    text = cell_text(measure)
    if not names_cases(re.sub(r"\d+", " ", text)):
        return 0
    return _case_size(stated[1]) if (stated := re.fullmatch(r"\D*(\d+)\D*", text)) else OWN_CASES


def _log_columns(sample: Sample, logs: Movement) -> dict[Role, int]:
    """What came counts before what was ordered, and its date before the order's."""
    units = _figure(sample, _MOVED[logs])
    if units is None and set(sample.titled(Role.UNITS)) <= set(titled(sample, Meaning.CASES)):
        units = _figure(sample, Meaning.CASES)
    columns = {} if units is None else {Role.UNITS: units}
    if logs is Movement.DELIVERY:
        dates = titled(sample, Meaning.DELIVERED) + titled(sample, Meaning.ARRIVAL)
        if dates := [at for at in dates if at != units and sample.stamps(at)]:
            columns[Role.DATE] = dates[0]
    return columns


def _figure(sample: Sample, meant: Meaning) -> int | None:
    return next((at for at in titled(sample, meant) if sample.is_numeric(at)), None)
