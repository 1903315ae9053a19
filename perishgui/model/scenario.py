"""One product in one store: how it is made from what is known, changed and compared."""

from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Any

from perishgui.model import cautious
from perishgui.model.fields import EXPONENTS, INPUTS, MAX_NAME_LENGTH, OBSERVATION, SHOPS, Fields
from perishgui.model.inputs import Section
from perishgui.model.policy import Policy
from perishgui.model.validation import settle
from perishgui.model.week import EVERY_DAY, weekdays_in

__all__ = ["INPUTS", "MAX_NAME_LENGTH", "PLAN_INPUTS", "SHOPS", "SOLVER_INPUTS", "Scenario"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Scenario(Fields):
    """The inputs for one product. Creating one validates it and may raise `InputError`.

    Each shop needs its scale or, in its place, an observation.
    """

    def __post_init__(self) -> None:
        settle(self)

    @classmethod
    def assuming(cls, **given: Any) -> "Scenario":
        """From whatever is known. An input that is absent or None is assumed, and marked so."""
        values = {name: value for name, value in given.items() if value is not None}
        assumed = {name: value for name, value in cautious.CAUTIOUS.items() if name not in values}
        if "whole_units" in assumed and values.get("case_size", 1) % 1:
            assumed["whole_units"] = False
        if "discount_steps" in assumed and any(map(values.get, _PRICE_BOUNDS)):
            del assumed["discount_steps"]
        if not ("secondary_scale" in values or values.keys() >= {*OBSERVATION["secondary"]}):
            assumed["secondary_scale"] = None
        sales = values.get("primary_observed_sales")
        # A count below a period's sales was not taken at opening.
        if sales is not None and values.get("primary_observed_stock", 0) < (sales or 1e-9):
            assumed["primary_observed_stock"] = _usual_stock(sales)
        values["assumed"] = (*INPUTS["assumed"].checked(values.get("assumed")), *assumed)
        return cls(**values | assumed)

    def changed(self, **values: Any) -> "Scenario":
        """A copy with other values, in which each shop's observed sales stay true.

        Giving a scale discards that shop's observation instead. An input that is given is no
        longer assumed, and those that still are follow what they were worked out from.
        """
        assumed = set(self.assumed) - values.keys()
        sales = values.get("primary_observed_sales")
        if sales is not None and "primary_observed_stock" not in values:
            # With no stock effect given, the count is only a note, and must not block the edit.
            if "primary_stock_effect" in assumed and sales > (self.primary_observed_stock or 0):
                assumed.add("primary_observed_stock")
            if "primary_observed_stock" in assumed:
                values["primary_observed_stock"] = _usual_stock(sales)
        if "whole_units" in assumed and "case_size" in values:
            values["whole_units"] = not (INPUTS["case_size"].checked(values["case_size"]) or 1) % 1
        for shop in SHOPS:
            scale, observed = f"{shop}_scale", OBSERVATION[shop]
            if values.get(scale) is not None:
                if values[scale] != getattr(self, scale):
                    values = dict.fromkeys(observed) | values
                continue
            stock, sales, price = (values.get(name, getattr(self, name)) for name in observed)
            complete = stock and sales is not None and (price or shop == "primary")
            if complete and values.keys() & {*observed, *EXPONENTS[shop]}:
                values[scale] = None
                assumed.discard(scale)
            elif scale in assumed and shop == "secondary" and values.keys() & _BEHIND_THE_GUESS:
                values[scale] = None
        values.setdefault("assumed", tuple(assumed))
        return replace(self, **values)

    def has_same_optimum(self, other: "Scenario") -> bool:
        """Whether the two differ only in things that no solver reads, such as the name."""
        return self is other or _solver_values(self) == _solver_values(other)

    def has_same_plan(self, other: "Scenario") -> bool:
        """Whether the two differ only in things that no store plan reads."""
        return self is other or _plan_values(self) == _plan_values(other)

    @property
    def identity(self) -> tuple[str, str | None]:
        """Its name and store, by which an import or a stock count finds it."""
        return self.name, self.store

    @property
    def title(self) -> str:
        """What a planner calls it: “010000 Rye bread, Leeds”."""
        product = f"{self.name} {self.description}" if self.description else self.name
        return f"{product}, {self.store}" if self.store else product

    @property
    def has_real_weeks(self) -> bool:
        """Whether it sets an input that the paper's steady state would ignore."""
        return _real_week_values(self) != _STEADY_WEEK

    @property
    def awaits_sales(self) -> bool:
        """Whether it sells none only because nobody has said what it sells."""
        return self.primary_observed_sales == 0 and "primary_observed_sales" in self.assumed

    @property
    def guesses(self) -> list[str]:
        """The assumed inputs that bear on its answer, in the editor's order."""
        unused = () if self.may_be_reduced else _FOR_THE_DISCOUNT_SHOP
        return [name for name in INPUTS if name in self.assumed and name not in unused]

    @property
    def delivery_weekdays(self) -> tuple[int, ...]:
        return weekdays_in(self.delivery_days) if self.delivery_days else EVERY_DAY

    @property
    def order_weekdays(self) -> tuple[int, ...]:
        if self.order_days:
            return weekdays_in(self.order_days)
        return EVERY_DAY[:5] if self.lead_in_working_days else EVERY_DAY

    @property
    def step_prices(self) -> tuple[float, ...] | None:
        """The prices that the discount steps allow, rising, or None when any price will do."""
        if self.discount_steps is None:
            return None
        low, high = self.price_bounds
        prices = {self.list_price * (100 - step) / 100 for step in self.discount_steps}
        # A step that lands on a bound must not be lost to rounding.
        inside = (p for p in prices if low * (1 - 1e-12) <= p <= high * (1 + 1e-12))
        return tuple(sorted(min(max(price, low), high) for price in inside))

    @property
    def allows_two_shops(self) -> bool:
        return self.discount_shop and self.shelf_life > 1 and self.step_prices != ()

    @property
    def may_be_reduced(self) -> bool:
        """In real weeks, where an evening round can reduce even what keeps for one day."""
        has_a_chance = self.shelf_life > 1 or self.evening_percent > 0
        return self.discount_shop and has_a_chance and self.step_prices != ()

    @property
    def current_policy(self) -> Policy | None:
        """What the store does today, once enough of it is given."""
        stock, price = self.current_order_up_to, self.current_discount_price
        age = self.current_transfer_age
        if stock is None:
            return None
        if not self.discount_shop or age == self.shelf_life or (age is None and price is None):
            return Policy(stock, self.shelf_life)
        return None if age is None or price is None else Policy(stock, age, price)


def _usual_stock(sales: float) -> float:
    return cautious.STOCK_MULTIPLE * sales or 1.0


_PRICE_BOUNDS = {"min_discount_price", "max_discount_price"}
_BEHIND_THE_GUESS = {
    "list_price", "unit_cost", "primary_scale", "primary_observed_sales", "leakage",
    "secondary_elasticity", "discount_steps", "vat_percent",
}  # fmt: skip
_FOR_THE_DISCOUNT_SHOP = {
    *(name for name, described in INPUTS.items() if described.section is Section.SECONDARY),
    "discount_steps",
    "leakage",
}

REAL_WEEK_INPUTS = (
    "demand_cv", "weekday_factors", "freshest_percent", "whole_units", "lead_time",
    "delivery_days", "order_days", "lead_in_working_days", "min_order", "min_in_stock_percent",
    "lost_sale_percent", "evening_percent",
)  # fmt: skip
PLAN_INPUTS = tuple(
    name
    for name, described in INPUTS.items()
    if described.section not in (Section.LABELS, Section.CAVEAT, Section.OTHER)
    and "_observed_" not in name
)
SOLVER_INPUTS = tuple(
    name
    for name in PLAN_INPUTS
    if name not in REAL_WEEK_INPUTS and INPUTS[name].section is not Section.TODAY
)
_solver_values, _plan_values = attrgetter(*SOLVER_INPUTS), attrgetter(*PLAN_INPUTS, "awaits_sales")
_real_week_values = attrgetter(*REAL_WEEK_INPUTS)
_STEADY_WEEK = tuple(INPUTS[name].default for name in REAL_WEEK_INPUTS)
