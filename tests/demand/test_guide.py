import pytest

from perishgui import InputError, Scenario
from perishgui.demand.guide import as_asked, as_input, guided_scenario, period_sales

FACTS = {"list_price": 2, "unit_cost": 1, "shelf_life": 4, "primary_observed_sales": 35}


def test_five_facts_give_what_a_table_of_them_would():
    assert guided_scenario("peaches", FACTS) == Scenario.assuming(name="peaches", **FACTS)


def test_answers_hold_in_the_scenario_they_create():
    lifts = {"primary_stock_effect": 30, "secondary_elasticity": 20}
    values = FACTS | {name: as_input(name, lift) for name, lift in lifts.items()}
    values |= {"primary_observed_stock": 10_000, "discount_steps": None}
    values |= {"secondary_observed_sales": 7, "secondary_observed_price": 1.4}
    scenario = guided_scenario("peaches", values)
    assert period_sales(scenario, "primary", 20_000, 2) == pytest.approx(35 * 1.3, rel=1e-3)
    assert period_sales(scenario, "secondary", 14, 1.4 * 0.9) == pytest.approx(7 * 1.2)
    assert {name: as_asked(name, getattr(scenario, name)) for name in lifts} == lifts
    assert scenario.discount_steps is None
    assert not {*lifts, "secondary_scale", "discount_steps"} & set(scenario.assumed)


def test_reduced_sales_need_their_price():
    with pytest.raises(InputError, match="reduced price must be given"):
        guided_scenario("peaches", FACTS | {"secondary_observed_sales": 7})


def test_what_is_assumed_gives_way_to_an_edit():
    scenario = guided_scenario("peaches", FACTS | {"primary_observed_stock": 40})
    edited = scenario.changed(primary_observed_sales=50, case_size=2.5)
    assert (edited.list_price_rate, edited.whole_units) == (pytest.approx(50), False)
    assert {"primary_observed_stock", "whole_units"} <= set(edited.assumed)
