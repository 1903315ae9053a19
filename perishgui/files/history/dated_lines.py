"""The steps that a history and a ledger's records share: lines by product and date."""

from dataclasses import replace
from datetime import date
from pathlib import PurePath

import numpy as np

from perishgui.arrays import Array
from perishgui.errors import FileError
from perishgui.files.columns.dates import DateOrder
from perishgui.files.history.doubts import (
    layout_notes,
    layout_warnings,
)
from perishgui.files.history.flat import FlatTable
from perishgui.files.history.labels import Labelling
from perishgui.files.history.layout import HistoryLayout, Role
from perishgui.files.history.lines import Apart, Lines
from perishgui.files.history.periods import Stamps
from perishgui.files.history.sample import Sample
from perishgui.files.history.scale_codes import ScaleCodes
from perishgui.files.history.spellings import respelt
from perishgui.files.history.tally import DATE_BITS, Sum, Sums, Tally
from perishgui.files.sheets.merges import without_shared_amounts
from perishgui.files.sheets.sheet import Sheet, cell_text
from perishgui.model.units import counted
from perishgui.progress import Progress

_AMOUNTS = (Role.UNITS, Role.REVENUE, Role.DISCOUNT_UNITS, Role.TOTAL_COST)
# Dates end with 9999, and a forecast needs some to follow the history.
_ENDLESS_YEAR = 9000


def checked_sample(sheet: Sheet, layout: HistoryLayout) -> Sample:
    table = FlatTable(sheet, layout.header, layout.product_columns)
    amounts = [at for role, at in layout.columns.items() if role in _AMOUNTS]
    wide = table.wide
    sheet = wide.without_shared_amounts(sheet) if wide else without_shared_amounts(sheet, amounts)
    sample = Sample(replace(table, sheet=sheet))
    if not sample.rows:
        raise FileError(f"{sheet.name} has no rows below its header.")
    layout.check(sample.titles)
    return sample


class DatedLines:
    """After `sum_lines`, `_groups` and `_times` go with each element of the sums."""

    def __init__(
        self, sample: Sample, layout: HistoryLayout, decimal_mark: str | None, apart: Apart
    ) -> None:
        self._sample, self._layout, self._name = sample, layout, sample.table.sheet.name
        self._lines = Lines(sample, layout, decimal_mark, apart)
        self.notes = [*sample.table.sheet.notes, *layout_notes(sample, layout)]
        self.warnings = layout_warnings(sample, layout)
        self._stamps: Stamps | None = None
        self._sums: Sums = {}

    def sum_lines(self, date_order: DateOrder | None, progress: Progress) -> None:
        lines = self._lines
        keys, self._sums = self._read(progress)
        self.notes += lines.notes()
        self.warnings += lines.warnings()
        if not len(keys):
            raise self._no_rows()
        titles = [self._sample.titles[at] for at in self._layout.groups]
        keys = self._name_groups(keys)
        sells = np.bincount(keys >> DATE_BITS, self._sums[Sum.LINES], len(self._keys)) > 0
        units = np.bincount(keys >> DATE_BITS, np.nan_to_num(self._sums[Sum.UNITS]))
        used = {self._keys[code]: units[code] for code in np.flatnonzero(sells).tolist()}
        self._labelling = labelling = Labelling(titles, used, PurePath(self._name).stem)
        self.warnings += labelling.cut_short()
        totals = np.array([labelling.is_total(key) for key in self._keys])
        usable = sells & ~totals & ~np.array([labelling.is_lost(key) for key in self._keys])
        if count := lines.totals + int(totals[keys >> DATE_BITS].sum()):
            self.notes.append(f"Left out {counted(count, 'row')} of totals.")
        kept, times = usable[keys >> DATE_BITS], keys & (2**DATE_BITS - 1)
        self._stamps = self._read_stamps(date_order)
        if self._stamps:
            self.notes += filter(None, [self._stamps.note])
            days = self._stamps.numbers[times]
            if lost := int((kept & np.isnan(days)).sum()):
                odd = lines.clock.cells[times[kept & np.isnan(days)][0]] if lines.clock else ""
                said = f"Left out {counted(lost, 'row')} dated unlike the others"
                self.notes.append(f"{said}, such as “{cell_text(odd)}”.")
            if self._stamps.dated and (days[kept] >= date(_ENDLESS_YEAR, 1, 1).toordinal()).any():
                raise FileError(f"{self._name} has dates in the year {_ENDLESS_YEAR} or later.")
            kept &= np.isfinite(days) & ~np.isin(days, self._part_days(self._stamps))
            times = np.nan_to_num(days).astype(np.int64)
            del days
        if not kept.any():
            raise self._no_rows()
        keys >>= DATE_BITS
        if spelt := self._respelt(keys, times):
            other, usual = (" / ".join(self._keys[code]) for code in next(iter(spelt.items())))
            self.notes.append(
                f"Joined {counted(len(spelt), 'label')} to another that differs only in capitals "
                f"or zeros, such as “{other}” to “{usual}”."
            )
            keys = np.array([spelt.get(code, code) for code in range(len(self._keys))])[keys]
        self._regroup(keys, times, kept)

    def _read(self, progress: Progress) -> tuple[Array, Sums]:
        return self._lines.read(progress)

    def _read_stamps(self, order: DateOrder | None) -> Stamps | None:
        return self._lines.clock.stamps(order) if self._lines.clock else None

    def _respelt(self, groups: Array, times: Array) -> dict[int, int]:
        return respelt(self._keys, groups, times) if self._lines.clock else {}

    def _no_rows(self) -> FileError:
        what = "figures" if self._layout.logs else "sales"
        return FileError(f"{self._name} has no rows of {what} below its header.")

    def _part_days(self, stamps: Stamps) -> list[int]:
        finder = self._lines.part_days
        found = finder.found(stamps.numbers) if finder and stamps.dated else {}
        self.notes += [
            f"Left out {date.fromordinal(day)} as only part of a day: its sales {when}."
            for day, when in found.items()
        ]
        return list(found)

    def _name_groups(self, keys: Array) -> Array:
        """The tally's keys, with all of a product's codes from the scales in one group."""
        scales, labels = ScaleCodes(self._sample, self._layout), list(self._lines.labels)
        self._keys = [tuple(map(scales.item, key)) for key in labels]
        self._weighed = {code for code, key in enumerate(labels) if key != self._keys[code]}
        if not self._weighed:
            return keys
        self.notes.append(
            f"Joined {counted(len(self._weighed), 'barcode')} from the scales by the digits that "
            "name the product. A heavier pack does not count as a higher price."
        )
        joined = {key: code for code, key in enumerate(self._keys)}
        groups = np.array([joined[key] for key in self._keys])[keys >> DATE_BITS]
        tally = Tally(self._name)
        tally.add(groups << DATE_BITS | keys & (2**DATE_BITS - 1), self._sums)
        keys, self._sums = tally.take()
        return keys

    def _regroup(self, groups: Array, times: Array, kept: Array) -> None:
        """Two spellings of a date are one day."""
        first, tally = int(times[kept].min()), Tally(self._name)
        sums = self._sums
        for what in sums:
            sums[what] = sums[what][kept]
        tally.add((groups << DATE_BITS | (times - first))[kept], sums)
        keys, self._sums = tally.take()
        self._groups, self._times = keys >> DATE_BITS, (keys & (2**DATE_BITS - 1)) + first
