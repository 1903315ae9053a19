"""The tornado, the map, risk, the fit and the simulator."""

import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np

from perishgui import load_project, solve
from perishgui.analysis.models import model_of
from perishgui.analysis.plan_risk import assess_plan
from perishgui.analysis.tornado import tornado
from perishgui.demand.assumptions import Assumptions
from perishgui.demand.fit import fit_groups
from perishgui.files.history.guess import suggested_layout
from perishgui.files.history.table import read_history
from perishgui.files.sheets.reader import read_sheets
from perishgui.planning.planner import plan_store
from perishgui.progress import SILENT
from perishgui.steady.fixed_policies.routines import Ordering, Routine, Trial, run_routines
from tests import lot_by_lot
from tests.benchmarks.measure import report, side_by_side
from tests.histories import simulated_history, write_history
from tests.samples import GROCERY, PAPER


def draw_map(source):
    terrain = model_of(source).terrain(source, SILENT)
    terrain.map(terrain.best.policy.transfer_age, SILENT)


def in_solves(work, sources, solver, rounds):
    pairs = (
        side_by_side(partial(work, s), partial(solver, s.scenario), rounds=rounds) for s in sources
    )
    ratios = [ours / solving for ours, solving in pairs]
    return f"{min(ratios):.1f} to {max(ratios):.1f}"


def fitting(folder, groups):
    path = folder / f"{groups}.csv"
    write_history(path, {seed: simulated_history(seed, 100) for seed in range(groups)})

    def work():
        (sheet,) = read_sheets(path)
        fit_groups(read_history(sheet, suggested_layout(sheet)).groups, Assumptions())

    return work


def peak_bytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def simulator(result):
    scenario, order = result.scenario, result.best.outcome.order_quantity
    routines = [Routine(result.policy, Ordering.STANDING)]

    def fast(periods=365):
        run_routines(scenario, routines, Trial(runs=1000, periods=periods, warm_up=0))

    def plain():
        numbers = Trial(runs=1000, periods=365, warm_up=0).numbers(scenario)
        for run in np.hstack([block.traffic for block in numbers]).tolist():
            lot_by_lot.run(scenario, lot_by_lot.fixed_policy(scenario, result.policy, order), run)

    *quick, slow = side_by_side(fast, fast, fast, plain, rounds=3)
    quick = np.median(quick)
    what = f"simulator, 1,000 runs of 365, {scenario.name[:7]}"
    report(what, f"{1000 * quick:.0f} ms, {slow / quick:.0f} times the plain one", "at least 50")
    growth = peak_bytes(lambda: fast(3650)) / peak_bytes(fast)
    report("  its memory with ten times the periods", f"{growth:.2f}", "flat")


def main():
    grocery = load_project(GROCERY).scenarios
    results = [solve(scenario) for scenario in (PAPER, *grocery)]
    plans = [plan for plan in map(plan_store, grocery) if plan.week]
    for name, work in (("tornado", tornado), ("profit map", draw_map)):
        report(f"{name}, in tabu solves", in_solves(work, results, solve, 5), "at most 5")
    for name, work, most in (
        ("tornado", tornado, 40),
        ("profit map", draw_map, 10),
        ("risk", assess_plan, 3),
    ):
        ratios = in_solves(work, plans, plan_store, 1)
        report(f"{name} of a store plan, in plans", ratios, f"at most {most}")
    simulator(solve(PAPER.changed(demand_cv=0.3, freshest_percent=70)))
    with tempfile.TemporaryDirectory() as folder:
        small, large = side_by_side(*(fitting(Path(folder), n) for n in (100, 1000)), rounds=3)
    report(
        "fit of 100,000 rows in 1,000 groups",
        f"{large:.1f} s, {large / small:.1f} times a tenth of it",
        "linear",
    )
