"""A second look at one result: what each binding rule costs, and whether the scan beats it."""

from dataclasses import dataclass

from perishgui.model.fields import rule_names
from perishgui.model.scenario import Scenario
from perishgui.model.units import Units, amount
from perishgui.progress import SILENT, Progress
from perishgui.steady.constraints import binding_rules
from perishgui.steady.result import Method, Result
from perishgui.steady.solve import answers

# The tabu search counts as having found the scan's policy when it is this close.
_SAME_PROFIT = 1e-6


@dataclass(frozen=True)
class CrossCheck:
    """A rule's cost is what the scan gains without it: None if profit is then unbounded."""

    result: Result
    scanned: Result | None
    rule_costs: dict[str, float | None]

    @property
    def better(self) -> Result | None:
        """The scan's result, if it earns more than the checked one."""
        if self.scanned and self.gap > _SAME_PROFIT * abs(self.scanned.profit):
            return self.scanned
        return None

    @property
    def gap(self) -> float:
        return self.scanned.profit - self.result.profit if self.scanned else 0.0

    def gap_text(self, units: Units) -> str:
        if not self.scanned:
            return "The scan found no policy to compare with."
        search = f"the {self.result.method} search"
        if self.better:
            more = units.rate(self.gap)
            return f"The scan, an independent check, earns {more} more than {search}."
        if -self.gap > _SAME_PROFIT * abs(self.scanned.profit):
            return f"The scan, an independent check, is {units.rate(-self.gap)} behind {search}."
        return (
            f"The scan, an independent check, also finds {units.rate(self.scanned.profit)}: "
            "the gap is under one part in a million."
        )

    def rule_costs_text(self, units: Units) -> str:
        def phrase(rule: str, cost: float | None) -> str:
            name, plural = rule_names([rule]), rule == "discount_steps"
            if cost is None:
                return f"without {name} profit has no maximum"
            price = "nothing" if amount(cost) == amount(0) else units.rate(cost)
            return f"{name} {'cost' if plural else 'costs'} {price}"

        phrases = "; ".join(phrase(*item) for item in self.rule_costs.items())
        return f"Held back by your rules: {phrases}." if phrases else ""


def cross_check(result: Result, progress: Progress = SILENT) -> CrossCheck:
    scenario = result.scenario
    binding = binding_rules(scenario, result.best)
    variants = [scenario, *(_without(scenario, rule) for rule in binding)]
    scanned, *freed = (
        answer if isinstance(answer, Result) else None
        for answer in answers(variants, Method.SCAN, progress=progress)
    )
    base = max(result.profit, scanned.profit if scanned else result.profit)
    costs = [max(free.profit - base, 0.0) if free else None for free in freed]
    return CrossCheck(result, scanned, dict(zip(binding, costs, strict=True)))


def _without(scenario: Scenario, rule: str) -> Scenario:
    if rule == "max_discount_price":
        # Left empty the cap is the list price, which may be the tighter of the two.
        return scenario.changed(
            max_discount_price=max(scenario.list_price, scenario.price_bounds[1])
        )
    return scenario.changed(**{rule: None})
