"""Sums over a range of scenarios."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from perishgui.answers.model_choice import Shown
from perishgui.model.scenario import Scenario
from perishgui.model.units import Units, counted, share_text
from perishgui.planning.plan import DO_NOT_STOCK, StorePlan
from perishgui.planning.service import demand_met
from perishgui.project import Entry
from perishgui.steady.result import Result
from perishgui.steady.steady_state import current_plans


class TodayProfits:
    """Each entry's policy today in the steady state, priced again only where the inputs changed."""

    def __init__(self) -> None:
        self._entries: Sequence[Entry] = ()
        self._known: dict[int, tuple[Scenario, float | None]] = {}

    def update(self, entries: Sequence[Entry]) -> "TodayProfits":
        if entries is not self._entries:
            self._entries = entries
            known = self._known
            stale = [e for e in entries if e.key not in known or known[e.key][0] is not e.scenario]
            for entry, plan in zip(stale, current_plans([e.scenario for e in stale]), strict=True):
                known[entry.key] = entry.scenario, plan.profit if plan else None
            if len(known) > len(entries):
                self._known = {entry.key: known[entry.key] for entry in entries}
        return self

    def gain(self, shown: Shown) -> float | None:
        """What the recommendation earns over today's policy, if both are known."""
        entry = shown.entry
        if not (entry.scenario.current_order_up_to and (answer := shown.answer)):
            return None
        scenario, today = self._known.get(entry.key, (None, None))
        if not shown.steady or scenario is not entry.scenario:
            today = outcome.profit if (outcome := answer.today) else None
        return None if today is None else answer.profit - today


@dataclass(frozen=True)
class Totals:
    """The amounts cover the solved scenarios. `gain` covers those `compared` with today."""

    count: int
    solved: int
    two_shops: int
    not_stocked: int
    profit: float
    ordered: float
    waste: float
    compared: int
    gain: float
    waste_cost: float
    # Of the store plans, unless one of them was saved without its lost sales.
    served_percent: float | None

    @property
    def waste_percent(self) -> float:
        return 100 * self.waste / (self.ordered or 1)

    def text(self, units: Units) -> str:
        parts = [counted(self.count, "product")]
        if self.solved < self.count:
            parts[0] += f", {self.solved:,} planned"
        if self.served_percent is not None:
            parts.append(f"{share_text(self.served_percent)}% of shoppers served")
        if self.solved:
            parts += [
                f"{self.two_shops:,} with planned markdowns",
                *[f"{self.not_stocked:,} not to stock"] * bool(self.not_stocked),
                f"profit {units.rate(self.profit)}",
                f"waste {self.waste_percent:.1f}%",
            ]
        if self.compared:
            parts.append(self.gain_text(units))
        return " · ".join(parts)

    def gain_text(self, units: Units) -> str:
        some = f" (for the {self.compared:,} that give it)" if self.compared < self.solved else ""
        return f"gain over today's policy {units.rate(self.gain)}{some}"


def totals(shown: Sequence[Shown], today: TodayProfits) -> Totals:
    answers = [found for each in shown if isinstance(found := each.found, (Result, StorePlan))]
    outcomes, plans = [a.best.outcome for a in answers], [a.plan_name for a in answers]
    gains = [gain for each in shown if (gain := today.gain(each)) is not None]
    met = [demand_met(each) for each in answers if isinstance(each, StorePlan)]
    sold, lost = (sum(each[index] for each in met if each) for index in (0, 1))
    return Totals(
        len(shown),
        len(answers),
        plans.count("two shops"),
        plans.count(DO_NOT_STOCK),
        sum(outcome.profit for outcome in outcomes),
        sum(outcome.order_quantity for outcome in outcomes),
        sum(outcome.waste for outcome in outcomes),
        len(gains),
        sum(gains),
        sum(outcome.waste_cost for outcome in outcomes),
        100 * sold / (sold + lost) if sold + lost and all(met) else None,
    )


def subtotals(
    shown: Iterable[Shown], by: Literal["store", "category"], today: TodayProfits
) -> dict[str | None, Totals]:
    """In alphabetical order. Last, under None, come the entries that have no such label."""
    groups: dict[str | None, list[Shown]] = defaultdict(list)
    for each in shown:
        groups[getattr(each.entry.scenario, by)].append(each)
    labels = sorted(groups, key=lambda label: (label is None, (label or "").casefold()))
    return {label: totals(groups[label], today) for label in labels}
