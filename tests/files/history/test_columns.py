"""Columns are chosen by meaning, and the numbers have the last word."""

import pytest

from perishgui.files.history.layout import Question, Repeats, Role, Setting
from tests.exports import RYE, SALES, assert_reads_as, read, receipt_lines


@pytest.mark.parametrize(
    "header",
    [
        "Store,Item Description,Business Date,Qty,Net Sales",
        "Branch Name,PLU,Trading day,UnitsSold,Sales (£)",
        "site_id,sku,sale_dt,sales_qty,sales_amt",
        "Location,Article,Day,Sales units,Sales value",
        "Filiale,Artikelbezeichnung,Belegdatum,Verkaufsmenge,Umsatz brutto",
        "Markt,Art.-Nr.,Tag,Stück,Gesamtpreis",
        "Magasin,Libellé,Jour,Qté vendue,CA TTC",
        "Point de vente,Désignation,Date de vente,Quantité,Montant",
        "Tienda,Artículo,Fecha,Unidades vendidas,Importe",
        "Sucursal,Descripción,Día,Cantidad,Ventas",
        "门店,商品名称,销售日期,销售数量,销售金额",
        "店铺,品名,交易时间,销量,销售额(元)",
        "매장명,상품명,판매일자,판매수량,매출액",
        "점포,품목,영업일,수량,판매금액",
        "Magasin,Produit,Journée,Nombre,Total TTC",
        "门店,菜品,营业日,份数,实收",
        "매장,메뉴명,날짜,수량,금액",
        "Store,商品名,日付,販売数,売上金額",
        "Store,Prodotto,Data,Quantità,Importo",
        "Loja,Produto,Data,Quantidade,Valor Total",
        "Filiaal,Artikel,Datum,Aantal,Omzet",
    ],
)
def test_titles_in_many_languages(header):
    table = read(header, [("Leeds", s.product, s.day, s.units, s.revenue) for s in SALES])
    assert_reads_as(table)
    assert [(g.product, g.store) for g in table.groups] == [("Rye", "Leeds"), ("Cake", "Leeds")]
    assert table.warnings == []


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("Delivered qty,Waste qty,Sales,Price", lambda s: (s.units + 3, 3, s.units, s.price)),
        ("Bestellmenge,Absatz,Listenpreis,VK", lambda s: (s.units + 3, s.units, 9, s.price)),
        ("Qty A,Qty B,Price,Total", lambda s: (s.day.day, s.units, s.price, s.revenue)),
        ("Qty,Price 1,Price 2", lambda s: (s.units, s.revenue, s.price)),
        ("Qty,Price", lambda s: (s.units, s.revenue)),
        ("Sales,Price", lambda s: (s.revenue, s.price)),
        ("Revenue,Unit price", lambda s: (s.revenue, s.price)),
        ("Amount,Price", lambda s: (s.units, s.price)),
        ("Sales,Amount", lambda s: (s.revenue, s.units)),
        ("Qty,Price,Amount", lambda s: (s.units, 5, s.revenue)),
        ("Qty,Price,Net revenue", lambda s: (s.units, s.price, round(s.revenue / 1.07, 2))),
        ("Qty,Price,Discount %", lambda s: (s.units, 5, round(100 - 20 * s.price, 6))),
        ("Qty,Price,Gross sales,Net sales", lambda s: (s.units, 5, 5 * s.units, s.revenue)),
        ("Qty,Price,Order total", lambda s: (s.units, s.price, s.revenue + 40 + s.day.day)),
        ("Qty,Promo price,Price", lambda s: (s.units, s.price if s.price < 4.2 else "", 4.2)),
        ("Move,Qty,Price", lambda s: (s.units, 1, s.price)),
        ("Customer count,Transaction qty,Price", lambda s: (s.day.day, s.units, s.price)),
        ("Qty,Cost price,Selling price", lambda s: (s.units, 1, s.price)),
        ("Summa,Hinta,Määrä", lambda s: (s.revenue, s.price, s.units)),
        ("Qty,Price", lambda s: (f"{s.units} pcs", f"€{s.price}")),
        ("Cumulative units sold,Qty,Price", lambda s: (s.day.toordinal(), s.units, s.price)),
        ("Qty,Price (pence)", lambda s: (s.units, round(100 * s.price))),
        ("qty,amount_cents", lambda s: (s.units, round(100 * s.revenue))),
        ("Qty,Returns,Price", lambda s: (s.units, 1, s.price)),
        ("Qty,Amount", lambda s: (-s.units, -s.revenue)),
    ],
)
def test_units_and_price_are_checked_against_the_numbers(titles, cells):
    assert_reads_as(read(f"Product,Date,{titles}", [(s.product, s.day, *cells(s)) for s in SALES]))


@pytest.mark.parametrize("title", ["Cost", "COGS", "Wareneinsatz", "Coût total"])
def test_a_cost_that_grows_with_the_units_is_a_total(title):
    rows = [(s.day, s.units, s.price, round(1.1 * s.units, 2)) for s in RYE]
    assert read(f"Date,Units,Price,{title}", rows).groups[0].primary.cost == pytest.approx(1.1)


def test_without_a_price_the_history_says_so():
    table = read("Date,Units,Discount", [(s.day, s.units, s.day.day % 3 * 10) for s in RYE])
    history = table.groups[0].primary
    assert (history.has_price, set(history.price)) == (False, {1})


def test_rounded_revenue_is_no_change_of_price():
    rows = [(s.day, s.units / 1000 + 0.3, round((s.units / 1000 + 0.3) * 7.99, 2)) for s in RYE]
    assert set(read("Date,Qty,Revenue", rows).groups[0].primary.price) == {7.99}


@pytest.mark.parametrize(
    ("header", "cells", "role"),
    [
        ("Date,Qty A,Qty B,Price", lambda s: (s.units, s.day.day, s.price), Role.UNITS),
        ("Date,Qty,Price A,Price B", lambda s: (s.units, s.price, 2 + s.day.day / 50), Role.PRICE),
        ("Date,Sales", lambda s: (s.revenue,), Role.UNITS),
    ],
)
def test_where_two_readings_remain_it_is_asked(header, cells, role):
    with pytest.raises(Question) as asked:
        read(header, [(s.day, *cells(s)) for s in RYE])
    assert asked.value.settled_by[0] == role


@pytest.mark.parametrize("sales", [SALES, list(receipt_lines())], ids=["days", "lines"])
@pytest.mark.parametrize("labels", [{"Rye": "Ruis", "Cake": "Kakku"}, {"Rye": 17, "Cake": 204}])
def test_products_under_an_unknown_title_are_not_pooled(sales, labels):
    rows = [(s.day, labels[s.product], s.units, s.price) for s in sales]
    assert_reads_as(read("Päivä,Tuote,Qty,Price", rows))


@pytest.mark.parametrize("sales", [SALES, list(receipt_lines())], ids=["days", "lines"])
def test_products_without_any_label_are_asked_about(sales):
    rows = [(s.day, s.units, s.price) for s in sales]
    with pytest.raises(Question, match="different products") as asked:
        read("Date,Qty,Price", rows)
    assert Setting.REPEATS in asked.value.settled_by
    (group,) = read("Date,Qty,Price", rows, repeats=Repeats.SUM).groups
    assert group.primary.units.sum() == sum(sale.units for sale in SALES)


def test_a_column_that_is_no_product_does_not_split_one():
    rows = [
        (s.day, f"{s.day:%A}", "rain" if s.day.day % 3 else "sunny", s.units, s.price) for s in RYE
    ]
    assert_reads_as(read("Date,Viikonpäivä,Sää,Qty,Price", rows), RYE)


def test_products_summed_on_request_carry_a_warning():
    rows = [(s.product, s.day, s.units, s.price) for s in SALES]
    (warning,) = read("Product,Date,Qty,Price", rows, groups=[]).warnings
    assert "differ in “Product” are summed" in warning


@pytest.mark.parametrize("title", ["Description", "Product name"])
def test_a_renamed_product_keeps_its_history_and_its_latest_name(title):
    rows = [
        ("0017", "Rye" if s.day.month == 1 else "Rye loaf", s.day, s.units, s.price) for s in RYE
    ]
    table = read(f"SKU,{title},Date,Qty,Price", rows)
    assert_reads_as(table, RYE)
    assert (table.groups[0].product, table.groups[0].description) == ("0017", "Rye loaf")


def test_names_stand_in_for_codes_that_excel_cut_short():
    rows = [("4,00638E+12", s.product, s.day, s.units, s.price) for s in SALES]
    table = read("EAN,Description,Date,Qty,Price", rows)
    assert_reads_as(table)
    assert [group.product for group in table.groups] == ["Rye", "Cake"]
    assert "Excel has cut the codes" in table.warnings[0]


def test_short_codes_survive_beside_those_cut_short():
    rows = [(17 if s.product == "Rye" else "4.00638E+12", s.day, s.units, s.price) for s in SALES]
    table = read("EAN,Date,Qty,Price", rows)
    assert_reads_as(table, RYE)
    assert "were left out" in table.warnings[0]


def test_sizes_at_different_prices_are_different_products():
    rows = [(s.day, n, "Milk", s.product, *s[2:]) for n, s in enumerate(receipt_lines())]
    table = read("Date,Receipt,Product,Size,Qty,Price", rows)
    assert_reads_as(table)
    assert table.groups[0].product == "Milk / Rye"


def test_who_sold_it_and_how_does_not_split_a_product():
    rows = [
        (s.day, s.product, ("Ann", "Bert")[n % 2], "YN"[n % 3 > 0], f"P{n % 97}", *s[2:])
        for n, s in enumerate(receipt_lines())
    ]
    assert_reads_as(read("Date,Item,Employee name,Organic,Name,Qty,Price", rows))


def test_text_that_may_or_may_not_name_products_is_asked_about():
    lines = enumerate(receipt_lines(RYE))
    rows = [(s.day, ("Anna", "Bert", "Carl")[n % 3], *s[2:]) for n, s in lines]
    with pytest.raises(Question, match="differ in “Nimi”"):
        read("Date,Nimi,Qty,Price", rows)


def test_a_new_category_does_not_cut_a_history_in_two():
    rows = [(s.product, "Bread" if s.day.month == 1 else "Bakery", *s[1:]) for s in SALES]
    assert_reads_as(read("Product,Category,Date,Qty,Price", rows))


@pytest.mark.parametrize("titles", ["Report date,Sale day", "Launch date,Date"])
def test_a_date_that_never_changes_is_not_the_date_of_sale(titles):
    assert_reads_as(read(f"Item,{titles},Qty,Price", [(s[0], "2025-03-05", *s[1:]) for s in SALES]))


@pytest.mark.parametrize(
    ("first", "later"), [("0017", "17"), ("Rye", "RYE"), ("Crème", "Cre\u0300me"), ("Rye.", "Rye")]
)
def test_a_product_in_two_spellings_is_one_unless_both_sell_on_one_date(first, later):
    rows = [(first if s.day.month == 1 else later, *s[1:]) for s in RYE]
    table = read("Item,Date,Qty,Price", rows)
    assert_reads_as(table, RYE)
    assert table.groups[0].product == max(first, later, key=len)
    assert "Joined 1 label" in " ".join(table.notes)
    rows = [(first if s.product == "Rye" else later, *s[1:]) for s in SALES]
    assert_reads_as(read("Item,Date,Qty,Price", rows))
