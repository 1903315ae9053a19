import math

import pytest

from perishgui import InputError, Policy, Project, evaluate, solve
from tests.samples import PAPER

OBSERVED = PAPER.changed(primary_observed_stock=100, primary_observed_sales=40)


def sales_from_100(scenario):
    return evaluate(scenario, Policy(100, 7)).outcome.primary_sales


@pytest.mark.parametrize(
    ("field", "value", "words"),
    [
        ("list_price", 0, "more than 0"),
        ("unit_cost", math.nan, "must be a number"),
        ("unit_cost", "3", "must be a number"),
        ("unit_cost", None, "required"),
        ("shelf_life", 2.5, "whole number"),
        ("shelf_life", 366, "at most 365"),
        ("primary_stock_effect", 1, "less than 1"),
        ("min_discount_price", 21, "above the list price"),
        ("discount_steps", (25, 100), "less than 100"),
        ("weekday_factors", (1, 1), "seven numbers"),
        ("current_transfer_age", 8, "beyond the shelf life"),
        ("primary_observed_price_range", (3, 2), "lower first"),
        ("name", " ", "needs a name"),
    ],
)
def test_bad_values_name_their_field_and_cause(field, value, words):
    with pytest.raises(InputError, match=words) as caught:
        PAPER.changed(**{field: value})
    assert caught.value.field == field


def test_observed_sales_stay_true_when_an_exponent_changes():
    for scenario in (OBSERVED, OBSERVED.changed(primary_stock_effect=0.1, primary_elasticity=3)):
        assert sales_from_100(scenario) == pytest.approx(40)


def test_sales_respond_to_a_new_list_price():
    assert sales_from_100(OBSERVED.changed(list_price=22)) < 36


def test_typing_a_scale_discards_the_observation():
    scenario = OBSERVED.changed(primary_scale=123)
    assert (scenario.primary_scale, scenario.primary_observed_sales) == (123, None)


def test_only_edits_that_a_solver_reads_outdate_a_result():
    (entry,) = Project.of([solve(PAPER, "scan")]).entries
    renamed = entry.edited(PAPER.changed(name="other", current_order_up_to=50, demand_cv=0.2))
    assert renamed.result.scenario is renamed.scenario
    dearer = entry.edited(PAPER.changed(unit_cost=11))
    assert (dearer.result, dearer.outdated) == (None, True)
    assert dearer.answered(entry.result).result is None
