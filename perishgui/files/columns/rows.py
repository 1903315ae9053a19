"""The one loop that turns the cells of declared columns into typed rows."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple

from perishgui.errors import FileError, InputError
from perishgui.files.columns.dates import NO_DATE, DateOrder, day_numbers, days_near
from perishgui.files.columns.declared import Column, Found, Holds
from perishgui.files.columns.meanings import Meaning
from perishgui.files.columns.totals import total_rows, totals_note
from perishgui.files.sheets.formulas import unguarded
from perishgui.files.sheets.numbers import is_blank, parse_input
from perishgui.files.sheets.sheet import Cell, Sheet, cell_text, decimal_marks, overflow
from perishgui.model.inputs import Input
from perishgui.progress import SILENT, Progress


class Row(NamedTuple):
    """`values` are by column name, and None where empty. `error` is that of its first bad cell."""

    number: int
    cells: list[Cell]
    values: dict[str, Any]
    error: InputError | None

    def message(self, error: InputError) -> str:
        return f"Row {self.number}: {error}"


class TableReader:
    """Give `near` if the dates lie around a day: they then need no year, and show their order.

    `is_product` is told a name and a store, and saves a product from being taken for a total.
    """

    def __init__(
        self,
        sheet: Sheet,
        columns: Sequence[Column],
        found: Found,
        decimal_mark: str | None = None,
        date_order: DateOrder | None = None,
        near: date | None = None,
        is_product: Callable[[str, str], bool] = lambda name, store: False,
    ) -> None:
        self.sheet, self.titles = sheet, sheet.titles(found.header)
        self._columns = [(c, found.places[c.name]) for c in columns if c.name in found.places]
        self._body = list(sheet.body(found.header))
        numeric = [at for column, at in self._columns if column.is_number]
        self._mark = decimal_mark
        self._marks = decimal_marks(sheet.rows[found.header + 1 :], numeric, sheet.usual_mark)
        dated = [at for column, at in self._columns if column.holds is Holds.DATE]
        dates = dict.fromkeys(cells[at] for at in dated for _, cells in self._body)
        self._days = days_near(near, dates, date_order) if near else day_numbers(dates, date_order)
        self._totals = total_rows(
            self._body,
            {column.name: at for column, at in self._columns if column.holds is Holds.LABEL},
            [at for column, at in self._columns if column.adds_up],
            next((at for column, at in self._columns if Meaning.PRICE in column.meanings), None),
            is_product,
        )

    @property
    def notes(self) -> list[str]:
        fake = [f"“{cell_text(cell)}”" for cell, day in self._days.items() if day == NO_DATE]
        notes = [f"Read as no date: {', '.join(fake[:3])}."] if fake else []
        return notes + totals_note(self._totals)

    @property
    def unused(self) -> list[str]:
        used = {at for _, at in self._columns}
        return [title for at, title in enumerate(self.titles) if title and at not in used]

    def rows(self, progress: Progress = SILENT) -> Iterator[Row]:
        if not self._body:
            raise FileError(f"{self.sheet.name} has no rows below its header.")
        # Most cells repeat one above. Only text is remembered, because 5% equals 5.
        readers = [(column, at, dict[Cell, Any]()) for column, at in self._columns]
        for index, (number, cells) in enumerate(self._body):
            if index % 100 == 0:
                progress.advance(index / len(self._body), f"Reading {self.sheet.name}")
            if number in self._totals:
                continue
            values, problem = {}, overflow(cells, len(self.titles))
            error = InputError(problem) if problem else None
            for column, at, known in readers:
                try:
                    cell = cells[at]
                    value = known[cell] if cell in known else self._value(column, at, cell)
                except InputError as bad:
                    value, error = None, error or InputError(str(bad), column.name)
                else:
                    if type(cell) is str:
                        known[cell] = value
                values[column.name] = value
            yield Row(number, cells, values, error)

    def _value(self, column: Column, at: int, cell: Cell) -> Any:
        mark = self._mark or self._marks[at]
        if column.parse:
            return column.parse(cell, mark)
        if column.holds is Holds.LABEL:
            return unguarded(cell_text(cell))
        if is_blank(cell):
            return None
        if isinstance(column.holds, Input):
            return column.holds.checked(parse_input(column.holds, cell, mark))
        if column.holds is Holds.TEXT:
            return unguarded(cell_text(cell))
        if (day := self._days[cell]) is None:
            raise InputError(f"“{cell_text(cell)[:40]}” is no date.")
        return None if day == NO_DATE else date.fromordinal(day)
