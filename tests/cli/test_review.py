import pytest
from openpyxl import load_workbook

from perishgui import load_project
from perishgui.ledger.book import Kind
from tests.samples import GROCERY, RANGE_SHEET, SHOP


def total(rows, column):
    return sum(float(row[column] or 0) for row in rows)


def test_the_rows_add_up_to_the_ledger_with_estimates_kept_apart(run):
    status, rows, said = run("review", SHOP)
    books = [entry.book for entry in load_project(SHOP).entries]
    assert (status, len(rows), rows[0]["week"]) == (0, 11 * len(books), "2026-01-05")
    assert list(rows[0])[:10] == [
        "name", "store", "week", "sales", "reduced_sales", "waste", "profit", "planned_profit",
        "forecast_error_percent", "notes",
    ]  # fmt: skip
    for column, kind in (("sales", Kind.SALES), ("recorded_waste", Kind.WASTE)):
        assert total(rows, column) == sum(book.columns(kind)[1].sum() for book in books)
    unlogged = [row for row in rows if row["store"] == "Station Road"]
    assert {row["recorded_waste"] for row in unlogged} == {""}
    assert total(unlogged, "waste") == total(unlogged, "estimated_waste") > 0
    assert f"took £{total(rows, 'takings'):,.0f}" in said


def test_the_latest_weeks_can_be_added_up_into_a_workbook(run, tmp_path):
    rows = run("review", SHOP, "--weeks", 2)[1]
    assert {row["week"] for row in rows} == {"2026-03-09", "2026-03-16"}
    assert run("review", SHOP, "--weeks", 2, "--by", "store", "-o", tmp_path / "r.xlsx")[0] == 0
    titles, *stores = load_workbook(tmp_path / "r.xlsx").active.values
    assert [row[0] for row in stores] == ["High Street", "Station Road"]
    profit = sum(row[titles.index("profit")] for row in stores)
    assert profit == pytest.approx(total(rows, "profit"), abs=0.05)


@pytest.mark.parametrize(
    ("source", "cause"), [(GROCERY, "No sales are recorded"), (RANGE_SHEET, "is no project")]
)
def test_what_has_no_ledger_is_refused(run, source, cause):
    status, rows, said = run("review", source)
    assert (status, rows, cause in said) == (2, [], True)
