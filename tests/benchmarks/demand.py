"""How close the fit comes to known demand, and the forecast's speed beside AutoETS."""

from importlib.util import find_spec

import numpy as np

from perishgui.demand.assumptions import Assumptions
from perishgui.demand.estimator import estimate
from perishgui.demand.fit import fit_groups, fit_shop
from perishgui.demand.forecast import forecast
from perishgui.demand.history import Group
from perishgui.model.calendar import Calendar
from tests.benchmarks.measure import report, side_by_side
from tests.histories import WEEK, counted_history, drifting, simulated_history, till_history

KINDS = {
    "steady": simulated_history,
    "drifting": lambda seed: simulated_history(seed, level=drifting(seed, 1500, 0.01)),
    "2 a day in whole units": counted_history,
}


def effects():
    for kind, history in KINDS.items():
        curves = [estimate(history(seed), None, None) for seed in range(200)]
        for name, truth, tolerance in (("stock_effect", 0.3, 0.03), ("elasticity", 1.5, 0.1)):
            errors = np.array([getattr(curve, name) - truth for curve in curves])
            reach = 1.96 * np.array([getattr(curve, f"{name}_se") for curve in curves])
            report(
                f"{kind}: {name} = {truth}",
                f"bias {errors.mean():.4f}, sd {errors.std():.3f}, "
                f"{np.mean(abs(errors) <= tolerance):.1%} within {tolerance}",
                f"intervals cover {np.mean(abs(errors) <= reach):.1%}",
            )


def levels():
    for kind, sales, step in (("steady", 50, 0), ("drifting", 50, 0.02), ("2 a day", 2, 0)):
        found = []
        for seed in range(200):
            level = drifting(seed, 371, step)
            history = till_history(seed, 371, sales, level=level)
            fit, week = fit_shop(history.take(slice(364))), history.units[364:]
            coming, truth = forecast(fit), sales * level[363] * WEEK.mean()
            net_of_offers = (history.units * (history.price / 3) ** 1.5)[336:364]
            found.append([
                fit.demand.typical.sales / truth - 1, net_of_offers.mean() / truth - 1,
                fit.demand.variability, np.mean((coming.low <= week) & (week <= coming.high)),
            ])  # fmt: skip
        ours, plain, variability, covered = np.array(found).T
        report(
            f"{kind}: today's level, after a year of till sales",
            f"bias {ours.mean():.1%}, error {np.hypot(ours.mean(), ours.std()):.1%}, "
            f"four weeks' mean {np.hypot(plain.mean(), plain.std()):.1%}",
            f" variability {variability.mean():.3f} (0.3), band covers {covered.mean():.1%}",
        )


def fitted_forecast(history):
    (fit,) = fit_groups([Group("", history)], Assumptions(), calendar=Calendar(country="GB"))
    return forecast(fit.primary)


def speed():
    what = "fit and forecast of a year, over AutoETS"
    if not find_spec("statsforecast"):
        report(what, "not measured: install the benchmark extra")
        return
    from statsforecast.models import AutoETS

    tills = [till_history(seed, level=drifting(seed, 364)) for seed in range(10)]
    shelves = [simulated_history(seed, 364, level=drifting(seed, 364)) for seed in range(10)]
    for kind, histories in (("till sales", tills), ("with sell-outs", shelves)):
        ours, theirs = side_by_side(
            lambda each=histories: [fitted_forecast(history) for history in each],
            lambda each=histories: [AutoETS(7).forecast(h.units, 7, level=[80]) for h in each],
        )
        report(f"{what}, {kind}", f"{ours / theirs:.3f} ({100 * ours:.1f} ms each)", "at most 0.1")


def main():
    effects()
    levels()
    speed()
