"""What a fit assumes where the history is silent or cannot be believed."""

from dataclasses import dataclass
from typing import Annotated

from perishgui.model.cautious import CAUTIOUS
from perishgui.model.inputs import Input, Section, check_fields, inputs_of
from perishgui.model.scenario import INPUTS


@dataclass(frozen=True)
class Exponent:
    """An estimate is believed from 0 to `highest`, and doubted if its error exceeds `vague`."""

    name: str
    default: float
    highest: float
    vague: float
    wrong_sign: str

    def fault(self, estimate: float, error: float) -> str:
        found = f"The estimated {self.name} ({estimate:.2f} ± {error:.2f})"
        if -2 * error < estimate < 0:
            return f"{found} cannot be told from zero"
        if estimate < 0:
            return f"{found} has the wrong sign: {self.wrong_sign}"
        # The cautious value gives way only to a clear estimate.
        if not self.default and error > self.vague:
            return f"{found} is too vague to plan on"
        return f"{found} is out of range" if estimate > self.highest else ""

    def substitute(self, estimate: float, error: float) -> float:
        """The default, unless the history rules it out and agrees with no effect at all."""
        return 0.0 if abs(estimate) < 2 * error < abs(estimate - self.default) else self.default

    def doubt(self, estimate: float, error: float) -> str:
        low, high = estimate - 1.96 * error, estimate + 1.96 * error
        return f"The {self.name} is vague: {low:.2f} to {high:.2f} fits." * (error > self.vague)


STOCK_EFFECT = Exponent(
    "stock effect", CAUTIOUS["primary_stock_effect"], 0.9, 0.1, "fuller shelves sold less"
)
ELASTICITY = Exponent(
    "elasticity", CAUTIOUS["primary_elasticity"], 10, 0.5, "higher prices sold more"
)


@dataclass(frozen=True, kw_only=True)
class Assumptions:
    """What the planner can add to a history. Creating one validates it."""

    # fmt: off
    typical_stock: Annotated[float | None, Input(
        "Typical opening stock", Section.OTHER,
        "The stock that the primary shelf usually opens with, for a history with no stock column.",
        unit="units", low_allowed=False, blank="not known")] = None
    typical_discount_stock: Annotated[float | None, Input(
        "Typical discount stock", Section.OTHER,
        "The stock that the discount shelf usually opens with.",
        unit="units", low_allowed=False, blank="not known")] = None
    stock_multiple: Annotated[float, Input(
        "Or stock as a multiple", Section.OTHER,
        "Opening stock over sales, for where no typical stock is given. It suits groups that "
        "differ in size.", unit="× sales", low=1, high=1000, blank="2")] = 2.0
    shelf_life: Annotated[int | None, INPUTS["shelf_life"]] = None
    cost_percent: Annotated[float | None, Input(
        "Unit cost", Section.OTHER,
        "The unit cost as a share of the list price, for a history with no cost column.",
        unit="% of price", low=1, high=1000)] = None
    # fmt: on

    def __post_init__(self) -> None:
        check_fields(self, ASSUMPTIONS)


ASSUMPTIONS = inputs_of(Assumptions)
