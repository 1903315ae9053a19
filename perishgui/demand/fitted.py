"""What a fit finds."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from perishgui.arrays import Array
from perishgui.demand.closures import Closure
from perishgui.demand.dated import DatedEffects
from perishgui.demand.history import History
from perishgui.model.observation import scale_from_observation


class Observation(NamedTuple):
    stock: float
    sales: float
    price: float


class HoldOut(NamedTuple):
    """Absolute errors on the latest fifth of the history, in percent of its sales."""

    fitted: float
    naive: float


@dataclass(frozen=True)
class Demand:
    """One shop's demand today, ready for a scenario. An effect with no standard error is assumed.

    `typical` is an average open day at the regular price. `forecast_error` is the spread of sales
    around a forecast, over that forecast. `variability` is the same without the chance in a count.
    `band` is the range of sales over their forecast that held four times in five.
    """

    stock_effect: float
    elasticity: float
    stock_effect_se: float | None
    elasticity_se: float | None
    typical: Observation
    weekday_factors: tuple[float, ...] | None
    variability: float
    forecast_error: float
    band: tuple[float, float]
    whole_units: bool
    stock_is_known: bool
    fitted_sales: Array
    hold_out: HoldOut | None

    @property
    def scale(self) -> float:
        return scale_from_observation(*self.typical, self.stock_effect, self.elasticity)


@dataclass(frozen=True)
class ShopFit:
    """`warnings` are reasons for doubt, or for there being no `demand`. `notes` only inform.

    `last_day` is where the history ended, whether or not that row could be used. `effects` say
    how dated days differ, and `closures` are the holidays to come on which it is likely to be shut.
    """

    history: History
    skipped: int
    demand: Demand | None
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    last_day: int | None = None
    effects: DatedEffects = field(default_factory=DatedEffects)
    closures: Sequence[Closure] = ()

    @property
    def has_real_prices(self) -> bool:
        """Whether they are money, rather than absent or multipliers that peak at exactly 1."""
        prices = self.history.price
        return self.history.has_price and not prices.max() == 1 > prices.min()


class GroupFit(NamedTuple):
    name: str
    primary: ShopFit
    secondary: ShopFit | None
    product: str | None = None
    store: str | None = None
    category: str | None = None
    description: str | None = None

    @property
    def identity(self) -> tuple[str, str | None]:
        """The name and store of the scenario that it belongs to."""
        return self.product or self.name, self.store

    @property
    def error(self) -> str:
        return "" if self.primary.demand else " ".join(self.primary.warnings)

    @property
    def warnings(self) -> list[str]:
        # Nearly every product of a till has a few reduced sales, and too few to be sure.
        shop = self.secondary
        discount = shop.warnings if shop and not shop.history.is_set_apart else []
        more = (warning for warning in discount if warning not in self.primary.warnings)
        return self.primary.warnings + [f"Discount shop: {warning}" for warning in more]
