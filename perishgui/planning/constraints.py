"""The long-run rules: the waste cap, the in-stock target and the primary capacity."""

from typing import Any

from perishgui.model.scenario import Scenario
from perishgui.simulation.records import Day

# The share of periods in which the primary shelf may open above its capacity.
OVERFULL_SHARE = 0.05


def allowances(scenario: Scenario) -> dict[str, float]:
    """For each rule that is set, the largest that its share may be."""
    s, found = scenario, {}
    if s.max_waste_percent is not None:
        found["max_waste_percent"] = s.max_waste_percent / 100
    if s.min_in_stock_percent:
        found["min_in_stock_percent"] = 1 - s.min_in_stock_percent / 100
    if s.primary_capacity:
        found["primary_capacity"] = OVERFULL_SHARE
    return found


def share(rule: str, means: Day) -> Any:
    """Of units wasted, of open periods sold out, or of periods overfull."""
    if rule == "max_waste_percent":
        return means.waste / (means.ordered + 1e-300)
    if rule == "min_in_stock_percent":
        return 1 - means.in_stock / means.is_open
    return means.overfull


def broken(scenario: Scenario, means: Day) -> list[str]:
    return [rule for rule, most in allowances(scenario).items() if share(rule, means) > most + 1e-9]
