import pytest

from perishgui.files.history.flat import FlatTable
from perishgui.files.history.guess import suggested_layout
from perishgui.files.history.lines import Lines
from perishgui.files.history.movements import Movement
from perishgui.files.history.sample import Sample
from perishgui.files.history.tally import Sum
from perishgui.files.sheets import sheet as sheets
from perishgui.files.sheets.reader import sheet_from_text
from perishgui.progress import SILENT
from tests.exports import DAYS, read
from tests.samples import DATA


def read_input(name):
    return read((DATA / "inputs" / name).read_text("utf-8"))


def means(table):
    return [group.primary.units.mean() for group in table.groups]


def test_lines_are_summed_apart_by_price_and_movement():
    lines = ["Sale,2,3", "Sale,1,1.5", "Sale,4,3", "Waste,5,3", "Goods in,24,3", "Refund,1,3"]
    text = "Date,Item,Type,Qty,Price\n" + "".join(f"2025-01-06,Rye,{each}\n" for each in lines)
    sheet = sheet_from_text(text, "till.csv")
    _, sums = Lines(Sample(FlatTable(sheet, 0)), suggested_layout(sheet), None, {}).read(SILENT)
    assert list(zip(sums[Sum.MOVEMENT], sums[Sum.CENTS], sums[Sum.UNITS], strict=True)) == [
        (Movement.SALE, 150, 1),
        (Movement.SALE, 300, 6),
        (Movement.RETURN, 300, -1),
        (Movement.DELIVERY, 300, 24),
        (Movement.WASTE, 300, 5),
    ]


def test_a_status_on_an_orders_first_line_holds_for_all_its_lines(monkeypatch):
    monkeypatch.setattr(sheets, "BLOCK_ROWS", 5)
    assert means(read_input("shopify_voided.csv")) == pytest.approx([10.4, 10.2], abs=0.05)


@pytest.mark.parametrize(
    ("title", "good", "bad"),
    [("Status", "Completed", "Cancelled"), ("Payment status", "partially_refunded", "refunded"),
     ("Cancelled at", "", "2025-04-01")],
)  # fmt: skip
def test_other_marks_of_a_whole_order(title, good, bad):
    rows = [
        (day, f"{day:%j}-{order}", "" if item == "Cake" else status, item, 3)
        for day in DAYS
        for order, status in enumerate((good, bad, good))
        for item in ("Rye", "Cake")
    ]
    assert means(read(f"Date,Receipt,{title},Item,Qty", rows)) == [6, 6]


def test_a_mark_on_single_lines_does_not_void_their_receipt():
    rows = [
        (day, n, "Y" if at == n % 2 else "", item, 3)
        for n, day in enumerate(DAYS)
        for at, item in enumerate(("Rye", "Rye", "Cake"))
    ]
    assert means(read("Date,Receipt,Voided,Item,Qty", rows)) == [3, 3]


def test_boxes_are_counted_as_the_pieces_in_them():
    table = read_input("mixed_uom.csv")
    assert means(table) == pytest.approx([43], abs=0.5)
    lines = [(1, 4, "ea", 0.5), (2, 1, "Box of 12", 6)]
    table = read("Date,Receipt,Qty,UOM,Price", [(day, *line) for day in DAYS for line in lines])
    assert table.groups[0].primary.price == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("first", "second", "units", "warns"),
    [("kg", "250 g", 2.5, False), ("Dozen", "ea", 26, False), ("Each", "pcs", 4, False),
     ("Box of 6", "Box of 6", 4, False), ("Box", "Each", 4, True), ("kg", "Each", 4, True)],
)  # fmt: skip
def test_units_of_measure_are_converted_or_named(first, second, units, warns):
    rows = [(day, n, "Figs", 2, unit) for day in DAYS for n, unit in enumerate((first, second))]
    table = read("Date,Receipt,Item,Qty,Unit", rows)
    assert means(table) == [units]
    assert any("unit of measure varies" in warning for warning in table.warnings) == warns


def test_the_day_on_which_an_export_was_made_is_left_out():
    table = read_input("partial_last_day.csv")
    assert "Left out 2026-11-29 as only part of a day: its sales end before 09:00." in table.notes
    assert table.groups[0].primary.units.min() > 60


@pytest.mark.parametrize("written", ["{0} {1}:15:07.250", "{0},{1}:15", "{0} {2}:15 {3}"])
def test_part_days_at_both_ends_go_and_an_early_closing_day_stays(written):
    def sales(days, cut):
        lines = [
            written.format(day, hour, (hour - 1) % 12 + 1, "AM" if hour < 12 else "PM") + ",Rye,1"
            for day in days
            for hour in range(8, 12 if day.weekday() == 6 else 18)
        ]
        header = "Date,Time" if "," in written else "Date"
        table = read("\n".join([f"{header},Item,Qty", *lines[cut : len(lines) - cut]]))
        return len(table.groups[0].primary.units)

    assert sales(DAYS, 0) == len(DAYS)
    assert sales(DAYS[:-1], 4) == len(DAYS) - 3
