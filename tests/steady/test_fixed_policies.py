import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from perishgui import Policy, SolveError, evaluate, solve, solve_many
from perishgui.simulation.confidence import ConfidenceInterval
from perishgui.steady.fixed_policies.routines import (
    Ordering,
    Routine,
    Trial,
    run_routine,
    run_routines,
)
from perishgui.steady.fixed_policies.start_up import start_up_plan
from perishgui.steady.fixed_policies.tuning import tuned_policy
from tests import lot_by_lot
from tests.samples import (
    NEWS_DEMAND,
    NEWSVENDOR,
    PAPER,
    berries,
    reference,
    scenarios_with_policies,
)

STANDING, TOP_UP = Ordering


def mean_profits(scenario, routines, **trial):
    return run_routines(scenario, routines, Trial(**trial)).outcome.profit.mean(axis=1)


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


@given(scenarios_with_policies(), st.sampled_from(Ordering), st.booleans(), st.integers(0, 3))
def test_units_are_conserved_in_every_period(case, ordering, start_up, lead_time):
    scenario, policy = case[0].changed(lead_time=lead_time), case[1]
    trial = Trial(periods=25, warm_up=0, runs=3)
    days = run_routine(scenario, Routine(policy, ordering, start_up), trial, kept_days=25).days
    arrived = np.pad(days.ordered, ((0, 0), (lead_time, 0)))[:, :25]
    opening = days.opening + days.discount_opening
    carried = opening - days.sold - days.discount_sold - days.waste
    assert opening == pytest.approx(np.pad(carried, ((0, 0), (1, 0)))[:, :25] + arrived, abs=1e-7)
    assert np.min([*days, carried]) > -1e-8
    assert days.discount_opening.max() <= (scenario.secondary_capacity or np.inf) + 1e-6


@given(scenarios_with_policies())
def test_the_fast_simulator_agrees_with_the_plain_one(case):
    scenario, policy = case
    trial = Trial(periods=30, warm_up=0, runs=2)
    fast = run_routines(scenario, [Routine(policy, rule) for rule in Ordering], trial).outcome
    traffic = next(trial.numbers(scenario)).traffic[1].tolist()
    order = evaluate(scenario, policy).outcome.order_quantity
    for row, standing_order in enumerate((order, None)):
        slow = lot_by_lot.run(
            scenario, lot_by_lot.fixed_policy(scenario, policy, standing_order), traffic
        )
        for name in slow[0]:
            unit = order * (scenario.list_price if name == "profit" else 1)
            expected = np.mean([record[name] for record in slow])
            assert getattr(fast, name)[row, 1] == pytest.approx(expected, abs=1e-6 * unit)


def test_traffic_has_the_stated_mean_variability_and_weekday_pattern():
    scenario = NEWSVENDOR.changed(demand_cv=0.3, weekday_factors=(2, 1, 1, 1, 1, 1, 0.5))

    def sales(daily):
        trial = Trial(periods=7, warm_up=0, runs=20_000, daily=daily)
        return run_routine(
            scenario, Routine(Policy(1e4, 1), STANDING), trial, kept_days=7
        ).days.sold

    assert sales(True).mean(axis=0) / 100 == pytest.approx(scenario.weekday_factors, rel=0.01)
    assert sales(True)[:, 1].std() == pytest.approx(30, rel=0.02)
    assert sales(False).mean(axis=0) == pytest.approx(100, rel=0.01)


def test_one_period_of_life_gives_the_newsvendor_profit():
    sold = NEWS_DEMAND.expect(lambda demand: min(demand, 110))
    expected = 20 * sold - 6 * 110 - 1 * (110 - sold) - 5
    runs = run_routines(NEWSVENDOR, [Routine(Policy(110, 1), STANDING)], Trial()).outcome.profit[0]
    estimate = ConfidenceInterval.of(runs)
    assert abs(estimate.mean - expected) < 1.5 * (estimate.high - estimate.mean) < 0.01 * expected


def tuned(scenario, ordering):
    return tuned_policy(solve(scenario, "scan"), ordering, Trial())


def test_tuning_finds_the_newsvendor_quantity():
    stock = tuned(NEWSVENDOR, STANDING).order_up_to
    assert stock == pytest.approx(NEWS_DEMAND.ppf(14 / 21), rel=0.01)


def test_tuning_holds_mean_waste_to_the_cap():
    scenario = NEWSVENDOR.changed(max_waste_percent=5)
    found = run_routines(scenario, [Routine(tuned(scenario, TOP_UP), TOP_UP)], Trial())
    assert found.waste_percent[0] == pytest.approx(5, abs=0.3)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [({"max_waste_percent": 1, "case_size": 100}, "waste cap"), ({"shelf_life": 365}, "too long")],
)
def test_tuning_says_why_it_cannot(changes, cause):
    with pytest.raises(SolveError, match=cause):
        tuned(NEWSVENDOR.changed(**changes), STANDING)


def test_no_delivery_is_cut_to_fit_the_shelf():
    scenario = PAPER.changed(primary_capacity=200, case_size=12, demand_cv=0.3)
    policy = solve(scenario, "scan").policy
    found = run_routines(scenario, [Routine(policy, STANDING)], Trial(runs=3))
    ordered = evaluate(scenario, policy).outcome.order_quantity
    assert found.outcome.order_quantity == pytest.approx(ordered)


def test_topping_up_opens_the_shelf_at_its_level_on_arrival_if_demand_is_average():
    scenario = PAPER.changed(
        lead_time=2, delivery_days="mon thu", freshest_percent=40,
        weekday_factors=(1, 0.5, 1, 1, 2, 1.5, 0),
    )  # fmt: skip
    routine = Routine(Policy(2000, 5, 12), TOP_UP)
    days = run_routine(scenario, routine, Trial(runs=1, warm_up=0), kept_days=35).days
    assert days.opening[0, [14, 17, 21, 24]] == pytest.approx(2000)
    assert np.flatnonzero(days.ordered[0, :7]).tolist() == [1, 5]
