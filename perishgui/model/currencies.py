"""How a sum of money is written, by its currency and, where that differs, by the country."""

import re
from functools import cache
from typing import NamedTuple


class Style(NamedTuple):
    """`pattern` has places for the number and the sign. `whole` says that there are no cents."""

    pattern: str
    decimal: str = "."
    thousands: str = ","
    whole: bool = False

    def written(self, number: str, sign: str) -> str:
        """`number` is written as 1,234.50."""
        marks = {ord("."): self.decimal, ord(","): self.thousands}
        text = self.pattern.format(number=number.lstrip("−").translate(marks), sign=sign).strip()
        return f"−{text}" if number.startswith("−") else text


_BEFORE, _SPACED, _AFTER = "{sign}{number}", "{sign} {number}", "{number} {sign}"
_POINTED, _GAPPED = Style(_AFTER, ",", "."), Style(_AFTER, ",", "\N{NO-BREAK SPACE}")
_BY_CURRENCY = {
    "€ EUR kr. DKK lei RON": _POINTED,
    "kr SEK NOK zł PLN Kč CZK ₽ ₴": _GAPPED,
    "Ft HUF": _GAPPED._replace(whole=True),
    "₫ VND": _POINTED._replace(whole=True),
    "₺": Style(_BEFORE, ",", "."),
    "R$ BRL": Style(_SPACED, ",", "."),
    "CHF Fr.": Style(_SPACED, ".", "’"),
    "₩ ¥": Style(_BEFORE, whole=True),
    "KRW JPY": Style(_SPACED, whole=True),
    "원 円": Style("{number}{sign}", whole=True),
    "元": Style("{number}{sign}"),
}
_BY_COUNTRY = {
    ("€", "IE MT GB"): Style(_BEFORE),
    ("€ EUR", "NL AT"): Style(_SPACED, ",", "."),
    ("€ EUR", "FR FI PT SK EE LV LT"): _GAPPED,
    ("kr", "DK"): _POINTED,
    ("¥", "CN"): Style(_BEFORE),
    ("$", "AR CO UY"): Style(_SPACED, ",", "."),
    ("$", "CL"): Style(_BEFORE, ",", ".", whole=True),
}


@cache
def style_of(currency: str, country: str | None) -> Style:
    """`country` may have a region, as in DE-SH."""
    if currency == "€" and not country:
        # As English writes it, with the same point as every other figure beside it.
        return Style(_BEFORE)
    for (signs, countries), style in _BY_COUNTRY.items():
        if currency in signs.split() and (country or "")[:2] in countries.split():
            return style
    for signs, style in _BY_CURRENCY.items():
        if currency in signs.split():
            return style
    if re.fullmatch(r"[A-Z]{0,2}[$£₹₪₱฿₦]", currency):
        return Style(_BEFORE)
    return Style(_SPACED if re.fullmatch("[A-Z]{3}", currency) else _AFTER)
