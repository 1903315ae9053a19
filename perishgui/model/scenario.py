"""One product in one store: every input, each defined once."""

import math
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Annotated, Any

from perishgui.errors import InputError
from perishgui.model import cautious
from perishgui.model.demand import scale_from_observation
from perishgui.model.inputs import Input, Kind, Section, check_fields, inputs_of
from perishgui.model.policy import Policy
from perishgui.model.week import EVERY_DAY, weekdays_in

MAX_SHELF_LIFE = 365
MAX_LEAD_TIME = 60
MAX_NAME_LENGTH = 300
MAX_DISCOUNT_STEPS = 100
SHOPS = ("primary", "secondary")

# Stands for a scale that is to be worked out from the shop's observation.
_FROM_OBSERVATION = math.nan
# Stands for an input of the discount shop that only a store without one may leave out.
_LEFT_OUT = float("nan")
# A spreadsheet that shows four digits saves four digits.
_SCALE_TOLERANCE = 1e-3
_PER_UNIT = "{currency}"
_Numbers = tuple[float, ...] | None

# fmt: off
_SCALE = Input(
    "Demand scale", Section.PRIMARY,
    "Sales in a period at a price of 1 with one unit on the shelf. Typing it replaces the "
    "observation.", "α1", high=1e200)
_STOCK_EFFECT = Input(
    "Stock effect", Section.PRIMARY,
    "How much a fuller display lifts sales: 0 is not at all, and at 0.17 twice the display sells "
    "12.5% more.", "β1", high=1, high_allowed=False)
_ELASTICITY = Input(
    "Price elasticity", Section.PRIMARY,
    "How much a lower price lifts sales: at 1.5, a cut of 10% sells 17% more.", "γ1", high=50)
_OBSERVED_STOCK = Input(
    "Observed stock", Section.PRIMARY,
    "Units on the shelf at opening in a typical period. With the observed sales it sets the "
    "demand scale.", unit="units", low_allowed=False, blank="none")
_OBSERVED_SALES = Input(
    "Observed sales", Section.PRIMARY,
    "Units sold in that period. They stay fixed when you edit the stock effect or the elasticity.",
    unit="units a {period}", blank="none")
_OBSERVED_PRICE = Input(
    "Observed price", Section.PRIMARY,
    "The price at which those sales were seen. It stays when you edit the list price, so sales "
    "respond to the new price.", unit=_PER_UNIT, low_allowed=False, blank="none")
_STOCK_RANGE = Input(
    "Stock range seen", Section.PRIMARY,
    "The lowest and highest opening stock behind these figures. A plan far outside them gets a "
    "warning.", unit="units", kind=Kind.LIST, blank="unknown")
_PRICE_RANGE = Input(
    "Price range seen", Section.PRIMARY,
    "The lowest and highest price behind these figures. A plan far outside them gets a warning.",
    unit=_PER_UNIT, kind=Kind.LIST, blank="unknown")
# fmt: on


def _secondary(primary: Input, **changes: Any) -> Input:
    symbol = primary.symbol.replace("1", "2")
    return replace(primary, section=Section.SECONDARY, symbol=symbol, **changes)


def _label(label: str, help: str) -> Input:
    return Input(label, Section.LABELS, help, kind=Kind.TEXT, high=MAX_NAME_LENGTH, blank="none")


@dataclass(frozen=True, slots=True, kw_only=True)
class Scenario:
    """The inputs for one product. Creating one validates it and may raise `InputError`.

    Each shop needs its scale or, in its place, an observation.
    """

    # fmt: off
    name: str
    list_price: Annotated[float, Input(
        "List price", Section.PRODUCT, "What a unit sells for in the primary shop.",
        "P1", _PER_UNIT, low_allowed=False)]
    unit_cost: Annotated[float, Input(
        "Unit cost", Section.PRODUCT, "What you pay for a unit.", "Cp", _PER_UNIT)]
    order_cost: Annotated[float, Input(
        "Order cost", Section.PRODUCT, "The fixed cost of one delivery, whatever its size.",
        "C0", "{currency} an order")]
    holding_cost: Annotated[float, Input(
        "Holding cost", Section.PRODUCT, "The cost of keeping one unit on a shelf for one period.",
        "Ch", "{currency} a unit-{period}")]
    disposal_cost: Annotated[float, Input(
        "Disposal cost", Section.PRODUCT,
        "The cost of throwing an expired unit away. Make it negative if you are paid for it.",
        "Cw", _PER_UNIT, low=-1e12)]
    shelf_life: Annotated[int, Input(
        "Shelf life", Section.PRODUCT, "How many periods a unit can be sold after its delivery.",
        "M", "{period}s", Kind.WHOLE, low=1, high=MAX_SHELF_LIFE)]

    primary_scale: Annotated[float, _SCALE] = _FROM_OBSERVATION
    primary_stock_effect: Annotated[float, _STOCK_EFFECT]
    primary_elasticity: Annotated[float, _ELASTICITY]
    primary_observed_stock: Annotated[float | None, _OBSERVED_STOCK] = None
    primary_observed_sales: Annotated[float | None, _OBSERVED_SALES] = None
    primary_observed_price: Annotated[float | None, _OBSERVED_PRICE] = None
    primary_observed_stock_range: Annotated[_Numbers, _STOCK_RANGE] = None
    primary_observed_price_range: Annotated[_Numbers, _PRICE_RANGE] = None

    discount_shop: Annotated[bool, Input(
        "In use", Section.SECONDARY,
        "Whether stock may be marked down at all. With no, the other inputs here are not needed.",
        kind=Kind.FLAG, blank="yes")] = True
    secondary_scale: Annotated[float, _secondary(_SCALE, low_allowed=False)] = _FROM_OBSERVATION
    secondary_stock_effect: Annotated[float, _secondary(_STOCK_EFFECT)] = _LEFT_OUT
    secondary_elasticity: Annotated[float, _secondary(_ELASTICITY)] = _LEFT_OUT
    secondary_observed_stock: Annotated[float | None, _secondary(_OBSERVED_STOCK)] = None
    secondary_observed_sales: Annotated[
        float | None, _secondary(_OBSERVED_SALES, low_allowed=False)] = None
    secondary_observed_price: Annotated[float | None, _secondary(_OBSERVED_PRICE)] = None
    secondary_observed_stock_range: Annotated[_Numbers, _secondary(_STOCK_RANGE)] = None
    secondary_observed_price_range: Annotated[_Numbers, _secondary(_PRICE_RANGE)] = None

    lead_time: Annotated[int, Input(
        "Lead time", Section.DELIVERIES,
        "From the order to its delivery: 1 is ordered today and on the shelf tomorrow morning.",
        unit="{period}s", kind=Kind.WHOLE, high=MAX_LEAD_TIME, blank="0")] = 0
    delivery_days: Annotated[str | None, Input(
        "Delivery days", Section.DELIVERIES,
        "The weekdays on which a delivery can arrive, such as mon wed fri, or mon-sat.",
        kind=Kind.DAYS, blank="every day")] = None

    min_discount_price: Annotated[float | None, Input(
        "Lowest discount price", Section.RULES, "The discount price may not be lower than this.",
        unit=_PER_UNIT, low_allowed=False, blank="1% of list")] = None
    max_discount_price: Annotated[float | None, Input(
        "Highest discount price", Section.RULES, "The discount price may not be higher than this.",
        unit=_PER_UNIT, low_allowed=False, blank="list price")] = None
    discount_steps: Annotated[_Numbers, Input(
        "Discount steps", Section.RULES,
        "The stickers you have, such as 25 40 70. Only steps within the price bounds count.",
        unit="% off", kind=Kind.LIST, high=100, high_allowed=False, blank="any price")] = None
    primary_capacity: Annotated[float | None, Input(
        "Primary shelf capacity", Section.RULES, "The most the primary shelf can hold.",
        unit="units", low_allowed=False, blank="no limit")] = None
    secondary_capacity: Annotated[float | None, Input(
        "Discount shelf capacity", Section.RULES, "The most the discount shelf can hold.",
        unit="units", low_allowed=False, blank="no limit")] = None
    max_waste_percent: Annotated[float | None, Input(
        "Waste cap", Section.RULES, "The largest share of what you order that may be thrown away.",
        unit="% of order", high=100, blank="no limit")] = None
    min_in_stock_percent: Annotated[float | None, Input(
        "In-stock target", Section.RULES,
        "The share of open periods at whose close the primary shelf must still have stock.",
        unit="% of {period}s", high=100, blank="none")] = None
    case_size: Annotated[float | None, Input(
        "Case size", Section.RULES, "Orders are a whole number of cases.",
        unit="units", low_allowed=False, blank="any amount")] = None
    transfer_cost: Annotated[float, Input(
        "Transfer cost", Section.RULES, "The cost of moving and relabelling one unit.",
        unit=_PER_UNIT, blank="0")] = 0.0
    leakage: Annotated[float, Input(
        "Leakage", Section.RULES,
        "How strongly a discount draws shoppers from the list price: at 0.5, 40% off draws 20% "
        "of them.", "λ", high=100, blank="0")] = 0.0

    current_order_up_to: Annotated[float | None, Input(
        "Opening stock today", Section.TODAY, "How many units the primary shelf opens with now.",
        unit="units", low_allowed=False, blank="not given")] = None
    current_transfer_age: Annotated[int | None, Input(
        "Transfer age today", Section.TODAY,
        "The age at which you now move stock to the discount shop. Leave it empty if you have "
        "none.", unit="{period}s", kind=Kind.WHOLE, low=1, high=MAX_SHELF_LIFE,
        blank="never")] = None
    current_discount_price: Annotated[float | None, Input(
        "Discount price today", Section.TODAY, "What the discount shop charges now.",
        unit=_PER_UNIT, low_allowed=False, blank="none")] = None

    demand_cv: Annotated[float, Input(
        "Demand variability", Section.UNCERTAINTY,
        "How far a period's demand typically strays from its mean: 0.3 is about 30% either way.",
        high=10, blank="0")] = 0.0
    freshest_percent: Annotated[float, Input(
        "Shoppers taking the freshest", Section.UNCERTAINTY,
        "The share of sales taken from the newest stock. The rest comes from the oldest.",
        unit="%", high=100, blank="100")] = 100.0
    weekday_factors: Annotated[_Numbers, Input(
        "Weekday pattern", Section.UNCERTAINTY,
        "Seven numbers, Monday first: 1.3 is a day 30% busier than average and 0 a closed day.",
        kind=Kind.LIST, high=100, blank="Monday to Sunday alike")] = None

    whole_units: Annotated[bool, Input(
        "Sold in whole units", Section.UNCERTAINTY,
        "Yes if stock is counted and shoppers come one by one. No if it is weighed.",
        kind=Kind.FLAG, blank="no")] = False

    store: Annotated[str | None, _label("Store", "The store that sells it.")] = None
    category: Annotated[str | None, _label("Category", "Its part of the range.")] = None
    description: Annotated[str | None, _label(
        "Description", "What staff call it, where its name is a code.")] = None

    caveat: Annotated[str | None, Input(
        "Caveat", Section.CAVEAT,
        "A doubt about these inputs, shown with the answer and in reports. Guided entry and the "
        "fit put their guesses here. Clear it once it no longer holds.",
        kind=Kind.TEXT, high=1000, blank="none")] = None
    assumed: Annotated[tuple[str, ...], Input(
        "Assumed inputs", Section.OTHER,
        "The inputs that nobody gave. Each leaves this list when it is edited.",
        kind=Kind.NAMES)] = ()
    # fmt: on

    def __post_init__(self) -> None:
        self._check_name()
        check_fields(self, INPUTS)
        self._settle_scale("primary")
        self._assume_discount_shop()
        self._settle_scale("secondary")
        self._check_together()

    @classmethod
    def assuming(cls, **given: Any) -> "Scenario":
        """From whatever is known. An input that is absent or None is assumed, and marked so."""
        values = {name: value for name, value in given.items() if value is not None}
        assumed = {name: value for name, value in cautious.CAUTIOUS.items() if name not in values}
        if "whole_units" in assumed and values.get("case_size", 1) % 1:
            assumed["whole_units"] = False
        if "discount_steps" in assumed and values.keys() & _PRICE_BOUNDS:
            del assumed["discount_steps"]
        if not ("secondary_scale" in values or values.keys() >= {*_OBSERVATION["secondary"]}):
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
            scale, observed = f"{shop}_scale", _OBSERVATION[shop]
            if values.get(scale) is not None:
                if values[scale] != getattr(self, scale):
                    values = dict.fromkeys(observed) | values
                continue
            stock, sales, price = (values.get(name, getattr(self, name)) for name in observed)
            complete = stock and sales is not None and (price or shop == "primary")
            if complete and values.keys() & {*observed, *_EXPONENTS[shop]}:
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
    def guesses(self) -> list[str]:
        """The assumed inputs that bear on its answer, in the editor's order."""
        unused = () if self.discount_shop and self.shelf_life > 1 else _FOR_THE_DISCOUNT_SHOP
        return [name for name in INPUTS if name in self.assumed and name not in unused]

    @property
    def list_price_rate(self) -> float:
        """The primary shop's α / P^γ."""
        if not self.primary_scale:
            return 0.0
        log = math.log(self.primary_scale) - self.primary_elasticity * math.log(self.list_price)
        return math.exp(min(log, 700))

    @property
    def delivery_weekdays(self) -> tuple[int, ...]:
        return weekdays_in(self.delivery_days) if self.delivery_days else EVERY_DAY

    @property
    def price_bounds(self) -> tuple[float, float]:
        high = self.max_discount_price or self.list_price
        return self.min_discount_price or min(self.list_price / 100, high), high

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
    def current_policy(self) -> Policy | None:
        """What the store does today, once enough of it is given."""
        stock, price = self.current_order_up_to, self.current_discount_price
        age = self.current_transfer_age
        if stock is None:
            return None
        if not self.discount_shop or age == self.shelf_life or (age is None and price is None):
            return Policy(stock, self.shelf_life)
        return None if age is None or price is None else Policy(stock, age, price)

    def _check_name(self) -> None:
        if not isinstance(self.name, str):
            raise InputError(f"The name must be text, not {self.name!r}.", "name")
        if not self.name.strip():
            raise InputError("The scenario needs a name.", "name")
        if len(self.name) > MAX_NAME_LENGTH:
            raise InputError(f"The name is longer than {MAX_NAME_LENGTH} characters.", "name")

    def _assume_discount_shop(self) -> None:
        assumed = set(self.assumed)
        for name in _EXPONENTS["secondary"]:
            if getattr(self, name) is _LEFT_OUT:
                if self.discount_shop:
                    raise INPUTS[name].error("is required")
                object.__setattr__(self, name, cautious.CAUTIOUS[name])
                assumed.add(name)
        observed = all(getattr(self, name) for name in _OBSERVATION["secondary"])
        may_assume = "secondary_scale" in assumed or not self.discount_shop
        if self.secondary_scale is _FROM_OBSERVATION and may_assume and not observed:
            scale = cautious.discount_scale(
                self.primary_observed_sales or self.list_price_rate,
                self.list_price, self.unit_cost, self.leakage, self.secondary_elasticity,
                self.discount_steps,
            )  # fmt: skip
            object.__setattr__(self, "secondary_scale", INPUTS["secondary_scale"].checked(scale))
            assumed.add("secondary_scale")
        if assumed:
            object.__setattr__(self, "assumed", tuple(sorted(assumed)))

    def _settle_scale(self, shop: str) -> None:
        described = INPUTS[f"{shop}_scale"]
        scale = getattr(self, described.name)
        stock_name, sales_name, price_name = _OBSERVATION[shop]
        stock, sales = getattr(self, stock_name), getattr(self, sales_name)
        price = getattr(self, price_name) or (self.list_price if shop == "primary" else None)
        if stock is None or sales is None or price is None:
            if scale is _FROM_OBSERVATION:
                parts = "stock and sales" if shop == "primary" else "stock, sales and price"
                raise described.error(f"is required, or in its place the observed {parts}")
            if not scale:
                raise described.error("must be more than 0, not 0")
            return
        if sales > stock:
            raise INPUTS[sales_name].error(
                f"({sales:.15g}) cannot exceed the observed stock ({stock:.15g})"
            )
        exponents = (getattr(self, name) for name in _EXPONENTS[shop])
        implied = scale_from_observation(stock, sales, price, *exponents)
        object.__setattr__(self, price_name, price)
        if scale is _FROM_OBSERVATION:
            object.__setattr__(self, described.name, described.checked(implied))
        elif not math.isclose(scale, implied, rel_tol=_SCALE_TOLERANCE):
            raise described.error(
                f"is {scale:.6g} but the observation implies {implied:.6g}: leave one of them empty"
            )

    def _check_together(self) -> None:
        low, high = self.price_bounds
        if low > high:
            ceiling = "highest discount price" if self.max_discount_price else "list price"
            raise INPUTS["min_discount_price"].error(
                f"({low:.15g}) is above the {ceiling} ({high:.15g})"
            )
        if (self.current_transfer_age or 0) > self.shelf_life:
            raise INPUTS["current_transfer_age"].error(
                f"({self.current_transfer_age}) is beyond the shelf life ({self.shelf_life})"
            )
        if self.discount_steps and len(self.discount_steps) > MAX_DISCOUNT_STEPS:
            raise INPUTS["discount_steps"].error(f"may list at most {MAX_DISCOUNT_STEPS} steps")
        if self.whole_units and (self.case_size or 1) % 1:
            raise INPUTS["case_size"].error(
                f"must be a whole number for a product sold in whole units, not {self.case_size:g}"
            )
        if unknown := [name for name in self.assumed if name not in INPUTS]:
            raise INPUTS["assumed"].error(f"lists “{unknown[0]}”, which is no input")
        factors = self.weekday_factors
        if factors and (len(factors) != 7 or not any(factors)):
            raise INPUTS["weekday_factors"].error("needs seven numbers, not all of them zero")
        for name in _RANGES:
            if (seen := getattr(self, name)) and (len(seen) != 2 or seen[0] > seen[1]):
                raise INPUTS[name].error("needs two numbers, the lower first")


def _usual_stock(sales: float) -> float:
    return cautious.STOCK_MULTIPLE * sales or 1.0


INPUTS = inputs_of(Scenario)

_OBSERVATION = {
    shop: tuple(f"{shop}_observed_{part}" for part in ("stock", "sales", "price")) for shop in SHOPS
}
_RANGES = [name for name in INPUTS if name.endswith("_range")]
_EXPONENTS = {shop: (f"{shop}_stock_effect", f"{shop}_elasticity") for shop in SHOPS}

_PRICE_BOUNDS = {"min_discount_price", "max_discount_price"}
_BEHIND_THE_GUESS = {
    "list_price", "unit_cost", "primary_scale", "primary_observed_sales", "leakage",
    "secondary_elasticity", "discount_steps",
}  # fmt: skip
_FOR_THE_DISCOUNT_SHOP = {
    *(name for name, described in INPUTS.items() if described.section is Section.SECONDARY),
    "discount_steps",
    "leakage",
}

REAL_WEEK_INPUTS = (
    "demand_cv", "weekday_factors", "freshest_percent", "whole_units", "lead_time",
    "delivery_days", "min_in_stock_percent",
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
_solver_values, _plan_values = attrgetter(*SOLVER_INPUTS), attrgetter(*PLAN_INPUTS)
_real_week_values = attrgetter(*REAL_WEEK_INPUTS)
_STEADY_WEEK = tuple(INPUTS[name].default for name in REAL_WEEK_INPUTS)
