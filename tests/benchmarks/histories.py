"""A till export of 5 million lines, on the command line and in the window."""

import csv
import os
import re
import subprocess
import sys
import tempfile
import time
from collections import deque
from datetime import timedelta
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QApplication

from perishgui.ui import app
from perishgui.ui.kit.worker import running_jobs
from tests.benchmarks.measure import report, seconds
from tests.benchmarks.solvers import MEASURED
from tests.benchmarks.window import longest_stall
from tests.exports import MONDAY
from tests.ui.planner import Planner, pause, wait_until
from tests.x_server import x_server

LINES, DAYS, PRODUCTS, STORES = 5_000_000, 365, 1_000, 3
# Reads without fitting, and then prints its peak memory as `MEASURED` does.
ONLY_READ = """
import re, sys
from pathlib import Path
from perishgui.files.history.guess import suggested_layout
from perishgui.files.history.table import read_history
from perishgui.files.sheets.reader import read_sheets
(sheet,) = read_sheets(Path(sys.argv[1]), streamed=True)
read_history(sheet, suggested_layout(sheet))
print(re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())[1])
"""


def write_till(path, kinds=PRODUCTS, evenness=20, lines=LINES):
    """Lines with times to the second, a few best sellers, a long tail, and 1% returns."""
    random, count = np.random.default_rng(0), -(-lines // DAYS)
    share = 1 / (np.arange(kinds) + evenness)
    prices = random.uniform(0.5, 9, kinds).round(2)
    with path.open("w", encoding="utf-8") as file:
        file.write("Receipt,Time,Store,SKU,Description,Qty,Line total\n")
        for number in range(DAYS):
            day = MONDAY + timedelta(number)
            products = random.choice(kinds, count, p=share / share.sum())
            units = random.choice([1, 2, 3, -1], count, p=[0.7, 0.2, 0.09, 0.01])
            columns = (
                np.sort(random.integers(8 * 3600, 20 * 3600, count)),
                random.integers(1, STORES + 1, count),
                products,
                units,
                units * prices[products],
            )
            file.writelines(
                f"{number}-{at // 9},{day} {at // 3600:02}:{at // 60 % 60:02}:{at % 60:02},"
                f"Store {store},{product:06},Fresh product {product},{sold},{total:.2f}\n"
                for at, store, product, sold, total in zip(
                    *(column.tolist() for column in columns), strict=True
                )
            )


def command(*arguments, script=MEASURED):
    """Its time, and its peak memory in MB."""
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-c", script, *map(str, arguments)], capture_output=True, check=True
    )
    return time.perf_counter() - start, int(done.stdout.split()[-1]) / 1024


def split(path):
    with path.open(newline="", encoding="utf-8") as file:
        deque(csv.reader(file), maxlen=0)


def in_the_window(path):
    def cancel(dialog):
        wait_until(lambda: dialog.status.text().startswith(f"Reading {path.name}"))
        pause(1000)
        waited = seconds(lambda: (dialog.reject(), wait_until(lambda: not running_jobs())))
        report("  Cancel while reading", f"{1000 * waited:.0f} ms", "under 200 ms")

    def load(dialog):
        def finish():
            while dialog.worker.busy:
                pause(100)

        report("  longest stall", longest_stall(finish))
        assert dialog.outcome.findings[0].fits
        dialog.reject()

    with x_server() as environment:
        os.environ.update(environment)
        application = QApplication([])
        _collector = app.prepare(application)
        planner = Planner()
        planner.launch(None)
        for step in (cancel, load):
            planner.choose("Bring In Files", path, step)
        peak = int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1])
        report("peak memory of the window", f"{peak / 1024:.0f} MB", "under 1 GB")
        planner.leave()
        application.shutdown()


def main():
    with tempfile.TemporaryDirectory() as name:
        till, wide, out = (Path(name, each) for each in ("till.csv", "wide.csv", "out.csv"))
        write_till(till)
        bare, (ours, peak) = seconds(lambda: split(till)), command("fit", till, "-o", out)
        fitted = len(out.read_text("utf-8").splitlines()) - 1
        report(
            f"fit of {till.stat().st_size / 1e6:.0f} MB over only splitting its lines",
            f"{ours / bare:.1f} ({ours:.0f} s, {bare:.1f} s), {fitted:,} series",
        )
        report("  its peak memory", f"{peak:.0f} MB", "under 1 GB")
        write_till(wide, kinds=13_500, evenness=1e9)
        peak = command(wide, script=ONLY_READ)[1]
        report("reading 40,500 series, near the limit of days", f"{peak:.0f} MB", "under 1 GB")
        with wide.open("w") as file:
            file.writelines(["12," * 149 + "12\n"] * 400_000)
        (refusal, peak), (start, least) = (
            command("solve", wide),
            command("solve", out.with_stem("none")),
        )
        report(
            "refusing 60 million cells, over refusing a missing file",
            f"{refusal / start:.1f} ({refusal:.1f} s), {peak / least:.1f} ({peak:.0f} MB)",
        )
        in_the_window(till)
