"""A table on its way in, and the planner's choices for reading it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any, TypeVar

from perishgui.demand.assumptions import Assumptions
from perishgui.files.columns.dates import DateOrder
from perishgui.files.history.layout import HistoryLayout
from perishgui.files.intake.kinds import TableKind
from perishgui.files.ranges.layout import guess_layout
from perishgui.files.sheets.reader import read_sheets
from perishgui.files.sheets.sheet import Sheet
from perishgui.ledger.book import Mark
from perishgui.progress import Progress

_Value = TypeVar("_Value")
_LOGS = TableKind.SALES, TableKind.DELIVERIES, TableKind.WASTE


@dataclass(frozen=True)
class Choices:
    """What is None is detected, but for `kind`, which is then still to be asked."""

    kind: TableKind | None = None
    is_left_out: bool = False
    sheet: int = 0
    header: int | None = None
    encoding: str | None = None
    decimal_mark: str | None = None
    date_order: DateOrder | None = None
    # For rows that name none.
    store: str | None = None
    day: date | None = None

    # A range sheet: each input's column, and figures in place of assumed ones.
    columns: Mapping[str, int] | None = None
    given: Mapping[str, Any] = field(default_factory=dict)
    keeps_fitted_sales: bool | None = None

    # Sales, deliveries and waste. `marks` are by the percentage off.
    layout: HistoryLayout | None = None
    product_columns: bool | None = None
    whole_days: bool = False
    replaces_days: bool = False
    marks: Mapping[int, Mark] = field(default_factory=dict)

    # A sales history. `lent` is an entry's key, and the fit of another product that it takes.
    fits: bool | None = None
    assumptions: Assumptions = field(default_factory=Assumptions)
    lent: tuple[int, int] | None = None


@dataclass(eq=False)
class Table:
    """`readings` are the kinds that the table itself leaves open. A pasted one has no `path`.

    `signature` is what its choices are remembered by, and `is_recalled` says that they were.
    """

    name: str
    path: Path | None
    sheets: Sequence[Sheet]
    readings: Sequence[TableKind]
    choices: Choices
    signature: str = ""
    is_recalled: bool = False
    _kept: dict[str, tuple[object, Any]] = field(default_factory=dict)

    @property
    def is_whole_range(self) -> bool:
        """Whether it is a range sheet that a project could begin from."""
        if self.choices.kind is not TableKind.RANGE:
            return False
        layout = guess_layout(self.sheets[self.choices.sheet])
        return layout.lacks_only_sales or not layout.missing

    def kept(self, step: str, basis: object, work: Callable[[], _Value]) -> _Value:
        """A long file is not read again for a choice that only concerns a later step."""
        last = self._kept.get(step)
        if not last or last[0] != basis:
            last = self._kept[step] = basis, work()
        value: _Value = last[1]
        return value

    def sheet(self, choices: Choices, progress: Progress) -> Sheet:
        """Only logs can be streamed. Any other kind is read whole."""
        path, streamed, encoding = self.path, choices.kind in _LOGS, choices.encoding
        if path and (encoding or (self.sheets[0].stream and not streamed)):
            return self.kept(
                "sheets",
                (encoding, streamed),
                lambda: read_sheets(path, encoding, progress, streamed),
            )[choices.sheet]
        return self.sheets[choices.sheet]
