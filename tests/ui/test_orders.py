import shutil

from openpyxl import load_workbook
from perishgui.ui.tabs.orders import OrdersTab
from pypdf import PdfReader
from PySide6.QtCore import QDate, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from perishgui.ledger.count import Lot
from perishgui.ui.panels.order_model import COLUMNS, OrderColumn
from tests.mornings import MONDAY
from tests.samples import DATA, GROCERY
from tests.ui.planner import accept, cells, click, pick, type_into, wait_until

STOCK, CASES = COLUMNS.index(OrderColumn.STOCK), COLUMNS.index(OrderColumn.CASES)


def orders(planner):
    tab = planner.tab(OrdersTab)
    tab.day.setDate(QDate(2026, 12, 21))
    return planner.tab(OrdersTab)


def type_cell(planner, tab, row, column, text):
    planner.window.activateWindow()
    tab.view.setFocus()
    tab.view.setCurrentIndex(tab.table.index(row, column))
    wait_until(tab.view.hasFocus)
    QTest.keyClick(tab.view, Qt.Key.Key_F2)
    type_into(QApplication.focusWidget(), text)
    wait_until(lambda: tab.view.hasFocus() and not tab.worker.busy)


def test_from_a_range_and_a_count_to_the_staff_sheet_and_the_supplier_file(planner, tmp_path):
    header, *rows = (DATA / "inputs" / "planner_range.csv").read_text().splitlines()
    (tmp_path / "range.csv").write_text("\n".join([header, *rows[:16]]))
    (tmp_path / "count.csv").write_text("Product code,Stock\n10000,20\n10001,25\n10002,200\n")

    planner.choose("New")
    planner.choose("Import Table", tmp_path / "range.csv", accept)
    wait_until(lambda: all(planner.document.project.plans))
    tab = orders(planner)
    pick(tab.store, "Leeds")
    planner.answering(tab.load.click, tmp_path / "count.csv")
    wait_until(lambda: tab.staff.isEnabled() and not tab.worker.busy)
    row = [line.identity[0] for line in tab.table.lines].index("010000")
    type_cell(planner, tab, row, CASES, "7")
    assert cells(tab.view)[row][CASES : CASES + 2] == ["7 *", "84 *"]

    planner.answering(tab.staff.click, tmp_path / "staff.pdf")
    (page,) = (
        " ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "staff.pdf").pages
    )
    assert ("7 cases of 12 *" in page, "010002" in page, "Not counted" in page) == (
        True,
        False,
        True,
    )
    planner.answering(tab.supplier.click, tmp_path / "order.xlsx")
    _, first, second = load_workbook(tmp_path / "order.xlsx").active.values
    assert (first[:2], first[4:7], second[1]) == (("Leeds", "010000"), (7, 12, 84), "010001")


def test_typed_counts_and_overrides_undo_and_survive_reopening(launch, tmp_path):
    planner = launch(path := shutil.copy(GROCERY, tmp_path / "plan.perish"))
    tab = orders(planner)
    type_cell(planner, tab, 0, STOCK, "80")
    assert tab.view.currentIndex().row() == 1
    advised = cells(tab.view)[0][CASES]
    type_cell(planner, tab, 0, CASES, "2")
    planner.choose("Save")
    planner.press("Ctrl+Z")
    assert cells(tab.view)[0][CASES] == advised != "2 *"
    tab.view.setCurrentIndex(tab.table.index(0, STOCK))
    planner.press("Del")
    assert (len(planner.document.project.entries), cells(tab.view)[0][STOCK]) == (7, "")
    (line,) = (row for row in cells(orders(launch(path)).view) if row[0].startswith("Berries"))
    assert (line[STOCK], line[CASES]) == ("80", "2 *")


def test_a_count_is_pasted_or_typed_by_date(planner):
    tab = orders(planner)
    QApplication.clipboard().setText("Item\tCount\nMilk 1 L (illustrative)\t250\n")
    click(tab.paste)
    wait_until(lambda: tab.staff.isEnabled() and not tab.worker.busy)

    def count(dialog):
        type_into(dialog.fields[Lot(0, MONDAY)], "90", finish=False)
        click(dialog.ok)

    tab.view.setCurrentIndex(tab.table.index(0, 0))
    planner.answering(tab.by_date.click, count)
    counts = planner.document.project.morning(MONDAY).counts
    assert [count.lots for count in counts.values()] == [(Lot(250),), (Lot(90, MONDAY),)]
    type_into(tab.factor, "1.5")
    wait_until(lambda: not tab.worker.busy)
    assert "1.5 times normal" in cells(tab.view)[0][-1]


def test_no_supplier_sees_anothers_order(planner, tmp_path):
    planner.type("supplier", "Fruit & Co")
    tab = orders(planner)
    QApplication.clipboard().setText(
        "Item\tCount\nMilk 1 L (illustrative)\t0\nBerries 250 g (illustrative)\t0\n"
    )
    click(tab.paste)
    wait_until(lambda: tab.supplier.isEnabled() and not tab.worker.busy)
    click(tab.supplier)
    menu = QApplication.activePopupWidget()
    titles = [action.iconText() for action in menu.actions()]
    assert titles == ["Fruit & Co", "No supplier", "", "All in one file"]
    menu.close()
    planner.answering(menu.actions()[0].trigger, tmp_path / "order.xlsx")
    _, line = load_workbook(tmp_path / "order.xlsx").active.values
    assert (line[1], line[-1]) == ("Berries 250 g (illustrative)", "Fruit & Co")


def test_the_answer_above_the_orders_is_about_the_line_at_the_cursor(planner):
    tab = orders(planner)
    tab.view.setCurrentIndex(tab.table.index(3, STOCK))
    assert planner.scenario.identity == tab.table.lines[3].identity != tab.table.lines[0].identity
