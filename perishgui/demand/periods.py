"""A scenario by the day as one by the week, and the other way round."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from perishgui.errors import InputError
from perishgui.model import cautious
from perishgui.model.fields import OBSERVATION
from perishgui.model.inputs import Section
from perishgui.model.scenario import INPUTS, SHOPS, Scenario
from perishgui.model.units import counted, significant
from perishgui.steady import shelf

_DAYS = 7
# These describe a routine of the old period, and have no counterpart in the new one.
_CLEARED = (
    "delivery_days",
    "order_days",
    "weekday_factors",
    *(name for name, described in INPUTS.items() if described.section is Section.TODAY),
)


def in_period(scenario: Scenario, period: str) -> Scenario:
    """From the other period. An `InputError` names a product that this one cannot describe."""
    weekly = period == "week"
    length = _DAYS if weekly else 1 / _DAYS
    life, lead_time = scenario.shelf_life, scenario.lead_time
    if weekly and life < _DAYS:
        raise InputError(
            f"“{scenario.title}” has a shelf life of {counted(life, 'day')}, less than one week."
        )
    values: dict[str, Any] = dict.fromkeys(_CLEARED) | {
        "lead_in_working_days": False,
        "evening_percent": 0.0,
        "shelf_life": life // _DAYS if weekly else life * _DAYS,
        "lead_time": round(lead_time / length),
        "holding_cost": significant(scenario.holding_cost * length, 6),
        # Good and bad days even out over a week.
        "demand_cv": significant(scenario.demand_cv / math.sqrt(length), 3),
    }
    for shop in SHOPS:
        values |= _demand(scenario, shop, length)
    try:
        return replace(scenario, **values)
    except InputError as error:
        raise InputError(f"In “{scenario.title}”, by the {period}: {error}") from error


def _demand(scenario: Scenario, shop: str, length: float) -> dict[str, Any]:
    """The same rate of selling, over a period that is `length` times as long."""
    name, (stock_name, sales_name, _) = f"{shop}_scale", OBSERVATION[shop]
    scale = getattr(scenario, name) * length
    stock, sales, price = (getattr(scenario, each) for each in OBSERVATION[shop])
    if not (stock and sales and price):
        return {name: significant(scale, 12), sales_name: sales and sales * length}
    if effect := getattr(scenario, f"{shop}_stock_effect"):
        rate = scale / price ** getattr(scenario, f"{shop}_elasticity")
        stock, sales = shelf.observation(stock, np.array(rate), np.array(effect))
    else:
        sales *= length
        stock = cautious.STOCK_MULTIPLE * sales if stock_name in scenario.assumed else stock
    seen = {stock_name: max(stock, sales), sales_name: sales}
    return {name: None} | {key: significant(value, 6) for key, value in seen.items()}
