"""Why a scenario has no best policy."""

import math
from collections.abc import Sequence
from dataclasses import replace

from perishgui.model.fields import rule_names
from perishgui.model.scenario import Scenario
from perishgui.progress import Progress
from perishgui.steady.scan import scan

# A small enough stock meets every other rule, so each conflict is between a case and these.
_SUSPECTS = (
    "discount_steps",
    "min_discount_price",
    "secondary_capacity",
    "max_waste_percent",
    "primary_capacity",
)
_LOG_RATE_RANGE = (math.log(1e-30), math.log(1e15))


def refusal(scenario: Scenario) -> str:
    """The reason not to search at all, or an empty string."""
    s = scenario
    if not s.primary_scale:
        return "It sells nothing, so there is nothing to stock."
    wasted_unit = s.unit_cost + s.disposal_cost + s.shelf_life * s.holding_cost
    capped = s.max_waste_percent is not None and s.max_waste_percent < 100
    if wasted_unit <= 0 and not (s.primary_capacity or capped):
        return (
            "Profit has no maximum, because a unit that is bought, held and thrown away costs "
            f"nothing: unit cost + disposal cost + shelf life × holding cost is {wasted_unit:.6g}. "
            "Check those costs, or set a primary shelf capacity or a waste cap."
        )
    log_rate = math.log(s.primary_scale) - s.primary_elasticity * math.log(s.list_price)
    if log_rate < _LOG_RATE_RANGE[0]:
        return (
            "Demand at the list price is next to nothing. Check the primary shop's demand scale "
            "and price elasticity."
        )
    return too_large() if log_rate > _LOG_RATE_RANGE[1] else ""


def too_large() -> str:
    return (
        "The best stock is too large to compute. Check the demand scales, and that neither stock "
        "effect is close to 1."
    )


def conflict_messages(scenarios: Sequence[Scenario], progress: Progress) -> list[str]:
    """For scenarios that no policy suits, name rules of which every one is part of the conflict.

    Each suspect is dropped in turn, and stays dropped if the conflict survives without it.
    """
    reduced = list(scenarios)
    for rule in _SUSPECTS:
        rows = [row for row, scenario in enumerate(reduced) if getattr(scenario, rule) is not None]
        trials = [replace(reduced[row], **{rule: None}) for row in rows]  # type: ignore[arg-type]
        for row, trial, found in zip(
            rows, trials, scan(trials, progress) if rows else (), strict=True
        ):
            if not any(found):
                reduced[row] = trial
    return [_conflict_message(scenario) for scenario in reduced]


def _conflict_message(scenario: Scenario) -> str:
    culprits = [rule for rule in reversed(_SUSPECTS) if getattr(scenario, rule) is not None]
    if not scenario.case_size or not culprits:
        return too_large()
    return (
        f"No policy can meet {rule_names(['case_size', *culprits])} together: even one case of "
        f"{scenario.case_size:g} an order is too much. Relax one of these rules."
    )
