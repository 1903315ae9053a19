"""Tells what kind of table a sheet is. Each kind scores it, by its titles, cells and name."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from perishgui.errors import FileError
from perishgui.files.calendars.table import read_calendar
from perishgui.files.columns.meanings import CALENDAR, Meaning
from perishgui.files.columns.vocabulary import is_exact
from perishgui.files.columns.words import words
from perishgui.files.counts.columns import count_columns
from perishgui.files.history.flat import FlatTable, history_header
from perishgui.files.history.sample import Sample
from perishgui.files.ranges.layout import LABELS, SALES, guess_layout
from perishgui.files.sheets.sheet import Sheet

_ROWS = 300
# In points. A kind that is less than `_CLOSE` behind the best remains a reading.
_FITS, _HINTED, _TITLED, _NAMED, _CERTAIN, _CLOSE = 2, 1.5, 3, 3, 10, 1
_SOLD = r"sold|sale|verkauf|absatz|vend|venta|销|판매"
_REASON = r"reason|grund|motif|motivo|原因|사유"
# Other kinds of table may have these inputs of a range too.
_COMMON_INPUTS = {
    "name", "list_price", "unit_cost", "vat_percent", "case_size", "primary_observed_stock", *LABELS
}  # fmt: skip


class TableKind(StrEnum):
    """In the order in which they are brought in: products first, and the count last."""

    RANGE = "range"
    CALENDAR = "calendar"
    SALES = "sales"
    DELIVERIES = "deliveries"
    WASTE = "waste"
    COUNT = "count"

    @property
    def caption(self) -> str:
        return _KINDS[self].caption


class Clues:
    """What the first rows of a sheet show."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet = replace(sheet, rows=sheet.rows[:_ROWS], stream=None)
        self.sample = Sample(FlatTable(sheet, history_header(sheet)))

    def figures(self, *meanings: Meaning) -> list[int]:
        """The columns of numbers whose title has one of these meanings."""
        return [at for at in self.titled(*meanings) if self.sample.is_numeric(at)]

    def titled(self, *meanings: Meaning) -> list[int]:
        pairs = enumerate(zip(self.sample.titles, self.sample.meanings, strict=True))
        return [
            at
            for at, (title, likely) in pairs
            if likely in meanings or any(is_exact(title, meant) for meant in meanings)
        ]

    def mentions(self, pattern: str, columns: list[int] | None = None) -> bool:
        titles = self.sample.titles
        chosen = titles if columns is None else [titles[at] for at in columns]
        return any(re.search(pattern, words(title)) for title in chosen)

    @cached_property
    def days(self) -> int:
        """How many different days the rows are about. A use-by date is not among them."""
        sample, others = self.sample, self.titled(Meaning.EXPIRY, Meaning.REMOVAL, Meaning.ARRIVAL)
        dated = [at for at in sample.titled(*CALENDAR, Meaning.LINE, None) if at not in others]
        dated = [at for at in dated if sample.meanings[at] in CALENDAR or not sample.is_numeric(at)]
        return max((len(set(sample.texts(at))) for at in dated if sample.stamps(at)), default=0)

    @cached_property
    def quantities(self) -> list[int]:
        return self.figures(Meaning.UNITS, Meaning.AMOUNT, Meaning.CASES)

    @cached_property
    def says_sold(self) -> bool:
        return self.mentions(_SOLD, self.quantities) or bool(self.figures(Meaning.REVENUE))

    @cached_property
    def names_products(self) -> bool:
        return bool(self.titled(Meaning.PRODUCT, Meaning.CODE, Meaning.DESCRIPTION))

    @cached_property
    def is_log(self) -> bool:
        return bool(self.days or (self.names_products and self.quantities))

    @property
    def as_movements(self) -> float:
        """Days without a column of products are nearly always a history of sales."""
        return self.is_log * (_FITS if self.names_products else _FITS / 2)


def _range(clues: Clues) -> float:
    layout = guess_layout(clues.sheet)
    if layout.is_complete or not layout.missing:
        return _CERTAIN
    if "name" not in layout.columns or len(layout.columns) < 2:
        return 0
    own = min(len(layout.columns.keys() - _COMMON_INPUTS), 2)
    is_series = clues.days > 1 and clues.quantities
    return 1 if is_series else 1 + _TITLED * own + _HINTED * (SALES in layout.columns)


def _calendar(clues: Clues) -> float:
    # A till's lines of the type “Sale” would pass for promotions.
    events, problems, _ = read_calendar(clues.sheet)
    return 0 if clues.quantities else _CERTAIN if events else _FITS * bool(problems)


def _sales(clues: Clues) -> float:
    is_priced = clues.says_sold or clues.figures(Meaning.PRICE)
    if not (clues.is_log or (is_priced and clues.quantities)):
        return 0
    return _FITS + (_HINTED if is_priced or clues.sample.table.wide else 0) + clues.says_sold


def _deliveries(clues: Clues) -> float:
    sample = clues.sample
    # In a count, only the rows of what is on order have a day of arrival.
    arrives = any(
        all(sample.texts(at)) and not sample.is_numeric(at) and sample.stamps(at)
        for at in clues.titled(Meaning.ARRIVAL, Meaning.DELIVERED)
    )
    if arrives and "order_quantity" in sample.titles and "mark_down" not in sample.titles:
        return _CERTAIN
    if not clues.says_sold and (
        clues.figures(Meaning.DELIVERED) or (arrives and not clues.figures(Meaning.ON_ORDER))
    ):
        return _FITS + _TITLED + bool(arrives)
    hinted = clues.days and clues.titled(Meaning.SUPPLIER, Meaning.EXPIRY)
    return clues.as_movements + _HINTED * bool(hinted)


def _waste(clues: Clues) -> float:
    if clues.figures(Meaning.WASTED) and not clues.says_sold:
        return _FITS + _TITLED
    return clues.as_movements + _HINTED * (clues.is_log and clues.mentions(_REASON))


def _count(clues: Clues) -> float:
    places = count_columns(clues.sheet).places.keys()
    if clues.days > 1 or (clues.says_sold and "units" in places):
        return _FITS / 2
    if places & {"counted", "loose", "saleable_units", "on_order", "demand_factor"}:
        return _FITS + _TITLED
    telling = {"stock", "expiry_date", "removal_date", "reduced", "arrives", "condition", "damaged"}
    return _FITS + _HINTED * bool(places & telling)


class _Kind(NamedTuple):
    """`names` is a pattern for the names of its files. `score` is 0 for a sheet it cannot be."""

    caption: str
    names: str
    score: Callable[[Clues], float]


_KINDS = {
    TableKind.RANGE: _Kind(
        "Range sheet", r"\brange|[as]s?ortiment|assortment|price ?list|scenario|catalog", _range
    ),
    TableKind.CALENDAR: _Kind("Calendar", r"[ck]alend|closures|promotions|日历|달력", _calendar),
    TableKind.SALES: _Kind(
        "Sales",
        r"\b(sales?|sold|till|e?pos)\b|history|umsatz|verk[a]?uf|kasse|\bvent[ea]s|销售|판매|매출",
        _sales,
    ),
    TableKind.DELIVERIES: _Kind(
        "Deliveries",
        r"deliver|goods in|received|liefer|wareneingang|livraison|entrega|albaran|入库|到货|입고",
        _deliveries,
    ),
    TableKind.WASTE: _Kind(
        "Waste",
        r"\bwast|write ?off|spoil|binned|abschrift|verderb|\bpertes?\b|merma|报损|损耗|폐기",
        _waste,
    ),
    TableKind.COUNT: _Kind(
        "Stock count", r"\bcount|\bstock(take|s)?\b|invent|bestand|recuento|盘点|库存|재고", _count
    ),
}


def kinds_named(name: str) -> list[TableKind]:
    text = words(re.sub(r"\d+", " ", name))
    return [kind for kind, known in _KINDS.items() if re.search(known.names, text)]


def scores(sheet: Sheet, name: str, expected: TableKind | None = None) -> dict[TableKind, float]:
    """Of the kinds that it could be. `expected` is what the planner was asked for."""
    clues, named, found = Clues(sheet), kinds_named(name), {}
    for kind, known in _KINDS.items():
        try:
            score = known.score(clues) if clues.sample.rows else 0
        except FileError:
            continue
        if score or (kind in named and not clues.sample.rows):
            found[kind] = score + _NAMED * (kind in named) + _HINTED * (kind is expected)
    return found


def readings(found: Mapping[TableKind, float]) -> list[TableKind]:
    """The kinds that remain. With more or fewer than one, only the planner can say."""
    best = max(found.values(), default=0)
    return [kind for kind, score in found.items() if score > best - _CLOSE]
