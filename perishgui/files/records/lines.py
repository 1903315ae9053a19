"""A table of sales, deliveries or waste as rows of the ledger, through the history reader."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.errors import FileError
from perishgui.files.columns.dates import DateOrder
from perishgui.files.columns.meanings import Meaning
from perishgui.files.history.conversion_cache import ConversionCache
from perishgui.files.history.dated_lines import DatedLines, checked_sample
from perishgui.files.history.grouping import has_receipt_lines
from perishgui.files.history.layout import HistoryLayout, Movement, Period, Repeats, Role
from perishgui.files.history.marks import marks_apart
from perishgui.files.history.periods import TITLED, Stamps
from perishgui.files.history.repeats import copied_days
from perishgui.files.history.tally import Sum
from perishgui.files.history.timeline import spacing_of
from perishgui.files.records.days import When, expiry_days, stamps_near
from perishgui.files.records.layout import OWN_CASES, case_sizes, titled
from perishgui.files.records.matching import Matcher, Naming
from perishgui.files.records.rows import moved_rows, sales_rows, stock_rows
from perishgui.files.sheets.sheet import Cell, Sheet, cell_text
from perishgui.ledger.book import FIRST_DAY, Kind
from perishgui.model.catalogue import Identity, title_of
from perishgui.model.units import counted
from perishgui.progress import Progress

# A delivery may be noted before it comes, as in the supplier's file.
_NOTICE_DAYS = 100
_LARGEST = 1e9


class LedgerRows(NamedTuple):
    """By kind and product, a row for each line of the ledger's table. `problems` are rows lost.

    `last_hour` is that of the last day's last sale, if the lines are timed.
    """

    rows: dict[Kind, dict[Identity, Array]]
    notes: list[str]
    problems: list[str]
    last_hour: int | None


class RecordLines(DatedLines):
    """Unlike a history, it keeps each price and each kind of movement apart."""

    def __init__(
        self, sheet: Sheet, layout: HistoryLayout, decimal_mark: str | None, when: When,
        whole_days: bool,
    ) -> None:  # fmt: skip
        sample = checked_sample(sheet, layout)
        if Role.DATE not in layout.columns and not when.stated:
            raise FileError(
                f"{sheet.name} has no dates that can be read. Add a column of them, such as "
                f"{when.today}, or say which day it is for (--date)."
            )
        self._when, self._whole_days, self._expiries = when, whole_days, dict[Cell, int]()
        self._problems: list[str] = []
        apart = {} if layout.logs else marks_apart(sample)
        if expiry := titled(sample, Meaning.EXPIRY, weak=True):
            codes = self._expiries
            apart[Sum.EXPIRY] = (
                expiry[0],
                ConversionCache(lambda c: codes.setdefault(c, len(codes))),
            )
        if layout.logs and (sizes := case_sizes(sample, layout.columns.get(Role.UNITS, -1))):
            apart[Sum.CASE_SIZE] = sizes
        super().__init__(sample, layout, decimal_mark, apart)
        if layout.logs:
            self.notes = list(sample.table.sheet.notes)
        for at, _ in filter(None, [apart.get(Sum.MARK)]):
            self.notes.append(f"“{sample.titles[at]}” says which sales were reduced.")

    def rows(self, matcher: Matcher, order: DateOrder | None, progress: Progress) -> LedgerRows:
        self.sum_lines(order, progress)
        if self._stamps:
            self._check_daily(self._stamps)
        elif self._when.stated:
            self._times[:] = self._when.stated.toordinal()
        if not self._layout.logs:
            self._count_copies_once()
            self.notes += self._lines.movements.notes(summed=True, only_sales=False)
            self._forget_pack_prices()
        products = self._matched(matcher)
        self._unpack_cases(products, matcher)
        self._keep(self._usable(products))
        if Sum.EXPIRY in self._sums and len(self._times):
            codes = self._sums[Sum.EXPIRY]
            self._sums[Sum.EXPIRY] = expiry_days(list(self._expiries), codes, self._times, order)
        rows = {
            kind: {products[int(part[0, 0])]: part[:, 1:] for part in _by_product(table)}
            for kind, table in self._tables()
            if len(table)
        }
        return LedgerRows(rows, self.notes + self.warnings, self._problems, self._last_hour())

    def _tables(self) -> Iterator[tuple[Kind, Array]]:
        if not len(self._times):
            return
        lines, logs = (self._groups, self._times, self._sums), self._layout.logs
        for kind, movement in ((Kind.DELIVERIES, Movement.DELIVERY), (Kind.WASTE, Movement.WASTE)):
            if logs in (Movement.SALE, movement):
                yield kind, moved_rows(*lines, movement, is_log=bool(logs))
        if not logs:
            yield Kind.SALES, sales_rows(*lines, Role.PRICE not in self._layout.columns)
            yield from stock_rows(*lines)

    def _read_stamps(self, order: DateOrder | None) -> Stamps | None:
        return stamps_near(self._lines.clock, order, self._when) if self._lines.clock else None

    def _respelt(self, groups: Array, times: Array) -> dict[int, int]:
        """The catalogue knows which spellings are one product."""
        return {}

    def _part_days(self, stamps: Stamps) -> list[int]:
        return [] if self._layout.logs or self._whole_days else super()._part_days(stamps)

    def _last_hour(self) -> int | None:
        if not (self._lines.part_days and self._stamps and len(self._times)):
            return None
        return self._lines.part_days.last_hour(self._stamps.numbers, int(self._times.max()))

    def _check_daily(self, stamps: Stamps) -> None:
        """Deliveries and waste may well come a week apart."""
        layout, clock = self._layout, self._lines.clock
        period = stamps.period
        if clock and len(clock.columns) == 1 and not layout.row_covers:
            period = period or TITLED.get(self._sample.meanings[clock.columns[0]] or Role.DATE)
        steps = np.diff(self._times)[(np.diff(self._groups) == 0) & (np.diff(self._times) > 0)]
        spacing = 1 if layout.logs or layout.row_covers else spacing_of(stamps, steps, None) or 1
        # Slow sellers' dates may be a week apart by chance, but not all of a table's.
        is_spaced = spacing > 1 and len(steps) and np.median(np.diff(np.unique(self._times))) > 1
        if period not in (None, Period.DAY) or is_spaced:
            covers = period if period not in (None, Period.DAY) else f"{spacing} days"
            raise FileError(
                f"In {self._name} each row covers {'a ' if isinstance(covers, Period) else ''}"
                f"{covers}, and the ledger is kept by the day. Export it by day."
            )
        if not stamps.dated:
            raise FileError(f"{self._name} needs full dates, such as {self._when.today}.")

    def _count_copies_once(self) -> None:
        sums, repeats, dating = (
            self._sums,
            self._layout.repeats,
            self._layout.columns.get(Role.DATE),
        )
        copied = (sums[Sum.LINES] > 1) & (repeats is Repeats.ONCE)
        if not (repeats or dating is None or has_receipt_lines(self._sample, dating)):
            copied = copied_days(sums, self._times)
        if copied.any():
            self.notes.append(f"Counted the copies of {counted(int(copied.sum()), 'row')} once.")
            for what in sums.keys() & {Sum.UNITS, Sum.DISCOUNT_UNITS, Sum.DELIVERED, Sum.WASTED}:
                sums[what][copied] /= sums[Sum.LINES][copied]

    def _forget_pack_prices(self) -> None:
        """A light pack from the scales is cheap, but not reduced."""
        if self._weighed and Sum.PRICE in self._sums:
            units = self._sums[Sum.UNITS]
            by_weight = set(self._groups[np.isfinite(units) & (units != units.round())].tolist())
            self._sums[Sum.PRICE][np.isin(self._groups, list(self._weighed - by_weight))] = 0

    def _matched(self, matcher: Matcher) -> list[Identity]:
        """The products that were found. `_groups` become positions among them, or −1."""
        codes, namings = np.unique(self._groups), []
        for code in codes.tolist():
            key, words = self._keys[code], cell_text(self._lines.descriptions.get(code, ""))
            labels = self._labelling.labels(key)
            names, stores = self._labelling.aliases(key)
            # A table of one product may have its name only in that of the file.
            names.append(words if key else labels.name)
            namings.append(Naming(labels.product, labels.store, names, stores))
        products: dict[Identity, int] = {}
        found = matcher.products(namings, self._name)
        places = [products.setdefault(each, len(products)) if each else -1 for each in found]
        self._groups = np.array(places)[codes.searchsorted(self._groups)]
        self._keep(self._groups >= 0)
        return list(products)

    def _unpack_cases(self, products: list[Identity], matcher: Matcher) -> None:
        if (sizes := self._sums.get(Sum.CASE_SIZE)) is None:
            return
        own = np.array([matcher.catalogue.products(*each)[0].case_size or 0 for each in products])
        sizes = np.where(sizes == OWN_CASES, own[self._groups], np.maximum(sizes, 1))
        self._sums[Sum.UNITS] *= sizes
        if (sizes != 1).any():
            self.notes.append("Cases were turned into units.")
        self._keep(~self._named(sizes == 0, products, "in cases, with no case size"))

    def _usable(self, products: list[Identity]) -> Array:
        times, sums, today = self._times, self._sums, self._when.today.toordinal()
        if self._layout.logs is Movement.DELIVERY:
            today += _NOTICE_DAYS
        # A sheet for the month has empty cells or zeros for the days to come.
        idle = (times > today) & (sums[Sum.UNITS] == 0)
        days = self._groups << 32 | times
        unreadable = np.isin(days, days[~(np.abs(sums[Sum.UNITS]) < _LARGEST)])
        bad = self._named((times > today) & ~idle, products, "dated in the future")
        bad |= self._named(times < FIRST_DAY.toordinal(), products, "dated too long ago")
        bad |= self._named(unreadable & ~bad, products, "whose units cannot be read")
        empty = (sums[Sum.LINES] == 0) & (sums.get(Sum.DISCOUNT_UNITS, 0) == 0) & ~idle
        if not self._sample.table.wide and empty.any():
            self.notes.append(f"Found {counted(int(empty.sum()), 'row')} without units.")
        usable: Array = ~(bad | idle)
        return usable

    def _named(self, bad: Array, products: list[Identity], why: str) -> Array:
        if bad.any():
            first = int(bad.argmax())
            title, day = title_of(products[self._groups[first]]), int(self._times[first])
            self._problems.append(
                f"{self._name}: left out {counted(int(bad.sum()), 'row')} {why}, such as "
                f"“{title}” on {date.fromordinal(day)}."
            )
        return bad

    def _keep(self, kept: Array) -> None:
        if not kept.all():
            self._groups, self._times = self._groups[kept], self._times[kept]
            for what in self._sums:
                self._sums[what] = self._sums[what][kept]


def _by_product(table: Array) -> list[Array]:
    return np.split(table, np.flatnonzero(np.diff(table[:, 0])) + 1)
