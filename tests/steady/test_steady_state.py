import pytest
from hypothesis import given
from hypothesis import strategies as st

from perishgui import InputError, Policy, evaluate
from perishgui.model.policy import COST_LINES, REVENUE_LINES
from perishgui.steady.constraints import binding_rules, broken_rules
from tests.samples import DATA, PAPER, csv_records, reference, scenarios_with_policies


@pytest.mark.parametrize("table", ["paper", "plain", "rules"])
def test_reference_policies_earn_their_reference_profits(table):
    rows = csv_records((DATA / "reference" / f"{table}.best.csv").read_text())
    for scenario, row in zip(reference(table)[0], rows, strict=True):
        price = float(row["discount_price"]) if row["discount_price"] else None
        policy = Policy(float(row["order_up_to"]), int(row["transfer_age"]), price)
        assert evaluate(scenario, policy).profit == pytest.approx(float(row["profit"]), rel=1e-7)


@given(scenarios_with_policies())
def test_units_bought_are_sold_or_wasted_and_the_lines_add_up(case):
    outcome = evaluate(*case).outcome
    used = outcome.primary_sales + outcome.secondary_sales + outcome.waste
    assert used == pytest.approx(outcome.order_quantity, rel=1e-9)
    revenue = sum(getattr(outcome, line) for line in REVENUE_LINES)
    costs = sum(getattr(outcome, line) for line in COST_LINES)
    assert outcome.profit == pytest.approx(revenue - costs, abs=1e-9 * revenue)


@given(scenarios_with_policies(), st.sampled_from([0.01, 7.5, 1400]))
def test_changing_currency_scales_profit_and_nothing_else(case, rate):
    scenario, policy = case
    money = (
        "list_price", "unit_cost", "order_cost", "holding_cost", "disposal_cost", "transfer_cost",
        "primary_observed_price", "secondary_observed_price",
    )  # fmt: skip
    converted = scenario.changed(**{name: rate * getattr(scenario, name) for name in money})
    price = policy.discount_price and rate * policy.discount_price
    before = evaluate(scenario, policy).outcome
    after = evaluate(converted, Policy(policy.order_up_to, policy.transfer_age, price)).outcome
    assert after.profit / rate == pytest.approx(before.profit, abs=1e-9 * before.purchasing)
    for flow in ("order_quantity", "primary_sales", "transferred", "secondary_sales", "waste"):
        assert getattr(after, flow) == pytest.approx(getattr(before, flow), abs=1e-8)


@pytest.mark.parametrize(
    "policy", [Policy(-1, 7), Policy(100, 0, 5), Policy(100, 8), Policy(100, 3), Policy(100, 7, 5)]
)
def test_impossible_policies_are_refused(policy):
    with pytest.raises(InputError):
        evaluate(PAPER, policy)


def test_rules_are_told_apart_as_broken_and_binding():
    scenario = PAPER.changed(primary_capacity=300, discount_steps=(25, 50), max_waste_percent=50)
    assert binding_rules(scenario, evaluate(scenario, Policy(300, 4, 10))) == [
        "primary_capacity",
        "discount_steps",
    ]
    assert broken_rules(scenario, evaluate(scenario, Policy(300, 4, 10))) == []
    assert broken_rules(scenario, evaluate(scenario, Policy(301, 4, 11))) == [
        "primary_capacity",
        "discount_steps",
    ]
