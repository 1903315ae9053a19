"""One value for many scenarios, which never displaces a figure that somebody gave."""

from collections.abc import Mapping
from typing import Any

from perishgui.model.scenario import INPUTS, Scenario


def with_assumed_replaced(scenario: Scenario, given: Mapping[str, Any]) -> Scenario:
    values = {name: value for name, value in given.items() if name in scenario.assumed}
    # Cases of 2.5 kg cannot be counted, whatever holds for the rest of the range.
    if values.get("whole_units") and (scenario.case_size or 1) % 1:
        del values["whole_units"]
    return scenario.changed(**values) if values else scenario


def with_gaps_filled(scenario: Scenario, given: Mapping[str, Any]) -> Scenario:
    """With the given values for its inputs that are assumed, or still at their defaults."""
    unset = {
        name: value
        for name, value in given.items()
        if not INPUTS[name].required and getattr(scenario, name) == INPUTS[name].default
    }
    scenario = with_assumed_replaced(scenario, given)
    return scenario.changed(**unset) if unset else scenario
