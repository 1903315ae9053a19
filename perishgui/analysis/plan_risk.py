"""How far a store plan's weeks stray from its mean, beside one shop alone and today's policy."""

from dataclasses import dataclass

from perishgui.analysis.risk import ONE_SHOP, PERCENTILES, TODAY, Exposure, demand_varies, spreads
from perishgui.model.fields import rule_names
from perishgui.model.units import Units
from perishgui.planning.paired_comparison import UNSEEN
from perishgui.planning.plan import ChosenRule, EvaluatedRule, StorePlan
from perishgui.progress import SILENT, Progress
from perishgui.simulation.confidence import ConfidenceInterval
from perishgui.simulation.parameters import Store
from perishgui.simulation.simulator import CommonRandomNumbers

PLAN = "The plan"
_RUNS, _WEEKS = 200, 26


@dataclass(frozen=True)
class PlanRisk:
    plan: StorePlan
    exposures: list[Exposure]

    @property
    def advised(self) -> Exposure:
        return self.exposures[0]

    def verdict(self, units: Units) -> str:
        """One sentence on a bad week."""
        bad, _, usual, *_ = self.advised.weekly_profit
        if not demand_varies(self.plan.scenario):
            return (
                f"Demand never varies here, so a week earns about {units.money(usual)}: set the "
                "demand variability to see a bad one."
            )
        losing = self.advised.losing_week_percent
        often = f"{losing:.0f}% of weeks" if losing >= 1 else "under 1% of weeks"
        ending = f"{often} lose money" if losing else "no simulated week lost money"
        outcome = "earns {} or less" if bad >= 0 else "loses {} or more"
        return (
            f"A bad week, one in {100 // PERCENTILES[0]}, {outcome.format(units.money(abs(bad)))}, "
            f"where a usual week earns {units.money(usual)}; {ending}."
        )

    def advice(self, units: Units) -> str:
        """How the others compare, and why one that earns more is not the plan."""
        sentences = ["The plan is today's policy."] * (self.plan.choice is ChosenRule.TODAY)
        for name, rival in _rivals(self.plan).items():
            lead = rival.profit - self.plan.profit
            earns = f"{name} earns {units.rate(abs(lead))} {'more' if lead > 0 else 'less'}"
            if rival.broken:
                earns += f", {'but' if lead > 0 else 'and'} breaks {rule_names(list(rival.broken))}"
            elif lead > 0 and self.plan.prefers_service_to(rival):
                earns += ", but serves fewer shoppers"
            elif lead > 0:
                earns += ", which is too little to count on"
            sentences.append(f"{earns}.")
        return " ".join(sentences)


def assess_plan(plan: StorePlan, progress: Progress = SILENT) -> PlanRisk:
    """Means are the plan's own. Only the spread around them is simulated here."""
    scenario, named = plan.scenario, {PLAN: plan.best} | _rivals(plan)
    sample = CommonRandomNumbers.of(
        scenario, plan.seed, UNSEEN, _RUNS, _WEEKS, progress.cancel_only()
    )
    exposures = []
    for index, (name, evaluated) in enumerate(named.items()):
        progress.advance(index / len(named))
        store = Store.of(scenario, evaluated.prices, plan.daily)
        days = sample.run(store, evaluated.rule, sample.warm_up + 7 * _WEEKS).days
        # A unit is paid for when it goes, or a week with a delivery would look like a bad one.
        profits = days.settled().outcome(scenario).profit[:, sample.warm_up :]
        profits += (
            (evaluated.profit - profits.mean()) * (profits != 0) / ((profits != 0).mean() or 1)
        )
        exposures.append(
            Exposure(
                name,
                "top-up" if evaluated.rule.moves_all else "own rule",
                bool(evaluated.means.moved),
                ConfidenceInterval(
                    evaluated.profit,
                    evaluated.profit - evaluated.error,
                    evaluated.profit + evaluated.error,
                ),
                profits.mean(axis=1),
                evaluated.waste_percent,
                100 - evaluated.in_stock_percent,
                *spreads(days, profits, plan.daily),
            )
        )
    return PlanRisk(plan, exposures)


def _rivals(plan: StorePlan) -> dict[str, EvaluatedRule]:
    others = {ONE_SHOP: plan.primary_only, TODAY: plan.today}
    return {name: each for name, each in others.items() if each and each is not plan.best}
