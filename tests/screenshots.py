"""python -m tests.screenshots: takes the pictures in docs/images, on an X server of its own.

The staff sheet's picture needs `pdftoppm`, from Poppler.
"""

import os
import subprocess
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication

from perishgui import Project, read_scenarios
from perishgui.files.project.examples import read_example
from perishgui.model.calendar import Calendar
from perishgui.model.units import Units
from perishgui.planning.planner import plans
from perishgui.ui import app
from perishgui.ui.pages.range import RangePage
from perishgui.ui.pages.results import ResultsPage
from perishgui.ui.pages.today import TodayPage
from perishgui.ui.panels.order_columns import OrderColumn
from perishgui.ui.state.storage import SHOP
from perishgui.ui.tabs.profit_map import ProfitMapTab
from tests.benchmarks.planning import RANGE
from tests.samples import ROOT
from tests.ui.bringing import drop, read
from tests.ui.christmas import add, click_day, december, open_calendar, shop
from tests.ui.morning import click_cell, confirm, set_the_clock, show_list
from tests.ui.planner import Planner, click, pause, type_into, wait_until
from tests.ui.week import THURSDAY, follow_the_tutorial
from tests.x_server import x_server

IMAGES = ROOT / "docs" / "images"
PEACHES = {
    "list_price": "2.49",
    "unit_cost": "1.20",
    "shelf_life": "4",
    "primary_observed_sales": "35",
}
FILES = {
    "Till 2026-12-21.csv": "Date,Product,Qty,Price\n2026-12-21,Cream,17,2.5\n"
    "2026-12-21,Sprouts,14,2.5\n2026-12-21,Beef,11,2.5\n2026-12-21,Beef,4,1.75\n",
    "Count.csv": "Product,Counted\nCream,31\nCarrier bag,200\n",
    "Report.csv": "Date,Product,Quantity\n2026-12-20,Beef,2\n2026-12-21,Beef,1\n",
}


def shoot(widget, name):
    pause(500)
    assert widget.grab().save(str(IMAGES / f"{name}.png"))


def guided_entry(dialog):
    type_into(dialog.name, "Peaches", finish=False)
    for name, text in PEACHES.items():
        type_into(dialog.fields[name], text, finish=False)
    shoot(dialog, "guided-entry")
    dialog.reject()


def example_shop(planner, folder):
    planner.document.load(read_example("shop", THURSDAY), None, SHOP)
    planner.window.status.clearMessage()
    for title, name in (("Markdowns", "markdowns"), ("To count", "to-count"), ("Orders", "today")):
        view = show_list(planner, title)
        line = view.table.lines[3 if title == "Orders" else 0]
        click_cell(planner, line.title, OrderColumn.PRODUCT)
        planner.page(TodayPage)
        shoot(planner.window, name)
    confirm(planner, folder, folder / "shop.perish")
    top_of_the_page = "-png", "-singlefile", "-r", "130", "-H", "1100"
    sheet = max(folder.glob("*Staff sheet*"))
    subprocess.run(["pdftoppm", *top_of_the_page, sheet, IMAGES / "staff-sheet"], check=True)

    results = planner.page(ResultsPage)
    wait_until(results.export.isEnabled)
    shoot(planner.window, "results")
    results.tabs.setCurrentIndex(results.views.index(results.back_test))
    click(results.back_test.start)
    while results.back_test.worker.busy:
        pause(100)
    shoot(planner.window, "back-test")


def christmas(planner, folder):
    def look(dialog):
        read(dialog)
        shoot(dialog, "bring-in")
        dialog.reject()

    planner.document.load(replace(shop(), calendar=Calendar(country="GB")), None, "Shop", False)
    open_calendar(planner)
    add(planner, december(25), "Closed")
    add(planner, december(28), "No delivery", supplier="Greens")
    add(planner, december(29), "Promotion", product="Beef", last="31 Dec", percent_off="25")
    click_day(planner, december(23))
    shoot(planner.window, "calendar")
    set_the_clock(planner, december(22))
    for name, text in FILES.items():
        (folder / name).write_text(text)
    drop(planner, [folder / name for name in FILES], look)


def main():
    application = QApplication([])
    _collector = app.prepare(application)
    planner = Planner()
    planner.launch(None)
    shoot(planner.window, "window")
    shoot(planner.tab(ProfitMapTab), "profit-map")
    planner.choose("Add Product", guided_entry)
    for story in (partial(follow_the_tutorial, look=shoot), example_shop, christmas):
        with tempfile.TemporaryDirectory() as folder:
            story(planner, Path(folder))
    chain = Project.of(plans(read_scenarios(RANGE)[0][::13]))
    planner.document.load(replace(chain, units=Units(currency="£")), None, "Range", False)
    planner.page(RangePage).service.target.setValue(98)
    shoot(planner.window, "range")
    planner.leave()
    application.shutdown()


if __name__ == "__main__":
    with x_server() as environment, tempfile.TemporaryDirectory() as profile:
        os.environ.update(environment, XDG_CONFIG_HOME=profile, XDG_DATA_HOME=profile)
        main()
