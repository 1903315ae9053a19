"""How close the solvers and the simulator come to known answers."""

from perishgui import Failure, TabuSettings, solve, solve_many
from perishgui.steady.fixed_policies.routines import Ordering, Routine, Trial, run_routines
from tests.benchmarks.measure import distinct_scenarios, report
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

    policy = solve(PAPER).policy
    routines = [
        *(Routine(policy, rule) for rule in Ordering),
        Routine(policy, Ordering.TOP_UP, True),
    ]
    profits = run_routines(PAPER, routines, Trial(runs=1)).outcome.profit.ravel()
    report(
        "Table 1 row 6: standing, top-up, top-up after start-up",
        " ".join(f"{p:.2f}" for p in profits),
    )
