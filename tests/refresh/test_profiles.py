from dataclasses import replace
from datetime import date

import pytest

from perishgui.files.project.project_file import read_project, write_project
from perishgui.ledger.book import Kind
from perishgui.model.calendar import Calendar, Event, EventKind
from perishgui.model.scenario import Scenario
from perishgui.project import Project
from perishgui.refresh.from_ledger import learnt
from perishgui.refresh.profiles import suggested_closures, with_profiles
from tests.shop import MONDAY, day, recorded

RUSH, CHRISTMAS = (date(2025, 12, 22) - MONDAY).days, (date(2025, 12, 25) - MONDAY).days
DECEMBER = range(date(2026, 12, 1).toordinal(), date(2027, 1, 1).toordinal())


@pytest.fixture(scope="module")
def project():
    """Cream has sold until the Sunday before day 0, and custard is new."""
    facts = {"list_price": 2, "unit_cost": 1, "shelf_life": 4, "primary_observed_sales": 40}
    range_ = [Scenario.assuming(name=n, category="Dairy", **facts) for n in ("Cream", "Custard")]
    sales = [(n, 120 if n == RUSH else 38 + n % 5, 2) for n in range(-140, 0) if n != CHRISTMAS]
    project = replace(Project.of(range_), calendar=Calendar(country="GB"))
    return with_profiles(recorded(project, Kind.SALES, *sales))


def test_a_product_without_sales_learns_from_its_category(project):
    cream, custard = (project.dated_demand(e).factors(DECEMBER)[21] for e in project.entries)
    assert cream == pytest.approx(3, rel=0.2)
    assert 1.7 < custard < cream


def test_it_learns_again_only_when_a_whole_week_or_its_calendar_has_changed(project):
    def relearns(changed):
        return with_profiles(changed) is not changed

    def with_event(offset):
        event = Event(day(offset), day(offset), EventKind.PROMOTION, percent_off=20)
        return replace(project, calendar=Calendar((event,), "GB"))

    assert not relearns(recorded(project, Kind.SALES, *((n, 40, 2) for n in range(6))))
    assert not relearns(with_event(3))
    assert relearns(recorded(project, Kind.SALES, *((n, 40, 2) for n in range(7))))
    assert relearns(recorded(project, Kind.SALES, (-9, 1, 2)))
    assert relearns(with_event(-9))
    assert relearns(replace(project, calendar=Calendar(country="DE")))


def test_a_profile_is_saved(project, tmp_path):
    write_project(project, tmp_path / "shop.perish")
    opened = read_project(tmp_path / "shop.perish")
    assert [e.profile for e in opened.entries] == [e.profile for e in project.entries]
    assert with_profiles(opened) is opened


def test_planning_keeps_the_rush_out_of_the_weekdays(project):
    factors = learnt(project).scenarios[0].weekday_factors
    assert factors == pytest.approx([1] * 7, abs=0.03)


def test_a_closure_is_suggested_until_it_is_confirmed(project):
    (closure,) = suggested_closures(project, DECEMBER)
    assert closure.day == date(2026, 12, 25)
    confirmed = replace(project, calendar=Calendar((closure.event,), "GB"))
    assert not suggested_closures(confirmed, DECEMBER)
