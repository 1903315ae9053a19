from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from perishgui import FileError, read_scenarios
from perishgui.ledger.count import Lot
from tests.recording import count_from

INPUTS = Path(__file__).parents[2] / "data/inputs"
RANGE = read_scenarios(INPUTS / "range.csv")[0]
DAY = date(2026, 12, 21)


def read(source, scenarios=RANGE, day=DAY):
    return count_from(source, scenarios, day)


def milk(titles, *rows, **options):
    text = "\n".join([f"Product;{titles}", *(f"Milk;{row}" for row in rows)])
    return read(text, **options).morning.count(("Milk", None))


def expiries(name):
    return [count.lots[0].expiry for count in read(INPUTS / name).morning.counts.values()]


@pytest.mark.parametrize(
    "kind",
    ["plain", "book_stock_wins", "expected", "damaged", "in_cases", "cases_and_loose",
     "placeholder_date"],
)  # fmt: skip
def test_each_export_has_48_milk_and_36_berries(kind):
    counts = read(INPUTS / f"count_{kind}.csv").morning.counts.values()
    assert [[lot for lot in count.lots if lot.units] for count in counts] == [[Lot(48)], [Lot(36)]]
    assert not any(count.problem for count in counts)


@pytest.mark.parametrize(
    ("titles", "rows"),
    [
        ("Buchbestand;Istbestand;Differenz", ["120;48;-72"]),
        ("Stock théorique;Quantité comptée", ["120;48"]),
        ("Quantity;Physical inventory qty;Last counted;Counted by", ["120;48;90;Jo"]),
        ("Expected qty;Actual qty", ["120;48"]),
        ("库存数量;实盘数量", ["120;48"]),
        ("전산재고;실사수량", ["120;48"]),
        ("Menge;Zustand", ["48;gut", "9;Beschädigt", "4;gesperrt"]),
        ("Qty;Stock status", ["48;Unrestricted", "9;On hold", "4;Not available"]),
        ("Qty;Damaged", ["48;no", "9;yes"]),
        ("Qty;Status", ["48;Listed"]),
        ("Quantity;Shelf count;System count", ["120;48;120"]),
        ("On hand;Found;Variance", ["120;48;-72"]),
        ("Bestand;Inventurbestand", ["120;48"]),
        ("Giacenza;Quantità rilevata", ["120;48"]),
        ("On hand;Available", ["57;48"]),
        ("Good qty;Damaged qty", ["48;9"]),
        ("Qty;Saleable", ["48;yes", "9;no"]),
        ("Qty;Blocked", ["48;no", "9;yes"]),
        ("Qty;Bin;Form", ["48;A1;Block", "9;QUARANTINE;Block"]),
        ("Nb colis;Unités", ["7;6"]),
        ("Trays;Units per tray", ["2;24"]),
        ("Qty (cases)", ["8"]),
        ("Cases counted;On hand", ["8;48"]),
        ("Kartons;Stück", ["7;6"]),
        ("Cases;Loose units", ["1;42"]),
        ("Cases;Qty", ["8;48"]),
        ("Qty;Unit", ["7;CS", "6;EA"]),
        ("Qty;UoM", ["4;Case of 12"]),
        ("Cantidad;Unidad;Uds por caja", ["2;caja;24"]),
        ("수량;단위", ["8;박스"]),
    ],
)
def test_other_spellings_give_48_too(titles, rows):
    count = milk(titles, *rows)
    assert (sum(lot.units for lot in count.lots), count.problem) == (48, "")


@pytest.mark.parametrize(
    ("titles", "rows", "question"),
    [
        ("Qty;UOM", ["8;Pallet"], "Row 2: “Pallet” could be one unit or several"),
        ("Cases;Units", ["1;6"], "could be the total or the loose units"),
        ("Qty;Status", ["8;OK", "3;Amber"], "Row 3: “Amber” stock may or may not sell"),
        ("Qty;Damaged", ["48;5"], "part of the count or beside it"),
    ],
)
def test_a_row_with_two_readings_asks(titles, rows, question):
    assert question in milk(titles, *rows).problem


def test_cases_need_a_case_size():
    loose = [replace(RANGE[0], case_size=None)]
    assert "no case size" in milk("Cases", "8", scenarios=loose).problem


@pytest.mark.parametrize(
    ("titles", "question"),
    [("On hand;Jo;Variance", "book stock or"), ("Counted A;Counted B;X", "“Counted A” or")],
)
def test_columns_with_two_readings_ask(titles, question):
    with pytest.raises(FileError, match=question):
        milk(titles, "120;48;-72")


def test_cases_on_order_are_unpacked():
    lots = milk("Qty;On order (cases);Due", "5;2;2026-12-22").lots
    assert lots == (Lot(12, arrives=date(2026, 12, 22)), Lot(5))


def test_what_was_set_aside_is_noted():
    assert "“1970-01-01”, “1899-12-30”" in read(INPUTS / "count_placeholder_date.csv").notes[0]
    assert "2 rows of stock that cannot be sold" in read(INPUTS / "count_damaged.csv").notes[0]


@pytest.mark.parametrize("text", ["31/12/9999", "0000-00-00", "01.01.1900", "00/01/1900", "0"])
def test_other_placeholders_are_no_date(text):
    assert milk("Qty;Use by", f"48;{text}").lots == (Lot(48),)


@pytest.mark.parametrize(
    "text", ["2 Jan", "Jan 2", "02.01.", "1/2", "1月2日", "1월 2일", "2-janv."]
)
def test_a_date_without_a_year_is_the_nearest(text):
    assert milk("Qty;Use by", f"48;{text}").lots[0].expiry == date(2027, 1, 2)


def test_the_dates_of_the_exports():
    assert expiries("count_date_without_year.csv") == [date(2026, 12, 26), DAY]
    assert expiries("count_removal_date.csv") == [date(2026, 12, 19), DAY]
    assert expiries("count_korean.csv") == [date(2026, 12, 19), DAY]


def test_a_plu_code_names_the_product():
    assert read("PLU code,Qty\nMilk,4").morning.count(("Milk", None)).lots == (Lot(4),)


def test_an_unknown_product_is_one_however_it_is_spelt():
    counts = read("Product,Qty\nCr\u00e8me,4\nCRE\u0300ME,2").morning.counts
    assert [count.lots for count in counts.values()] == [(Lot(4), Lot(2))]
