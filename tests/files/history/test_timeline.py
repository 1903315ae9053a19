"""What a row covers, and what a period without one means."""

from datetime import date, timedelta

import numpy as np
import pytest

from perishgui import FileError
from perishgui.files.history.layout import Period, Question, Setting
from tests.exports import DAYS, MONDAY, RYE, assert_reads_as, formatted, read

YEAR = [MONDAY + timedelta(n) for n in range(364)]
WEEKS = [date(2024, 10, 7) + timedelta(weeks=n) for n in range(70)]


def slow_seller(rate, seed=0, days=YEAR):
    return dict(
        zip(days, np.random.default_rng(seed).poisson(rate, len(days)).tolist(), strict=True)
    )


def rows_of(name, sales):
    return [(name, day, units, 3) for day, units in sales.items() if units]


def sales_in(group):
    days = map(date.fromordinal, group.primary.day.astype(int).tolist())
    return dict(zip(days, group.primary.units.tolist(), strict=True))


def read_products(**sales):
    table = read("Product,Date,Qty,Price", [r for n, s in sales.items() for r in rows_of(n, s)])
    return {group.name: group for group in table.groups}


@pytest.mark.parametrize("rate", [0.1, 0.3, 1, 3])
def test_a_slow_seller_keeps_its_true_mean(rate):
    truths = [slow_seller(rate, seed) for seed in range(20)]
    found = [read_products(tart=truth)["tart"].primary.units.mean() for truth in truths]
    # A lone product's file begins and ends with a sale.
    means = [np.trim_zeros(np.array([*truth.values()])).mean() for truth in truths]
    assert np.mean(found) == pytest.approx(np.mean(means), rel=0.03)


def test_closed_days_are_told_from_days_without_sales_by_the_other_products():
    opening = [day for day in YEAR if day.weekday() < 6 and day not in (YEAR[100], YEAR[101])]
    tart = slow_seller(0.6, days=opening)
    assert sales_in(read_products(rye=slow_seller(40, days=opening), tart=tart)["tart"]) == tart


def test_a_slow_seller_alone_shows_its_closed_weekday_and_its_time_off_sale():
    on_sale = [day for day in YEAR if day.weekday() < 6 and day.month not in (5, 6)]
    truth = slow_seller(0.8, days=on_sale)
    found = sales_in(read_products(tart=truth)["tart"])
    assert set(found) <= set(on_sale)
    assert np.mean([*found.values()]) == pytest.approx(np.mean([*truth.values()]), rel=0.03)


def test_a_busy_product_with_no_row_was_not_on_sale():
    sales = RYE[:10] + RYE[12:]
    assert_reads_as(read("Date,Qty,Price", [s[1:] for s in sales]), sales)


def test_a_product_is_not_on_sale_before_its_launch_or_after_its_end():
    found = read_products(
        rye=slow_seller(40), new=slow_seller(2, days=YEAR[300:]), old=slow_seller(2, days=YEAR[:90])
    )
    assert (len(found["new"].primary), len(found["old"].primary)) == pytest.approx((64, 90), abs=2)
    assert [bool(group.warnings) for group in found.values()] == [False, False, True]


def test_each_store_has_its_own_closed_days():
    rows = [("York", *row) for row in rows_of("rye", slow_seller(40, days=DAYS))]
    opening = [day for day in DAYS if day.weekday()]
    for name, rate in (("rye", 40), ("tart", 0.5)):
        rows += [("Hull", *row) for row in rows_of(name, slow_seller(rate, days=opening))]
    assert list(sales_in(read("Store,Product,Date,Qty,Price", rows).groups[2])) == opening


def test_an_export_that_writes_its_zeros_does_not_mean_zero_by_a_gap():
    sales = slow_seller(0.6, days=DAYS[:20] + DAYS[22:])
    (group,) = read("Date,Qty,Revenue", [(day, n, 3 * n) for day, n in sales.items()]).groups
    assert (sales_in(group), set(group.primary.price)) == (sales, {3})


@pytest.mark.parametrize(
    ("titles", "pattern"),
    [
        ("Week", "%G-W%V"), ("Period", "%GW%V"), ("Week", "%G%V"), ("KW", "%V/%G"),
        ("Woche", "KW %V %G"), ("Semaine", "S%V-%G"), ("Semana", "%G-%V"), ("周", "%G年第%V周"),
        ("주차", "%G년 %V주차"), ("Year,Week", "%G,%V"), ("Jahr,KW", "%G,KW%V"),
        ("Week ending", "%d/%m/%Y"), ("Date", "%d.%m.%Y - 31.12.2030"),
    ],
)  # fmt: skip
def test_weeks_of_a_year(titles, pattern):
    rows = [(*formatted(day, pattern).split(","), 100 + n, 2) for n, day in enumerate(WEEKS)]
    table = read(f"{titles},Qty,Price", rows)
    assert (table.period, table.groups[0].primary.spacing) == ("week", 7)
    assert sales_in(table.groups[0]) == {day: 100 + n for n, day in enumerate(WEEKS)}


@pytest.mark.parametrize("step", [1, -1])
def test_week_numbers_start_again_with_the_year(step):
    rows = [(day.isocalendar().week, 100 + n, 2) for n, day in enumerate(WEEKS)]
    table = read("Week,Qty,Price", rows[::step])
    assert (table.period, table.groups[0].primary.day) == ("week", None)
    assert table.groups[0].primary.units.tolist() == list(range(100, 170))


@pytest.mark.parametrize(
    ("titles", "pattern"),
    [
        ("Date", "%Y-%m-28"), ("Month", "%Y-%m"), ("Period", "%b %Y"), ("Month", "%b-%y"),
        ("Monat", "%m/%Y"), ("月份", "%Y年%m月"), ("Year,Month", "%Y,%B"), ("Mes", "%Y%m"),
    ],
)  # fmt: skip
def test_months_are_never_planned_as_days(titles, pattern):
    months = [date(2023 + n // 12, n % 12 + 1, 1) for n in range(24)]
    rows = [(*formatted(day, pattern).split(","), 900, 2) for day in months]
    with pytest.raises(FileError, match="covers a month"):
        read(f"{titles},Qty,Price", rows)
    table = read(f"{titles},Qty,Price", rows, needs_period=False)
    assert (table.period, len(table.groups[0].primary)) == ("month", 24)
    assert "not daily sales" in table.warnings[0]


def test_a_date_in_three_columns():
    rows = [(s.day.year, s.day.month, s.day.day, s.units, s.price) for s in RYE]
    assert_reads_as(read("Year,Month,Day,Qty,Price", rows), RYE)


def test_the_date_is_preferred_to_its_week():
    rows = [(s.day.isocalendar().week, f"{s.day:%a}", *s[1:]) for s in RYE]
    assert_reads_as(read("Week,Day,Date,Qty,Price", rows), RYE)


@pytest.mark.parametrize("header", ["Qty,Price", "Qty,Price,Period"])
def test_what_an_undated_row_covers_is_asked(header):
    rows = [(s.units, s.price, n)[: header.count(",") + 1] for n, s in enumerate(RYE, 1)]
    with pytest.raises(Question) as asked:
        read(header, rows)
    assert asked.value.settled_by == (Setting.ROW_COVERS,)
    table = read(header, rows, row_covers=Period.WEEK)
    assert (table.period, table.warnings, len(table.groups[0].primary)) == ("week", [], len(RYE))


def test_days_cannot_be_called_weeks():
    with pytest.raises(Question, match="less than a week apart"):
        read("Date,Qty,Price", [s[1:] for s in RYE], row_covers=Period.WEEK)


@pytest.mark.parametrize("text", ["%d/%m/%Y", "%m/%d/%Y"])
def test_dates_that_excel_half_converted_are_swapped_back(text):
    def cell(day):
        return formatted(day, text if day.day > 12 else "%Y-%d-%m")

    table = read("Date,Qty,Price", [(cell(s.day), *s[2:]) for s in RYE])
    assert_reads_as(table, RYE)
    assert "Excel had swapped" in table.notes[0]


@pytest.mark.parametrize("pattern", ["%d/%m", "%d-%b", "%b %d", "%m月%d日"])
@pytest.mark.parametrize(
    ("days", "period"),
    [(YEAR[330:] + [YEAR[-1] + timedelta(n) for n in range(1, 30)], "day"), (YEAR[:140:7], "week")],
)
def test_dates_without_a_year_are_counted(pattern, days, period):
    table = read("Date,Qty,Price", [(formatted(d, pattern), 20 + n, 2) for n, d in enumerate(days)])
    assert table.period == period
    assert table.groups[0].primary.units.tolist() == list(range(20, 20 + len(days)))


@pytest.mark.parametrize(
    "written",
    [
        lambda day: f"{day:%y%m%d}",
        lambda day: (day - date(1970, 1, 1)).days * 86400 + 40000,
        lambda day: f"{day:%Y. %m. %d.} 오후 3:10",
        lambda day: f"{day.day} de {('enero', 'febrero', 'marzo')[day.month - 1]} de 2025",
        lambda day: f"mardi {day.day} {('janv.', 'févr.', 'mars')[day.month - 1]} 2025",
    ],
)
def test_dates_as_tills_write_them(written):
    assert_reads_as(read("Date,Qty,Price", [(written(s.day), *s[2:]) for s in RYE]), RYE)


@pytest.mark.parametrize(
    "pattern", ["10:15 %d/%m/%Y", "%a %b %d 10:15:00 CET %Y", "%d%m%Y", "%G-W%V-%u"]
)
def test_dates_in_rarer_spellings(pattern):
    assert_reads_as(read("Date,Qty,Price", [(formatted(s.day, pattern), *s[2:]) for s in RYE]), RYE)


@pytest.mark.parametrize(
    ("title", "cell", "said"),
    [("Date", "Q{}", "“Q0”, which cannot be read"), ("Receipt", "{}", "receipt lines")],
)
def test_rows_that_may_be_neither_days_nor_weeks_say_why(title, cell, said):
    rows = [(cell.format(n), *s[2:]) for n, s in enumerate(RYE)]
    with pytest.raises(Question, match=said):
        read(f"{title},Qty,Price", rows)
    assert said in read(f"{title},Qty,Price", rows, row_covers=Period.DAY).warnings[0]


MONDAYS = [MONDAY + timedelta(7 * n) for n in range(24)]


@pytest.mark.parametrize(
    "written",
    [
        lambda day: day + timedelta(day.day % 3 - 1),
        lambda day: f"2025년 {day.month}월 {(day.day + 6) // 7}주차",
        lambda day: f"2025年{day.month}月第{(day.day + 6) // 7}周",
    ],
)
def test_weeks_that_are_not_exactly_seven_days_apart(written):
    table = read("Date,Weekly sales,Price", [(written(day), 300 + day.day, 2) for day in MONDAYS])
    assert table.period == "week"
    assert table.groups[0].primary.units.tolist() == [300 + day.day for day in MONDAYS]


def test_three_totals_a_month_are_not_planned_as_days():
    rows = [(date(2025, month, day), 400) for month in range(1, 9) for day in (1, 11, 21)]
    with pytest.raises(FileError, match="covers a third of a month"):
        read("Date,Qty", rows)


def test_weeks_that_were_joined_to_days_carry_a_warning():
    rows = [(day - timedelta(168), 300) for day in MONDAYS] + [s[1:3] for s in RYE]
    assert "a week apart" in read("Date,Qty", rows).groups[0].warnings[0]


@pytest.mark.parametrize("stray", ["2052-01-20", "2026-01-20", "1900-01-01"])
def test_a_mistyped_year_is_left_out(stray):
    table = read("Date,Qty,Price", [s[1:] for s in RYE] + [(stray, 40, 2.4)])
    assert_reads_as(table, RYE)
    assert any("1 row dated unlike the others, such as" in note for note in table.notes)


def test_a_history_that_leaves_no_dates_to_forecast_is_refused():
    with pytest.raises(FileError, match="year 9000 or later"):
        read("Date,Qty,Price", [(date.max - timedelta(n), 20 + n % 5, 2) for n in range(60)])
