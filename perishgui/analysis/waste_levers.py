"""The changes to a product's terms that would cut waste most, each priced by planning it."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from perishgui.model.scenario import Scenario
from perishgui.model.units import counted, quantity
from perishgui.model.week import EVERY_DAY, WEEKDAYS, short_names
from perishgui.planning.plan import ChosenRule, StorePlan
from perishgui.planning.planner import plans
from perishgui.progress import Progress
from perishgui.search.settings import TabuSettings

# No change saves more than its product wastes, so only the largest wasters are tried.
MOST_PRODUCTS = 15
# A smaller share of a product's waste is what two searches differ by.
_SEARCH_NOISE = 0.1


class Lever(NamedTuple):
    change: str
    before: StorePlan
    after: StorePlan

    @property
    def waste_saved(self) -> float:
        return self.before.best.outcome.waste_cost - self.after.best.outcome.waste_cost

    @property
    def profit_gained(self) -> float:
        return self.after.profit - self.before.profit


def largest_wasters(current: Sequence[StorePlan]) -> list[StorePlan]:
    wasting = [p for p in current if p.choice is not ChosenRule.NOTHING and p.best.means.waste]
    return sorted(wasting, key=lambda plan: -plan.best.outcome.waste_cost)[:MOST_PRODUCTS]


def levers(wasters: Sequence[StorePlan], settings: TabuSettings, progress: Progress) -> list[Lever]:
    """The largest saving first. One that comes only from serving fewer shoppers is left out."""
    tried = [(words, plan, inputs) for plan in wasters for words, inputs in _changes(plan)]
    scenarios = [plan.scenario.changed(**inputs) for _, plan, inputs in tried]
    answers = plans(scenarios, settings, all(plan.daily for plan in wasters), progress)
    found = [
        Lever(words, plan, after)
        for (words, plan, _), after in zip(tried, answers, strict=True)
        if isinstance(after, StorePlan) and _is_better(after, plan)
    ]
    return sorted(found, key=lambda lever: -lever.waste_saved)


def _is_better(after: StorePlan, before: StorePlan) -> bool:
    new, old = after.best, before.best
    saves = new.outcome.waste_cost < (1 - _SEARCH_NOISE) * old.outcome.waste_cost
    gains = new.means.objective(after.scenario) > old.means.objective(before.scenario)
    return bool(new.means.ordered and saves and gains)


def _changes(plan: StorePlan) -> Iterator[tuple[str, dict[str, Any]]]:
    s, period = plan.scenario, "day" if plan.daily else "week"
    for name, words in (("case_size", "A case"), ("min_order", "A minimum order")):
        size = getattr(s, name) or 0
        binds = size > (s.case_size or 0) if name == "min_order" else size >= (s.min_order or 0)
        if binds and (half := size // 2 if s.whole_units else size / 2):
            inputs = {name: half, "whole_units": s.whole_units}
            yield f"{words} of {quantity(half)}, not {quantity(size)}", inputs
    if s.shelf_life < 30:
        life = s.shelf_life + 1
        yield f"A life of {counted(life, period)}, not {s.shelf_life}", {"shelf_life": life}
    if plan.daily and (day := _missing_day(s)) is not None:
        days = short_names(sorted({*s.delivery_weekdays, day}))
        yield f"A delivery on {WEEKDAYS[day]} too", {"delivery_days": days}


def _missing_day(scenario: Scenario) -> int | None:
    """The open day that best splits the longest wait between deliveries."""
    given, factors = scenario.delivery_weekdays, scenario.weekday_factors or (1,) * 7

    def split(day: int) -> int:
        return min((day - each) % 7 for each in given) * min((each - day) % 7 for each in given)

    missing = [day for day in EVERY_DAY if factors[day] and day not in given]
    return max(missing, key=lambda day: (split(day), factors[day]), default=None)
