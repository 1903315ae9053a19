"""Scenarios from the rows of a sheet."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from perishgui.errors import FileError, InputError
from perishgui.files.columns.declared import Column, Found, Holds
from perishgui.files.columns.rows import Row, TableReader
from perishgui.files.ranges.bad_row import BadRow
from perishgui.files.ranges.conversions import Conversions
from perishgui.files.ranges.layout import (
    FACTS,
    LABELS,
    MEANINGS,
    MINOR_COSTS,
    SALES,
    Layout,
    checked_layout,
    likeliest_sheet,
)
from perishgui.files.sheets.formulas import unguarded
from perishgui.files.sheets.numbers import POINT, Percent, parse_input
from perishgui.files.sheets.reader import read_sheets
from perishgui.files.sheets.sheet import Cell, Sheet, cell_text, column_letter
from perishgui.model.catalogue import identity_key, unused_name
from perishgui.model.cautious import CAUTIOUS
from perishgui.model.inputs import Kind
from perishgui.model.overrides import with_assumed_replaced
from perishgui.model.scenario import INPUTS, MAX_NAME_LENGTH, SHOPS, Scenario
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


def read_scenarios(path: str | PathLike[str]) -> tuple[list[Scenario], list[BadRow]]:
    """The good and the bad rows of a CSV, TSV or XLSX table. Raises `FileError` if unusable."""
    return split_rows(checked_table(likeliest_sheet(read_sheets(Path(path)))).scenarios())


def split_rows(rows: Sequence[Scenario | BadRow]) -> tuple[list[Scenario], list[BadRow]]:
    return [r for r in rows if isinstance(r, Scenario)], [r for r in rows if isinstance(r, BadRow)]


class RangeTable:
    """A sheet with its layout. `notes` say what was converted or left out."""

    def __init__(self, sheet: Sheet, layout: Layout, decimal_mark: str | None = None) -> None:
        titles, self.layout = sheet.titles(layout.header), layout
        columns = [_column(name, titles[at], layout) for name, at in layout.columns.items()]
        found = Found(layout.header, dict(layout.columns))
        self.table = TableReader(sheet, columns, found, decimal_mark)
        self.conversions = Conversions(titles, layout)
        self.notes = self.conversions.notes + self.table.notes

    def scenarios(
        self, progress: Progress = SILENT, keeps_variants: bool = True
    ) -> list[Scenario | BadRow]:
        """Every row in order, each as a scenario or as the reason it is none.

        A product may be listed once. But rows that give the paper's demand may be variants of one
        scenario, and with `keeps_variants` the later ones are numbered.
        """
        build, first_rows = scenario_builder(self.layout), dict[tuple[str, str], int]()
        earlier: dict[int, tuple[int, int]] = {}

        def take(number: int, name: str, values: dict[str, Any]) -> Scenario:
            scenario = build(name, values)
            first = first_rows.setdefault(identity_key(scenario.identity), number)
            if first != number:
                if not (keeps_variants and self.layout.gives_demand(SHOPS[:1])):
                    raise InputError(
                        f"Row {first} already gives this product, and is used.", "name"
                    )
                earlier[id(scenario)] = number, first
            return scenario

        rows, taken = self.built(take, progress), set(first_rows)
        for index, row in enumerate(rows):
            if isinstance(row, Scenario) and id(row) in earlier:
                name, (number, first) = unused_name(row.identity, taken), earlier[id(row)]
                self.notes.append(
                    f"Row {number} has the name of row {first}, so it is called “{name}”."
                )
                rows[index] = replace(row, name=name)
        return rows

    def built(
        self, build: Callable[[int, str, dict[str, Any]], Scenario], progress: Progress
    ) -> list[Scenario | BadRow]:
        """`build` is given each row's number, name and values, and may raise `InputError`."""
        rows: list[Scenario | BadRow] = []
        for row in self.table.rows(progress):
            try:
                if row.error:
                    raise row.error
                self.conversions.apply(row.values)
                rows.append(build(row.number, row.values.pop("name"), row.values))
            except InputError as error:
                rows.append(self._bad_row(row, error))
        if not rows:
            raise FileError(f"{self.table.sheet.name} has only rows of totals below its header.")
        return rows

    def _bad_row(self, row: Row, error: InputError) -> BadRow:
        columns = self.layout.columns
        at = columns.get(error.field)
        column = "" if at is None else f"{column_letter(at)} ({self.table.titles[at]})"
        # The cells of a shifted row must not pass for good ones when a report is read back.
        kept = columns if error.field else ["name"]
        said = {name: unguarded(cell_text(row.cells[columns[name]])) for name in kept}
        return BadRow(row.number, column, str(error), said)


def checked_table(
    sheet: Sheet, given: Mapping[str, Any] | None = None, decimal_mark: str | None = None
) -> RangeTable:
    """For callers that cannot ask the planner, and may not show a note."""
    table = RangeTable(sheet, checked_layout(sheet, given), decimal_mark)
    if table.conversions.is_contradictory:
        raise FileError(table.conversions.missing_rate)
    return table


def _column(name: str, title: str, layout: Layout) -> Column:
    """Bounds are left to the scenario, because a figure may still be converted."""
    if name == "name":
        return Column(name, (), Holds.LABEL)
    described, is_label = INPUTS[name], name in LABELS
    # A spreadsheet's accounting format shows no sales as a dash.
    dash_is_zero = name == SALES and not ("primary_scale" in layout.columns or layout.is_complete)

    def parse(cell: Cell, mark: str | None) -> Any:
        if described.kind is Kind.TEXT:
            return unguarded(cell_text(cell))[: MAX_NAME_LENGTH if is_label else None]
        if dash_is_zero and cell_text(cell) in ("-", "–", "—"):
            return 0.0
        if "%" in title and name not in ("list_price", "unit_cost"):
            cell = _as_percent(cell)
        # Nearly every cell is a plain number, for which the full parser is ten times slower.
        if mark == POINT and described.is_number and type(cell) is str and _PLAIN_NUMBER(cell):
            value = float(cell)
        else:
            value = parse_input(described, cell, mark)
        return None if value == 0 and name in _NONE_IF_ZERO else value

    holds = Holds.LABEL if is_label else described
    return Column(name, MEANINGS.get(name, ()), holds, adds_up=name in _ADDED_UP, parse=parse)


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
