from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from perishgui import TabuSettings, plan_store
from perishgui.analysis.service_curve import Tracer, serving
from perishgui.analysis.waste_levers import largest_wasters, levers
from perishgui.model.units import Units
from perishgui.planning.service import Service, service_of
from perishgui.progress import SILENT, Cancelled, Progress
from tests.samples import five_facts

QUICK = TabuSettings(iterations=4)


@cache
def small_range():
    scenarios = (
        five_facts(20, shelf_life=2), five_facts(12, shelf_life=3, case_size=6),
        five_facts(30, shelf_life=1), five_facts(1.5, shelf_life=2, case_size=12), five_facts(0),
    )  # fmt: skip
    return [plan_store(scenario, QUICK) for scenario in scenarios]


def test_the_curve_starts_at_todays_plans_and_service_costs_waste_and_profit():
    curve = Tracer().curve(small_range())
    assert curve.now == pytest.approx(Service.total(map(service_of, small_range())))
    assert curve.at(0) == pytest.approx(curve.now)
    assert (np.diff(curve.levels.served_percent) > 0).all()
    assert (np.diff(curve.levels.profit) <= 0).all()
    assert curve.levels.served_percent[-1] > 99
    assert curve.levels.waste_cost[-1] > 2 * curve.now.waste_cost


def test_the_shoppers_of_a_product_that_is_not_stocked_count_as_lost():
    dropped = small_range()[3]
    assert dropped.plan_name == "do not stock"
    curve = Tracer().curve([dropped])
    assert (curve.now.lost, curve.now.served_percent) == (pytest.approx(1.5), 0)
    assert curve.levels.served_percent[-1] > 90


def test_a_plan_saved_without_its_lost_sales_is_simulated_again():
    plan = small_range()[0]
    best = replace(plan.best, means=plan.best.means._replace(lost=0.0))
    saved = replace(plan, **{plan.choice.value: best})
    assert saved.served_percent is None
    assert Tracer().curve([saved]).now.served_percent == pytest.approx(plan.served_percent, abs=0.5)


def test_the_picked_level_is_met_by_one_cost_and_can_be_given_back():
    served = serving(98, small_range(), QUICK)
    assert served.total.served_percent == pytest.approx(98, abs=0.5)
    assert {p.scenario.lost_sale_percent for p in served.plans} == {served.lost_sale_percent}
    assert "nearest" not in served.text(Units())
    back = serving(50, served.plans, QUICK)
    assert back.plans == small_range()
    assert "Serving fewer would earn no more" in back.text(Units())


def test_a_level_beyond_reach_says_so():
    weekly = plan_store(five_facts(20, shelf_life=3, delivery_days="mon"), QUICK)
    served = serving(95, [weekly], QUICK)
    assert served.total.served_percent < 100 * 3 / 7 + 0.5
    assert "nearest to 95%" in served.text(Units())


def test_tracing_can_be_cancelled():
    with pytest.raises(Cancelled):
        Tracer().curve(small_range(), Progress(is_cancelled=lambda: True))


def test_each_lever_is_worth_what_planning_with_it_gives():
    scenario = five_facts(3.5, shelf_life=3, case_size=12)
    plan = plan_store(scenario, QUICK)
    assert largest_wasters([small_range()[3], plan]) == [plan]
    found = levers([plan], QUICK, SILENT)
    by_change = {lever.change: lever for lever in found}
    longer = plan_store(scenario.changed(shelf_life=4), QUICK)
    assert by_change["A life of 4 days, not 3"].profit_gained == longer.profit - plan.profit
    assert by_change["A case of 6, not 12"].after.scenario.case_size == 6
    savings = [lever.waste_saved for lever in found]
    assert savings == sorted(savings, reverse=True)
    assert min(savings) > 0


def test_a_further_delivery_splits_the_longest_wait():
    plan = plan_store(five_facts(30, shelf_life=5, delivery_days="mon wed"), QUICK)
    changes = {lever.change for lever in levers([plan], QUICK, SILENT)}
    assert changes & {"A delivery on Friday too", "A delivery on Saturday too"}
