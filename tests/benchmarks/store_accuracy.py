"""How much store plans earn beside the best known results, and whether they say so truly."""

import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from perishgui import TabuSettings, plan_store
from perishgui.planning import constraints
from perishgui.simulation.simulator import CommonRandomNumbers
from tests.benchmarks.measure import report
from tests.samples import reference, shortfall

TARGETS = {"hendrix": (0.3, 0.5), "slow": (1, 4), "busy": (1, 4), "tail": (1.5, 5)}
SEEDS = range(3)


def true_means(plan):
    """Over 450,000 periods that neither the search nor the plan's own figures have met."""
    sample = CommonRandomNumbers.of(plan.scenario, seed=2**31, stream=0, runs=16, weeks=4000)
    return sample.run(plan.store, plan.best.rule).mean.settled()


def trial(scenario, best, seed):
    plan = plan_store(scenario, TabuSettings(seed=seed))
    means = true_means(plan)
    profit = means.outcome(scenario).profit
    covered = plan.profit_low <= profit <= plan.profit_high
    kept = not constraints.broken(scenario, means)
    return 100 * shortfall(profit, best), 100 * abs(plan.profit / profit - 1), covered, kept


def main():
    for table, (mean, worst) in TARGETS.items():
        cases = [(*row, seed) for row in zip(*reference(table), strict=True) for seed in SEEDS]
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            short, off, covered, kept = np.array(list(pool.map(lambda c: trial(*c), cases))).T
        figure = f"mean {short.mean():.2f}%, worst {short.max():.2f}%"
        report(f"{table}: shortfall, {len(cases)} plans", figure, f"{mean}%, {worst}%")
        report("  stated profit against the true one", f"{off.mean():.2f}% off", "1%")
        report("  intervals that cover it; rules kept", f"{covered.mean():.0%}; {kept.mean():.0%}")
