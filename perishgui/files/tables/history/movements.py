"""Which lines of a till's log or a stock ledger are sales, and which way round they count."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from perishgui.files.tables.history.memo import Memo
from perishgui.files.tables.history.sample import Sample
from perishgui.files.tables.history.titles import Hint, words
from perishgui.files.tables.numbers import POINT, number_or_nan
from perishgui.files.tables.sheet import Cell, cell_text
from perishgui.model.shelf import Array
from perishgui.model.units import counted

_SALE, _RETURN, _VOID, _OTHER = range(4)
_KINDS = (
    (_RETURN, r"return|refund|retour|ruckgabe|rembours|devoluc|reembols|退货|退款|반품|환불"),
    (_VOID, r"void|cancel|storn|annul|anula|作废|取消|취소"),
    (_OTHER, r"purchas|goods (?:in|rec)|^receiv|transfer|adjust|waste|write ?off|shrink|stock ?take"
     r"|eingang|einkauf|abschrift|umlager|inventur|achat|reception|perte|casse|compra|merma|ajuste"
     r"|entrada|进货|入库|报损|盘点|입고|폐기|조정"),
)  # fmt: skip
# A ledger's returns are far fewer than its sales. Its deliveries are about as many.
_MOST_RETURNED = 0.25


class Movements:
    def __init__(self, sample: Sample, column: int | None) -> None:
        self._kinds: Memo[Cell, int] = Memo(_kind)
        typed = sample.titled(Hint.KIND)
        telling = [at for at in typed if names_movements(set(sample.texts(at)))]
        self.column = next(iter(telling or typed), None)
        self._returns = self._left_out = 0
        rows = [] if column is None else sample.rows
        if self.column is not None:
            rows = [row for row in rows if self._kinds[row[self.column]] == _SALE]
        values: Memo[Cell, float] = Memo(lambda cell: number_or_nan(cell, POINT))
        units = values.array([row[column or 0] for row in rows[:2000]])
        self._negated = (units < 0).sum() > (units > 0).sum()
        incoming, outgoing = units[units > 0].sum(), -units[units < 0].sum()
        self._delivered = self._negated and incoming > _MOST_RETURNED * outgoing

    def sales(self, units: Array, kinds: Sequence[Cell] | None) -> tuple[Array, Array]:
        """The units with returns as negatives, and which lines count."""
        finite = np.isfinite(units)
        units = np.where(finite, -units + 0.0, units) if self._negated else units
        counts = ~(finite & (units < 0) & self._delivered)
        if kinds is not None:
            kind = self._kinds.array(kinds, int)
            units = np.where(finite & (kind == _RETURN), -np.abs(units), units)
            counts &= (kind != _OTHER) & ~((kind == _VOID) & (units > 0))
        self._returns += int((finite & counts & (units < 0)).sum())
        self._left_out += int((~counts).sum())
        return units, counts

    def notes(self, summed: bool) -> list[str]:
        notes = ["Sales are booked as negatives, and were read as sales."] if self._negated else []
        if self._returns and summed:
            notes.append(f"Took {counted(self._returns, 'return')} off the day's sales.")
        if self._left_out and not self._delivered:
            notes.append(f"Left out {counted(self._left_out, 'line')} of another type than sales.")
        return notes

    def warnings(self) -> list[str]:
        said = (
            f"{counted(self._left_out, 'positive line')} were taken for deliveries and left out. "
            "Any waste that is booked as a negative counts as sales."
        )
        return [said] if self._delivered else []


def names_movements(cells: Iterable[Cell]) -> bool:
    return any(_kind(cell) != _SALE for cell in cells)


def _kind(cell: Cell) -> int:
    text = words(cell_text(cell))
    return next((kind for kind, pattern in _KINDS if re.search(pattern, text)), _SALE)
