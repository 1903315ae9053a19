"""The unit that a title names, such as weeks or pence."""

import re

from perishgui.files.columns.meanings import Meaning
from perishgui.files.columns.words import words

_DAYS_IN = {
    1 / 24: "hours?|hrs?|stunden?|heures?|horas?",
    1.0: "days?|daily|d|tag(?:e[ns]?)?|taglich\\w*|jours?|j|journalieres?|quotidien\\w*|dias?|"
    "diari[ao]s?|giorn\\w+|dag(?:en)?|[日天]|일간?",
    7.0: "weeks?|weekly|wks?|w|wochen?|wochentlich\\w*|semaines?|sem|hebdo\\w*|semanas?|"
    "semanal(?:es)?|settiman\\w+|周|주간?",
    30.0: "months?|monthly|mths?|monat\\w*|mois|mensuel\\w*|mes(?:es)?|mensual(?:es)?|月|월간?",
    365.0: "years?|yearly|annual|jahr\\w*|ans?|annuel\\w*|anos?|anual(?:es)?",
}
_SELLING = re.compile(
    r"sales?|sold|demand|ros|velocity|absatz|abverkauf|verkauf|verkaufe|ventes?|vendue?s|ventas?|"
    r"vendidas|demanda|demande|vendite|vendas|verkoop|销售量?|销量|판매량?"
)
_COUNTING = re.compile(
    r"units?|qty|quantity|pcs|each|stuck|stk|menge|unites?|unidad(?:es)?|uds|pezzi|数量|수량"
)
_FILLER = re.compile(
    r"avg|av|ave|average|mean|typical|per|a|in|of|last|rate|pro|je|im|durchschnitt\w*|ø|"
    r"mittlere?r?|par|en|de|moy\w*|por|al|medias?|promedio|平均|均|每|평균|\d+"
)
_CENTS = re.compile(r"p|pence|cents?|ct|centimes|centimos")
_MONEY = re.compile(r"[$€£¥₩元원]|eur|euros?|gbp|usd|chf")
_TAX_NAMES = "vat|tax(?:es)?|gst|mwst|ust|tva|iva|btw|moms|부가세"
_WITH = r"inc|in[ck]l\w*|with|mit|con|포함"
_WITHOUT = r"ex|ex[ck]l\w*|without|before|zzgl|ohne|hors|sin|esclus\w+|별도|제외"
_TAX = re.compile(f"{_TAX_NAMES}|{_WITH}|{_WITHOUT}|net|netto|gross|brutto|ht|ttc|不?含税|未税")
_CASE = re.compile(
    r"\b(?:cases?|cs|outers?|box(?:es)?|bx|crates?|[ck]artons?|ctns?|kt|kar|kisten?|kolli|gebinde|"
    r"trays?|vpe|colis|caisses?|cajas?|cartone|cartoni|coll[io]|caixas?|doos)\b|每?箱|박스당?|상자"
)
# “Stock (value)” is no count of units, and a pack may be a unit or a case.
_NOT_UNITS = re.compile(r"packs?|total|value|wert|valeur|valor")
# In kilograms or litres.
_MEASURES = {
    r"kgs?|kilo\w*|千克|公斤|l|ltr|lit(?:re|er|ro)s?": 1.0, r"gr?|gram\w*|克|ml": 0.001, "斤": 0.5,
    "lbs?": 0.45359237, "oz": 0.028349523,
}  # fmt: skip
_MEASURE = re.compile(rf"(?<![a-z])(?:(\d+) ?)?({'|'.join(_MEASURES)})(?![a-z])당?")
_PRICES, _DURATIONS = (Meaning.PRICE, Meaning.COST), (Meaning.SHELF_LIFE, Meaning.LEAD_TIME)
_COUNTS = (Meaning.STOCK, Meaning.UNITS, Meaning.COUNTED)
_WORKING = re.compile(r"working|business|work|(?:werk|arbeits)tage?n?|ouvr\w+|habiles|laborables")
_PER = ("per", "pro", "je", "par", "por", "au", "al", "每")
_LINKS = ("in", "en", "of", "de")
_JOINED = (
    "平均|销售量?|销量|数量|不?含税|未税|[日天周月均每]|"
    "평균|판매량?|수량|부가세|포함|별도|[일주월]간?"
)
_RATES = {"rateofsale", "rateofsales", "salesrate", "ros", "velocity", "salesvelocity"}
_DAILY_RATES = {"ads", "vmj", "vmd"}


def _words(title: str) -> list[str]:
    """German joins the period to the noun, as in Wochenabsatz. Chinese and Korean join all."""
    text = re.sub(r"(tages|wochen|monats)(?=absatz|abverkauf|verkauf)", r"\1 ", words(title))
    text = re.sub(r"\b(brutto|netto)\B", r"\1 ", text)
    return re.findall(rf"{_JOINED}|(?:(?!{_JOINED})[^\W\d_])+|\d+|[%$€£¥₩]", text)


def names_other_unit(title: str, meant: Meaning) -> bool:
    """“Cost (%)” is no price, and “Stock (€)” no count of units."""
    if meant is Meaning.MIN_ORDER:
        return any(_MONEY.fullmatch(w) or _NOT_UNITS.fullmatch(w) for w in _words(title))
    is_count, aside = meant in _COUNTS, _words(" ".join(re.split(r"[(\[,]", title)[1:]))
    is_other = "%" in title and tax_included(title) is None
    is_other |= names_cases(title) or any(map(_NOT_UNITS.fullmatch, aside))
    if (is_count or meant in _PRICES) and is_other:
        return True
    return is_count and any(map(_MONEY.fullmatch, _words(title)))


def names_cases(title: str) -> bool:
    return bool(_CASE.search(words(title)))


def names_case_size(title: str) -> bool:
    """“Units per box” and “Tray size” do, whatever the word for a case."""
    size = rf"(?:{_COUNTING.pattern}) (?:{'|'.join(_PER)}) \w+|\w+ size"
    return names_cases(title) and bool(re.fullmatch(size, words(title)))


def without_cases(title: str) -> str:
    return re.sub(r"\b(?:in|en|of|de|per|pro|je|par|por)\b", "", _CASE.sub("", words(title)))


def measure(title: str) -> float | None:
    """The weight or volume that a title names: 0.1 for “Cost per 100 g”."""
    if not (found := _MEASURE.search(words(title))):
        return None
    size = next(size for names, size in _MEASURES.items() if re.fullmatch(names, found[2]))
    return size * int((found[1] or "1")[:6])


def tax_included(title: str) -> bool | None:
    """None if the title does not say."""
    said = " ".join(_words(title))
    names_tax = re.search(rf"\b(?:{_TAX_NAMES})\b", said)
    for included, beside_tax, alone in (
        (False, f"{_WITHOUT}|net", "netto|ht|不含税|未税"),
        (True, _WITH, "brutto|gross|ttc|含税"),
    ):
        if re.search(rf"\b(?:{beside_tax if names_tax else alone})\b", said):
            return included
    return None


def is_in_cents(title: str) -> bool:
    return bool(re.search(r"\b(?:pence|(?<!per )cents?|centimes|centimos|rappen)\b", words(title)))


def conversion(meant: Meaning | None, title: str, period_days: int) -> float:
    """What turns the numbers under this title into the project's units, such as weeks into days."""
    if meant in _PRICES:
        return 0.01 if any(map(_CENTS.fullmatch, _words(title)[1:])) else 1.0
    days = _days_named(title)
    if days and meant is Meaning.SALES_RATE:
        return period_days / days
    return days / period_days if days and meant in _DURATIONS else 1.0


def names_a_period(title: str) -> bool:
    return _days_named(title) is not None


def names_working_days(title: str) -> bool:
    in_asian_words = re.search("工作日|영업일|workdays|weekdays", words(title))
    return bool(in_asian_words) or any(map(_WORKING.fullmatch, _words(title)))


def without_unit(title: str, meant: Meaning) -> str:
    if meant in _DURATIONS:
        said = (w for w in _words(title) if not _WORKING.fullmatch(w))
        return " ".join(w for w in said if not _days_in(w) and w not in _LINKS)
    units = (_MONEY, _CENTS, _TAX, _COUNTING) if meant in _PRICES else (_COUNTING,)
    return " ".join(
        w
        for w in _words(_MEASURE.sub("", words(title)))
        if w not in _PER and not any(u.fullmatch(w) for u in units)
    )


def sales_rate_days(title: str) -> float | None:
    """A bare “Sales” could be money, or a week's, so a title must name a period or a rate."""
    said, days = _words(title), _days_named(title)
    if "".join(said) in _DAILY_RATES:
        return 1
    others = [word for word in said if not _FILLER.fullmatch(word) and not _days_in(word)]
    others = [word for word in others if not _MEASURE.fullmatch(word)] or others
    if not others or not all(_SELLING.fullmatch(w) or _COUNTING.fullmatch(w) for w in others):
        return None
    if days is None:
        rate = "".join(w for w in said if not (_COUNTING.fullmatch(w) or w.startswith("av")))
        return 1000 if rate in _RATES else None
    return days if days >= 1 else None


def _days_in(word: str) -> float | None:
    return next((days for days, said in _DAYS_IN.items() if re.fullmatch(said, word)), None)


def _days_named(title: str) -> float | None:
    """7 for “Weekly sales” and 28 for “Sold, last 4 weeks”, but 1 for “Daily sales (4 weeks)”."""
    said, spans = _words(title), []
    if "".join(said) in _DAILY_RATES:
        return 1.0
    for before, word in zip(["", *said], said, strict=False):
        if days := _days_in(word):
            if not before.isdecimal():
                return days
            spans.append(days * int(before[:4]))
    # “Average sales (4 weeks)” does not say whether the average is a day's or a week's.
    is_average = any(re.match("av|mean|rate|ros|durchs|moy|media|promedio|ø", w) for w in said)
    return spans[0] if spans and not is_average else None
