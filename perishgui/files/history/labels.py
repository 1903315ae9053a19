"""What the labels of a group of rows say: its product, store and category, or that it is none."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from perishgui.errors import FileError
from perishgui.files.columns.meanings import Meaning
from perishgui.files.columns.totals import is_sum, total_labels
from perishgui.files.columns.vocabulary import is_code, meaning

_CUT_SHORT = re.compile(r"\d(?:[.,]\d{1,8})?E\+\d\d", re.IGNORECASE)


class Labels(NamedTuple):
    name: str
    product: str | None
    store: str | None
    category: str | None


class Labelling:
    """`keys` are the groups' cells under `titles`, each with the units that the group sold."""

    def __init__(
        self, titles: Sequence[str], keys: Mapping[tuple[str, ...], float], stem: str
    ) -> None:
        self._titles, self._stem = titles, stem
        self._totals = [_totals_among(keys, at) for at in range(len(titles))]
        kinds = [meaning(title) for title in titles]
        # A code lasts longer than a name, so it comes first, as in a scenario table.
        by_code = sorted(range(len(titles)), key=lambda at: not is_code(titles[at]))
        self._stores = [at for at in reversed(by_code) if kinds[at] is Meaning.STORE]
        self._categories = [at for at in reversed(by_code) if kinds[at] is Meaning.CATEGORY]
        self._products = [at for at in by_code if at not in self._stores + self._categories]
        self._keys = keys
        titled = [
            at for at in self._products if kinds[at] in (Meaning.PRODUCT, Meaning.DESCRIPTION)
        ]
        others = [at for at in self._products if at not in titled]
        self._naming = self._fewest_that_name(titled) + others or self._fewest_that_name(
            self._categories
        )
        self._store_naming = self._fewest_that_name(self._stores)

    def is_total(self, key: tuple[str, ...]) -> bool:
        """“Total” is also a brand, so with other words beside it the sales must bear it out."""
        return any(
            is_sum(cell) or cell in totals for cell, totals in zip(key, self._totals, strict=True)
        )

    def is_lost(self, key: tuple[str, ...]) -> bool:
        """Whether only a code that has lost its digits says which product this is."""
        cut = [bool(_CUT_SHORT.fullmatch(key[at])) for at in self._products if key[at]]
        return bool(cut) and all(cut)

    def cut_short(self) -> list[str]:
        """A warning if codes have lost their digits. An error if nothing else is left."""
        cells = ((at, key[at]) for key in self._keys for at in self._products)
        if not (found := next((each for each in cells if _CUT_SHORT.fullmatch(each[1])), None)):
            return []
        said = (
            f"Excel has cut the codes in “{self._titles[found[0]]}” short, as in {found[1]}, so "
            "different products share one code."
        )
        lost = [self.is_lost(key) for key in self._keys if not self.is_total(key)]
        cure = "Export the file again, and do not save it from Excel as CSV."
        if all(lost):
            raise FileError(f"{said} Nothing was fitted. {cure}")
        outcome = "Their rows were left out." if any(lost) else "Their names were used instead."
        return [f"{said} {outcome} {cure}"]

    def labels(self, key: tuple[str, ...]) -> Labels:
        def first(columns: list[int]) -> str | None:
            return next((key[at] for at in columns if key[at]), None)

        name = " / ".join(part or "(empty)" for part in key) or self._stem
        usable = [key[at] for at in self._naming if key[at] and not _CUT_SHORT.fullmatch(key[at])]
        return Labels(name, " / ".join(usable) or None, self.store(key), first(self._categories))

    def store(self, key: tuple[str, ...]) -> str | None:
        return " / ".join(key[at] for at in self._store_naming if key[at]) or None

    def aliases(self, key: tuple[str, ...]) -> tuple[list[str], list[str]]:
        """Each cell that names the product, and each that names the store."""
        return [key[at] for at in self._products], [key[at] for at in self._stores]

    def _fewest_that_name(self, columns: list[int]) -> list[int]:
        """One column if it tells apart all that `columns` do, or else all of them."""
        distinct = len({tuple(key[at] for at in columns) for key in self._keys})
        for at in columns:
            cells = {key[at] for key in self._keys}
            if len(cells) == distinct and not any(map(_CUT_SHORT.fullmatch, cells)):
                return [at]
        return columns


def _totals_among(keys: Mapping[tuple[str, ...], float], column: int) -> set[str]:
    """The labels that sold as much as the one that they name, or as all the others together."""
    sales = defaultdict[str, float](float)
    for key, units in keys.items():
        sales[key[column]] += 0 if any(map(is_sum, key)) else units
    return total_labels(sales)
