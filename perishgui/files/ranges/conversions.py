"""What turns a range sheet's figures into the project's: days, one unit, and costs without VAT."""

import re
from typing import Any

from perishgui.errors import FileError, InputError
from perishgui.files.columns.meanings import Meaning
from perishgui.files.columns.title_units import (
    measure,
    names_a_period,
    names_cases,
    names_working_days,
    tax_included,
)
from perishgui.files.columns.vocabulary import is_exact
from perishgui.files.columns.words import words
from perishgui.files.ranges.layout import SALES, Layout, conversion
from perishgui.model.scenario import INPUTS, SHOPS
from perishgui.model.units import Units, significant

_PRICE, _COST, _VAT, _MINIMUM = "list_price", "unit_cost", "vat_percent", "min_order"
_NAMES_A_RATE = re.compile(r"%|rate|satz|taux|tipo|aliquota|tarief|率|율")
_LOWEST_RATE = 2


def _unit(name: str, period: str) -> str:
    if name in (_PRICE, _COST):
        return f"the {INPUTS[name].label.lower()}"
    return Units(period).fill(INPUTS[name].unit)


class Conversions:
    """A table with the paper's whole model is taken at its word."""

    def __init__(self, titles: list[str], layout: Layout) -> None:
        columns = {} if layout.is_complete else layout.columns
        self._titles, self._layout = {name: titles[at] for name, at in columns.items()}, layout
        self._price, self._cost = (self._titles.get(name, "") for name in (_PRICE, _COST))
        factors = {n: conversion(n, title, layout.period_days) for n, title in self._titles.items()}
        for name, factor in self._to_one_measure().items():
            factors[name] *= factor
        self._factors = {name: factor for name, factor in factors.items() if factor != 1}
        self._is_per_case = is_exact(self._cost, Meaning.CASE_COST)
        self._price_taxed, self._cost_taxed = tax_included(self._price), tax_included(self._cost)
        self._minimum_in_cases = names_cases(self._titles.get(_MINIMUM, ""))
        self._in_working_days = names_working_days(self._titles.get("lead_time", ""))
        self._has_rate = _VAT in columns or _VAT in layout.given

    @property
    def missing_rate(self) -> str:
        """Empty unless only one of price and cost includes VAT, and nothing says how much."""
        if self._has_rate or bool(self._price_taxed) == bool(self._cost_taxed):
            return ""
        if self._cost_taxed and self._price_taxed is None:
            return ""
        if not (self._cost or _COST in self._layout.given):
            # A price list only refreshes products, which have their own rates.
            return ""
        return (
            f"“{self._price if self._price_taxed else self._cost}” includes VAT, but no rate is "
            "given, so the profit would be wrong. Add a column “VAT rate”, or set vat_percent."
        )

    @property
    def is_contradictory(self) -> bool:
        """Whether both titles leave no doubt that the missing rate matters."""
        return bool(self.missing_rate) and None not in (self._price_taxed, self._cost_taxed)

    @property
    def notes(self) -> list[str]:
        period = "week" if self._layout.period_days == 7 else "day"
        notes = [
            f"“{self._titles[name]}” is "
            + (f"multiplied by {factor:.4g}" if factor > 1 else f"divided by {1 / factor:.4g}")
            + f", to give {_unit(name, period)}."
            for name, factor in self._factors.items()
        ]
        sales = self._titles.get(SALES)
        if sales and not self._layout.gives_demand(SHOPS[:1]) and not names_a_period(sales):
            notes.append(f"“{sales}” is read as units sold a {period}.")
        if self._minimum_in_cases:
            notes.append(f"“{self._titles[_MINIMUM]}” is multiplied by the case size.")
        if self._is_per_case:
            notes.append(f"“{self._cost}” is divided by the case size.")
        if self._has_rate and self._cost_taxed:
            notes.append(f"The VAT is taken out of “{self._cost}”.")
        if self._has_rate and self._price_taxed is False:
            notes.append(f"The VAT is added to “{self._price}”, to give the shelf price.")
        elif self._price and self._price_taxed is None and self._reads_rate:
            notes.append(f"“{self._price}” is read as including VAT.")
        return [*notes, self.missing_rate] if self.missing_rate else notes

    def apply(self, values: dict[str, Any]) -> None:
        factors, given = dict(self._factors), self._layout.given
        if self._reads_rate and 0 < (values[_VAT] or 0) < _LOWEST_RATE:
            values[_VAT] = self._small_rate(values[_VAT])
        with_tax = (
            1 + max((given.get(_VAT) if values.get(_VAT) is None else values[_VAT]) or 0, 0) / 100
        )
        if self._price_taxed is False and self._has_rate:
            factors[_PRICE] = factors.get(_PRICE, 1) * with_tax
        if self._cost_taxed and self._has_rate:
            factors[_COST] = factors.get(_COST, 1) / with_tax
        if self._is_per_case and values[_COST]:
            size = self._case_size(values, _COST, "The cost is that of a case")
            factors[_COST] = factors.get(_COST, 1) / size
        if self._minimum_in_cases and values[_MINIMUM]:
            factors[_MINIMUM] = self._case_size(values, _MINIMUM, "The minimum order is in cases")
        if self._in_working_days and values.get("lead_in_working_days") is None:
            values["lead_in_working_days"] = True
        for name, factor in factors.items():
            values[name] = values[name] and significant(values[name] * factor, 6)

    def _case_size(self, values: dict[str, Any], name: str, reason: str) -> float:
        if not (size := values.get("case_size") or self._layout.given.get("case_size")):
            raise InputError(f"{reason}, so give the case size.", name)
        return float(INPUTS["case_size"].checked(size))

    @property
    def _reads_rate(self) -> bool:
        """Under our own title, the rate is as it stands."""
        return self._titles.get(_VAT, _VAT) != _VAT

    def _small_rate(self, value: float) -> float:
        if not _NAMES_A_RATE.search(words(self._titles[_VAT])):
            raise InputError(
                f"{value:g} could be the VAT's rate or its amount. Give a rate, such as 20%.", _VAT
            )
        return significant(100 * value, 6) if value < 0.3 else value

    def _to_one_measure(self) -> dict[str, float]:
        """Prices are put in the measure of the sales, or else in the price's own."""
        price, cost = measure(self._price), measure(self._cost)
        sold = measure(self._titles.get(SALES, ""))
        # Nobody counts sales in hundreds of grams without saying so.
        if self._price and cost and cost != price and not sold and (price or 0) < 0.4:
            raise FileError(
                f"“{self._price}” and “{self._cost}” are for different amounts, and the sales "
                "could be in either. Give both for one unit, or put (kg) in the sales' title."
            )
        sizes = {_PRICE: price, _COST: cost}
        return {name: (sold or price or size) / size for name, size in sizes.items() if size}
