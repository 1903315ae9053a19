"""A scenario with one input moved: planned again, and with the recommended policy kept."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from perishgui.errors import InputError
from perishgui.model.fields import rule_names
from perishgui.model.inputs import Kind, Section
from perishgui.model.policy import Plan, Policy
from perishgui.model.scenario import INPUTS, SHOPS, Scenario
from perishgui.model.units import significant
from perishgui.planning.plan import EvaluatedRule
from perishgui.progress import Progress
from perishgui.steady import shelf

# Nearer than this to an open bound, such as a stock effect of 1, results are only noise.
_NEAR_OPEN_BOUND = 0.95
_NO_TODAY = {name: None for name, item in INPUTS.items() if item.section is Section.TODAY}
_UNOBSERVED = {f"{shop}_observed_sales": None for shop in SHOPS}


class Best(NamedTuple):
    """The answer for moved inputs. `policy` is typical of a rule, and None if nothing pays."""

    profit: float
    plan_name: str
    one_shop_profit: float | None
    policy: Policy | None

    @property
    def two_shops(self) -> bool:
        return bool(self.policy and self.policy.two_shops)


@dataclass(frozen=True)
class WhatIf:
    """`clipped` says that the value asked for was not valid, and `value` is the nearest that is.

    `broken` names the rules that the kept policy breaks. `failure` says why there is no `best`.
    """

    best: Best | None
    kept: Plan | EvaluatedRule
    broken: Sequence[str] = ()
    failure: str = ""
    value: Any = None
    clipped: bool = False
    # What `best` saves in the cost of an empty shelf, which is no part of either profit.
    spared: float = 0.0

    @property
    def profit(self) -> float | None:
        return self.best.profit if self.best else None

    @property
    def loss(self) -> float | None:
        """What keeping the policy costs. It is negative only if that breaks a rule."""
        return self.best.profit - self.kept.profit + self.spared if self.best else None

    @property
    def remark(self) -> str:
        remarks = ["Moved only as far as it can go."] * self.clipped
        if self.broken:
            remarks.append(f"The old plan breaks {rule_names(list(self.broken))}.")
        return self.failure or " ".join(remarks)


class Experiment(ABC):
    """Moves the inputs behind one answer.

    With `hold_sales`, moving a stock effect or an elasticity leaves known sales true.
    """

    # How many values a sweep tries, and how often it looks closer where the plan changes.
    sweep_points: int
    refinements: int
    # The digits to which such a change is then known.
    digits: int

    def __init__(self, scenario: Scenario, profit: float, hold_sales: bool) -> None:
        self.scenario, self.profit, self.hold_sales = scenario, profit, hold_sales

    @abstractmethod
    def inputs(self) -> list[str]:
        """Those that can be moved."""

    @abstractmethod
    def _displays(self) -> dict[str, tuple[float, float]]:
        """For each shop, its opening stock and its price under the answer."""

    @abstractmethod
    def _answers(
        self, base: Scenario, scenarios: Sequence[Scenario], progress: Progress
    ) -> Iterator[WhatIf]:
        """One for each of the scenarios, which are `base` with an input moved."""

    def tornado_inputs(self) -> list[str]:
        return self.inputs()

    def sweep_values(self, name: str, low: float, high: float) -> list[float]:
        values = np.linspace(low, high, self.sweep_points)
        return list(np.unique(values.round() if self.is_whole(name) else values).tolist())

    def is_whole(self, name: str) -> bool:
        return INPUTS[name].kind is Kind.WHOLE

    def shifted(self, name: str, share: float) -> Any:
        value = getattr(self.scenario, name)
        if self.is_whole(name):
            return value + max(round(abs(share) * value), 1) * (1 if share > 0 else -1)
        # Up means a larger number even for salvage, which is negative.
        moved = [significant(each + share * abs(each), 14) for each in np.atleast_1d(value)]
        return tuple(moved) if isinstance(value, tuple) else moved[0]

    def what_if(self, moves: Sequence[tuple[str, Any]], progress: Progress) -> list[WhatIf]:
        """Try each (input, value)."""
        base = self.scenario.changed(**_NO_TODAY)
        base = _anchored(base, self._displays()) if self.hold_sales else base.changed(**_UNOBSERVED)
        moved = [_moved(base, name, value, self.is_whole(name)) for name, value in moves]
        found = self._answers(base, [scenario for scenario, _ in moved], progress)
        return [
            replace(answer, value=getattr(scenario, name), clipped=clipped)
            for (name, _), (scenario, clipped), answer in zip(moves, moved, found, strict=True)
        ]


def _anchored(scenario: Scenario, displays: dict[str, tuple[float, float]]) -> Scenario:
    """Where a shop has no observation, its sales under the best plan stand in for one."""
    for shop, (stock, price) in displays.items():
        observed = [f"{shop}_observed_{part}" for part in ("stock", "sales", "price")]
        if all(getattr(scenario, name) for name in observed):
            continue
        scale, effect, elasticity = (
            np.array(getattr(scenario, f"{shop}_{part}"))
            for part in ("scale", "stock_effect", "elasticity")
        )
        with np.errstate(all="ignore"):
            seen = shelf.observation(stock, scale / price**elasticity, effect)
        try:
            scenario = replace(scenario, **dict(zip(observed, (*seen, price), strict=True)))  # type: ignore[arg-type]
        except InputError:
            # Demand too extreme to state as an observation keeps its scale instead.
            continue
    return scenario


def _moved(scenario: Scenario, name: str, wanted: Any, whole: bool) -> tuple[Scenario, bool]:
    described, now = INPUTS[name], np.array(getattr(scenario, name), dtype=float)
    low = described.low if described.low_allowed else now / 100
    high = (
        described.high
        if described.high_allowed
        else np.maximum(_NEAR_OPEN_BOUND * described.high, now)
    )
    goal = np.clip(wanted, low, high)

    def attempt(share: float) -> Scenario | None:
        value = goal if share == 1 else now + share * (goal - now)
        try:
            return scenario.changed(**{name: (value.round() if whole else value).tolist()})
        except InputError:
            return None

    if whole_way := attempt(1):
        return whole_way, not np.array_equal(goal, wanted)
    # Another input is in the way, as the highest price is for the lowest: go as far as it lets.
    reached, share = scenario, 0.0
    for halving in range(1, 31):
        if further := attempt(share + 0.5**halving):
            reached, share = further, share + 0.5**halving
    return reached, True
