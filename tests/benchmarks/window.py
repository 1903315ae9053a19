"""Start-up, responsiveness and memory of the real window, on an X server of its own."""

import compileall
import gc
import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication

from perishgui import Project, read_scenarios, solve
from perishgui.project import Entry
from perishgui.ui import app
from perishgui.ui.kit.worker import running_jobs
from perishgui.ui.pages.range import RangePage
from perishgui.ui.panels.order_columns import OrderColumn
from perishgui.ui.tabs.convergence import ConvergenceTab
from perishgui.ui.tabs.inventory import InventoryTab
from perishgui.ui.tabs.profit_map import ProfitMapTab
from perishgui.ui.tabs.tornado import TornadoTab
from tests.benchmarks.measure import distinct_scenarios, report, seconds, side_by_side, write_table
from tests.planned import yoghurt
from tests.samples import DATA, ROOT, reference
from tests.shop import Shop, day
from tests.ui.morning import set_the_clock
from tests.ui.planner import Planner, accept, pause, pick, type_into, wait_until
from tests.x_server import x_server

# Both scripts end as soon as a plot has been painted.
EXIT_ON_PAINT = """
import os
import PySide6.QtWidgets
import pyqtgraph
paint = pyqtgraph.GraphicsView.paintEvent
pyqtgraph.GraphicsView.paintEvent = lambda self, event: (paint(self, event), os._exit(0))
"""
BARE = "app = pyqtgraph.mkQApp(); plot = pyqtgraph.plot([1, 3, 2]); app.exec()"
OURS = "from perishgui.cli import main; main([])"


def start_up():
    # As after any installation, and as the libraries already are.
    compileall.compile_dir(ROOT / "perishgui", quiet=1)
    scripts = ([sys.executable, "-c", EXIT_ON_PAINT + script] for script in (BARE, OURS))
    bare, ours = side_by_side(*(partial(subprocess.check_call, s) for s in scripts), rounds=15)
    report(
        "start-up over a bare plot's",
        f"{ours / bare:.2f} ({ours:.2f} s, {bare:.2f} s)",
        "at most 1.5",
    )


def longest_stall(work):
    """The longest time for which the event loop did not turn while `work` ran.

    The CPU time of the window's thread leaves out what other programs on the machine take.
    """
    beats = [(time.thread_time(), time.perf_counter())]
    timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: beats.append((time.thread_time(), time.perf_counter())))
    timer.start()
    work()
    pause(60)
    timer.stop()
    cpu, clock = 1000 * np.diff(beats, axis=0).max(axis=0)
    return f"{cpu:.0f} ms of CPU, {clock:.0f} ms by the clock"


def slowest_cancel(planner):
    times = []
    for delay in range(100, 1100, 100):
        planner.choose("Plan All")
        pause(delay)
        times.append(
            seconds(lambda: (planner.choose("Cancel"), wait_until(lambda: not running_jobs())))
        )
    return f"{1000 * max(times):.0f} ms"


def pictures(planner):
    planner.document.set_steady(True)
    for kind in (TornadoTab, ProfitMapTab):
        tab = planner.tab(kind)

        def appear(tab=tab):
            tab.restart()
            wait_until(lambda: tab.showing_content)
            tab.repaint()

        shown, tabu = side_by_side(appear, partial(solve, planner.scenario))
        report(f"{kind.__name__} on screen, in tabu solves", f"{shown / tabu:.1f}", "at most 5")


def memory(planner):
    def rounds(count):
        for _ in range(count):
            planner.type("unit_cost", f"{planner.scenario.unit_cost + 0.001:.3f}")
            planner.solve()
            pause(10)
        gc.collect()
        return int(re.search(r"VmRSS:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024

    planner.document.set_steady(False)
    planner.tab(InventoryTab)
    before, after = rounds(20), rounds(200)
    report(
        "memory after 200 edit-and-solve rounds",
        f"{after / before:.3f} ({before:.0f} MB, {after:.0f} MB)",
        "flat",
    )


def solve_all(planner):
    planner.document.load(Project.of(reference("plain")[0]), None, "Plain")
    planner.tab(ConvergenceTab)
    report(
        "longest stall, Plan All by tabu, 200 rows",
        longest_stall(partial(planner.solve, "Plan All")),
        "under 100 ms",
    )
    report("slowest of 10 cancels, tabu", slowest_cancel(planner), "under 200 ms")


def plan_range(planner):
    def plan_all():
        # It takes longer than a test would wait.
        planner.choose("Plan All")
        while planner.window.solving.worker.busy:
            pause(100)

    scenarios, _ = read_scenarios(DATA / "inputs" / "planner_range.csv")
    planner.document.load(Project.of(scenarios), None, "Range")
    planner.page(RangePage)
    report(
        "longest stall, planning 1,200 rows",
        longest_stall(plan_all),
        "under 100 ms",
    )
    planner.document.load(Project.of(scenarios), None, "Range")
    report("slowest of 10 cancels, store plans", slowest_cancel(planner), "under 200 ms")


def search(planner, text):
    type_into(planner.window.filter_bar.search, text)
    wait_until(lambda: planner.document.filter.search == text)


def large_chain():
    """Copies of one product with a month's records, in twenty stores."""
    (entry,) = Shop(yoghurt(), 20).run(28).project.entries
    labels = (
        {"name": f"p{at // 20}", "store": f"Store {at % 20}", "supplier": f"Supplier {at % 7}"}
        for at in range(10_000)
    )
    entries = (
        Entry(scenario, book=entry.book).planned(replace(entry.plan, history=()))
        for scenario in (entry.scenario.changed(**each) for each in labels)
    )
    return Project(tuple(entries))


def large_morning(planner, folder):
    project, page = large_chain(), set_the_clock(planner, day(28))
    view, bar = page.lists.orders, planner.window.filter_bar

    def settled(act):
        act()
        pause(20)
        while page.desk.worker.busy:
            pause(20)

    def count():
        view.table.setData(view.table.index(0, view.position(OrderColumn.STOCK)), "7")

    steps = {
        "open": partial(planner.document.load, project, folder / "chain.perish", "Chain"),
        "type a count": count,
        "undo": planner.document.undo_stack.undo,
        "select a line": lambda: view.setCurrentIndex(view.table.index(5000, 1)),
        "sort": partial(view.sortByColumn, 1, Qt.SortOrder.DescendingOrder),
        "another list": partial(page.lists.tabs.setCurrentIndex, 1),
        "search": partial(search, planner, "p49"),
        "clear the search": partial(search, planner, ""),
        "choose a store": partial(pick, bar.store, "Store 3"),
        "confirm a store": partial(planner.answering, page.confirm.click, folder),
    }
    for name, step in steps.items():
        stall = longest_stall(partial(settled, step))
        report(f"longest stall, Today with 10,000 lines: {name}", stall, "under 100 ms")


def large_results(planner):
    planner.document.load(large_chain(), None, "Chain")
    planner.window.frame.turn_to(planner.window.product)
    pause(500)
    page = planner.window.results

    def settled(act):
        act()
        pause(20)
        while not page.views or page.view.worker.busy:
            pause(20)

    steps = {
        "open the page": partial(planner.window.frame.turn_to, page),
        "by product": lambda: page.weeks.by.setCurrentIndex(3),
        "choose a store": partial(pick, planner.window.filter_bar.store, "Store 3"),
        "stickers": lambda: page.tabs.setCurrentIndex(1),
    }
    for name, step in steps.items():
        stall = longest_stall(partial(settled, step))
        report(f"longest stall, Results with 10,000 products: {name}", stall, "under 100 ms")


def large_curve(planner):
    """Copies of one plan, each of which is traced by itself."""
    plan = replace(yoghurt(), history=())
    labels = ({"name": f"p{at // 20}", "store": f"Store {at % 20}"} for at in range(10_000))
    project = Project.of(replace(plan, scenario=plan.scenario.changed(**each)) for each in labels)
    page, bar = planner.page(RangePage), planner.window.filter_bar
    gc.collect()

    def traced(act):
        act()
        pause(20)
        while page.service.worker.busy:
            pause(20)

    steps = {
        "open": partial(planner.document.load, project, None, "Chain"),
        "trace": partial(planner.window.frame.turn_to, page),
        "pick a level": partial(page.service.target.stepBy, -1),
        "sort": partial(page.view.sortByColumn, 4, Qt.SortOrder.DescendingOrder),
        "choose a store": partial(pick, bar.store, "Store 3"),
        "all stores": partial(pick, bar.store, "All stores"),
        "search": partial(search, planner, "p49"),
        "clear the search": partial(search, planner, ""),
        "rename": lambda: page.view.table.setData(page.view.table.index(0, 0), "other"),
    }
    for name, step in steps.items():
        stall = longest_stall(partial(traced, step))
        report(f"longest stall, Range with 10,000 plans: {name}", stall, "under 100 ms")


def large_range(planner, folder):
    table = write_table(folder / "range.csv", distinct_scenarios("rules", 10_000))
    planner.document.load(Project(), None, "Large")
    tab = planner.page(RangePage)

    def scroll():
        for row in range(0, 10_000, 500):
            tab.view.verticalScrollBar().setValue(row)
            pause(20)

    find = partial(search, planner)

    def bring_in(path):
        planner.answering(partial(planner.window.bringing.take, [path]), accept)
        planner.window.solving.stop()

    steps = {
        "import": partial(bring_in, table),
        "Plan All by scan": partial(planner.solve, "Plan All"),
        "sort": partial(tab.view.sortByColumn, 2, Qt.SortOrder.DescendingOrder),
        "filter": lambda: (find("row 1"), pause(50), find("")),
        "scroll": scroll,
        "select all": tab.view.selectAll,
        "edit and autosave": lambda: (planner.type("order_cost", "1"), pause(15_000)),
        "save": partial(planner.window.storage.write, folder / "large.perish"),
        "open": partial(planner.window.storage.open, folder / "large.perish"),
    }
    for name, step in steps.items():
        report(f"longest stall, 10,000 rows: {name}", longest_stall(step))
    rows = (f'{day(0)},"{s.name}",9,{s.list_price}\n' for s in planner.document.project.scenarios)
    (till := folder / "till.csv").write_text("Date,Product,Units,Price\n" + "".join(rows))
    report("longest stall, 10,000 rows: a day's sales", longest_stall(partial(bring_in, till)))
    planner.document.undo_stack.undo()
    report("slowest of 10 cancels, scan", slowest_cancel(planner), "under 200 ms")


def main():
    with x_server() as environment, tempfile.TemporaryDirectory() as folder:
        os.environ.update(environment)
        start_up()
        application = QApplication([])
        _collector = app.prepare(application)
        planner = Planner()
        planner.launch(None)
        gc.freeze()
        for part in (pictures, memory, solve_all, plan_range):
            part(planner)
        large_range(planner, Path(folder))
        large_curve(planner)
        large_morning(planner, Path(folder))
        large_results(planner)
        planner.leave()
        application.shutdown()
