"""From a demand fit to a scenario."""

from collections.abc import Sequence
from statistics import median_low
from typing import Any

import numpy as np

from perishgui.demand.assumptions import ASSUMPTIONS, Assumptions
from perishgui.demand.fit import GroupFit, ShopFit
from perishgui.demand.guide import Answers
from perishgui.errors import InputError
from perishgui.model.scenario import INPUTS, MAX_NAME_LENGTH, Scenario
from perishgui.model.shelf import Array
from perishgui.model.units import significant

NOT_IN_A_HISTORY = (
    "New scenarios have no order, holding or disposal cost. A discount shop that was not fitted "
    "gets a starting guess."
)
_PERIODS = {1: "day", 7: "week"}


def period_of(fits: Sequence[GroupFit]) -> str | None:
    """The project period that the dates call for. None without dates, or if neither suits."""
    dated = [fit.primary.history.spacing for fit in fits if fit.primary.history.day is not None]
    return _PERIODS.get(median_low(dated)) if dated else None


def with_fit(scenario: Scenario, fit: GroupFit) -> Scenario:
    """The scenario with the fitted demand. Its prices, costs and rules stay."""
    demand = fit.primary.demand
    if demand is None:
        raise InputError(fit.error)
    values = _shop_values("primary", fit.primary)
    if fit.secondary:
        values |= _shop_values("secondary", fit.secondary)
    values["demand_cv"] = min(round(demand.variability, 3), INPUTS["demand_cv"].high)
    return scenario.changed(**values, weekday_factors=demand.weekday_factors, caveat=_caveat(fit))


def new_scenario(fit: GroupFit, assumptions: Assumptions) -> Scenario:
    """The list price is the typical price. Without a discount fit, starting values stand in."""
    demand, history = fit.primary.demand, fit.primary.history
    if demand is None:
        raise InputError(fit.error)
    if assumptions.shelf_life is None:
        raise ASSUMPTIONS["shelf_life"].error("is needed to create scenarios")
    shares = np.array([]) if history.cost is None else history.cost / history.price
    if assumptions.cost_percent:
        cost_share = assumptions.cost_percent / 100
    elif (shares > 0).any():
        cost_share = float(np.median(shares[shares > 0]))
    else:
        raise ASSUMPTIONS["cost_percent"].error("is needed to create scenarios")
    stock, sales, price = demand.typical
    answers = Answers(
        list_price=_short(price),
        unit_cost=_short(cost_share * price),
        shelf_life=assumptions.shelf_life,
        stock=stock,
        sales=sales,
    )
    scenario = answers.scenario(fit.name[:MAX_NAME_LENGTH]).changed(current_order_up_to=None)
    return with_fit(scenario, fit)


def _caveat(fit: GroupFit) -> str:
    """The fit's doubts in brief, so that they stay with the scenario."""
    sentences = []
    for name, shop in (("primary", fit.primary), ("discount", fit.secondary)):
        if not shop or not shop.demand:
            sentences.append(f"The {name} shop's demand was not fitted.")
            continue
        unknown = {
            "stock level": shop.history.stock is None,
            "stock effect": shop.demand.stock_effect_se is None,
            "elasticity": shop.demand.elasticity_se is None,
        }
        if assumed := [part for part, is_unknown in unknown.items() if is_unknown]:
            sentences.append(f"Assumed for the {name} shop: {', '.join(assumed)}.")
        elif shop.warnings:
            sentences.append(f"The {name} shop's fit is doubtful. {shop.warnings[0]}")
    return " ".join(sentences)


def _shop_values(shop: str, fit: ShopFit) -> dict[str, Any]:
    if fit.demand is None:
        return {}
    values: dict[str, Any] = {f"observed_{k}": v for k, v in fit.demand.typical._asdict().items()}
    values |= {
        "stock_effect": fit.demand.stock_effect,
        "elasticity": fit.demand.elasticity,
        "observed_stock_range": _span(fit.history.stock),
        "observed_price_range": _span(fit.history.price),
    }
    return {f"{shop}_{name}": value for name, value in values.items()}


def _span(values: Array | None) -> tuple[float, float] | None:
    return None if values is None else (_short(values.min()), _short(values.max()))


def _short(value: float) -> float:
    return significant(value, 6)
