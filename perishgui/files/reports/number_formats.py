"""How a workbook shows a column's numbers. The cells keep all their digits."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from perishgui.model.policy import COST_LINES, REVENUE_LINES
from perishgui.model.scenario import INPUTS

_MONEY_WORDS = {"profit", "price", "cost", "revenue", "gain", "loss", "swing"}
_COUNTERS = {"seed", "step", "iteration", "period", "row"}


class NumberFormat(NamedTuple):
    code: str
    decimals: int

    def width(self, largest: float) -> int:
        """In characters, with room for a sign."""
        return len(f"{largest:,.{self.decimals}f}") + 1 + ("%" in self.code)


WHOLE, FRACTION = NumberFormat("#,##0", 0), NumberFormat("#,##0.00", 2)
_COUNTER, _FINE = NumberFormat("0", 0), NumberFormat("#,##0.00##", 4)
# Percentages run from 0 to 100, as in a CSV file. A quoted sign scales nothing.
_WHOLE_PERCENT, _PERCENT = NumberFormat('0"%"', 0), NumberFormat('0.0"%"', 1)


def column_formats(title: str, sample: Iterable[float]) -> tuple[NumberFormat, NumberFormat]:
    """The format of the column's whole numbers, and that of its others."""
    sizes = [abs(number) for number in sample]
    all_whole = all(size.is_integer() for size in sizes)
    words = set(re.findall(r"[a-z]+|%", title.lower()))
    if words & {"percent", "%"}:
        return _WHOLE_PERCENT if all_whole else _PERCENT, _PERCENT
    # A holding cost of 0.004 or a standard error must not look like nothing.
    small = (title in INPUTS and any(0 < size < 0.1 for size in sizes)) or "se" in words
    fraction = _FINE if small else FRACTION
    if words & _MONEY_WORDS or title in REVENUE_LINES or title in COST_LINES or not all_whole:
        return fraction, fraction
    return _COUNTER if title.lower() in _COUNTERS else WHOLE, fraction
