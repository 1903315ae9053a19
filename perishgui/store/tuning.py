"""Tunes a policy for random demand by tabu search, and judges it on fresh random numbers."""

from dataclasses import dataclass, replace

from perishgui.errors import SolveError
from perishgui.model.policy import Plan, Policy
from perishgui.model.result import Result, Step
from perishgui.model.scenario import Scenario
from perishgui.model.settings import TabuSettings
from perishgui.model.steady_state import evaluate
from perishgui.model.units import Units, amount
from perishgui.progress import SILENT, Progress
from perishgui.solvers.tabu import TabuSearch
from perishgui.solvers.tabu_solver import policy_at, steps_of
from perishgui.store.simulated_landscape import SimulatedLandscape
from perishgui.store.simulation import WASTE_SLACK, Estimate, Trial, simulate
from perishgui.store.simulator import Ordering, Routine

# A simulated point costs a thousand times a steady one, so the search is a lean one.
_SEARCH = TabuSettings(directions=6, cycles=2, tabu_length=2, iterations=12)
_RUNGS, _PERIODS, _SAMPLE_SIZE = 5, 84, 4032


@dataclass(frozen=True)
class Tuned:
    """`gain`, `profit` and the waste come from random numbers that the search never saw."""

    result: Result
    plan: Plan
    ordering: Ordering
    history: tuple[Step, ...]
    profit: Estimate
    gain: Estimate
    waste_percent: float
    untuned_waste_percent: float

    @property
    def is_better(self) -> bool:
        return self.gain.is_real_gain_on(self.profit)

    @property
    def restores_waste_cap(self) -> bool:
        cap = self.result.scenario.max_waste_percent
        return cap is not None and self.untuned_waste_percent > max(
            cap + WASTE_SLACK, self.waste_percent
        )

    def verdict(self, units: Units) -> str:
        gain = self.gain
        change = f"{units.rate(gain.mean)} (95% interval {amount(gain.low)} to {amount(gain.high)})"
        waste = f"Waste goes from {self.untuned_waste_percent:.1f}% to {self.waste_percent:.1f}%."
        if self.is_better:
            return f"On fresh random numbers, tuning gains {change}. {waste}"
        if self.restores_waste_cap:
            return f"Holding waste to its cap changes profit by {change}. {waste}"
        return f"Tuning finds no gain: on fresh random numbers the change is {change}."


def tuned_policy(
    result: Result, ordering: Ordering, trial: Trial, progress: Progress = SILENT
) -> tuple[Policy, tuple[Step, ...]]:
    """Search on random numbers that `trial` itself never draws. Each step is sent as a partial."""
    scenario = result.scenario
    training = _training(scenario, trial)
    landscape = SimulatedLandscape(
        scenario, result.best, ordering, training, progress.cancel_only()
    )
    search = TabuSearch(landscape, replace(_SEARCH, seed=trial.seed), _RUNGS)
    history = []
    for step in steps_of(search, scenario.shelf_life, progress):
        history.append(step)
        progress.on_partial(step)
    policy = policy_at(search.best, scenario.shelf_life)
    if policy is None:
        raise SolveError(
            "Under this much variability, tuning found no policy whose mean waste is within the "
            "waste cap. Raise the cap."
        )
    return policy, tuple(history)


def tune(result: Result, ordering: Ordering, trial: Trial, progress: Progress = SILENT) -> Tuned:
    policy, history = tuned_policy(result, ordering, trial, progress)
    routines = [Routine(policy, ordering), Routine(result.policy, ordering)]
    judged = simulate(result.scenario, routines, trial, progress.cancel_only())
    tuned, untuned = judged.outcome.profit
    plan = evaluate(result.scenario, policy)
    estimates = Estimate.of(tuned), Estimate.of(tuned - untuned)
    return Tuned(result, plan, ordering, history, *estimates, *judged.waste_percent.tolist())


def _training(scenario: Scenario, trial: Trial) -> Trial:
    life = scenario.shelf_life
    periods = max(_PERIODS, 7 * life)
    # With one period of life there is nothing to warm up and little to store, so more runs fit.
    sample = _SAMPLE_SIZE * (8 if life == 1 else 1)
    runs = max(sample // periods, 4) if scenario.demand_cv else 1
    return replace(trial, periods=periods, warm_up=7 * life, runs=runs, stream=trial.stream + 1)
