"""The tabu search and the scan against SciPy's differential evolution."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from perishgui import solve
from tests.benchmarks.baseline import evolve
from tests.benchmarks.measure import distinct_scenarios, report, seconds, side_by_side, write_table
from tests.samples import reference, shortfall

# Runs the command as the installed script does, then prints its peak memory.
MEASURED = """
import re, sys
from perishgui.cli import main
main(sys.argv[1:])
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


def main():
    inputs, best = reference("plain")
    solvers = {
        "tabu": lambda scenario: solve(scenario).profit,
        "evolution, tol=1e-6": partial(evolve, tol=1e-6),
        "evolution, defaults": evolve,
    }
    times, profits = dict.fromkeys(solvers, 0.0), {name: [] for name in solvers}
    for scenario in inputs:
        for name, solver in solvers.items():
            times[name] += seconds(lambda: profits[name].append(solver(scenario))) / len(inputs)  # noqa: B023
    for name in solvers:
        hits = sum(shortfall(*pair) <= 1e-6 for pair in zip(profits[name], best, strict=True))
        report(name, f"{1000 * times[name]:.1f} ms a scenario, {hits} of {len(inputs)}")
    report(
        "tabu time over evolution's at tol=1e-6",
        f"{times['tabu'] / times['evolution, tol=1e-6']:.2f}",
        "at most 1",
    )

    with tempfile.TemporaryDirectory() as name:
        folder, peaks = Path(name), []

        def scanning(table, count):
            path = write_table(folder / f"{table}{count}.csv", distinct_scenarios(table, count))
            command = [
                sys.executable,
                "-c",
                MEASURED,
                "solve",
                path,
                "--method",
                "scan",
                "-o",
                folder / "out.csv",
            ]
            return lambda: peaks.append(
                int(subprocess.check_output(command, stderr=subprocess.DEVNULL))
            )

        works = scanning("plain", 10_000), scanning("rules", 10_000), scanning("plain", 100_000)
        plain, rules, large = side_by_side(*works, rounds=3)
    speed_up = times["evolution, defaults"] / (plain / 10_000)
    report(
        "scan of 10,000 plain rows, whole process",
        f"{plain:.2f} s, {speed_up:.0f} times evolution",
        "at least 50",
    )
    report("10,000 rows with rules over plain", f"{rules / plain:.2f}", "at most 5")
    report("100,000 rows over 10,000", f"{large / plain:.1f}", "at most 12")
    report("peak memory at 100,000 rows", f"{max(peaks) / 1024:.0f} MB", "under 1 GB")
