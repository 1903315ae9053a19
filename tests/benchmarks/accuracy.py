"""How close the solvers, the fit and the simulator come to known answers."""

import numpy as np
from perishgui.store.simulation import Trial, simulate

from perishgui import Failure, TabuSettings, solve, solve_many
from perishgui.demand.estimator import estimate
from perishgui.store.simulator import Ordering, Routine
from tests.benchmarks.measure import distinct_scenarios, report
from tests.histories import simulated_history
from tests.samples import PAPER, reference, shortfall


def reached(what, inputs, best, method, tolerance, seeds=(0,)):
    gaps = [
        1 if isinstance(answer, Failure) else shortfall(answer.profit, known)
        for seed in seeds
        for answer, known in zip(
            solve_many(inputs, method, TabuSettings(seed=seed)), best, strict=True
        )
    ]
    within = sum(gap <= tolerance for gap in gaps)
    report(f"{what}, within {tolerance:g}", f"{within} of {len(gaps)}, worst {max(gaps):.1e}")


def main():
    reached("tabu, paper, 20 seeds", *reference("paper"), "tabu", 1e-6, range(20))
    reached("scan, paper", *reference("paper"), "scan", 1e-6)
    for table, tolerance in (("plain", 1e-6), ("rules", 1e-4)):
        reached(f"tabu, {table}", *reference(table), "tabu", tolerance)
        reached(f"scan, {table}", *reference(table), "scan", 1e-6)
        scanned = solve_many(list(distinct_scenarios(table, 400)), "scan")
        solved = [answer for answer in scanned if not isinstance(answer, Failure)]
        fresh = [r.scenario for r in solved], [r.profit for r in solved]
        reached(f"tabu against the scan, fresh {table} rows", *fresh, "tabu", tolerance)

    curves = [estimate(simulated_history(seed), None, None) for seed in range(200)]
    for name, truth, tolerance in (("stock_effect", 0.3, 0.03), ("elasticity", 1.5, 0.1)):
        errors = np.array([getattr(curve, name) - truth for curve in curves])
        reach = 1.96 * np.array([getattr(curve, f"{name}_se") for curve in curves])
        report(
            f"fit of {name} = {truth}, 200 histories of 1,500 periods",
            f"bias {errors.mean():.4f}, sd {errors.std():.3f}, "
            f"{np.mean(abs(errors) <= tolerance):.1%} within {tolerance}",
            f"intervals cover {np.mean(abs(errors) <= reach):.1%}",
        )

    policy = solve(PAPER).policy
    routines = [
        *(Routine(policy, rule) for rule in Ordering),
        Routine(policy, Ordering.TOP_UP, True),
    ]
    profits = simulate(PAPER, routines, Trial(runs=1)).outcome.profit.ravel()
    report(
        "Table 1 row 6: standing, top-up, top-up after start-up",
        " ".join(f"{p:.2f}" for p in profits),
    )
