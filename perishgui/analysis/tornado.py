"""Every input moved down and up by the same share."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from perishgui.analysis.models import Source, model_of
from perishgui.analysis.what_if import WhatIf
from perishgui.model.inputs import Input, Section
from perishgui.model.scenario import INPUTS
from perishgui.model.units import Units, amount
from perishgui.progress import SILENT, Progress

PERCENT = Input(
    "Move each input by", Section.OTHER, "How far each input is moved down and up.", unit="%",
    low_allowed=False, high=1000, name="percent", default=20.0, blank="20",
)  # fmt: skip
# Like its limits, these are facts to a store, not estimates, unless they were assumed.
_KNOWN = (
    "list_price",
    "unit_cost",
    "shelf_life",
    "lead_time",
    "vat_percent",
    "min_order",
    "lost_sale_percent",
)


@dataclass(frozen=True)
class Swing:
    name: str
    value: Any
    profit: float
    down: WhatIf
    up: WhatIf
    assumed: bool = False

    @property
    def width(self) -> float:
        profits = [p for p in (self.profit, self.down.profit, self.up.profit) if p is not None]
        return max(profits) - min(profits)

    @property
    def loss(self) -> float:
        return max(self.down.loss or 0, self.up.loss or 0)

    @property
    def is_known(self) -> bool:
        return not self.assumed and (self.name in _KNOWN or INPUTS[self.name].is_limit)

    @property
    def remark(self) -> str:
        if self.value == 0:
            return "It is zero, so a percentage does not move it."
        sides = ("Down", self.down.remark), ("Up", self.up.remark)
        return " ".join(f"{side}: {remark}" for side, remark in sides if remark)


def tornado(
    source: Source, percent: float = 20, hold_sales: bool = True, progress: Progress = SILENT
) -> list[Swing]:
    """A swing for each input that the scenario sets, widest first."""
    experiment = model_of(source).experiment(source, hold_sales)
    values = {name: getattr(source.scenario, name) for name in experiment.tornado_inputs()}
    moves = [
        (name, experiment.shifted(name, sign * percent / 100))
        for name in values
        for sign in (-1, 1)
    ]
    found = iter(experiment.what_if(moves, progress))
    swings = [
        Swing(name, value, source.profit, next(found), next(found), name in source.scenario.assumed)
        for name, value in values.items()
    ]
    return sorted(swings, key=lambda swing: -swing.width)


def lesson(swings: Sequence[Swing], units: Units) -> str:
    """Which estimate to improve first, and why it is not one with a longer bar."""
    worst = max((swing for swing in swings if not swing.is_known), key=lambda swing: swing.loss)
    if amount(worst.loss) == amount(0):
        return "No error of this size in an estimate changes the plan."
    text = (
        f"Check the {_title(worst)} first: planning with it this far wrong loses up to "
        f"{units.rate(worst.loss)}, the most of any estimate (right)."
    )
    if facts := [swing for swing in swings if swing.loss > worst.loss]:
        fact = max(facts, key=lambda swing: swing.loss)
        text += f" The {_title(fact)} has a longer bar there, but you know it."
    widest = max(swings, key=lambda swing: swing.width)
    if widest.loss < worst.loss:
        is_nothing = amount(widest.loss) == amount(0)
        back = "nothing" if is_nothing else f"only {units.money(widest.loss)}"
        text += f" The {_title(widest)} moves profit most (left), but planning again adds {back}."
    elif facts and widest is not worst and widest is not fact:
        text += f" You also know the {_title(widest)}, which moves profit most (left)."
    return text


def _title(swing: Swing) -> str:
    title = INPUTS[swing.name].title.lower()
    return f"{title} (how much it sells)" if swing.name.endswith("_scale") else title
