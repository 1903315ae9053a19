"""Sums by product, date, price and kind of line, kept small while the lines stream past."""

from enum import Enum, auto

import numpy as np

from perishgui.arrays import Array
from perishgui.errors import FileError

MAX_PRODUCT_DAYS = 6_000_000
# A key is the group's code in its high bits, and the date's in these.
DATE_BITS = 32
_FIRST_MERGE = 1_000_000


class Sum(Enum):
    """A price or cost is summed with weights, so that its mean is that of the units sold."""

    LINES = auto()
    UNITS = auto()
    SQUARES = auto()
    PRICE = auto()
    PRICE_WEIGHT = auto()
    COST = auto()
    COST_WEIGHT = auto()
    STOCK = auto()
    CLOSING_STOCK = auto()
    SOLD_OUT = auto()
    DISCOUNT_UNITS = auto()
    DISCOUNT_PRICE = auto()
    DISCOUNT_WEIGHT = auto()
    DELIVERED = auto()
    WASTED = auto()
    # Not summed: lines that differ in any of these stay apart.
    MOVEMENT = auto()
    CENTS = auto()
    MEASURE = auto()
    MARK = auto()
    EXPIRY = auto()
    CASE_SIZE = auto()


Sums = dict[Sum, Array]
APART = (Sum.MEASURE, Sum.CENTS, Sum.MARK, Sum.EXPIRY, Sum.CASE_SIZE, Sum.MOVEMENT)
_NOT_ADDED = {Sum.STOCK: np.fmax, Sum.CLOSING_STOCK: np.fmin, Sum.SOLD_OUT: np.fmax}


class Tally:
    def __init__(self, name: str) -> None:
        self._name = name
        self._keys: list[Array] = []
        self._sums: dict[Sum, list[Array]] = {}
        self._waiting, self._merge_at = 0, _FIRST_MERGE

    def add(self, keys: Array, sums: Sums) -> None:
        """The sums are handed over: `sums` is left empty."""
        self._keys.append(keys)
        for what in list(sums):
            self._sums.setdefault(what, []).append(sums.pop(what))
        self._waiting += len(keys)
        if self._waiting >= self._merge_at:
            self._merge()

    def take(self) -> tuple[Array, Sums]:
        """The keys in order, and their sums."""
        if self._waiting:
            self._merge()
        return self._keys[0], {what: parts[0] for what, parts in self._sums.items()}

    def _merge(self) -> None:
        """One column at a time, so that no more than one is ever held twice."""
        keys = _joined(self._keys)
        apart = {what: _joined(self._sums[what]) for what in APART if what in self._sums}
        order = np.lexsort([*apart.values(), keys])
        keys = keys[order]
        is_new = np.diff(keys, prepend=-1) != 0
        if is_new.sum() > MAX_PRODUCT_DAYS:
            raise too_many_days(self._name, MAX_PRODUCT_DAYS)
        for what in apart:
            is_new[1:] |= np.diff(apart[what][order]) != 0
        starts = np.flatnonzero(is_new)
        self._keys.append(keys[starts])
        del keys
        for what, parts in self._sums.items():
            if what in apart:
                parts.append(apart.pop(what)[order[starts]])
            else:
                parts.append(_NOT_ADDED.get(what, np.add).reduceat(_joined(parts)[order], starts))
        self._waiting, self._merge_at = 0, max(_FIRST_MERGE, len(starts) // 2)


def too_many_days(name: str, limit: int) -> FileError:
    return FileError(
        f"{name} has more than the limit of {limit:,} days, counting each product's by itself. "
        "Split it by store or category."
    )


def _joined(parts: list[Array]) -> Array:
    whole = np.concatenate(parts)
    parts.clear()
    return whole
