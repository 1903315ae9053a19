"""Whether a recommendation holds in real weeks, and under which ordering rule."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from perishgui.arrays import Array
from perishgui.model.scenario import Scenario
from perishgui.model.units import Units
from perishgui.progress import SILENT, Progress
from perishgui.simulation.confidence import ConfidenceInterval
from perishgui.simulation.records import Day
from perishgui.steady.fixed_policies.routines import (
    WASTE_SLACK,
    Ordering,
    Routine,
    Trial,
    run_routine,
)
from perishgui.steady.result import Result

RECOMMENDED, ONE_SHOP, TODAY = "Recommended", "One shop only", "Today's policy"
# The percentiles of stock, and of weekly profit, that are kept.
PERCENTILES = (5, 25, 50, 75, 95)
_PERIODS_SHOWN = 42


@dataclass(frozen=True)
class Exposure:
    """One policy under random demand. Stock is at opening, by percentile and period."""

    name: str
    ordering: str
    two_shops: bool
    profit: ConfidenceInterval
    run_profits: Array
    waste_percent: float
    sold_out_percent: float
    weekly_profit: Array
    losing_week_percent: float
    primary_stock: Array
    secondary_stock: Array

    def lead_over(self, other: "Exposure") -> ConfidenceInterval:
        """A paired comparison: run by run, so that the noise that both share cancels."""
        return ConfidenceInterval.of(self.run_profits - other.run_profits)


def spreads(days: Day, profits: Array, daily: bool) -> tuple[Array, float, Array, Array]:
    """The last four fields of an `Exposure`. `profits` are by run and period, after the warm-up."""
    week = 7 if daily else 1
    whole_weeks = profits[:, : profits.shape[1] // week * week]
    weeks = whole_weeks.reshape(len(profits), -1, week).sum(axis=2)
    primary, secondary = (
        np.percentile(shelf[:, :_PERIODS_SHOWN], PERCENTILES, axis=0)
        for shelf in (days.opening, days.discount_opening)
    )
    return np.percentile(weeks, PERCENTILES), 100 * float((weeks < 0).mean()), primary, secondary


def demand_varies(scenario: Scenario) -> bool:
    """Shoppers who come one by one do so at random."""
    return bool(scenario.demand_cv or scenario.whole_units)


class Risk(Protocol):
    @property
    def exposures(self) -> list[Exposure]: ...

    @property
    def advised(self) -> Exposure: ...

    def verdict(self, units: Units) -> str: ...

    def advice(self, units: Units) -> str: ...


@dataclass(frozen=True)
class SteadyRisk:
    result: Result
    exposures: list[Exposure]

    @property
    def advised(self) -> Exposure:
        return self.ranked(RECOMMENDED)[0]

    def ranked(self, name: str) -> list[Exposure]:
        """A policy under each ordering rule, better first. A tie goes to the standing order."""
        found = [exposure for exposure in self.exposures if exposure.name == name]
        swap = len(found) == 2 and found[1].lead_over(found[0]).is_real_gain_on(found[0].profit)
        return found[::-1] if swap else found

    def verdict(self, units: Units) -> str:
        """One sentence: does the recommendation survive?"""
        ours = self.advised
        planned = units.money(self.result.profit)
        earns = f"it earns {units.rate(ours.profit.mean)} against {planned} planned"
        rivals = [found[0] for name in (ONE_SHOP, TODAY) if (found := self.ranked(name))]
        rival = max(rivals, key=lambda exposure: exposure.profit.mean, default=None)
        flaws = []
        if rival and (lead := rival.lead_over(ours)).is_real_gain_on(ours.profit):
            flaws.append(f"{rival.name.lower()} earns {units.money(lead.mean)} more")
        elif ours.profit.mean < 0:
            flaws.append("that is a loss")
        cap = self.result.scenario.max_waste_percent
        overrun = cap is not None and ours.waste_percent > cap + WASTE_SLACK
        waste = f"waste of {ours.waste_percent:.1f}% breaks the cap of {cap or 0:g}%"
        varies = demand_varies(self.result.scenario)
        if flaws:
            if overrun:
                flaws.append(waste)
            fails = "The recommendation does not survive"
            if not varies:
                fails = "Demand never varies by chance here, yet the recommendation falls short"
            return f"{fails}: {earns}, and {' and '.join(flaws)}."
        if rival:
            lead = ours.lead_over(rival)
            ahead = lead.is_real_gain_on(ours.profit)
            margin = f"{units.money(lead.mean)} more than" if ahead else "level with"
            earns += f", {margin} {rival.name.lower()}"
        if not varies:
            but = f", but {waste}" if overrun else ""
            return f"Demand never varies by chance here, so this is no test of risk: {earns}{but}."
        if overrun:
            return f"The recommendation survives only in part: {earns}, but {waste}."
        return f"The recommendation survives: {earns}."

    def advice(self, units: Units) -> str:
        if self.result.scenario.has_real_weeks:
            return "For a plan that is made for such weeks, switch to Real weeks beside the answer."
        better, worse = self.ranked(RECOMMENDED)
        lead = better.lead_over(worse)
        if not lead.is_real_gain_on(better.profit):
            return "Either ordering rule will do: a standing order and topping up earn the same."
        if better.ordering is Ordering.STANDING:
            return f"Use a standing order: that earns {units.rate(lead.mean)} more than topping up."
        return f"Top the shelf up: that earns {units.rate(lead.mean)} more than a standing order."


def assess(
    result: Result, trial: Trial, start_up: bool = False, progress: Progress = SILENT
) -> SteadyRisk:
    """The recommendation, one shop only and today's policy, each under both ordering rules."""
    scenario, one = result.scenario, result.primary_only
    policies = {
        RECOMMENDED: result.policy,
        ONE_SHOP: one.policy if one and result.policy.two_shops else None,
        TODAY: scenario.current_policy,
    }
    named = [
        (name, Routine(policy, ordering, start_up))
        for name, policy in policies.items()
        if policy
        for ordering in Ordering
    ]
    warm_up, exposures = trial.warm_up_for(scenario), []
    for index, (name, routine) in enumerate(named):
        progress.advance(index / len(named))
        run = run_routine(scenario, routine, trial, progress, kept_days=warm_up + trial.periods)
        days, mean, profits = run.days, run.mean, run.by_run.outcome(scenario).profit
        exposures.append(
            Exposure(
                name,
                routine.ordering,
                routine.policy.two_shops,
                ConfidenceInterval.of(profits),
                profits,
                100 * mean.waste / (mean.ordered or 1),
                100 * mean.sold_out,
                *spreads(days, days.outcome(scenario).profit[:, warm_up:], trial.daily),
            )
        )
    return SteadyRisk(result, exposures)
