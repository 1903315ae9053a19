"""Range sheets and counts as other systems export them, through the commands."""

from pathlib import Path

import pytest

from perishgui import load_project
from perishgui.cli import main
from tests.samples import csv_records

INPUTS = Path(__file__).parents[1] / "data/inputs"


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    path = tmp_path_factory.mktemp("range") / "range.perish"
    assert main(["plan", str(INPUTS / "range.csv"), "-o", str(path)]) == 0
    return path


@pytest.fixture
def order(run, project):
    def order(kind):
        count = INPUTS / f"count_{kind}.csv"
        status, rows, _ = run("order", project, "--date", "2026-12-21", "--stock", count)
        assert status == 0
        return [(row["stock"], row["order_quantity"], row["throw_away"]) for row in rows]

    return order


@pytest.mark.parametrize(
    "kind",
    ["book_stock_wins", "expected", "damaged", "in_cases", "cases_and_loose", "placeholder_date"],
)
def test_an_export_gives_the_orders_of_the_plain_count(order, kind):
    plain = order("plain")
    assert [stock for stock, *_ in plain] == ["48", "36"]
    assert order(kind) == plain


@pytest.mark.parametrize(
    ("kind", "thrown"), [("date_without_year", "0"), ("removal_date", "48"), ("korean", "48")]
)
def test_milk_comes_off_sale_only_once_its_date_has_passed(order, kind, thrown):
    assert order(kind)[0][-1] == thrown


@pytest.mark.parametrize(
    ("kind", "column", "right"),
    [
        ("vat", "profit", 8.79),
        ("mixed_units", "profit", 32.85),
        ("cost_per_case", "unit_cost", 2),
        ("korean", "unit_cost", 2000),
    ],
)
def test_a_range_sheet_is_planned_in_one_unit_and_without_vat(run, kind, column, right):
    status, (row,), _ = run("plan", INPUTS / f"range_{kind}.csv")
    assert (status, float(row[column])) == (0, pytest.approx(right, rel=0.02))


def test_fresher_stock_does_not_raise_the_order_by_more_than_a_case(run, project, tmp_path):
    text, orders = (INPUTS / "count_fresher_orders_more.csv").read_text(), []
    for last_day in range(23, 29):
        (count := tmp_path / "count.csv").write_text(text.replace("12-28", f"12-{last_day}"))
        rows = run("order", project, "--date", "2026-12-21", "--stock", count)[1]
        orders += [float(row["order_quantity"]) for row in rows if row["name"] == "Milk"]
    assert all(order <= min(orders[: at + 1]) + 6 for at, order in enumerate(orders))


def test_a_minimum_order_is_read(run, tmp_path):
    run("plan", INPUTS / "range_minimum_order.csv", "-o", saved := tmp_path / "soup.perish")
    (plan,) = load_project(saved).plans
    orders = {plan.decide(0, [units]).order for units in range(90)}
    assert (min(orders), min(orders - {0})) == (0, 48)


def test_a_lead_time_in_working_days_orders_mondays_delivery_on_thursday(run, tmp_path):
    run("plan", INPUTS / "range_working_days.csv", "-o", saved := tmp_path / "soup.perish")
    count, arrivals = INPUTS / "count_soup.csv", []
    for day in (17, 18, 19):
        (row,) = run("order", saved, "--date", f"2026-12-{day}", "--stock", count)[1]
        arrivals.append(row["delivery_date"])
    assert arrivals == ["2026-12-21", "2026-12-22", ""]


def test_the_markdowns_file_agrees_with_the_orders(run, project, tmp_path):
    (count := tmp_path / "count.csv").write_text("name,units,expiry_date\nBerries,90,2026-12-21")
    words = "--date", "2026-12-21", "--stock", count, "--markdowns", tmp_path / "stickers.csv"
    berries = next(row for row in run("order", project, *words)[1] if row["name"] == "Berries")
    (row,) = csv_records((tmp_path / "stickers.csv").read_text("utf-8"))
    assert (row["round"], row["expiry_date"], row["discount_percent"]) == (
        "morning",
        "2026-12-21",
        "50",
    )
    assert (row["units"], row["discount_price"]) == (
        berries["mark_down"],
        berries["discount_price"],
    )
    assert float(row["keep"]) + float(row["units"]) == 90
    assert "would replace the count" in run("order", project, *words[:-1], count)[2]
