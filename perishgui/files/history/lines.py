"""Reads a history's lines block by block into a tally, so that none of them need be kept."""

from collections.abc import Mapping, Sequence
from itertools import compress
from operator import itemgetter

import numpy as np

from perishgui.arrays import Array
from perishgui.files.columns.title_units import is_in_cents
from perishgui.files.columns.totals import is_sum, summed_label
from perishgui.files.history.cells import DASH, NumberColumn, Unreadable, known
from perishgui.files.history.clock import NO_DATE, Clock
from perishgui.files.history.conversion_cache import ConversionCache
from perishgui.files.history.layout import MONEY, HistoryLayout, Movement, Role
from perishgui.files.history.line_sums import line_sums, line_units
from perishgui.files.history.movements import Movements
from perishgui.files.history.pack_sizes import PackSizes
from perishgui.files.history.part_days import PartDays, to_the_hour
from perishgui.files.history.sample import Sample
from perishgui.files.history.tally import DATE_BITS, Sum, Sums, Tally
from perishgui.files.sheets.numbers import is_blank
from perishgui.files.sheets.sheet import Block, Cell, cell_text, decimal_marks, overflow
from perishgui.model.units import counted
from perishgui.progress import Progress

Columns = dict[int, Sequence[Cell]]
Apart = Mapping[Sum, tuple[int, ConversionCache[Cell, int]]]


class Lines:
    """After `read`, `labels` lists each group's cells in the order of the groups' codes.

    Lines stay `apart` by the cells of some columns, each as its cache converts them.
    """

    def __init__(
        self, sample: Sample, layout: HistoryLayout, decimal_mark: str | None, apart: Apart
    ) -> None:
        self._table, self._layout, self._apart = sample.table, layout, dict(apart)
        figures = {role: at for role, at in layout.columns.items() if role is not Role.DATE}
        marks = decimal_marks(sample.rows, figures.values(), sample.table.sheet.usual_mark)
        self._figures = {
            at: NumberColumn(
                role, self._table.place(at), decimal_mark or marks[at], bool(decimal_mark)
            )
            for role, at in figures.items()
        }
        self._in_cents = [
            r for r in MONEY if r in figures and is_in_cents(sample.titles[figures[r]])
        ]
        date = layout.columns.get(Role.DATE)
        self.clock = None if date is None else Clock(sample, date)
        amount = figures.get(Role.UNITS, figures.get(Role.REVENUE))
        self.movements = Movements(sample, amount, layout.logs)
        self.part_days = None if date is None else PartDays(sample, date)
        self._packs = PackSizes(sample)
        if self._packs.column is not None and not layout.logs:
            self._apart[Sum.MEASURE] = self._packs.column, self._packs.codes
        self._timing = self.part_days.column if self.part_days else None
        self._dating = self.clock.columns if self.clock else []
        carried = [*layout.groups, *self._dating]
        self._above: dict[int, Cell] = {at: "" for at in carried if sample.is_in_blocks(at)}
        self.labels: dict[tuple[str, ...], int] = {}
        self._groups = ConversionCache(self._group)
        self._totals = ConversionCache[Cell, bool](lambda c: summed_label(cell_text(c)) is not None)
        describing = sample.describing(layout.groups)
        self._naming = [*layout.groups, *([] if describing is None else [describing])]
        used = (*self._naming, *self._dating, *self._figures, self._timing)
        self._used = {at for at in used if at is not None} | {at for at, _ in self._apart.values()}
        self.descriptions: dict[int, Cell] = {}
        self._undated = Unreadable()
        self.count = self.totals = 0
        self._remarks: list[int] = []
        self._shifted, self._first_shifted = 0, ""

    def read(self, progress: Progress) -> tuple[Array, Sums]:
        """The keys and sums of all dated lines, apart by price and by kind of movement."""
        tally = Tally(self._table.sheet.name)
        for block in self._table.blocks(progress):
            progress.check()
            tally.add(*self._sums(*self._without_totals(block)))
        keys, sums = tally.take()
        if Sum.MEASURE in sums:
            self._packs.convert(keys, sums, list(self.labels))
        return keys, sums

    def notes(self) -> list[str]:
        notes = [*self._packs.notes]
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
        notes = [note for column in doubtful for note in column.thousands_notes()]
        return notes + self.movements.warnings() + self._packs.warnings

    def _without_totals(self, block: Block) -> tuple[Block, Columns, Array]:
        """With its columns and dates. A total lacks its date or a label, and says “total”."""
        cells: Columns = {at: list(map(itemgetter(at), block.rows)) for at in self._used}
        if self._timing is not None:
            cells[self._timing] = to_the_hour(cells[self._timing])
        dates = self._dates(cells, len(block.rows))
        lacking = dates == NO_DATE
        for at in self._layout.groups:
            if at not in self._above and "" in cells[at]:
                lacking |= np.array([cell == "" for cell in cells[at]])
        totals = [at for at in np.flatnonzero(lacking).tolist() if self._is_total(block.rows[at])]
        if not totals:
            return block, cells, dates
        self.totals += len({block.numbers[at] for at in totals})
        kept = ~np.isin(np.arange(len(dates)), totals)
        block = Block([*compress(block.numbers, kept)], [*compress(block.rows, kept)])
        return block, {at: [*compress(each, kept)] for at, each in cells.items()}, dates[kept]

    def _sums(self, block: Block, cells: Columns, dates: Array) -> tuple[Array, Sums]:
        """What each line adds to the tally, and under which key."""
        cells |= {at: self._carried_down(at, cells[at]) for at in self._above}
        if not self._above.keys().isdisjoint(self._dating):
            dates = self._dates(cells, len(dates))
        names = zip(*(cells[at] for at in self._naming), strict=True)
        groups = self._groups.array(names if self._naming else [()] * len(dates), np.int64)
        figures, kept = self._read_figures(cells, block.numbers, dates)
        units, kinds = self.movements.read(line_units(figures, len(dates)), block.rows)
        units = np.where(self._overflowing(block), np.nan, units)
        if self.clock:
            sold = kept & (kinds <= Movement.RETURN)
            self.count += int(sold.sum())
            dates[kept] = self.clock.unwound(dates[kept], groups[kept])
            if self.part_days and self._timing is not None:
                self.part_days.count(dates, cells[self._timing], sold)
        else:
            units = np.where(units == DASH, 0, known(units))
            dates = np.arange(len(dates)) + self.count
            self.count += len(dates)
        sums = line_sums(units, {role: known(each) for role, each in figures.items()})
        sums[Sum.MOVEMENT] = kinds
        for what, (at, cache) in self._apart.items():
            sums[what] = cache.array(cells[at], np.int32)
        return (groups << DATE_BITS | dates)[kept], {what: sums[what][kept] for what in sums}

    def _read_figures(
        self, cells: Columns, numbers: Sequence[int], dates: Array
    ) -> tuple[dict[Role, Array], Array]:
        """The figures, and which rows are lines of the history. The others are noted."""
        values = {at: column.read(cells[at], numbers) for at, column in self._figures.items()}
        table = np.array([*values.values()] or [np.ones(len(dates))])
        has_figures = np.isfinite(table).any(axis=0)
        if self.clock:
            kept = dates != NO_DATE
            self._undated.add(~kept & has_figures, cells[self._dating[-1]], numbers)
        else:
            # Among the rows, one without figures is a period whose sales are unknown.
            kept = (np.cumsum(has_figures) > 0) | (self.count > 0)
        remarks = ~kept & ~has_figures & np.isnan(table).any(axis=0)
        self._remarks += [numbers[at] for at in np.flatnonzero(remarks).tolist()]
        for at, column in self._figures.items():
            column.unreadable.add(np.isnan(values[at]) & kept, cells[at], numbers)
        figures = {column.role: values[at] for at, column in self._figures.items()}
        return figures | {role: figures[role] / 100 for role in self._in_cents}, kept

    def _group(self, cells: tuple[Cell, ...]) -> int:
        count = len(self._layout.groups)
        code = self.labels.setdefault(tuple(map(cell_text, cells[:count])), len(self.labels))
        if any(cells[count:]):
            self.descriptions[code] = cells[count]
        return code

    def _carried_down(self, at: int, cells: Sequence[Cell]) -> list[Cell]:
        filled = []
        for cell in cells:
            if not is_blank(cell):
                self._above[at] = cell
            filled.append(self._above[at])
        return filled

    def _dates(self, cells: Columns, rows: int) -> Array:
        if not self.clock:
            return np.full(rows, NO_DATE)
        return self.clock.codes([cells[at] for at in self._dating])

    def _is_total(self, row: list[Cell]) -> bool:
        """Where rows need no date of their own, a product may have “Total” in its name."""
        dated = bool(self._dating) and self._dating[-1] not in self._above
        return any(
            (dated and not cell_text(row[self._dating[-1]])) or at in self._dating or is_sum(cell)
            for at, cell in enumerate(row)
            if isinstance(cell, str) and self._totals[cell]
        )

    def _overflowing(self, block: Block) -> Array:
        (numbers, rows), width = block, len(self._table.titles)
        shifted = np.fromiter(map(len, rows), int, len(rows)) > width
        for at in np.flatnonzero(shifted).tolist():
            shifted[at] = bool(reason := overflow(rows[at], width))
            if reason and not self._first_shifted:
                self._first_shifted = f"Row {numbers[at]} is the first of \0 like it. {reason}"
        self._shifted += int(shifted.sum())
        return shifted


def sales_lines(keys: Array, sums: Sums) -> tuple[Array, Sums]:
    """Of what `Lines.read` gives, the sales and returns. `sums` is left empty."""
    sold = sums.pop(Sum.MOVEMENT) <= Movement.RETURN
    return keys[sold], {what: sums.pop(what)[sold] for what in list(sums)}
