import shutil
from dataclasses import replace
from datetime import date

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from perishgui import Project, load_project, save_project
from perishgui.ledger.book import Kind, Mark
from perishgui.ledger.count import Lot
from perishgui.model.calendar import Calendar, Event, EventKind
from perishgui.morning.briefing import Briefing
from perishgui.ui.pages.today import TodayPage
from perishgui.ui.panels.order_columns import OrderColumn
from tests.planned import yoghurt
from tests.samples import GROCERY
from tests.shop import MONDAY, Shop, counted, day
from tests.ui.morning import (
    cell,
    click_cell,
    confirm,
    paste_count,
    recorded_row,
    retype,
    set_the_clock,
    show_list,
    type_cell,
)
from tests.ui.planner import cells, click, pick, type_into, wait_until

STOCK, CASES, UNITS = OrderColumn.STOCK, OrderColumn.CASES, OrderColumn.UNITS
RANGE = (
    ("Kefir", "Leeds", "A/B Dairy", 0),
    ("Quark", "Leeds", "a:b dairy", 10),
    ("Skyr", "Leeds", "Zeta & Co", 200),
    ("Labneh", "York", "Zeta & Co", 400),
    ("Ayran", "York", "Zeta & Co", 5),
)


def opened(launch, project, folder, today=MONDAY):
    save_project(project, folder / "shop.perish")
    planner = launch(folder / "shop.perish")
    set_the_clock(planner, today)
    return planner


@pytest.fixture
def chain(launch, tmp_path):
    """Two stores and three suppliers, all counted on Monday."""
    plan = yoghurt()
    project = Project.of(
        replace(plan, scenario=plan.scenario.changed(name=name, store=store, supplier=supplier))
        for name, store, supplier, _ in RANGE
    )
    for at, (*_, units) in enumerate(RANGE):
        project = counted(project, 0, Lot(units), at=at)
    (tmp_path / "sheets").mkdir()
    return opened(launch, project, tmp_path)


@pytest.fixture
def shop(launch, tmp_path):
    """One product with a fortnight's records, selling half as much again as was planned."""
    return opened(launch, Shop(yoghurt(), 30).run(14).project, tmp_path, day(14))


def orders_in(path):
    return list(load_workbook(path).worksheets[0].values)[1:]


def test_one_action_confirms_saves_and_writes_each_stores_and_suppliers_sheet(chain, tmp_path):
    type_cell(chain, "Kefir", CASES, "7")
    assert cell(chain, "Kefir", UNITS) == "42 *"
    steps = chain.document.undo_stack.count()
    page = confirm(chain, folder := tmp_path / "sheets")
    assert sorted(path.name.removeprefix(f"{MONDAY} ") for path in folder.iterdir()) == [
        "Order A B Dairy.xlsx", "Order Zeta & Co.xlsx", "Order a b dairy (2).xlsx",
        "Staff sheet Leeds.pdf", "Staff sheet York.pdf",
    ]  # fmt: skip
    (line,) = orders_in(folder / f"{MONDAY} Order A B Dairy.xlsx")
    assert {"Kefir", 7, 42} <= set(line)
    york = PdfReader(folder / f"{MONDAY} Staff sheet York.pdf").pages[0].extract_text()
    assert ("Ayran" in york, "Kefir" in york) == (True, False)
    assert load_project(tmp_path / "shop.perish").entries[0].book.columns(Kind.ORDERS)[1] == [42]
    assert page.standing.text().startswith("✓ Confirmed. Wrote 5 sheets")
    assert chain.document.undo_stack.count() == steps + 1
    chain.press("Ctrl+Z")
    assert not chain.document.project.has_ledger
    assert chain.page(TodayPage).standing.text() == ""


def test_an_order_taken_back_after_confirming_is_not_left_in_the_folder(chain, tmp_path):
    confirm(chain, folder := tmp_path / "sheets")
    type_cell(chain, "Kefir", UNITS, "0")
    assert chain.window.today.standing.text().startswith("1 order not as confirmed")
    confirm(chain)
    assert orders_in(folder / f"{MONDAY} Order A B Dairy.xlsx") == []


def test_a_sheet_that_cannot_be_written_is_named_and_nothing_is_lost(chain, tmp_path):
    (blocked := tmp_path / "sheets" / f"{MONDAY} Staff sheet Leeds.pdf").mkdir()
    page = confirm(chain, blocked.parent, lambda box: box.accept())
    assert "Staff sheet Leeds.pdf: it is a folder" in chain.messages[0]
    assert len(list(blocked.parent.iterdir())) == 5
    assert load_project(tmp_path / "shop.perish").has_ledger
    assert "Not all sheets" in page.standing.text()
    blocked.rmdir()
    confirm(chain)
    assert blocked.is_file()


def test_the_chosen_store_is_confirmed_whole_whatever_the_search(chain, tmp_path):
    pick(chain.window.filter_bar.store, "Leeds")
    type_into(chain.window.filter_bar.search, "zeta")
    page = chain.page(TodayPage)
    assert [line.product for line in page.lists.orders.table.lines] == ["Skyr"]
    assert "all 3 products" in page.standing.text()
    confirm(chain, tmp_path / "sheets")
    assert [bool(e.book) for e in chain.document.project.entries] == [True] * 3 + [False] * 2


def test_the_headlines_are_the_sums_of_the_lines_and_the_largest_stake_comes_first(chain):
    page, lines = chain.page(TodayPage), Briefing(chain.document.project, MONDAY).lines()
    order, *_, at_risk = page.header.tiles
    money = chain.document.units.money
    assert order.figure.text() == money(sum(line.value for line in lines))
    assert order.detail.text().strip() == "3 products from 3 suppliers"
    assert at_risk.figure.text() == money(sum(line.at_risk for line in lines))
    looks = page.lists.look.table.lines
    assert len(looks) > 1
    assert [e.at_stake for e in looks] == sorted((e.at_stake for e in looks), reverse=True)
    assert all(alert in page.detail.alerts.text() for alert in looks[0].alerts)
    assert page.header.notices.words.text().count("usual mix of ages") == 1


def test_a_list_sorts_and_keeps_its_rows_in_place_while_counts_are_typed_down(chain):
    view = chain.page(TodayPage).lists.orders
    header = view.horizontalHeader()
    place = QPoint(header.sectionViewportPosition(view.position(STOCK)) + 20, 5)
    QTest.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=place)
    assert [line.stock for line in view.table.lines] == [0, 5, 10, 200, 400]
    click_cell(chain, "Kefir", STOCK)
    for keys in ("9", "9", "Return", "1"):
        chain.press(keys)
        QApplication.processEvents()
    wait_until(lambda: view.table.lines[0].stock == 99)
    for keys in ("2", "Return"):
        chain.press(keys)
    wait_until(lambda: [line.stock for line in view.table.lines] == [99, 12, 10, 200, 400])
    assert chain.scenario.name == "Quark"


def test_typed_counts_and_overrides_undo_and_survive_reopening(launch, tmp_path):
    planner = launch(path := shutil.copy(GROCERY, tmp_path / "plan.perish"))
    set_the_clock(planner, MONDAY)
    type_cell(planner, "Berries", STOCK, "80")
    advised = cell(planner, "Berries", CASES)
    type_cell(planner, "Berries", CASES, "2")
    planner.choose("Save")
    planner.press("Ctrl+Z")
    assert cell(planner, "Berries", CASES) == advised != "2 *"
    click_cell(planner, "Berries", STOCK)
    planner.press("Del")
    assert (len(planner.document.project.entries), cell(planner, "Berries", STOCK)) == (7, "?")
    set_the_clock(again := launch(path), MONDAY)
    assert (cell(again, "Berries", STOCK), cell(again, "Berries", CASES)) == ("80", "2 *")


def test_a_count_is_pasted_or_typed_by_date_and_the_stores_factor_applies(planner):
    set_the_clock(planner, MONDAY)
    page = paste_count(planner, "Item\tCount\nMilk 1 L (illustrative)\t50\n")

    def count(dialog):
        type_into(dialog.fields[Lot(0, MONDAY)], "90", finish=False)
        click(dialog.ok)

    click_cell(planner, "Berries", OrderColumn.PRODUCT)
    planner.answering(page.detail.by_date.click, count)
    counts = planner.document.project.morning(MONDAY).counts
    assert [count.lots for count in counts.values()] == [(Lot(50),), (Lot(90, MONDAY),)]
    usual = float(cell(planner, "Milk", UNITS))
    assert page.detail.stock.data.full_price == [90, 0, 0, 0, 0]
    type_into(page.header.factor, "1.5")
    assert float(cell(planner, "Milk", UNITS)) > usual


def test_any_product_can_be_marked_down_by_hand(chain):
    show_list(chain, "Markdowns")
    QTest.keyClick(chain.window.today.lists.everything, Qt.Key.Key_Space)
    type_cell(chain, "Ayran", OrderColumn.MARK_DOWN, "2")
    assert cell(chain, "Ayran", OrderColumn.MARK_DOWN) == "2 *"
    assert "ticker" in cell(chain, "Ayran", OrderColumn.INSTRUCTION)


def test_a_sticker_that_leaves_no_price_is_refused(chain):
    show_list(chain, "Markdowns")
    QTest.keyClick(chain.window.today.lists.everything, Qt.Key.Key_Space)
    QTest.keyClick(click_cell(chain, "Ayran", OrderColumn.STICKER), Qt.Key.Key_F2)

    def type_400():
        type_into(QApplication.focusWidget(), "400")
        wait_until(lambda: chain.messages)

    chain.answering(type_400, lambda box: box.accept())
    assert ("100" in chain.messages[0], chain.document.modified) == (True, False)


def test_the_date_follows_the_clock_unless_another_day_is_in_view(chain):
    before, page = chain.document.project, set_the_clock(chain, day(1))
    assert (page.header.date.text(), page.desk.advice.briefing.day) == ("Tuesday 3 March", day(1))
    type_into(page.header.day.text, "Mon 2026-12-28")
    set_the_clock(chain, day(2))
    assert page.desk.advice.briefing.day == date(2026, 12, 28)
    click(page.header.back)
    assert page.header.day.text.text() == "Wed 2026-03-04"
    assert chain.document.project is before


def test_the_date_is_not_changed_by_the_wheel_or_by_nonsense(chain, tmp_path):
    page = chain.page(TodayPage)
    field, place = page.header.day.text, QPointF(5, 5)
    buttons, keys = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    phase = Qt.ScrollPhase.NoScrollPhase
    turn = QWheelEvent(place, place, QPoint(), QPoint(0, 120), buttons, keys, phase, False)
    QApplication.sendEvent(field, turn)
    chain.answering(lambda: type_into(field, "Tue 2026-12-28"), lambda box: box.accept())
    assert (chain.messages, page.desk.day) == (["2026-12-28 is a Monday."], MONDAY)
    type_into(field, "28 Feb")
    assert page.desk.day == date(2026, 2, 28)


def test_another_day_is_confirmed_only_on_purpose(shop):
    click(shop.window.today.header.day.later)
    confirm(shop, "Cancel")
    assert "is not today" in shop.messages[0]
    assert not shop.document.modified


def test_the_detail_shows_the_records_the_forecast_and_the_lifts(shop):
    events = (
        Event(day(18), day(19), EventKind.CLOSED),
        Event(day(15), day(17), EventKind.DEMAND, label="Fair", factor=1.5),
    )
    shop.document.edit("Calendar", replace(shop.document.project, calendar=Calendar(events)))
    page, (entry,) = shop.page(TodayPage), shop.document.project.entries
    status = "Sales are in up to yesterday · Closed Fri 20 Mar and Sat 21 Mar"
    assert page.header.status.text() == status
    assert page.detail.lifts.text() == "Fair, Tue 17 Mar to Thu 19 Mar: demand × 1.5, your figure."
    sales, line = page.detail.sales.data, page.lists.line
    assert (sales.full_price + sales.reduced)[:14].tolist() == list(
        entry.book.columns(Kind.SALES)[1]
    )
    assert (sales.date_at(18), sales.forecast[18]) == (day(18), 0)
    assert sum(page.detail.stock.data.full_price + page.detail.stock.data.reduced) == line.stock
    assert cell(shop, "Yoghurt", STOCK) == f"≈ {line.stock:g}"
    type_cell(shop, "Yoghurt", STOCK, f"{line.stock:g}")
    assert cell(shop, "Yoghurt", STOCK) == f"{line.stock:g}"


def test_recorded_days_are_corrected_in_one_step(shop):
    before = shop.document.project

    def correct(dialog):
        retype(dialog, day(13), "Sales", "Units", "many")
        assert "⚠" in dialog.problem.text()
        retype(dialog, day(13), "Sales", "Units", "3")
        retype(dialog, day(13), "Sales", "Price", "1.25")
        dialog.view.setCurrentIndex(dialog.table.index(recorded_row(dialog, day(13), "Sales"), 4))
        QTest.keyClick(dialog.view, Qt.Key.Key_Space)
        dialog.view.selectRow(recorded_row(dialog, day(12), "Sales"))
        click(dialog.remove)
        click(dialog.ok)

    shop.answering(shop.window.today.detail.recorded.click, correct)
    old, new = before.entries[0].book, shop.document.project.entries[0].book
    assert new.columns(Kind.SALES)[1:, -1].tolist() == [3, 1.25, Mark.REDUCED]
    changed = {kind: days for kind in Kind if (days := new.changed_days(old, kind))}
    assert changed == {Kind.SALES: {day(12).toordinal(), day(13).toordinal()}}
    shop.press("Ctrl+Z")
    assert shop.document.project == before


def test_plan_all_learns_from_the_ledger_once_and_an_undo_keeps_that(shop):
    type_cell(shop, "Yoghurt", STOCK, "12")
    shop.solve("Plan All")
    assert shop.window.status.currentMessage().startswith("Learnt from the ledger for 1 product.")
    shop.press("Ctrl+Z")
    (entry,) = shop.document.project.entries
    assert entry.store_plan.scenario.primary_observed_sales == pytest.approx(30, rel=0.2)
    shop.solve("Plan All")
    assert shop.window.status.currentMessage() == "Every plan is up to date."


def test_an_edit_works_out_only_its_own_line(chain):
    before = dict(chain.page(TodayPage).desk.advice.shown)
    type_cell(chain, "Skyr", STOCK, "3")
    after = chain.window.today.desk.advice.shown
    assert [key[0] for key, line in after.items() if line is not before[key]] == ["Skyr"]


def test_each_empty_page_offers_the_next_step(planner):
    planner.choose("New")
    page = planner.page(TodayPage)
    assert (page.import_range.isVisible(), page.plan.isVisible()) == (True, False)
    planner.document.add("Add", [yoghurt().scenario])
    click(page.plan)
    wait_until(lambda: page.showing_content and page.desk.advice)
    assert [row[0] for row in cells(show_list(planner, "To count"))] == ["Yoghurt"]
