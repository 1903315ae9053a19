"""Shoppers served, waste and profit, in a form that adds up over a range."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from perishgui.model.scenario import Scenario
from perishgui.planning.plan import ChosenRule, StorePlan
from perishgui.simulation.records import Day


class Service(NamedTuple):
    """Means per period: floats, or arrays for several levels of stock. `sold` is at full price."""

    sold: Any = 0.0
    lost: Any = 0.0
    ordered: Any = 0.0
    waste: Any = 0.0
    waste_cost: Any = 0.0
    profit: Any = 0.0

    @classmethod
    def of(cls, scenario: Scenario, means: Day) -> "Service":
        outcome = means.outcome(scenario)
        return cls(
            means.sold, means.lost, means.ordered, means.waste, outcome.waste_cost, outcome.profit
        )

    @classmethod
    def total(cls, services: Iterable["Service"]) -> "Service":
        return cls(*map(sum, zip(*services, strict=True)))

    @property
    def served_percent(self) -> Any:
        return 100 * self.sold / np.maximum(self.sold + self.lost, 1e-300)

    @property
    def waste_percent(self) -> Any:
        return 100 * self.waste / np.maximum(self.ordered, 1e-300)


def demand_met(plan: StorePlan) -> tuple[float, float] | None:
    """Units sold and lost. A product that is not stocked loses all its shoppers.

    None for a plan saved before lost sales were counted.
    """
    if plan.choice is ChosenRule.NOTHING:
        return 0.0, plan.shoppers
    best = plan.best
    return None if best.served_percent is None else (best.means.sold, best.means.lost)


def service_of(plan: StorePlan) -> Service | None:
    met = demand_met(plan)
    return Service.of(plan.scenario, plan.best.means)._replace(lost=met[1]) if met else None
