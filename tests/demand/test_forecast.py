from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from perishgui import InputError
from perishgui.demand.assumptions import Assumptions
from perishgui.demand.fit import fit_groups, fit_shop
from perishgui.demand.forecast import forecast
from perishgui.demand.history import Group, History
from perishgui.demand.regular_price import regular_price
from tests.histories import WEEK, counted_history, drifting, simulated_history, till_history


@pytest.mark.parametrize(
    ("stretches", "regular"),
    [
        ([(2, 60), (2.6, 6)], 2.6),
        ([(2, 60), (2.6, 1)], 2),
        ([(2, 60), (1.5, 14)], 2),
        ([(2, 60), (1.5, 21)], 1.5),
        ([(2, 60), (1.5, 14), (2, 2)], 2),
    ],
)
def test_a_rise_soon_becomes_the_regular_price_and_a_promotion_does_not(stretches, regular):
    assert regular_price(np.repeat(*zip(*stretches, strict=True))) == regular


def test_the_level_is_todays_and_not_the_historys():
    history = till_history(0, level=np.interp(range(364), [200, 320], [2, 1]))
    assert history.units.mean() > 80
    assert fit_shop(history).demand.typical.sales == pytest.approx(50, rel=0.15)


def test_a_promotion_in_the_last_week_lifts_neither_level_nor_price():
    prices = np.where(np.arange(364) // 7 % 4 == 3, 2.0, 3.0)
    _, sales, price = fit_shop(till_history(0, prices=prices)).demand.typical
    assert (prices[-1], price, sales) == (2, 3, pytest.approx(50, rel=0.08))


def test_a_price_that_rose_as_demand_grew_still_shows_its_effect():
    growth = np.linspace(1, 2, 728)
    prices = np.round(3 * growth**0.5 * np.where(np.arange(728) % 11 < 3, 0.8, 1), 2)
    demand = fit_shop(till_history(0, 728, level=growth**2, prices=prices)).demand
    assert demand.elasticity == pytest.approx(1.5, abs=0.25)


@pytest.mark.parametrize(
    ("history", "tolerance"),
    [(lambda s: simulated_history(s, level=drifting(s, 1500, 0.01)), 1), (counted_history, 3)],
    ids=["drifting", "slow"],
)
def test_the_effects_are_unbiased_for_a_drifting_level_and_a_slow_seller(history, tolerance):
    found = [fit_shop(history(seed)).demand for seed in range(10)]
    assert np.mean([d.stock_effect for d in found]) == pytest.approx(0.3, abs=0.012 * tolerance)
    assert np.mean([d.elasticity for d in found]) == pytest.approx(1.5, abs=0.05 * tolerance)


def test_the_chance_in_a_count_is_not_counted_twice():
    found = [fit_shop(till_history(seed, sales=3)).demand for seed in range(20)]
    assert all(demand.whole_units for demand in found)
    assert np.mean([demand.variability for demand in found]) == pytest.approx(0.3, abs=0.04)
    assert np.mean([demand.forecast_error for demand in found]) > 0.55


@pytest.mark.parametrize(("sales", "unit"), [(50, 1), (50, 0.37), (4, 1)])
def test_the_band_holds_four_times_in_five(sales, unit):
    held = []
    for seed in range(80):
        history = till_history(seed, 189, sales, level=drifting(seed, 189))
        history = replace(history, units=unit * history.units)
        coming, sold = forecast(fit_shop(history.take(slice(182)))), history.units[182:]
        held.append((coming.low <= sold) & (sold <= coming.high))
    assert 0.75 <= np.mean(held) <= 0.85


def test_the_forecast_follows_on_from_the_last_date_and_a_closed_day_sells_nothing():
    history = till_history(0)
    coming = forecast(fit_shop(history.take(history.weekday != 6)), 8)
    assert coming.periods[0] == date(2026, 1, 4)
    assert (coming.units[0], coming.high[0]) == (0, 0)
    assert coming.units[1:7] == pytest.approx(50 * WEEK[:6], rel=0.12)


def test_undated_rows_are_numbered_on_and_no_fit_gives_no_forecast():
    history = replace(till_history(0, 70), day=None)
    assert forecast(fit_shop(history), 2).periods == [71, 72]
    with pytest.raises(InputError, match="Too few rows"):
        forecast(fit_shop(history.take(slice(9))))


def test_a_new_product_borrows_its_week_and_its_elasticity_from_its_category():
    known = [Group(str(seed), till_history(seed), category="Fruit") for seed in range(4)]
    misses = []
    for seed in range(10, 20):
        short = till_history(seed, 21, prices=np.full(21, 3.0))
        *_, new = fit_groups([*known, Group("new", short, category="Fruit")], Assumptions())
        pair = new.primary.demand, fit_shop(short).demand
        misses.append([np.abs(demand.weekday_factors - WEEK).mean() for demand in pair])
    assert np.divide(*np.mean(misses, axis=0)) < 0.5
    assert "that of its category" in " ".join(new.warnings)
    assert new.primary.demand.elasticity == pytest.approx(1.5, abs=0.2)
    *_, other = fit_groups([*known, Group("new", short, category="Milk")], Assumptions())
    assert other.primary.demand.elasticity_se is None


@pytest.mark.parametrize(
    "units",
    [
        np.full(60, 5.0),
        np.r_[np.full(40, 5.0), np.zeros(20)],
        np.r_[np.zeros(15), np.full(15, 0.5)],
        np.tile([0, 0, 0, 0, 0, 0, 0, 0, 9.5], 20),
        np.tile([1e-9, 3e-9], 20),
        np.r_[np.full(30, 1e6), np.ones(30)],
    ],
)
def test_odd_histories_give_a_sane_forecast(units):
    days = 739000.0 + np.arange(len(units))
    coming = forecast(fit_shop(History(units, np.ones(len(units)), days, has_price=False)))
    assert ((coming.low >= 0) & (coming.low <= coming.high)).all()
    assert ((coming.units >= 0) & (coming.units <= 1.01 * units.max())).all()


def test_a_great_rush_lifts_the_level_hardly_more_than_a_small_one():
    def level(rush):
        history = till_history(0, 336, level=drifting(0, 336, 0.04))
        history.units[-2] *= rush
        return fit_shop(history).demand.typical.sales

    assert level(4) == pytest.approx(level(2), rel=0.08)


@pytest.mark.parametrize(("sales", "cv"), [(0.3, 0.3), (3, 0.3), (50, 0.3), (50, 1)])
def test_capping_the_rushes_loses_no_sales(sales, cv):
    histories = [till_history(seed, sales=sales, elasticity=0, cv=cv) for seed in range(30)]
    ratios = [fit_shop(each).demand.typical.sales / each.units.mean() for each in histories]
    assert np.mean(ratios) == pytest.approx(1, abs=0.04)


def test_a_slow_sellers_variability_is_not_lost_in_the_chance_of_its_counts():
    found = [fit_shop(till_history(seed, 140, 0.6)).demand.variability for seed in range(20)]
    assert min(found) > 0.1
    assert np.median(found) == pytest.approx(0.3, abs=0.05)


def test_a_product_alone_in_its_category_borrows_the_week_of_its_own_store():
    def shop(store, shift):
        for seed, periods in enumerate((364, 364, 364, 21)):
            history = till_history(seed, periods, 50 if periods > 21 else 5)
            history = replace(history, day=history.day + shift)
            yield Group(f"{store} {seed}", history, store=store, category=str(seed))

    fits = fit_groups([*shop("Suburb", 0), *shop("Offices", -3)], Assumptions())
    assert fits[3].primary.demand.weekday_factors == pytest.approx(WEEK, abs=0.1)
    assert fits[7].primary.demand.weekday_factors == pytest.approx(np.roll(WEEK, -3), abs=0.1)
