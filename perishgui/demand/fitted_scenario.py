"""From a demand fit to a scenario. What the history did not measure is never passed off as such."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.assumptions import ASSUMPTIONS, Assumptions
from perishgui.demand.fitted import Demand, GroupFit, ShopFit
from perishgui.errors import InputError
from perishgui.model.cautious import STOCK_MULTIPLE
from perishgui.model.fields import FROM_HISTORY
from perishgui.model.overrides import with_gaps_filled
from perishgui.model.scenario import INPUTS, MAX_NAME_LENGTH, Scenario
from perishgui.model.units import amount, shortened, significant

# Prices this close are the same. Prices this far apart are for different things: a kilo and a pack.
_SAME_PRICE, _OTHER_BASIS = 1.005, 1.5
_LATEST_COSTS = 7
_MILDEST_STICKER = 0.96
# A stock of this many shelf lives' sales is a stockroom's, and says nothing about a real shelf.
_LIVES_OF_STOCK = 3


def new_scenario(
    fit: GroupFit, assumptions: Assumptions, given: Mapping[str, Any] | None = None
) -> Scenario:
    """At the latest regular price, delivered at once, and otherwise on the cautious assumptions.

    `given` has values for inputs that neither the history nor the assumptions settle.
    """
    given, demand = dict(given or {}), _demand(fit)
    if assumptions.shelf_life is None:
        raise ASSUMPTIONS["shelf_life"].error("is needed to create scenarios")
    price = _short(demand.typical.price)
    if not fit.primary.has_real_prices:
        price = given.get("list_price", price)
    name, store = fit.identity
    start = Scenario.assuming(
        name=name[:MAX_NAME_LENGTH], store=store and store[:MAX_NAME_LENGTH],
        description=fit.description and fit.description[:MAX_NAME_LENGTH],
        category=fit.category and fit.category[:MAX_NAME_LENGTH], list_price=price,
        unit_cost=_unit_cost(fit, assumptions, given, price), shelf_life=assumptions.shelf_life,
        primary_observed_sales=demand.typical.sales, lead_time=0, assumed=["lead_time"],
        case_size=given.get("case_size"), min_discount_price=given.get("min_discount_price"),
        max_discount_price=given.get("max_discount_price"),
    )  # fmt: skip
    if not fit.primary.has_real_prices and "list_price" not in given:
        start = replace(start, assumed=(*start.assumed, "list_price"))
    # A spread of 0 was measured, though it looks like a gap.
    given.pop("demand_cv", None)
    return with_gaps_filled(with_fit(start, fit), given)


def with_fit(scenario: Scenario, fit: GroupFit) -> Scenario:
    """With today's demand and regular price. Its life, costs and rules stay.

    So do a figure of the planner's that the history could not measure, and a new price that the
    till has not seen yet.
    """
    demand, doubts = _demand(fit), fit.warnings
    price, rescale = scenario.list_price, scenario.list_price / demand.typical.price
    apart, seen_at = max(rescale, 1 / rescale), None
    if fit.primary.has_real_prices:
        if apart > _OTHER_BASIS:
            doubts = [*doubts, _other_basis(demand, price)]
        elif _is_repriced(scenario, demand):
            seen_at, rescale = scenario.primary_observed_price, 1
        elif apart > _SAME_PRICE:
            price, rescale = _short(demand.typical.price), 1
        else:
            rescale = 1
    primary, (stock, sales, _) = fit.primary, demand.typical
    if demand.stock_effect and stock > _LIVES_OF_STOCK * scenario.shelf_life * sales:
        doubts = [*doubts, _not_the_shelf(stock / sales)]
        primary = _without_stock(primary, demand)
    values, guesses = _shop_values("primary", primary, scenario, rescale)
    values["primary_observed_price"] = seen_at or price
    if price != scenario.list_price:
        values["list_price"] = price
    is_open = has_open_discount_shop(scenario)
    if doubt := _not_reduced(fit.secondary, demand):
        doubts = [*doubts, doubt]
    elif fit.secondary and (is_open or not fit.secondary.history.is_set_apart):
        more, more_guesses = _shop_values("secondary", fit.secondary, scenario, rescale)
        if more and fit.secondary.history.is_set_apart:
            # The simulator adds the shoppers who are drawn from the list price.
            reduced, paid = more["secondary_observed_sales"], more["secondary_observed_price"]
            own = max(reduced - scenario.leakage * (1 - paid / price) * sales, reduced / 2)
            more["secondary_observed_sales"] = significant(own, 4)
        values, guesses = values | more, guesses | more_guesses
    # Cases of 2.5 kg cannot be counted, and then the chance in a count is part of the spread.
    whole = demand.whole_units and not (scenario.case_size or 1) % 1
    spread = demand.variability if whole else demand.forecast_error
    values |= {"whole_units": whole, "demand_cv": min(round(spread, 3), INPUTS["demand_cv"].high)}
    if demand.weekday_factors:
        values["weekday_factors"] = demand.weekday_factors
    fitted = scenario.changed(**values | guesses, caveat=_caveat(scenario.caveat, doubts))
    return replace(fitted, assumed=(*fitted.assumed, *guesses))


def is_fitted(scenario: Scenario) -> bool:
    """A fit records the prices that it saw, and says so if it saw none."""
    return bool(scenario.primary_observed_price_range) or FROM_HISTORY in (scenario.caveat or "")


def has_open_discount_shop(scenario: Scenario) -> bool:
    """Whether it is assumed, or fitted from a history that said nothing of its stock."""
    has_guessed_stock = "secondary_observed_stock" in scenario.assumed
    return "secondary_scale" in scenario.assumed or bool(
        scenario.secondary_observed_price_range and has_guessed_stock
    )


def _is_repriced(scenario: Scenario, demand: Demand) -> bool:
    """Whether the list price was changed after its sales were seen at the history's price."""
    seen_at = scenario.primary_observed_price or scenario.list_price
    return seen_at != scenario.list_price and math.isclose(
        seen_at, demand.typical.price, rel_tol=_SAME_PRICE - 1
    )


def _demand(fit: GroupFit) -> Demand:
    if fit.primary.demand is None:
        raise InputError(fit.error)
    return fit.primary.demand


def _unit_cost(
    fit: GroupFit, assumptions: Assumptions, given: Mapping[str, Any], price: float
) -> float:
    if assumptions.cost_percent:
        return _short(assumptions.cost_percent / 100 * price)
    costs = fit.primary.history.cost
    costs = np.array([]) if costs is None else costs[costs > 0][-_LATEST_COSTS:]
    if not len(costs) and "unit_cost" not in given:
        raise ASSUMPTIONS["cost_percent"].error("is needed to create scenarios")
    if not fit.primary.has_real_prices and "list_price" not in given:
        raise ASSUMPTIONS["cost_percent"].error("is needed as a percentage: no price is known")
    return _short(float(np.median(costs))) if len(costs) else float(given["unit_cost"])


def _shop_values(
    shop: str, fit: ShopFit, old: Scenario, rescale: float
) -> tuple[dict[str, Any], dict[str, Any]]:
    """What was measured, and guesses for those inputs that nobody has given."""
    if (demand := fit.demand) is None:
        return {}, {}
    history, (stock, sales, price) = fit.history, demand.typical
    sales = significant(sales, 4)
    stock = max(_short(stock), sales)
    values: dict[str, Any] = {
        "observed_sales": sales,
        "observed_price": _short(price * rescale),
        "observed_stock_range": _span(history.stock),
        "observed_price_range": _span(history.price * rescale) if history.has_price else None,
    }
    guesses: dict[str, Any] = {}
    for name in ("stock_effect", "elasticity"):
        if getattr(demand, f"{name}_se") is not None:
            values[name] = round(getattr(demand, name), 3)
        elif f"{shop}_{name}" in old.assumed:
            guesses[name] = getattr(demand, name)
    own_stock = getattr(old, f"{shop}_observed_stock") or -math.inf
    if demand.stock_is_known:
        values["observed_stock"] = stock
    elif own_stock < sales or f"{shop}_observed_stock" in old.assumed:
        guesses["observed_stock"] = stock
    return (
        {f"{shop}_{name}": value for name, value in values.items()},
        {f"{shop}_{name}": value for name, value in guesses.items()},
    )


def _without_stock(fit: ShopFit, demand: Demand) -> ShopFit:
    typical = demand.typical._replace(stock=STOCK_MULTIPLE * demand.typical.sales)
    demand = replace(
        demand, stock_effect=0.0, stock_effect_se=None, typical=typical, stock_is_known=False
    )
    return replace(fit, history=replace(fit.history, stock=None), demand=demand)


def _not_reduced(discount: ShopFit | None, demand: Demand) -> str:
    """Shoppers at the list price would pass for a market that any real sticker enlarges."""
    if not (discount and discount.demand and discount.history.has_price):
        return ""
    if (price := discount.demand.typical.price) < _MILDEST_STICKER * demand.typical.price:
        return ""
    return (
        f"The reduced units sold at {amount(price)} against a regular price of "
        f"{amount(demand.typical.price)}, which is no real discount, so they were not used."
    )


def _not_the_shelf(periods: float) -> str:
    return (
        f"The stock was about {periods:,.0f} times the sales, far more than keeps for the shelf "
        "life, so its effect on sales was not used. Is it the stock on the shelf?"
    )


def _other_basis(demand: Demand, list_price: float) -> str:
    return (
        f"It sold at {amount(demand.typical.price)}, far from the list price of "
        f"{amount(list_price)}, and the sales are taken to be at the list price. Are both for the "
        "same pack?"
    )


def _caveat(old: str | None, doubts: list[str]) -> str | None:
    """The planner's own words stay, and the doubts of an earlier fit go."""
    own = (old or "").partition(FROM_HISTORY)[0].strip()
    text = " ".join([own, FROM_HISTORY, *doubts]).strip() if doubts else own
    return shortened(text, int(INPUTS["caveat"].high)) or None


def _span(values: Array | None) -> tuple[float, float] | None:
    return None if values is None else (_short(values.min()), _short(values.max()))


def _short(value: float) -> float:
    return significant(value, 6)
