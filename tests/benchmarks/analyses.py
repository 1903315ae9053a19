"""The tornado, the map, the fit, the simulator and tuning."""

import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
from perishgui.store.simulation import Trial, simulate

from perishgui import load_project, solve
from perishgui.analysis.profit_map import best_by_age, profit_map
from perishgui.analysis.tornado import tornado
from perishgui.demand.assumptions import Assumptions
from perishgui.demand.fit import fit_groups
from perishgui.files.tables.history_table import read_history, suggested_layout
from perishgui.files.tables.reader import read_sheets
from perishgui.store.simulator import Ordering, Routine
from perishgui.store.tuning import tune
from tests import lot_by_lot
from tests.benchmarks.measure import report, side_by_side
from tests.histories import simulated_history, write_history
from tests.samples import GROCERY, PAPER, berries


def draw_map(result):
    best_by_age(result.scenario)
    profit_map(result.scenario, result.policy.transfer_age, [result.policy])


def in_tabu_solves(work, results, rounds):
    pairs = (
        side_by_side(partial(work, r), partial(solve, r.scenario), rounds=rounds) for r in results
    )
    ratios = [ours / tabu for ours, tabu in pairs]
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
        simulate(scenario, routines, Trial(runs=1000, periods=periods, warm_up=0))

    def plain():
        factors = np.array(list(Trial(runs=1000, periods=365, warm_up=0).traffic(scenario)))
        for run in factors.T.tolist():
            lot_by_lot.run(scenario, result.policy, order, run)

    *quick, slow = side_by_side(fast, fast, fast, plain, rounds=3)
    quick = np.median(quick)
    what = f"simulator, 1,000 runs of 365, {scenario.name[:7]}"
    report(what, f"{1000 * quick:.0f} ms, {slow / quick:.0f} times the plain one", "at least 50")
    growth = peak_bytes(lambda: fast(3650)) / peak_bytes(fast)
    report("  its memory with ten times the periods", f"{growth:.2f}", "flat")


def main():
    grocery = load_project(GROCERY).results
    examples = [solve(PAPER), *grocery]
    report("tornado, in tabu solves", in_tabu_solves(tornado, examples, 5), "at most 5")
    report("profit map, in tabu solves", in_tabu_solves(draw_map, examples, 5), "at most 5")
    for rule in Ordering:
        tuning = partial(tune, ordering=rule, trial=Trial())
        report(f"tuning, {rule}, in tabu solves", in_tabu_solves(tuning, grocery, 1), "at most 300")
    simulator(solve(PAPER.changed(demand_cv=0.3, freshest_percent=70)))
    simulator(berries())
    with tempfile.TemporaryDirectory() as folder:
        small, large = side_by_side(*(fitting(Path(folder), n) for n in (100, 1000)), rounds=3)
    report(
        "fit of 100,000 rows in 1,000 groups",
        f"{large:.1f} s, {large / small:.1f} times a tenth of it",
        "linear",
    )
