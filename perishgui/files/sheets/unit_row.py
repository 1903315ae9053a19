"""The row below a header that gives each column's unit, and so changes what its title means."""

import re
from collections.abc import Sequence

_WORD = (
    r"[$€£¥₩%元원]|eur|usd|gbp|chf|cny|rmb|krw|p|pence|cents?|ct|"
    r"units?|pcs?|pieces?|each|ea|kg|cases?|packs?|stk|stück|kartons?|unités?|colis|uds|unidades|"
    r"cajas?|件|个|千克|개|"
    r"hours?|hrs?|h|days?|d|weeks?|wks?|months?|stunden|tage?n?|wochen?|monate?|heures|jours?|"
    r"semaines?|mois|horas|días?|semanas?|mes(?:es)?|"
    r"per|pro|par|por|a|in|en|text|[ymdjt]{2,4}"
)
_SEPARATORS = re.compile(r"[\s/.()\[\]-]+")


def is_unit_row(cells: Sequence[object]) -> bool:
    """Dashes stand for no unit. A lone word in the first column may be a heading or a product."""
    if not all(isinstance(cell, str) and len(cell) < 30 for cell in cells):
        return False
    said = [[*filter(None, _SEPARATORS.split(str(cell).casefold()))] for cell in cells]
    if not any(said):
        return any("-" in str(cell) for cell in cells[1:])
    return any(said[1:]) and all(re.fullmatch(_WORD, word) for words in said for word in words)


def with_unit(title: str, unit: str) -> str:
    unit = unit.strip(" ()[]-")
    return f"{title} ({unit})" if title and unit else title or unit
