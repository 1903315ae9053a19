"""Brings a product that is sold in several units of measure to one of them."""

import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from perishgui.arrays import Array
from perishgui.files.columns.words import words
from perishgui.files.history.conversion_cache import ConversionCache
from perishgui.files.history.sample import Sample
from perishgui.files.history.tally import DATE_BITS, Sum, Sums
from perishgui.files.sheets.sheet import Cell, cell_text
from perishgui.model.units import counted

_TITLE = (
    r"^(?:(?:sales?|selling|qty|quantity) )?(?:unit|uo ?m|u m|measure|unite|unidad|me)$"
    r"|of measure|einheit$|de (?:mesure|medida|vente)$|单位$|단위$"
)
_PIECES = "pieces"
# What each name measures, and how much of it.
_NAMES = (
    (r"kgs?|kilo\w*|千克|公斤", "kg", 1), (r"gr?|grams?|gramm\w*|克", "kg", 0.001),
    (r"lbs?|pounds?", "kg", 0.45359237), (r"oz|ounces?", "kg", 0.45359237 / 16),
    (r"l|ltr|lit(?:re|er|ro)s?", "l", 1), (r"cl", "l", 0.01), (r"ml", "l", 0.001),
    (r"half (?:a )?doz\w*", _PIECES, 6), (r"dz|doz\w*|dutzend|douzaine|docena", _PIECES, 12),
    (r"pairs?", _PIECES, 2),
    (r"ea|each|nos?|pcs?|pieces?|units?|single|item|stk?|stuck|unite|unidad|uds?|个|개",
     _PIECES, 1),
)  # fmt: skip
_SCALED = {Sum.UNITS: 1, Sum.SQUARES: 2, Sum.PRICE_WEIGHT: 1, Sum.COST_WEIGHT: 1, Sum.CENTS: -1}


class PackSizes:
    """`column` gives each line's unit of measure, if any does."""

    def __init__(self, sample: Sample) -> None:
        titled = (at for at, title in enumerate(sample.titles) if re.search(_TITLE, words(title)))
        self.column = next((at for at in titled if not sample.is_numeric(at)), None)
        self._names = {"": 0}
        self.codes = ConversionCache[Cell, int](
            lambda cell: self._names.setdefault(cell_text(cell), len(self._names))
        )
        self.notes: list[str] = []
        self.warnings: list[str] = []

    def convert(self, keys: Array, sums: Sums, labels: Sequence[tuple[str, ...]]) -> None:
        """A product that has only one unit keeps it."""
        names, sizes = list(self._names), [_size(name) for name in self._names]
        pairs = (keys >> DATE_BITS) * len(names) + sums[Sum.MEASURE]
        pairs, pair_of = np.unique(pairs, return_inverse=True)
        used = defaultdict[int, dict[int, int]](dict)
        for at, pair in enumerate(pairs.tolist()):
            if pair % len(names):
                used[pair // len(names)][pair % len(names)] = at
        factors, converted, mixed = np.ones(len(pairs)), [], []
        for group, own in used.items():
            if len({sizes[code] for code in own}) == 1:
                continue
            said = " and ".join(f"“{names[code]}”" for code in list(own)[:4])
            said = f"{' / '.join(labels[group]) or 'it'} is sold in {said}"
            if len(kinds := {sizes[code][0] for code in own}) > 1:
                mixed.append(said)
                continue
            base = (min if kinds == {_PIECES} else max)(own, key=sizes.__getitem__)
            factors[list(own.values())] = [sizes[code][1] / sizes[base][1] for code in own]
            converted.append(f"{said}, and was counted in “{names[base]}”")
        for what in _SCALED.keys() & sums.keys():
            sums[what] = sums[what] * factors[pair_of] ** _SCALED[what]
        varies = "The unit of measure varies for {}: {}."
        if converted:
            self.notes.append(varies.format(counted(len(converted), "product"), converted[0]))
        if mixed:
            self.warnings.append(
                varies.format(counted(len(mixed), "product"), mixed[0])
                + " The quantities were added as they are. Give sizes, as in “Box of 12”, or group "
                "by the unit."
            )


def _size(name: str) -> tuple[str, float]:
    """“Box of 12” is 12 pieces, and “6 x 500 g” 3 kg. A bare “Box” measures only boxes."""
    numbers = [float(n.replace(",", ".")) for n in re.findall(r"\d+(?:[.,]\d+)?", name)]
    text, count = words(re.sub(r"\d", " ", name)), float(np.prod(numbers)) or 1
    for pattern, kind, size in _NAMES:
        if re.search(rf"\b(?:{pattern})\b", text):
            return kind, count * size
    return (_PIECES, count) if numbers else (re.sub("e?s$|e$", "", text), 1)
