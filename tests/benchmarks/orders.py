"""The time that the morning's orders take, and what following them earns."""

import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from perishgui import Project, load_project, read_scenarios, save_project
from perishgui.cli import main as command
from perishgui.files.counts.table import read_count
from perishgui.files.sheets.reader import read_sheets
from perishgui.model.catalogue import Catalogue
from perishgui.planning.planner import plans
from perishgui.simulation.simulator import CommonRandomNumbers
from tests import lot_by_lot
from tests.benchmarks.measure import report, side_by_side
from tests.mornings import HEADER, MONDAY, count_text, following_the_sheet
from tests.samples import DATA, reference


def files(folder, planned, count):
    entries, rows = [], []
    for index in range(count):
        plan = planned[index % len(planned)]
        scenario = plan.scenario.changed(name=f"p{index}", description=None)
        entries.append(replace(plan, scenario=scenario, history=()))
        stock = plan.week.morning(0, False) if plan.week else [0]
        rows.append(count_text(scenario.name, MONDAY, np.round(stock), (), ()).removeprefix(HEADER))
    save_project(Project.of(entries), project := folder / f"{count}.perish")
    (stock := folder / f"{count}.csv").write_text(HEADER + "\n".join(rows))
    return project, stock


def opening(project, stock):
    read_count(read_sheets(stock)[0], Catalogue(load_project(project).scenarios), MONDAY)


def ordering(project, stock):
    flags = "--stock", stock, "--date", MONDAY, "-o", stock.with_name("orders.csv")
    assert command(list(map(str, ("order", project, *flags)))) == 0


def earned(plan, dated):
    sample = CommonRandomNumbers.of(plan.scenario, 5, 0, 1, 200)
    decide, numbers = following_the_sheet(plan, dated=dated), sample.numbers
    days = lot_by_lot.run(plan.scenario, decide, numbers.traffic[0].tolist(), numbers.uniform[0])
    return np.mean([day["profit"] for day in days[sample.warm_up :]])


def main():
    planned = list(plans(read_scenarios(DATA / "inputs" / "planner_range.csv")[0][::30]))
    with tempfile.TemporaryDirectory() as folder:
        small, large = (files(Path(folder), planned, count) for count in (1000, 10_000))
        works = partial(opening, *large), partial(ordering, *large), partial(ordering, *small)
        opened, ordered, tenth = side_by_side(*works, rounds=3)
    report(
        "orders for 10,000 products, against reading",
        f"{ordered:.1f} s, {ordered / opened:.2f} times",
        "2",
    )
    report("  against a tenth of them", f"{ordered / tenth:.1f} times", "12")

    busy = list(plans(reference("busy")[0]))
    stated = np.array([plan.profit for plan in busy])
    dated, totals = (np.array([earned(plan, each) for plan in busy]) for each in (True, False))
    off, lost = 100 * (dated / stated - 1), 100 * (1 - totals / dated)
    report(
        "following the sheet, against the stated profit",
        f"{off.mean():+.2f}%, {abs(off).max():.2f}% at most",
    )
    report("  lost by counting only totals", f"mean {lost.mean():.2f}%, worst {lost.max():.2f}%")
