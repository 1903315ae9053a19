import pytest

from perishgui.model.calendar import Calendar
from perishgui.model.units import Units
from perishgui.project import Project


@pytest.mark.parametrize(
    ("currency", "value", "written"),
    [
        ("£", 3.47, "£3.47"),
        ("£", -1234.5, "−£1,234.50"),
        ("£", -0.00001, "£0.00"),
        ("€", 1234.5, "€1,234.50"),
        ("€", 0.004, "€0.004"),
        ("₩", 3470.2, "₩3,470"),
        ("₩", 50, "₩50"),
        ("¥", 3.5, "¥3.50"),
        ("CHF", 1234.5, "CHF 1’234.50"),
        ("NZ$", 2, "NZ$2.00"),
        ("USD", 2, "USD 2.00"),
        ("{gold}", 2, "2.00 {gold}"),
        ("", -2, "−2.00"),
    ],
)
def test_money_is_written_as_its_currency_writes_it(currency, value, written):
    assert Units(currency=currency).money(value) == written


@pytest.mark.parametrize(
    ("country", "written"), [("IE", "€3.47"), ("NL", "€ 3,47"), ("DE-SH", "3,47 €")]
)
def test_the_calendars_country_says_how_a_shared_currency_is_written(country, written):
    project = Project(units=Units(currency="€"), calendar=Calendar(country=country))
    assert project.units.money(3.47) == written


def test_a_headline_drops_the_cents_of_large_sums_only():
    assert [Units(currency="£").money(v, whole=True) for v in (2140.4, 8.5)] == ["£2,140", "£8.50"]


def test_an_input_in_money_keeps_its_digits_and_the_rest_of_its_unit():
    unit = "{currency} a unit a {period}"
    assert Units(currency="£").measure("0.004", unit) == "£0.004 a unit a day"
    assert Units().measure("0.004", unit) == "0.004 a unit a day"
