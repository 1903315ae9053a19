"""Groups of sales history from the rows of a sheet."""

from dataclasses import dataclass, field
from datetime import date

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.history import Group
from perishgui.errors import FileError
from perishgui.files.columns.dates import DateOrder
from perishgui.files.history.dated_lines import DatedLines, checked_sample
from perishgui.files.history.doubts import (
    pooled_columns,
    undated_doubt,
)
from perishgui.files.history.grouping import has_receipt_lines, names_products, possible_products
from perishgui.files.history.layout import HistoryLayout, Period, Question, Repeats, Role, Setting
from perishgui.files.history.lines import sales_lines
from perishgui.files.history.marks import mark_column, marks_apart
from perishgui.files.history.reduced_lines import (
    marked_rows,
    reduced_history,
    reduced_note,
    rows_reduced_by_price,
    set_apart,
    take_off,
)
from perishgui.files.history.repeats import count_once, has_prices_apart, settle_repeats
from perishgui.files.history.series import at_mean_price, histories
from perishgui.files.history.tally import APART, Sum, Sums, too_many_days
from perishgui.files.history.timeline import Timeline, is_weekly, spacing_of
from perishgui.files.sheets.sheet import Sheet, cell_text
from perishgui.ledger.book import Mark
from perishgui.model.units import counted
from perishgui.progress import SILENT, Progress

MAX_DAYS_WITH_ZEROS = 15_000_000
_PERIODS = {
    1: "day", 7: "week", 10: "third of a month", 14: "fortnight", 30: "month", 91: "quarter",
    365: "year",
}  # fmt: skip
_LONG_GONE_DAYS = 14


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
    needs_period: bool = True,
) -> HistoryTable:
    """Without `needs_period`, rows that are not known to be days or weeks only get a warning."""
    sample = checked_sample(sheet, layout)
    reading = _Reading(sample, layout, decimal_mark, marks_apart(sample))
    reading.sum_lines(date_order, progress)
    reading.settle_period(needs_period)
    reading.sum_days()
    reading.settle_repeats()
    groups = reading.groups(progress)
    return HistoryTable(groups, reading.notes, _PERIODS[reading.spacing], reading.warnings)


class _Reading(DatedLines):
    """The steps in their order."""

    spacing, _has_set_apart, _is_flagged = 1, False, False

    def _read(self, progress: Progress) -> tuple[Array, Sums]:
        return sales_lines(*super()._read(progress))

    def settle_period(self, needed: bool) -> None:
        steps = np.diff(self._times)[np.diff(self._groups) == 0]
        spacing = spacing_of(self._stamps, steps[steps > 0], self._layout.row_covers)
        self.spacing = spacing or 1
        doubt = "" if self._stamps else undated_doubt(self._sample, self._layout)
        if spacing is None and needed:
            said = "The rows have no dates, so each could be a day's sales or a week's."
            raise Question(f"{said} {doubt}".strip(), Setting.ROW_COVERS)
        self.warnings += filter(None, [doubt])
        if spacing is None:
            self.warnings.append(
                "The rows have no dates: the figures are for whatever a row covers."
            )
        elif spacing > 7:
            said = f"Each row covers a {_PERIODS[spacing]}"
            if needed:
                raise FileError(
                    f"{said}, which cannot show how sales vary within a shelf life. Export the "
                    "sales by day or by week."
                )
            self.warnings.append(f"{said}, and so do the figures. They are not daily sales.")
        elif spacing == 7:
            self.notes.append("Each row covers a week, and so do the figures.")

    def sum_days(self) -> None:
        """With the reduced sales apart, unless they have columns of their own."""
        sums, sample, layout = self._sums, self._sample, self._layout
        is_named = names_products(sample, layout.groups)
        if self._stamps and layout.finds_reduced and Sum.DISCOUNT_UNITS not in sums:
            is_reduced, how = marked_rows(self._groups, self._times, sums) == Mark.REDUCED, ""
            self._is_flagged = bool(is_reduced.any())
            if self._is_flagged:
                how = f"as “{sample.titles[mark_column(sample) or 0]}” says"
            elif self._has_comparable_prices():
                is_reduced = rows_reduced_by_price(self._groups, self._times, sums)
                is_reduced &= ~np.isin(self._groups, list(self._weighed))
                # Most of an unnamed product's sales at a lower price are rather another product's.
                units = np.nan_to_num(sums[Sum.UNITS])
                is_reduced &= is_named or 2 * units @ is_reduced < units.sum()
                how = "by a price well under that day's usual one"
            if is_reduced.any():
                set_apart(sums, is_reduced)
                self._has_set_apart = True
                days = len(np.unique(self._times)) if self.spacing == 1 else 0
                self.notes.append(reduced_note(sums, days, how))
        for what in APART:
            sums.pop(what, None)
        self._regroup(self._groups, self._times, np.ones(len(self._times), bool))

    def _has_comparable_prices(self) -> bool:
        """Not those of a week's days, or of several products or stores."""
        sample, layout = self._sample, self._layout
        is_daily = self.spacing == 1 and self._stamps and self._stamps.dated
        if not is_daily or Sum.CENTS not in self._sums:
            return False
        others = possible_products(sample, layout.columns, layout.groups)
        return not (pooled_columns(sample, layout) or others or self._has_unnamed_products())

    def _has_unnamed_products(self) -> bool:
        sample, layout, price = self._sample, self._layout, self._layout.columns.get(Role.PRICE)
        if price is None or names_products(sample, layout.groups):
            return False
        return has_prices_apart(sample, price, [layout.columns[Role.DATE], *layout.groups])

    def settle_repeats(self) -> None:
        lines, layout, sample = self._sums[Sum.LINES], self._layout, self._sample
        repeated, repeats = int((lines > 1).sum()), layout.repeats
        pooled = pooled_columns(sample, layout)
        if repeated and not repeats:
            dating = layout.columns[Role.DATE]
            repeats = Repeats.SUM
            if not pooled and (unknown := possible_products(sample, layout.columns, layout.groups)):
                raise Question(
                    f"The rows of one date differ in “{sample.titles[unknown[0]]}”, which could "
                    "name different products.",
                    Setting.GROUPS,
                    Setting.REPEATS,
                )
            is_explained = pooled or self._weighed or self._is_flagged
            if not (is_explained or has_receipt_lines(sample, dating)):
                repeats = settle_repeats(self._sums, self._groups, self._has_unnamed_products())
        period = _PERIODS[self.spacing]
        if repeated and repeats is Repeats.ONCE:
            self.notes.append(f"Counted the copies of {counted(repeated, 'row')} once.")
            count_once(self._sums)
        elif repeated:
            self.notes.append(
                f"Summed {counted(int(lines.sum(dtype=float)), 'line')} by {period}, at their "
                "mean price."
            )
        if repeated and pooled:
            for what in (Sum.STOCK, Sum.CLOSING_STOCK):
                self._sums.pop(what, None)
        self.notes += self._lines.movements.notes(summed=repeated > 0, only_sales=True)
        del self._sums[Sum.SQUARES]
        if self._has_set_apart:
            take_off(self._sums)

    def groups(self, progress: Progress) -> list[Group]:
        codes, starts = np.unique(self._groups, return_index=True)
        ends = [*starts[1:].tolist(), len(self._groups)]
        spans = {
            c: slice(a, b) for c, a, b in zip(codes.tolist(), starts.tolist(), ends, strict=True)
        }
        dated = bool(self._stamps and self._stamps.dated)
        counts_days = dated or bool(self._stamps and self._stamps.period is Period.DAY)
        step = self.spacing if counts_days else 1
        timeline = self._timeline(spans, step, dated)
        from_revenue, groups, size = Role.PRICE not in self._layout.columns, [], 0
        for code, span in spans.items():
            progress.check()
            rows, times, doubts = np.arange(span.start, span.stop), self._times[span], []
            if (
                timeline
                and step == 1
                and dated
                and is_weekly(times)
                and not self._layout.row_covers
            ):
                doubts.append(
                    "Some of its rows are a week apart, in a history of days. Each was taken for "
                    "one day's sales."
                )
            if timeline:
                periods, rows = timeline.periods(code)
                times = np.where(rows >= 0, self._times[rows], periods * step + times[0] % step)
                gone = (timeline.last_open(code) - periods[-1]) * step
                if dated and gone >= _LONG_GONE_DAYS:
                    last = date.fromordinal(int(times[-1]))
                    doubts.append(f"It has no sales after {last}, and may no longer be sold.")
            if (size := size + len(rows)) > MAX_DAYS_WITH_ZEROS:
                raise too_many_days(self._name, MAX_DAYS_WITH_ZEROS)
            day = times.astype(float) if dated else None
            shops = histories(self._sums, rows, day, self.spacing, from_revenue)
            if self._has_set_apart and shops[1]:
                shops = shops[0], reduced_history(shops[1])
            if code in self._weighed:
                shops = at_mean_price(shops[0]), shops[1]
            labels = self._labelling.labels(self._keys[code])
            words = cell_text(self._lines.descriptions.get(code, ""))
            description = words if words and words != labels.product else None
            groups.append(Group(labels.name, *shops, *labels[1:], description, tuple(doubts)))
        if timeline:
            self.notes += timeline.filled.notes(_PERIODS[self.spacing])
        return groups

    def _timeline(self, spans: dict[int, slice], step: int, dated: bool) -> Timeline | None:
        """None where periods cannot be counted, so that no gap can be seen."""
        if not self._stamps or step not in (1, 7):
            return None
        periods = self._times // step
        if ((np.diff(periods) <= 0) & (np.diff(self._groups) == 0)).any():
            return None
        stores = {code: self._labelling.store(self._keys[code]) for code in spans}
        return Timeline(periods, self._sums, spans, stores, dated and step == 1)
