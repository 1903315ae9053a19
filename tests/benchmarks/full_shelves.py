"""Plans for a display that sells, a capacity that binds, a lead time of 2 and shoppers who take the
oldest, against a rule that an evolution strategy has tuned at length.
"""

import numpy as np

from perishgui import TabuSettings, plan_store
from perishgui.planning.constraints import OVERFULL_SHARE
from perishgui.simulation.simulator import CommonRandomNumbers
from tests.benchmarks.measure import report
from tests.samples import reference, shortfall

# A row of `busy`, with its stock effect, freshest percent, capacity in days of sales, and life.
VARIANTS = [
    (8, 0.25, 0, 2.5, 5), (4, 0.25, 0, 2.2, 5), (10, 0.25, 0, 4, 7), (22, 0.17, 0, 2, 9),
    (13, 0.25, 40, 2.4, 7), (1, 0.25, 0, 1.9, 3), (18, 0.25, 0, 4, 7), (6, 0.25, 0, 3.6, 5),
    (17, 0.25, 0, 2.2, 4), (19, 0.25, 40, 2, 4),
]  # fmt: skip
# The first steps of the strategy, for what it tunes besides the levels and the ceiling.
STEPS = {"weight": 0.03, "last_day_share": 0.1, "recent_weight": 0.03, "spread": 0.1}
STEPS |= dict.fromkeys(("keep", "reserve", "early_keep", "early_reserve"), 0.2)
GENERATIONS, OFFSPRING, PARENTS = 45, 24, 8


def variant(row, effect, freshest, days, life):
    s = reference("busy")[0][row]
    capacity = round((0.95 * days * s.list_price_rate) ** (1 / (1 - effect)))
    return s.changed(
        primary_stock_effect=effect, freshest_percent=freshest, lead_time=2, shelf_life=life,
        primary_capacity=capacity,
    )  # fmt: skip


def earned(plan, rule, stream=0, weeks=8000):
    """The profit and the share of overfull mornings, in weeks that the plan has not met."""
    sample = CommonRandomNumbers.of(plan.scenario, 2**31, stream, 1, weeks)
    means = sample.run(plan.store, rule).mean.settled()
    return means.outcome(plan.scenario).profit, means.overfull


def tuned(plan, rule):
    """The best profit that keeps the capacity, among that rule's neighbours and lower levels."""
    random, capacity = np.random.default_rng(0), plan.store.capacity
    names = ["ceiling", "early_fill", *STEPS]
    steps = np.array([*[0.03 * capacity] * 9, *STEPS.values()])

    def rule_at(point):
        values = (point * steps).tolist()
        return rule._replace(levels=tuple(values[:7]), **dict(zip(names, values[7:], strict=True)))

    def loss(point):
        profit, overfull = earned(plan, rule_at(point), 1, 600)
        excess = max(overfull - OVERFULL_SHARE, 0)
        return excess * (0.6 + 10 * excess) - profit / plan.profit

    point = np.array([*rule.levels, *(getattr(rule, name) for name in names)]) / steps
    covariance, weights = np.eye(len(point)), np.log((PARENTS + 0.5) / np.arange(1, PARENTS + 1))
    weights /= weights.sum()
    for _ in range(GENERATIONS):
        moves = random.multivariate_normal(0 * point, covariance, OFFSPRING)
        best = np.array(sorted(moves, key=lambda move: loss(point + move))[:PARENTS])
        point += weights @ best
        covariance = 0.85 * covariance + 0.15 * (best.T * weights) @ best
    while (found := earned(plan, rule_at(point)))[1] > OVERFULL_SHARE:
        point[:8] -= 0.1
    return found[0]


def main():
    short, overfull = [], []
    for scenario in (variant(*each) for each in VARIANTS):
        plans = [plan_store(scenario, TabuSettings(seed=seed)) for seed in range(3)]
        profits, shares = zip(*(earned(plan, plan.best.rule) for plan in plans), strict=True)
        best = max(*profits, *(tuned(plan, plan.best.rule) for plan in plans[:2]))
        short += [100 * shortfall(profit, best) for profit in profits]
        overfull += shares
    report(
        f"shortfall, {len(short)} plans",
        f"mean {np.mean(short):.2f}%, worst {max(short):.2f}%",
        "1%, 2%",
    )
    report("  overfull mornings", f"{max(overfull):.1%} at most", "5%")
