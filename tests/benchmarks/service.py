"""One level of service for a range, beside the same target set product by product."""

import os
import time

from perishgui import TabuSettings, read_scenarios
from perishgui.analysis.service_curve import Tracer, serving
from perishgui.planning.planner import plans
from perishgui.planning.service import Service, service_of
from tests.benchmarks.measure import report
from tests.benchmarks.planning import RANGE

# Set it to 1 for the whole range.
EVERY = int(os.environ.get("EVERY_NTH_ROW", "13"))
TARGET, SETTINGS = 98, TabuSettings()


def timed(work):
    start = time.process_time()
    return work(), time.process_time() - start


def total(found):
    return Service.total(map(service_of, found))


def main():
    scenarios = read_scenarios(RANGE)[0][::EVERY]
    list(plans(scenarios[:1]))  # Loads the simulator.
    first, planning = timed(lambda: list(plans(scenarios)))
    curve, tracing = timed(lambda: Tracer().curve(first))
    report(f"tracing {len(first):,} rows, against planning them", f"{tracing / planning:.3f}")

    def describe(service):
        cost = 100 * (1 - service.profit / curve.now.profit)
        waste = f"waste {service.waste_percent:.1f}%"
        return f"{service.served_percent:.2f}%, profit -{cost:.1f}%, {waste}"

    report("the most profitable plans", describe(curve.now))
    report(f"{TARGET}% served: the curve", describe(curve.at(curve.nearest(TARGET))))
    served, seconds = timed(lambda: serving(TARGET, first, SETTINGS))
    report("  one cost for all", describe(served.total), "within 0.5")
    report("  its time, against planning once", f"{seconds / planning:.1f}")
    each = [serving(TARGET, [plan], SETTINGS).plans[0] if plan.shoppers else plan for plan in first]
    report("  each product to that level", describe(total(each)), "less profit")
    targeted = [scenario.changed(min_in_stock_percent=TARGET) for scenario in scenarios]
    report(f"  an in-stock target of {TARGET}% for each", describe(total(plans(targeted))))
