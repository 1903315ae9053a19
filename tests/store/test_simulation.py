import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from perishgui import Policy, SolveError, evaluate, solve, solve_many
from perishgui.model.units import Units
from perishgui.store.risk import ONE_SHOP, RECOMMENDED, TODAY, assess
from perishgui.store.simulation import Estimate, Trial, simulate
from perishgui.store.simulator import Ordering, Routine, periods
from perishgui.store.start_up import start_up_plan
from perishgui.store.tuning import tune
from tests import lot_by_lot
from tests.samples import PAPER, berries, reference, scenarios_with_policies

STANDING, TOP_UP = Ordering
NEWSVENDOR = PAPER.changed(
    shelf_life=1, primary_stock_effect=0, primary_elasticity=0, primary_scale=100, holding_cost=0,
    unit_cost=6, demand_cv=0.4,
)  # fmt: skip
NEWS_DEMAND = stats.gamma(0.4**-2, scale=100 * 0.4**2)


def mean_profits(scenario, routines, **trial):
    return simulate(scenario, routines, Trial(**trial)).outcome.profit.mean(axis=1)


def test_a_standing_order_converges_to_the_steady_state_on_every_row_of_the_paper():
    for result in solve_many(reference("paper")[0], "scan"):
        (profit,) = mean_profits(result.scenario, [Routine(result.policy, STANDING)], runs=1)
        assert profit == pytest.approx(result.profit, rel=1e-7)


def test_topping_up_needs_the_start_up_plan():
    policy = solve(PAPER, "scan").policy
    routines = [Routine(policy, STANDING), Routine(policy, TOP_UP), Routine(policy, TOP_UP, True)]
    standing, top_up, started = mean_profits(PAPER, routines, runs=1)
    assert (standing, started) == pytest.approx((1351.86, 1351.86), abs=0.005)
    assert top_up == pytest.approx(897.03, abs=0.01)


def test_each_start_up_order_leaves_the_steady_transfer_unsold():
    plan = solve(PAPER, "scan").best
    orders = start_up_plan(PAPER, plan.policy)
    moved = plan.outcome.transferred
    assert [order.closing_stock for order in orders] == pytest.approx(moved * np.arange(1, 7))
    assert orders[-1].order == pytest.approx(plan.outcome.order_quantity)


def test_start_up_orders_come_in_whole_cases_that_fit():
    result = berries()
    for order in start_up_plan(result.scenario, result.policy):
        assert order.order % 6 == 0
        assert 0 < order.opening_stock <= 120


@given(scenarios_with_policies(), st.sampled_from(Ordering), st.booleans())
def test_units_are_conserved_in_every_period(case, ordering, start_up):
    scenario, policy = case
    factors = Trial(periods=25, warm_up=0, runs=3).traffic(scenario)
    carried = 0
    for period in periods(scenario, [Routine(policy, ordering, start_up)], factors, 3):
        flows = period.flows
        opening = period.primary_opening + flows.secondary_opening
        assert opening == pytest.approx(carried + flows.order_quantity, abs=1e-8)
        carried = opening - flows.primary_sales - flows.secondary_sales - flows.waste
        assert np.min([*flows, carried]) > -1e-8
        assert period.primary_opening.max() <= (scenario.primary_capacity or np.inf) + 1e-6
        assert flows.secondary_opening.max() <= (scenario.secondary_capacity or np.inf) + 1e-6


@given(scenarios_with_policies())
def test_the_fast_simulator_agrees_with_the_plain_one(case):
    scenario, policy = case
    # A second policy of another age shares the arrays, and must not disturb the first.
    others = [Routine(Policy(policy.order_up_to, scenario.shelf_life), TOP_UP)]
    trial = Trial(periods=30, warm_up=0, runs=2)
    fast = simulate(scenario, [Routine(policy, rule) for rule in Ordering] + others, trial).outcome
    factors = np.array(list(trial.traffic(scenario)))[:, 1].tolist()
    order = evaluate(scenario, policy).outcome.order_quantity
    for row, standing_order in enumerate((order, None)):
        slow = lot_by_lot.run(scenario, policy, standing_order, factors)
        for name in slow[0]:
            unit = order * (scenario.list_price if name == "profit" else 1)
            expected = np.mean([record[name] for record in slow])
            assert getattr(fast, name)[row, 1] == pytest.approx(expected, abs=1e-6 * unit)


def test_traffic_has_the_stated_mean_variability_and_weekday_pattern():
    scenario = PAPER.changed(demand_cv=0.3, weekday_factors=(2, 1, 1, 1, 1, 1, 0.5))
    factors = np.array(list(Trial(periods=7, warm_up=0, runs=20_000).traffic(scenario)))
    assert factors.mean(axis=1) == pytest.approx(scenario.weekday_factors, rel=0.01)
    assert factors[1].std() == pytest.approx(0.3, rel=0.02)
    weekly = Trial(periods=1, warm_up=0, runs=20_000, daily=False)
    assert next(weekly.traffic(scenario)).mean() == pytest.approx(1, rel=0.01)


def test_one_period_of_life_gives_the_newsvendor_profit():
    sold = NEWS_DEMAND.expect(lambda demand: min(demand, 110))
    expected = 20 * sold - 6 * 110 - 1 * (110 - sold) - 5
    runs = simulate(NEWSVENDOR, [Routine(Policy(110, 1), STANDING)], Trial()).outcome.profit[0]
    estimate = Estimate.of(runs)
    assert abs(estimate.mean - expected) < 1.5 * (estimate.high - estimate.mean) < 0.01 * expected


def test_tuning_finds_the_newsvendor_quantity():
    tuned = tune(solve(NEWSVENDOR, "scan"), STANDING, Trial())
    assert tuned.plan.policy.order_up_to == pytest.approx(NEWS_DEMAND.ppf(14 / 21), rel=0.01)
    assert tuned.is_better
    assert "tuning gains" in tuned.verdict(Units())


def test_tuning_admits_when_there_is_no_gain():
    tuned = tune(solve(NEWSVENDOR.changed(demand_cv=0), "scan"), STANDING, Trial(runs=5))
    assert not tuned.is_better
    assert "no gain" in tuned.verdict(Units())


def test_tuning_holds_mean_waste_to_the_cap():
    tuned = tune(solve(NEWSVENDOR.changed(max_waste_percent=5), "scan"), TOP_UP, Trial())
    assert tuned.untuned_waste_percent > 15
    assert tuned.waste_percent == pytest.approx(5, abs=0.3)
    assert "Holding waste to its cap" in tuned.verdict(Units())


def test_tuning_says_when_no_policy_can_meet_the_cap():
    scenario = NEWSVENDOR.changed(max_waste_percent=1, case_size=100)
    with pytest.raises(SolveError, match="waste cap"):
        tune(solve(scenario, "scan"), STANDING, Trial())


def test_risk_compares_three_policies_under_both_rules():
    risk = assess(berries(), Trial(runs=40, periods=70))
    assert [e.name for e in risk.exposures[::2]] == [RECOMMENDED, ONE_SHOP, TODAY]
    for exposure in risk.exposures:
        assert exposure.profit.low < exposure.profit.mean < exposure.profit.high
        assert exposure.weekly_profit[2] == pytest.approx(7 * exposure.profit.mean, rel=0.06)
        assert (np.diff(exposure.primary_stock, axis=0) >= 0).all()
    assert risk.verdict(Units()).startswith("The recommendation survives:")


def test_risk_warns_off_topping_up_on_the_papers_last_row():
    risk = assess(solve(PAPER, "scan"), Trial(runs=2))
    assert risk.ordering_advice(Units()).startswith("Use a standing order: that earns 454.83")


def test_risk_says_when_todays_policy_does_better():
    result = solve(NEWSVENDOR.changed(current_order_up_to=113, order_cost=1000), "scan")
    risk = assess(result, Trial(runs=50))
    assert "does not survive" in risk.verdict(Units())
    assert "today's policy earns" in risk.verdict(Units())
    assert 10 < risk.exposures[0].losing_week_percent < 90
