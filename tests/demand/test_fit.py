from dataclasses import replace

import numpy as np
import pytest

from perishgui import InputError, Policy, evaluate
from perishgui.demand.assumptions import Assumptions
from perishgui.demand.estimator import estimate
from perishgui.demand.fit import fit_groups, fit_shop
from perishgui.demand.fitted_scenario import new_scenario, with_fit
from perishgui.demand.history import Group
from tests.histories import WEEK, simulated_history
from tests.samples import PAPER


def said(fit):
    return " ".join(fit.warnings + fit.notes)


@pytest.mark.parametrize("noise", ["gamma", "lognormal"])
def test_a_long_history_with_sell_outs_gives_back_the_truth(noise):
    history = simulated_history(0, noise=noise)
    assert history.censored.mean() > 0.08
    fit = fit_shop(history)
    assert fit.warnings == []
    assert fit.demand.stock_effect == pytest.approx(0.3, abs=0.03)
    assert fit.demand.elasticity == pytest.approx(1.5, abs=0.1)
    assert fit.demand.variability == pytest.approx(0.3, abs=0.03)
    assert fit.demand.weekday_factors == pytest.approx(WEEK, abs=0.07)
    assert fit.demand.hold_out.fitted < fit.demand.hold_out.naive


def test_intervals_cover_the_truth_about_95_times_in_100():
    curves = [estimate(simulated_history(seed), None, None) for seed in range(200)]
    effects = sum(abs(c.stock_effect - 0.3) < 1.96 * c.stock_effect_se for c in curves)
    elasticities = sum(abs(c.elasticity - 1.5) < 1.96 * c.elasticity_se for c in curves)
    assert 180 <= effects <= 198
    assert 180 <= elasticities <= 198


def test_a_history_without_noise_is_fitted_exactly():
    history = simulated_history(0, 200, cv=0)
    demand = fit_shop(history).demand
    assert (demand.stock_effect, demand.elasticity) == pytest.approx((0.3, 1.5), abs=1e-4)
    assert demand.scale == pytest.approx(50 / 70**0.3 * 3**1.5, rel=1e-3)
    assert demand.fitted_sales == pytest.approx(history.units, rel=1e-3)


def test_without_stock_there_is_no_stock_effect_and_a_typical_stock_changes_no_demand():
    history = replace(simulated_history(0, 300), stock=None)
    unasked, small, large = (fit_shop(history, stock) for stock in (None, 80, 400))
    assert "no stock column in use, so what a fuller shelf sells" in said(unasked)
    assert (small.demand.stock_effect, small.demand.stock_effect_se) == (0, None)
    assert (small.demand.typical.stock, large.demand.typical.stock) == (80, 400)
    assert small.demand.scale == pytest.approx(large.demand.scale)


@pytest.mark.parametrize(
    ("history", "words"),
    [
        (replace(simulated_history(0, 300, elasticity=0), price=np.full(300, 3.0)), "never moved"),
        (simulated_history(0, 300, elasticity=-1), "wrong sign"),
        (simulated_history(0, 600, elasticity=12, sales=0.9), "out of range"),
    ],
)
def test_an_elasticity_that_cannot_be_believed_is_replaced_and_said_to_be(history, words):
    fit = fit_shop(history)
    assert words in said(fit)
    assert (fit.demand.elasticity, fit.demand.elasticity_se) == (1.5, None)


def test_a_price_that_only_follows_the_weekday_tells_nothing():
    history = simulated_history(0, 300, elasticity=0)
    fit = fit_shop(replace(history, price=np.where(history.weekday == 5, 2.0, 3.0)))
    assert "cannot tell price, stock and weekday apart, so the response to price" in said(fit)
    assert fit.demand.stock_effect_se is not None


def test_too_few_rows_give_no_fit_and_a_few_more_give_a_warning():
    none, shaky = fit_shop(simulated_history(0, 10)), fit_shop(simulated_history(0, 40))
    assert none.demand is None
    assert "Too few rows" in said(none)
    assert "Too few rows to be sure" in said(shaky)


def test_poor_rows_are_counted_and_never_dropped_silently():
    history = simulated_history(0, 200).take(np.r_[100:200, 0:90])
    history.price[:3], history.units[3:5], history.units[5] = 0, -1, np.nan
    fit = fit_shop(history)
    assert (len(fit.history), fit.skipped) == (184, 6)
    assert (np.diff(fit.history.day) > 0).all()
    for words in (
        "3 with a zero",
        "2 of returns",
        "1 with an empty",
        "10 periods missing",
        "Sorted",
    ):
        assert words in said(fit)


def test_a_single_promotion_gives_a_vague_elasticity_not_a_confident_one():
    history = simulated_history(0, 300, elasticity=0)
    fit = fit_shop(replace(history, price=np.where(np.arange(300) == 5, 2.4, 3.0)))
    assert "elasticity is vague" in said(fit) or fit.demand.elasticity_se is None


def test_typing_errors_and_time_off_sale_do_not_reach_the_fit():
    history = simulated_history(0, 400)
    history.price[10] *= 100
    history.units[20], history.units[300:] = 9999, 0
    fit = fit_shop(history)
    assert "2 with a price or sales 7 times off the usual, 100 in long stretches" in said(fit)
    assert fit.demand.elasticity == pytest.approx(1.5, abs=0.25)


def test_monthly_rows_have_no_weekdays_and_say_what_their_period_is():
    history = simulated_history(0, 100)
    fit = fit_shop(replace(history, day=history.day[0] + 30.0 * np.arange(100)))
    assert fit.demand.weekday_factors is None
    assert "Rows are 30 days apart" in fit.warnings[0]


def test_a_weekday_that_never_sells_is_a_closed_day():
    history = simulated_history(0, 280)
    history.units[history.weekday == 6] = 0
    fit = fit_shop(history)
    assert fit.demand.weekday_factors[6] == 0
    assert "40 on Sunday" in said(fit)


def test_a_fit_becomes_a_scenario_that_sells_what_was_fitted():
    group = Group("pears", simulated_history(0), replace(simulated_history(1, price=2), stock=None))
    (fit,) = fit_groups([group], Assumptions())
    with pytest.raises(InputError, match="Shelf life is needed"):
        new_scenario(fit, Assumptions())
    scenario = new_scenario(fit, Assumptions(shelf_life=4, cost_percent=50))
    stock, sales, _ = fit.primary.demand.typical
    assert evaluate(scenario, Policy(stock, 4)).outcome.primary_sales == pytest.approx(
        sales, abs=0.005
    )
    assert (scenario.list_price, scenario.unit_cost) == (3, 1.5)
    assert scenario.secondary_scale == pytest.approx(fit.secondary.demand.scale, rel=1e-3)

    applied = with_fit(PAPER, fit)
    assert (applied.list_price, applied.primary_observed_price_range) == (20, (14, 22))
    assert "sold at 3.00, far from the list price of 20.00" in applied.caveat
    assert applied.weekday_factors == fit.primary.demand.weekday_factors
