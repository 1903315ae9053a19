"""What a column's title means, in English, German, French, Spanish, Chinese and Korean.

The commonest titles of a few more languages are known too. `TITLES` list exact titles, the likelier
first. Patterns match a title's `words`.
"""

import re
from functools import lru_cache

from perishgui.files.columns import product_titles, record_titles, sales_titles
from perishgui.files.columns.meanings import Meaning
from perishgui.files.columns.title_units import (
    names_case_size,
    names_cases,
    names_other_unit,
    sales_rate_days,
    without_cases,
    without_unit,
)
from perishgui.files.columns.words import words

# The doubt of a title that only matches a pattern. That of an exact title is lower.
WEAK = 10_000
# “Stock (cases)” and “Cost per case” are other titles, with a word for a case.
_BY_THE_CASE = {
    Meaning.CASES: (Meaning.COUNTED, Meaning.UNITS, Meaning.STOCK),
    Meaning.CASE_COST: (Meaning.COST,),
}


def _key(title: str) -> str:
    return re.sub(r"[\W_]", "", words(title))


_PLACES = {
    meant: {_key(title): place for place, title in enumerate(titles.split(","))}
    for meant, titles in (
        sales_titles.TITLES | product_titles.TITLES | record_titles.TITLES
    ).items()
}


@lru_cache(maxsize=65536)
def doubt(title: str, meant: Meaning) -> float | None:
    """How surely a title has this meaning: the lower, the surer. None if it has not."""
    if meant is Meaning.SALES_RATE:
        return sales_rate_days(title)
    unpacked = _BY_THE_CASE.get(meant, ()) if names_cases(title) else ()
    if any(is_exact(without_cases(title), each) for each in unpacked):
        return WEAK - 1
    if names_other_unit(title, meant):
        return None
    for spelling in (title, re.split(r"[(\[,（]", title)[0], without_unit(title, meant)):
        if (place := _PLACES.get(meant, {}).get(_key(spelling))) is not None:
            return place
    if meant is Meaning.CASE_SIZE and names_case_size(title):
        return _PLACES[meant]["unitspercase"]
    pattern = product_titles.PATTERNS.get(meant)
    is_match = re.search(pattern, words(title)) if pattern else meaning(title) is meant
    return WEAK if is_match else None


def is_exact(title: str, meant: Meaning) -> bool:
    return (found := doubt(title, meant)) is not None and found < WEAK


@lru_cache(maxsize=4096)
def meaning(title: str) -> Meaning | None:
    """What the title would most likely mean in a sales history."""
    text = words(title)
    return next((m for m, pattern in sales_titles.PATTERNS if re.search(pattern, text)), None)


def rank(meant: Meaning, title: str) -> int:
    ranks = sales_titles.RANKS.get(meant, ())
    return next((n for n, pattern in ranks if re.search(pattern, words(title))), 1)


def says_what_is_summed(title: str) -> bool:
    """“Net sales” does, and “Total” does not."""
    rest = re.sub(r"value|wert|valor", "", words(title))
    return bool(re.search(sales_titles.TELLING, rest))


def sums_something_else(title: str) -> bool:
    """Whether unknown words stand beside “total” or “value”, as in “Total rain”."""
    rest = re.sub(f"{sales_titles.PLAIN}|{sales_titles.VAGUE}", "", words(title))
    return not says_what_is_summed(title) and any(map(str.isalpha, rest))


def is_code(title: str) -> bool:
    return bool(re.search(product_titles.CODE, words(title)))


def is_flag(title: str) -> bool:
    return bool(re.search(r"^is|flag$|^void|^cancel|^storn|是否|여부", words(title)))
