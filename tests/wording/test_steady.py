import pytest

from perishgui import Policy, Result, TabuSettings, evaluate, solve
from perishgui.analysis.cross_check import cross_check
from perishgui.answers.profiles import profiles
from perishgui.model.units import Units
from perishgui.steady.result import Method
from perishgui.wording import steady
from tests.samples import PAPER, berries

UNITS = Units()


def test_the_papers_last_row_in_words():
    result = solve(PAPER, settings=TabuSettings(iterations=8))
    assert steady.instruction(PAPER, result.best, UNITS) == (
        "Order 325 every day; the shelf then opens with 895. After 6 days, move the 114 left over "
        "to the discount shop at 8.30 (59% off)."
    )
    assert "564.27 a day more than one shop" in steady.verdict(result, UNITS)
    assert "up to 895 gives these figures only after" in steady.ordering_caution(result.best, UNITS)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"primary_stock_effect": 0.4, "secondary_elasticity": 1.4}, "no discount"),
        ({"order_cost": 5000}, "loses money"),
        ({"caveat": "Only a guess."}, "Only a guess."),
        ({}, "4.2 days of sales"),
        ({"discount_steps": (10,), "max_discount_price": 5}, "No discount step"),
        ({"secondary_observed_price_range": (14, 18)}, "discount price of 8.30 is far outside"),
        ({"primary_observed_stock_range": (50, 200)}, "opening stock of 895 is far outside"),
    ],
)
def test_notes_give_reasons_to_look_twice(changes, words):
    assert words in " ".join(steady.notes(solve(PAPER.changed(**changes), "scan"), UNITS))


def test_everything_beyond_what_was_seen_makes_one_note():
    seen = {"primary_observed_stock_range": (50, 200), "secondary_observed_price_range": (14, 18)}
    notes = steady.notes(solve(PAPER.changed(**seen), "scan"), UNITS)
    (note,) = (note for note in notes if "far outside" in note)
    assert "opening stock of 895 (seen: 50 to 200)" in note
    assert "discount price of 8.30 (seen: 14.00 to 18.00)" in note


def test_a_product_that_cannot_earn_its_cost_is_not_to_be_stocked():
    result = solve(PAPER.changed(unit_cost=25), "scan")
    assert steady.instruction(result.scenario, result.best, UNITS).startswith("Do not stock")


def test_a_sound_result_has_no_notes():
    assert steady.notes(berries(), UNITS) == []


def test_a_discount_shop_that_does_not_pay_is_said_to():
    result = solve(PAPER.changed(transfer_cost=40), "scan")
    assert result.plan_name == "primary only"
    assert "does not pay" in steady.verdict(result, UNITS)


def test_each_binding_rule_costs_what_dropping_it_gains():
    scenario = PAPER.changed(primary_capacity=400, max_waste_percent=1, secondary_capacity=9000)
    result = solve(scenario, "scan")
    found = cross_check(result)
    assert found.rule_costs.keys() == {"primary_capacity", "max_waste_percent"}
    for rule, cost in found.rule_costs.items():
        freed = solve(scenario.changed(**{rule: None}))
        assert cost == pytest.approx(freed.profit - result.profit, abs=1e-3)
    assert found.better is None


def test_the_review_offers_the_scans_policy_when_it_is_better():
    poor = Result(PAPER, evaluate(PAPER, Policy(200, 7)), None, Method.TABU)
    found = cross_check(poor)
    assert found.better.profit == pytest.approx(1351.86, abs=0.01)
    assert "more than the tabu search" in found.gap_text(UNITS)


def test_profiles_agree_with_the_flows():
    plan = evaluate(PAPER, Policy(600, 4, 15))
    shown, outcome = profiles(PAPER, plan), plan.outcome
    assert (shown.primary.ages, shown.secondary.ages) == (range(1, 5), range(5, 8))
    assert shown.primary.total[[0, -1]] == pytest.approx([600, 600 - outcome.primary_sales])
    assert shown.primary.lots[0, 0] == pytest.approx(outcome.order_quantity)
    assert shown.primary.lots[-1, -1] == pytest.approx(outcome.transferred)
    assert shown.secondary.lots[0, 0] == pytest.approx(outcome.transferred)
    assert shown.secondary.lots[-1, -1] == pytest.approx(outcome.waste)
