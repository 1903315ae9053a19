"""From a demand fit to a scenario."""

from collections.abc import Iterator, Mapping, Sequence
from statistics import median_low
from typing import Any

import numpy as np

from perishgui.demand.assumptions import ASSUMPTIONS, Assumptions
from perishgui.demand.fit import GroupFit, ShopFit
from perishgui.errors import InputError
from perishgui.model.demand import elasticity_from_lift, stock_effect_from_lift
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


def new_scenario(
    fit: GroupFit, assumptions: Assumptions, given: Mapping[str, Any] | None = None
) -> Scenario:
    """The list price is the typical price. Without a discount fit, starting values stand in.

    `given` has values for inputs that neither the history nor the assumptions settle.
    """
    given = dict(given or {})
    demand, history = fit.primary.demand, fit.primary.history
    if demand is None:
        raise InputError(fit.error)
    if assumptions.shelf_life is None:
        raise ASSUMPTIONS["shelf_life"].error("is needed to create scenarios")
    shares = np.array([]) if history.cost is None else history.cost / history.price
    price = demand.typical.price
    if assumptions.cost_percent:
        cost = _short(assumptions.cost_percent / 100 * price)
    elif (shares > 0).any():
        cost = _short(float(np.median(shares[shares > 0])) * price)
    elif "unit_cost" in given:
        cost = given["unit_cost"]
    else:
        raise ASSUMPTIONS["cost_percent"].error("is needed to create scenarios")
    start = Scenario(
        name=fit.name[:MAX_NAME_LENGTH], list_price=_short(price), unit_cost=cost,
        shelf_life=assumptions.shelf_life, order_cost=0, holding_cost=0, disposal_cost=0,
        **_shop_values("primary", fit.primary),
        **_starting_discount_shop(demand.typical.sales, _short(price)),
    )  # fmt: skip
    settled = {"unit_cost", "shelf_life", *_measured(fit)}
    return with_fit(start, fit).changed(**{k: v for k, v in given.items() if k not in settled})


def _starting_discount_shop(sales: float, list_price: float) -> dict[str, Any]:
    """It holds 30% of list-price sales, and sells two thirds of that at 30% off."""
    stock = significant(0.3 * sales, 3)
    return {
        "secondary_stock_effect": stock_effect_from_lift(12.5),
        "secondary_elasticity": elasticity_from_lift(25),
        "secondary_observed_stock": stock,
        "secondary_observed_sales": significant(stock * 2 / 3, 3),
        "secondary_observed_price": significant(0.7 * list_price, 12),
    }


def _measured(fit: GroupFit) -> Iterator[str]:
    """The inputs that the history itself gave."""
    yield "demand_cv"
    if fit.primary.demand and fit.primary.demand.weekday_factors:
        yield "weekday_factors"
    for name, shop in (("primary", fit.primary), ("secondary", fit.secondary)):
        if shop and shop.demand:
            yield from (f"{name}_{part}" for part in ("scale", "observed_sales", "observed_price"))
            evidence = {
                "observed_stock": shop.history.stock,
                "stock_effect": shop.demand.stock_effect_se,
                "elasticity": shop.demand.elasticity_se,
            }
            yield from (f"{name}_{part}" for part, seen in evidence.items() if seen is not None)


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
