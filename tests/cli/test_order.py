from datetime import timedelta

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from perishgui import Project, load_project, save_project
from perishgui.cli import main
from perishgui.ledger.book import Kind
from tests import lot_by_lot
from tests.mornings import MONDAY, following_the_sheet
from tests.samples import GROCERY, csv_records

EXAMPLE = load_project(GROCERY).entries[0]


@pytest.fixture
def order(tmp_path, capsys):
    """Berries under 300 codes in Hull, and under one in York."""
    labels = [(f"{n:04}", "Hull", f"Aisle {n % 6}") for n in range(300)] + [("=1+1", "York", None)]
    entries = (
        EXAMPLE.edited(EXAMPLE.scenario.changed(name=name, store=store, category=category))
        for name, store, category in labels
    )
    save_project(Project(tuple(entries)), tmp_path / "range.perish")

    def run(count, *flags, day=MONDAY, project=tmp_path / "range.perish"):
        (tmp_path / "count.csv").write_text(count)
        arguments = ["order", project, "--stock", tmp_path / "count.csv", "--date", day, *flags]
        status, output = main(list(map(str, arguments))), capsys.readouterr()
        return status, csv_records(output.out), output.err

    return run


def test_one_store_with_a_missing_product_gives_status_1_and_every_row(order):
    status, rows, said = order("name,units\n0001,60\n", "--store", "hull")
    (row,) = (row for row in rows if not row["error"])
    assert (status, len(rows), row["name"], row["delivery_date"]) == (1, 300, "0001", "2026-12-22")
    assert float(row["order_quantity"]) == 6 * float(row["cases"]) > 0
    assert "missing from the count" in said


def test_the_supplier_gets_only_what_is_ordered(order):
    _, rows, _ = order("name,units\n0001,60\n0002,900\n", "--supplier", "--demand-factor", "1.2")
    assert [(row["name"], row["case_size"]) for row in rows] == [("0001", "6")]


def test_an_unknown_store_is_refused_with_those_there_are(order):
    status, _, said = order("name,units\n0001,60\n", "--store", "Bath")
    assert (status, "Hull, York" in said) == (2, True)


def test_the_staff_sheet_is_short_by_store_and_shows_no_money_but_stickers(order, tmp_path, qapp):
    rows = "".join(f"{n:04},{40 if n else 900},2026-12-25\n" for n in range(1, 300))
    count = f"name,units,expiry_date\n{rows}=1+1,150,2026-12-21\n0000,130,2026-12-25"
    assert order(count, "-o", tmp_path / "staff.pdf", day=MONDAY)[0] == 0
    *hull, york = (
        " ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "staff.pdf").pages
    )
    assert 6 <= len(hull) <= 10
    assert all("Hull" in page and "York" not in page for page in hull)
    assert ("=1+1" in york, "Dated 21 Dec: " in york) == (True, True)
    assert not any(word in "".join([*hull, york]).lower() for word in ("profit", "cost", "1.80"))
    order(count, "-o", tmp_path / "idle.pdf", "--store", "Hull", day=MONDAY - timedelta(2))
    assert len(PdfReader(tmp_path / "idle.pdf").pages) < len(hull)


def test_following_the_command_day_after_day_is_following_the_mornings_lines(order, tmp_path):
    save_project(Project((EXAMPLE,)), one := tmp_path / "one.perish")

    def advise(text, day):
        (row,) = order(text, day=day, project=one)[1]
        return (
            float(row["order_quantity"]),
            float(row["mark_down"]),
            float(row["discount_price"] or 0) or None,
        )

    traffic, numbers = [0.7, 1.3, 1, 0.6, 0.5] * 5, [[[0.4, 0.5], [0.5, 0.6]]] * 25
    by_file, direct = (
        [day["profit"] for day in lot_by_lot.run(EXAMPLE.scenario, decide, traffic, numbers)]
        for decide in (following_the_sheet(EXAMPLE.plan, advise), following_the_sheet(EXAMPLE.plan))
    )
    assert by_file == direct


def test_a_product_that_an_older_project_lists_twice_is_ordered_once(order, tmp_path):
    twin = EXAMPLE.edited(EXAMPLE.scenario.changed(name=EXAMPLE.scenario.name.upper()))
    save_project(Project.of([EXAMPLE.plan, twin.plan]), path := tmp_path / "twins.perish")
    assert len(load_project(path).plans) == 2
    _, rows, said = order(f"name,units\n{EXAMPLE.scenario.name},0\n", project=path)
    assert [row["name"] for row in rows] == [EXAMPLE.scenario.name]
    assert "more than once" in said


def test_a_suppliers_workbook_has_the_table_first_then_the_order_and_can_be_recorded(
    order, run, tmp_path
):
    count, path = "name,units\n0001,60\n0002,20\n=1+1,0\n", tmp_path / "order.xlsx"
    rows = order(count, "--supplier")[1]
    order(count, "--supplier", "-o", path)
    table, form = (book := load_workbook(path)).worksheets
    assert (book.active, next(table.values), table.max_row) == (table, tuple(rows[0]), 4)
    assert [row[0] for row in form.values if row[0] and row[0] != "Product"] == [
        "Order", "From Hull and York", "Ordered on Monday 21 December 2026",
        "Deliver on Tuesday 22 December 2026 to Hull", "0001", "0002", "Total",
        "Deliver on Tuesday 22 December 2026 to York", "=1+1", "Total", "Total of all 2 deliveries",
    ]  # fmt: skip
    assert all(cell.data_type != "f" for row in form for cell in row)
    units = sum(float(row["order_quantity"]) for row in rows)
    assert [row[2::2] for row in form.values if row[0]][-1] == (units / 6, units)
    order(count, "--confirm", day=MONDAY + timedelta(1))
    assert run("record", tmp_path / "range.perish", "--deliveries", path)[0] == 0
    books = [entry.book for entry in load_project(tmp_path / "range.perish").entries]
    assert sum(book.columns(Kind.DELIVERIES)[1].sum() for book in books) == units


@pytest.mark.parametrize("day", ["9999-12-31", "0001-01-01"])
@pytest.mark.parametrize("command", ["order", "record"])
def test_a_date_that_no_ledger_could_hold_is_refused(command, day, capsys):
    with pytest.raises(SystemExit, match="2"):
        main([command, str(GROCERY), "--date", day])
    assert "--date: Dates must lie between 1990 and 2199." in capsys.readouterr().err
