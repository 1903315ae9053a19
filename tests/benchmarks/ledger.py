"""What two years of records, and a closure in view, add to a morning's orders."""

import subprocess
import sys
import tempfile
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import numpy as np

from perishgui import Project, read_scenarios, save_project
from perishgui.ledger.book import NO_RECORDS, Kind
from perishgui.model.calendar import Calendar, Event, EventKind
from perishgui.planning.planner import plans
from perishgui.project import Entry
from perishgui.simulation.simulator import CommonRandomNumbers
from tests.benchmarks.measure import report
from tests.mornings import HEADER
from tests.samples import DATA
from tests.shop import MONDAY

SERIES, WEEKS, STORES = 3000, 104, 20
MEASURED = """
import resource, sys
from perishgui.cli import main
assert main(sys.argv[1:]) == 0
used = resource.getrusage(resource.RUSAGE_SELF)
print(used.ru_utime + used.ru_stime, used.ru_maxrss / 1000)
"""


def two_years(plan):
    """Its book up to yesterday, with a count every Monday, and this morning's stock."""
    s, count = plan.scenario, 7 * WEEKS
    sample = CommonRandomNumbers.of(s, 1, 0, 1, WEEKS + 1)
    found = sample.run(plan.store, plan.best.rule, kept_days=count + 1).days
    days = MONDAY.toordinal() - count + np.arange(count)
    sold, reduced, ordered, waste = (
        column[0, :count]
        for column in (found.sold, found.discount_sold, found.ordered, found.waste)
    )
    stock, none = (found.opening + found.discount_opening)[0], np.zeros(count)
    tables = {
        Kind.SALES: np.c_[
            np.r_[days, days], np.r_[sold, reduced],
            np.r_[none + s.list_price, found.sticker_price[0, :count]], np.r_[none, none],
        ],
        Kind.DELIVERIES: np.c_[days + s.lead_time, ordered, none],
        Kind.WASTE: np.c_[days, waste],
    }  # fmt: skip
    book = NO_RECORDS.recorded(Kind.ORDERS, np.c_[days, ordered, days + s.lead_time])
    book = book.recorded(Kind.COUNTS, np.c_[days, stock[:count], none, none, none][::7])
    for kind, rows in tables.items():
        book = book.recorded(kind, rows[rows[:, 1] > 0])
    return book, stock[count]


def chain(planned, count):
    """A project with a ledger, and a count of it."""
    entries, rows = [], []
    for index in range(count):
        plan, book, stock = planned[index % len(planned)]
        s = plan.scenario.changed(name=f"p{index // STORES}", store=f"s{index % STORES}")
        entries.append(Entry(s, plan=replace(plan, scenario=s, history=()), book=book))
        rows.append(f"{s.store},{s.name},{stock:g},,,")
    return Project(tuple(entries)), f"store,{HEADER}" + "\n".join(rows)


def ordering(folder, project, count=None):
    """CPU seconds, peak megabytes, and the file's megabytes, for the command in a new process."""
    save_project(project, path := folder / "chain.perish")
    words = ["order", path, "--date", MONDAY, "-o", folder / "orders.csv"]
    if count:
        (stock := folder / "count.csv").write_text(count)
        words += ["--stock", stock]
    command = [sys.executable, "-c", MEASURED, *map(str, words)]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    return *map(float, done.stdout.split()), path.stat().st_size / 1e6


def planned_range():
    scenarios = read_scenarios(DATA / "inputs" / "planner_range.csv")[0][::30]
    return [(plan, *two_years(plan)) for plan in plans(scenarios) if plan.week]


def main():
    planned = planned_range()
    project, count = chain(planned, SERIES)
    bare = project.with_books(dict.fromkeys((e.key for e in project.entries), NO_RECORDS))
    closure = Event(MONDAY + timedelta(2), MONDAY + timedelta(3), EventKind.CLOSED)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        ordering(folder, chain(planned, 40)[0])
        without, _, _ = ordering(folder, bare, count)
        recorded, _, size = ordering(folder, project)
        closing, _, _ = ordering(folder, replace(bare, calendar=Calendar((closure,))), count)
        report(
            f"a morning for {SERIES:,} series with a ledger, against none",
            f"{recorded:.1f} s, {recorded / without:.2f} times", "2",
        )  # fmt: skip
        report("  its file", f"{size:.0f} MB", "100")
        report(
            "a closure in view, against an ordinary morning", f"{closing / without:.2f} times", "5"
        )
        tenfold, memory, _ = ordering(folder, chain(planned, 10 * SERIES)[0])
        report("ten times the series", f"{tenfold / recorded:.1f} times", "12")
        report("  their memory", f"{memory:,.0f} MB", "2,000")
