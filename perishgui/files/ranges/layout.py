"""Which column of a sheet gives which input."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice
from typing import Any

from perishgui.errors import FileError, InputError
from perishgui.files.columns import title_units
from perishgui.files.columns.declared import NAME, likeliest
from perishgui.files.columns.meanings import Meaning
from perishgui.files.sheets.numbers import POINT, is_blank, parse_input
from perishgui.files.sheets.sheet import Sheet, column_letter, title_key
from perishgui.model.inputs import Section
from perishgui.model.scenario import INPUTS, SHOPS

SALES = "primary_observed_sales"
# What planners' own titles mean, for the inputs that their sheets give.
MEANINGS = {
    "name": NAME,
    "list_price": (Meaning.PRICE,),
    "unit_cost": (Meaning.COST, Meaning.CASE_COST),
    "vat_percent": (Meaning.VAT,),
    "shelf_life": (Meaning.SHELF_LIFE,),
    "primary_observed_stock": (Meaning.STOCK,),
    "case_size": (Meaning.CASE_SIZE,),
    "lead_time": (Meaning.LEAD_TIME,),
    "delivery_days": (Meaning.DELIVERY_DAYS,),
    "order_days": (Meaning.ORDER_DAYS,),
    "min_order": (Meaning.MIN_ORDER,),
    "primary_capacity": (Meaning.CAPACITY,),
    "store": (Meaning.STORE,),
    "category": (Meaning.CATEGORY,),
    "supplier": (Meaning.SUPPLIER,),
    "description": (Meaning.DESCRIPTION, Meaning.PRODUCT),
    SALES: (Meaning.SALES_RATE,),
}
FACTS = ("name", "list_price", "unit_cost", "shelf_life", SALES)
MINOR_COSTS = ("order_cost", "holding_cost", "disposal_cost")
LABELS = tuple(name for name, described in INPUTS.items() if described.section is Section.LABELS)

_SPELLED = {"α": "alpha", "β": "beta", "γ": "gamma", "λ": "lambda"}
_SAMPLE_ROWS = 50

_Candidates = dict[str, list[int]]


@dataclass(frozen=True)
class Layout:
    """Where a sheet's header is, and the column of each input that it gives."""

    header: int
    columns: Mapping[str, int]
    # Values for every row that leaves the input out, or only assumes it.
    given: Mapping[str, Any] = field(default_factory=dict)
    period_days: int = 1

    @property
    def missing(self) -> list[str]:
        """The inputs that cannot be assumed and have no column."""
        known = {*self.columns, *self.given}
        if "primary_scale" in known:
            known.add(SALES)
        return [name for name in FACTS if name not in known]

    @property
    def lacks_only_sales(self) -> bool:
        return self.missing == [SALES]

    @property
    def is_complete(self) -> bool:
        """Whether it has the paper's whole model, so that nothing is assumed or converted."""
        return _is_complete(self.columns)

    def gives_demand(self, shops: Sequence[str]) -> bool:
        return all(_gives_demand(self.columns, shop) for shop in shops)


def likeliest_sheet(sheets: Sequence[Sheet]) -> Sheet:
    def score(sheet: Sheet) -> tuple[bool, int]:
        layout = guess_layout(sheet)
        return layout.is_complete, len(layout.columns)

    return max(sheets, key=score)


def guess_layout(sheet: Sheet, header: int | None = None) -> Layout:
    """Match titles to inputs. An input with two equally good columns is given neither."""
    if header is None:
        header = sheet.find_header(lambda title: _meaning(title) is not None)
        if not _is_complete(_own_candidates(sheet.titles(header))):
            header = sheet.find_header(lambda title: input_called(title) is not None)
    candidates = _candidates(sheet, header)
    return Layout(header, {name: found[0] for name, found in candidates.items() if len(found) == 1})


def remembered_columns(sheet: Sheet, header: int, uses: Mapping[str, str]) -> dict[str, int]:
    """The guessed columns, corrected as the planner once corrected those with the same titles."""
    keys = list(map(title_key, sheet.titles(header)))
    known = {keys.index(key): uses[key] for key in keys if key in uses}
    guessed = guess_layout(sheet, header).columns
    kept = {name: at for name, at in guessed.items() if at not in known}
    return kept | {name: at for at, name in known.items() if name}


def corrections(sheet: Sheet, layout: Layout, uses: Mapping[str, str]) -> dict[str, str]:
    """`uses`, brought up to date with where this layout departs from the guess."""
    keys = list(map(title_key, sheet.titles(layout.header)))
    guessed = {at: name for name, at in guess_layout(sheet, layout.header).columns.items()}
    chosen = {at: name for name, at in layout.columns.items()}
    return {key: name for key, name in uses.items() if key not in keys} | {
        key: chosen.get(at, "")
        for at, key in enumerate(keys)
        if key and keys.count(key) == 1 and chosen.get(at) != guessed.get(at)
    }


def checked_layout(sheet: Sheet, given: Mapping[str, Any] | None = None) -> Layout:
    """The guessed layout, for callers that cannot ask the planner to correct it."""
    guess = guess_layout(sheet)
    layout = Layout(guess.header, guess.columns, given or {})
    for name, found in _candidates(sheet, layout.header).items():
        if len(found) > 1:
            letters = " and ".join(map(column_letter, found))
            raise FileError(f"In {sheet.name}, columns {letters} each give {name}. Keep one.")
    if len(layout.columns) < 2:
        raise FileError(f"{sheet.name} is not a scenario table: no row has the column titles.")
    if layout.missing:
        lacking = ", ".join(layout.missing).replace(SALES, "sales per day")
        hint = " Title the units sold “Sales per day” or “Sales per week”."
        raise FileError(
            f"{sheet.name} lacks these columns: {lacking}.{hint if SALES in layout.missing else ''}"
        )
    return layout


@lru_cache(maxsize=4096)
def input_called(title: str) -> str | None:
    """The input that a title names, in this program's words or in a planner's."""
    if found := _meaning(title):
        return found[1]
    return next(
        (name for name, meant in MEANINGS.items() if likeliest({0: title}, meant, False)), None
    )


def conversion(name: str, title: str, period_days: int) -> float:
    return title_units.conversion(MEANINGS.get(name, (None,))[0], title, period_days)


def _gives_demand(names: Collection[str], shop: str) -> bool:
    def has(*parts: str) -> bool:
        return all(f"{shop}_{part}" in names for part in parts)

    has_level = has("scale") or has("observed_stock", "observed_sales")
    return has_level and has("stock_effect", "elasticity")


def _is_complete(names: Collection[str]) -> bool:
    shops = SHOPS[:1] if "discount_shop" in names else SHOPS
    needed = (name for name in (*FACTS, *MINOR_COSTS) if name not in ("name", SALES))
    return all(name in names for name in needed) and all(_gives_demand(names, s) for s in shops)


def _known_titles() -> dict[str, tuple[int, str]]:
    """From a title's key to its input, with a rank: the lower, the surer."""
    known = {"scenario": (10, "name"), "scenarioname": (11, "name")}
    label_counts = Counter(described.label for described in INPUTS.values())
    for name, described in INPUTS.items():
        symbol = described.symbol
        titles = [
            name.replace("secondary", "discount") if "_" in name else "",
            name.replace("secondary_", "discount shop ").replace("primary_", "primary shop "),
            described.title,
            described.title.replace(" shop", ""),
            f"{described.section} {described.label}",
            described.label
            if label_counts[described.label] == 1 and name != "discount_shop"
            else "",
            symbol,
            symbol.translate(str.maketrans(_SPELLED)),
        ]
        known |= {title_key(title): (1, name) for title in titles if title}
    return known | {title_key(name): (0, name) for name in ("name", *INPUTS)}


_KNOWN_TITLES = _known_titles()


def _meaning(title: str) -> tuple[int, str] | None:
    """A title may carry its unit or symbol in brackets: “List price (€)”, “Stock effect (β1)”."""
    bare, *asides = re.split(r"[(\[,]", title)
    if whole := _KNOWN_TITLES.get(title_key(title)):
        return whole
    # A header of two rows arrives as “Elasticity (Primary shop)”.
    if grouped := _KNOWN_TITLES.get(title_key("".join((*asides[-1:], bare)))):
        return grouped[0] + 2, grouped[1]
    if found := _KNOWN_TITLES.get(title_key(bare)):
        return found[0] + 2, found[1]
    # A bracket alone proves little: (m) is as likely to be metres as the shelf life.
    symbols = (title_key(aside) for aside in asides if len(title_key(aside)) > 1)
    found = next(filter(None, map(_KNOWN_TITLES.get, symbols)), None)
    return (
        (found[0] + 4, found[1]) if found and found[1] not in (*LABELS, "discount_shop") else None
    )


def _own_candidates(titles: list[str]) -> _Candidates:
    """For each input, the columns that match its own names best."""
    matches = [(found, column) for column, title in enumerate(titles) if (found := _meaning(title))]
    best = {name: rank for (rank, name), _ in sorted(matches, reverse=True)}
    return {
        name: [column for found, column in matches if found == (rank, name)]
        for name, rank in best.items()
    }


def _candidates(sheet: Sheet, header: int) -> _Candidates:
    """Planners' titles count only in an incomplete table: beside a complete one they are notes."""
    titles = sheet.titles(header)
    candidates = _own_candidates(titles)
    is_complete = _is_complete(candidates)
    # In a range a code makes the better name, and leaves “Product” to be the description.
    wanted = {"name": (Meaning.PRODUCT, Meaning.CODE)} if is_complete else MEANINGS
    for name, meanings in wanted.items():
        if name not in candidates and (
            found := _by_synonym(sheet, header, name, meanings, candidates)
        ):
            candidates[name] = found
    if "name" not in candidates and "description" in candidates and not is_complete:
        candidates["name"] = candidates.pop("description")
    return {name: found[:1] if name in LABELS else found for name, found in candidates.items()}


def _by_synonym(
    sheet: Sheet, header: int, name: str, meanings: Sequence[Meaning], candidates: _Candidates
) -> list[int]:
    taken = {column for found in candidates.values() for column in found}
    free = {
        column: title
        for column, title in enumerate(sheet.titles(header))
        if column not in taken
        and likeliest({column: title}, meanings, name == "name")
        and (name in FACTS or _could_hold(sheet, header, column, name))
    }
    return likeliest(free, meanings, name == "name")


def _could_hold(sheet: Sheet, header: int, column: int, name: str) -> bool:
    """A “Pack size” that says 250 g all the way down is no case size."""
    cells = [row[column] for _, row in islice(sheet.body(header), _SAMPLE_ROWS)]
    for cell in (filled := [cell for cell in cells if not is_blank(cell)]):
        try:
            INPUTS[name].checked(parse_input(INPUTS[name], cell, POINT))
        except InputError:
            continue
        return True
    return not filled
