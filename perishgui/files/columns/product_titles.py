"""The titles of a product's labels, of its facts in a range sheet, and of its stock."""

from perishgui.files.columns.meanings import Meaning

TITLES = {
    Meaning.CODE: "product code, sku, sku code, sku id, sku no, sku number, item code, "
    "item number, item no, item id, article number, article no, article code, article id, "
    "product id, product number, product no, stock code, line code, artikelnummer, artikelnr, "
    "artnr, code article, code produit, référence, réf, código de producto, código producto, "
    "código de artículo, código artículo, referencia, codice articolo, 商品编码, 商品编号, "
    "商品代码, 单品编码, 货号, 상품코드, 상품번호, 품목코드, 제품코드, código, code, plu, "
    "plu code, plu no, plu nr, plu number, ean, ean code, ean13, code ean, gtin, upc, upc code, "
    "barcode, 条码, 바코드, id",
    Meaning.PRODUCT: "name, product name, item name, article name, product, item, article, "
    "artikelname, produktname, artikel, produkt, nom du produit, produit, nom, "
    "nombre del producto, producto, artículo, nombre, prodotto, articolo, produto, 商品名称, "
    "商品名, 单品名称, 产品名称, 品名, 商品, 名称, 상품명, 제품명, 품목명, 품명, 상품, 제품, "
    "품목",
    Meaning.DESCRIPTION: "description, product description, item description, "
    "article description, sku description, sku name, desc, descr, item desc, product desc, "
    "bezeichnung, artikelbezeichnung, beschreibung, artikeltext, désignation, libellé, "
    "libellé article, libellé produit, descripción, denominación, descrizione, descrição, "
    "omschrijving",
    Meaning.STORE: "store, store name, branch, branch name, site, site name, shop, outlet, "
    "location, store code, store id, store no, store number, branch code, branch no, site code, "
    "filiale, markt, standort, magasin, point de vente, tienda, sucursal, negozio, loja, winkel, "
    "filiaal, 门店, 门店名称, 店铺, 매장, 매장명, 점포, 점포명, 지점, 지점명",
    Meaning.CATEGORY: "category, product category, department, dept, product group, section, "
    "family, group, subcategory, warengruppe, kategorie, abteilung, catégorie, rayon, famille, "
    "categoría, departamento, sección, familia, 分类, 品类, 类别, 분류, 카테고리",
    Meaning.SUPPLIER: "supplier, supplier name, vendor, vendor name, lieferant, fournisseur, "
    "proveedor, fornitore, fornecedor, leverancier, 供应商, 공급업체, 공급처, 거래처",
    Meaning.SHELF_LIFE: "shelf life, life, product life, store life, code life, days to expiry, "
    "expiry days, haltbarkeit, restlaufzeit, mindesthaltbarkeit, mhd tage, durée de vie, "
    "durée de conservation, conservation, dlc jours, vida útil, caducidad días, "
    "días de caducidad, durata, validade, houdbaarheid, 保质期, 保存期, 유통기한, 소비기한, "
    "판매기한",
    Meaning.CASE_SIZE: "case size, units per case, case qty, case quantity, case pack, outer, "
    "order multiple, units per pack, pack qty, pack size, case, pack, gebindegröße, gebinde, vpe, "
    "ve, verpackungseinheit, kolli, kolligröße, colisage, pcb, uds caja, tamaño de caja, 箱规, "
    "装箱数, 每箱数量, 입수, 입수량, 박스입수",
    Meaning.CASE_COST: "case cost, case price, outer cost, kartonpreis, gebindepreis, kollipreis, "
    "箱价, 박스단가",
    Meaning.LEAD_TIME: "lead time, lead, supplier lead time, order lead time, delivery lead time, "
    "lieferzeit, vorlaufzeit, délai de livraison, délai, plazo de entrega, tiempo de entrega, "
    "plazo, 交货期, 提前期, 리드타임",
    Meaning.DELIVERY_DAYS: "delivery days, deliveries, delivery schedule, delivery day, "
    "liefertage, jours de livraison, días de entrega, días de reparto, 送货日, 배송요일, "
    "입고요일",
    Meaning.ORDER_DAYS: "order days, ordering days, order day, order schedule, bestelltage, "
    "jours de commande, días de pedido, 订货日, 발주요일, 주문요일",
    Meaning.MIN_ORDER: "minimum order, minimum order quantity, min order quantity, min order, moq, "
    "mindestbestellmenge, mindestmenge, mindestabnahme, commande minimum, minimum de commande, "
    "quantité minimale de commande, pedido mínimo, cantidad mínima de pedido, 起订量, 最小订货量, "
    "최소주문수량, 최소발주수량, 최소주문량, 최소발주량",
    Meaning.CAPACITY: "shelf capacity, shelf max, regalkapazität, capacité rayon",
    Meaning.VAT: "vat rate, vat percent, tax rate, gst rate, vat, gst, mwst satz, ust satz, "
    "steuersatz, mwst, ust, mehrwertsteuer, taux de tva, taux tva, tva, tipo de iva, tipo iva, "
    "aliquota iva, iva, btw tarief, btw, moms, 税率, 增值税率, 부가세율, 세율, 부가세, tax",
    Meaning.STOCK: "opening stock, stock, on hand, stock on hand, soh, qty on hand, on hand qty, "
    "quantity on hand, units on hand, current stock, stock level, stock qty, in stock, "
    "units in stock, shelf stock, inventory, bestand, lagerbestand, stock actuel, "
    "stock disponible, existencias, inventario, stock actual, giacenza, estoque, voorraad, 库存, "
    "库存数量, 库存量, 재고, 재고수량, 재고량, 현재고",
    Meaning.COUNTED: "counted, count, stock count, physical, physical count, physical stock, "
    "actual, actual count, actual stock, counted stock, stock counted, gezählt, gezählte, "
    "gezählter bestand, zählmenge, zählung, istbestand, istmenge, ist, inventurmenge, compté, "
    "comptée, comptage, stock compté, stock réel, stock physique, réelle, contado, contada, "
    "contadas, conteo, recuento, stock real, stock físico, contata, contagem, geteld, 实盘数量, "
    "实盘数, 实盘, 盘点数量, 实际库存, 실사수량, 실재고, 실사재고, 실수량",
    Meaning.CASES: "cases, full cases, whole cases, outers, boxes, cartons, crates, trays, "
    "kartons, kisten, colis, caisses, cajas, cartoni, colli, caixas, 箱数, 整箱, 박스, 박스수, "
    "박스수량, no of cases, number of cases, nb colis, nombre de colis, número de cajas",
    Meaning.UNIT_OF_MEASURE: "uom, unit of measure, unit of measurement, count unit, stock unit, "
    "unit, einheit, mengeneinheit, me, unité, unité de mesure, unidad, unidad de medida, um, udm, "
    "counted in, count uom, unità, eenheid, 单位, 단위",
    Meaning.CONDITION: "condition, stock status, inventory status, stock type, disposition, "
    "status, state, zustand, bestandsart, état, statut, estado, stato, 库存状态, 状态, 재고상태, "
    "상태",
    Meaning.EXPIRY: "expiry date, expiry, expires, expiration date, expiration, exp date, exp, "
    "use by, use by date, best before, best before date, bbe, bbd, sell by, sell by date, "
    "date code, last day of sale, mhd, ablaufdatum, haltbar bis, dlc, date limite, "
    "date de péremption, caducidad, fecha de caducidad, verfallsdatum, mindesthaltbarkeitsdatum, "
    "scadenza, validade, tht, 到期日, 到期日期, 有效期至, 소비기한, 유통기한",
    Meaning.REMOVAL: "removal date, remove by, pull date, pull by, off sale, off sale date, "
    "display until, sell by, sell by date, last day of sale, entfernungsdatum, verkaufen bis, "
    "date de retrait, fecha de retirada, fecha de remoción, 下架日期, 판매기한, 철수일",
    Meaning.DAMAGED: "damaged, damages, blocked, quarantined, quarantine, on hold, beschädigt, "
    "bruch, gesperrt, endommagé, bloqué, dañado, bloqueado, 破损, 파손",
    Meaning.REDUCED: "reduced, marked down, markdown, discounted, stickered, reduziert, démarqué, "
    "réduit, rebajado",
    Meaning.ARRIVAL: "arrives, arrival, arrival date, delivery date, due, due date, eta, "
    "expected, lieferdatum, liefertermin, date de livraison, fecha de entrega, 到货日期, "
    "입고예정일",
    Meaning.ON_ORDER: "on order, units on order, qty on order, ordered, in transit, bestellt, "
    "en commande, en pedido, 在途, 在途数量, 입고예정수량",
    Meaning.FACTOR: "demand factor, factor, promo factor, multiplier, faktor, facteur",
}
CODE = (
    r"\b(?:id|no|nr|nbr|num|number|n|ref|key)\b|code|nummer|nr\b|numero|codigo|\bcod\b|#"
    r"|\b(?:sku|plu|ean|gtin|upc)|编码|编号|代码|条码|货号|코드|번호"
)
LABEL_PATTERNS = (
    (Meaning.CATEGORY,
     r"categor|kategorie|group|grupp|grupo|department|\bdept\b|famil|\bclass|section"
     r"|seccion|rayon|abteilung|product (?:type|line)|分类|品类|类别|분류|카테고리"),
    (Meaning.STORE, r"store|shop|retailer|branch|outlet|\bsite\b|location|filiaa?l|markt|laden\b"
     r"|\bloja|standort|magasin|boutique|point de vente|tienda|sucursal"
     r"|门店|店铺|店名|門店|매장|점포|지점"),
    (Meaning.DESCRIPTION,
     r"descri|\bdesc\b|bezeichnung|beschreibung|artikeltext|designation|libelle"
     r"|描述|설명"),
    (Meaning.PRODUCT, r"produ[ckit]|item|\bsku|arti[ck]|\b(?:art|plu|ean\d*|gtin|upc|ref)\b|barcode"
     r"|referenc|variant|^(?:name|nom|nombre|code|codigo)$|单品|商品|产品|品名|名称|货号|条码"
     r"|菜品|상품|제품|품목|품명|메뉴|바코드|produto|prodotto|^unique id$|товар"),
)  # fmt: skip
# A sales history has no use for these meanings, so they take no part in its order of patterns.
PATTERNS = {
    Meaning.COUNTED: r"^(?!.*(?:\b(?:last|prev\w*|by|date|id|no|number|sheet|days?|value|cost)\b"
    r"|\b(?:system|book|expected|sales|pack)\b|letzte|dernier|ultim|上次))"
    r".*(?:\b(?:re)?count(?:ed)?\b|physi[cq]|inventori[ez]|stock ?take|\bfound\b|\bscanned"
    r"|\b(?:actual|new) (?:qu|qty|on)|gezahlt|\b(?:zahl|inventur)(?:bestand|menge)|\bist\b|compte"
    r"|conta[dt]|\breel|^real$|fisic|rilevat|geteld|实盘|盘点[数库]|실사)",
    Meaning.SALEABLE: r"^(?:(?:qty|quantity|units|stock) )?(?:available|good|sale?able|sellable"
    r"|unrestricted|verfugbar|frei verwendbar|disponible|vendable|可售|可用|가용)"
    r"(?: ?(?:qty|quantity|units|stock|库存|数量|재고|수량))?$",
    Meaning.DIFFERENCE: r"\bdiff|difer|variance|discrepan|abweich|ecart|差异|盈亏|차이",
    Meaning.LOOSE: r"\b(?:loose|singles|eaches|lose|einzel\w*|vrac|suelt[ao]s)\b|散|낱개",
    Meaning.REMOVAL: r"remov|\bpull|withdraw|off (?:the )?shelf|sell until"
    r"|retrait|retirad|下架|철수",
    Meaning.EXPIRY: r"expir|best before|use by|\b(?:mhd|dlc|bbd)\b|verfall|peremption|caduc"
    r"|vencim|scadenza|到期|有效期|期限|(?:소비|유통)기한",
}
