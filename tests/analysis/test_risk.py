import numpy as np
import pytest

from perishgui import solve
from perishgui.analysis.plan_risk import PLAN, assess_plan
from perishgui.analysis.risk import ONE_SHOP, TODAY, assess
from perishgui.model.units import Units
from perishgui.planning.start_up import first_days
from perishgui.steady.fixed_policies.routines import Trial
from tests.planned import YOGHURT, yoghurt
from tests.samples import PAPER


def test_risk_states_the_plans_own_figures():
    plan = yoghurt()
    exposures = assess_plan(plan).exposures
    assert [e.name for e in exposures] == [PLAN, ONE_SHOP, TODAY]
    for exposure, evaluated in zip(
        exposures, (plan.best, plan.primary_only, plan.today), strict=True
    ):
        assert exposure.profit.mean == evaluated.profit
        assert exposure.waste_percent == evaluated.waste_percent
        assert exposure.sold_out_percent == 100 - evaluated.in_stock_percent
        assert exposure.weekly_profit[2] == pytest.approx(7 * evaluated.profit, rel=0.05)
        assert (np.diff(exposure.weekly_profit) > 0).all()


def test_risk_describes_a_bad_week_and_a_rival_that_breaks_a_rule():
    risk = assess_plan(yoghurt(max_waste_percent=4))
    bad = risk.advised.weekly_profit[0]
    assert risk.verdict(Units()).startswith(f"A bad week, one in 20, earns {bad:.2f} or less")
    assert "breaks the waste cap" in risk.advice(Units())


def test_nothing_survives_a_demand_that_never_varied():
    steady = assess(solve(PAPER, "scan"), Trial(runs=2))
    planned = assess_plan(yoghurt(demand_cv=0, whole_units=False))
    for risk in (steady, planned):
        assert risk.verdict(Units()).startswith("Demand never varies")
        assert "survives" not in risk.verdict(Units())
    assert steady.advice(Units()).startswith("Use a standing order")


def test_the_steady_state_points_to_the_plan_where_weeks_are_real():
    risk = assess(solve(YOGHURT, "scan"), Trial(runs=4, periods=14))
    assert "switch to Real weeks" in risk.advice(Units())


@pytest.mark.parametrize("sales", [20, 1.5])
def test_the_first_days_follow_the_rule_in_whole_cases_at_average_demand(sales):
    plan = yoghurt(primary_observed_sales=sales, shelf_life=8)
    days = first_days(plan)
    assert (days[0].ordered, days[0].opening) == (plan.decide(0, []).order, 0)
    assert all(day.ordered % 6 == day.moved % 1 == day.sold % 1 == 0 for day in days)
    week = sum(day.sold for day in days[1:8])
    assert week == pytest.approx(7 * plan.best.means.sold, rel=0.1, abs=2)
