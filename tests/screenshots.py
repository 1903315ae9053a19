"""python -m tests.screenshots: takes the pictures in docs/images, on an X server of its own."""

import os
import tempfile

from PySide6.QtWidgets import QApplication

from perishgui.ui import app
from perishgui.ui.tabs.profit_map import ProfitMapTab
from perishgui.ui.tabs.risk import RiskTab
from tests.samples import ROOT, TUTORIAL_ANSWERS
from tests.ui.planner import Planner, pause, type_into, wait_until
from tests.x_server import x_server


def shoot(widget, name):
    pause(500)
    assert widget.grab().save(str(ROOT / "docs" / "images" / f"{name}.png"))


def guided_entry(dialog):
    type_into(dialog.name, "Peaches", finish=False)
    for name, text in TUTORIAL_ANSWERS.items():
        type_into(dialog.fields[name], text, finish=False)
    shoot(dialog, "guided-entry")
    dialog.reject()


def fit(dialog):
    wait_until(lambda: dialog.fits)
    shoot(dialog, "fit")
    dialog.reject()


def main():
    application = QApplication([])
    _collector = app.prepare(application)
    planner = Planner()
    planner.launch(None)
    shoot(planner.window, "window")
    for kind, name in ((ProfitMapTab, "profit-map"), (RiskTab, "risk")):
        shoot(planner.tab(kind), name)
    planner.choose("Add Product", guided_entry)
    planner.choose("Sales history to fit (synthetic)", fit)
    planner.leave()
    application.shutdown()


if __name__ == "__main__":
    with x_server() as environment, tempfile.TemporaryDirectory() as profile:
        os.environ.update(environment, XDG_CONFIG_HOME=profile, XDG_DATA_HOME=profile)
        main()
