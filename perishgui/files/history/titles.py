"""What a column's title suggests, in English, German, French, Spanish, Chinese and Korean.

The commonest titles of a few more languages are known too. Patterns match a title's words, in
lower case and without accents.
"""

import re
import unicodedata
from enum import Enum, auto
from functools import lru_cache

from perishgui.files.columns.totals import beside_total
from perishgui.files.history.layout import Role


class Hint(Enum):
    """A meaning that is no role of its own."""

    PRODUCT = auto()
    DESCRIPTION = auto()
    STORE = auto()
    CATEGORY = auto()
    # Tells the lines of one day apart, as a receipt number or a time does.
    LINE = auto()
    KIND = auto()
    YEAR = auto()
    WEEK = auto()
    MONTH = auto()
    DAY = auto()
    PERIOD = auto()
    # Units or money: only the numbers can say.
    AMOUNT = auto()
    OTHER = auto()


Meaning = Role | Hint
LABELS = (Hint.PRODUCT, Hint.DESCRIPTION, Hint.STORE, Hint.CATEGORY)
CALENDAR = (Role.DATE, Hint.DAY, Hint.WEEK, Hint.MONTH, Hint.PERIOD)

_COUNT = (
    r"units|quantit|\bqty|\bqte|\bqt\b|volume|pieces|\bpcs\b|menge|absatz|anzahl|stuck(?!preis|ko)"
    r"|\bstk\b|unites|cantidad|\bcant\b|unidades|\buds\b|piezas|\bqtde?\b|\baantal"
    r"|\bcnt\b|\bcount\b|^move(?:ment)?$|\bunit sales|\bnum(?:ber of)? orders|^y$"
    r"|quantidad|^nb(?:re)?$|\bantal\b|ilosc|\badet\b|miktar|количеств|\bкол во\b"
    r"|销量|销售量|销售数$|数量|[件份个杯]数|銷量|數量|(?:販売|売上)[点個]?数|판매량|수량|개수"
)
_SOLD = r"sold|\bsales?\b|verkauf|vendu|\bventes?\b|vendid|\bventas?\b|\bvendas?\b|销|銷|판매"
_WEIGHT = r"\bkgs?\b|\bkilos?\b|weight|gewicht|\bpoids\b|\bpeso\b|\blbs?\b|重量|중량"
_PRICE = (
    r"price|preis|\bprix|precio|preco|prezzo|prijs|\b(?:vk|pvp?|pu|r[rs]p|mrp)\b|价|價|가격|단가"
    r"|판매가|정가|\b(?:cena|pris|fiyat|цена)\b"
)
_EACH = r"\b(?:unit|each|per|pro|je|par|por)\b|unitai?r|einzel|stuck|单|單|단가|개당"
_TOTAL = (
    r"total|\bsum\b|summe|gesamt|\bext(?:ended)?\b|amount|value|wert|montant|importe|总|合计|额|총|합계"
    r"|금액"
)
_CURRENCY = r"[$€£¥₩]|\b(?:eur|usd|gbp|chf|cny|rmb|krw|dollars?|euros?)\b|元|\b원\b"
_MONEY = (
    r"revenue|turnover|takings|value|money|\bgmv\b|umsatz|erlos|betrag|wert\b|einnahm|montant"
    r"|chiffre|\bca\b|recette|importe|ingreso|factura(?:cion|do)|monto|valor|金额|销售额|营业额"
    r"|收入|实收|金額|銷售額|売上高|금액|매출액|판매액|importo|ricav|omzet|bedrag|wartosc|\btutar"
    r"|сумма|выручка"
)
_COST = (
    r"cost|\bcogs\b|wholesale|kosten|einkauf|einstand|wareneinsatz|\bek\b|\bcout|revient|批发|进价"
    r"|成本|원가|매입"
)
_BOUGHT = r"purchas|\bbuy|achat|compra|进货|采购"
_STOCK = r"stock|inventor|on ?hand|\bsoh\b|bestand|existencia|inventari|estoque|库存|庫存|재고"
_REDUCED = (
    r"discount|\bdisc\b|markdown|reduced|secondary|rabatt|reduziert|remise|demarque|descuento"
    r"|rebaja|\bdto\b|打折|折扣|할인"
)
_NOT_SALES = (
    r"deliver|receiv|waste|spoil|shrink|return|refund|forecast|budget|target|\bplan|baked|produced"
    r"|unsold|left|last year|\bly\b|per (?:case|pack)|(?:case|pack) (?:size|qty|quantity)"
    r"|liefer|retour|abschrift|prognose|vorjahr|livr"
    r"|perte|casse|invendu|previs|entreg|recibid|merma|devol|devuel|退货|损耗|预测|입고|반품|폐기"
    r"|예측"
)
_OFFER = r"promo|offer|special|aktion|angebot|oferta|促销|特价|행사"
_ORDERED = r"order|bestell|command|pedid|订|발주|주문"
_CODE = (
    r"\b(?:id|no|nr|nbr|num|number|n|ref|key)\b|code|nummer|nr\b|numero|codigo|\bcod\b|#"
    r"|\b(?:sku|plu|ean|gtin|upc)|编码|编号|代码|条码|货号|코드|번호"
)


def _all(*patterns: str) -> str:
    return "^" + "".join(f"(?=.*(?:{pattern}))" for pattern in patterns)


# In the order in which they are tried: the narrower meanings first.
_PATTERNS: tuple[tuple[Meaning, str], ...] = (
    (Hint.OTHER, r"expir|best before|use by|\bmhd\b|\bdlc\b|caducidad|week ?day|day of week|\bdow\b"
     r"|wochentag|weekend\b|holiday|feiertag|margin|marge|profit|mark ?up|\brate\b|currency|wahrung"
     r"|temperat|weather|^(?:vat|tax|mwst|ust|tva|iva)\b|^(?:unit|uom|einheit|unite|unidad)$"
     r"|of measure|mengeneinheit|supplier|vendor|lieferant|cost cent|kostenstelle|time zone"
     r"|(?:price|cost).* (?:code|id|name|type|group)$|率$|率 %|星期|^单位$|요일|^단위$"),
    (Hint.OTHER, r"cumul|kumul|running|\b[ymw]td\b|(?<!up )\bto date|moving av|累计|누계|누적"),
    (Role.DATE, r"\bdate|date\b|datum|fecha|timestamp|zeitstempel|\bdt\b|^(?:ds|data)$|日付|дата"
     r"|\b(?:created|sold) (?:at|on)|日期|날짜|일자|일시|(?:판매|영업|거래|매출)일"),
    (Role.SOLD_OUT, r"sold ?out|stock ?out|out ?of ?stock|\boos\b|ausverkauft|rupture|agotado"
     r"|缺货|售罄|품절"),
    (Role.TOTAL_COST, _all(_COST, rf"{_TOTAL}|cogs|of (?:goods|sales)|wareneinsatz")),
    (Role.COST, f"{_COST}|{_all(_BOUGHT, _PRICE)}"),
    (Hint.OTHER, _all(_NOT_SALES, f"{_COUNT}|{_MONEY}|{_SOLD}") + "(?!.*(?:net|less|after))"),
    (Role.DISCOUNT_PRICE, _all(_REDUCED, _PRICE)),
    (Role.OFFER_PRICE, _all(_OFFER, _PRICE)),
    (Role.REVENUE, _all(_REDUCED, r"\b(?:after|net|nach|apres)\b", f"{_MONEY}|{_SOLD}|{_TOTAL}")),
    (Role.DISCOUNT_UNITS, _all(_REDUCED, f"{_COUNT}|{_SOLD}")),
    (Hint.OTHER, _all(f"{_REDUCED}|{_STOCK}|{_BOUGHT}", f"{_MONEY}|amount")),
    (Role.PERCENT_OFF, rf"{_REDUCED}|(?:%|percent|pct) off"),
    (Hint.PRODUCT, r"stock ?code"),
    (Role.CLOSING_STOCK, _all(r"clos|\bend|\beod\b|schluss|final|\bfin\b|期末|기말|마감", _STOCK)),
    (Role.STOCK, rf"{_STOCK}|^opening$"),
    (Role.REVENUE, _all(_PRICE, _TOTAL) + f"(?!.*(?:{_EACH}))"),
    (Role.PRICE, _PRICE),
    (Role.REVENUE, f"{_MONEY}|{_all(f'{_SOLD}|{_TOTAL}|매출', _CURRENCY)}"),
    (Hint.KIND, r"^(?:(?:sales?|trans\w*|entry|movement|line|doc\w*|receipt|order|event) )?"
     r"(?:type|status)$|^(?:is ?)?(?:void|cancel|refund|return|storn|annul|anulad)\w*(?: flag)?$"
     r"|^是否退货$|(?:취소|반품) ?여부|^art$|vorgang|(?:beleg|bewegungs|buchungs)art|mouvement"
     r"|movimiento|^tipo$|(?:销售|交易)类型|구분"),
    (Hint.OTHER, _all(r"customer|kunden|client|transactions|receipts|visit", r"count|anzahl")),
    (Role.UNITS, rf"{_COUNT}|sold|verkauft|vendu|vendid|demand|{_all(_SOLD, _WEIGHT)}"),
    (Hint.LINE, r"receipt|transaction|\b(?:txn|trans|till|bill|pos)\b|invoice|ticket|basket|cashier"
     r"|register|customer|payment|tender|staff|employee|operator|server|device|billing|shipping"
     r"|channel|shift|\bbon|beleg|kass[ei]|kunde|bediener|zahlart|caiss|vendeu|client|factur|\bcaj"
     r"|recibo|小票|单号|流水|收银|영수증|거래번호|결제|" + _all(f"{_ORDERED}|^sales?", _CODE)),
    (Hint.LINE, r"\btime\b|\bhour|zeit|stunde|heure|\bhora|时间|时段|시간|시각"),
    (Hint.AMOUNT, _all(_SOLD, r"weekly|monthly|\b(?:per|pro|par|por) ")),
    (Hint.WEEK, r"\bweek|week\b|\b(?:wk|kw|cw|wc|w c)\b|woche\b|semaine|semana\b"
     r"|^年?周[次数]?$|주차|^주$"),
    (Hint.MONTH, r"\bmonth\b|monat\b|\bmois\b|\bmes\b|^年?月份?$|^[년연]?월$"),
    (Hint.YEAR, r"\byear\b|\byr\b|jahr\b|annee|\bano\b|^年[份度]?$|^[년연]도?$"),
    (Hint.DAY, r"\bday\b|\btag\b|verkaufstag|\bjour(?:nee)?\b|\bdia\b|^[日天일]$"),
    (Hint.PERIOD, r"period|期间|기간"),
    (Hint.CATEGORY, r"categor|kategorie|group|grupp|grupo|department|\bdept\b|famil|\bclass|section"
     r"|seccion|rayon|abteilung|product (?:type|line)|分类|品类|类别|분류|카테고리"),
    (Hint.STORE, r"store|shop|retailer|branch|outlet|\bsite\b|location|filiaa?l|markt|laden\b"
     r"|\bloja|standort|magasin|boutique|point de vente|tienda|sucursal"
     r"|门店|店铺|店名|門店|매장|점포|지점"),
    (Hint.DESCRIPTION, r"descri|\bdesc\b|bezeichnung|beschreibung|artikeltext|designation|libelle"
     r"|描述|설명"),
    (Hint.PRODUCT, r"produ[ckit]|item|\bsku|arti[ck]|\b(?:art|plu|ean\d*|gtin|upc|ref)\b|barcode"
     r"|referenc|variant|^(?:name|nom|nombre|code|codigo)$|单品|商品|产品|品名|名称|货号|条码"
     r"|菜品|상품|제품|품목|품명|메뉴|바코드|produto|prodotto|^unique id$|товар"),
    (Hint.AMOUNT, rf"{_SOLD}|{_TOTAL}|{_WEIGHT}|\bamt\b|^(?:net|gross|netto|brutto)$|매출"),
    (Hint.OTHER, _OFFER),
)  # fmt: skip
# A lower rank is the likelier column. Titles that match nothing here rank 1.
_RANKS = {
    Role.UNITS: ((3, f"{_ORDERED}|{_BOUGHT}"), (2, "demand|gross"), (0, f"{_SOLD}|^move")),
    Role.PRICE: (
        (3, r"compet|previous|\b(?:old|was|min|max)\b"),
        (2, r"regular|list|\bbase|basis|normal|full|original|standard|\b(?:rrp|msrp|mrp|uvp)\b"
         r"|catalog|tarif|正常|原价|标价|정가|정상"),
        (0, r"actual|paid|\bavg\b|average|mean|effective|selling|moyen|medio|平均|实|평균|실"
         f"|{_SOLD}"),
    ),
    Role.REVENUE: ((2, r"gross|before|총"), (0, r"\bnet\b|after|actual|paid|实|실")),
    Role.DATE: (
        (2, f"{_NOT_SALES}|ship|updat|launch|print|export"), (0, f"{_SOLD}|business|trading"),
    ),
}  # fmt: skip


@lru_cache(maxsize=4096)
def words(text: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200])
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", spaced.casefold()))
    return " ".join(re.findall(r"[^\W_]+|[%#$€£¥₩]", unicodedata.normalize("NFC", bare)))


@lru_cache(maxsize=4096)
def meaning(title: str) -> Meaning | None:
    text = words(title)
    return next((found for found, pattern in _PATTERNS if re.search(pattern, text)), None)


def rank(role: Role, title: str) -> int:
    return next((n for n, pattern in _RANKS.get(role, ()) if re.search(pattern, words(title))), 1)


def is_code(title: str) -> bool:
    return bool(re.search(_CODE, words(title)))


def is_flag(title: str) -> bool:
    return bool(re.search(r"^is|flag$|^void|^cancel|^storn|是否|여부", words(title)))


def is_in_cents(title: str) -> bool:
    return bool(re.search(r"\b(?:pence|(?<!per )cents?|centimes|centimos|rappen)\b", words(title)))


def could_be_all(label: str) -> bool:
    """Whether a label could stand for all products or stores, as an empty one can."""
    pattern = r"^$|^(?:all|alle|tous|toutes|todos|todas)\b|summe$|^gesamt|全部|所有|전체"
    return summed_label(label) is not None or bool(re.search(pattern, words(label)))


def is_sum(text: str) -> bool:
    return summed_label(text) == ""


def summed_label(text: str) -> str | None:
    """The words that “Bakery total” or “Total for Bakery” would be the sum of."""
    rest = beside_total(text[:200])
    return rest and re.sub("^(?:for|fur|de) ", "", words(rest))
