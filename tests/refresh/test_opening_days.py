from dataclasses import replace

import pytest

from perishgui import Project, load_project, plan_store, save_project
from perishgui.ledger.book import Kind
from perishgui.ledger.count import Lot
from perishgui.model.calendar import Calendar, Event, EventKind
from perishgui.model.units import Units
from perishgui.morning.briefing import Briefing
from perishgui.refresh.from_ledger import learnt
from perishgui.wording.store_plan import store_instruction
from tests.samples import five_facts
from tests.shop import confirm, counted, day, line_on, recorded

SIX_DAYS = "mon tue wed thu fri sat"


def shop(*others, **changes):
    """Its bread has sold on every day but Sunday for eight weeks."""
    bread = five_facts(20, name="Bread", shelf_life=1, discount_shop=False, **changes)
    sales = [(offset, 18 + offset % 5) for offset in range(-56, 0) if offset % 7 != 6]
    return recorded(Project.of([bread, *others]), Kind.SALES, *sales)


def planned(project):
    return replace(
        project, entries=tuple(e.planned(plan_store(e.scenario)) for e in project.entries)
    )


def test_mondays_bread_is_ordered_on_saturday(tmp_path):
    save_project(planned(learnt(shop())), tmp_path / "shop.perish")
    project = load_project(tmp_path / "shop.perish")
    saturday = line_on(counted(project, -2, Lot(20)), -2)
    assert (saturday.delivery_date, saturday.order_quantity) == (day(0), pytest.approx(20, abs=6))
    assert learnt(project) == project


def test_a_new_product_takes_its_stores_week():
    new = learnt(shop(five_facts(5, name="Skyr"))).scenarios[1]
    assert (new.order_days, new.delivery_days, new.weekday_factors[6]) == (SIX_DAYS, SIX_DAYS, 0)


def test_typed_days_stay():
    bread = learnt(shop(order_days="mon-sun", delivery_days="tue fri")).scenarios[0]
    assert (len(bread.order_weekdays), bread.delivery_weekdays) == (7, (1, 4))


def test_a_store_is_open_on_a_day_on_which_anything_sells():
    project = learnt(shop())
    papers = Project.of([five_facts(5, name="Papers", weekday_factors=(1,) * 7)]).entries
    assert (
        learnt(replace(project, entries=project.entries + papers)).scenarios[0].order_days is None
    )


def test_nothing_is_missed_on_days_when_the_store_was_shut():
    project = confirm(counted(planned(learnt(shop())), -2, Lot(20)), -2)
    project = replace(project, entries=project.entries + Project.of([five_facts(5)]).entries)
    assert Briefing(project, day(0)).notices() == []
    holiday = Calendar((Event(day(0), day(0), EventKind.CLOSED),))
    assert Briefing(replace(project, calendar=holiday), day(1)).notices() == []
    assert len(Briefing(project, day(1)).notices()) == 2


def test_an_unconfirmed_saturday_is_named_on_monday():
    project = confirm(counted(planned(learnt(shop())), -3, Lot(20)), -3)
    (notice,) = Briefing(project, day(0)).notices()
    assert notice.startswith("The morning of Sat 28 Feb was not confirmed")


def test_a_plan_names_only_the_days_on_which_it_orders():
    plan = plan_store(five_facts(20, lead_time=2, delivery_days="tue fri", order_days="mon wed"))
    assert "Orders go in on Wednesday." in store_instruction(plan, Units())
