"""Rows that add up other rows, and are no products."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate

from perishgui.files.columns.words import words
from perishgui.files.sheets.numbers import COMMA, POINT, is_blank, number_or_nan
from perishgui.files.sheets.sheet import Cell, cell_text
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
    body: Sequence[tuple[int, list[Cell]]],
    labels: Mapping[str, int],
    amounts: Sequence[int],
    price: int | None,
    is_product: Callable[[str, str], bool],
) -> dict[int, str]:
    """The number and label of each. `labels` are the columns of the name, store and the like."""
    said = {cell_text(cell) for at in labels.values() for cell in {row[at] for _, row in body}}
    suspects = {text for text in said if _TOTAL.search(text)}
    if not suspects:
        return {}
    groups = {words(text) for text in said - suspects}
    sums, found = _Sums([row for _, row in body], amounts), {}

    def is_total(index: int, label: str) -> bool:
        """“Total” is also a brand, so as a product's name the row's figures must bear it out."""
        priced = price is not None and not is_blank(body[index][1][price])
        if is_sum(label):
            is_brand = label.casefold() == "total" and priced
            return not is_brand or index in (0, len(body) - 1) or sums.explain(index)
        if summed_label(label) in groups:
            return sums.explain(index) or (price is not None and not priced)
        return sums.explain(index, 2) and (not priced or sums.explain(index, 2, [price]))

    for index, (number, row) in enumerate(body):
        texts = {column: cell_text(row[at]) for column, at in labels.items()}
        name, store = texts.get("name", ""), texts.get("store", "")
        if name in suspects:
            label = name if is_total(index, name) else ""
        elif name:
            # Beside a name, only the store can make a total: that product's, over all stores.
            label = store if store in suspects and is_sum(store) else ""
        else:
            label = next((text for text in texts.values() if text in suspects), "")
        if label and not is_product(name, store):
            found[number] = label
            sums.leave_out(index)
    return found


def total_labels(amounts: Mapping[str, float]) -> set[str]:
    """Where rows have no order: the labels with as much as the one they name, or as all others."""
    by_words = {words(label): amount for label, amount in amounts.items()}
    suspects = {label: amount for label, amount in amounts.items() if _could_be_all(label)}
    totals = {
        label
        for label, amount in suspects.items()
        if math.isclose(
            amount, by_words.get(summed_label(label) or "-", math.nan), rel_tol=_ROUNDING
        )
    }
    whole = sum(amount for label, amount in amounts.items() if label not in totals)
    # An empty label can stand for a category's total and for the day's.
    return totals | {
        label
        for label, amount in suspects.items()
        for times in ((1,) if label else (1, 2))
        if amount > 0 and math.isclose(amount, times * (whole - amount), rel_tol=_ROUNDING / 4)
    }


def _could_be_all(label: str) -> bool:
    """Whether a label could stand for all products or stores, as an empty one can."""
    pattern = r"^$|^(?:all|alle|tous|toutes|todos|todas)\b|summe$|^gesamt|全部|所有|전체"
    return summed_label(label) is not None or bool(re.search(pattern, words(label)))


def is_sum(text: str) -> bool:
    return summed_label(text) == ""


def summed_label(text: str) -> str | None:
    """The words that “Bakery total” or “Total for Bakery” would be the sum of."""
    rest = _TOTAL.sub("", text[:200]) if _TOTAL.search(text[:200]) else None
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
            cells = (row[column] for row in self._rows)
            numbers = (number_or_nan(cell, mark) for cell in cells)
            finite = (number if math.isfinite(number) else 0.0 for number in numbers)
            self._running[column, mark] = list(accumulate(finite, initial=0.0))
        return self._running[column, mark]
