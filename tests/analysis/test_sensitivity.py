from dataclasses import replace
from functools import cache

import pytest

from perishgui import Policy, TabuSettings, evaluate, load_project, solve
from perishgui.analysis.models import model_of
from perishgui.analysis.profit_map import best_by_age, profit_map
from perishgui.analysis.study import study
from perishgui.analysis.sweep import sweep
from perishgui.analysis.tornado import lesson, tornado
from perishgui.model.units import Units
from perishgui.progress import SILENT, Cancelled, Progress
from perishgui.steady.constraints import broken_rules
from tests.planned import yoghurt
from tests.samples import HEADER, PAPER, TABLE_1


@cache
def solved():
    return solve(PAPER, "scan")


def swings(result, *arguments):
    return {swing.name: swing for swing in tornado(result, *arguments)}


def test_the_tornado_covers_every_input_widest_first():
    found = swings(solved())
    assert found.keys() >= set(HEADER.split(",")[1:])
    widths = [swing.width for swing in found.values()]
    assert widths == sorted(widths, reverse=True)


@pytest.mark.parametrize(("name", "value"), [("unit_cost", 12), ("shelf_life", 8)])
def test_a_move_is_reoptimised_and_compared_with_keeping_the_policy(name, value):
    move, moved = swings(solved())[name].up, PAPER.changed(**{name: value})
    assert move.value == value
    assert move.profit == pytest.approx(solve(moved).profit, rel=1e-6)
    assert move.loss == pytest.approx(move.profit - evaluate(moved, solved().policy).profit)
    assert move.loss > 0


def test_moving_a_stock_effect_holds_sales_unless_asked_to_hold_the_scale():
    sales = solved().best.outcome.primary_sales
    held = swings(solved())["primary_stock_effect"].up
    assert held.kept.outcome.primary_sales == pytest.approx(sales)
    raw = swings(solved(), 20, False)["primary_stock_effect"].up
    assert raw.kept.outcome.primary_sales > 1.5 * sales


def test_moves_beyond_a_valid_range_are_clipped_and_marked():
    scenario = PAPER.changed(
        secondary_stock_effect=0.9, primary_capacity=500, min_discount_price=19
    )
    found = swings(solve(scenario, "scan"))
    effect, floor = found["secondary_stock_effect"], found["min_discount_price"]
    assert (effect.up.value, effect.up.clipped, effect.down.clipped) == (0.95, True, False)
    assert floor.up.clipped
    assert floor.up.value == pytest.approx(20)
    assert "as far as" in floor.remark


def test_a_move_that_makes_profit_unbounded_says_so():
    move = swings(solve(PAPER.changed(disposal_cost=-12), "scan"))["disposal_cost"].down
    assert move.profit is None
    assert "no maximum" in move.remark


def test_the_sweep_finds_where_the_discount_shop_stops_paying():
    found = sweep(solved(), "transfer_cost", (0, 40))
    (crossing,) = found.crossings
    plans = [solve(PAPER.changed(transfer_cost=crossing.value + d), "scan") for d in (-0.01, 0.01)]
    assert [plan.plan_name for plan in plans] == ["two shops", "primary only"]
    assert "stops paying above" in found.verdict


def test_the_map_agrees_with_the_model_and_shades_what_rules_forbid():
    scenario = PAPER.changed(primary_capacity=700, max_waste_percent=5, min_discount_price=5)
    shown = profit_map(scenario, 5, [Policy(600, 5, 9)])
    assert 0.1 < shown.forbidden.mean() < 0.9
    for i in range(3, len(shown.stock), 23):
        for j in range(1, len(shown.price), 17):
            plan = evaluate(scenario, Policy(shown.stock[i], 5, shown.price[j]))
            assert shown.profit[i, j] == pytest.approx(plan.profit)
            assert shown.forbidden[i, j] == bool(broken_rules(scenario, plan))


def test_the_best_profit_by_age_peaks_at_the_optimum_and_ends_with_one_shop():
    plans = best_by_age(PAPER)
    assert [plan.policy.transfer_age for plan in plans] == list(range(1, 8))
    assert max(plan.profit for plan in plans) == pytest.approx(solved().profit)
    assert plans[-1].profit == pytest.approx(solved().primary_only.profit)


def test_the_study_reproduces_table_1():
    rows = study(load_project(TABLE_1).scenarios, TabuSettings())
    printed = [1011.3, 722.8, 580.5, 1771.3, 1488.7, 1351.9]
    assert [row.tabu_profit for row in rows] == pytest.approx(printed, abs=0.1)
    assert [row.grid_profit for row in rows] == pytest.approx(printed, abs=0.1)
    assert all(-0.01 < row.deviation_percent <= 0 for row in rows)


def test_the_lesson_says_why_it_passes_over_a_longer_bar():
    text = lesson(tornado(solved()), Units())
    assert "the most of any estimate" in text
    assert "has a longer bar there, but you know it" in text


def test_the_lesson_says_why_the_widest_bar_is_not_the_one_to_check():
    found = swings(solved())
    pair = [found["order_cost"], found["secondary_stock_effect"]]
    pair[0] = replace(pair[0], profit=-1e6)
    text = lesson(pair, Units())
    assert text.startswith("Check the discount shop stock effect first")
    assert "order cost moves profit most (left), but planning again adds nothing" in text


def test_a_fact_that_was_only_assumed_is_an_estimate():
    found = tornado(solve(PAPER.changed(assumed=("shelf_life",)), "scan"))
    known = {swing.name for swing in found if swing.is_known}
    assert "unit_cost" in known
    assert "shelf_life" not in known


@cache
def plan_swings():
    return swings(yoghurt())


def test_a_plans_tornado_moves_real_week_inputs_and_skips_idle_ones():
    found = plan_swings()
    assert found.keys() >= {"demand_cv", "lead_time", "freshest_percent", "weekday_factors"}
    assert not found.keys() & {"order_cost", "primary_elasticity", "whole_units"}
    assert (found["case_size"].down.value, found["case_size"].up.value) == (5, 7)
    assert {swing.profit for swing in found.values()} == {yoghurt().profit}


def test_planning_again_never_earns_less_than_a_kept_rule_that_is_allowed():
    moves = [move for swing in plan_swings().values() for move in (swing.down, swing.up)]
    assert all(move.loss >= 0 for move in moves if move.best and not move.broken)
    assert any(move.loss > 0 for move in moves if move.best)
    dearer, plan = plan_swings()["unit_cost"].up, yoghurt()
    extra = (dearer.value - plan.scenario.unit_cost) * plan.best.outcome.order_quantity
    assert dearer.kept.profit == pytest.approx(plan.profit - extra, rel=0.02)


def test_a_plans_sweep_passes_through_the_plan_and_ends_where_nothing_pays():
    found = {point.value: point for point in sweep(yoghurt(), "unit_cost", (0.5, 2.6)).points}
    assert found[1.1].profit == found[1.1].kept.profit == yoghurt().profit
    assert (found[2.6].best.plan_name, found[2.6].profit) == ("do not stock", 0)


def test_a_plans_tornado_reports_progress_and_can_be_cancelled():
    seen = []
    progress = Progress(lambda done, _: seen.append(done), is_cancelled=lambda: len(seen) > 2)
    with pytest.raises(Cancelled):
        tornado(yoghurt(), progress=progress)
    assert 0 < seen[-1] < 0.5


@pytest.mark.parametrize("discount_shop", [True, False])
def test_a_plans_map_holds_the_plan_and_explains_every_better_cell(discount_shop):
    plan = yoghurt(discount_shop=discount_shop, max_waste_percent=4)
    terrain = model_of(plan).terrain(plan, SILENT)
    policy = terrain.best.policy
    shown = terrain.map(policy.transfer_age, SILENT)
    assert (len(shown.price) > 1) == discount_shop
    assert (
        shown.profit[shown.cell_at(policy.order_up_to, policy.discount_price or 0)] == plan.profit
    )
    assert terrain.today.profit == plan.today.profit
    assert terrain.ages[-1].profit == plan.primary_only.profit
    assert shown.forbidden[-1].all()
    for cell, remark in shown.remarks.items():
        assert ("breaks the waste cap" in remark) == shown.forbidden[cell]
        assert shown.profit[cell] <= plan.profit or shown.forbidden[cell] or "the plan" in remark
