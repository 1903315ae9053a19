"""Barcodes from a shop's scales, which end in each pack's own price or weight."""

import re
from collections import defaultdict

import numpy as np

from perishgui.files.history.layout import HistoryLayout, Role
from perishgui.files.history.measures import ratio, spread
from perishgui.files.history.sample import Sample

# GS1 leaves the prefixes 02 and 20 to 29 to shops, who also use them for ordinary products.
_IN_STORE = re.compile(r"(?:0?2|2\d)\d{11}")
# How many last digits belong to the pack, the usual number first.
_TAILS = (6, 5, 7)


class ScaleCodes:
    """A prefix is the scales' only if the products' names or the figures bear that out."""

    def __init__(self, sample: Sample, layout: HistoryLayout) -> None:
        self._tails: dict[str, int] = {}
        for column in layout.groups:
            prefixes = defaultdict(set)
            for code in set(sample.texts(column)):
                prefixes[code[:-11] if _IN_STORE.fullmatch(code) else ""].add(code)
            for prefix in filter(None, prefixes):
                if tail := _tail(sample, layout, column, prefixes[prefix]):
                    self._tails[prefix] = tail

    def item(self, label: str) -> str:
        """The part of a scale's code that stands for the product. Other labels stay whole."""
        tail = self._tails.get(label[:-11])
        return label[:-tail] if tail and label.isdigit() else label


def _tail(sample: Sample, layout: HistoryLayout, column: int, codes: set[str]) -> int | None:
    if (describing := sample.describing([column])) is not None:
        named = [pair for pair in set(sample.keys([column, describing])) if pair[0] in codes]
        tail = min(_TAILS, key=lambda tail: _mismatches(named, tail))
        return tail if 4 * _mismatches(named, tail) + 2 < _mismatches(named, 0) else None
    own = np.isin(sample.numbers(column), [float(code) for code in codes])
    whole = sample.numbers(column)[own].astype(np.int64)
    items, embedded = np.unique(whole // 10**6, return_inverse=True)[1], whole // 10 % 10**4
    figures = (layout.columns.get(role) for role in (Role.REVENUE, Role.PRICE, Role.UNITS))
    shares = (ratio(sample.numbers(at)[own], embedded) for at in figures if at is not None)
    follows = any(spread(each, items) < 0.2 * spread(embedded, items) for each in shares)
    return _TAILS[0] if follows else None


def _mismatches(named: list[tuple[str, ...]], tail: int) -> int:
    """Zero if each name has one code without its tail, and each such code one name."""
    pairs = {(code[: len(code) - tail], name) for code, name in named}
    return 2 * len(pairs) - sum(len(set(side)) for side in zip(*pairs, strict=True))
