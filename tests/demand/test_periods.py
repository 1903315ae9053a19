import pytest

from perishgui import InputError, Scenario
from perishgui.demand.periods import in_period
from tests.samples import PAPER

CHEESE = Scenario.assuming(
    name="Cheese", list_price=4, unit_cost=2, shelf_life=30, primary_observed_sales=10,
    holding_cost=0.01, lead_time=6, delivery_days="mon", current_order_up_to=40,
)  # fmt: skip


def test_a_week_is_seven_days_of_sales_and_holding():
    weekly = in_period(CHEESE, "week")
    assert (weekly.shelf_life, weekly.lead_time, weekly.primary_observed_sales) == (4, 1, 70)
    assert weekly.holding_cost == 0.07
    assert weekly.demand_cv == pytest.approx(CHEESE.demand_cv / 7**0.5, rel=0.01)
    assert weekly.secondary_scale == pytest.approx(7 * CHEESE.secondary_scale)
    assert (weekly.delivery_days, weekly.current_policy) == (None, None)
    assert weekly.assumed == CHEESE.assumed


@pytest.mark.parametrize(
    "scenario",
    [
        PAPER,
        CHEESE.changed(shelf_life=4),
        CHEESE.changed(primary_observed_sales=0),
        CHEESE.changed(primary_stock_effect=0.3, primary_observed_stock=25),
    ],
)
def test_the_rate_of_demand_is_kept_there_and_back(scenario):
    daily = in_period(scenario, "day")
    assert daily.shelf_life == 7 * scenario.shelf_life
    assert 7 * daily.primary_scale == pytest.approx(scenario.primary_scale, rel=1e-4)
    back = in_period(daily, "week")
    assert (back.shelf_life, back.lead_time) == (scenario.shelf_life, scenario.lead_time)
    assert back.primary_scale == pytest.approx(scenario.primary_scale, rel=1e-4)


@pytest.mark.parametrize(("life", "period"), [(6, "week"), (53, "day")])
def test_a_life_that_the_other_period_cannot_hold_is_refused(life, period):
    with pytest.raises(InputError, match=r"Cheese.*[Ss]helf life"):
        in_period(CHEESE.changed(shelf_life=life), period)
