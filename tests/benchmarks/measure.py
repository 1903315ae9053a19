"""Timing, and the inputs that the benchmarks share."""

import statistics
import time

import numpy as np

from perishgui import Project
from perishgui.files.reports.csv_export import Table, write_csv
from perishgui.model.scenario import INPUTS
from tests.samples import reference


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def side_by_side(*works, rounds=5):
    """The median time of each. They take turns, so that a noisy machine slows all alike."""
    times = [[seconds(work) for work in works] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def report(what, figure, target=""):
    print(f"  {what:<58}{figure:<44}{target}", flush=True)


def distinct_scenarios(table, count, seed=0):
    """Reference rows with their costs and demand shaken, so that no two are alike."""
    random, rows = np.random.default_rng(seed), reference(table)[0]
    shaken = ("holding_cost", "order_cost", "primary_scale", "secondary_scale")
    for index in range(count):
        row = rows[index % len(rows)]
        changes = {name: getattr(row, name) * random.lognormal(0, 0.4) for name in shaken}
        yield row.changed(name=f"row {index}", **changes)


def write_table(path, scenarios):
    scenarios = Project.of(scenarios).scenarios
    used = [n for n, i in INPUTS.items() if any(getattr(s, n) != i.default for s in scenarios)]
    rows = ([getattr(scenario, name) for name in ("name", *used)] for scenario in scenarios)
    write_csv(Table(["name", *used], rows), path)
    return path
