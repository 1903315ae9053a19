from datetime import date

import pytest

from perishgui.errors import InputError
from perishgui.model.holidays import checked_country, country_of_this_computer, named_days


@pytest.mark.parametrize(
    ("typed", "code"), [("gb", "GB"), ("UK", "GB"), (" de_sh", "DE-SH"), ("GB-Scotland", "GB-SCT")]
)
def test_a_country_is_stored_by_its_code(typed, code):
    assert checked_country(typed) == code


@pytest.mark.parametrize(
    ("typed", "said"),
    [("XX", "two-letter"), ("", "two-letter"), ("NYSE", "two-letter"), ("DE-XX", "regions are BB")],
)
def test_an_unknown_country_or_region_is_refused(typed, said):
    with pytest.raises(InputError, match=said):
        checked_country(typed)


@pytest.mark.parametrize(
    ("country", "day", "name"),
    [
        ("GB", "2026-04-05", "Easter Sunday"),
        ("GB", "2026-04-06", "Easter Monday"),
        ("GB", "2026-08-31", "Late Summer Bank Holiday"),
        ("GB", "2026-03-15", "Mother's Day"),
        ("DE-SH", "2026-12-24", "Christmas Eve"),
        ("SE", "2026-05-31", "Mother's Day"),
        ("SE", "2026-06-19", "Midsummer Eve"),
        ("GR", "2026-04-12", "Easter Sunday"),
        ("CN", "2023-01-21", "Chinese New Year's Eve"),
        ("CN", "2023-10-02", "National Day, day 2"),
        ("KR", "2023-09-29", "Chuseok"),
    ],
)
def test_days_are_named_in_english_on_a_german_computer(country, day, name, monkeypatch):
    monkeypatch.setenv("LANGUAGE", "de")
    named_days.cache_clear()
    day = date.fromisoformat(day)
    assert named_days(country, day.year)[day].name == name


def test_a_day_off_in_place_of_another_is_told_apart():
    days = named_days("KR", 2023)
    assert days[date(2023, 1, 24)].is_substitute
    assert not days[date(2023, 1, 22)].is_substitute


@pytest.mark.parametrize(("setting", "country"), [("de_AT.UTF-8", "AT"), ("en_GB", "GB")])
def test_the_computers_country_is_suggested(setting, country, monkeypatch):
    monkeypatch.setenv("LC_ALL", setting)
    assert country_of_this_computer() == country
