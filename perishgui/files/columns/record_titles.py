"""The titles of delivery notes, waste logs and calendars."""

from perishgui.files.columns.meanings import Meaning

TITLES = {
    Meaning.DELIVERED: "received, qty received, quantity received, units received, received qty, "
    "received quantity, received units, delivered, qty delivered, quantity delivered, "
    "units delivered, delivered qty, delivered quantity, delivered units, delivery qty, "
    "delivery quantity, delivery, deliveries, goods in, baked, produced, geliefert, liefermenge, "
    "gelieferte menge, wareneingang, lieferung, reçu, livré, quantité livrée, qté livrée, "
    "quantité reçue, recibido, entregado, cantidad recibida, cantidad entregada, 入库数量, "
    "到货数量, 进货数量, 입고수량, 입고량",
    Meaning.WASTED: "waste, wasted, wastage, waste qty, waste quantity, waste units, qty wasted, "
    "quantity wasted, units wasted, wasted qty, wasted units, thrown away, binned, discarded, "
    "disposed, written off, write off, spoiled, spoilage, abschrift, abschriften, "
    "abschriftmenge, verderb, perte, pertes, casse, jeté, merma, mermas, desperdicio, 报损数量, "
    "损耗数量, 报损, 폐기수량, 폐기량, 폐기",
    Meaning.FIRST_DAY: "from, from date, date from, start, start date, starts, first day, begin, "
    "begins, valid from, date, day, von, ab, beginn, startdatum, datum, du, début, date de début, "
    "desde, inicio, fecha de inicio, fecha, 开始日期, 开始, 日期, 시작일, 날짜",
    Meaning.LAST_DAY: "to, to date, date to, end, end date, ends, last day, until, till, through, "
    "finish, valid to, valid until, bis, ende, enddatum, au, fin, date de fin, hasta, "
    "fecha de fin, 结束日期, 结束, 종료일",
    Meaning.EVENT_KIND: "kind, type, event type, entry type, what, art, typ, tipo, 类型, 유형, "
    "구분, event",
    Meaning.EVENT_LABEL: "label, event name, event, occasion, holiday, reason, title, campaign, "
    "note, notes, comment, anlass, bemerkung, événement, motif, evento, motivo, 活动名称, 备注, "
    "행사명, 비고",
    Meaning.EVENT_PERCENT: "percent off, pct off, off, discount percent, discount, reduction, "
    "percent, rabatt, nachlass, remise, réduction, descuento, 折扣率, 할인율",
    Meaning.EVENT_PRICE: "promo price, promotion price, promotional price, offer price, "
    "special price, new price, aktionspreis, angebotspreis, prix promo, precio oferta, "
    "precio de oferta, 促销价, 행사가",
}
