"""A scenario with this week's figures, and everything that they do not mention left alone."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from perishgui.model.scenario import INPUTS, SHOPS, Scenario

_STOCK, _SALES, _PRICE = (f"primary_observed_{part}" for part in ("stock", "sales", "price"))
_WORKED_OUT = (_STOCK, "secondary_scale")
_IDENTITY = ("name", "store")


def updated(old: Scenario, values: Mapping[str, Any]) -> Scenario:
    """An empty value keeps the old one. May raise `InputError`."""
    given = _given(old, values)
    news = {n: v for n, v in given.items() if v != getattr(old, n) or n in old.assumed}
    for shop in SHOPS:
        observed = {n: v for n, v in given.items() if n.startswith(f"{shop}_observed")}
        # A report gives both, and a new scale alone would discard the observation.
        if f"{shop}_scale" in news and news.keys() & observed:
            news |= observed
    if _SALES in given and news.keys() & {_SALES, "list_price"} and _PRICE not in given:
        news[_PRICE] = given.get("list_price", old.list_price)
    if not news:
        return old
    base = old
    if _SALES in news and _STOCK not in news and news[_SALES] > (old.primary_observed_stock or -1):
        base = replace(old, assumed=(*old.assumed, _STOCK))
    new = base.changed(**news)
    # With no stock effect a new count moves the scale only by rounding, which must cost no plan.
    if 0 < abs(new.primary_scale - old.primary_scale) <= 1e-9 * old.primary_scale:
        new = replace(new, primary_scale=old.primary_scale)
    return new


def _given(old: Scenario, values: Mapping[str, Any]) -> dict[str, Any]:
    """The values that count as figures, checked."""
    filled = {n: v for n, v in values.items() if v not in (None, "") and n not in _IDENTITY}
    guesses = INPUTS["assumed"].checked(filled.pop("assumed", None))
    # A count below a period's sales was not taken at opening.
    if filled.get(_STOCK, math.inf) < (filled.get(_SALES, old.primary_observed_sales) or 1e-9):
        del filled[_STOCK]
    given = {name: INPUTS[name].checked(value) for name, value in filled.items()}
    # What a report marks as assumed counts only where somebody has typed over it.
    for name in given.keys() & guesses:
        if name not in old.assumed or name in _WORKED_OUT or given[name] == getattr(old, name):
            del given[name]
    return given
