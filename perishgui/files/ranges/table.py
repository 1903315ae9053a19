"""Scenarios from the rows of a sheet."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from perishgui.errors import FileError, InputError
from perishgui.files.columns.title_units import names_a_period
from perishgui.files.columns.totals import total_rows, totals_note
from perishgui.files.ranges.bad_row import BadRow
from perishgui.files.ranges.layout import (
    FACTS,
    LABELS,
    MINOR_COSTS,
    SALES,
    Layout,
    checked_layout,
    conversion,
    likeliest_sheet,
)
from perishgui.files.sheets.formulas import unguarded
from perishgui.files.sheets.numbers import POINT, Percent, parse_input
from perishgui.files.sheets.reader import read_sheets
from perishgui.files.sheets.sheet import Cell, Sheet, cell_text, column_letter, overflow
from perishgui.model.cautious import CAUTIOUS
from perishgui.model.inputs import Input, Kind
from perishgui.model.overrides import with_assumed_replaced
from perishgui.model.scenario import INPUTS, MAX_NAME_LENGTH, SHOPS, Scenario
from perishgui.model.units import Units, significant
from perishgui.progress import SILENT, Progress

_SHOP = INPUTS["discount_shop"]
# Other systems write 0 where these do not apply.
_NONE_IF_ZERO = (
    "case_size",
    "current_order_up_to",
    "current_transfer_age",
    "current_discount_price",
)
_ADDED_UP = (SALES, "primary_observed_stock", "primary_scale")
_PLAIN_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]{1,3})?").fullmatch


class _Reader(NamedTuple):
    column: int
    described: Input
    decimal_mark: str | None
    # Nearly every cell is a plain number, for which the full parser is ten times slower.
    may_be_plain: bool


def read_scenarios(path: str | PathLike[str]) -> tuple[list[Scenario], list[BadRow]]:
    """The good and the bad rows of a CSV, TSV or XLSX table. Raises `FileError` if unusable."""
    sheet = likeliest_sheet(read_sheets(Path(path)))
    return split_rows(scenario_rows(sheet, checked_layout(sheet)))


def split_rows(rows: Sequence[Scenario | BadRow]) -> tuple[list[Scenario], list[BadRow]]:
    return [r for r in rows if isinstance(r, Scenario)], [r for r in rows if isinstance(r, BadRow)]


def scenario_rows(
    sheet: Sheet, layout: Layout, decimal_mark: str | None = None, progress: Progress = SILENT
) -> list[Scenario | BadRow]:
    """Every row in order, each as a scenario or as the reason it is none."""
    build = scenario_builder(layout)
    return built_rows(
        sheet, layout, lambda _, name, values: build(name, values), decimal_mark, progress
    )


def built_rows(
    sheet: Sheet,
    layout: Layout,
    build: Callable[[int, str, dict[str, Any]], Scenario],
    decimal_mark: str | None,
    progress: Progress,
) -> list[Scenario | BadRow]:
    """`build` is given each row's number, name and values, and may raise `InputError`."""
    inputs = {column: INPUTS[name] for name, column in layout.columns.items() if name != "name"}
    if decimal_mark:
        marks: Mapping[int, str | None] = defaultdict(lambda: decimal_mark)
    else:
        numeric = [column for column, item in inputs.items() if item.is_number]
        marks = sheet.decimal_marks(layout.header, numeric)
    readers = [
        _Reader(at, i, marks[at], marks[at] == POINT and i.is_number) for at, i in inputs.items()
    ]
    titles = sheet.titles(layout.header)
    factors = _conversions(titles, layout)
    at_sales = (
        None
        if "primary_scale" in layout.columns or layout.is_complete
        else layout.columns.get(SALES)
    )
    in_percent = [column for column in inputs if "%" in titles[column]]

    totals = _totals(sheet, layout)

    rows: list[Scenario | BadRow] = []
    for number, cells in sheet.body(layout.header):
        if number in totals:
            continue
        if len(rows) % 100 == 0:
            progress.advance(number / len(sheet.rows), f"Checking {sheet.name}")
        try:
            if problem := overflow(cells, len(titles)):
                raise InputError(problem)
            name = unguarded(cell_text(cells[layout.columns["name"]]))
            for at_percent in in_percent:
                cells[at_percent] = _as_percent(cells[at_percent])
            values = dict(_values(cells, readers))
            # A spreadsheet's accounting format shows no sales as a dash.
            if at_sales is not None and cell_text(cells[at_sales]) in ("-", "–", "—"):
                values[SALES] = 0.0
            values |= {key: None for key in _NONE_IF_ZERO if values.get(key) == 0}
            for key, factor in factors.items():
                values[key] = values[key] and significant(values[key] * factor, 6)
            rows.append(build(number, name, values))
        except InputError as error:
            at = layout.columns.get(error.field)
            column = "" if at is None else f"{column_letter(at)} ({titles[at]})"
            said = {name: unguarded(cell_text(cells[at])) for name, at in layout.columns.items()}
            # The cells of a shifted row must not pass for good ones when a report is read back.
            said = said if error.field else {"name": said["name"]}
            rows.append(BadRow(number, column, str(error), said))
    if not rows:
        raise FileError(f"{sheet.name} has no rows below its header.")
    return rows


def reading_notes(sheet: Sheet, layout: Layout) -> list[str]:
    """What was converted or left out, and what a title left open."""
    titles, period = sheet.titles(layout.header), "week" if layout.period_days == 7 else "day"
    notes = [
        f"“{titles[layout.columns[name]]}” is "
        + (f"multiplied by {factor:.4g}" if factor > 1 else f"divided by {1 / factor:.4g}")
        + f", to give {Units(period).fill(INPUTS[name].unit)}."
        for name, factor in _conversions(titles, layout).items()
    ]
    at = layout.columns.get(SALES)
    if at is not None and not layout.gives_demand(SHOPS[:1]) and not names_a_period(titles[at]):
        notes.append(f"“{titles[at]}” is read as units sold a {period}.")
    return notes + totals_note(_totals(sheet, layout))


def _totals(sheet: Sheet, layout: Layout) -> dict[int, str]:
    columns = layout.columns
    if "name" not in columns:
        return {}
    labels = {name: columns[name] for name in ("name", *LABELS) if name in columns}
    amounts = [columns[name] for name in _ADDED_UP if name in columns]
    return total_rows(sheet, layout.header, labels, amounts, columns.get("list_price"))


def _conversions(titles: list[str], layout: Layout) -> dict[str, float]:
    columns = () if layout.is_complete else layout.columns.items()
    factors = {name: conversion(name, titles[at], layout.period_days) for name, at in columns}
    return {name: factor for name, factor in factors.items() if factor != 1}


def scenario_builder(layout: Layout) -> Callable[[str, dict[str, Any]], Scenario]:
    """A table that gives the paper's demand is taken at its word. Any other is filled in."""
    given = layout.given
    gives_primary, gives_both = layout.gives_demand(SHOPS[:1]), layout.gives_demand(SHOPS)
    costs = [name for name in MINOR_COSTS if name not in layout.columns and name not in given]

    def build(name: str, values: dict[str, Any]) -> Scenario:
        values |= {key: value for key, value in given.items() if values.get(key) in (None, "")}
        if values.get("secondary_capacity") == 0:
            values[_SHOP.name] = False
        if gives_both or (gives_primary and not _SHOP.checked(values.get(_SHOP.name))):
            if costs:
                marks = (*INPUTS["assumed"].checked(values.get("assumed")), *costs)
                values |= {cost: CAUTIOUS[cost] for cost in costs} | {"assumed": marks}
            scenario = Scenario(name=name, **values)
        else:
            _check_facts(values)
            scenario = Scenario.assuming(name=name, **values)
        return with_assumed_replaced(scenario, given) if given else scenario

    return build


def _check_facts(values: dict[str, Any]) -> None:
    for name in FACTS[1:-1]:
        INPUTS[name].checked(values.get(name))
    if values.get(SALES) is None and values.get("primary_scale") is None:
        raise InputError("Sales are required. Write 0 if it sells none.", SALES)
    INPUTS[SALES].checked(values.get(SALES))


def _as_percent(cell: Cell) -> Cell:
    """A percent sign in the title stands for one in every cell."""
    if isinstance(cell, float):
        return Percent(cell)
    return f"{cell}%" if isinstance(cell, str) and cell.strip()[-1:].isdigit() else cell


def _values(cells: list[Cell], readers: list[_Reader]) -> Iterator[tuple[str, Any]]:
    for column, described, decimal_mark, may_be_plain in readers:
        cell = cells[column]
        if may_be_plain and type(cell) is str and _PLAIN_NUMBER(cell):
            yield described.name, float(cell)
        elif described.name in LABELS:
            yield described.name, unguarded(cell_text(cell))[:MAX_NAME_LENGTH]
        elif described.kind is Kind.TEXT:
            yield described.name, unguarded(cell_text(cell))
        else:
            yield described.name, parse_input(described, cell, decimal_mark)
