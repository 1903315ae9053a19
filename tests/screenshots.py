"""python -m tests.screenshots: takes the pictures in docs/images, on an X server of its own.

It prints what the tutorial should quote.
"""

import os
import tempfile
from pathlib import Path

from PySide6.QtWidgets import QApplication

from perishgui import Project, read_scenarios
from perishgui.planning.planner import plans
from perishgui.ui import app
from perishgui.ui.pages.range import RangePage
from perishgui.ui.state.storage import SHOP
from tests.benchmarks.planning import RANGE
from tests.samples import ROOT
from tests.ui.planner import Planner, pause, type_into, wait_until
from tests.ui.week import follow_the_tutorial
from tests.x_server import x_server

PEACHES = {
    "list_price": "2.49",
    "unit_cost": "1.20",
    "shelf_life": "4",
    "primary_observed_sales": "35",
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
    planner.document.load(Project.of(plans(read_scenarios(RANGE)[0][::13])), None, "Range", False)
    planner.page(RangePage).service.target.setValue(98)
    shoot(planner.window, "range")
    planner.leave()
    application.shutdown()


if __name__ == "__main__":
    with x_server() as environment, tempfile.TemporaryDirectory() as profile:
        os.environ.update(environment, XDG_CONFIG_HOME=profile, XDG_DATA_HOME=profile)
        main()
