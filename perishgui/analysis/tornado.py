"""Every input moved down and up by the same share."""

from dataclasses import dataclass
from typing import Any

from perishgui.analysis.what_if import WhatIf, movable_inputs, what_if
from perishgui.model.inputs import Input, Section
from perishgui.model.result import Result
from perishgui.model.units import significant
from perishgui.progress import SILENT, Progress

PERCENT = Input(
    "Move each input by", Section.OTHER, "How far each input is moved down and up.", unit="%",
    low_allowed=False, high=1000, name="percent", default=20.0, blank="20",
)  # fmt: skip


@dataclass(frozen=True)
class Swing:
    name: str
    value: Any
    profit: float
    down: WhatIf
    up: WhatIf

    @property
    def width(self) -> float:
        profits = [p for p in (self.profit, self.down.profit, self.up.profit) if p is not None]
        return max(profits) - min(profits)

    @property
    def remark(self) -> str:
        if self.value == 0:
            return "It is zero, so a percentage does not move it."
        sides = ("Down", self.down.remark), ("Up", self.up.remark)
        return " ".join(f"{side}: {remark}" for side, remark in sides if remark)


def tornado(
    result: Result, percent: float = 20, hold_sales: bool = True, progress: Progress = SILENT
) -> list[Swing]:
    """A swing for each input that the scenario sets, widest first."""
    values = {name: getattr(result.scenario, name) for name in movable_inputs(result.scenario)}
    moves = [
        (name, _shifted(value, sign * percent / 100))
        for name, value in values.items()
        for sign in (-1, 1)
    ]
    found = iter(what_if(result, moves, hold_sales, progress))
    swings = [Swing(*item, result.profit, next(found), next(found)) for item in values.items()]
    return sorted(swings, key=lambda swing: -swing.width)


def _shifted(value: Any, share: float) -> Any:
    if isinstance(value, tuple):
        return tuple(_shifted(item, share) for item in value)
    if isinstance(value, int):
        return value + max(round(abs(share) * value), 1) * (1 if share > 0 else -1)
    # Up means a larger number even for salvage, which is negative.
    return significant(value + share * abs(value), 14)
