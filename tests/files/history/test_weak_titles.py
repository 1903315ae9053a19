"""A weak title is believed only where the numbers support it."""

from datetime import timedelta

import numpy as np
import pytest

from perishgui.cli import main
from perishgui.demand.cleaning import clean
from perishgui.files.history.layout import Question
from tests.exports import DAYS, MONDAY, RYE, SALES, assert_reads_as, read, receipt_lines
from tests.samples import DATA, csv_records

NOISE = np.random.default_rng(3).integers(100, 600, 2000).tolist()


def fitted(name, capsys):
    assert main(["fit", str(DATA / "inputs" / f"{name}.csv")]) == 0
    return csv_records(capsys.readouterr().out)


@pytest.mark.parametrize(
    ("name", "sales", "prices"),
    [
        ("weather_sum_as_units", [40], [1]),
        ("rain_total_as_revenue", [40], [1]),
        ("receipt_total_as_units", [12, 4], [1, 1]),
        ("time_taken_as_date", [18.6], [8]),
        ("square_variation", [20.2, 1], None),
        ("holiday_flag_as_store", [40, 40], [1, 1]),
        ("price_embedded_barcode", [4], None),
    ],
)
def test_sample_exports(name, sales, prices, capsys):
    rows = fitted(name, capsys)
    assert [float(row["observed_sales"]) for row in rows] == pytest.approx(sales, rel=0.1)
    assert prices is None or [float(row["observed_price"]) for row in rows] == prices


def test_a_stall_is_daily_and_closed_on_five_weekdays(capsys):
    (row,) = fitted("twice_a_week", capsys)
    assert [day for day, f in enumerate(row["weekday_factors"].split()) if float(f)] == [1, 5]
    assert "days apart" not in row["notes"]


@pytest.mark.parametrize("weekdays", [(4, 5), (0, 2, 4), (2, 6)])
def test_other_opening_days(weekdays):
    days = [MONDAY + timedelta(n) for n in range(140) if n % 7 in weekdays]
    cleaned = clean(read("Date,Qty", [(day, 20 + day.day) for day in days]).groups[0].primary)
    assert cleaned.history.spacing == 1
    assert set(cleaned.closed_weekdays) == set(range(7)) - set(weekdays)


def test_takings_alone_are_said_to_be_money(capsys):
    assert main(["fit", str(DATA / "inputs" / "revenue_only_group.csv")]) == 2
    assert "Only money is given (“Umsatz”)" in capsys.readouterr().err


@pytest.mark.parametrize(
    "title",
    ["Total footfall", "Niederschlagssumme", "uv_value", "Pluie totale", "总降雨", "Messwert"],
)
def test_the_sum_of_something_else_is_neither_units_nor_revenue(title):
    table = read(
        f"Date,{title},Sales", [(s.day, n, s.units) for s, n in zip(RYE, NOISE, strict=False)]
    )
    assert_reads_as(table, RYE, prices=False)
    assert not table.groups[0].primary.has_price


@pytest.mark.parametrize("title", ["Subtotal", "Zwischensumme", "Nettowert", "Total TTC"])
def test_a_plain_total_is_the_revenue_even_if_no_price_recurs(title):
    sales = [s._replace(price=2 + n / 100) for n, s in enumerate(RYE)]
    assert_reads_as(read(f"Date,Qty,{title}", [(s.day, s.units, s.revenue) for s in sales]), sales)


def test_an_unknown_total_is_the_revenue_if_the_numbers_prove_it():
    assert_reads_as(read("Date,Qty,Total myynti", [(s.day, s.units, s.revenue) for s in RYE]), RYE)


@pytest.mark.parametrize("title", ["Total", "Sales", "합계"])
def test_whole_money_is_asked_about(title):
    with pytest.raises(Question, match="unless that is money"):
        read(f"Date,{title}", [(s.day, 3500 * s.units) for s in RYE])


@pytest.mark.parametrize("title", ["Amount", "Umsatz", "Total", "Net sales"])
def test_a_total_at_steady_prices_shows_a_column_for_each_product(title):
    pairs = zip(RYE, SALES[len(RYE) :], strict=True)
    rows = [(a.day, round(2.4 * a.units + 4.2 * b.units, 2), a.units, b.units) for a, b in pairs]
    assert_reads_as(read(f"Date,{title},Rye,Cake", rows), prices=False)


@pytest.mark.parametrize("clock", ["{:02}:{:02}:{:02}", "{:02}.{:02}.{:02}"])
def test_a_time_of_day_is_no_date(clock):
    lines = enumerate(receipt_lines())
    rows = [(s.day, clock.format(8 + n % 9, n % 59, n % 47), s.product, *s[2:]) for n, s in lines]
    assert_reads_as(read("Date,Time,Item,Qty,Price", rows))


@pytest.mark.parametrize("title", ["Price Point Name", "Variation", "Größe", "规格"])
def test_a_variation_is_a_product(title):
    rows = [(s.day, "Loaf", s.product, s.units, s.revenue) for s in SALES]
    table = read(f"Date,Item,{title},Qty,Net Sales", rows)
    assert_reads_as(table)
    assert table.groups[0].product == "Loaf / Rye"


@pytest.mark.parametrize(
    ("title", "values"), [("Store open", "NY"), ("Markttag", "01"), ("shop_visitors", (310, 280))]
)
def test_a_condition_of_the_day_is_no_store(title, values):
    rows = [(*s, values[s.day.day % 5 > 0]) for s in SALES]
    assert_reads_as(read(f"Item,Date,Qty,Price,{title}", rows))


def test_stores_may_be_numbered_0_and_1():
    assert_reads_as(read("Store,Date,Qty,Price", [(int(s[0] == "Cake"), *s[1:]) for s in SALES]))


@pytest.mark.parametrize("stem", ["210041", "20041"])
@pytest.mark.parametrize("title", ["Description", "Cashier"])
def test_scale_barcodes_are_joined_by_product(stem, title):
    packs = zip([day for day in DAYS for _ in range(6)], NOISE, strict=False)
    rows = [(d, f"{stem}{n % 2}{c:05}7", "AB"[n % 2], 1, c / 100) for n, (d, c) in enumerate(packs)]
    groups = read(f"Date,EAN,{title},Qty,Amount", rows).groups
    found = [(g.product, set(g.primary.units), len(set(g.primary.price))) for g in groups]
    assert sorted(found) == [(f"{stem}0", {3}, 1), (f"{stem}1", {3}, 1)]


def test_a_shop_s_own_fixed_barcodes_stay_apart():
    codes = {"Rye": "2000000000015", "Cake": "2000000000022"}
    assert_reads_as(read("EAN,Date,Qty,Price", [(codes[s.product], *s[1:]) for s in SALES]))
