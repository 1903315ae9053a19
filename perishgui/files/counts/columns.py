"""Which column of a stock count holds what."""

import re
from collections.abc import Sequence

from perishgui.errors import FileError
from perishgui.files.columns.planner_titles import planner_rank
from perishgui.files.sheets.sheet import Sheet, title_key

# Within a column, an earlier title is preferred to a later one.
_TITLES = {
    "name": "name",
    "store": "store",
    "units": "units, count, counted, counted units, units counted, counted qty, qty counted, stock "
    "count, quantity, qty, pieces, pcs, menge, anzahl, stück, quantité, qté, cantidad, unidades",
    "expiry_date": "expiry date, expiry, expires, expiration date, expiration, exp date, exp, use "
    "by, use by date, best before, best before date, bbe, bbd, sell by, sell by date, date code, "
    "last day of sale, mhd, ablaufdatum, haltbar bis, dlc, date limite, date de péremption, "
    "caducidad, fecha de caducidad",
    "reduced": "reduced, marked down, markdown, discounted, stickered, reduziert, démarqué, "
    "réduit, rebajado",
    "arrives": "arrives, arrival, arrival date, delivery date, due, due date, eta, expected, "
    "lieferdatum, liefertermin, date de livraison, fecha de entrega",
    "on_order": "on order, units on order, qty on order, ordered, in transit, bestellt, en "
    "commande, en pedido",
    "demand_factor": "demand factor, factor, promo factor, faktor, facteur",
    "date": "date, count date, datum, fecha",
}
_RANKS = {
    role: {title_key(title): rank for rank, title in enumerate(titles.split(","))}
    for role, titles in _TITLES.items()
}
_AS_IN_A_RANGE = {"name": "name", "store": "store", "units": "primary_observed_stock"}


def count_columns(sheet: Sheet) -> tuple[int, dict[str, int]]:
    """The header row, and the column of each role that the sheet has."""
    header = sheet.find_header(lambda title: any(_rank(r, title) is not None for r in _TITLES))
    titles, columns = sheet.titles(header), {}
    for role in _TITLES:
        ranked = [(rank, at) for at, t in enumerate(titles) if (rank := _rank(role, t)) is not None]
        if ranked:
            columns[role] = min(ranked)[1]
    if missing := [role for role in ("name", "units") if role not in columns]:
        needed = " and one called ".join(missing)
        raise FileError(f"{sheet.name} is no stock count: it needs a column called {needed}.")
    return header, columns


def likeliest_count(sheets: Sequence[Sheet]) -> Sheet:
    def score(sheet: Sheet) -> int:
        try:
            return len(count_columns(sheet)[1])
        except FileError:
            return 0

    return max(sheets, key=score)


def _rank(role: str, title: str) -> float | None:
    for spelling in (title, re.split(r"[(\[]", title)[0]):
        if (rank := _RANKS[role].get(title_key(spelling))) is not None:
            # “Quantity (cases)” is no count of units.
            return None if role == "units" and re.search("(?i)cases|value", title) else rank
    found = planner_rank(_AS_IN_A_RANGE[role], title) if role in _AS_IN_A_RANGE else None
    return None if found is None else 100 + found
