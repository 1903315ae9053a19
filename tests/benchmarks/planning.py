"""Planning a range beside SciPy's time for one steady row, and the simulator beside NumPy."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from perishgui import Policy
from perishgui.simulation.parameters import Store
from perishgui.simulation.rule import Rule
from perishgui.simulation.simulator import CommonRandomNumbers
from tests.benchmarks.baseline import evolve
from tests.benchmarks.measure import report, seconds, side_by_side
from tests.samples import DATA, five_facts, reference

RANGE = DATA / "inputs" / "planner_range.csv"
# The program reports its own peak, which then leaves out this process's.
PLAN = """import re, sys
from perishgui.cli import main
main(["plan", sys.argv[1], "-o", sys.argv[2]])
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])"""


def planning(table, folder):
    """Seconds and megabytes for the whole process."""
    command, done = [sys.executable, "-c", PLAN, table, folder / "plans.csv"], []
    time = seconds(lambda: done.append(subprocess.run(command, capture_output=True, check=True)))
    return time, int(done[0].stdout) / 1000


def in_numpy(traffic, lanes, life=4, level=30.0):
    """The least that a vectorised store must do: one weighed shelf, topped up with no lead time."""
    older = np.zeros((life, lanes))
    for factor in traffic:
        older[0] = level
        sold = np.minimum(8 * factor, older[0])
        left = np.clip(older - 0.4 * sold, 0, older[0] - sold)
        older[1:] = left[:-1] - left[-1]


def kernel_against_numpy():
    """A line search tries a few rules on one long run, which gives NumPy few lanes to fill."""
    scenario = five_facts(whole_units=False, lead_time=0)
    sample, rule = CommonRandomNumbers.of(scenario, 0, 0, 1, 200), Rule.topping_up(Policy(30, 4))
    store, traffic = Store.of(scenario), sample.numbers.traffic[0].tolist()
    sample.run(store, rule)
    ours, numpy = side_by_side(
        lambda: [sample.run(store, rule) for _ in range(8)], partial(in_numpy, traffic, 8)
    )
    period = f"{1e9 * ours / 8 / len(traffic):.0f} ns a period"
    report("compiled against NumPy, 8 rules at once", f"{numpy / ours:.0f} times, {period}")


def main():
    kernel_against_numpy()
    rows, (header, *lines) = reference("plain")[0][::4], RANGE.read_text().splitlines(True)

    def scipy():
        return seconds(lambda: [evolve(row, tol=1e-6) for row in rows]) / len(rows)

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (tenth := folder / "tenth.csv").write_text("".join([header, *lines[::10]]))
        before, (small, _), (whole, memory), after = (
            scipy(), planning(tenth, folder), planning(RANGE, folder), scipy(),
        )  # fmt: skip
    row, comparison = whole / len(lines), (before + after) / 2
    figure = f"{1000 * row:.0f} ms: {row / comparison:.2f} of SciPy's {1000 * comparison:.0f}"
    report(f"perishgui plan, {len(lines):,} rows, a row", figure, "at most 2, goal 0.5")
    report("  against a tenth of the rows", f"{whole / small:.1f} times, {memory:.0f} MB", "12")
