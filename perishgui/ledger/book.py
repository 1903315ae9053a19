"""One product's records. They stay packed in memory, so that a chain's years take little room."""

import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import IntEnum, StrEnum
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from perishgui.arrays import Array
from perishgui.errors import InputError

# Of each kind a book keeps this many days, the latest. They are counted, not measured back from
# the newest, so that one mistyped year cannot push all the others out.
DAYS_KEPT = 1100
FIRST_DAY, LAST_DAY = date(1990, 1, 1), date(2199, 12, 31)
_MOST_BYTES = 20_000_000
_LARGEST = 1e12


class Kind(StrEnum):
    SALES = "sales"
    SOLD_OUT = "sold_out"
    DELIVERIES = "deliveries"
    WASTE = "waste"
    COUNTS = "counts"
    ORDERS = "orders"
    STICKERS = "stickers"


# Dates are as `date.toordinal` gives them. A date or a price that is not known is 0. These are
# part of the file format.
COLUMNS = {
    Kind.SALES: ("day", "units", "price", "mark"),
    Kind.SOLD_OUT: ("day", "flag"),
    Kind.DELIVERIES: ("day", "units", "expiry"),
    Kind.WASTE: ("day", "units"),
    Kind.COUNTS: ("day", "units", "expiry", "reduced", "arrives"),
    Kind.ORDERS: ("day", "units", "arrives"),
    Kind.STICKERS: ("day", "units", "expiry", "keep", "percent", "evening"),
}


class Mark(IntEnum):
    """What the till or the planner said of some sales."""

    NOTHING = 0
    REDUCED = 1
    NOT_REDUCED = 2


class DaySet(NamedTuple):
    """Bit `n` of `bits` stands for the day `first + n`."""

    first: int = 0
    bits: int = 0

    @classmethod
    def of(cls, days: Array) -> "DaySet":
        """`days` are in order."""
        first = int(days[0])
        flags = np.zeros(int(days[-1]) - first + 1, bool)
        flags[days.astype(int) - first] = True
        return cls(first, int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little"))

    @property
    def last(self) -> int:
        return self.first + self.bits.bit_length() - 1

    def has(self, day: int) -> bool:
        return day >= self.first and bool(self.bits >> (day - self.first) & 1)

    def union(self, other: "DaySet") -> "DaySet":
        if not (self.bits and other.bits):
            return self if self.bits else other
        first = min(self.first, other.first)
        return DaySet(first, self._from(first) | other._from(first))

    def flags(self, days: range) -> Array:
        bits = self._from(days.start) & ((1 << len(days)) - 1)
        packed = np.frombuffer(bits.to_bytes(len(days) // 8 + 1, "little"), np.uint8)
        return np.unpackbits(packed, count=len(days), bitorder="little").astype(bool)

    def _from(self, day: int) -> int:
        shift = self.first - day
        return self.bits << shift if shift > 0 else self.bits >> -shift


@dataclass(frozen=True, slots=True)
class Book:
    """A table of each `Kind`, in order of day. A day may have several rows, as for its prices."""

    packed: Mapping[Kind, bytes] = field(default_factory=dict)
    _days: Mapping[Kind, DaySet] = field(default_factory=dict, compare=False, repr=False)

    @classmethod
    def unpacking(cls, packed: Mapping[Kind, bytes]) -> "Book":
        """From a file. Raises `InputError` if a table is damaged."""
        days = {}
        for kind, data in packed.items():
            try:
                table = _unpacked(kind, data)
                _check(table)
            except (zlib.error, ValueError) as error:
                raise InputError(f"Its recorded {kind.replace('_', ' ')} are garbled.") from error
            days[kind] = DaySet.of(table[0])
        return cls(packed, days)

    def __bool__(self) -> bool:
        return bool(self.packed)

    def days(self, kind: Kind) -> DaySet:
        return self._days.get(kind, _NO_DAYS)

    def columns(self, kind: Kind, days: range | None = None) -> Array:
        """An array for each of the kind's `COLUMNS`, with the rows of those days or of all."""
        if kind not in self.packed:
            return _EMPTY[kind]
        table = _unpacked(kind, self.packed[kind])
        if days is not None:
            start, stop = table[0].searchsorted((days.start, days.stop))
            table = table[:, start:stop]
        return table.astype(float)

    def recorded(self, kind: Kind, rows: ArrayLike, cleared: Iterable[int] = ()) -> "Book":
        """With these rows in place of all that it held for their days, and for `cleared`."""
        new = np.array(rows, np.float32).reshape(-1, len(COLUMNS[kind])).T + np.float32(0)
        old = self.columns(kind).astype(np.float32)
        table = np.hstack([old[:, ~np.isin(old[0], [*new[0].tolist(), *cleared])], new])
        packed, days = dict(self.packed), dict(self._days)
        if not table.size:
            packed.pop(kind, None)
            days.pop(kind, None)
            return Book(packed, days)
        table = table[:, np.lexsort(table[::-1])]
        table = table[:, table[0] >= np.unique(table[0])[-DAYS_KEPT:][0]]
        _check(table)
        return Book(packed | {kind: _packed(table)}, days | {kind: DaySet.of(table[0])})

    def merged(self, base: "Book", other: "Book") -> "Book":
        """With what `other` has changed since `base`. A day that both changed stays as it is."""
        book = self
        for kind in Kind:
            if other.packed.get(kind) not in (base.packed.get(kind), self.packed.get(kind)):
                days = list(other.changed_days(base, kind) - self.changed_days(base, kind))
                table = other.columns(kind)
                book = book.recorded(kind, table[:, np.isin(table[0], days)].T, days)
        return book

    def changed_days(self, before: "Book", kind: Kind) -> set[int]:
        if self.packed.get(kind) == before.packed.get(kind):
            return set()
        old, new = (_rows_by_day(book.columns(kind)) for book in (before, self))
        return {day for day in old.keys() | new.keys() if old.get(day) != new.get(day)}


def exact(value: float) -> float:
    """A figure as it was recorded. Tables keep seven digits."""
    return float(f"{value:.7g}")


def _rows_by_day(table: Array) -> dict[int, list[list[float]]]:
    found: dict[int, list[list[float]]] = {}
    for row in table.T.tolist():
        found.setdefault(int(row[0]), []).append(row)
    return found


def _check(table: Array) -> None:
    days = table[0]
    if not (len(days) and np.abs(table).max() < _LARGEST and (days[1:] >= days[:-1]).all()):
        raise InputError(f"A figure is no number, or above {_LARGEST:g}.")
    check_days(days[0], days[-1])


def check_days(*ordinals: float) -> None:
    if not all(FIRST_DAY.toordinal() <= day <= LAST_DAY.toordinal() for day in ordinals):
        raise InputError(f"Dates must lie between {FIRST_DAY.year} and {LAST_DAY.year}.")


def _packed(table: Array) -> bytes:
    """Column after column as little-endian float32, with each day as the step from the last."""
    steps = np.vstack([np.diff(table[0], prepend=0), table[1:]])
    return zlib.compress(steps.astype("<f4").tobytes())


@lru_cache(maxsize=16)
def _unpacked(kind: Kind, data: bytes) -> Array:
    """A morning reads each of a product's tables several times in a row."""
    inflater = zlib.decompressobj()
    raw = inflater.decompress(data, _MOST_BYTES)
    if not inflater.eof:
        raise zlib.error("cut short")
    table = np.frombuffer(raw, "<f4").reshape(len(COLUMNS[kind]), -1).copy()
    np.add.accumulate(table[0], out=table[0])
    return table


_NO_DAYS = DaySet()
_EMPTY = {kind: np.zeros((len(names), 0)) for kind, names in COLUMNS.items()}
NO_RECORDS = Book()
