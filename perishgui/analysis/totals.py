"""Sums over a range of scenarios."""

from collections.abc import Sequence
from dataclasses import dataclass

from perishgui.model.scenario import Scenario
from perishgui.model.steady_state import current_plans
from perishgui.model.units import Units, counted
from perishgui.project import Entry


class TodayProfits:
    """The profit of each entry's policy today, worked out again only where the inputs changed."""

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

    def gain(self, entry: Entry) -> float | None:
        """What the recommendation earns over today's policy, if both are known."""
        scenario, today = self._known.get(entry.key, (None, None))
        result = entry.result
        if scenario is not entry.scenario:
            (plan,) = current_plans([entry.scenario])
            today = plan.profit if plan else None
        return result.profit - today if result and today is not None else None


@dataclass(frozen=True)
class Totals:
    """The amounts cover the solved scenarios. `gain` covers those `compared` with today."""

    count: int
    solved: int
    two_shops: int
    profit: float
    ordered: float
    waste: float
    compared: int
    gain: float

    def text(self, units: Units) -> str:
        parts = [counted(self.count, "scenario")]
        if self.solved < self.count:
            parts[0] += f", {self.solved:,} solved"
        if self.solved:
            parts += [
                f"{self.two_shops:,} with a discount shop",
                f"profit {units.rate(self.profit)}",
                f"waste {100 * self.waste / (self.ordered or 1):.1f}%",
            ]
        if self.compared:
            some = f" (for the {self.compared:,} that give it)" * (self.compared < self.solved)
            parts.append(f"gain over today's policy {units.rate(self.gain)}{some}")
        return " · ".join(parts)


def totals(entries: Sequence[Entry], today: TodayProfits) -> Totals:
    plans = [result.best for entry in entries if (result := entry.result)]
    given = (entry for entry in entries if entry.scenario.current_order_up_to)
    gains = [gain for entry in given if (gain := today.gain(entry)) is not None]
    return Totals(
        len(entries),
        len(plans),
        sum(plan.policy.two_shops for plan in plans),
        sum(plan.outcome.profit for plan in plans),
        sum(plan.outcome.order_quantity for plan in plans),
        sum(plan.outcome.waste for plan in plans),
        len(gains),
        sum(gains),
    )
