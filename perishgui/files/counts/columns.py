"""Which column of a stock count holds what."""

from collections.abc import Sequence

from perishgui.errors import FileError
from perishgui.files.columns.choice import NAME, likeliest
from perishgui.files.columns.meanings import Meaning
from perishgui.files.sheets.sheet import Sheet

_MEANINGS = {
    "name": NAME,
    "store": (Meaning.STORE,),
    "units": (Meaning.COUNTED, Meaning.UNITS, Meaning.STOCK),
    "expiry_date": (Meaning.EXPIRY,),
    "reduced": (Meaning.REDUCED,),
    "arrives": (Meaning.ARRIVAL,),
    "on_order": (Meaning.ON_ORDER,),
    "demand_factor": (Meaning.FACTOR,),
    "date": (Meaning.DATE,),
}


def count_columns(sheet: Sheet) -> tuple[int, dict[str, int]]:
    """The header row, and the column of each role that the sheet has."""
    known = [meant for meanings in _MEANINGS.values() for meant in meanings]
    header = sheet.find_header(lambda title: bool(likeliest({0: title}, known, False)))
    titles = dict(enumerate(sheet.titles(header)))
    found = {role: likeliest(titles, meant, role == "name") for role, meant in _MEANINGS.items()}
    columns = {role: ats[0] for role, ats in found.items() if ats}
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
