"""Which lines of a till's log or a stock ledger are sales, and which way round they count."""

import re
from collections.abc import Callable, Sequence
from itertools import compress

import numpy as np

from perishgui.arrays import Array
from perishgui.files.columns.meanings import Meaning
from perishgui.files.columns.words import words
from perishgui.files.history.conversion_cache import ConversionCache
from perishgui.files.history.layout import Movement
from perishgui.files.history.sample import Sample
from perishgui.files.sheets.numbers import POINT, number_or_nan
from perishgui.files.sheets.sheet import Cell, cell_text
from perishgui.model.inputs import yes_or_no
from perishgui.model.units import counted

_KINDS = (
    (Movement.SALE, r"^partial\w* refunded"),
    (Movement.RETURN,
     r"return|refund|retour|ruckgabe|rembours|devoluc|reembols|退货|退款|반품|환불"),
    (Movement.VOID, r"void|cancel|storn|annul|anula|作废|取消|취소"),
    (Movement.DELIVERY,
     r"purchas|^deliver(?:y|ies) (?:in|note)|^lieferung|goods (?:in|rec)|^receiv|eingang"
     r"|einkauf|achat|reception|compra|entrada|进货|入库|입고"),
    (Movement.WASTE, r"waste|write ?off|shrink|abschrift|perte|casse|merma|报损|폐기"),
    (Movement.OTHER, r"transfer|adjust|stock ?take|umlager|inventur|ajuste|盘点|조정"),
)  # fmt: skip
_SOLD = r"^(?:sales?|sold|verkauf|vente|venta|销售|판매)$"
# Beside “Waste” or “Sale” this is a delivery to the store. Beside “Pickup” it is one to a shopper.
_DELIVERY = r"^(?:delivery|deliveries|livraison|entrega)$"
_ORDER_STATUS = r"(?:financial|payment|order|invoice|bestell|zahlungs) ?stat(?:us|e)$"
_CANCELLED_ON = r"^(?:cancell?ed|voided) (?:at|on)$"
_OF_AN_ORDER = f"{_ORDER_STATUS}|{_CANCELLED_ON}"
# A ledger's returns are far fewer than its sales. Its deliveries are about as many.
_MOST_RETURNED = 0.25


class Movements:
    def __init__(self, sample: Sample, column: int | None, logs: Movement) -> None:
        titles = enumerate(map(words, sample.titles))
        statuses = [at for at, title in titles if re.search(_OF_AN_ORDER, title)]
        self._columns = {
            at: ConversionCache(_reader(sample, at, logs))
            for at in (*sample.titled(Meaning.KIND), *statuses)
        }
        self._order, self._once_an_order = _orders(sample, list(self._columns))
        self._first_line = sample.rows[0]
        self._returns = self._left_out = 0
        rows = [] if column is None else sample.rows
        rows = list(compress(rows, self._kinds(rows) == Movement.SALE))[:2000]
        units = np.array([number_or_nan(row[column or 0], POINT) for row in rows])
        self._first_line = sample.rows[0]
        self._negated = (units < 0).sum() > (units > 0).sum()
        incoming, outgoing = units[units > 0].sum(), -units[units < 0].sum()
        self._delivered = self._negated and not logs and incoming > _MOST_RETURNED * outgoing

    def read(self, units: Array, rows: Sequence[list[Cell]]) -> tuple[Array, Array]:
        """The units, with sales as positives and returns as negatives, and each line's kind."""
        finite, kinds = np.isfinite(units), self._kinds(rows)
        units = np.where(finite, -units + 0.0, units) if self._negated else units
        # A void with a negative quantity takes back a line that was counted.
        kinds[(kinds == Movement.VOID) & ~(units > 0)] = Movement.SALE
        kinds[finite & (units < 0) & self._delivered & (kinds <= Movement.RETURN)] = (
            Movement.DELIVERY
        )
        units = np.where(finite & (kinds == Movement.RETURN), -np.abs(units), units)
        kinds[finite & (units < 0) & (kinds == Movement.SALE)] = Movement.RETURN
        self._returns += int((kinds == Movement.RETURN).sum())
        self._left_out += int((kinds > Movement.RETURN).sum())
        return units, kinds

    def notes(self, summed: bool, only_sales: bool) -> list[str]:
        notes = ["Sales are booked as negatives, and were read as sales."] if self._negated else []
        if self._returns and summed:
            notes.append(f"Took {counted(self._returns, 'return')} off the day's sales.")
        if self._left_out and only_sales and not self._delivered:
            notes.append(f"Left out {counted(self._left_out, 'line')} of another type than sales.")
        return notes

    def warnings(self) -> list[str]:
        said = (
            f"{counted(self._left_out, 'positive line')} were taken for deliveries, not for sales. "
            "Any waste that is booked as a negative counts as sales."
        )
        return [said] if self._delivered else []

    def _kinds(self, rows: Sequence[list[Cell]]) -> Array:
        kinds, firsts = np.zeros(len(rows), np.int8), []
        for row in rows if self._once_an_order else ():
            if row[self._order] not in ("", self._first_line[self._order]):
                self._first_line = row
            firsts.append(self._first_line)
        for at, cache in self._columns.items():
            lines = zip(rows, firsts if at in self._once_an_order else rows, strict=True)
            kinds = np.maximum(kinds, cache.array([a[at] or b[at] for a, b in lines], np.int8))
        return kinds


def names_movements(sample: Sample, column: int) -> bool:
    is_kind = sample.meanings[column] is Meaning.KIND
    return is_kind and any(map(_reader(sample, column, Movement.SALE), set(sample.texts(column))))


def _reader(sample: Sample, column: int, logs: Movement) -> Callable[[Cell], Movement]:
    """In a log of deliveries or waste, `SALE` stands for a line of the log's own kind."""
    title, texts = sample.titles[column], set(map(words, set(sample.texts(column))))
    is_stock_ledger = any(
        re.search(_SOLD, text) or _kind(text, title) >= Movement.WASTE for text in texts
    )

    def kind(cell: Cell) -> Movement:
        found, text = _kind(cell, title), words(cell_text(cell))
        if (logs or is_stock_ledger) and re.search(_DELIVERY, text):
            found = Movement.DELIVERY
        if logs and (re.search(_SOLD, text) or (is_stock_ledger and found is Movement.RETURN)):
            return Movement.OTHER
        is_own = found is logs or (logs is Movement.WASTE and found is Movement.RETURN)
        return Movement.SALE if is_own else found

    return kind


def _orders(sample: Sample, statuses: list[int]) -> tuple[int, list[int]]:
    """The column that tells orders apart, and the statuses that only their first lines give."""
    filled = {at: np.array([row[at] != "" for row in sample.rows]) for at in statuses}
    filled = {at: given for at, given in filled.items() if not given.all()}
    for order in range(len(sample.titles) if filled else 0):
        cells = np.array([row[order] for row in sample.rows], object)
        starts = np.append(True, cells[1:] != cells[:-1]) & (cells != "")
        once = [at for at, given in filled.items() if not (given & ~starts).any()]
        # A mark on a few lines may be on first lines by chance, so it takes a receipt number too.
        shown = (
            filled[at].sum() > 0.9 * starts.sum()
            or (
                sample.meanings[order] is Meaning.LINE
                and (filled[at][:-1] & ~starts[1:]).sum() >= 5
            )
            for at in once
        )
        if order not in statuses and starts.mean() < 1 and any(shown):
            return order, once
    return 0, []


def _kind(cell: Cell, title: str) -> Movement:
    """A yes under “Voided” says what the title does, and so does a date under “Cancelled at”."""
    text, title = cell_text(cell), words(title)
    text = title if yes_or_no(text) or (text and re.search(_CANCELLED_ON, title)) else words(text)
    if text == "refunded" and re.search(_ORDER_STATUS, title):
        # The line is the sale itself, and no other line takes it back.
        return Movement.VOID
    return next((kind for kind, pattern in _KINDS if re.search(pattern, text)), Movement.SALE)
