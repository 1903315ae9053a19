"""Which lines of a till's log or a stock ledger are sales, and which way round they count."""

import re
from collections.abc import Sequence
from functools import partial
from itertools import compress

import numpy as np

from perishgui.arrays import Array
from perishgui.files.columns.meanings import Meaning
from perishgui.files.columns.words import words
from perishgui.files.history.memo import Memo
from perishgui.files.history.sample import Sample
from perishgui.files.sheets.numbers import POINT, number_or_nan
from perishgui.files.sheets.sheet import Cell, cell_text
from perishgui.model.inputs import yes_or_no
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
        self._columns: dict[int, Memo[Cell, int]] = {
            at: Memo(partial(_kind, title=sample.titles[at])) for at in sample.titled(Meaning.KIND)
        }
        self._returns = self._left_out = 0
        rows = [] if column is None else sample.rows
        rows = list(compress(rows, self._kinds(rows) == _SALE))
        values: Memo[Cell, float] = Memo(lambda cell: number_or_nan(cell, POINT))
        units = values.array([row[column or 0] for row in rows[:2000]])
        self._negated = (units < 0).sum() > (units > 0).sum()
        incoming, outgoing = units[units > 0].sum(), -units[units < 0].sum()
        self._delivered = self._negated and incoming > _MOST_RETURNED * outgoing

    def sales(self, units: Array, rows: Sequence[list[Cell]]) -> tuple[Array, Array]:
        """The units with returns as negatives, and which lines count."""
        finite = np.isfinite(units)
        units = np.where(finite, -units + 0.0, units) if self._negated else units
        counts = ~(finite & (units < 0) & self._delivered)
        if self._columns:
            kind = self._kinds(rows)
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

    def _kinds(self, rows: Sequence[list[Cell]]) -> Array:
        """A refund that was cancelled is void."""
        kinds = np.full(len(rows), _SALE)
        for at, memo in self._columns.items():
            kinds = np.maximum(kinds, memo.array([row[at] for row in rows], int))
        return kinds


def names_movements(sample: Sample, column: int) -> bool:
    is_kind = sample.meanings[column] is Meaning.KIND
    cells, title = set(sample.texts(column)), sample.titles[column]
    return is_kind and any(_kind(cell, title) != _SALE for cell in cells)


def _kind(cell: Cell, title: str) -> int:
    """A yes under “Voided” says what the title does."""
    text = words(title if yes_or_no(cell_text(cell)) else cell_text(cell))
    return next((kind for kind, pattern in _KINDS if re.search(pattern, text)), _SALE)
