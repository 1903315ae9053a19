from dataclasses import replace
from datetime import timedelta

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from perishgui import Project, load_project, save_project
from perishgui.model.calendar import Event, EventKind
from perishgui.ui.pages.calendar.page import CalendarPage
from perishgui.ui.panels.order_columns import OrderColumn
from tests.samples import csv_records
from tests.ui.christmas import (
    MONDAY,
    USUAL,
    add,
    click_day,
    december,
    demand,
    entry,
    open_calendar,
    shop,
)
from tests.ui.morning import bring_in_sales, confirm, set_the_clock, type_cell
from tests.ui.planner import cells, click, pick, type_into


@pytest.fixture
def grocer(launch, tmp_path, monkeypatch):
    monkeypatch.setenv("LC_ALL", "en_GB.UTF-8")
    save_project(shop(), tmp_path / "shop.perish")
    planner = launch(tmp_path / "shop.perish")
    open_calendar(planner)
    return planner


def events(planner):
    return list(planner.document.project.calendar.events)


def lifts(planner, day):
    page = click_day(planner, day)
    shown = cells(page.day.products) if page.day.products.isVisible() else []
    return {name: (lift, basis) for name, lift, basis in shown}


def forecast(today, line):
    """What Today draws beside the line, from this morning on."""
    return today.desk.advice.briefing.outlook(today.desk.entry(line)).forecast


def use_britain(planner):
    page = planner.page(CalendarPage)
    assert page.use_country.text() == "Use United Kingdom, England"
    click(page.use_country)
    return planner.page(CalendarPage)


def test_christmas_week_morning_by_morning(grocer, tmp_path):
    page = use_britain(grocer)
    for day in ("Fri 25 Dec", "Sat 26 Dec"):
        assert day in page.question.words.text()
        click(page.closed)
        grocer.page(CalendarPage)
    assert not page.question.isVisible()
    rush, basis = lifts(grocer, december(23))["Cream"]
    assert (float(rush[1:]), basis) == (pytest.approx(4.5, rel=0.25), "learnt from past sales")

    stock, due, lost, forecasts = {name: 5.0 * n for name, n in USUAL.items()}, {}, 0, {}
    (sheets := tmp_path / "sheets").mkdir()
    for day in map(december, range(21, 36)):
        today = set_the_clock(grocer, day)
        if day == MONDAY:
            for name, units in stock.items():
                type_cell(grocer, name, OrderColumn.STOCK, f"{units:g}")
        for line in today.desk.advice.lines:
            name = line.identity[0]
            forecasts[name, day] = forecast(today, line)
            for order in line.orders:
                due[name, order.delivery_date] = day, order.quantity
        if not demand("Cream", day):
            assert not any(line.orders for line in today.desk.advice.lines)
            continue
        confirm(grocer, *[sheets] * (day == MONDAY))
        rows = ["Date,Product,Units,Price"]
        for name in USUAL:
            stock[name] += due.get((name, day), (None, 0))[1]
            sold = min(stock[name], round(demand(name, day)))
            stock[name] -= sold
            lost += (round(demand(name, day)) - sold) * (name != "Beef")
            rows.append(f"{day},{name},{sold},2.5")
        (till := tmp_path / "till.csv").write_text("\n".join(rows))
        set_the_clock(grocer, day + timedelta(1))
        bring_in_sales(grocer, till)

    assert not {day for _, day in due} & {december(25), december(26)}
    # Monday's beef is ordered on Fridays.
    assert due["Beef", december(28)][0] == december(24)
    assert forecasts["Cream", MONDAY][2] == pytest.approx(54, rel=0.25)
    assert lost <= 0.05 * sum(demand(n, december(d)) for n in USUAL for d in range(21, 25))
    assert forecasts["Sprouts", december(35)][0] == pytest.approx(9, rel=0.2)


def test_thursdays_promotion_leaves_wednesday_alone_and_is_there_next_morning(grocer):
    def cream(morning):
        today = set_the_clock(grocer, december(morning))
        return dict(enumerate(forecast(today, today.desk.advice.lines[0]), morning))

    before = cream(15)
    page = add(grocer, december(17), "Promotion", product="Cream", percent_off="25", factor="3")
    assert cells(page.entries.view) == [["Thu 17 Dec", "Promotion, 25% off", "Cream", "×3"]]
    after = cream(15)
    assert [after[day] / before[day] for day in (16, 17, 18)] == pytest.approx([1, 3, 1])
    assert cream(16)[17] == pytest.approx(after[17], rel=0.15)


def test_an_entry_is_added_edited_and_removed_by_keyboard_with_undo(grocer):
    page, stack = grocer.page(CalendarPage), grocer.document.undo_stack
    page.grid.setFocus()
    for keys in ("Up", "Right", "Shift+Right"):
        grocer.press(keys)
    grocer.answering(lambda: grocer.press("Return"), entry("No delivery", supplier="Greens"))
    added = Event(december(15), december(16), EventKind.NO_DELIVERY, supplier="Greens")
    assert events(grocer) == [added]
    assert "No delivery: Greens" in grocer.page(CalendarPage).grid.said(december(15))

    page.entries.view.setFocus()
    grocer.answering(lambda: grocer.press("Return"), entry(last="18 Dec"))
    assert events(grocer) == [replace(added, last=december(18))]
    grocer.page(CalendarPage).entries.view.setFocus()
    grocer.press("Del")
    assert (events(grocer), len(grocer.document.project.entries)) == ([], 3)
    stack.undo()
    stack.undo()
    assert events(grocer) == [added]
    page.grid.setFocus()
    grocer.press("PgDown")
    assert grocer.page(CalendarPage).name.text() == "January 2027"
    assert [page.entries.tabs.tabText(at) for at in (0, 1)] == ["This month (0)", "All (1)"]


def test_a_bad_entry_says_why_and_keeps_the_dialog_open(grocer):
    def stumble(dialog):
        type_into(dialog.last.text, "soon")
        assert "is no date" in dialog.problem.text()
        pick(dialog.kind, "Promotion")
        click(dialog.ok)
        assert "needs a percentage off or a price" in dialog.problem.text()
        dialog.reject()

    grocer.answering(lambda: click_day(grocer, december(9), QTest.mouseDClick), stumble)
    assert not grocer.document.modified


def test_a_learnt_lift_is_overwritten_for_the_filter_or_for_one_product(grocer):
    use_britain(grocer)
    learnt = lifts(grocer, december(23))
    pick(grocer.window.filter_bar.category, "Dairy")
    assert lifts(grocer, december(23)) == {"Cream": learnt["Cream"]}
    page = grocer.page(CalendarPage)
    grocer.answering(page.day.overwrite.click, entry(factor="6"))
    pick(grocer.window.filter_bar.category, "All")
    assert lifts(grocer, december(23)) == {"Cream": ("×6", "set by you")}
    page.day.cause.setFocus()
    grocer.press("Home")
    assert lifts(grocer, december(23)) == {name: learnt[name] for name in ("Beef", "Sprouts")}

    page.day.products.setCurrentIndex(page.day.products.model().index(0, 0))
    name = cells(page.day.products)[0][0]
    grocer.answering(
        lambda: QTest.keyClick(page.day.products, Qt.Key.Key_Return), entry(factor="2")
    )
    assert [(e.category, e.name, e.factor) for e in events(grocer)] == [
        ("Dairy", None, 6),
        (None, name, 2),
    ]


def test_a_lift_with_no_past_says_so_and_asks_for_a_factor(grocer):
    page = add(grocer, december(34), "More or less", "Match day")
    assert page.day.basis.text().startswith("Not known")
    assert "Match day ?" in page.grid.said(december(34))

    def give(dialog):
        click(dialog.ok)
        assert "Give a factor" in dialog.problem.text()
        entry(factor="1.4")(dialog)

    grocer.answering(page.day.overwrite.click, give)
    assert [event.factor for event in events(grocer)] == [1.4]
    assert set(lifts(grocer, december(34)).values()) == {("×1.4", "set by you")}


def test_a_suggested_closure_can_be_denied_with_a_factor(grocer):
    page = use_britain(grocer)
    grocer.answering(page.open.click, entry(factor="0.5"))
    assert "26 Dec" in grocer.page(CalendarPage).question.words.text()
    assert lifts(grocer, december(25))["Cream"] == ("×0.5", "set by you")


def test_clashes_and_strays_are_named_and_the_calendar_is_saved_and_exported(grocer, tmp_path):
    add(grocer, december(7), "Promotion", product="Cream", last="9 Dec", percent_off="20")
    add(grocer, december(8), "Promotion", product="Cream", price="1")
    page = add(grocer, december(8), "Closed", product="Caviar")
    clash, stray = page.doubts.words.text().splitlines()
    assert clash.endswith("give “Cream” two prices.")
    assert stray.startswith("“closed, Caviar”")

    def germany(dialog):
        assert dialog.country.currentText() == "United Kingdom"
        pick(dialog.country, "Germany")
        pick(dialog.region, "Schleswig")
        click(dialog.ok)

    grocer.answering(page.country.click, germany)
    assert "Germany, Schleswig-Holstein" in grocer.page(CalendarPage).country.text()
    grocer.answering(page.export.click, tmp_path / "calendar.csv")
    assert len(csv_records((tmp_path / "calendar.csv").read_text("utf-8"))) == 3
    grocer.choose("Save")
    calendar = load_project(tmp_path / "shop.perish").calendar
    assert (calendar.country, list(calendar.events)) == ("DE-SH", events(grocer))


def test_without_products_it_says_where_to_start(planner):
    planner.document.load(Project(), None, "Empty")
    assert planner.page(CalendarPage).headline.text() == "No products yet"
