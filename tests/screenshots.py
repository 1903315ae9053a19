"""python -m tests.screenshots: takes the pictures in docs/images, on an X server of its own.

It prints what the tutorial should quote.
"""

import os
import tempfile
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QApplication

from perishgui import Project, read_scenarios
from perishgui.model.calendar import Calendar
from perishgui.planning.planner import plans
from perishgui.ui import app
from perishgui.ui.pages.range import RangePage
from perishgui.ui.state.storage import SHOP
from tests.benchmarks.planning import RANGE
from tests.samples import ROOT
from tests.ui.bringing import drop, read
from tests.ui.christmas import add, click_day, december, open_calendar, shop
from tests.ui.morning import set_the_clock
from tests.ui.planner import Planner, pause, type_into, wait_until
from tests.ui.week import follow_the_tutorial
from tests.x_server import x_server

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
    assert widget.grab().save(str(ROOT / "docs" / "images" / f"{name}.png"))


def guided_entry(dialog):
    type_into(dialog.name, "Peaches", finish=False)
    for name, text in PEACHES.items():
        type_into(dialog.fields[name], text, finish=False)
    shoot(dialog, "guided-entry")
    dialog.reject()


def christmas(planner, folder):
    def look(dialog):
        read(dialog)
        shoot(dialog, "bring-in")
        dialog.reject()

    planner.document.load(replace(shop(), calendar=Calendar(country="GB")), None, "Shop")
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
    planner.choose("Add Product", guided_entry)
    with tempfile.TemporaryDirectory() as folder:
        print(*follow_the_tutorial(planner, Path(folder), shoot), sep="\n")
    planner.choose(SHOP, "Discard")
    planner.window.frame.turn_to(planner.window.results)
    wait_until(planner.window.results.export.isEnabled)
    shoot(planner.window, "results")
    with tempfile.TemporaryDirectory() as folder:
        christmas(planner, Path(folder))
    planner.document.load(Project.of(plans(read_scenarios(RANGE)[0][::13])), None, "Range", False)
    planner.page(RangePage).service.target.setValue(98)
    shoot(planner.window, "range")
    planner.leave()
    application.shutdown()


if __name__ == "__main__":
    with x_server() as environment, tempfile.TemporaryDirectory() as profile:
        os.environ.update(environment, XDG_CONFIG_HOME=profile, XDG_DATA_HOME=profile)
        main()
