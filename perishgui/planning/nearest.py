"""The plan for a product that cannot reach its in-stock target."""

from collections.abc import Callable
from dataclasses import replace

from perishgui.model.failure import Failure
from perishgui.model.scenario import Scenario
from perishgui.planning.plan import ChosenRule, StorePlan

# The last percent of what can be reached takes stock without end.
_HIGHEST_TARGET = 99
# Keeps the shelf well filled, and yet weighs each further unit against its waste.
_LOST_SALE_PERCENT = 100.0


def nearest_plan(
    scenario: Scenario, reached: float, plan: Callable[[Scenario], StorePlan | Failure]
) -> StorePlan | None:
    """`reached` is the best share in stock that was found, whatever it cost.

    The target is first applied to those periods alone. If that breaks another rule or loses money,
    a cost for each lost sale takes its place.
    """
    target = min(scenario.min_in_stock_percent or 0, _HIGHEST_TARGET) * reached / 100
    found = plan(scenario.changed(min_in_stock_percent=target))
    if isinstance(found, Failure) or found.profit < 0:
        cost = max(scenario.lost_sale_percent, _LOST_SALE_PERCENT)
        milder = plan(scenario.changed(min_in_stock_percent=None, lost_sale_percent=cost))
        stocks = isinstance(milder, StorePlan) and milder.choice is not ChosenRule.NOTHING
        found = milder if stocks or isinstance(found, Failure) else found
    return replace(found, scenario=scenario) if isinstance(found, StorePlan) else None
