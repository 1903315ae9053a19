"""The first days of a store plan, from an empty shelf."""

import math

import numpy as np

from perishgui.arrays import Array
from perishgui.planning.paired_comparison import UNSEEN
from perishgui.planning.plan import StorePlan
from perishgui.simulation.records import Day, RandomNumbers
from perishgui.simulation.simulator import CommonRandomNumbers, simulate

_RUNS, _MOST_DAYS = 200, 28


def first_days(plan: StorePlan) -> list[Day]:
    """The plan's rule under average demand, from a Monday until the first delivery has gone.

    Shoppers who come one by one are never exactly average. So of many runs, from no noise at all
    to the usual amount, this is the one whose sales stay nearest to the mean.
    """
    from scipy.special import ndtr

    scenario = plan.scenario
    count = scenario.lead_time + min(max(scenario.shelf_life + 1, 7), _MOST_DAYS)
    numbers = CommonRandomNumbers.of(
        scenario, plan.seed, UNSEEN, _RUNS, math.ceil(count / 7)
    ).numbers

    def days_with(share_of_noise: Array) -> Day:
        normal = numbers.normal[:, :count] * share_of_noise.reshape(-1, 1, 1, 1)
        calm = RandomNumbers(np.ones((_RUNS, count)), ndtr(normal), normal)
        return simulate(plan.store, plan.best.rule, [calm], 0, kept_days=count).days

    usual, days = days_with(np.ones(_RUNS)), days_with(np.linspace(0, 1, _RUNS))
    means = np.mean([usual.sold, usual.discount_sold], axis=1, keepdims=True)
    strays = np.array([days.sold, days.discount_sold]) - means
    run = (strays**2 + strays.cumsum(axis=2) ** 2).sum(axis=(0, 2)).argmin()
    return [Day._make(day) for day in np.array(days)[:, run].T.tolist()]
