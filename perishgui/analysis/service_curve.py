"""Waste and profit against shoppers served, for a range, and planning it to a chosen level.

One cost of an empty shelf for all products is a Lagrange multiplier on lost sales: it puts each
further unit of stock where it serves most for its money.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from perishgui.analysis.service_options import Options, options
from perishgui.arrays import Array
from perishgui.model.inputs import Input, Section
from perishgui.model.units import Units, share_text, significant
from perishgui.planning.plan import StorePlan
from perishgui.planning.planner import plans
from perishgui.planning.service import Service, service_of
from perishgui.progress import SILENT, Progress
from perishgui.project import Entry
from perishgui.search.settings import TabuSettings

SERVED = Input(
    "Shoppers served", Section.OTHER, "The share of shoppers who should find what they came for.",
    unit="%", low=1, high=100, name="served", required=True,
)  # fmt: skip
_PERCENTS = np.unique([0, *(significant(each, 2) for each in np.geomspace(1, 2000, 140))])
# In points of shoppers served: a miss not worth planning again for, and a rise that is none.
NEAR_ENOUGH, _FLAT = 0.25, 0.005
_MOST_ROUNDS = 3


class ServiceCurve(NamedTuple):
    """`levels` has an element for each of `lost_sale_percents`, and serves more with each."""

    now: Service
    lost_sale_percents: Array
    levels: Service

    def nearest(self, served_percent: float) -> int:
        return int(np.abs(self.levels.served_percent - served_percent).argmin())

    def at(self, index: int) -> Service:
        return Service(*(float(field[index]) for field in self.levels))


class Tracer:
    """Keeps each plan's options, so that a filter or an edit simulates only what is new."""

    def __init__(self) -> None:
        self._known: dict[int, tuple[StorePlan, Options]] = {}

    def keep_only(self, kept: Sequence[StorePlan]) -> None:
        self._known = {key: known for key in map(id, kept) if (known := self._known.get(key))}

    def curve(self, traced: Sequence[StorePlan], progress: Progress = SILENT) -> ServiceCurve:
        sums, now = np.zeros((len(Service._fields), len(_PERCENTS))), []
        for done, plan in enumerate(traced):
            progress.advance(done / len(traced), f"{done:,} of {len(traced):,} products")
            if not (known := self._known.get(id(plan))):
                known = self._known[id(plan)] = plan, options(plan, progress)
            sums += known[1].chosen(_PERCENTS)
            now.append(known[1].now)
        served, steps = Service(*sums).served_percent.tolist(), [0]
        for index in range(1, len(served)):
            if served[index] > served[steps[-1]] + _FLAT:
                steps.append(index)
        # A search is surest to make a level's choice in the middle of the costs that lead to it.
        ends = zip(steps[1:], [*steps[2:], len(served)], strict=False)
        middles = [0, *(first + min((stop - first) // 2, 5) for first, stop in ends)]
        return ServiceCurve(Service.total(now), _PERCENTS[middles], Service(*sums[:, middles]))


class Served(NamedTuple):
    """New plans, in the order given, which all have this cost of an empty shelf."""

    target: float
    lost_sale_percent: float
    plans: list[StorePlan]
    total: Service

    def entries(self, planned: Sequence[Entry]) -> list[Entry]:
        """The entries that the old plans came from, with the new ones."""
        return [
            entry.edited(plan.scenario).planned(plan)
            for entry, plan in zip(planned, self.plans, strict=True)
        ]

    def text(self, units: Units) -> str:
        total, miss = self.total, self.total.served_percent - self.target
        text = (
            f"{share_text(total.served_percent)}% of shoppers are served, with waste of "
            f"{units.money(total.waste_cost, whole=True)} and a profit of "
            f"{units.money(total.profit, whole=True)} a {units.period}."
        )
        if abs(miss) <= 2 * NEAR_ENOUGH:
            return text
        if miss > 0 and not self.lost_sale_percent:
            return f"{text} Serving fewer would earn no more."
        return f"{text} That is the nearest to {self.target:g}% that these products can come."


def serving(
    target: float, current: Sequence[StorePlan], settings: TabuSettings,
    progress: Progress = SILENT, tracer: Tracer | None = None,
) -> Served:  # fmt: skip
    """Plans that serve as near to `target` percent as one cost of an empty shelf can.

    A search finds other rules than the curve foresaw, so a miss is traced from there and corrected.
    """
    tracer, rounds = tracer or Tracer(), dict[float, Served]()
    while len(rounds) < _MOST_ROUNDS:
        curve = tracer.curve(current, progress.cancel_only())
        percent = float(curve.lost_sale_percents[curve.nearest(target)])
        if percent in rounds:
            break
        stage = progress.part(0, 1, "Coming closer" if rounds else "")
        current = _planned_at(percent, current, settings, stage)
        total = Service.total(filter(None, map(service_of, current)))
        rounds[percent] = Served(target, percent, current, total)
        if abs(total.served_percent - target) <= NEAR_ENOUGH:
            break
    return min(rounds.values(), key=lambda each: abs(each.total.served_percent - target))


def _planned_at(
    percent: float, current: Sequence[StorePlan], settings: TabuSettings, progress: Progress
) -> list[StorePlan]:
    found = list(current)
    stale = [
        index
        for index, plan in enumerate(current)
        if plan.scenario.lost_sale_percent != percent or not service_of(plan)
    ]
    scenarios = [current[index].scenario.changed(lost_sale_percent=percent) for index in stale]
    answers = plans(scenarios, settings, current[0].daily, progress)
    for index, answer in zip(stale, answers, strict=True):
        if isinstance(answer, StorePlan):
            found[index] = answer
    return found
