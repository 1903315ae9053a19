"""A morning's stock count from the rows of a sheet."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

from perishgui.errors import FileError, InputError
from perishgui.files.columns.dates import DateOrder, day_numbers
from perishgui.files.columns.totals import total_rows, totals_note
from perishgui.files.counts.columns import count_columns, likeliest_count
from perishgui.files.sheets.formulas import unguarded
from perishgui.files.sheets.merges import without_shared_amounts
from perishgui.files.sheets.numbers import is_blank, parse_input
from perishgui.files.sheets.reader import read_sheets, sheet_from_text
from perishgui.files.sheets.sheet import Cell, Sheet, cell_text, overflow
from perishgui.ledger.count import DEMAND_FACTOR, Count, Lot, Morning
from perishgui.model.catalogue import Catalogue, Identity
from perishgui.model.inputs import Input, Kind, Section
from perishgui.model.scenario import Scenario
from perishgui.progress import SILENT, Progress

UNITS = Input("The count", Section.OTHER, "", unit="units", low=-1e12)
_REDUCED = Input("Reduced", Section.OTHER, "", kind=Kind.FLAG)
# A row of such a name, or of none, gives the whole store's demand factor.
_WHOLE_STORE = ("", "*", "all")


class CountTable(NamedTuple):
    """`notes` concern the table as a whole."""

    morning: Morning
    notes: list[str]


class _Reading(NamedTuple):
    columns: Mapping[str, int]
    marks: Mapping[int, str | None]
    days: Mapping[Cell, int | None]

    def text(self, role: str, cells: list[Cell]) -> str:
        return unguarded(cell_text(cells[self.columns[role]])) if role in self.columns else ""

    def number(self, role: str, described: Input, cells: list[Cell]) -> float | None:
        if (at := self.columns.get(role)) is None:
            return None
        value: float | None = described.checked(parse_input(described, cells[at], self.marks[at]))
        return value

    def day(self, role: str, cells: list[Cell]) -> date | None:
        if role not in self.columns or is_blank(cell := cells[self.columns[role]]):
            return None
        if (number := self.days[cell]) is None:
            raise InputError(f"“{cell_text(cell)[:40]}” is no date.")
        return date.fromordinal(number)


def count_from(
    source: Path | str,
    scenarios: Sequence[Scenario],
    day: date,
    store: str | None,
    progress: Progress,
) -> CountTable:
    """The count in a file, or in pasted text."""
    if isinstance(source, Path):
        sheet = likeliest_count(read_sheets(source, None, progress))
    else:
        sheet = sheet_from_text(source, "The pasted table", progress)
    return read_count(sheet, Catalogue(scenarios), day, store, progress=progress)


def read_count(
    sheet: Sheet,
    catalogue: Catalogue,
    day: date,
    store: str | None = None,
    decimal_mark: str | None = None,
    date_order: DateOrder | None = None,
    progress: Progress = SILENT,
) -> CountTable:
    """`store` is that of rows which name none. A bad row spoils only its own product's count."""
    header, columns = count_columns(sheet)
    amounts = [columns[role] for role in ("units", "on_order") if role in columns]
    sheet = without_shared_amounts(sheet, amounts)
    body, titles = list(sheet.body(header)), sheet.titles(header)
    if not body:
        raise FileError(f"{sheet.name} has no rows below its header.")
    numeric = [columns[role] for role in ("units", "on_order", "demand_factor") if role in columns]
    marks = (
        dict.fromkeys(numeric, decimal_mark)
        if decimal_mark
        else sheet.decimal_marks(header, numeric)
    )
    dated = [columns[role] for role in ("expiry_date", "arrives", "date") if role in columns]
    days = _days_near(day, [cells[at] for _, cells in body for at in dated], date_order)
    reading, notes = _Reading(columns, marks, days), [*sheet.notes]
    if ignored := [
        title for at, title in enumerate(titles) if title and at not in columns.values()
    ]:
        notes.append(f"Columns not used: {', '.join(ignored)}.")

    labels = {role: at for role, at in columns.items() if role in ("name", "store")}
    totals = total_rows(sheet, header, labels, [columns["units"]])
    left_out: dict[int, str] = {}
    counts: dict[Identity, Count] = {}
    factors: dict[str | None, float] = {}
    for index, (number, cells) in enumerate(body):
        if index % 500 == 0:
            progress.advance(index / len(body), f"Reading {sheet.name}")
        name, its_store = reading.text("name", cells), reading.text("store", cells) or store
        matches = catalogue.matches(name, its_store)
        if not matches and number in totals:
            left_out[number] = totals[number]
            continue
        identity = matches[0] if len(matches) == 1 else (name or "(no name)", its_store)
        count = counts.get(identity, Count())
        try:
            if not matches and name.casefold() in _WHOLE_STORE:
                factors |= _store_factors(reading, cells, catalogue, its_store)
                continue
            if len(matches) > 1:
                raise InputError(_ambiguity(name, matches))
            if problem := overflow(cells, len(titles)):
                raise InputError(problem)
            counts[identity] = _with_row(count, reading, cells, day)
        except InputError as error:
            counts[identity] = count._replace(problem=count.problem or f"Row {number}: {error}")
    return CountTable(Morning(day, counts, factors), notes + totals_note(left_out))


def _with_row(count: Count, reading: _Reading, cells: list[Cell], day: date) -> Count:
    units, arrives = reading.number("units", UNITS, cells), reading.day("arrives", cells)
    on_order = reading.number("on_order", replace(UNITS, label="On order"), cells)
    if min(units or 0, on_order or 0) < 0:
        raise InputError(
            f"The stock is negative ({min(units or 0, on_order or 0):g}). Count it again."
        )
    if (counted_on := reading.day("date", cells)) and counted_on != day:
        raise InputError(
            f"Its date is {counted_on}, not {day}. If that is its last day of sale, call the "
            "column expiry_date."
        )
    lots = []
    if on_order and not arrives:
        raise InputError("Units are on order, but no date says when they arrive.")
    if on_order:
        lots.append(Lot(on_order, arrives=arrives))
    if units is None and not on_order and reading.day("expiry_date", cells):
        raise InputError("It gives a date but no units. Write 0 if there are none.")
    if units is not None:
        reduced = _REDUCED.checked(reading.text("reduced", cells).strip("-") or False)
        # Beside a column of units on order, the date of arrival belongs to those.
        due = None if "on_order" in reading.columns else arrives
        lots.append(Lot(units, reading.day("expiry_date", cells), reduced, due))
    factor = reading.number("demand_factor", DEMAND_FACTOR, cells)
    return Count(
        (*count.lots, *lots), count.demand_factor if factor is None else factor, count.problem
    )


def _store_factors(
    reading: _Reading, cells: list[Cell], catalogue: Catalogue, store: str | None
) -> dict[str | None, float]:
    factor = reading.number("demand_factor", DEMAND_FACTOR, cells)
    if factor is None or reading.number("units", UNITS, cells):
        raise InputError("The row names no product.")
    if store and catalogue.stores and not catalogue.store_called(store):
        raise InputError(f"There is no store “{store}”.")
    if store and catalogue.stores:
        return {catalogue.store_called(store): factor}
    return dict.fromkeys((None, *catalogue.stores), factor)


def _ambiguity(name: str, matches: list[Identity]) -> str:
    if len({store for _, store in matches}) > 1:
        return f"Several stores sell {name}. Choose the store, or add a store column."
    return f"“{name}” could be {' or '.join(each for each, _ in matches[:4])}."


def _days_near(day: date, cells: list[Cell], order: DateOrder | None) -> dict[Cell, int | None]:
    """A count's dates lie around its day, which settles 01/02 unless both readings do."""
    if order is None:
        readings = [day_numbers(cells, each) for each in DateOrder]

        def distance(days: dict[Cell, int | None]) -> float:
            return sum(abs(n - day.toordinal()) if n else 1000 for n in days.values())

        near, far = sorted(readings, key=distance)
        if distance(far) - distance(near) > 14:
            return near
    return day_numbers(cells, order)
