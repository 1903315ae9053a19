from dataclasses import replace
from functools import cache

import pytest

from perishgui import Project, plan_store
from perishgui.ledger.count import Lot, Overrides
from perishgui.model.calendar import Calendar, Event, EventKind
from perishgui.morning.briefing import Briefing
from perishgui.morning.line import Order
from perishgui.simulation.simulator import CommonRandomNumbers
from tests.samples import five_facts
from tests.shop import confirm, counted, day, line_on

CLOSED, NO_DELIVERY, DEMAND = EventKind.CLOSED, EventKind.NO_DELIVERY, EventKind.DEMAND


@cache
def plan(**changes):
    return plan_store(five_facts(20, **{"discount_shop": False, "shelf_life": 6} | changes))


def event(kind, first, last=None, **values):
    return Event(day(first), day(last or first), kind, **values)


def shop(*events, **changes):
    return replace(Project.of([plan(**changes)]), calendar=Calendar(events))


def line(project, offset, *lots):
    life = project.scenarios[0].shelf_life
    lots = lots or (Lot(35, day(offset + life - 1)),)
    return line_on(counted(project, offset, *lots), offset)


def test_far_from_any_event_the_order_is_the_plans_own():
    found = line(shop(event(CLOSED, 14), event(DEMAND, 12, factor=3)), 0)
    assert (found.order_quantity, found.notes) == (plan().decide(0, [35]).order, ())


def test_the_order_before_a_gap_covers_it_and_nothing_arrives_in_it():
    project, usual = shop(event(NO_DELIVERY, 2, 3)), plan().decide(0, [35]).order
    monday, tuesday, wednesday, thursday = (line(project, offset) for offset in range(4))
    assert usual + 20 < monday.order_quantity <= usual + 2 * 20
    assert (
        f"Not the plan's {usual:g}, because of no delivery on Wed 4 and Thu 5 Mar"
        in monday.notes[0]
    )
    assert "60 expected for Tue 3 to Thu 5 Mar" in monday.why
    assert (tuesday.orders, wednesday.orders, thursday.delivery_date) == ((), (), day(4))


def test_a_gap_is_covered_only_as_far_as_the_life_allows():
    short, long = (line(shop(event(NO_DELIVERY, 2, last), shelf_life=2), 0) for last in (2, 6))
    assert long.order_quantity == pytest.approx(short.order_quantity, abs=3)
    assert long.order_quantity < 2 * 20


def test_stock_that_expires_behind_closed_doors_is_not_counted_on():
    project = shop(event(CLOSED, 1, 2))
    doomed, lasting = (line(project, 0, Lot(50, day(last))) for last in (2, 5))
    assert doomed.delivery_date == day(3)
    assert doomed.order_quantity > lasting.order_quantity + 12


def test_an_order_whose_day_is_closed_is_placed_earlier_and_remembered():
    project = shop(event(CLOSED, 4, 5), lead_time=2)
    assert line(project, 2).orders == ()
    thursday = line(project, 3)
    assert [order.delivery_date for order in thursday.orders] == [day(6), day(7)]
    assert [each.value for each in thursday.by_delivery()] == [
        round(1.1 * order.quantity, 2) for order in thursday.orders
    ]
    project = confirm(counted(project, 3, Lot(35, day(8))), 3)
    friday = line_on(project, 4)
    assert (friday.orders, friday.on_order) == ((), sum(o.quantity for o in thursday.orders))
    assert friday.why == "Nothing is ordered today. Next: Sun 8 Mar."


def test_a_closed_supplier_takes_no_orders_while_the_store_sells():
    found = line(shop(event(CLOSED, 2, 3, supplier="Dale"), supplier="Dale"), 0)
    assert "60 expected" in found.why


def test_a_promotion_lifts_the_order_for_its_own_day_alone():
    project = shop(event(EventKind.PROMOTION, 3, percent_off=25, factor=2.5, label="Flyer"))
    tuesday, wednesday = line(project, 1), line(project, 2)
    usual = plan().decide(1, [35]).order
    assert tuesday.order_quantity == pytest.approx(usual, abs=8)
    assert wednesday.order_quantity > usual + 20
    assert "2.5 times normal on Thu 5 Mar (Flyer)" in wednesday.notes[0]


def test_order_days_bring_several_deliveries_forward():
    project = shop(order_days="mon thu", delivery_days="mon-sat")
    days = [[order.delivery_date for order in line(project, at).orders] for at in range(4)]
    assert days == [[day(1), day(2), day(3)], [], [], [day(4), day(5), day(7)]]
    assert 0.9 < project.plans[0].profit / plan(delivery_days="mon-sat").profit < 1


def test_an_order_is_nothing_or_at_least_the_minimum():
    found = plan(min_order=48, case_size=5)
    sample = CommonRandomNumbers.of(found.scenario, 1, 0, 1, 20)
    orders = set(sample.run(found.store, found.best.rule, kept_days=140).days.ordered[0])
    rushed = shop(event(DEMAND, 1, factor=1.6), min_order=48, case_size=5)
    orders |= {line(rushed, 0, Lot(units, day(4))).order_quantity for units in range(0, 120, 15)}
    assert (min(orders), min(orders - {0})) == (0, 50)
    assert not any(order % 5 for order in orders)


def test_an_order_written_in_waits_for_a_delivery_that_really_comes():
    project = counted(shop(event(NO_DELIVERY, 1, 2)), 0, Lot(35))
    morning = project.morning(day(0)).changed(("Salad", None), overrides=Overrides(12))
    assert line_on(project.with_morning(morning), 0).orders == (Order(12, day(3)),)


def test_a_long_closure_still_gets_its_first_delivery():
    assert line(shop(event(CLOSED, 1, 60)), 0).delivery_date == day(61)


def test_selling_out_counts_every_day_of_a_long_lead_time():
    found = line(shop(shelf_life=2, lead_time=12), 0, Lot(10, day(1)))
    assert "on Sat 14 Mar: 10 in stock, about 240 wanted" in found.alerts[0]


def test_an_event_with_no_past_is_said_once_not_to_be_known():
    project = shop(event(DEMAND, 2, label="Match"))
    assert Briefing(project, day(0)).notices() == [
        "Demand on Wed 4 Mar (Match) is not known, for lack of a past, and is taken as normal. "
        "Give it a factor in the calendar."
    ]
    assert Briefing(shop(event(DEMAND, 2, label="Match", factor=2)), day(0)).notices() == []


def test_an_order_for_a_day_that_is_closed_afterwards_is_not_counted_on():
    project = confirm(counted(shop(lead_time=2), 0, Lot(35, day(5))), 0)
    ordered = line_on(project, 0).order_quantity
    project = replace(project, calendar=Calendar((event(CLOSED, 2),)))
    tuesday = line_on(project, 1)
    assert tuesday.on_order == 0
    assert f"{ordered:g} are on order for Wed 4 Mar, when nothing is" in tuesday.alerts[-1]
    assert line_on(project, 2).stock <= tuesday.stock


def test_a_one_day_product_is_explained_by_its_own_day_alone():
    events = event(DEMAND, 1, factor=1.5), event(DEMAND, 2, factor=3), event(CLOSED, 3)
    (note,) = line(shop(*events, shelf_life=1), 0).notes
    assert "because of demand of 1.5 times normal on Tue 3 Mar" in note
    assert "closure" not in note


def test_a_rush_does_not_explain_why_nothing_can_be_ordered():
    (note,) = line(shop(event(NO_DELIVERY, 1), event(DEMAND, 0, factor=2)), 0).notes
    assert note.endswith("because of no delivery on Tue 3 Mar.")


def test_the_sum_gives_a_weighed_order_as_it_is():
    found = line(shop(whole_units=False, case_size=10.25, shelf_life=1), 0)
    assert found.order_quantity == 20.5
    assert found.why.startswith("20.5 = ")


def test_an_order_beside_a_glut_is_explained():
    found = line(shop(), 0, Lot(60, day(0)))
    assert found.order_quantity
    assert found.alerts[0].endswith("They expire before today's order comes.")
    found = line(shop(shelf_life=3, min_in_stock_percent=98), 0, Lot(100, day(1)))
    assert found.order_quantity
    assert "keeps the in-stock target" in found.alerts[0]


def test_nothing_of_a_one_day_product_is_left_by_tomorrow():
    bread = shop(shelf_life=1, evening_percent=25, discount_shop=True, unit_cost=0.5)
    assert line(bread, 0).why.endswith("− 0 left by then.")


@pytest.mark.parametrize("life", [18, 40])
def test_a_closure_does_not_pile_up_what_keeps_for_long(life):
    usual, closing = (
        line(shop(*events, shelf_life=life), 0) for events in ((), [event(CLOSED, 2)])
    )
    assert closing.order_quantity <= usual.order_quantity + 20
