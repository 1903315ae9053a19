"""Reads a history's lines block by block into a tally, so that none of them need be kept."""

from collections.abc import Sequence
from itertools import islice
from operator import itemgetter

import numpy as np

from perishgui.arrays import Array
from perishgui.files.columns.title_units import is_in_cents
from perishgui.files.columns.totals import is_sum, summed_label
from perishgui.files.history.cells import DASH, NumberColumn, Unreadable, known
from perishgui.files.history.clock import NO_DATE, Clock
from perishgui.files.history.layout import MONEY, HistoryLayout, Role
from perishgui.files.history.line_sums import line_sums, line_units
from perishgui.files.history.memo import Memo
from perishgui.files.history.movements import Movements
from perishgui.files.history.sample import Sample
from perishgui.files.history.tally import Sums, Tally
from perishgui.files.history.wide import Row
from perishgui.files.sheets.numbers import is_blank
from perishgui.files.sheets.sheet import Cell, cell_text, overflow
from perishgui.model.units import counted
from perishgui.progress import Progress

# A tally's key is the group's code in its high bits, and the date's in these.
DATE_BITS = 32
_BLOCK_ROWS = 4_000


class Lines:
    """After `read`, `labels` lists each group's cells in the order of the groups' codes."""

    def __init__(self, sample: Sample, layout: HistoryLayout, decimal_mark: str | None) -> None:
        self._table, self._layout = sample.table, layout
        figures = {role: at for role, at in layout.columns.items() if role is not Role.DATE}
        marks = sample.decimal_marks(list(figures.values()))
        self._figures = {
            at: NumberColumn(
                role, sample.table.place(at), *((decimal_mark, True) if decimal_mark else marks[at])
            )
            for role, at in figures.items()
        }
        self._in_cents = [
            r for r in MONEY if r in figures and is_in_cents(sample.titles[figures[r]])
        ]
        date = layout.columns.get(Role.DATE)
        self.clock = None if date is None else Clock(sample, date)
        self.movements = Movements(sample, figures.get(Role.UNITS, figures.get(Role.REVENUE)))
        self._dating = self.clock.columns if self.clock else []
        carried = [*layout.groups, *self._dating]
        self._above: dict[int, Cell] = {at: "" for at in carried if sample.is_in_blocks(at)}
        self.labels: dict[tuple[str, ...], int] = {}
        self._groups: Memo[tuple[Cell, ...], int] = Memo(self._group)
        self._totals: Memo[Cell, bool] = Memo(lambda c: summed_label(cell_text(c)) is not None)
        self._describing = sample.describing(layout.groups)
        self.descriptions: dict[int, Cell] = {}
        self._undated = Unreadable()
        self.count = self.totals = 0
        self._remarks: list[int] = []
        self._shifted, self._first_shifted = 0, ""

    def read(self, progress: Progress) -> Tally:
        tally, rows = Tally(self._table.sheet.name), self._table.rows(progress)
        while block := list(islice(rows, _BLOCK_ROWS)):
            progress.check()
            keys, sums = self._block(block)
            if len(keys):
                tally.add(keys, sums)
        return tally

    def notes(self) -> list[str]:
        notes = []
        if self._shifted:
            notes.append(self._first_shifted.replace("\0", f"{self._shifted:,}", 1))
        if self._dating:
            place = self._table.place(self._dating[-1])
            notes += self._undated.notes(Role.DATE, place, self.count + self._undated.count)
        for column in self._figures.values():
            notes += column.unreadable.notes(column.role, column.place, self.count)
            notes += [] if column.is_in_doubt else column.thousands_notes()
        if self._remarks:
            skipped = counted(len(self._remarks), "row")
            notes.append(
                f"Left out {skipped} with text and no figures, from row {self._remarks[0]}."
            )
        return notes

    def warnings(self) -> list[str]:
        doubtful = (column for column in self._figures.values() if column.is_in_doubt)
        return [
            note for column in doubtful for note in column.thousands_notes()
        ] + self.movements.warnings()

    def _group(self, cells: tuple[Cell, ...]) -> int:
        return self.labels.setdefault(tuple(map(cell_text, cells)), len(self.labels))

    def _block(self, block: list[Row]) -> tuple[Array, Sums]:
        numbers, rows = [number for number, _ in block], [cells for _, cells in block]
        dates = self._dates(rows)
        if totals := self._total_rows(rows, dates):
            self.totals += len({numbers[at] for at in totals})
            others = [at for at in range(len(rows)) if at not in totals]
            rows, numbers = [rows[at] for at in others], [numbers[at] for at in others]
            dates = dates[others]
        cells = {
            at: self._column(rows, at)
            for at in {*self._layout.groups, *self._dating, *self._figures}
        }
        values = {at: column.read(cells[at], numbers) for at, column in self._figures.items()}
        labels = list(zip(*(cells[at] for at in self._layout.groups), strict=True))
        groups = self._groups.array(labels or [()] * len(rows), np.int64)
        if self._describing is not None:
            named = zip(groups.tolist(), self._column(rows, self._describing), strict=True)
            self.descriptions.update(filter(itemgetter(1), named))
        has_figures = np.any(
            [np.isfinite(each) for each in values.values()] or [groups >= 0], axis=0
        )
        if self.clock:
            if not self._above.keys().isdisjoint(self._dating):
                dates = self.clock.codes([cells[at] for at in self._dating])
            kept = dates != NO_DATE
            self._undated.add(~kept & has_figures, cells[self._dating[-1]], numbers)
        else:
            dates = np.arange(len(rows)) + self.count
            # Among the rows, one without figures is a period whose sales are unknown.
            kept = (np.cumsum(has_figures) > 0) | (self.count > 0)
        worded = np.any([np.isnan(each) for each in values.values()] or [~kept], axis=0)
        self._remarks += [numbers[at] for at in np.flatnonzero(~kept & ~has_figures & worded)]
        for at, column in self._figures.items():
            column.unreadable.add(np.isnan(values[at]) & kept, cells[at], numbers)
        by_role = {column.role: values[at] for at, column in self._figures.items()}
        by_role |= {role: by_role[role] / 100 for role in self._in_cents}
        units, is_sale = self.movements.sales(line_units(by_role, len(rows)), rows)
        units = np.where(self._overflowing(rows, numbers), np.nan, units)
        if not self.clock:
            units = np.where(units == DASH, 0, known(units))
        kept &= is_sale
        self.count += len(rows) if not self.clock else int(kept.sum())
        groups, dates = groups[kept], dates[kept]
        if self.clock:
            dates = self.clock.unwound(dates, groups)
        sums = line_sums(units[kept], {role: known(each[kept]) for role, each in by_role.items()})
        return groups << DATE_BITS | dates, sums

    def _column(self, rows: list[list[Cell]], at: int) -> list[Cell]:
        cells = list(map(itemgetter(at), rows))
        if at in self._above:
            for position, cell in enumerate(cells):
                if not is_blank(cell):
                    self._above[at] = cell
                cells[position] = self._above[at]
        return cells

    def _dates(self, rows: list[list[Cell]]) -> Array:
        """As the rows themselves give them, before any is carried down."""
        if not self.clock:
            return np.full(len(rows), NO_DATE)
        return self.clock.codes([list(map(itemgetter(at), rows)) for at in self._dating])

    def _total_rows(self, rows: list[list[Cell]], dates: Array) -> set[int]:
        """Those that lack their date or a label, and say “total” somewhere."""
        lacking = dates == NO_DATE
        for at in self._layout.groups:
            if at not in self._above and "" in (cells := list(map(itemgetter(at), rows))):
                lacking |= np.array([cell == "" for cell in cells])
        return {at for at in np.flatnonzero(lacking).tolist() if self._is_total(rows[at])}

    def _is_total(self, row: list[Cell]) -> bool:
        """Where rows need no date of their own, a product may have “Total” in its name."""
        dated = bool(self._dating) and self._dating[-1] not in self._above
        return any(
            (dated and not cell_text(row[self._dating[-1]])) or at in self._dating or is_sum(cell)
            for at, cell in enumerate(row)
            if isinstance(cell, str) and self._totals[cell]
        )

    def _overflowing(self, rows: list[list[Cell]], numbers: Sequence[int]) -> Array:
        width = len(self._table.titles)
        shifted = np.fromiter(map(len, rows), int, len(rows)) > width
        for at in np.flatnonzero(shifted).tolist():
            shifted[at] = bool(reason := overflow(rows[at], width))
            if reason and not self._first_shifted:
                self._first_shifted = f"Row {numbers[at]} is the first of \0 like it. {reason}"
        self._shifted += int(shifted.sum())
        return shifted
