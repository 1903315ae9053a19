"""Numbers as people write them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import Any

from perishgui.files.sheets.weekday_names import in_english
from perishgui.model.inputs import Input, Kind
from perishgui.model.units import shortened, significant

POINT, COMMA = ".", ","
DECIMAL_MARKS = {"point": POINT, "comma": COMMA}

_CURRENCY = r"(?:[A-Z]{0,2}[$€£¥₩₹₽₺₪₫₱฿₴₦\\]|[A-Z]{3}|kr\.?|Fr\.|zł|Kč|Ft|원|元|円)"
_WRITTEN = re.compile(
    rf"(?P<sign>[-+]?) ?{_CURRENCY}? ?(?P<inner_sign>[-+]?)"
    r"(?P<digits>[\d.,](?:[\d.,' ]*[\d.,])?)(?P<exponent>[eE][-+]?\d{1,3})?(?P<last_sign>-?)"
    rf" ?(?:(?P<percent>%)|{_CURRENCY})?",
    re.ASCII,
)
_GROUPED = re.compile(r"\d*|[1-9]\d{0,2}([.,' ])(?:\d{3}\1)*\d{3}|[1-9]\d?(?:,\d\d)+,\d{3}")
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_LOOKALIKES = str.maketrans("−–’", "--'")
_NOTHING = {"", "-", "–", "—", "n/a", "na", "null", "none", "nan"}


class NotANumber(ValueError):
    """Its text continues a sentence that starts with the field's name."""


class AmbiguousNumber(NotANumber):
    """It could be read with either decimal mark."""


class Percent(float):
    """A number that was shown with a percent sign: 5% is `Percent(5)`."""


def is_blank(cell: object) -> bool:
    return isinstance(cell, str) and cell.strip().lower() in _NOTHING


def parse_number(text: str, decimal_mark: str | None = None) -> float:
    """Read `0,5`, `1,234.50 €`, `(3)` or `5%`. `decimal_mark` settles `1,250` and `1.250`."""
    written = _match(text)
    if not written:
        raise NotANumber(f"must be a number, not “{shortened(text.strip(), 40)}”")
    digits = written["digits"]
    if _AMBIGUOUS.fullmatch(digits) and not written["exponent"]:
        if decimal_mark is None:
            whole, fraction = re.split("[.,]", digits)
            raise AmbiguousNumber(
                f"is ambiguous: “{digits}” could be {whole}{fraction} or "
                f"{float(f'{whole}.{fraction}'):g}. Write {whole}{fraction} or {digits}0"
            )
        mark = decimal_mark
    else:
        mark = _mark_shown_by(digits) or POINT
    whole, _, fraction = digits.partition(mark)
    signs = written["sign"] + written["inner_sign"] + written["last_sign"]
    well_formed = _GROUPED.fullmatch(whole) and (fraction.isdigit() or (whole and not fraction))
    if not well_formed or len(signs) > 1:
        raise NotANumber(f"must be a number, not “{shortened(text.strip(), 40)}”")
    value = float(f"{signs}{re.sub('[^0-9]', '', whole)}.{fraction}0{written['exponent'] or ''}")
    return Percent(value) if written["percent"] else value


def number_or_nan(cell: object, decimal_mark: str | None) -> float:
    """A cell as a plain number, in which 70% is 0.7."""
    try:
        value = parse_number(cell, decimal_mark) if isinstance(cell, str) else cell
    except NotANumber:
        return math.nan
    if not isinstance(value, float):
        return math.nan
    return value / 100 if isinstance(value, Percent) else value


def is_number(cell: object) -> bool:
    return not math.isnan(number_or_nan(cell, POINT))


def decimal_marks_in(cells: Iterable[object]) -> set[str]:
    """The decimal marks that these cells prove to be in use."""
    marks = set()
    for cell in cells:
        if isinstance(cell, str) and (POINT in cell or COMMA in cell):
            written = _match(cell)
            if written and not _AMBIGUOUS.fullmatch(written["digits"]):
                marks.add(_mark_shown_by(written["digits"]))
    return {mark for mark in marks if mark}


def ambiguous_mark(cell: object) -> str | None:
    """The mark in a cell such as `1,250` or `-1.250 kg`."""
    found = isinstance(cell, str) and _AMBIGUOUS.fullmatch(cell.strip("-+ kKgG"))
    return found[0][-4] if found else None


def parse_input(described: Input, cell: object, decimal_mark: str | None = None) -> Any:
    """The value of an input from typed text or a cell, not yet checked against its bounds."""
    if is_blank(cell):
        return None
    try:
        if described.is_number:
            return _in_unit(described, cell, decimal_mark)
        if described.kind is Kind.DAYS:
            return in_english(str(cell))
        if described.kind is not Kind.LIST:
            return str(cell)
        items = _list_items(cell, decimal_mark) if isinstance(cell, str) else [cell]
        # No list holds thousands, so a mark in an item is a decimal mark.
        return tuple(_in_unit(described, i, COMMA if COMMA in str(i) else POINT) for i in items)
    except NotANumber as error:
        raise described.error(str(error)) from None


def parse_typed(described: Input, text: str) -> Any:
    """For a field in the window, where `1.250` is a decimal and `1,250` could be either."""
    return described.checked(parse_input(described, text, None if COMMA in text else POINT))


def parse_or_clear(described: Input, text: str) -> Any:
    """As `parse_typed`, but an optional input left blank is None and not its default."""
    return None if is_blank(text) and not described.required else parse_typed(described, text)


def input_text(value: Any) -> str:
    """The shortest text that reads back as exactly this value."""
    if isinstance(value, tuple):
        return " ".join(map(input_text, value))
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else repr(value).removesuffix(".0")


def _in_unit(described: Input, cell: object, decimal_mark: str | None) -> float:
    value = parse_number(cell, decimal_mark) if isinstance(cell, str) else cell
    if not isinstance(value, float):
        raise NotANumber(f"must be a number, not the date or time {value}")
    if not isinstance(value, Percent) or described.unit.startswith("%"):
        return float(value)
    if "{" in described.unit or described.unit.startswith("units"):
        raise NotANumber(f"cannot be a percentage ({value:g}%)")
    return significant(value / 100, 15)


def _list_items(text: str, decimal_mark: str | None) -> list[str]:
    items = re.split(r"[\s;/|]+|,\s+", re.sub(r"\s+%", "%", text).strip("[]() \t"))
    lone = items[0] if len(items) == 1 else ""
    if lone.count(COMMA) > 1 or (COMMA in lone and (POINT in lone or "%," in lone)):
        return lone.split(COMMA)
    if re.fullmatch(r"\d+,\d\d+%?", lone):
        if decimal_mark is None:
            raise NotANumber(
                f"is ambiguous: “{lone}” could be one number or two. Put spaces between numbers"
            )
        return lone.split(COMMA) if decimal_mark == POINT else items
    return [item for item in items if item]


def _match(text: str) -> re.Match[str] | None:
    text = unicodedata.normalize("NFKC", text[:100]).translate(_LOOKALIKES).strip()
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1].strip()
    return _WRITTEN.fullmatch(text.removeprefix("'")) if len(text) < 100 else None


def _mark_shown_by(digits: str) -> str | None:
    """The last mark is the decimal one, unless it repeats and so must group thousands."""
    last = max(digits.rfind(POINT), digits.rfind(COMMA))
    if last < 0:
        return None
    mark = digits[last]
    return mark if digits.count(mark) == 1 else {POINT: COMMA, COMMA: POINT}[mark]
