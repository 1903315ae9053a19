"""The column titles of planners' own sheets, in English, German, French and Spanish."""

import re
import unicodedata
from collections.abc import Iterator

from perishgui.files.sheets.sheet import title_key

SALES = "primary_observed_sales"

_WORDY_NAMES = (
    "product name, item name, article name, product, item, article, artikelname, produktname, "
    "artikel, produkt, nom du produit, produit, nom, nombre del producto, producto, artículo, "
    "nombre"
)
_DESCRIPTIONS = (
    "description, product description, item description, article description, sku description, "
    "sku name, desc, descr, item desc, product desc, bezeichnung, artikelbezeichnung, "
    "beschreibung, artikeltext, désignation, libellé, libellé article, libellé produit, "
    "descripción, denominación"
)
# Within an input, an earlier title is preferred to a later one.
_SYNONYMS = {
    "name": (
        "product code, sku, sku code, sku id, sku no, sku number, item code, item number, item no, "
        "item id, article number, article no, article code, article id, product id, product "
        "number, product no, stock code, line code, artikelnummer, artikelnr, artnr, code article, "
        "code produit, référence, réf, código de producto, código producto, código de artículo, "
        "código artículo, referencia, código, code, plu, ean, ean code, ean13, code ean, gtin, "
        f"upc, barcode, id, {_WORDY_NAMES}, {_DESCRIPTIONS}"
    ),
    "list_price": (
        "selling price, sell price, retail price, sales price, shelf price, regular price, full "
        "price, unit retail, retail, rsp, sp, price, sale price, unit price, price each, sell, "
        "rrp, srp, verkaufspreis, vk, vk preis, vkp, ladenpreis, preis, prix de vente, prix vente, "
        "pv, pvc, prix, precio de venta, precio venta, pvp, precio"
    ),
    "unit_cost": (
        "cost price, unit cost price, buy price, buying price, purchase price, purchase cost, "
        "cost each, item cost, net cost, landed cost, cost, wholesale price, supplier price, buy, "
        "einkaufspreis, ek, ek preis, ekp, einstandspreis, stückkosten, kosten, prix d'achat, prix "
        "achat, pa, prix de revient, coût unitaire, coût d'achat, coût, precio de compra, precio "
        "compra, precio de coste, precio coste, precio de costo, coste unitario, costo unitario, "
        "coste, costo"
    ),
    "shelf_life": (
        "shelf life, life, product life, store life, code life, days to expiry, expiry days, "
        "haltbarkeit, restlaufzeit, mindesthaltbarkeit, mhd tage, durée de vie, durée de "
        "conservation, conservation, dlc jours, vida útil, caducidad días, días de caducidad"
    ),
    "primary_observed_stock": (
        "opening stock, stock, on hand, stock on hand, soh, qty on hand, on hand qty, quantity on "
        "hand, units on hand, current stock, stock level, stock qty, in stock, units in stock, "
        "shelf stock, inventory, bestand, lagerbestand, stock actuel, stock disponible, "
        "existencias, inventario, stock actual"
    ),
    "case_size": (
        "units per case, case qty, case quantity, case pack, qty per case, outer size, outer, "
        "order multiple, units per pack, pack qty, pack size, case, pack, gebindegröße, gebinde, "
        "vpe, ve, verpackungseinheit, kolli, kolligröße, stück pro karton, colisage, pcb, unités "
        "par colis, unités par carton, unidades por caja, uds por caja, uds caja, tamaño de caja"
    ),
    "lead_time": (
        "lead time, lead, supplier lead time, order lead time, delivery lead time, lieferzeit, "
        "vorlaufzeit, délai de livraison, délai, plazo de entrega, tiempo de entrega, plazo"
    ),
    "delivery_days": (
        "deliveries, delivery schedule, delivery day, liefertage, jours de livraison, días de "
        "entrega, días de reparto"
    ),
    "primary_capacity": "shelf capacity, shelf max, regalkapazität, capacité rayon",
    "store": (
        "store name, branch, branch name, site, site name, shop, outlet, location, store code, "
        "store id, store no, store number, branch code, branch no, site code, filiale, markt, "
        "standort, magasin, point de vente, tienda, sucursal"
    ),
    "category": (
        "product category, department, dept, product group, section, family, group, subcategory, "
        "warengruppe, kategorie, abteilung, catégorie, rayon, famille, categoría, departamento, "
        "sección, familia"
    ),
    "supplier": "supplier name, vendor, vendor name, lieferant, fournisseur, proveedor",
    "description": f"{_DESCRIPTIONS}, {_WORDY_NAMES}",
}
_DAYS_IN = {
    1 / 24: "hours?|hrs?|stunden?|heures?|horas?",
    1.0: "days?|daily|d|tag(?:e[ns]?)?|taglich\\w*|jours?|j|journalieres?|quotidien\\w*|dias?|"
    "diari[ao]s?",
    7.0: "weeks?|weekly|wks?|w|wochen?|wochentlich\\w*|semaines?|sem|hebdo\\w*|semanas?|"
    "semanal(?:es)?",
    30.0: "months?|monthly|mths?|monat\\w*|mois|mensuel\\w*|mes(?:es)?|mensual(?:es)?",
    365.0: "years?|yearly|annual|jahr\\w*|ans?|annuel\\w*|anos?|anual(?:es)?",
}
_SELLING = re.compile(
    r"sales?|sold|demand|ros|velocity|absatz|abverkauf|verkauf|verkaufe|ventes?|vendue?s|ventas?|"
    r"vendidas|demanda|demande"
)
_COUNTING = re.compile(r"units?|qty|quantity|pcs|each|stuck|stk|menge|unites?|unidad(?:es)?|uds")
_FILLER = re.compile(
    r"avg|av|ave|average|mean|typical|per|a|in|of|last|rate|pro|je|im|durchschnitt\w*|ø|"
    r"mittlere?r?|par|en|de|moy\w*|por|al|medias?|promedio|\d+"
)
_CENTS = re.compile(r"p|pence|cents?|ct|centimes|centimos")
_MONEY = re.compile(r"[$€£¥]|eur|euros?|gbp|usd|chf")
_TAX = re.compile(r"incl?|excl?|ex|vat|tax|netto|brutto|mwst|ht|ttc|con|sin|iva")
# “Cost (per case)” is no unit cost, and “Stock (cases)” no count of units.
_NOT_UNITS = re.compile(
    r"cases?|packs?|outers?|total|value|karton|kolli|gebinde|wert|colis|cartons?|valeur|cajas?|"
    r"valor"
)
_PRICES, _DURATIONS = ("list_price", "unit_cost"), ("shelf_life", "lead_time")
_RATES = {"rateofsale", "rateofsales", "salesrate", "ros", "velocity", "salesvelocity"}
_DAILY_RATES = {"ads", "vmj", "vmd"}


def _words(title: str) -> list[str]:
    plain = "".join(c for c in unicodedata.normalize("NFKD", title) if not unicodedata.combining(c))
    # German joins the period to the noun, as in Wochenabsatz.
    plain = re.sub(r"(tages|wochen|monats)(?=absatz|abverkauf|verkauf)", r"\1 ", plain.casefold())
    return re.findall(r"[^\W\d_]+|\d+|[%$€£¥]", plain)


def _key(title: str) -> str:
    return title_key("".join(_words(title)))


_RANKS = {
    name: {_key(title): rank for rank, title in enumerate(titles.split(","))}
    for name, titles in _SYNONYMS.items()
}
PLANNER_INPUTS = (*_SYNONYMS, SALES)


def planner_rank(name: str, title: str) -> float | None:
    """How well a title names this input: the lower, the surer. None if it does not."""
    if name == SALES:
        return _sales_rank(title)
    bare, *asides = re.split(r"[(\[,]", title)
    aside, is_count = _words(" ".join(asides)), name == "primary_observed_stock"
    if (is_count or name in _PRICES) and ("%" in title or any(map(_NOT_UNITS.fullmatch, aside))):
        return None
    if is_count and any(map(_MONEY.fullmatch, _words(title))):
        return None
    spellings = (title, bare, " ".join(_without_unit(name, _words(title))))
    ranks = (_RANKS[name].get(_key(spelling)) for spelling in spellings)
    return next((rank for rank in ranks if rank is not None), None)


def conversion(name: str, title: str, period_days: int) -> float:
    """What turns the numbers under this title into the project's units, such as weeks into days."""
    if name in _PRICES:
        return 0.01 if any(map(_CENTS.fullmatch, _words(title)[1:])) else 1.0
    days = _days_named(title)
    if days and name == SALES:
        return period_days / days
    return days / period_days if days and name in _DURATIONS else 1.0


def names_a_period(title: str) -> bool:
    return _days_named(title) is not None


def _without_unit(name: str, words: list[str]) -> Iterator[str]:
    for word in words:
        if name in _DURATIONS:
            is_unit = bool(_days_in(word)) or word in ("in", "en", "of", "de")
        else:
            patterns = (_MONEY, _CENTS, _TAX, _COUNTING) if name in _PRICES else (_COUNTING,)
            is_unit = word == "per" or any(pattern.fullmatch(word) for pattern in patterns)
        if not is_unit:
            yield word


def _sales_rank(title: str) -> float | None:
    """A bare “Sales” could be money, or a week's, so a title must name a period or a rate."""
    words, days = _words(title), _days_named(title)
    if _key(title) in _DAILY_RATES:
        return 1
    others = [word for word in words if not _FILLER.fullmatch(word) and not _days_in(word)]
    others = [word for word in others if word != "kg"] or others
    if not others or not all(_SELLING.fullmatch(w) or _COUNTING.fullmatch(w) for w in others):
        return None
    if days is None:
        rate = "".join(w for w in words if not (_COUNTING.fullmatch(w) or w.startswith("av")))
        return 1000 if rate in _RATES else None
    return days if days >= 1 else None


def _days_in(word: str) -> float | None:
    return next((days for days, words in _DAYS_IN.items() if re.fullmatch(words, word)), None)


def _days_named(title: str) -> float | None:
    """7 for “Weekly sales” and 28 for “Sold, last 4 weeks”, but 1 for “Daily sales (4 weeks)”."""
    words, spans = _words(title), []
    if _key(title) in _DAILY_RATES:
        return 1.0
    for before, word in zip(["", *words], words, strict=False):
        if days := _days_in(word):
            if not before.isdecimal():
                return days
            spans.append(days * int(before[:4]))
    # “Average sales (4 weeks)” does not say whether the average is a day's or a week's.
    is_average = any(re.match("av|mean|rate|ros|durchs|moy|media|promedio|ø", w) for w in words)
    return spans[0] if spans and not is_average else None
