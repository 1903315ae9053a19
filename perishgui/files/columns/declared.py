"""A kind of table as a declaration of its columns, and where a sheet has them."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from enum import Enum, auto
from itertools import islice
from typing import Any, NamedTuple

from perishgui.errors import FileError
from perishgui.files.columns.dates import is_date
from perishgui.files.columns.meanings import Meaning
from perishgui.files.columns.vocabulary import WEAK, doubt
from perishgui.files.sheets.numbers import is_blank, is_number
from perishgui.files.sheets.sheet import Cell, Sheet, title_key
from perishgui.model.inputs import Input

NAME = (Meaning.CODE, Meaning.PRODUCT, Meaning.DESCRIPTION)
_SAMPLE_ROWS = 50


class Holds(Enum):
    # Text that says which product a row is about, and so may also say “Total”.
    LABEL = auto()
    TEXT = auto()
    DATE = auto()


class Column(NamedTuple):
    """Its `name` is a title that is always understood. An earlier meaning is preferred."""

    name: str
    meanings: Sequence[Meaning]
    holds: Holds | Input
    required: bool = False
    # Whether a title that only matches a pattern will do, if the cells bear it out.
    takes_weak: bool = False
    # Whether a row of totals would sum it.
    adds_up: bool = False
    # Takes a cell and the decimal mark, in place of the usual reading.
    parse: Callable[[Cell, str | None], Any] | None = None

    @property
    def is_number(self) -> bool:
        return isinstance(self.holds, Input) and self.holds.is_number


class Found(NamedTuple):
    header: int
    places: dict[str, int]


def likeliest(titles: Mapping[int, str], meanings: Sequence[Meaning], weak: bool) -> list[int]:
    """All that are equally likely. Exact titles come first, and then the earlier meaning."""
    found = [
        ((each >= WEAK, place, each), at)
        for at, title in titles.items()
        for place, meant in enumerate(meanings)
        if (each := doubt(title, meant)) is not None and (weak or each < WEAK)
    ]
    best = min(found, default=(None,))[0]
    return [at for score, at in found if score == best]


def find_columns(sheet: Sheet, columns: Sequence[Column], kind: str) -> Found:
    """A title goes to the first column that it suits. `kind` names the table in errors."""
    header = sheet.find_header(lambda title: any(_titled({0: title}, c) for c in columns))
    free, places = dict(enumerate(sheet.titles(header))), {}
    sample = [cells for _, cells in islice(sheet.body(header), _SAMPLE_ROWS)]
    for column in columns:
        suited = {
            at: title
            for at, title in free.items()
            if _titled({at: title}, column) and _bears_out([r[at] for r in sample], title, column)
        }
        best = _titled(suited, column)
        if len(best) > 1 and column.holds is not Holds.LABEL:
            rivals = " or ".join(f"“{free[at]}”" for at in best)
            raise FileError(f"In {sheet.name}, the {column.name} could be {rivals}. Keep one.")
        if best:
            places[column.name] = best[0]
            del free[best[0]]
    if missing := [each.name for each in columns if each.required and each.name not in places]:
        needed = " and one called ".join(missing)
        raise FileError(f"{sheet.name} is no {kind}: it needs a column called {needed}.")
    return Found(header, places)


def fullest_sheet(sheets: Sequence[Sheet], find: Callable[[Sheet], Found]) -> Sheet:
    def score(sheet: Sheet) -> int:
        try:
            return len(find(sheet).places)
        except FileError:
            return 0

    return max(sheets, key=score)


def _titled(titles: Mapping[int, str], column: Column) -> list[int]:
    own = [at for at, title in titles.items() if title_key(title) == title_key(column.name)]
    return own or likeliest(titles, column.meanings, column.takes_weak)


def _bears_out(cells: list[Cell], title: str, column: Column) -> bool:
    """“Expected” over numbers is no date. Under an exact title, other misfits are bad rows."""
    filled = [cell for cell in cells if not is_blank(cell)]
    is_exact = bool(_titled({0: title}, column._replace(takes_weak=False)))
    if column.holds is Holds.DATE:
        if filled and all(map(is_number, filled)):
            return all(map(is_date, filled))
        return is_exact or any(map(is_date, filled))
    if column.is_number:
        if filled and all(isinstance(cell, date) for cell in filled):
            return False
        return is_exact or not filled or any(map(is_number, filled))
    return True
