"""Groups of sales history from the rows of a sheet."""

import math
from collections import defaultdict
from dataclasses import dataclass, field, replace
from pathlib import PurePath

import numpy as np

from perishgui.demand.history import Group, History
from perishgui.errors import FileError
from perishgui.files.tables.dates import DateOrder, day_numbers
from perishgui.files.tables.history_columns import HistoryLayout, Role, guess_history_layout
from perishgui.files.tables.merges import without_shared_amounts
from perishgui.files.tables.numbers import AmbiguousNumber, is_blank, number_or_nan, parse_number
from perishgui.files.tables.sheet import Cell, Sheet, cell_text, column_letter, overflow
from perishgui.model.shelf import Array
from perishgui.model.units import counted
from perishgui.progress import SILENT, Progress

_YES = {"true", "yes", "y", "x"}
_SAMPLE_ROWS = 500


@dataclass(frozen=True)
class HistoryTable:
    """`notes` say how the table was read. `warnings` are doubts that must reach every plan."""

    groups: list[Group]
    notes: list[str]
    period: str = "day"
    warnings: list[str] = field(default_factory=list)

    @property
    def has_cost(self) -> bool:
        return any(group.primary.cost is not None for group in self.groups)


def read_history(
    sheet: Sheet,
    layout: HistoryLayout,
    decimal_mark: str | None = None,
    date_order: DateOrder | None = None,
    progress: Progress = SILENT,
) -> HistoryTable:
    layout.check()
    amounts = [at for r, at in layout.columns.items() if r in (Role.UNITS, Role.DISCOUNT_UNITS)]
    sheet = without_shared_amounts(sheet, amounts)
    body = list(sheet.body(layout.header))
    if not body:
        raise FileError(f"{sheet.name} has no rows below its header.")
    titles = sheet.titles(layout.header)
    shifted = np.array([bool(overflow(cells, len(titles))) for _, cells in body])
    marks = sheet.decimal_marks(
        layout.header, (c for r, c in layout.columns.items() if r is not Role.DATE)
    )
    notes = [*sheet.notes]
    if shifted.any():
        number, cells = body[shifted.argmax()]
        notes.append(
            f"Row {number} is the first of {shifted.sum():,} like it. "
            + overflow(cells, len(titles))
        )

    values: dict[Role, Array] = {}
    for index, (role, column) in enumerate(layout.columns.items()):
        progress.advance(index / len(layout.columns), f"Reading {titles[column]}")
        cells_by_row = {number: cells[column] for number, cells in body}
        place = f"column {column_letter(column)} ({titles[column]})"
        found = _column(role, cells_by_row, place, decimal_mark or marks[column], date_order, notes)
        values[role] = np.where(shifted, np.nan, found)
    if Role.STOCK in values and _runs_like_closing_stock(values[Role.STOCK], values[Role.UNITS]):
        notes.append("Beside the sales, the opening stock looks like closing stock.")

    primary, secondary = _histories(values)
    members: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for position, (_, cells) in enumerate(body):
        members[tuple(cell_text(cells[column]) for column in layout.groups)].append(position)
    groups = []
    for key, positions in members.items():
        name = " / ".join(part or "(empty)" for part in key) or PurePath(sheet.name).stem
        rows = np.array(positions)
        groups.append(Group(name, primary.take(rows), secondary.take(rows) if secondary else None))
    steps = np.diff(np.unique(values.get(Role.DATE, [])))
    return HistoryTable(groups, notes, "week" if len(steps) and np.median(steps) == 7 else "day")


def suggested_layout(sheet: Sheet, header: int | None = None) -> HistoryLayout:
    """The guess from the titles, with a plain “stock” column put right by its numbers."""
    layout = guess_history_layout(sheet, header)
    columns = dict(layout.columns)
    if columns.keys() >= {Role.STOCK, Role.UNITS}:
        rows = [
            cells for _, cells in replace(sheet, rows=sheet.rows[:_SAMPLE_ROWS]).body(layout.header)
        ]
        stock, units = (
            np.array([number_or_nan(cells[columns[role]], None) for cells in rows])
            for role in (Role.STOCK, Role.UNITS)
        )
        if _runs_like_closing_stock(stock, units):
            columns[Role.CLOSING_STOCK] = columns.pop(Role.STOCK)
    return replace(layout, columns=columns)


def _runs_like_closing_stock(stock: Array, units: Array) -> bool:
    """Between deliveries, closing stock falls by its own row's sales and opening by the last's.

    With daily deliveries the sign is instead that sales often exceed the stock.
    """
    fall = -np.diff(stock)
    own, last = (
        int((np.isclose(fall, sold) & (sold > 0)).sum()) for sold in (units[1:], units[:-1])
    )
    return own > max(2 * last, len(fall) / 5, 4) or (units > stock).sum() > max(len(units) / 5, 4)


def _column(
    role: Role,
    cells: dict[int, Cell],
    place: str,
    decimal_mark: str | None,
    date_order: DateOrder | None,
    notes: list[str],
) -> Array:
    """The column as numbers, with NaN for a cell that is empty or cannot be read."""
    if role is Role.DATE:
        days = day_numbers(cells.values(), date_order)
        known = {cell: math.nan if day is None else float(day) for cell, day in days.items()}
    else:
        first_rows = {cell: number for number, cell in reversed(cells.items())}
        known = {
            c: _number(role, c, decimal_mark, f"Row {n}, {place}") for c, n in first_rows.items()
        }
    wrong = [n for n, cell in cells.items() if math.isnan(known[cell]) and not is_blank(cell)]
    if wrong:
        kind = "dates" if role is Role.DATE else "numbers"
        example = f"row {wrong[0]} has “{cell_text(cells[wrong[0]])[:40]}”"
        if 2 * len(wrong) > len(cells):
            raise FileError(f"The {role.lower()}, {place}, does not hold {kind}: {example}.")
        notes.append(f"In {place}, {counted(len(wrong), 'cell')} cannot be read: {example}.")
    return np.array([known[cell] for cell in cells.values()])


def _number(role: Role, cell: Cell, decimal_mark: str | None, place: str) -> float:
    value = number_or_nan(cell, decimal_mark)
    if not math.isnan(value) or not isinstance(cell, str):
        return value
    if role is Role.SOLD_OUT:
        return float(cell.strip().lower() in _YES)
    try:
        return parse_number(cell, decimal_mark)
    except AmbiguousNumber as error:
        raise FileError(f"{place} {error}, or say which decimal mark is meant.") from error
    except ValueError:
        return math.nan


def _histories(values: dict[Role, Array]) -> tuple[History, History | None]:
    units, day, stock = values[Role.UNITS], values.get(Role.DATE), values.get(Role.STOCK)
    if Role.CLOSING_STOCK in values:
        stock = np.maximum(values[Role.CLOSING_STOCK], 0) + units
    primary = History(
        units, values[Role.PRICE], day, stock, values.get(Role.SOLD_OUT), values.get(Role.COST)
    )
    if Role.DISCOUNT_UNITS not in values:
        return primary, None
    return primary, History(values[Role.DISCOUNT_UNITS], values[Role.DISCOUNT_PRICE], day)
