import re
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from perishgui import InputError, SolveError, TabuSettings, load_project, plan_store, solve
from perishgui.model.units import Units
from perishgui.planning import constraints
from perishgui.planning.plan import ChosenRule
from perishgui.planning.planner import plans
from perishgui.progress import Cancelled, Progress
from perishgui.simulation.parameters import Store
from perishgui.simulation.simulator import CommonRandomNumbers
from perishgui.wording.store_plan import store_instruction
from tests import lot_by_lot
from tests.benchmarks import full_shelves
from tests.samples import GROCERY, NEWS_DEMAND, NEWSVENDOR, PAPER, five_facts, reference, shortfall

EXAMPLES = load_project(GROCERY).plans


def true_means(plan):
    return (
        CommonRandomNumbers.of(plan.scenario, 77, 0, 8, 2000)
        .run(plan.store, plan.best.rule)
        .mean.settled()
    )


def words(plan):
    return store_instruction(plan, Units())


@pytest.mark.parametrize(
    ("table", "every", "mean", "worst"),
    [
        ("hendrix", 1, 0.003, 0.005),
        ("slow", 2, 0.01, 0.04),
        ("busy", 3, 0.01, 0.04),
        ("tail", 4, 0.015, 0.05),
    ],
)
def test_plans_come_close_to_the_best_known_and_state_their_profit_truly(table, every, mean, worst):
    scenarios, best = (column[::every] for column in reference(table))
    found = list(plans(scenarios))
    means = [true_means(plan) for plan in found]
    profits = np.array([m.outcome(s).profit for m, s in zip(means, scenarios, strict=True)])
    short = shortfall(profits, np.array(best))
    assert short.mean() < mean
    assert -0.08 < short.min() <= short.max() < worst
    assert np.abs([plan.profit for plan in found] / profits - 1).mean() < 0.01
    assert [constraints.broken(s, m) for m, s in zip(means, scenarios, strict=True)] == [[]] * len(
        means
    )


@pytest.mark.parametrize("plan", EXAMPLES, ids=lambda plan: plan.scenario.name)
def test_decide_is_the_rule_that_was_simulated(plan):
    scenario, sample = plan.scenario, CommonRandomNumbers.of(plan.scenario, 4, 0, 1, 12)
    traffic, uniforms = sample.numbers.traffic[0], sample.numbers.uniform[0]
    slow = lot_by_lot.run(scenario, plan.decide, traffic.tolist(), uniforms)
    fast = sample.run(plan.store, plan.best.rule, kept_days=len(traffic)).days.outcome(scenario)
    for name in slow[0]:
        assert getattr(fast, name)[0] == pytest.approx([record[name] for record in slow])
    assert all(record["order_quantity"] % (scenario.case_size or 1) == 0 for record in slow)


def test_without_noise_the_plan_earns_at_least_the_steady_optimum_of_table_1():
    """It earns more: one large delivery a week makes a fuller display than daily ones can."""
    plan = plan_store(PAPER)
    assert plan.profit > 0.99 * solve(PAPER).profit
    weeks = lot_by_lot.run(PAPER, plan.decide, [1.0] * 700)[280:]
    assert np.mean([day["profit"] for day in weeks]) == pytest.approx(plan.profit, rel=0.01)


def test_one_period_of_life_is_the_newsvendor():
    order = plan_store(NEWSVENDOR).decide(0, [0]).order
    assert order == pytest.approx(NEWS_DEMAND.ppf(14 / 21), rel=0.02)


@pytest.mark.parametrize("sales", [3, 40])
def test_counted_shoppers_are_poisson(sales):
    plan = plan_store(NEWSVENDOR.changed(primary_scale=sales, demand_cv=0, whole_units=True))
    order = plan.decide(0, ()).order
    assert order == pytest.approx(stats.poisson.ppf(14 / 21, sales), abs=sales // 40)
    sold = stats.poisson.sf(np.arange(order), sales).sum()
    assert true_means(plan).sold == pytest.approx(sold, rel=0.001)


def test_a_plan_depends_on_its_scenario_and_settings_alone():
    scenarios = [five_facts(sales) for sales in (9, 20, 30)]
    assert list(plans(scenarios))[1] == plan_store(scenarios[1])
    assert plan_store(scenarios[1], TabuSettings(seed=1)) != plan_store(scenarios[1])


def test_a_lone_search_sends_its_steps_and_a_batch_can_be_cancelled():
    steps = []
    (plan,) = plans([five_facts()], progress=Progress(on_partial=steps.append))
    assert tuple(steps) == plan.history != ()
    found = []
    batch = plans([five_facts()] * 500, progress=Progress(is_cancelled=lambda: len(found) > 1))
    with pytest.raises(Cancelled):
        found.extend(batch)
    assert len(found) == 2


@pytest.mark.parametrize(
    ("scenario", "reason"),
    [
        (
            five_facts(0.6, case_size=8),
            "The case is too large for the life: at 0.6 a day for 4 days",
        ),
        (five_facts(0), "It sells nothing."),
        (five_facts(0.05), "It sells too seldom"),
        (five_facts(unit_cost=2.5), "It costs as much as it sells for"),
        (five_facts(order_cost=100), "The order cost"),
        (five_facts(case_size=24, primary_capacity=6), "breaks the primary shelf capacity"),
    ],
)
def test_where_nothing_pays_the_plan_orders_nothing_and_says_why(scenario, reason):
    plan = plan_store(scenario)
    assert (plan.plan_name, plan.profit, plan.decide(0, ()).order) == ("do not stock", 0, 0)
    assert reason in words(plan)


@pytest.mark.parametrize(
    "rules", [{"min_in_stock_percent": 98}, {"max_waste_percent": 0.5}, {"primary_capacity": 14}]
)
def test_long_run_rules_bind_and_are_kept_in_new_weeks(rules):
    free, plan = (plan_store(five_facts(10, shelf_life=3, **each)) for each in ({}, rules))
    unruly = CommonRandomNumbers.of(plan.scenario, 1, 0, 4, 100).run(
        Store.of(plan.scenario, free.best.prices), free.best.rule
    )
    assert constraints.broken(plan.scenario, unruly.mean) == [*rules]
    assert constraints.broken(plan.scenario, true_means(plan)) == []
    assert 0.5 * free.profit < plan.profit < free.profit


def test_a_closed_day_does_not_count_against_the_in_stock_target():
    six_days = five_facts(10, weekday_factors=(1, 1, 1, 1, 1, 1, 0), min_in_stock_percent=95)
    assert 95 <= plan_store(six_days).best.in_stock_percent < 100


def test_the_stated_figures_come_from_weeks_that_the_search_never_met(monkeypatch):
    met, run = {True: set(), False: set()}, CommonRandomNumbers.run

    def watched(sample, *arguments, by_age=False):
        met[by_age].add(sample.numbers.traffic.tobytes())
        return run(sample, *arguments, by_age=by_age)

    monkeypatch.setattr(CommonRandomNumbers, "run", watched)
    plan_store(five_facts(10, max_waste_percent=2))
    judging, searching = met[True], met[False]
    assert (len(judging) > 0, len(searching), judging & searching) == (True, 3, set())


@pytest.mark.parametrize(("case", "life"), [(8, 4), (12, 3), (48, 2)])
def test_an_in_stock_target_can_force_a_loss(case, life):
    plan = plan_store(five_facts(0.6, case_size=case, shelf_life=life, min_in_stock_percent=90))
    assert plan.profit < 0
    assert plan.best.in_stock_percent >= 90


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"min_in_stock_percent": 99, "max_waste_percent": 1, "shelf_life": 2},
         "the waste cap and the in-stock target together"),
        ({"min_in_stock_percent": 90, "delivery_days": "mon"}, "does not keep from one delivery"),
        ({"shelf_life": 365, "lead_time": 30}, "too long"),
        ({"disposal_cost": -1.5}, "no maximum"),
    ],
)  # fmt: skip
def test_what_cannot_be_planned_is_named(changes, message):
    with pytest.raises(SolveError, match=message):
        plan_store(five_facts(**changes))


def test_todays_policy_is_kept_only_if_it_is_as_good():
    good = plan_store(NEWSVENDOR.changed(current_order_up_to=112))
    assert words(good).startswith("Keep today's policy")
    assert (good.profit, good.decide(2, ()).order) == (good.today.profit, 112)
    poor = plan_store(NEWSVENDOR.changed(current_order_up_to=60))
    assert poor.choice is ChosenRule.PRIMARY_ONLY
    assert poor.profit > 1.1 * poor.today.profit


@pytest.mark.parametrize("cost", [0.4, 1.1])
def test_an_assumed_discount_shelf_is_not_ordered_for(cost):
    plan = plan_store(five_facts(40, unit_cost=cost, shelf_life=5))
    assert plan.best.means.ordered < 1.02 * plan.primary_only.means.ordered
    assert plan.profit < 1.01 * plan.primary_only.profit


def test_no_discount_shop_means_nothing_moves():
    scenario = EXAMPLES[2].scenario.changed(discount_shop=False)
    plan = plan_store(scenario)
    assert (plan.two_shop, plan.decide(0, [10, 500]).move) == (None, (0, 0))
    assert solve(scenario).two_shop is None


def test_by_the_week_there_are_no_weekdays():
    scenario = five_facts(delivery_days="mon", weekday_factors=(2, 1, 1, 1, 1, 1, 0))
    (weekly,), (plain,) = plans([scenario], daily=False), plans([five_facts()], daily=False)
    assert replace(weekly, scenario=plain.scenario) == plain


def test_the_rule_is_put_in_two_sentences():
    berries, quark = words(EXAMPLES[0]), words(EXAMPLES[-1])
    assert re.match(r"Order about [89] cases of 6 for most days \(1\d for Monday", berries)
    assert quark.startswith("Order 1 case of 6 about every 7 days")
    assert [words(plan).count(". ") for plan in EXAMPLES] == [1] * len(EXAMPLES)


@pytest.mark.parametrize(
    ("arguments", "field"),
    [((7, ()), "weekday"), ((0, [-1]), "stock"), ((0, [1] * 9), "stock"),
     ((0, (), ["x"]), "discount_stock"), ((0, (), (), [0, 0, 6]), "on_order"),
     ((0, {0: 5, 1: 3}), "stock"), ((0, "120"), "stock"), ((0, (), {2, 1}), "discount_stock"),
     ((0, (), (), b"6"), "on_order")],
)  # fmt: skip
def test_decide_names_a_bad_argument(arguments, field):
    with pytest.raises(InputError) as caught:
        EXAMPLES[0].decide(*arguments)
    assert caught.value.field == field


def test_the_cost_of_an_empty_shelf_buys_service_and_stays_out_of_the_profit():
    free, steered = (
        plan_store(five_facts(10, shelf_life=2, lost_sale_percent=p)) for p in (0, 200)
    )
    assert steered.served_percent > free.served_percent + 3
    assert steered.profit < free.profit
    assert steered.profit == pytest.approx(
        true_means(steered).outcome(free.scenario).profit, rel=0.03
    )
    assert steered.best.means.objective(steered.scenario) > free.best.means.objective(
        steered.scenario
    )


@pytest.mark.parametrize("changes", [{"case_size": 12, "shelf_life": 2}, {"unit_cost": 2.1}])
def test_the_cost_of_an_empty_shelf_can_make_a_product_worth_stocking(changes):
    free, steered = (plan_store(five_facts(2, lost_sale_percent=p, **changes)) for p in (0, 300))
    assert (free.plan_name, free.served_percent) == ("do not stock", 0)
    assert steered.profit < 0
    assert steered.served_percent > 50


def test_a_plan_saved_without_its_lost_sales_claims_no_share_served():
    plan = plan_store(five_facts(10, shelf_life=2))
    saved = replace(plan.best, means=plan.best.means._replace(lost=0.0))
    assert 80 < plan.served_percent < 99
    assert saved.served_percent is None


@pytest.mark.parametrize(("row", "tuned_profit"), [(0, 91.9), (9, 126.2)])
def test_a_display_that_sells_is_kept_full_across_a_long_lead_time(row, tuned_profit):
    plan = plan_store(full_shelves.variant(*full_shelves.VARIANTS[row]))
    profit, overfull = full_shelves.earned(plan, plan.best.rule)
    assert shortfall(profit, tuned_profit) < 0.015
    assert overfull <= 0.05
