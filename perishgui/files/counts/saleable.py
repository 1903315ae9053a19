"""How many units a row of a count can sell: cases are unpacked, and damaged stock is none."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from perishgui.errors import InputError
from perishgui.files.columns.title_units import names_cases
from perishgui.files.columns.words import words
from perishgui.files.counts.columns import SINGLES
from perishgui.files.sheets.numbers import POINT, number_or_nan
from perishgui.files.sheets.sheet import Cell
from perishgui.model.inputs import yes_or_no

_SINGLE = re.compile(
    r"1|ea(?:ch)?|u[ndi]?|uds?|unit\w*|unidad\w*|pcs?|pce|pieces?|items?|singles?|loose|st[kc]?|"
    r"stu[ck]+s?|pz|pezz[io]|pk|pack\w*|bottles?|btl|bags?|punnets?|pots?|tubs?|jars?|cans?|"
    r"loa\w+|bunch\w*|fl|flasche\w*|becher|barquettes?|kgs?|kilo\w*|lbs?|l|ltr|lit[re]+s?|"
    r"[\d ]+(?:k?g|[mc]?l|oz|lbs?)|[个個瓶袋盒包份]|千克|公斤|개|병|봉|팩"
)
_UNFIT = re.compile(
    r"\b(?:damag|dmg|broken|defe[ck]|quarant|cuarent|quarent|block|bloq|(?:on )?hold|held|expired|"
    r"out of date|spoil|wast|recall|return|reject|scrap|writ\w+ off|unsal|unsell|unavail|unusable|"
    r"(?:not|non) (?:for )?(?:sal|sell|avail)|beschadigt|gesperrt|sperr|bruch|abgelaufen|verdorben|"
    r"retour|endommag|abime|casse|perime|avari|danad|danneg|caducad|vencid|scadut|merma|beschadigd)"
    r"|损|过期|隔离|冻结|报废|파손|불량|폐기|격리|보류|만료"
)
# In a column of unknown purpose, such as a bin or a note. “Block” or “Returnable” would not do.
_PLAINLY_UNFIT = re.compile(
    r"(?:damaged?|quarantined?|blocked|on hold|expired|spoil(?:ed|t)|recalled|unsal\w+|unsell\w+|"
    r"beschadigt|gesperrt|sperrlager|quaranta(?:ne|ine)|endommage|abime|perime|danado|cuarentena|"
    r"破损|隔离|파손|불량)(?: (?:stock|goods|area|bin))?"
)
_FIT = re.compile(
    r"ok(?:ay)?|good|fine|fresh|normal|active|available|sale?able|sellable|unrestricted(?: use)?|"
    r"released|(?:in|low|out of) stock|on (?:hand|shelf|sale)|(?:not |un)damaged|(?:re)?counted|"
    r"done|completed?|approved|gut|i o|frei(?: verwendbar)?|verfugbar|verkaufsfahig|aktiv|bon|"
    r"conforme|disponible|vendable|actif|buen[oa]?|activo|buono|bom|goed|正常|良好|可售|良品|정상|양품"
)


def says_unfit(cells: Iterable[Cell]) -> bool:
    return any(isinstance(cell, str) and _PLAINLY_UNFIT.fullmatch(words(cell)) for cell in cells)


def is_unfit(values: Mapping[str, Any], varies: bool) -> bool:
    """A condition that is not known only matters if it `varies` from row to row."""
    if yes_or_no(values.get("saleable") or "yes") is False:
        return True
    if damaged := values.get("damaged"):
        if number_or_nan(damaged, POINT) > 0 or (flag := yes_or_no(damaged)) is None:
            raise InputError(
                f"The {damaged} damaged could be part of the count or beside it. Count only what "
                "can be sold, and delete that column."
            )
        if flag:
            return True
    said = words(values.get("condition") or "")
    if not said or _FIT.fullmatch(said):
        return False
    if not _UNFIT.search(said) and varies:
        raise InputError(f"“{values['condition']}” stock may or may not sell. Write OK or Damaged.")
    return bool(_UNFIT.search(said))


def units_counted(values: Mapping[str, Any], case_size: float | None) -> float | None:
    column = next((name for name in SINGLES if name in values), "")
    singles: float | None = values.get(column)
    cases: float | None = values.get("cases")
    if not cases:
        return cases if singles is None else singles and singles * units_in(values, case_size)
    packed = cases * (size := units_in({**values, "uom": "case"}, case_size))
    if not singles or column == "loose" or (singles < packed and column != "stock"):
        return packed + (singles or 0)
    # Beside several cases, a figure that they just fill is the total.
    if packed <= singles < packed + size and (cases > 1 or column == "stock"):
        return singles
    raise InputError(
        f"With {cases:g} × {size:g} in cases, {singles:g} could be the total or the loose units. "
        "Call the column “Loose”, or delete one of the two."
    )


def units_in(values: Mapping[str, Any], case_size: float | None) -> float:
    """The units in one of what the row counts. Its own case size comes before the product's."""
    said = words(values.get("uom") or "")
    if not said or _SINGLE.fullmatch(said):
        return 1
    if re.fullmatch("doz(?:en)?|dz|dutzend|douzaine|docena", said):
        return 12
    if not names_cases(re.sub(r"\d+", " ", said)):
        raise InputError(f"“{values['uom']}” could be one unit or several. Write Each or Case.")
    stated = re.fullmatch(r"\D*(\d+)\D*", said)
    for size in (stated and stated[1], values.get("case_size"), case_size):
        if (number := number_or_nan(size and str(size), POINT)) > 0:
            return number
    raise InputError("It is counted in cases, but has no case size. Give one, or count units.")
