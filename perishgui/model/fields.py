"""Every input of a scenario, each defined once."""

import math
from dataclasses import dataclass, replace
from typing import Annotated, Any

from perishgui.model.inputs import Input, Kind, Section, inputs_of
from perishgui.model.units import listed

MAX_SHELF_LIFE = 365
MAX_LEAD_TIME = 60
MAX_NAME_LENGTH = 300
# In a caveat, what follows this is the fit's doubts, and what precedes it the planner's words.
FROM_HISTORY = "From the sales history:"
SHOPS = ("primary", "secondary")

# Stands for a scale that is to be worked out from the shop's observation.
FROM_OBSERVATION = math.nan
# Stands for an input of the discount shop that only a store without one may leave out.
LEFT_OUT = float("nan")
_PER_UNIT = "{currency}"
_Numbers = tuple[float, ...] | None

# fmt: off
_SCALE = Input(
    "Demand scale", Section.PRIMARY,
    "Sales in a period at a price of 1 with one unit on the shelf. Typing it replaces the "
    "observation.", "α1", "sold at price 1", high=1e200)
_STOCK_EFFECT = Input(
    "Stock effect", Section.PRIMARY,
    "How much a fuller display lifts sales: 0 is not at all, and at 0.17 twice the display sells "
    "12.5% more.", "β1", "× extra display", high=1, high_allowed=False)
_ELASTICITY = Input(
    "Price elasticity", Section.PRIMARY,
    "How much a lower price lifts sales: at 1.5, a cut of 10% sells 17% more.", "γ1",
    "× the price cut", high=50)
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
class Fields:
    """The values of a `Scenario`, which checks them."""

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
        "Ch", "{currency} a unit a {period}")]
    disposal_cost: Annotated[float, Input(
        "Disposal cost", Section.PRODUCT,
        "The cost of throwing an expired unit away. Make it negative if you are paid for it.",
        "Cw", _PER_UNIT, low=-1e12)]
    shelf_life: Annotated[int, Input(
        "Shelf life", Section.PRODUCT, "How many periods a unit can be sold after its delivery.",
        "M", "{period}s", Kind.WHOLE, low=1, high=MAX_SHELF_LIFE)]

    vat_percent: Annotated[float, Input(
        "VAT in the prices", Section.PRODUCT,
        "The tax that your prices include. Stickers show it, and profit leaves it out. Give the "
        "costs without it.", unit="%", high=100, blank="0")] = 0.0

    primary_scale: Annotated[float, _SCALE] = FROM_OBSERVATION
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
    secondary_scale: Annotated[float, _secondary(_SCALE, low_allowed=False)] = FROM_OBSERVATION
    secondary_stock_effect: Annotated[float, _secondary(_STOCK_EFFECT)] = LEFT_OUT
    secondary_elasticity: Annotated[float, _secondary(_ELASTICITY)] = LEFT_OUT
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
    order_days: Annotated[str | None, Input(
        "Order days", Section.DELIVERIES,
        "The weekdays on which the supplier takes orders. An order that is due on another day is "
        "placed on the last such day before it.", kind=Kind.DAYS, blank="every day")] = None
    lead_in_working_days: Annotated[bool, Input(
        "Lead time in working days", Section.DELIVERIES,
        "Yes if only order days count toward the lead time. With none given, they are Monday to "
        "Friday.", kind=Kind.FLAG, blank="no")] = False
    min_order: Annotated[float | None, Input(
        "Minimum order", Section.DELIVERIES, "An order is nothing, or at least this much.",
        unit="units", blank="none")] = None

    min_discount_price: Annotated[float | None, Input(
        "Lowest discount price", Section.RULES, "The discount price may not be lower than this.",
        unit=_PER_UNIT, blank="1% of list")] = None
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
        "Discount shelf capacity", Section.RULES,
        "The most the discount shelf can hold. Typing 0 takes the discount shop out of use.",
        unit="units", blank="no limit")] = None
    max_waste_percent: Annotated[float | None, Input(
        "Waste cap", Section.RULES, "The largest share of what you order that may be thrown away.",
        unit="% of order", high=100, blank="no limit")] = None
    min_in_stock_percent: Annotated[float | None, Input(
        "In-stock target", Section.RULES,
        "The share of open periods at whose close the primary shelf must still have stock.",
        unit="% of {period}s", high=100, blank="none")] = None
    lost_sale_percent: Annotated[float, Input(
        "Cost of an empty shelf", Section.RULES,
        "What a shopper who finds nothing costs you beyond the lost margin. It steers the plan "
        "toward fuller shelves, and is not taken off the stated profit.",
        unit="% of price", high=10_000, blank="0")] = 0.0
    evening_percent: Annotated[float, Input(
        "Trade after the evening round", Section.RULES,
        "If staff sticker again toward evening, the share of a day's shoppers who come after that.",
        unit="% of shoppers", high=100, high_allowed=False, blank="no round")] = 0.0
    case_size: Annotated[float | None, Input(
        "Case size", Section.RULES, "Orders are a whole number of cases.",
        unit="units", low_allowed=False, blank="any amount")] = None
    transfer_cost: Annotated[float, Input(
        "Transfer cost", Section.RULES, "The cost of moving and relabelling one unit.",
        unit=_PER_UNIT, blank="0")] = 0.0
    leakage: Annotated[float, Input(
        "Shoppers drawn away", Section.RULES,
        "How strongly a discount draws shoppers from the list price: at 0.5, 40% off draws 20% "
        "of them. Tables call it leakage.", "λ", "× the % off", high=100, blank="0")] = 0.0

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
        "How far a period's demand typically strays from usual: 0.3 is about 30% either way.",
        unit="× usual sales", high=10, blank="0")] = 0.0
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
    supplier: Annotated[str | None, _label("Supplier", "Who gets its orders.")] = None

    caveat: Annotated[str | None, Input(
        "Caveat", Section.CAVEAT,
        "A doubt about these inputs, shown with the answer and in reports. Guided entry and the "
        "fit put their guesses here. Clear it once it no longer holds.",
        kind=Kind.TEXT, high=4000, blank="none")] = None
    assumed: Annotated[tuple[str, ...], Input(
        "Assumed inputs", Section.OTHER,
        "The inputs that nobody gave. Each leaves this list when it is edited.",
        kind=Kind.NAMES)] = ()
    # fmt: on

    @property
    def list_price_rate(self) -> float:
        """The primary shop's α / P^γ."""
        if not self.primary_scale:
            return 0.0
        log = math.log(self.primary_scale) - self.primary_elasticity * math.log(self.list_price)
        return math.exp(min(log, 700))

    @property
    def break_even_price(self) -> float:
        """The price, with its tax, that pays for a unit."""
        return self.unit_cost * (1 + self.vat_percent / 100)

    @property
    def lost_sale_cost(self) -> float:
        return self.list_price * self.lost_sale_percent / 100

    @property
    def price_bounds(self) -> tuple[float, float]:
        high = self.max_discount_price or self.list_price
        return self.min_discount_price or min(self.list_price / 100, high), high


INPUTS = inputs_of(Fields)
OBSERVATION = {
    shop: tuple(f"{shop}_observed_{part}" for part in ("stock", "sales", "price")) for shop in SHOPS
}
EXPONENTS = {shop: (f"{shop}_stock_effect", f"{shop}_elasticity") for shop in SHOPS}


def rule_names(rules: list[str]) -> str:
    """The rules as a phrase: "the waste cap and the case size"."""
    return listed([f"the {INPUTS[rule].label.lower()}" for rule in rules])
