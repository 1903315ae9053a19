from datetime import date, timedelta

import pytest

from perishgui import load_project
from perishgui.files.project.examples import read_example
from perishgui.ledger.book import Kind
from perishgui.morning.briefing import Briefing
from tests.samples import SHOP, TABLE_1


@pytest.mark.parametrize("today", [date(2025, 6, 2) + timedelta(400 * n) for n in range(7)])
def test_the_shops_ledger_ends_yesterday_on_any_weekday_and_gives_advice(today):
    project, saved = read_example("shop", today), load_project(SHOP)
    briefing = Briefing(project, today)
    assert briefing.sales_until() == today - timedelta(1)
    assert (briefing.notices(), briefing.is_confirmed()) == ([], False)
    lines = briefing.lines()
    assert any(line.orders for line in lines)
    assert not any(line.error for line in lines)
    by = project.calendar.events[0].first - saved.calendar.events[0].first
    assert by.days % 7 == 0
    assert max(event.first for event in project.calendar.events) > today
    moved, first = (p.entries[0].book.columns(Kind.DELIVERIES)[:, 0] for p in (project, saved))
    assert (moved - first).tolist() == [by.days, 0, by.days]


def test_the_papers_example_is_opened_as_it_is():
    assert read_example("paper-table-1", date(2030, 1, 1)) == load_project(TABLE_1)


def test_the_shop_orders_nothing_for_christmas_day():
    eve = date(2026, 12, 24)
    lines = Briefing(read_example("shop", eve), eve).lines()
    assert min(order.delivery_date for line in lines for order in line.orders) == date(2026, 12, 26)
