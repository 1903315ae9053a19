"""Works the Today page as a planner would."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from perishgui.ui.pages.today import TodayPage
from tests.ui.planner import accept, click, type_into, wait_until


def set_the_clock(planner, day):
    desk = planner.page(TodayPage).desk
    desk.clock = lambda: day
    desk.ticker.timeout.emit()
    return planner.page(TodayPage)


def bring_in_sales(planner, path):
    planner.answering(planner.page(TodayPage).bring.click, path, accept)
    return planner.page(TodayPage)


def show_list(planner, title):
    lists = planner.page(TodayPage).lists
    (at,) = (at for at, view in enumerate(lists.views) if view.listing.title == title)
    QTest.mouseClick(lists.tabs, Qt.MouseButton.LeftButton, pos=lists.tabs.tabRect(at).center())
    return lists.views[at]


def _index(planner, product, column):
    lists = planner.page(TodayPage).lists
    view = lists.views[lists.tabs.currentIndex()]
    (row,) = (row for row, line in enumerate(view.table.lines) if product in line.title)
    return view, view.table.index(row, view.position(column))


def cell(planner, product, column):
    return _index(planner, product, column)[1].data()


def click_cell(planner, product, column):
    view, index = _index(planner, product, column)
    view.scrollTo(index)
    planner.window.activateWindow()
    view.setFocus()
    wait_until(view.hasFocus)
    QTest.mouseClick(
        view.viewport(), Qt.MouseButton.LeftButton, pos=view.visualRect(index).center()
    )
    return view


def type_cell(planner, product, column, text):
    view = click_cell(planner, product, column)
    QTest.keyClick(view, Qt.Key.Key_F2)
    type_into(QApplication.focusWidget(), text)
    wait_until(lambda: view.hasFocus() and not planner.window.today.desk.worker.busy)


def paste_count(planner, text):
    QApplication.clipboard().setText(text)
    planner.page(TodayPage).lists.setFocus()
    planner.answering(lambda: planner.press("Ctrl+V"), accept)
    return planner.page(TodayPage)


def confirm(planner, *answers):
    planner.answering(lambda: click(planner.page(TodayPage).confirm), *answers)
    return planner.page(TodayPage)


def retype(dialog, day, what, title, text):
    """A figure in the dialog of recorded days."""
    table = dialog.table
    row = recorded_row(dialog, day, what)
    titles = [table.headerData(at, Qt.Orientation.Horizontal) for at in range(table.columnCount())]
    dialog.view.setCurrentIndex(index := table.index(row, titles.index(title)))
    QTest.keyClick(dialog.view, Qt.Key.Key_F2)
    type_into(dialog.view.indexWidget(index), text)
    QApplication.processEvents()


def recorded_row(dialog, day, what):
    table = dialog.table
    return next(
        row
        for row in range(table.rowCount())
        if str(day) in table.index(row, 0).data() and what in table.index(row, 1).data()
    )
