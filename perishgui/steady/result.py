"""What a solver hands back."""

from dataclasses import dataclass
from enum import StrEnum

from perishgui.model.policy import Plan, Policy
from perishgui.model.scenario import Scenario
from perishgui.search.step import Step

# A lead smaller than this share of revenue is rounding, and no reason to open a second shop.
_REAL_LEAD = 1e-10


class Method(StrEnum):
    TABU = "tabu"
    SCAN = "scan"
    GRID = "grid"


@dataclass(frozen=True, slots=True)
class Result:
    """The best plan found with one shop and with two. One is None if the rules allow no such."""

    scenario: Scenario
    primary_only: Plan | None
    two_shop: Plan | None
    method: Method
    seed: int | None = None
    history: tuple[Step, ...] = ()

    @property
    def best(self) -> Plan:
        """The recommended plan: two shops only when they earn strictly more."""
        one, two = self.primary_only, self.two_shop
        if one and not (two and two.profit - one.profit > _REAL_LEAD * one.outcome.primary_revenue):
            return one
        assert two, "a result has at least one plan"
        return two

    @property
    def policy(self) -> Policy:
        return self.best.policy

    @property
    def profit(self) -> float:
        return self.best.profit

    @property
    def discount_shop_gain(self) -> float | None:
        """The best two-shop profit less the best one-shop profit, if the rules allow both."""
        one, two = self.primary_only, self.two_shop
        return two.profit - one.profit if one and two else None

    @property
    def plan_name(self) -> str:
        return "two shops" if self.policy.two_shops else "primary only"
