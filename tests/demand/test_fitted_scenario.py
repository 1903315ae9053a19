from dataclasses import replace

import numpy as np
import pytest

from perishgui import InputError, Scenario, plan_store
from perishgui.demand.assumptions import Assumptions
from perishgui.demand.fit import fit_groups
from perishgui.demand.fitted_scenario import is_fitted, new_scenario, with_fit
from perishgui.demand.history import Group
from tests.histories import simulated_history, till_history

TWO_DAYS = Assumptions(shelf_life=2, cost_percent=50)
PEARS = Scenario.assuming(
    name="Pears", list_price=3, unit_cost=1.1, shelf_life=5, primary_observed_sales=20, case_size=6,
    lead_time=2, max_waste_percent=8, primary_stock_effect=0.2, caveat="Ask the buyer.",
)  # fmt: skip


def fitted(history, doubts=(), secondary=None):
    return fit_groups([Group("Pears", history, secondary)], Assumptions(), doubts=doubts)[0]


def test_only_what_was_measured_is_not_marked_as_assumed():
    scenario = new_scenario(fitted(till_history(0)), TWO_DAYS)
    assert {"lead_time", "primary_stock_effect", "secondary_scale"} <= {*scenario.assumed}
    assert not {"primary_elasticity", "demand_cv", "whole_units"} & {*scenario.assumed}
    assert (scenario.lead_time, scenario.primary_stock_effect, scenario.whole_units) == (0, 0, True)
    measured = new_scenario(fitted(simulated_history(0)), TWO_DAYS)
    assert not {"primary_stock_effect", "primary_observed_stock"} & {*measured.assumed}
    assert (measured.whole_units, measured.caveat, measured.has_real_weeks) == (False, None, True)


def test_every_doubt_of_the_reading_and_of_both_shops_is_in_the_caveat():
    short = till_history(0, 30)
    fit = fitted(short, ["Two dates were unreadable."], till_history(1, 9))
    caveat = new_scenario(fit, TWO_DAYS).caveat
    assert len(fit.warnings) >= 5
    assert all(warning in caveat for warning in fit.warnings)
    assert "Two dates were unreadable." in caveat


@pytest.mark.parametrize("reduced", [None, till_history(1, sales=9, prices=np.full(364, 2.9))])
def test_a_discount_is_always_a_real_one(reduced):
    scenario = new_scenario(fitted(till_history(0), secondary=reduced), TWO_DAYS)
    assert (scenario.list_price, max(scenario.step_prices)) == (3, 2.1)
    glut = plan_store(scenario.changed(discount_steps=None)).decide(0, [0, 150])
    assert not any(glut.move) or glut.discount_price < scenario.list_price


def test_an_update_keeps_the_planners_figures_and_words():
    new = with_fit(PEARS, fitted(till_history(0), ["Old doubt."]))
    for name in ("unit_cost", "shelf_life", "case_size", "lead_time", "max_waste_percent"):
        assert getattr(new, name) == getattr(PEARS, name)
    assert new.primary_observed_sales == pytest.approx(50, rel=0.08)
    assert new.primary_stock_effect == 0.2
    assert new.caveat.startswith("Ask the buyer. From the sales history:")
    assert "Old doubt." in new.caveat
    assert with_fit(new, fitted(simulated_history(0))).caveat == "Ask the buyer."


@pytest.mark.parametrize(
    ("listed", "factor", "then"), [(2.5, 1, 3), (12, 1, 12), (1.2, 1 / 3, 1.2), (2.99, 1, 2.99)]
)
def test_the_list_price_follows_the_till_unless_that_prices_something_else(listed, factor, then):
    history = till_history(0)
    fit = fitted(replace(history, price=history.price * factor))
    new = with_fit(PEARS.changed(list_price=listed, primary_observed_price=listed), fit)
    assert (new.list_price, new.primary_observed_price) == (then, then)
    assert ("far from the list price" in new.caveat) == (listed == 12)


def test_a_new_price_that_the_till_has_not_seen_stays():
    fit = fitted(till_history(0))
    before = with_fit(PEARS, fit)
    new = with_fit(before.changed(list_price=3.3), fit)
    assert (new.list_price, new.primary_observed_price) == (3.3, 3)
    assert new.list_price_rate < before.list_price_rate


def test_a_fit_leaves_a_trace_even_without_prices():
    history = till_history(0)
    unpriced = replace(history, price=np.ones(364), has_price=False)
    assert [is_fitted(with_fit(PEARS, fitted(h))) for h in (history, unpriced)] == [True, True]
    assert not is_fitted(PEARS)


def test_cases_that_cannot_be_counted_keep_the_whole_spread():
    fit = fitted(till_history(0, sales=4))
    new = with_fit(PEARS.changed(case_size=2.5), fit)
    assert (new.whole_units, new.demand_cv) == (False, round(fit.primary.demand.forecast_error, 3))


def test_a_cost_is_never_set_against_a_price_that_nobody_gave():
    fit = fitted(replace(till_history(0), price=np.ones(364), has_price=False))
    assert "list_price" in new_scenario(fit, TWO_DAYS).assumed
    with pytest.raises(InputError, match="no price is known"):
        new_scenario(fit, Assumptions(shelf_life=2), {"unit_cost": 2})
    given = new_scenario(fit, Assumptions(shelf_life=2), {"unit_cost": 2, "list_price": 5})
    assert (given.primary_observed_price, "list_price" in given.assumed) == (5, False)


def test_a_product_that_has_stopped_selling_says_so_in_its_plan():
    history = till_history(0)
    history.units[-40:] = 0
    assert "sold nothing in the last 40 periods" in new_scenario(fitted(history), TWO_DAYS).caveat


def test_a_stockrooms_effect_on_sales_does_not_starve_the_shelf():
    history = simulated_history(0)
    fit = fitted(replace(history, stock=20 * history.stock))
    assert fit.primary.demand.stock_effect > 0.2
    scenario = new_scenario(fit, TWO_DAYS)
    assert (scenario.primary_stock_effect, "primary_stock_effect" in scenario.assumed) == (0, True)
    assert "Is it the stock on the shelf?" in scenario.caveat


def test_a_vague_stock_effect_gives_way_to_the_cautious_one():
    scenario = new_scenario(fitted(simulated_history(0, 45, cv=0.6)), TWO_DAYS)
    assert (scenario.primary_stock_effect, "too vague" in scenario.caveat) == (0, True)


def test_an_assumed_discount_shop_shrinks_with_the_sales():
    new = with_fit(PEARS, fitted(till_history(0, sales=2)))
    assert new.secondary_scale / PEARS.secondary_scale == pytest.approx(0.1, rel=0.2)


@pytest.mark.parametrize(("price", "used"), [(2.1, True), (2.9, False), (3.2, False)])
def test_reduced_sales_at_the_list_price_are_no_market_to_order_for(price, used):
    reduced = till_history(1, sales=9, elasticity=0, prices=np.full(364, price))
    scenario = new_scenario(fitted(till_history(0), secondary=reduced), TWO_DAYS)
    assert ("secondary_scale" in scenario.assumed) != used
    assert ("no real discount" in scenario.caveat) != used
