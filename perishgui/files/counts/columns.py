"""The columns of a stock count."""

from collections.abc import Sequence
from dataclasses import replace

from perishgui.errors import FileError
from perishgui.files.columns.declared import NAME, Column, Found, Holds, find_columns, fullest_sheet
from perishgui.files.columns.meanings import Meaning
from perishgui.files.sheets.sheet import Sheet
from perishgui.ledger.count import DEMAND_FACTOR
from perishgui.model.inputs import Input, Kind, Section

UNITS = Input("The count", Section.OTHER, "", unit="units", low=-1e12)
COLUMNS = (
    Column("name", NAME, Holds.LABEL, required=True, takes_weak=True),
    Column("store", [Meaning.STORE], Holds.LABEL),
    Column("difference", [Meaning.DIFFERENCE], Holds.TEXT, takes_weak=True),
    Column("on_order", [Meaning.ON_ORDER], replace(UNITS, label="On order"), adds_up=True),
    Column("case_size", [Meaning.CASE_SIZE], Holds.TEXT),
    Column("cases", [Meaning.CASES], UNITS, adds_up=True),
    Column("loose", [Meaning.LOOSE], UNITS, takes_weak=True, adds_up=True),
    Column("counted", [Meaning.COUNTED], UNITS, takes_weak=True, adds_up=True),
    Column("units", [Meaning.UNITS], UNITS, adds_up=True),
    Column("saleable_units", [Meaning.SALEABLE], UNITS, takes_weak=True, adds_up=True),
    Column("saleable", [Meaning.SALEABLE], Holds.TEXT, takes_weak=True),
    Column("stock", [Meaning.STOCK], UNITS, adds_up=True),
    Column("uom", [Meaning.UNIT_OF_MEASURE], Holds.TEXT),
    Column("condition", [Meaning.CONDITION], Holds.TEXT),
    Column("damaged", [Meaning.DAMAGED], Holds.TEXT),
    Column("removal_date", [Meaning.REMOVAL], Holds.DATE, takes_weak=True),
    Column("expiry_date", [Meaning.EXPIRY], Holds.DATE, takes_weak=True),
    Column("reduced", [Meaning.REDUCED], Input("Reduced", Section.OTHER, "", kind=Kind.FLAG)),
    Column("arrives", [Meaning.ARRIVAL], Holds.DATE),
    Column("demand_factor", [Meaning.FACTOR], DEMAND_FACTOR),
    Column("date", [Meaning.DATE], Holds.DATE),
)
_BOOK_STOCK = ("saleable_units", "stock")
# Only the first of these that a sheet has is read: what was counted comes before the book stock.
SINGLES = ("loose", "counted", "units", *_BOOK_STOCK)


def count_columns(sheet: Sheet) -> Found:
    header, places = find_columns(sheet, COLUMNS, "stock count")
    singles = [name for name in SINGLES if name in places]
    if "cases" not in places and singles[:1] == ["loose"]:
        del places[singles.pop(0)]
    if not singles and "cases" not in places:
        raise FileError(f"{sheet.name} is no stock count: it needs a column called units.")
    if singles[:1] == ["saleable_units"]:
        places.pop("damaged", None)
    if places.pop("difference", None) is not None and singles and singles[0] in _BOOK_STOCK:
        raise FileError(
            f"In {sheet.name}, “{sheet.titles(header)[places[singles[0]]]}” could be the book "
            "stock or what was counted. Call the column of what was counted “Counted”."
        )
    return Found(header, {name: at for name, at in places.items() if name not in singles[1:]})


def likeliest_count(sheets: Sequence[Sheet]) -> Sheet:
    return fullest_sheet(sheets, count_columns)
