"""The steps of docs/tutorial.md, for its test and for its pictures."""

import csv
from datetime import date, timedelta

from PySide6.QtTest import QTest

from perishgui.ui.pages.range import RangePage
from perishgui.ui.pages.today import TodayPage
from tests.ui.bringing import unfold
from tests.ui.christmas import click_day, entry, open_calendar
from tests.ui.morning import set_the_clock
from tests.ui.planner import accept, click, wait_until

# The example's own dates lie elsewhere, and end on another weekday.
THURSDAY = date(2027, 3, 11)
FRIDAY = THURSDAY + timedelta(1)


def follow_the_tutorial(planner, folder, look=lambda widget, name: None):
    """Returns the texts that the tutorial quotes. `look` is shown each view that it pictures."""
    window, steps, said = planner.window, planner.window.steps, []

    def take(step, *answers):
        planner.answering(lambda: click(step), *answers)
        wait_until(lambda: not window.solving.worker.busy)

    def lines():
        return list(planner.page(TodayPage).desk.advice.lines)

    def due():
        return {order.delivery_date for line in lines() for order in line.orders}

    def fit(dialog):
        unfold(dialog, "Fit and forecast")
        look(dialog, "fit")
        accept(dialog)

    def refresh_range(dialog):
        accept(dialog)
        said.append(dialog.cards[0].lines.text())

    today = set_the_clock(planner, THURSDAY)
    planner.choose("Save the Tutorial's Files", folder, lambda box: box.accept())
    planner.press("Ctrl+3")
    take(steps.bring, folder / "range.csv", accept)
    planner.select(planner.names.index("Dressed crab"))
    said.append(window.product.answer.headline.text())
    take(steps.sales, folder / "till.csv", fit)
    assert window.frame.current is window.range

    assert not due()
    take(today.bring, folder / "count.csv", accept)
    assert FRIDAY in due()
    assert today.header.status.text() == "Sales are in up to yesterday"
    look(window, "first-morning")
    take(today.confirm, folder, folder / "shop.perish")

    click(today.header.day.later)
    assert all(line.stock is not None and not line.is_counted for line in lines())
    click(today.header.back)

    open_calendar(planner, THURSDAY)
    planner.answering(lambda: click_day(planner, FRIDAY, QTest.mouseDClick), entry("Closed"))
    assert due() == {FRIDAY + timedelta(1)}
    assert "Confirm again" in today.standing.text()
    planner.press("Ctrl+Z")
    assert FRIDAY in due()

    service = planner.page(RangePage).service
    service.target.setValue(99)
    take(service.apply)

    _change_the_peaches_cost(folder / "range.csv")
    planner.press("Ctrl+3")
    take(steps.bring, folder / "range.csv", refresh_range)
    return said


def _change_the_peaches_cost(path):
    rows = list(csv.reader(path.read_text("utf-8").splitlines()))
    rows[1][rows[0].index("Cost price")] = "1.35"
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
