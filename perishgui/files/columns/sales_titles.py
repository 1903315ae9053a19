"""The titles of sales figures: units, prices, money, dates and kinds of line."""

from perishgui.files.columns.meanings import Meaning
from perishgui.files.columns.product_titles import CODE, LABEL_PATTERNS

TITLES = {
    Meaning.UNITS: "units, quantity, qty, pieces, pcs, menge, anzahl, stück, quantité, qté, "
    "unités, cantidad, unidades, quantità, quantidade, aantal, 数量, 數量, 수량, 개수",
    Meaning.PRICE: "selling price, sell price, retail price, sales price, shelf price, "
    "regular price, full price, unit retail, retail, rsp, sp, price, sale price, unit price, "
    "price each, sell, rrp, srp, verkaufspreis, vk, vk preis, vkp, ladenpreis, preis, "
    "prix de vente, prix vente, pv, pvc, prix, precio de venta, precio venta, pvp, precio, "
    "prezzo, prezzo di vendita, preço, preço de venda, prijs, verkoopprijs, 售价, 零售价, 销售价, "
    "销售价格, 销售单价, 价格, 单价, 판매가, 판매가격, 판매단가, 매가, 소비자가, 정가, 가격, "
    "단가",
    Meaning.COST: "unit cost, cost price, unit cost price, buy price, buying price, "
    "purchase price, purchase cost, cost each, item cost, net cost, landed cost, cost, "
    "wholesale price, supplier price, buy, einkaufspreis, ek, ek preis, ekp, einstandspreis, "
    "stückkosten, kosten, prix d'achat, prix achat, pa, prix de revient, coût unitaire, "
    "coût d'achat, coût, precio de compra, precio compra, precio de coste, precio coste, "
    "precio de costo, coste unitario, costo unitario, coste, costo, prezzo di acquisto, custo, "
    "inkoopprijs, kostprijs, 进价, 进货价, 成本价, 采购价, 单位成本, 成本, 원가, 매입가, "
    "매입단가, 매입원가, 공급가",
    Meaning.DATE: "date, count date, datum, fecha, 日期, 盘点日期, 날짜, 일자, 실사일",
}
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
# These say that a figure is a sum, and not what it is the sum of.
VAGUE = rf"\bsum\b|{_TOTAL}|{_WEIGHT}|valor|сумма"
PLAIN = (
    r"\b(?:\w|line|row|item|grand|daily|day|net\w{0,2}|gross|brut\w{0,2}|amt|paid|(?:in|ex)c?l?"
    r"|vat|tax|ttc|ht|mwst|iva|of|de|du|after|discounts?|ligne|linea|totale)\b|zeilen|tages|positions"
    r"|waren|zwischen|netto|brutto|\bsub"
)
TELLING = f"{_SOLD}|{_PRICE}|{_CURRENCY}|{_MONEY}|매출|売上"


def _all(*patterns: str) -> str:
    return "^" + "".join(f"(?=.*(?:{pattern}))" for pattern in patterns)


# In the order in which they are tried: the narrower meanings first.
PATTERNS: tuple[tuple[Meaning, str], ...] = (
    (Meaning.VARIANT,
     r"^(?:(?:item|product|lineitem) )?(?:price point|variation|variante?|size|option ?\d?|flavou?r"
     r"|grosse|sorte|taille|declinaison|tamano|sabor|规格|口味|옵션명?|사이즈)"
     r"(?: (?:name|title|value))?$"),
    (Meaning.OTHER,
     r"expir|best before|use by|\bmhd\b|\bdlc\b|caducidad|week ?day|day of week|\bdow\b"
     r"|wochentag|weekend\b|holiday|feiertag|margin|marge|profit|mark ?up|\brate\b|currency|wahrung"
     r"|temperat|weather|^(?:vat|tax|mwst|ust|tva|iva)\b|^(?:unit|uom|einheit|unite|unidad)$"
     r"|of measure|mengeneinheit|supplier|vendor|lieferant|cost cent|kostenstelle|time zone"
     r"|(?:price|cost).* (?:code|id|name|type|group)$|率$|率 %|星期|^单位$|요일|^단위$"),
    (Meaning.OTHER, r"cumul|kumul|running|\b[ymw]td\b|(?<!up )\bto date|moving av|累计|누계|누적"),
    (Meaning.DATE, r"\bdate|date\b|datum|fecha|timestamp|zeitstempel|\bdt\b|^(?:ds|data)$|日付|дата"
     r"|\b(?:created|sold) (?:at|on)|日期|날짜|일자|일시|(?:판매|영업|거래|매출)일"),
    (Meaning.SOLD_OUT, r"sold ?out|stock ?out|out ?of ?stock|\boos\b|ausverkauft|rupture|agotado"
     r"|缺货|售罄|품절"),
    (Meaning.TOTAL_COST, _all(_COST, rf"{_TOTAL}|cogs|of (?:goods|sales)|wareneinsatz")),
    (Meaning.COST, f"{_COST}|{_all(_BOUGHT, _PRICE)}"),
    (Meaning.OTHER, _all(_NOT_SALES, f"{_COUNT}|{_MONEY}|{_SOLD}") + "(?!.*(?:net|less|after))"),
    (Meaning.DISCOUNT_PRICE, _all(_REDUCED, _PRICE)),
    (Meaning.OFFER_PRICE, _all(_OFFER, _PRICE)),
    (Meaning.REVENUE,
     _all(_REDUCED, r"\b(?:after|net|nach|apres)\b", f"{_MONEY}|{_SOLD}|{_TOTAL}")),
    (Meaning.DISCOUNT_UNITS, _all(_REDUCED, f"{_COUNT}|{_SOLD}")),
    (Meaning.OTHER, _all(f"{_REDUCED}|{_STOCK}|{_BOUGHT}", f"{_MONEY}|amount")),
    (Meaning.PERCENT_OFF, rf"{_REDUCED}|(?:%|percent|pct) off"),
    (Meaning.PRODUCT, r"stock ?code"),
    (Meaning.CLOSING_STOCK,
     _all(r"clos|\bend|\beod\b|schluss|final|\bfin\b|期末|기말|마감", _STOCK)),
    (Meaning.STOCK, rf"{_STOCK}|^opening$"),
    (Meaning.REVENUE, _all(_PRICE, _TOTAL) + f"(?!.*(?:{_EACH}))"),
    (Meaning.PRICE, _PRICE),
    (Meaning.REVENUE, f"{_MONEY}|{_all(f'{_SOLD}|{_TOTAL}|매출', _CURRENCY)}"),
    (Meaning.KIND, r"^(?:(?:sales?|trans\w*|entry|movement|line|doc\w*|receipt|order|event) )?"
     r"(?:type|status)$|^(?:is ?)?(?:void|cancel|refund|return|storn|annul|anulad)\w*(?: flag)?$"
     r"|^是否退货$|(?:취소|반품) ?여부|^art$|vorgang|(?:beleg|bewegungs|buchungs)art|mouvement"
     r"|movimiento|^tipo$|(?:销售|交易)类型|구분"),
    (Meaning.OTHER, _all(r"customer|kunden|client|transactions|receipts|visit", r"count|anzahl")),
    (Meaning.UNITS, rf"{_COUNT}|sold|verkauft|vendu|vendid|demand|{_all(_SOLD, _WEIGHT)}"),
    (Meaning.LINE,
     r"receipt|transaction|\b(?:txn|trans|till|bill|pos)\b|invoice|ticket|basket|cashier"
     r"|register|customer|payment|tender|staff|employee|operator|server|device|billing|shipping"
     r"|channel|shift|\bbon|beleg|kass[ei]|kunde|bediener|zahlart|caiss|vendeu|client|factur|\bcaj"
     r"|recibo|小票|单号|流水|收银|영수증|거래번호|결제|" + _all(f"{_ORDERED}|^sales?", CODE)),
    (Meaning.LINE, r"\btime\b|\bhour|zeit|stunde|heure|\bhora|时间|时段|시간|시각"),
    (Meaning.AMOUNT, _all(_SOLD, r"weekly|monthly|\b(?:per|pro|par|por) ")),
    (Meaning.WEEK, r"\bweek|week\b|\b(?:wk|kw|cw|wc|w c)\b|woche\b|semaine|semana\b"
     r"|^年?周[次数]?$|주차|^주$"),
    (Meaning.MONTH, r"\bmonth\b|monat\b|\bmois\b|\bmes\b|^年?月份?$|^[년연]?월$"),
    (Meaning.YEAR, r"\byear\b|\byr\b|jahr\b|annee|\bano\b|^年[份度]?$|^[년연]도?$"),
    (Meaning.DAY, r"\bday\b|\btag\b|verkaufstag|\bjour(?:nee)?\b|\bdia\b|^[日天일]$"),
    (Meaning.PERIOD, r"period|期间|기간"),
    *LABEL_PATTERNS,
    (Meaning.AMOUNT, rf"{_SOLD}|{_TOTAL}|{_WEIGHT}|\bamt\b|^(?:net|gross|netto|brutto)$|매출"),
    (Meaning.OTHER, _OFFER),
)  # fmt: skip
# A lower rank is the likelier column. Titles that match nothing here rank 1.
RANKS = {
    Meaning.UNITS: ((3, f"{_ORDERED}|{_BOUGHT}"), (2, "demand|gross"), (0, f"{_SOLD}|^move")),
    Meaning.PRICE: (
        (3, r"compet|previous|\b(?:old|was|min|max)\b"),
        (2, r"regular|list|\bbase|basis|normal|full|original|standard|\b(?:rrp|msrp|mrp|uvp)\b"
         r"|catalog|tarif|正常|原价|标价|정가|정상"),
        (0, r"actual|paid|\bavg\b|average|mean|effective|selling|moyen|medio|平均|实|평균|실"
         f"|{_SOLD}"),
    ),
    Meaning.REVENUE: ((2, r"gross|before|총"), (0, r"\bnet\b|after|actual|paid|实|실")),
    Meaning.DATE: (
        (2, f"{_NOT_SALES}|ship|updat|launch|print|export"), (0, f"{_SOLD}|business|trading"),
    ),
}  # fmt: skip
