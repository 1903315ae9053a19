"""A shop's sales history, and its cleaning: every row that is left out is counted."""

from dataclasses import dataclass, field, fields, replace

import numpy as np

from perishgui.model.shelf import Array
from perishgui.model.units import counted

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


@dataclass(frozen=True)
class History:
    """One element for each row. NaN is a cell that was empty or unreadable.

    `day` counts days as `date.toordinal` does. `stock` is at opening. `sold_out` is a flag that a
    history may give in place of the stock.
    """

    units: Array
    price: Array
    day: Array | None = None
    stock: Array | None = None
    sold_out: Array | None = None
    cost: Array | None = None

    def __len__(self) -> int:
        return len(self.units)

    def take(self, rows: Array | slice) -> "History":
        columns = {each.name: getattr(self, each.name) for each in fields(self)}
        return replace(self, **{k: v[rows] for k, v in columns.items() if v is not None})

    @property
    def weekday(self) -> Array | None:
        """Monday is 0."""
        return None if self.day is None else (self.day.astype(int) - 1) % 7

    @property
    def censored(self) -> Array:
        """The periods that sold out, whose sales are only a lower bound on demand."""
        flagged = np.zeros(len(self), dtype=bool) if self.sold_out is None else self.sold_out > 0
        return flagged if self.stock is None else flagged | (self.units >= self.stock * (1 - 1e-9))


@dataclass(frozen=True)
class Group:
    """The rows of one product or store, for the primary shop and perhaps the discount shop."""

    name: str
    primary: History
    secondary: History | None = None


@dataclass(frozen=True)
class Cleaned:
    history: History
    skipped: int
    notes: list[str] = field(default_factory=list)
    closed_weekdays: tuple[int, ...] = ()


def clean(history: History) -> Cleaned:
    """The usable rows in order of date, with a note on everything that was set aside."""
    given = [c for c in (history.units, history.price, history.day, history.stock) if c is not None]
    faults = {
        "with an empty or unreadable cell": ~np.isfinite(given).all(axis=0),
        "with a zero or negative price": history.price <= 0,
        "of returns (negative sales)": history.units < 0,
    }
    if history.stock is not None:
        faults["with no stock to sell"] = history.stock <= 0
    keep, reasons = np.ones(len(history), dtype=bool), []
    for reason, faulty in faults.items():
        if count := int((faulty & keep).sum()):
            reasons.append(f"{count:,} {reason}")
        keep &= ~faulty
    usable = history.take(keep)

    closed = _closed_weekdays(usable)
    if closed and usable.weekday is not None:
        shut = np.isin(usable.weekday, closed)
        reasons.append(
            f"{shut.sum():,} on {'/'.join(WEEKDAYS[d] for d in closed)}, which never sells"
        )
        usable = usable.take(~shut)
    skipped = len(history) - len(usable)
    notes = [f"Skipped {counted(skipped, 'row')}: {', '.join(reasons)}."] * bool(skipped)
    if history.day is not None and usable.day is not None:
        notes += _date_notes(history.day[np.isfinite(history.day)])
        usable = usable.take(np.argsort(usable.day, kind="stable"))
    if usable.stock is not None and (over := int((usable.units > usable.stock * 1.000001).sum())):
        notes.append(f"{counted(over, 'row')} sold more than the opening stock: taken as sold out.")
    if sold_out := int(usable.censored.sum()):
        notes.append(f"{counted(sold_out, 'period')} sold out: taken as a lower bound on demand.")
    return Cleaned(usable, skipped, notes, closed)


def _closed_weekdays(history: History) -> tuple[int, ...]:
    """Weekdays with no sales at all, in a history whose other days nearly always have some."""
    if history.weekday is None or not len(history):
        return ()
    rows = np.bincount(history.weekday, minlength=7)
    selling = np.bincount(history.weekday, history.units > 0, minlength=7)
    closed = (rows >= 4) & (selling == 0)
    regular = selling.sum() > 0.7 * rows[~closed].sum()
    return tuple(np.flatnonzero(closed & regular).tolist())


def _date_notes(days: Array) -> list[str]:
    notes = []
    if unsorted := int((np.diff(days) < 0).sum()):
        notes.append(f"Sorted by date: {counted(unsorted, 'row')} stood out of order.")
    steps = np.diff(np.unique(days))
    if repeats := max(len(days) - len(steps) - 1, 0):
        notes.append(
            f"{counted(repeats, 'row')} repeat a date and count as periods of their own: "
            "is a grouping column missing?"
        )
    if len(steps):
        usual = float(np.sort(steps)[(len(steps) - 1) // 2])
        if missing := int(np.maximum(np.round(steps / usual) - 1, 0).sum()):
            notes.append(f"Gaps in the dates: {counted(missing, 'period')} missing.")
        if usual > 1:
            notes.append(f"Rows are {usual:g} days apart, so the figures are for such a period.")
    return notes
