from datetime import date, timedelta

import pytest
from pypdf import PdfReader

from perishgui.model.units import Units
from perishgui.morning.line import NOT_COUNTED, Line, Markdown, Order, Round
from perishgui.ui.pdf.staff_sheet import write_staff_sheet
from tests.samples import five_facts

DAY = date(2026, 12, 24)


def line(name, **advice):
    scenario = five_facts(case_size=6).changed(name=name, store="Leeds", supplier="Dale Farm")
    return Line(scenario.identity, scenario, DAY, **advice)


@pytest.fixture
def sheet(application, tmp_path):
    def pages(*lines):
        write_staff_sheet(lines, Units(currency="£"), tmp_path / "staff.pdf")
        read = PdfReader(tmp_path / "staff.pdf").pages
        return [" ".join(page.extract_text().split()) for page in read]

    return pages


def test_each_kind_of_work_has_its_own_list_in_the_order_of_the_day(sheet):
    later = (Order(18, DAY + timedelta(4)),)
    (text,) = sheet(
        line("Ham", markdowns=(Markdown(Round.MORNING, DAY, 2, 5, 50, 1.75),)),
        line("Rolls", markdowns=(Markdown(Round.EVENING, DAY, 0, 9, 50, 0.2),)),
        line("Brie", markdowns=(Markdown(Round.MORNING, DAY, 1, 0, 25, 2),)),
        line("Cream", throw_away=3),
        line("Eggs", recount=True),
        line("Kale", error=NOT_COUNTED),
        line("Milk", order_quantity=12, delivery_date=DAY + timedelta(3), later_orders=later),
        line("Idle", order_quantity=0),
    )
    rest = text.partition("Orders: 1")[2]
    for words in (
        "Throw away", "Cream All dated before 24 Dec (about 3)", "Count", "Eggs Kale",
        "Morning round", "Ham Dated 24 Dec: leave 2, sticker the rest at £1.75 (about 5)",
        "Look for short dates", "Brie Dated 24 Dec: leave 1", "Evening round",
        "Rolls Dated 24 Dec: sticker all at £0.20 (about 9)", "Orders",
        "Milk Dale Farm Sun 27 Dec 2 cases of 6 12", "Milk Dale Farm Mon 28 Dec 3 cases of 6 18",
    ):  # fmt: skip
        assert words in rest
        rest = rest.partition(words)[2]
    assert "Idle" not in text


def test_long_names_wrap_and_every_page_says_which_list_it_continues(sheet):
    names = [f"Free range corn fed chicken thigh {'W' * 50} {n:03}" for n in range(40)]
    pages = sheet(*(line(name, throw_away=1) for name in names))
    assert len(pages) > 1
    assert all("Leeds" in page and "Throw away, continued" in page for page in pages[1:])
    assert all(name.replace(" ", "") in "".join(pages).replace(" ", "") for name in names)
