"""What a new window offers first, and what another project must not inherit."""

import re
from datetime import date

import pytest
from PySide6.QtWidgets import QApplication

from perishgui.ui.pages.range import RangePage
from perishgui.ui.pages.today import TodayPage
from perishgui.ui.panels.order_columns import OrderColumn
from perishgui.ui.panels.order_view import OrderView
from perishgui.ui.tabs.inventory import InventoryTab
from tests.samples import GROCERY
from tests.ui.morning import cell, type_cell
from tests.ui.planner import accept, cells, click, pause, pick, type_into, wait_until


@pytest.mark.parametrize("item", ["New", "Grocery range (illustrative)"])
def test_no_filter_or_view_outlasts_its_project(planner, item):
    bar, orders = planner.window.filter_bar, planner.page(TodayPage)
    type_into(orders.header.day.text, "2020-01-01")
    tab = planner.page(RangePage)
    pick(tab.showing, "Totals by store")
    pick(bar.store, "High Street")
    type_into(bar.search, "milk", finish=False)
    planner.choose(item)
    pause(300)
    assert (bar.store.currentText(), bar.search.text()) == ("All stores", "")
    assert len(planner.names) == len(planner.document.project.entries)
    assert tab.showing.currentText() == "Every product"
    assert planner.page(TodayPage).desk.day == date.today()


def test_nothing_is_missing_from_a_count_that_has_not_begun(planner):
    page = planner.page(TodayPage)
    assert page.header.notices.words.text().startswith("Bring in this morning's count")
    assert not page.lists.look.table.lines
    assert not page.confirm.isEnabled()
    view = page.lists.orders
    # In a narrow window the status line wraps, depending on the length of today's date.
    planner.window.resize(1366, 730)
    pause(200)
    top = view.mapTo(planner.window, view.rect().topLeft())
    type_into(page.header.factor, "a lot " * 9)
    pause(20)
    assert page.header.factor.problem.isVisible()
    assert view.mapTo(planner.window, view.rect().topLeft()) == top
    type_cell(planner, "Milk", OrderColumn.STOCK, "40")
    assert page.header.notices.words.text().startswith("6 products have no advice")


def test_table_1_gets_one_sentence_on_orders_and_not_a_warning_a_row(planner):
    planner.choose("The paper's Table 1")
    page = planner.page(TodayPage)
    assert not page.showing_content
    assert "set a lead time" in page.hint.text()


def test_the_steps_lead_from_the_example_to_this_mornings_orders(planner, tmp_path):
    steps, status = planner.window.steps, planner.window.status
    sheet = tmp_path / "range.csv"
    sheet.write_text("Product,Price,Cost,Shelf life,Sales per day\nRolls,1,0.4,1,30\n")
    assert "an example" in status.hint.text()
    assert status.table_1.isVisible()
    planner.answering(lambda: click(steps.bring), sheet, accept)
    assert planner.names == ["Rolls"]
    wait_until(lambda: not planner.window.solving.worker.busy)
    assert "Today" in status.hint.text()
    assert not status.table_1.isVisible()
    planner.type("unit_cost", "0.5")
    assert "1 product" in status.hint.text()
    click(steps.plan)
    wait_until(lambda: planner.document.current.store_plan)
    planner.press("Alt+4")
    wait_until(lambda: isinstance(QApplication.focusWidget(), OrderView))
    wait_until(lambda: planner.window.today.desk.advice)
    for keys in ("4", "Return"):
        planner.press(keys)
    wait_until(lambda: planner.document.project.mornings)
    assert cell(planner, "Rolls", OrderColumn.STOCK) == "4"
    view = planner.window.today.lists.orders
    assert view.isColumnHidden(view.position(OrderColumn.STORE))


def test_a_range_without_sales_waits_for_the_till(planner, tmp_path):
    steps, sheet = planner.window.steps, tmp_path / "range.csv"
    sheet.write_text("Product,Price (£),Cost (£),Shelf life\nPeaches 4 pack,2.49,1.2,4\n", "utf-8")
    planner.answering(lambda: click(steps.bring), sheet, accept)
    wait_until(lambda: not planner.window.solving.worker.busy)
    assert cells(planner.window.product.scenarios) == [["Peaches 4 pack", "no sales yet"]]
    assert "till export" in planner.window.status.hint.text()
    assert "could not" not in planner.window.status.currentMessage()
    assert "sales are known" in planner.tab(InventoryTab).hint.text()
    assert "No sales yet" in cells(planner.page(RangePage).view)[0]
    planner.press("Ctrl+3")
    planner.answering(lambda: click(steps.sales), GROCERY.with_name("till.csv"), accept)
    wait_until(lambda: planner.document.project.plans[0])
    assert re.search(r"profit £[\d.]+ a day", planner.window.product.answer.figures.text())


def test_table_1_is_one_click_from_the_first_launch(planner):
    click(planner.window.status.table_1)
    assert planner.document.title == "The paper's Table 1"
