"""Range sheets and counts as other systems export them, through the commands."""

from pathlib import Path

import pytest

from perishgui.cli import main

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
