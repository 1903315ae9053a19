"""A scenario from what a planner knows, in store terms."""

from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np

from perishgui.model import shelf
from perishgui.model.demand import elasticity_from_lift, stock_effect_from_lift
from perishgui.model.inputs import Input, Section, check_fields, inputs_of
from perishgui.model.scenario import INPUTS, Scenario
from perishgui.model.shelf import Array
from perishgui.model.units import significant

# For a store with no discount shop: its shelf and its sales as shares of list-price sales.
_STARTING_STOCK_SHARE, _STARTING_SALES_SHARE = 0.3, 0.2
_GUESSED = "The discount shop's demand is a starting guess."
_PRICE_LIFT = "10% off lifts sales by"
_DISPLAY_LIFT = "Twice the display lifts sales by"


def _price_lift(help: str) -> Input:
    return Input(_PRICE_LIFT, Section.OTHER, help, unit="%", high=1000)


def _display_lift(help: str) -> Input:
    return Input(_DISPLAY_LIFT, Section.OTHER, help, unit="%", high=100, high_allowed=False)


@dataclass(frozen=True, kw_only=True)
class Answers:
    """The questions of guided entry. Creating one validates it."""

    # fmt: off
    list_price: Annotated[float, INPUTS["list_price"]]
    unit_cost: Annotated[float, replace(INPUTS["unit_cost"], low_allowed=False)]
    shelf_life: Annotated[int, INPUTS["shelf_life"]]
    stock: Annotated[float, Input(
        "On the shelf at opening", Section.OTHER, "Units on display when a typical period begins.",
        unit="units", low_allowed=False)]
    sales: Annotated[float, Input(
        "Sold at the list price", Section.OTHER, "How many of them sell in that period.",
        unit="units a {period}", low_allowed=False)]
    price_lift: Annotated[float, _price_lift(
        "Think of your last promotion. Studies find 3 to 9% for whole food categories, and about "
        "30% for single brands.")] = 15.0
    display_lift: Annotated[float, _display_lift(
        "Studies of shelf space find 12.5% on average, and more for impulse buys.")] = 12.5
    primary_capacity: Annotated[float | None, replace(
        INPUTS["primary_capacity"], label="The shelf holds at most")] = None

    discount_percent: Annotated[float, Input(
        "At this discount", Section.OTHER, "The discount at which the next two figures hold.",
        unit="% off", high=100, high_allowed=False)] = 30.0
    discount_stock: Annotated[float | None, Input(
        "On its shelf at opening", Section.OTHER,
        "Units on the discount shelf. Left empty, it is 30% of your list-price sales.",
        unit="units", low_allowed=False)] = None
    discount_sales: Annotated[float | None, Input(
        "Sold there", Section.OTHER,
        "How many of them sell. Left empty, it is two thirds of that shelf.",
        unit="units a {period}", low_allowed=False)] = None
    discount_price_lift: Annotated[float, _price_lift(
        "Bargain hunters respond to price more than other shoppers do.")] = 25.0
    discount_display_lift: Annotated[float, _display_lift(
        "If you do not know, leave it as for the primary shop.")] = 12.5
    # fmt: on

    def __post_init__(self) -> None:
        check_fields(self, QUESTIONS)
        shelves = ("sales", (self.stock, self.sales)), ("discount_sales", self.discount_shelf)
        for name, (stock, sales) in shelves:
            if sales > stock:
                raise QUESTIONS[name].error(f"cannot be more than the {stock:g} on the shelf")

    @property
    def discount_shelf(self) -> tuple[float, float]:
        """Its opening stock and sales, with starting values for what was left empty."""
        share = _STARTING_SALES_SHARE / _STARTING_STOCK_SHARE
        usual = (self.discount_sales or _STARTING_SALES_SHARE * self.sales) / share
        stock = self.discount_stock or significant(usual, 3)
        return stock, self.discount_sales or significant(share * stock, 3)

    def scenario(self, name: str) -> Scenario:
        """Costs that were not asked for start at zero."""
        discount_stock, discount_sales = self.discount_shelf
        discount_price = self.list_price * (1 - self.discount_percent / 100)
        has_discount_shop = self.discount_stock or self.discount_sales
        return Scenario(
            name=name,
            list_price=self.list_price,
            unit_cost=self.unit_cost,
            order_cost=0,
            holding_cost=0,
            disposal_cost=0,
            shelf_life=self.shelf_life,
            primary_stock_effect=stock_effect_from_lift(self.display_lift),
            primary_elasticity=elasticity_from_lift(self.price_lift),
            primary_observed_stock=self.stock,
            primary_observed_sales=self.sales,
            secondary_stock_effect=stock_effect_from_lift(self.discount_display_lift),
            secondary_elasticity=elasticity_from_lift(self.discount_price_lift),
            secondary_observed_stock=discount_stock,
            secondary_observed_sales=discount_sales,
            secondary_observed_price=significant(discount_price, 12),
            primary_capacity=self.primary_capacity,
            caveat=None if self.discount_sales else _GUESSED,
            # With a discount shop, the answers do not say at what age stock moves today.
            current_order_up_to=None if has_discount_shop else self.stock,
        )


QUESTIONS = inputs_of(Answers)


def period_sales(
    scenario: Scenario, shop: str, stock: Array | float, price: Array | float
) -> Array:
    """What one shop sells in a period by itself: the demand curve."""
    scale, effect, elasticity = (
        getattr(scenario, f"{shop}_{part}") for part in ("scale", "stock_effect", "elasticity")
    )
    rate = scale / np.asarray(price) ** elasticity
    return shelf.sales(np.asarray(stock), rate, np.asarray(effect))
