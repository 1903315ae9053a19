from dataclasses import replace
from functools import cache

import pytest

from perishgui import Project, plan_store
from perishgui.ledger.book import Kind
from perishgui.ledger.count import Lot, Overrides
from perishgui.model.calendar import Calendar, Event, EventKind
from perishgui.morning.line import Markdown, Round
from tests.samples import five_facts
from tests.shop import confirm, counted, day, line_on, recorded


@cache
def plan(sales=7, **changes):
    return plan_store(five_facts(sales, **{"list_price": 3.5, "unit_cost": 1.9} | changes))


def line(*lots, events=(), **changes):
    project = replace(Project.of([plan(**changes)]), calendar=Calendar(events))
    return line_on(counted(project, 0, *lots), 0)


def test_a_glut_on_its_last_day_gets_the_deepest_sticker():
    found = line(Lot(60, day(0)))
    (row,) = found.markdowns
    assert not plan().best.prices
    assert (row.round, row.expiry, row.percent, row.price) == (Round.MORNING, day(0), 50, 1.75)
    assert row.keep + row.units == 60
    assert found.mark_down == row.units > 45
    assert found.at_stake > 40 * 1.9


def test_an_ordinary_shelf_is_left_alone():
    assert line(Lot(8, day(3)), Lot(2, day(2))).markdowns == ()


def test_a_short_dated_delivery_is_stickered_before_its_last_day():
    assert [row.expiry for row in line(Lot(40, day(2))).markdowns] == [day(2)]


def test_what_would_expire_behind_closed_doors_is_stickered_the_day_before():
    lots, closure = Lot(13, day(2)), Event(day(1), day(2), EventKind.CLOSED)
    assert line(lots).mark_down == 0
    assert line(lots, events=(closure,)).mark_down >= 4
    assert line(lots, events=(replace(closure, first=day(0)),)).markdowns == ()


@pytest.mark.parametrize(
    ("rules", "price", "most"),
    [
        ({"discount_steps": (20,)}, 2.8, 60),
        ({"discount_steps": (20, 40, 70), "min_discount_price": 2}, 2.1, 60),
        ({"secondary_capacity": 4}, None, 4),
    ],
)
def test_the_stores_steps_bounds_and_capacity_are_kept(rules, price, most):
    (row,) = line(Lot(60, day(0)), **rules).markdowns
    assert price in (None, row.price)
    assert 0 < row.units == 60 - row.keep <= most


def test_a_product_that_may_not_be_reduced_never_is():
    found = line(Lot(60, day(0)), discount_shop=False)
    assert (found.markdowns, found.discount_price) == ((), None)
    assert "about 53 may not sell by their date." in found.alerts[0]


def test_a_sticker_never_gets_milder():
    project = recorded(Project.of([plan()]), Kind.STICKERS, (0, 9, day(1).toordinal(), 0, 50))
    found = line_on(counted(project, 1, Lot(1, day(1), True), Lot(7, day(4))), 1)
    assert (found.discount_percent, found.markdowns) == (50, ())


def test_a_deeper_sticker_also_goes_on_what_is_reduced_already():
    project = recorded(Project.of([plan()]), Kind.STICKERS, (0, 9, day(1).toordinal(), 0, 30))
    (row,) = line_on(counted(project, 1, Lot(30, day(1), True), Lot(7, day(4))), 1).markdowns
    assert row.instruction(str) == "Dated 3 Mar: change the stickers to 1.75 (about 30)"


def test_a_one_day_product_is_reduced_in_the_evening_and_ordered_for_accordingly():
    response = {"shelf_life": 1, "secondary_scale": 60.0, "leakage": 0.3}
    plain, late = plan(30, **response), plan(30, evening_percent=30, **response)
    assert late.profit > 1.03 * plain.profit
    assert late.decide(0, [0]).order > plain.decide(0, [0]).order
    found = line(Lot(40), sales=30, evening_percent=30, **response)
    (row,) = found.markdowns
    assert (row.round, row.expiry, found.mark_down) == (Round.EVENING, day(0), 0)
    assert 0 < row.keep < 15
    assert found.why.endswith("− 0 left by then.")
    assert line(Lot(40), sales=30, **response).markdowns == ()


def test_a_count_without_dates_gets_advice_by_date():
    found = line(Lot(45))
    assert found.markdowns
    assert found.marked_dates == ()
    assert all(day(0) <= row.expiry < day(4) for row in found.markdowns)


def test_the_instruction_works_for_staff_who_know_no_dates():
    row, pounds = Markdown(Round.MORNING, day(0), 2, 5, 50, 1.75), "£{:.2f}".format
    assert row.instruction(pounds) == "Dated 2 Mar: leave 2, sticker the rest at £1.75 (about 5)"
    look = row._replace(keep=0, units=0)
    assert look.is_a_look
    assert look.instruction(pounds) == "Dated 2 Mar: sticker all at £1.75 (probably none)"


@pytest.mark.parametrize(
    ("overrides", "rows"),
    [
        (Overrides(mark_down=0), []),
        (Overrides(mark_down=62, discount_percent=40), [(0, 60, 40), (3, 2, 40)]),
    ],
)
def test_the_planners_own_markdown_goes_to_the_sheet_and_the_ledger(overrides, rows):
    project = counted(Project.of([plan()]), 0, Lot(60, day(0)), Lot(5, day(1)))
    morning = project.morning(day(0)).changed(("Salad", None), overrides=overrides)
    project = project.with_morning(morning)
    assert [(row.keep, row.units, row.percent) for row in line_on(project, 0).markdowns] == rows
    _, units, _, keep, percent, _ = confirm(project, 0).entries[0].book.columns(Kind.STICKERS)
    assert sorted(zip(keep, units, percent, strict=True)) == rows


def test_stock_with_many_days_left_is_stickered_only_in_a_real_glut():
    assert line(Lot(80, day(10)), shelf_life=14).markdowns == ()
    assert line(Lot(300, day(10)), shelf_life=14).mark_down > 100
