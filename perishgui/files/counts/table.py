"""A morning's stock count from the rows of a sheet."""

from datetime import date
from functools import cache
from typing import NamedTuple

from perishgui.errors import InputError
from perishgui.files.columns.dates import DateOrder
from perishgui.files.columns.rows import Row, TableReader
from perishgui.files.columns.title_units import names_cases
from perishgui.files.columns.weights import mark_of_weights
from perishgui.files.counts.columns import COLUMNS, SINGLES, count_columns
from perishgui.files.counts.saleable import is_unfit, says_unfit, units_counted, units_in
from perishgui.files.sheets.merges import without_shared_amounts
from perishgui.files.sheets.sheet import Sheet
from perishgui.ledger.count import Count, Lot, Morning
from perishgui.model.catalogue import Catalogue, Identity, ambiguity, identity_key
from perishgui.model.units import counted
from perishgui.progress import SILENT, Progress

# A row of such a name, or of none, gives the whole store's demand factor.
_WHOLE_STORE = ("", "*", "all")


class CountTable(NamedTuple):
    """`notes` concern the table as a whole."""

    morning: Morning
    notes: list[str]


def read_count(
    sheet: Sheet,
    catalogue: Catalogue,
    day: date,
    store: str | None = None,
    decimal_mark: str | None = None,
    date_order: DateOrder | None = None,
    progress: Progress = SILENT,
) -> CountTable:
    """`store` is that of rows which name none. A bad row spoils only its own product's count."""
    found, decimal_mark = count_columns(sheet), decimal_mark or mark_of_weights(sheet, catalogue)
    amounts = [found.places[c.name] for c in COLUMNS if c.adds_up and c.name in found.places]
    table = TableReader(
        without_shared_amounts(sheet, amounts), COLUMNS, found, decimal_mark, date_order, day,
        lambda name, its_store: bool(catalogue.matches(name, its_store or store)),
    )  # fmt: skip
    rows = list(table.rows(progress))
    at_order = found.places.get("on_order")
    tally = _Tally(
        catalogue,
        day,
        orders_cases=at_order is not None and names_cases(table.titles[at_order]),
        conditions_vary=len({row.values.get("condition") for row in rows}) > 1,
    )
    for row in rows:
        progress.check()
        tally.add(row, row.values.get("store") or store)
    notes = [*sheet.notes]
    if table.unused:
        notes.append(f"Columns not used: {', '.join(table.unused)}.")
    if tally.unfit:
        notes.append(
            f"Left out {counted(len(tally.unfit), 'row')} of stock that cannot be sold, such as "
            f"row {tally.unfit[0]}."
        )
    return CountTable(tally.morning(), notes + table.notes)


class _Tally:
    """Gathers the rows of a count by product."""

    def __init__(
        self, catalogue: Catalogue, day: date, orders_cases: bool, conditions_vary: bool
    ) -> None:
        self._catalogue, self._day = catalogue, day
        self._orders_cases, self._conditions_vary = orders_cases, conditions_vary
        self._products = cache(catalogue.products)
        self._matches = cache(catalogue.matches)
        self._lots: dict[Identity, list[Lot]] = {}
        self._factors: dict[Identity, float] = {}
        self._problems: dict[Identity, str] = {}
        self._store_factors: dict[str | None, float] = {}
        self._unknown: dict[tuple[str, str], Identity] = {}
        self.unfit: list[int] = []

    def add(self, row: Row, store: str | None) -> None:
        name, factor = row.values["name"], row.values.get("demand_factor")
        products, matches = self._products(name, store), self._matches(name, store)
        identity = matches[0] if len(matches) == 1 else (name or "(no name)", store)
        if not matches:
            identity = self._unknown.setdefault(identity_key(identity), identity)
        try:
            if len(matches) > 1:
                raise InputError(_ambiguity(name, matches))
            if row.error:
                raise row.error
            if not matches and name.casefold() in _WHOLE_STORE:
                self._set_store_factor(row, store)
                return
            lots = self._lots_of(row, products[0].case_size if products else 1)
        except InputError as error:
            self._problems.setdefault(identity, row.message(error))
            lots, factor = [], None
        self._lots.setdefault(identity, []).extend(lots)
        if factor is not None:
            self._factors[identity] = factor

    def morning(self) -> Morning:
        counts = {
            each: Count(tuple(lots), self._factors.get(each), self._problems.get(each, ""))
            for each, lots in self._lots.items()
        }
        return Morning(self._day, counts, self._store_factors)

    def _lots_of(self, row: Row, case_size: float | None) -> list[Lot]:
        values = row.values
        if (least := min(values.get(name) or 0 for name in (*SINGLES, "cases", "on_order"))) < 0:
            raise InputError(f"The stock is negative ({least:g}). Count it again.")
        if values.get("date") not in (None, self._day):
            raise InputError(
                f"Its date is {values['date']}, not {self._day}. If that is its last day of sale, "
                "call the column expiry_date."
            )
        units, arrives, lots = units_counted(values, case_size), values.get("arrives"), []
        dates = filter(None, (values.get("expiry_date"), values.get("removal_date")))
        expiry = min(dates, default=None)
        if on_order := values.get("on_order"):
            if not arrives:
                raise InputError("Units are on order, but no date says when they arrive.")
            ordered = values | {"uom": "case"} if self._orders_cases else values
            lots.append(Lot(on_order * units_in(ordered, case_size), arrives=arrives))
        elif units is None and expiry:
            raise InputError("It gives a date but no units. Write 0 if there are none.")
        if units and (says_unfit(row.cells) or is_unfit(values, self._conditions_vary)):
            self.unfit.append(row.number)
            units = 0.0
        if units is not None:
            # Beside a column of units on order, the date of arrival belongs to those.
            due = None if "on_order" in values else arrives
            lots.append(Lot(units, expiry, bool(values.get("reduced")), due))
        return lots

    def _set_store_factor(self, row: Row, store: str | None) -> None:
        factor, stores = row.values.get("demand_factor"), self._catalogue.stores
        if factor is None or units_counted(row.values, 1):
            raise InputError("The row names no product.")
        if not (store and stores):
            self._store_factors |= dict.fromkeys((None, *stores), factor)
        elif known := self._catalogue.store_called(store):
            self._store_factors[known] = factor
        else:
            raise InputError(f"There is no store “{store}”.")


def _ambiguity(name: str, matches: list[Identity]) -> str:
    if len({store for _, store in matches}) > 1:
        return f"Several stores sell {name}. Choose the store, or add a store column."
    return ambiguity(name, matches)
