"""Receipt lines, ledgers, wide tables and printed reports all give the same history."""

from datetime import timedelta
from itertools import groupby

import pytest

from perishgui.files.history.layout import Question, Setting
from tests.exports import DAYS, RYE, SALES, assert_reads_as, formatted, read, receipt_lines, text_of

PRODUCTS = {name: list(own) for name, own in groupby(SALES, lambda sale: sale.product)}


@pytest.mark.parametrize("pattern", ["%Y-%m-%dT{}:15:00Z", "%d.%m.%Y {}:15", "%m/%d/%y {}:15 PM"])
def test_receipt_lines_are_summed_by_day_less_their_returns(pattern):
    rows = []
    for n, s in enumerate(receipt_lines()):
        when = formatted(s.day, pattern.format(n % 11 + 1))
        for units in (s.units + 1, -1) if n % 9 == 0 else (s.units,):
            rows.append((n, when, "Ann", s.product, units, round(units * s.price, 2)))
    table = read("Receipt,When,Cashier,Item,Qty,Line total", rows)
    assert_reads_as(table)
    assert "returns off" in " ".join(table.notes)


def test_a_type_column_tells_sales_from_returns_voids_and_deliveries():
    rows = [
        (s.day, s.product, kind, units, price)
        for s in SALES
        for kind, units, price in (
            ("Sale", s.units + 2, s.price),
            ("Refund", 2, s.price),
            ("Void", 5, 9),
            ("Purchase", 50, 1),
        )
    ]
    assert_reads_as(read("Date,Item,Type,Qty,Price", rows))


def test_a_ledger_leaves_out_its_deliveries():
    rows = [(s.day, -s.units, s.price) for s in RYE] + [(day, 300, 1) for day in DAYS[::7]]
    table = read("Date,Qty,Price", rows)
    assert_reads_as(table, RYE)
    assert "taken for deliveries" in table.warnings[0]


def test_a_log_with_a_line_for_each_unit_is_counted():
    rows = [(s.day, f"9:{n % 60:02}", s.product, s.price) for s in SALES for n in range(s.units)]
    assert_reads_as(read("Date,Time,Item,Money", rows))


def test_hours_are_summed():
    rows = [
        (s.day, hour, units, s.price) for s in RYE for hour, units in ((9, 5), (15, s.units - 5))
    ]
    assert_reads_as(read("Date,Hour,Qty,Price", rows), RYE)


def test_overlapping_exports_are_not_counted_twice():
    rows = [(s.day, s.units, s.price) for s in RYE[:35] + RYE[28:]]
    assert_reads_as(read("Date,Qty,Price", rows), RYE)


@pytest.mark.parametrize("pattern", ["%Y-%m-%d", "%d/%m/%Y", "%a %d %b %y", "%Y%m%d"])
def test_a_column_for_each_date(pattern):
    rows = [
        [name, *(s.units for s in own), sum(s.units for s in own)] for name, own in PRODUCTS.items()
    ]
    totals = ["Total", *(a + b for a, b in zip(rows[0][1:], rows[1][1:], strict=True))]
    dates = ["", *(formatted(day, pattern) for day in DAYS), "Total"]
    weekdays = ["", *(f"{day:%a}" for day in DAYS)]
    table = read(["Sales report"], [[], dates, weekdays, *rows, totals])
    assert_reads_as(table, prices=False)
    assert [group.name for group in table.groups] == ["Rye", "Cake"]


def test_a_row_for_each_measure_below_the_dates():
    rows = []
    for name, own in PRODUCTS.items():
        rows += [
            [name, "Menge", *(s.units for s in own)],
            ["", "Umsatz", *(s.revenue for s in own)],
        ]
    assert_reads_as(read(["Artikel", "Kennzahl", *DAYS], rows))


@pytest.mark.parametrize("merged", [True, False])
def test_two_measures_below_each_date(merged):
    dates = ["", *(cell for day in DAYS for cell in (day, day if merged else ""))]
    rows = [[name, *(c for s in own for c in s[2:])] for name, own in PRODUCTS.items()]
    assert_reads_as(read(dates, [["Product", *["Qty", "Price"] * len(DAYS)], *rows]))


@pytest.mark.parametrize(
    ("title", "period"), [("W{}", "week"), ("2025-W{:02}", "week"), ("d_{}", "day")]
)
def test_a_column_for_each_numbered_period(title, period):
    table = read(["Item", *(title.format(n) for n in range(1, 21))], [["Rye", *range(31, 51)]])
    assert (table.period, table.groups[0].primary.units.tolist()) == (period, [*range(31, 51)])


@pytest.mark.parametrize("title", ["{1} ({0})", "{0} {1}", "{1}_{0}"])
def test_a_title_with_both_the_date_and_the_measure(title):
    titles = [title.format(day, measure) for day in DAYS for measure in ("Qty", "Price")]
    rows = [[name, *(c for s in own for c in s[2:])] for name, own in PRODUCTS.items()]
    assert_reads_as(read(["Product", *titles], rows))


def test_a_column_for_each_product_is_read_on_request():
    rows = [
        (a.day, a.units, b.units, a.units + b.units)
        for a, b in zip(*PRODUCTS.values(), strict=True)
    ]
    with pytest.raises(Question) as asked:
        read("Date,Rye,Cake", [row[:3] for row in rows])
    assert Setting.PRODUCT_COLUMNS in asked.value.settled_by
    assert_reads_as(read("Date,Rye,Cake,Total", rows, product_columns=True), prices=False)


@pytest.mark.parametrize("total", ["{} Total", "Total", "Summe {}", "小计"])
def test_a_label_given_once_holds_for_its_block_and_totals_are_left_out(total):
    rows = [("", "", "pcs", "EUR")]
    for name, own in PRODUCTS.items():
        rows += [(name * (s is own[0]), s.day, s.units, s.price) for s in own]
        rows.append((total.format(name), "", sum(s.units for s in own), ""))
    table = read("Product,Date,Qty,Price", [*rows, ("Grand Total", "", 9999, "")])
    assert_reads_as(table)
    assert "Left out 3 rows of totals." in table.notes


def test_a_date_given_once_holds_for_its_block():
    rows = []
    for a, b in zip(*PRODUCTS.values(), strict=True):
        rows += [(a.day, "Rye", *a[2:]), ("", "Cake Total", *b[2:]), ("", "Total", 99, "")]
    assert_reads_as(read("Date,Product,Qty,Price", rows))


@pytest.mark.parametrize("heading", ["{}", "Product: {}", "Artikel:,{}"])
@pytest.mark.parametrize("header_in_each", [True, False])
def test_a_heading_above_each_block_names_its_product(heading, header_in_each):
    text = "" if header_in_each else "Date,Qty,Price\n"
    for name, own in PRODUCTS.items():
        block = text_of("Date,Qty,Price", [*(s[1:] for s in own), ("Total", 999, "")])
        text += (
            f"{heading.format(name)}\n{block if header_in_each else block.partition(chr(10))[2]}\n"
        )
    table = read(text)
    assert_reads_as(table)
    assert [group.product for group in table.groups] == ["Rye", "Cake"]


def test_a_heading_in_the_products_own_column():
    rows = []
    for name, own in PRODUCTS.items():
        rows += [(name, "", "", ""), *(("", *s[1:]) for s in own)]
    assert_reads_as(read("Product,Date,Qty,Price", rows))


def test_a_date_above_each_block():
    rows = []
    for a, b in zip(*PRODUCTS.values(), strict=True):
        rows += [(a.day,), ("Rye", *a[2:]), ("Cake", *b[2:])]
    assert_reads_as(read("Product,Qty,Price", rows))


def test_a_title_and_a_footnote_are_no_headings():
    text = text_of("Date,Qty,Price", [s[1:] for s in RYE])
    table = read(f"Sales report\n{text}Printed by Ann\n")
    assert_reads_as(table, RYE)
    assert table.groups[0].name == "sales"


def test_each_days_total_is_no_product():
    rows = [*SALES, *(("Gesamt", day, 99, 3) for day in DAYS)]
    assert_reads_as(read("Product,Date,Qty,Price", rows))


def test_total_is_also_a_brand():
    rows = [("Total Rye" if s.product == "Cake" else "Rye", *s[1:]) for s in SALES]
    assert_reads_as(read("Product,Date,Qty,Price", rows))
    rows = [*RYE, *(("Rye total", *s[1:]) for s in RYE)]
    assert_reads_as(read("Product,Date,Qty,Price", rows), RYE)


@pytest.mark.parametrize(
    ("title", "week", "names"),
    [
        ("Week commencing", lambda day: day, "Mon Tue Wed Thu Fri Sat Sun"),
        (
            "Week ending",
            lambda day: f"{day + timedelta(6):%d/%m/%Y}",
            "Mon Tue Wed Thu Fri Sat Sun",
        ),
        ("KW", lambda day: f"{day:%V/%G}", "Mo Di Mi Do Fr Sa So"),
        ("Semana", lambda day: day, "lunes martes miércoles jueves viernes sábado domingo"),
        ("주차", lambda day: f"{day:%G-W%V}", "월 화 수 목 금 토 일"),
    ],
)
def test_a_row_for_each_week_and_a_column_for_each_weekday(title, week, names):
    weeks = [SALES[start : start + 7] for start in range(0, len(SALES), 7)]
    rows = [(week(w[0].day), w[0].product, *(s.units for s in w), 999) for w in weeks]
    assert_reads_as(read([title, "Product", *names.split(), "Total"], rows), prices=False)


def by_day():
    return [[own[at] for own in PRODUCTS.values()] for at in range(len(DAYS))]


@pytest.mark.parametrize("label", ["", "All products", "Tagessumme", "Total du jour", "전체"])
def test_a_total_under_any_name_is_known_by_its_sum(label):
    rows = []
    for sales in by_day():
        rows += [s[:3] for s in sales] + [(label, sales[0].day, sum(s.units for s in sales))]
    table = read("Item,Date,Qty", rows)
    assert_reads_as(table, prices=False)
    assert "Left out 56 rows of totals." in table.notes


def test_a_product_called_all_butter_is_no_total():
    rows = [(s.product.replace("Cake", "All butter cake"), *s[1:]) for s in SALES]
    assert_reads_as(read("Item,Date,Qty,Price", rows))


@pytest.mark.parametrize("outer", ["product", "day"])
def test_a_pivot_table_with_products_and_dates_in_one_column(outer):
    inner, rows = "day" if outer == "product" else "product", []
    for sales in PRODUCTS.values() if outer == "product" else by_day():
        rows.append((getattr(sales[0], outer), sum(s.units for s in sales), ""))
        rows += [(getattr(s, inner), s.units, s.revenue) for s in sales]
    rows.append(("Grand Total", sum(s.units for s in SALES), ""))
    assert_reads_as(read("Row Labels,Sum of Qty,Sum of Sales", rows))


def test_a_total_of_a_column_for_each_product_is_not_fitted_as_one_product():
    rows = [(a.day, a.units, b.units, a.units + b.units) for a, b in by_day()]
    with pytest.raises(Question) as asked:
        read("Date,Rye,Cake,Total units", rows)
    assert Setting.PRODUCT_COLUMNS in asked.value.settled_by


@pytest.mark.parametrize(
    "header",
    [
        "Date,Rye qty,Rye price,Cake qty,Cake price",
        "Date,Qty (Rye),Price (Rye),Qty (Cake),Price (Cake)",
        ",Rye,,Cake,\nDate,Qty,Price,Qty,Price",
    ],
)
def test_units_and_price_columns_for_each_product(header):
    text = header + text_of([""], [(a.day, *a[2:], *b[2:]) for a, b in by_day()])[2:]
    with pytest.raises(Question) as asked:
        read(text)
    assert Setting.PRODUCT_COLUMNS in asked.value.settled_by
    table = read(text, product_columns=True)
    assert_reads_as(table)
    assert [group.product for group in table.groups] == ["Rye", "Cake"]


def test_days_of_the_month_below_their_months():
    months = ["", *(f"{day:%B %Y}" if day.day == 1 or day == DAYS[0] else "" for day in DAYS)]
    rows = [[name, *(s.units for s in own)] for name, own in PRODUCTS.items()]
    assert_reads_as(read(months, [["Item", *(day.day for day in DAYS)], *rows]), prices=False)


@pytest.mark.parametrize("pattern", ["%Y-%m", "%B %Y"])
def test_a_row_for_each_month_and_a_column_for_each_of_its_days(pattern):
    rows = []
    for (name, month), own in groupby(SALES, lambda s: (s.product, formatted(s.day, pattern))):
        units = {s.day.day: s.units for s in own}
        rows.append([name, month, *(units.get(day, "") for day in range(1, 32))])
    assert_reads_as(read(["Item", "Month", *range(1, 32)], rows), prices=False)


def test_the_second_half_of_a_title_may_be_in_the_next_row():
    rows = [(s.day, s.product, s.units, s.revenue) for s in SALES]
    assert_reads_as(read("Datum,Artikel,Verkauf,", [("", "", "Menge", "Umsatz"), *rows]))


@pytest.mark.parametrize(("no", "yes"), [("N", "Y"), (0, 1), ("false", "true")])
def test_flags_mark_voids_and_refunds(no, yes):
    lines = ((2, no, no), (0, yes, no), (None, no, yes), (None, yes, yes))
    rows = [
        (s.day, s.product, 2 if more is None else s.units + more, s.price, void, refund)
        for s in SALES
        for more, void, refund in lines
    ]
    assert_reads_as(read("Date,Item,Qty,Price,Voided,Is refund", rows))


def test_a_days_price_is_the_mean_of_its_units_and_not_of_its_lines():
    rows = [(day, hour, *sale) for day in DAYS for hour, *sale in ((9, 9, 2), (19, 1, 1.8))]
    assert read("Date,Hour,Qty,Price", rows).groups[0].primary.price == pytest.approx(1.98)


@pytest.mark.parametrize(
    ("title", "stocks"), [("Opening stock", (30, 21)), ("Closing stock", (21, 20))]
)
def test_the_stock_on_each_line_of_a_day_is_not_added_up(title, stocks):
    lines = list(zip((9, 19), (9, 1), stocks, strict=True))
    table = read(f"Date,Hour,Qty,{title}", [(day, *line) for day in DAYS for line in lines])
    assert set(table.groups[0].primary.stock) == {30}
