"""Five mornings in a row, through the real widgets."""

import subprocess
import sys
from datetime import timedelta

from openpyxl import load_workbook

from perishgui import Project, load_project, save_project
from perishgui.ledger.book import Kind
from perishgui.locations import recovery_folder
from perishgui.ui.panels.order_columns import OrderColumn
from tests.planned import yoghurt
from tests.samples import ROOT
from tests.shop import day
from tests.ui.morning import bring_in_sales, cell, confirm, retype, set_the_clock, type_cell
from tests.ui.planner import click, wait_until

SOLD, FIRST_COUNT, FAILED = 15, 40, 2
# The third morning has a process of its own, which dies as soon as its work is in the autosave.
KILLED = """
import os, sys, appdirs
from pathlib import Path
from PySide6.QtWidgets import QApplication
appdirs.user_data_dir = lambda *_, **__: Path(sys.argv[2])
application = QApplication([])
from tests.ui.test_mornings import the_delivery_fails
from tests.ui.planner import Planner
planner = Planner()
planner.launch(Path(sys.argv[1]))
the_delivery_fails(planner, Path(sys.argv[1]).parent)
os.kill(os.getpid(), 9)
"""


def begin(planner, folder, morning):
    set_the_clock(planner, day(morning))
    till = folder / "till.csv"
    till.write_text(f"Date,Product,Units,Price\n{day(morning - 1)},Yoghurt,{SOLD},2.5\n")
    return bring_in_sales(planner, till)


def the_delivery_fails(planner, folder):
    def nothing_came(dialog):
        retype(dialog, day(FAILED), "taken as ordered", "Units", "0")
        click(dialog.ok)

    def is_kept():
        files = recovery_folder().glob("*.perish")
        return any(load_project(file).entries[0].book.days(Kind.DELIVERIES).bits for file in files)

    planner.answering(begin(planner, folder, FAILED).detail.recorded.click, nothing_came)
    wait_until(is_kept)


def test_five_mornings_with_one_count_a_failed_delivery_a_kill_and_a_recovery(launch, tmp_path):
    # A long life and no markdowns, so that the stock is what came less what was sold.
    plan = yoghurt(shelf_life=9, secondary_scale=0.001, discount_steps=(1,))
    save_project(Project.of([plan]), path := tmp_path / "shop.perish")
    (sheets := tmp_path / "sheets").mkdir()
    planner, stock, due = launch(path), FIRST_COUNT, {}
    for morning in range(5):
        if not morning:
            set_the_clock(planner, day(0))
            type_cell(planner, "Yoghurt", OrderColumn.STOCK, str(FIRST_COUNT))
        elif morning == FAILED:
            assert due.pop(day(morning)) > 0
            planner.choose("Quit")
            command = [sys.executable, "-c", KILLED, path, recovery_folder().parent]
            killed = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=90)
            assert killed.returncode in (-9, 9), killed.stderr
            planner = launch(path, "Recover")
            assert planner.window.frame.current.title == "Today"
            set_the_clock(planner, day(morning))
        else:
            begin(planner, tmp_path, morning)
        page = planner.window.today
        if morning:
            stock += due.get(day(morning), 0) - SOLD
            assert cell(planner, "Yoghurt", OrderColumn.STOCK) == f"≈ {stock:g}"
            assert page.header.status.text() == "Sales are in up to yesterday"
            assert not page.header.notices.isVisible()
        units = page.lists.line.order_quantity
        assert confirm(planner, *[sheets] * (not morning)).standing.text().startswith("✓")
        due[day(morning) + timedelta(1)] = units
        if units:
            rows = load_workbook(sheets / f"{day(morning)} Order.xlsx").active.values
            assert any({"Yoghurt", units} <= set(row) for row in rows)
    book = load_project(path).entries[0].book
    assert book.columns(Kind.SALES)[1].tolist() == [SOLD] * 4
    assert [book.days(kind).bits.bit_count() for kind in (Kind.COUNTS, Kind.ORDERS)] == [1, 5]
    assert len(list(sheets.glob("*.pdf"))) == 5
