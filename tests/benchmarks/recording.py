"""What recording a chain's year costs, and whether a killed `record` loses a day."""

import random
import subprocess
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

import numpy as np

from perishgui import Project, load_project, save_project
from perishgui.files.history.guess import suggested_layout
from perishgui.files.history.table import read_history
from perishgui.files.records.reading import Reading, Source, Subject, read_recording
from perishgui.files.sheets.reader import read_sheets
from perishgui.ledger.book import Kind
from tests.benchmarks.measure import report
from tests.planned import YOGHURT
from tests.samples import ROOT

FIRST, KILLS = date(2024, 1, 1), 100


def chain(stores, products):
    return Project.of(
        YOGHURT.changed(name=f"Product {n}", store=f"Store {s}")
        for s in range(stores)
        for n in range(products)
    )


def write_till(path, project, days):
    """A fifth of the days have reduced sales too."""
    numbers, labels = np.random.default_rng(days[0]), [s.identity for s in project.scenarios]
    with path.open("w") as file:
        file.write("Date,Store,Product,Quantity,Unit price\n")
        for day in (FIRST + timedelta(each) for each in days):
            units, cheap = 1 + numbers.poisson(15, len(labels)), numbers.random(len(labels)) < 0.2
            for (name, store), sold, is_cheap in zip(labels, units, cheap, strict=True):
                file.write(f"{day},{store},{name},{sold},2.5\n")
                if is_cheap:
                    file.write(f"{day},{store},{name},{1 + sold % 4},1.75\n")
    return path


def cpu_seconds(work):
    start = time.process_time()
    return work(), time.process_time() - start


def a_year(folder):
    project = chain(20, 150)
    sheet = read_sheets(write_till(folder / "year.csv", project, range(365)), streamed=True)[0]

    def record():
        return read_recording(project, [Source(Subject.SALES, sheet)], Reading()).applied(project)

    _, read = cpu_seconds(lambda: read_history(sheet, suggested_layout(sheet)))
    recorded, seconds = cpu_seconds(record)
    save_project(recorded, path := folder / "chain.perish")
    report(
        "a year of 3,000 series, against reading its history",
        f"{seconds:.1f} s, {seconds / read:.2f} times",
        "2",
    )
    report("  the project", f"{path.stat().st_size / 1e6:.1f} MB")


def kills(folder):
    """Half of them come within the save, which the lock file's appearance gives away."""
    project, dice = chain(2, 100), random.Random(0)
    save_project(project, path := folder / "shop.perish")
    lock = folder / ".shop.perish.perishgui.lock"

    def start(day):
        till = write_till(folder / "day.csv", project, [day])
        line = sys.executable, "-m", "perishgui", "record", path, "--sales", till
        return subprocess.Popen(line, cwd=ROOT, stdout=subprocess.DEVNULL)

    def held():
        (days,) = {entry.book.days(Kind.SALES) for entry in load_project(path).entries}
        return days

    begun = time.monotonic()
    assert start(0).wait() == 0
    usual, killed, in_saves, day = time.monotonic() - begun, 0, 0, 0
    while killed < KILLS:
        before, was_locked, process = held(), lock.exists(), start(day := day + 1)
        if day % 2 or was_locked:
            time.sleep(dice.uniform(0, usual))
        else:
            while process.poll() is None and not lock.exists():
                time.sleep(0.001)
            time.sleep(dice.uniform(0, 0.05))
        process.kill()
        finished = process.wait() == 0
        after = held()
        assert after.union(before) == after, "a recorded day was lost"
        assert after.has(FIRST.toordinal() + day) or not finished
        killed, in_saves = killed + (not finished), in_saves + (lock.exists() and not was_locked)
        if day % 2 and lock.exists():
            assert start(day).wait() == 0, "the project stayed locked"
    report(
        f"{killed} kills of record, {in_saves} within a save", "no day lost, none recorded in part"
    )


def main():
    for part in (a_year, kills):
        with tempfile.TemporaryDirectory() as folder:
            part(Path(folder))
