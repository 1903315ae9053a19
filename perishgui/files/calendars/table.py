"""A calendar's events from the rows of a sheet, and back."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from perishgui.errors import InputError
from perishgui.files.columns.dates import DateOrder
from perishgui.files.columns.declared import NAME, Column, Found, Holds, find_columns, fullest_sheet
from perishgui.files.columns.meanings import Meaning
from perishgui.files.columns.rows import TableReader
from perishgui.files.columns.words import words
from perishgui.files.sheets.sheet import Sheet
from perishgui.ledger.count import DEMAND_FACTOR
from perishgui.model.calendar import Event, EventKind
from perishgui.model.inputs import Input, Section
from perishgui.progress import SILENT, Progress

_PERCENT_OFF = Input("The percentage off", Section.OTHER, "", unit="%")
COLUMNS = (
    Column("from", [Meaning.FIRST_DAY], Holds.DATE, required=True),
    Column("to", [Meaning.LAST_DAY], Holds.DATE),
    Column("kind", [Meaning.EVENT_KIND], Holds.TEXT, required=True),
    Column("name", NAME[:2], Holds.TEXT, takes_weak=True),
    Column("category", [Meaning.CATEGORY], Holds.TEXT, takes_weak=True),
    Column("store", [Meaning.STORE], Holds.TEXT, takes_weak=True),
    Column("supplier", [Meaning.SUPPLIER], Holds.TEXT),
    Column("label", [Meaning.EVENT_LABEL, Meaning.DESCRIPTION], Holds.TEXT),
    Column("percent_off", [Meaning.EVENT_PERCENT], _PERCENT_OFF),
    Column("price", [Meaning.EVENT_PRICE, Meaning.PRICE], Input("The price", Section.OTHER, "")),
    Column("factor", [Meaning.FACTOR], replace(DEMAND_FACTOR, label="The factor")),
)
# In the order in which they are tried: “closed for deliveries” is no closed store.
_KINDS = {
    EventKind.NO_DELIVERY: r"\b(?:no|non|not|without|closed (?:for|to)) ?deliver|lieferfrei"
    r"|keine (?:an)?liefer|(?:pas de|sans) livraison|sin (?:entrega|reparto)"
    r"|不送货|停送|배송 ?(?:없|휴무)",
    EventKind.CLOSED: r"\bclos(?:ed|ure|ing|e)\b|shut|geschlossen|ruhetag|ferme|cerrad|cierre|休息"
    r"|闭店|停业|휴무|휴업",
    EventKind.PROMOTION: r"promo|offer|\bdeal|special$|^sale$|discount|price cut|aktion|angebot"
    r"|oferta|促销|행사|할인",
    EventKind.DEMAND: r"demand|event|uplift|busy|quiet|peak|rush|factor|nachfrage|ereignis"
    r"|evenement|需求|수요",
}  # fmt: skip
_PART_OF_A_DAY = r"early|late|half|\d"
_SCOPES = ("name", "category", "store", "supplier")
_EVERYTHING = (
    r"\*|(?:all|every|any) ?(?:thing|products?|items?|stores?|categories|suppliers?)?|alle"
)
_FIGURES = {
    EventKind.PROMOTION: ("percent_off", "price", "factor"),
    EventKind.DEMAND: ("factor",),
}


class CalendarTable(NamedTuple):
    """`problems` name the rows that were left out."""

    events: list[Event]
    problems: list[str]
    notes: list[str]


def calendar_columns(sheet: Sheet) -> Found:
    return find_columns(sheet, COLUMNS, "calendar")


def likeliest_calendar(sheets: Sequence[Sheet]) -> Sheet:
    return fullest_sheet(sheets, calendar_columns)


def read_calendar(
    sheet: Sheet,
    decimal_mark: str | None = None,
    date_order: DateOrder | None = None,
    progress: Progress = SILENT,
) -> CalendarTable:
    table = TableReader(sheet, COLUMNS, calendar_columns(sheet), decimal_mark, date_order)
    events, problems = [], []
    for row in table.rows(progress):
        try:
            if row.error:
                raise row.error
            events.append(_event(row.values))
        except InputError as error:
            problems.append(f"{sheet.name}: {row.message(error)}")
    unused = [f"Columns not used: {', '.join(table.unused)}."] if table.unused else []
    return CalendarTable(events, problems, [*sheet.notes, *unused, *table.notes])


def _event(values: dict[str, Any]) -> Event:
    first: date | None = values["from"]
    if not first:
        raise InputError("It has no first day.")
    kind = _kind(values["kind"] or "")
    scopes = {
        name: text
        for name in _SCOPES
        if (text := values.get(name)) and not re.fullmatch(_EVERYTHING, text.casefold())
    }
    figures = {name: values.get(name) for name in _FIGURES.get(kind, ())}
    # A sheet may fill the figures that a row has no use for with zeros.
    figures |= {name: figures[name] or None for name in figures.keys() & {"percent_off", "price"}}
    if kind is EventKind.DEMAND and (values.get("percent_off") or values.get("price")):
        raise InputError("Only a promotion has a percentage off or a price.")
    if 0 < (figures.get("percent_off") or 0) < 1:
        raise InputError(
            f"{figures['percent_off']:g}% off is hardly meant. Write 25 for a quarter."
        )
    return Event(
        first, values.get("to") or first, kind, label=values.get("label"), **scopes, **figures
    )


def _kind(text: str) -> EventKind:
    kind = next((kind for kind, known in _KINDS.items() if re.search(known, words(text))), None)
    if kind is None or (kind is EventKind.CLOSED and re.search(_PART_OF_A_DAY, words(text))):
        said = f"“{text[:40]}” is no kind of entry." if text else "It has no kind."
        raise InputError(f"{said} Write closed, no delivery, promotion or demand.")
    return kind
