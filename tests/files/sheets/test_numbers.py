from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from perishgui import FileError, InputError
from perishgui.files.columns.dates import DateOrder, day_number, day_numbers
from perishgui.files.sheets.numbers import NotANumber, input_text, parse_number, parse_typed
from perishgui.model.scenario import INPUTS


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0,5", 0.5), (".5", 0.5), ("1,234.50", 1234.5), ("1.234,50 €", 1234.5), ("$ 3", 3),
        ("1\u202f234,5", 1234.5), ("1'234.5", 1234.5), ("₩12,000,000", 12e6), ("12 EUR", 12),
        ("(3.5)", -3.5), ("−2", -2), ("2-", -2), ("-$4", -4), ("1,5E+03", 1500), ("0,125", 0.125),
        ("１２", 12), ("12,34,567", 1234567), ("3000원", 3000),
    ],
)  # fmt: skip
def test_numbers_as_people_write_them(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize("text", ["ten", "inf", "1_000", "1,2,3", "1.2.3", "--1", "1 2", ".", "5k"])
def test_other_text_is_refused(text):
    with pytest.raises(NotANumber):
        parse_number(text)


def test_three_digits_after_one_mark_need_the_decimal_mark():
    with pytest.raises(NotANumber, match=r"could be 1250 or 1\.25"):
        parse_number("1,250")
    assert (parse_number("1,250", "."), parse_number("1,250", ",")) == (1250, 1.25)


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("max_waste_percent", "5 %", 5),
        ("demand_cv", "30%", 0.3),
        ("discount_steps", "25%, 40 %; 70", (25, 40, 70)),
        ("discount_steps", "25,40,70", (25, 40, 70)),
        ("discount_steps", "12,5 40", (12.5, 40)),
        ("list_price", "1.250", 1.25),
    ],
)
def test_typed_values_follow_their_inputs_unit(name, text, value):
    assert parse_typed(INPUTS[name], text) == value


@pytest.mark.parametrize(("name", "text"), [("list_price", "5%"), ("discount_steps", "25,40")])
def test_typed_values_that_could_mislead_are_refused(name, text):
    with pytest.raises(InputError):
        parse_typed(INPUTS[name], text)


@given(st.floats(-1e12, 1e12))
def test_showing_a_value_never_rounds_it(value):
    assert parse_typed(INPUTS["disposal_cost"], input_text(value)) == value


@pytest.mark.parametrize(
    "cell",
    ["2024-03-28", "28.03.2024", "28/3/24", "20240328", 45379.0, "2024年3月28日", "28-Mar-24",
     "March 28, 2024", "2024-03-28T08:15:00Z", date(2024, 3, 28)],
)  # fmt: skip
def test_dates_as_people_write_them(cell):
    assert day_number(cell) == date(2024, 3, 28).toordinal()


def test_the_date_order_is_told_from_the_column_or_asked_for():
    february, january = date(2024, 2, 1).toordinal(), date(2024, 1, 2).toordinal()
    assert day_numbers(["01/02/2024", "13/02/2024"])["01/02/2024"] == february
    assert day_numbers(["01/02/2024", "01/13/2024"])["01/02/2024"] == january
    with pytest.raises(FileError, match="could be day-first or month-first"):
        day_numbers(["01/02/2024", "02/02/2024"])
    with pytest.raises(FileError, match="mix"):
        day_numbers(["13/02/2024", "02/14/2024"])
    assert day_numbers(["01/02/2024"], DateOrder.MONTH_FIRST) == {"01/02/2024": january}
