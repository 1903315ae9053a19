"""A scenario from what a planner knows, in store terms."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from perishgui.arrays import Array
from perishgui.model import cautious
from perishgui.model.inputs import Input, Section
from perishgui.model.observation import elasticity_from_lift, stock_effect_from_lift
from perishgui.model.overrides import with_assumed_replaced
from perishgui.model.scenario import INPUTS, Scenario
from perishgui.model.units import significant
from perishgui.steady import shelf


def _asked(name: str, label: str = "", **changes: Any) -> tuple[str, Input]:
    described = INPUTS[name]
    return name, replace(
        described, label=label or described.label, section=Section.OTHER, **changes
    )


# fmt: off
FACTS = dict([
    _asked("list_price"),
    _asked("unit_cost"),
    _asked("shelf_life"),
    _asked("primary_observed_sales", "Sales", required=True, blank="",
           help="How many units typically sell at the list price."),
    _asked("case_size"),
])
DELIVERIES = dict([_asked("lead_time", required=True), _asked("delivery_days")])
GUESSES = dict([
    _asked("discount_shop", "Old stock may be marked down",
           help="Whether you reduce stock near its date, on a shelf or in a shop of its own."),
    _asked("discount_steps", "Stickers", help="The reductions you use, such as 25 40 70."),
    _asked("whole_units"),
    _asked("demand_cv", "Good and bad {period}s differ by", unit="% either way", high=1000,
           help="How far the number of shoppers typically strays from its average."),
    _asked("freshest_percent", "Shoppers who take the freshest", required=True,
           help="The rest take the oldest. One study found that almost half do."),
    _asked("leakage", "Half price draws away", unit="% of shoppers", high=5000,
           help="The share of full-price shoppers who would take a unit at half price instead."),
    _asked("secondary_elasticity", "10% more off lifts reduced sales by", unit="%", high=1000,
           required=True, help="Think of your last promotion. Studies find 3 to 9% for whole food "
           "categories, and about 30% for single brands."),
    _asked("primary_stock_effect", "Twice the display lifts sales by", unit="%", high=100,
           help="Studies of shelf space find 12.5% on average. It starts at 0, so that a guess "
           "cannot make the plan order more."),
    _asked("order_cost", "Cost of a delivery"),
    _asked("holding_cost", "Cost of keeping stock"),
    _asked("disposal_cost", "Cost of throwing a unit away"),
])
EXTRAS = dict([
    _asked("primary_observed_stock", "On the shelf at opening", blank="unknown",
           help="Units on display when a typical period begins."),
    _asked("primary_capacity", "The shelf holds at most"),
    _asked("secondary_observed_sales", "Reduced units sold", blank="unknown",
           help="If you mark down already: how many reduced units sell in a typical period."),
    _asked("secondary_observed_price", "Their reduced price", blank="unknown",
           help="The price at which those reduced units sell."),
    _asked("secondary_observed_stock", "Reduced units on offer", blank="unknown",
           help="How many reduced units are on the shelf when that period begins."),
])
# fmt: on

_Conversion = Callable[[float], float]
# For inputs that are asked for as percentages: the way into the model, and the way back.
_PERCENTAGES: dict[str, tuple[_Conversion, _Conversion]] = {
    "demand_cv": (lambda percent: percent / 100, lambda cv: 100 * cv),
    "leakage": (lambda percent: percent / 50, lambda leakage: 50 * leakage),
    "secondary_elasticity": (elasticity_from_lift, lambda gamma: 100 * (0.9**-gamma - 1)),
    "primary_stock_effect": (stock_effect_from_lift, lambda beta: 100 * (2**beta - 1)),
}


def as_asked(name: str, value: Any) -> Any:
    """An input's value in the terms of its question."""
    return significant(_PERCENTAGES[name][1](value), 3) if name in _PERCENTAGES else value


def as_input(name: str, answer: Any) -> Any:
    if answer is None:
        return INPUTS[name].default
    return _PERCENTAGES[name][0](answer) if name in _PERCENTAGES else answer


def guided_scenario(name: str, values: Mapping[str, Any]) -> Scenario:
    """From the inputs that the planner gave. The rest are assumed, as in an imported table."""
    values = dict(values)
    for shop in ("primary", "secondary"):
        stock, sales = (values.get(f"{shop}_observed_{part}") for part in ("stock", "sales"))
        if stock and sales and sales > stock:
            raise EXTRAS[f"{shop}_observed_stock"].error(f"cannot be less than the {sales:g} sold")
    sales, price = values.get("secondary_observed_sales"), values.get("secondary_observed_price")
    if bool(sales) != bool(price):
        lacking = "secondary_observed_price" if sales else "secondary_observed_sales"
        raise EXTRAS[lacking].error("must be given too")
    marks = []
    if sales and not values.get("secondary_observed_stock"):
        values["secondary_observed_stock"] = cautious.STOCK_MULTIPLE * sales
        marks.append("secondary_observed_stock")
    scenario = Scenario.assuming(name=name, assumed=marks, **values)
    # An emptied field is an answer too: any price will do, or deliveries come every day.
    emptied = {key: None for key in cautious.CAUTIOUS if values.get(key, 0) is None}
    return with_assumed_replaced(scenario, emptied)


def period_sales(
    scenario: Scenario, shop: str, stock: Array | float, price: Array | float
) -> Array:
    """What one shop sells in a period by itself: the demand curve."""
    scale, effect, elasticity = (
        getattr(scenario, f"{shop}_{part}") for part in ("scale", "stock_effect", "elasticity")
    )
    rate = scale / np.asarray(price) ** elasticity
    return shelf.sales(np.asarray(stock), rate, np.asarray(effect))
