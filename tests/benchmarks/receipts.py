"""A million receipt lines, read and summed by us and by DuckDB, each in a fresh process."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.histories import write_till
from tests.benchmarks.measure import report

# Imports are not timed.
TIMED = """
import sys, time
from pathlib import Path
path = Path(sys.argv[1])
{}
wall, cpu = time.perf_counter(), time.process_time()
{}
print(time.perf_counter() - wall, time.process_time() - cpu, units)
"""
IMPORTS = """
from perishgui.files.history.flat import FlatTable
from perishgui.files.history.guess import suggested_layout
from perishgui.files.history.lines import Lines, sales_lines
from perishgui.files.history.sample import Sample
from perishgui.files.history.table import read_history
from perishgui.files.history.tally import Sum
from perishgui.files.sheets.reader import read_sheets
from perishgui.progress import SILENT
"""
SUMS = """
(sheet,) = read_sheets(path, streamed=True)
layout = suggested_layout(sheet)
lines = Lines(Sample(FlatTable(sheet, layout.header)), layout, None, {})
units = sales_lines(*lines.read(SILENT))[1][Sum.UNITS].sum()
"""
HISTORIES = """
(sheet,) = read_sheets(path, streamed=True)
units = sum(g.primary.units.sum() for g in read_history(sheet, suggested_layout(sheet)).groups)
"""
DUCKDB = """
query = 'select Store, SKU, "Time"::date, sum(Qty) units, sum("Line total") from read_csv(?)'
units = duckdb.execute(query + " group by all", [str(path)]).fetchnumpy()["units"].sum()
"""


def timed(imports, work, path):
    command = [sys.executable, "-c", TIMED.format(imports, work), str(path)]
    return [
        *map(float, subprocess.run(command, capture_output=True, check=True).stdout.split()[-3:])
    ]


def main(rounds=3):
    works = [("import duckdb, numpy", DUCKDB), (IMPORTS, SUMS), (IMPORTS, HISTORIES)]
    with tempfile.TemporaryDirectory() as name:
        write_till(path := Path(name, "till.csv"), lines=1_000_000)
        runs = [[timed(*work, path) for work in works] for _ in range(rounds)]
    rival, sums, histories = np.median(runs, axis=0)
    assert sums[2] == rival[2]
    for what, ours, target in (
        ("read and summed", sums, "at most 5"),
        ("made into 3,000 histories too", histories, ""),
    ):
        for at, clock in enumerate(("time", "CPU time")):
            figure = f"{ours[at] / rival[at]:.1f} ({ours[at]:.2f} s, {rival[at]:.2f} s)"
            report(f"{what}: {clock} over DuckDB's", figure, target)
