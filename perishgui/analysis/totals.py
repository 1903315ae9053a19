"""Sums over a range of scenarios."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from perishgui.answers.model_choice import Shown
from perishgui.model.scenario import Scenario
from perishgui.model.units import Units, counted, share_text
from perishgui.planning.plan import DO_NOT_STOCK, StorePlan
from perishgui.planning.service import demand_met
from perishgui.project import Entry
from perishgui.steady.result import Result
from perishgui.steady.steady_state import current_plans


class _Part(NamedTuple):
    """What one answer adds to the totals."""

    two_shops: int = 0
    not_stocked: int = 0
    profit: float = 0.0
    ordered: float = 0.0
    waste: float = 0.0
    waste_cost: float = 0.0
    compared: int = 0
    gain: float = 0.0
    lost_unknown: int = 0
    sold: float = 0.0
    lost: float = 0.0


class TodayProfits:
    """Each entry's policy today in the steady state, priced again only where the inputs changed."""

    def __init__(self) -> None:
        self._entries: Sequence[Entry] = ()
        self._known: dict[int, tuple[Scenario, float | None]] = {}
        self._parts: dict[int, tuple[Shown, _Part | None]] = {}

    def update(self, entries: Sequence[Entry]) -> "TodayProfits":
        if entries is not self._entries:
            self._entries = entries
            known = self._known
            stale = [e for e in entries if e.key not in known or known[e.key][0] is not e.scenario]
            for entry, plan in zip(stale, current_plans([e.scenario for e in stale]), strict=True):
                known[entry.key] = entry.scenario, plan.profit if plan else None
            if len(known) > len(entries):
                self._known = {entry.key: known[entry.key] for entry in entries}
                self._parts = {}
        return self

    def part(self, shown: Shown) -> _Part | None:
        """Kept, so that after an edit or a filter a large range is only added up again."""
        if not (shown.entry.plan or shown.entry.answer):
            return None
        known = self._parts.get(shown.entry.key)
        if known is None or known[0].entry is not shown.entry or known[0].steady != shown.steady:
            known = self._parts[shown.entry.key] = shown, self._part(shown)
        return known[1]

    def _part(self, shown: Shown) -> _Part | None:
        found = shown.found
        if isinstance(found, StorePlan):
            outcome, met = found.best.outcome, demand_met(found)
            gain = outcome.profit - found.today.profit if found.today else None
        elif isinstance(found, Result):
            outcome, met, gain = found.best.outcome, (0.0, 0.0), self.gain(shown)
        else:
            return None
        name = found.plan_name
        return _Part(
            name == "two shops", name == DO_NOT_STOCK, outcome.profit, outcome.order_quantity,
            outcome.waste, outcome.waste_cost, gain is not None, gain or 0.0, not met, *met or (),
        )  # fmt: skip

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
    parts = [part for part in map(today.part, shown) if part]
    solved, sums = len(parts), _Part(*map(sum, zip(*parts, strict=True)))
    shoppers = sums.sold + sums.lost
    return Totals(
        len(shown), solved, sums.two_shops, sums.not_stocked, sums.profit, sums.ordered, sums.waste,
        sums.compared, sums.gain, sums.waste_cost,
        100 * sums.sold / shoppers if shoppers and not sums.lost_unknown else None,
    )  # fmt: skip


def subtotals(
    shown: Iterable[Shown], by: Literal["store", "category"], today: TodayProfits
) -> dict[str | None, Totals]:
    """In alphabetical order. Last, under None, come the entries that have no such label."""
    groups: dict[str | None, list[Shown]] = defaultdict(list)
    for each in shown:
        groups[getattr(each.entry.scenario, by)].append(each)
    labels = sorted(groups, key=lambda label: (label is None, (label or "").casefold()))
    return {label: totals(groups[label], today) for label in labels}
