from datetime import date, timedelta

import pytest

from perishgui.errors import FileError
from perishgui.files.columns.dates import UnclearDateOrder
from perishgui.ledger.book import Kind, Mark
from perishgui.project import Project
from tests.recording import NAMES, TODAY, count_from, held, record, recording, store
from tests.samples import DATA, five_facts

TILL = "Date,Product,Quantity,Unit price\n"
LOG = "Date,Product,Quantity\n"


def days_back(count):
    return [TODAY - timedelta(back) for back in range(count, 0, -1)]


def test_each_price_keeps_its_row_and_returns_come_off():
    lines = ["7,2.5", "3,1.25", "2,2.5", "-1,2.5", "-2,2.4"]
    project = record(sales=TILL + "".join(f"2026-03-13,Milk,{each}\n" for each in lines))
    assert held(project) == [("03-13", 3, 1.25, 0), ("03-13", 6, 2.5, 0)]


@pytest.mark.parametrize(
    ("title", "regular", "reduced"),
    [
        ("Reduced to clear", "No", "Yes"),
        ("Reduced", "", "x"),
        ("is_markdown", "0", "1"),
        ("Price type", "Promotion", "Yellow sticker"),
        ("Type", "Regular", "Markdown"),
        ("是否打折销售", "否", "是"),
    ],
)
def test_a_flag_or_a_price_type_marks_reduced_sales(title, regular, reduced):
    rows = (f"{d},Milk,9,2,{regular}\n{d},Milk,4,1,{reduced}\n" for d in days_back(12))
    project = record(sales=f"Date,Item,Qty,Price,{title}\n" + "".join(rows))
    assert held(project)[-2:] == [("03-13", 4, 1, Mark.REDUCED), ("03-13", 9, 2, Mark.NOT_REDUCED)]


@pytest.mark.parametrize("cells", [("10,2.5", "5,1.25"), ("10,25", "5,6.25")])
def test_the_list_price_tells_a_units_price_from_its_lines(cells):
    rows = (f"2026-03-13,{name},{each}\n" for name in NAMES for each in cells * 2)
    project = record(sales="Date,Item,Qty,Price\n" + "".join(rows))
    assert [row[2] for row in held(project)] == [1.25, 2.5]


def test_flagged_receipt_lines_add_up():
    text = (DATA / "inputs" / "reduced_flag.csv").read_text()
    project = record(store("Salad"), {"today": date(2027, 1, 1)}, sales=text)
    for mark, word in ((Mark.REDUCED, "Yes"), (Mark.NOT_REDUCED, "No")):
        written = sum(int(row.split(",")[3]) for row in text.splitlines() if row.endswith(word))
        assert sum(row[1] for row in held(project) if row[3] == mark) == written > 0


def test_columns_for_both_shelves_give_both_rows():
    text = "Date,Item,Units,Price,Discount units,Discount price\n2026-03-13,Milk,9,2,4,1\n"
    assert held(record(sales=text)) == [("03-13", 4, 1, 1), ("03-13", 9, 2, 2)]


@pytest.mark.parametrize(
    "text",
    [
        TILL + "2026-03-13,Milk,7,2\n",
        "Date;Item;Qty;Total\n13.03.2026;milk;7;14,00\n",
        "Date,Item,Qty,Price\n13 Mar,Milk,7,2\n",
        "Date,Item,Qty,Price\n13/03,Milk,7,2\n",
        "Date,Time,Receipt,Item,Qty,Price\n3/13/26,18:02,1,Milk,7,2\n",
    ],
)
def test_one_row_is_enough(text):
    assert held(record(sales=text)) == [("03-13", 7, 2, 0)]


@pytest.mark.parametrize("written", ["12/03/2026", "03/12/2026"])
def test_today_settles_the_order_of_a_date(written):
    assert held(record(sales=f"{LOG}{written},Milk,7\n"))[0][0] == "03-12"


def test_the_ledger_settles_the_order_of_an_old_date_and_otherwise_it_is_asked():
    late, text = {"today": date(2026, 8, 1)}, LOG + "04/03/2026,Milk,7\n"
    with pytest.raises(UnclearDateOrder):
        record(store(), late, sales=text)
    project = record(record(sales=LOG + "2026-03-03,Milk,5\n"), late, sales=text)
    assert [row[0] for row in held(project)] == ["03-03", "03-04"]


def test_a_table_without_dates_needs_its_day():
    with pytest.raises(FileError, match="no dates"):
        record(sales="Product,Qty\nMilk,7\nRye,2\n")
    project = record(store(), {"day": date(2026, 3, 13)}, sales="Product,Qty\nMilk,7\nRye,2\n")
    assert held(project) == [("03-13", 7, 0, 0)]


def test_a_day_that_a_file_holds_twice_counts_once():
    day = "2026-03-13,Milk,7,2\n2026-03-13,Rye,3,1\n"
    project = record(sales=TILL + "2026-03-12,Milk,5,2\n" * 2 + "2026-03-12,Rye,1,1\n" + day * 2)
    assert [row[1] for row in held(project)] == [10, 7]


def test_deliveries_and_waste_among_a_tills_lines_are_kept():
    lines = ["Sale,-9", "Delivery,24", "Waste,-3", "Sale,-2", "Transfer,-5", "Refund,1"]
    project = record(
        sales="Date,Item,Type,Qty\n" + "".join(f"2026-03-13,Milk,{n}\n" for n in lines)
    )
    kinds = Kind.SALES, Kind.DELIVERIES, Kind.WASTE
    assert [held(project, kind)[0][1] for kind in kinds] == [10, 24, 3]


def test_a_stock_ledger_given_as_waste_gives_only_its_waste():
    lines = ["Sale,9", "Delivery,24", "Waste,3", "Damaged,1", "Refund,2"]
    project = record(
        waste="Date,Item,Type,Qty\n" + "".join(f"2026-03-13,Milk,{n}\n" for n in lines)
    )
    assert (held(project, Kind.WASTE), held(project)) == ([("03-13", 4)], [])


def test_a_bakers_columns_become_deliveries_waste_counts_and_sell_outs():
    text = "Date,Item,Baked,Sold,Waste,Closing stock,Sold out\n2026-03-13,Milk,20,15,2,3,no\n"
    project = record(sales=text + "2026-03-13,Rye,10,10,0,0,yes\n")
    kinds = Kind.DELIVERIES, Kind.SALES, Kind.WASTE, Kind.COUNTS, Kind.SOLD_OUT
    assert [held(project, kind)[0][1] for kind in kinds] == [20, 15, 2, 20, 0]
    assert held(project, Kind.SOLD_OUT, at=1) == [("03-13", 1)]


def test_a_tills_stock_does_not_replace_a_count_by_date():
    count = "name,units,expiry_date\nMilk,8,2026-03-15\n"
    project = record(store(), {"day": date(2026, 3, 13)}, stock=count)
    project = record(project, sales="Date,Item,Qty,Opening stock\n2026-03-13,Milk,5,40\n")
    assert held(project, Kind.COUNTS) == [("03-13", 8, "03-15", 0, 0)]


def test_a_delivery_has_its_dates_and_may_be_nothing():
    text = "Order date,Delivery date,Product,Ordered,Received,Use by\n"
    rows = ["Milk,18,12,04/03/2026", "Milk,6,6,05/03/2026", "Rye,12,0,"]
    project = record(deliveries=text + "".join(f"2026-02-27,2026-03-01,{row}\n" for row in rows))
    assert held(project, Kind.DELIVERIES) == [("03-01", 6, "03-05"), ("03-01", 12, "03-04")]
    assert held(project, Kind.DELIVERIES, at=1) == [("03-01", 0, 0)]


@pytest.mark.parametrize(
    ("titles", "cells", "units"),
    [
        ("Cases", "2", 12),
        ("Cases,Case size", "2,8", 16),
        ("Qty,Unit", "2,Case", 12),
        ("Qty,Unit", "2,Box of 10", 20),
        ("Qty,Unit", "2,Each", 2),
        ("Cases,Quantity", "2,12", 12),
        ("Qty,Status", "6,Cancelled", 0),
        ("Qty,Unit cost,Total", "6,1.5,9", 6),
    ],
)
def test_what_a_delivery_note_counts(titles, cells, units):
    project = record(deliveries=f"Date,Product,{titles}\n2026-03-13,Milk,{cells}\n")
    assert held(project, Kind.DELIVERIES) == [("03-13", units, 0)]


def test_waste_is_summed_over_its_reasons_whatever_its_sign():
    reasons = ("Expired", "Damaged")
    rows = (f"{day},Milk,-2,{why},3.1\n" for day in days_back(20) for why in reasons)
    project = record(waste="Date,Product,Qty,Reason,Value\n" + "".join(rows))
    assert [row[1] for row in held(project, Kind.WASTE)] == [4] * 20


def receipts(days, hours):
    rows = (f"{day},{hour}:15,Milk,3\n" for day in days for hour in hours)
    return "Date,Time,Item,Qty\n" + "".join(rows)


def test_part_of_a_day_waits_for_the_whole():
    *earlier, last = days_back(15)
    project = record(sales=receipts(earlier, range(8, 20)))
    morning = receipts([last], range(8, 12))
    assert "only part of a day" in " ".join(recording(project, sales=morning).notes)
    assert record(project, sales=morning) == project
    early = record(project, {"whole_days": True}, sales=morning)
    assert held(early)[-1][1] == 12
    assert held(record(early, sales=receipts([last], range(8, 20))))[-1][:2] == ("03-13", 36)


@pytest.mark.parametrize(("units", "last"), [(9, "03-13"), (38, "03-14")])
def test_todays_sales_count_only_if_they_look_like_a_whole_day(units, last):
    project = record(sales=LOG + "".join(f"{day},Milk,40\n" for day in days_back(15)))
    assert held(record(project, sales=f"{LOG}{TODAY},Milk,{units}\n"))[-1][0] == last


def test_what_cannot_be_taken_is_named_and_the_rest_comes_in():
    rows = ["03-13,Milk,7", "04-02,Milk,5", "03-13,Tofu,1", "03-13,Rye,lots", "03-13,Ham,2"]
    found = recording(store(), sales=LOG + "".join(f"2026-{row}\n" for row in rows))
    unknown, future, unreadable = found.left_out
    assert "“Tofu”" in unknown
    assert "future, such as “Milk” on 2026-04-02" in future
    assert "“Rye” on 2026-03-13" in unreadable
    assert [name for name, _ in found.rows[Kind.SALES]] == ["Milk", "Ham"]


@pytest.mark.parametrize(
    "text",
    [
        "Week,Item,Qty\n2026-W09,Milk,70\n",
        "Week commencing,Item,Qty\n2026-03-02,Milk,70\n",
        LOG + "".join(f"{day},Milk,70\n" for day in days_back(42)[::7]),
    ],
)
def test_weekly_sales_are_refused(text):
    with pytest.raises(FileError, match="kept by the day"):
        record(sales=text)


def test_weekly_deliveries_are_not():
    text = LOG + "".join(f"{day},Milk,70\n" for day in days_back(42)[::7])
    assert len(held(record(deliveries=text), Kind.DELIVERIES)) == 6


def test_stores_are_never_pooled_or_guessed():
    text = "Date,Store,Item,Qty\n2026-03-13,Hull,Milk,7\n2026-03-13,York,Milk,3\n"
    chain, plain = store("Milk", stores=("Hull", "York")), LOG + "2026-03-13,Milk,3\n"
    assert [held(record(chain, sales=text), at=at)[0][1] for at in (0, 1)] == [7, 3]
    assert "2 stores" in recording(chain, sales=plain).problems[0]
    assert list(recording(chain, {"store": "York"}, sales=plain).rows[Kind.SALES]) == [
        ("Milk", "York")
    ]
    with pytest.raises(FileError, match="2 stores"):
        record(sales=text)
    assert held(record(store(), {"store": "york"}, sales=text))[0][1] == 3


def test_a_stores_number_is_not_taken_for_a_products_code():
    chain, rows = store("1", "2", stores=("1", "2")), ["1,77,5", "9,1,5", "2,01,3"]
    text = "Date,Store,SKU,Qty\n" + "".join(f"2026-03-13,{row}\n" for row in rows)
    found = recording(chain, sales=text)
    assert (list(found.rows[Kind.SALES]), found.unknown) == ([("1", "2")], ["77, 1", "1, 9"])


def test_a_column_for_each_day_leaves_the_days_to_come():
    dates = ",".join(str(TODAY + timedelta(step)) for step in range(-3, 2))
    found = recording(store(), sales=f"Product,{dates}\nMilk,4,0,6,,\nRye,1,2,3,,\n")
    assert ([row[1] for row in held(found.applied(store()))], found.left_out) == ([4, 0, 6], [])


def test_a_weighed_products_grams_are_not_thousands():
    cheese = five_facts(2, name="Brie", whole_units=False)
    project, text = Project.of([cheese, five_facts(20, name="Milk")]), "Date;Item;Qty\n2026-03-13;"
    assert held(record(project, waste=f"{text}Brie;-1,250\n"), Kind.WASTE) == [("03-13", 1.25)]
    count = count_from("Item;Counted\nBrie;7,662\nMilk;3\n", project.scenarios, TODAY).morning
    assert count.count(cheese.identity).lots[0].units == 7.662
    with pytest.raises(FileError, match=r"waste\.csv: Row 2, .* is ambiguous"):
        record(project, waste=f"{text}Milk;1,250\n")
