"""A store plan that uses every real-week input, and whose discount shop pays."""

from functools import cache

from perishgui import Scenario
from perishgui.planning.planner import plan_store

YOGHURT = Scenario(
    name="Yoghurt", list_price=2.5, unit_cost=1.1, order_cost=0, holding_cost=0.002,
    disposal_cost=0.05, shelf_life=4, primary_observed_stock=40, primary_observed_sales=20,
    primary_stock_effect=0, primary_elasticity=1.2, secondary_scale=12, secondary_stock_effect=0,
    secondary_elasticity=1.8, discount_steps=(20, 30, 50), case_size=6, lead_time=1,
    demand_cv=0.3, freshest_percent=70, weekday_factors=(0.9, 0.9, 0.9, 1, 1.2, 1.3, 0.8),
    whole_units=True, current_order_up_to=60,
)  # fmt: skip


@cache
def yoghurt(**changes):
    return plan_store(YOGHURT.changed(**changes))
