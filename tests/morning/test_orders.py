from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from perishgui import FileError, load_project, plan_store
from perishgui.ledger.count import Overrides
from perishgui.morning.line import ASSUMED_AGES, NOT_COUNTED
from perishgui.planning.plan import ChosenRule
from perishgui.planning.planner import plans
from perishgui.project import Entry
from perishgui.simulation.simulator import CommonRandomNumbers
from tests import lot_by_lot
from tests.mornings import HEADER, MONDAY, following_the_sheet, morning_of, order_lines
from tests.samples import GROCERY, five_facts

ENTRIES = [
    e.edited(e.scenario.changed(name=e.scenario.name.split()[0]))
    for e in load_project(GROCERY).entries
]
BERRIES, MILK, SANDWICHES, SALAD, *_ = ENTRIES


def lines_for(text, entries=ENTRIES, day=MONDAY, **options):
    morning = morning_of([e.scenario for e in entries], text, day, **options)
    return order_lines(entries, morning)


def line_for(rows, entry=BERRIES, day=MONDAY, header=HEADER):
    (line,) = lines_for(header + rows, [entry], day)
    return line


def test_a_dated_count_gets_the_plans_own_order():
    line = line_for(
        "Berries,60,2026-12-25,,\nBerries,50,2026-12-21,,\nBerries,4,2026-12-20,,\nBerries,3,2026-12-22,yes,"
    )
    order = BERRIES.plan.decide(0, [60, 0, 0, 0, 50], [0, 0, 0, 3]).order
    assert (line.order_quantity, line.cases) == (order, order / 6)
    assert line.marked_dates == ((MONDAY, line.mark_down),)
    assert line.discount_price in BERRIES.scenario.step_prices
    assert (line.delivery_date, line.throw_away) == (MONDAY + timedelta(1), 4)
    assert 0 < line.mark_down <= 50


def test_the_weekday_decides_the_order():
    tuesday, friday, saturday = (
        line_for("Berries,90,,,", day=MONDAY + timedelta(n)) for n in (1, 4, 5)
    )
    assert saturday.order_quantity == 0 < tuesday.order_quantity < friday.order_quantity
    assert tuesday.notes == (ASSUMED_AGES,)


def test_units_on_order_count_and_their_absence_is_named():
    bare, covered = (
        line_for(f"Salad,60,,,{more}", SALAD, MONDAY + timedelta(1))
        for more in ("", "\nSalad,56,,,2026-12-23")
    )
    assert "Nothing is on order" in " ".join(bare.alerts + bare.notes)
    assert "Nothing is on order" not in " ".join(covered.alerts + covered.notes)
    first, again = (
        line_for(f"Salad,60,,,{more}", SALAD, MONDAY + timedelta(2))
        for more in ("", "\nSalad,48,,,2026-12-25")
    )
    assert again.order_quantity == first.order_quantity - 48 > 0


def test_faults_are_named_and_the_other_rows_still_come_out():
    rows = "Berries,-3,,,\nMilk,300,2027-03-01,,\nSalad,x,,,\nKiwi,5,,,\n"
    rows += "Salmon,20,,,\nQuark,2,soon,,\nSourdough,40,,,\nTotal,9,,,"
    stale = ENTRIES[5].edited(ENTRIES[5].scenario.changed(unit_cost=1))
    lines = {
        line.identity[0]: line
        for line in lines_for(HEADER + rows, [*ENTRIES[:5], stale, ENTRIES[6]])
    }
    errors = {name: line.error for name, line in lines.items()}
    assert "Row 2: The stock is negative (-3)" in errors["Berries"]
    assert "must be a number" in errors["Salad"]
    assert "“soon” is no date" in errors["Quark"]
    assert "not in the project" in errors["Kiwi"]
    assert "out of date" in errors["Sourdough"]
    assert (errors["Sandwiches"], lines["Sandwiches"].order_quantity) == (NOT_COUNTED, None)
    assert "beyond the shelf life of 7 days" in " ".join(lines["Milk"].alerts)
    assert (errors["Salmon"], len(lines)) == ("", 8)


@pytest.mark.parametrize(
    ("rows", "alert"),
    [
        ("Berries,5,2026-12-25,,", "Will sell out before the next delivery on Tuesday"),
        ("Berries,400,2026-12-22,,", "Will waste a lot"),
        ("Berries,400,2026-12-25,,", "far below the usual"),
        ("Berries,100,,,\nBerries,12,,,2026-12-18", "were due on 2026-12-18"),
    ],
)
def test_exceptions_come_first(rows, alert):
    first, second, *_ = lines_for(f"{HEADER}Milk,300,,,\n{rows}", [MILK, BERRIES])
    assert (first.identity[0], second.alerts) == ("Berries", ())
    assert alert in " ".join(first.alerts)


def test_a_demand_factor_holds_for_a_product_or_else_for_the_store():
    def orders(rows):
        lines = lines_for(f"name,units,demand_factor\n{rows}", [BERRIES, MILK])
        return [line.order_quantity for line in sorted(lines, key=lambda line: line.title)]

    usual, promoted = orders("Berries,90,\nMilk,300,"), orders("Berries,90,1.5\nMilk,300,")
    assert (promoted[0] > 1.5 * usual[0], promoted[1]) == (True, usual[1])
    assert orders(",,1.5\nBerries,90,\nMilk,300,0") == [promoted[0], 0]


def test_an_override_replaces_its_figure_until_the_count_changes():
    morning = morning_of([BERRIES.scenario], HEADER + "Berries,90,2026-12-24,,")
    own = morning.changed(BERRIES.scenario.identity, overrides=Overrides(12, 5, 50))
    (line,) = order_lines([BERRIES], own.recounted(morning))
    assert (line.cases, line.marked_dates[0][1], line.sticker_price) == (2, 5, 1.75)
    recount = morning_of([BERRIES.scenario], HEADER + "Berries,20,,,")
    assert order_lines([BERRIES], own.recounted(recount))[0].overwritten == ()


def test_a_stores_own_headers_codes_and_dates_are_understood():
    entries = [
        BERRIES.edited(BERRIES.scenario.changed(name="0071", store=s)) for s in ("Hull", "York")
    ]
    text = "Artikelnummer;Filiale;Bestand;MHD\n71;york;80;02.01.2027\n71;York;12,0;03.01.2027"
    york, hull = sorted(
        lines_for(text, entries, MONDAY + timedelta(11)), key=lambda line: line.error
    )
    assert york.order_quantity == BERRIES.plan.decide(4, [0, 0, 12, 80]).order
    assert hull.error == NOT_COUNTED
    assert "Several stores sell" in lines_for("SKU,Qty\n0071,5", entries)[-1].error
    assert not lines_for("SKU,Qty\n0071,5", entries, store="Hull")[0].error


def test_a_table_that_is_no_count_is_refused():
    with pytest.raises(FileError, match="needs a column called units"):
        lines_for("name,price\nBerries,3")


def test_a_plan_by_the_week_counts_its_dates_in_weeks():
    (plan,) = plans([five_facts(50)], daily=False)
    line = line_for("Salad,30,2026-12-27,,\nSalad,40,2027-01-17,,", Entry(plan.scenario, plan=plan))
    assert line.order_quantity == plan.decide(plan.weekday(MONDAY), [40, 0, 0, 30]).order
    assert line.delivery_date == MONDAY + timedelta(7)


@pytest.mark.parametrize("entry", [BERRIES, SALAD], ids=["berries", "salad"])
def test_following_the_sheet_earns_what_the_plan_states(entry):
    sample = CommonRandomNumbers.of(entry.scenario, 5, 0, 1, 120)
    days = lot_by_lot.run(
        entry.scenario,
        following_the_sheet(entry.plan),
        sample.numbers.traffic[0].tolist(),
        sample.numbers.uniform[0],
    )
    earned = np.mean([day["profit"] for day in days[sample.warm_up :]])
    # The morning's markdowns may do a little better than the plan's.
    assert 0.99 < earned / entry.plan.profit < 1.03


def test_a_product_that_is_not_stocked_needs_no_count():
    plan = plan_store(five_facts(0))
    (line,) = lines_for(HEADER + "Total,1,,,", [Entry(plan.scenario, plan=plan)])
    assert (line.error, line.order_quantity, line.has_work) == ("", 0, False)


def test_a_glut_is_marked_down_though_the_plan_has_no_sticker():
    plain = Entry(BERRIES.scenario, plan=replace(BERRIES.plan, choice=ChosenRule.PRIMARY_ONLY))
    line = line_for("Berries,400,2026-12-22,,", plain)
    assert line.marked_dates == ((MONDAY + timedelta(1), line.mark_down),)
    assert line.mark_down > 10
    assert "even with stickers" in line.alerts[0]


def test_an_order_that_was_written_in_is_not_called_unusual():
    morning = morning_of([BERRIES.scenario], HEADER + "Berries,400,2026-12-25,,")
    own = morning.changed(BERRIES.scenario.identity, overrides=Overrides(48))
    said = [" ".join(order_lines([BERRIES], each)[0].alerts) for each in (morning, own)]
    assert ["far below the usual" in each for each in said] == [True, False]
