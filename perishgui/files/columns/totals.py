"""Rows that add up other rows, and are no products."""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import accumulate

from perishgui.files.columns.words import words
from perishgui.files.sheets.numbers import COMMA, POINT, is_blank, number_or_nan
from perishgui.files.sheets.sheet import Cell, Sheet, cell_text, title_key
from perishgui.model.units import counted, shortened

_WORDS = (
    r"(?:grand|sub|sous|gran)?[- ]?tota(?:ls?|le|les|ux|al|li|lt)(?: (?:g[eé]n[eé]rale?|geral))?|"
    r"(?:gesamt|zwischen|end|teil)?(?:summe|ergebnis)|(?:ins)?gesamt|(?:eind|sub)totaal|sum|"
    r"summa|somme|somma|suma(?: końcowa)?|razem|ogółem|celkem|spolu|(?:mind)?összesen|ukupno|"
    r"skupaj|(?:genel |ara )?toplam|yhteensä|i alt|iš viso|kopā|kokku|σύνολο|(?:общий )?итого?|"
    r"всего|разом|average|durchschnitt|mittelwert|moyenne|promedio"
)
_UNSPACED = "[合总總小][计計]|総計|集計|汇总|합계|소계|총계|รวม(?:ทั้งหมด)?"
_TOTAL = re.compile(rf"^\W*(?:{_WORDS})\b|\b(?:{_WORDS})\W*$|(?:{_UNSPACED})\W*$", re.IGNORECASE)
_ROUNDING = 0.002
_NAMED = 3


def total_rows(
    sheet: Sheet,
    header: int,
    labels: Mapping[str, int],
    amounts: Sequence[int],
    price: int | None = None,
) -> dict[int, str]:
    """The number and label of each. `labels` are the columns of the name, store and the like.

    “Total” is also a brand, so with other words beside it the row's figures must bear it out.
    """
    rows = sheet.rows[header + 1 :]
    said = {_text(row, at) for row in rows for at in labels.values()}
    suspects = {text for text in said if _TOTAL.search(text)}
    if not suspects:
        return {}
    groups = {title_key(text) for text in said - suspects}
    sums = _Sums(rows, amounts)
    filled = [index for index, row in enumerate(rows) if any(cell != "" for cell in row)]
    found = {}
    for index in filled:
        row = rows[index]
        name, store = _text(row, labels["name"]), _text(row, labels.get("store"))
        # Beside a name, only the store can make a total: that product's, over all stores.
        texts = (name, store) if name else [_text(row, at) for at in labels.values()]
        if not (label := next((text for text in texts if text in suspects), None)):
            continue
        rest = title_key(_TOTAL.sub("", label))
        priced = price is not None and not is_blank(_text(row, price))
        if not name:
            is_total = True
        elif not rest:
            is_brand = label == name and name.casefold() == "total" and priced
            is_total = not is_brand or index in (filled[0], filled[-1]) or sums.explain(index)
        elif label != name:
            is_total = False
        elif rest in groups:
            is_total = sums.explain(index) or (price is not None and not priced)
        else:
            is_total = sums.explain(index, at_least=2) and (
                not priced or sums.explain(index, at_least=2, columns=[price])
            )
        if is_total:
            found[header + 2 + index] = label
            sums.leave_out(index)
    return found


def beside_total(text: str) -> str | None:
    """The other words of a label that begins or ends with “total”."""
    return _TOTAL.sub("", text) if _TOTAL.search(text) else None


def could_be_all(label: str) -> bool:
    """Whether a label could stand for all products or stores, as an empty one can."""
    pattern = r"^$|^(?:all|alle|tous|toutes|todos|todas)\b|summe$|^gesamt|全部|所有|전체"
    return summed_label(label) is not None or bool(re.search(pattern, words(label)))


def is_sum(text: str) -> bool:
    return summed_label(text) == ""


def summed_label(text: str) -> str | None:
    """The words that “Bakery total” or “Total for Bakery” would be the sum of."""
    rest = beside_total(text[:200])
    return rest and re.sub("^(?:for|fur|de) ", "", words(rest))


def totals_note(totals: Mapping[int, str]) -> list[str]:
    if not totals:
        return []
    named = [f"row {number} (“{shortened(text, 40)}”)" for number, text in totals.items()]
    more = f" and {len(named) - _NAMED:,} more" if len(named) > _NAMED else ""
    return [f"Left out {counted(len(totals), 'row')} of totals: {', '.join(named[:_NAMED])}{more}."]


class _Sums:
    """Whether a row adds up the rows since the last total, or all that are above it."""

    def __init__(self, rows: list[list[Cell]], amounts: Sequence[int]) -> None:
        self._rows, self._amounts = rows, amounts
        self._running: dict[tuple[int, str], list[float]] = {}
        self._totals: list[int] = []

    def leave_out(self, index: int) -> None:
        self._totals.append(index)

    def explain(self, index: int, at_least: int = 1, columns: Sequence[int | None] = ()) -> bool:
        start = self._totals[-1] + 1 if self._totals else 0
        for column in columns or self._amounts:
            for mark in (POINT, COMMA):
                running = self._running_sum(column or 0, mark)
                own = running[index + 1] - running[index]
                sums = [running[index] - running[start]] if index - start >= at_least else []
                # A total of subtotals follows the last of them at once.
                if self._totals and not running[index] - running[start]:
                    parts = (running[at + 1] - running[at] for at in self._totals)
                    sums = [running[index] - sum(parts)]
                if own > 0 and any(math.isclose(own, each, rel_tol=_ROUNDING) for each in sums):
                    return True
        return False

    def _running_sum(self, column: int, mark: str) -> list[float]:
        if (column, mark) not in self._running:
            cells = (row[column] if column < len(row) else "" for row in self._rows)
            numbers = (number_or_nan(cell, mark) for cell in cells)
            finite = (number if math.isfinite(number) else 0.0 for number in numbers)
            self._running[column, mark] = list(accumulate(finite, initial=0.0))
        return self._running[column, mark]


def _text(row: list[Cell], column: int | None) -> str:
    return cell_text(row[column]) if column is not None and column < len(row) else ""
