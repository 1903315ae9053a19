"""A scenario that has no answer, and why."""

from dataclasses import dataclass

from perishgui.model.scenario import Scenario


@dataclass(frozen=True, slots=True)
class Failure:
    """Stands in a batch of results for a scenario that has none."""

    scenario: Scenario
    message: str
