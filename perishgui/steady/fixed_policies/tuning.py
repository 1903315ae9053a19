"""Tunes a fixed policy for random demand by tabu search, for `simulate --policy tuned`."""

from dataclasses import replace

from perishgui.errors import SolveError
from perishgui.model.policy import Policy
from perishgui.model.scenario import Scenario
from perishgui.progress import SILENT, Progress
from perishgui.search.settings import TabuSettings
from perishgui.search.tabu import TabuSearch
from perishgui.steady.fixed_policies.landscape import RoutineLandscape
from perishgui.steady.fixed_policies.routines import Ordering, Trial
from perishgui.steady.result import Result
from perishgui.steady.tabu_solver import policy_at

# A simulated point costs a thousand times a steady one, so the search is a lean one.
_SEARCH = TabuSettings(directions=6, cycles=2, tabu_length=2, iterations=12)
_PERIODS, _SAMPLE_SIZE = 84, 4032
_LONGEST_LIFE = 120


def tuned_policy(
    result: Result, ordering: Ordering, trial: Trial, progress: Progress = SILENT
) -> Policy:
    """Search on random numbers that `trial` itself never draws."""
    scenario = result.scenario
    if scenario.shelf_life > _LONGEST_LIFE:
        raise SolveError(
            f"Tuning a shelf life of more than {_LONGEST_LIFE} periods would take too long. Use "
            "perishgui plan, or count the life in weeks."
        )
    training = _training(scenario, trial)
    landscape = RoutineLandscape(scenario, result.best, ordering, training, progress.cancel_only())
    # With one period of life, the stock is all that there is to decide.
    iterations = _SEARCH.iterations // (4 if scenario.shelf_life == 1 else 1)
    search = TabuSearch(landscape, replace(_SEARCH, seed=trial.seed, iterations=iterations))
    for move in search.moves():
        progress.advance(move.iteration / iterations)
    policy = policy_at(search.best, scenario.shelf_life)
    if policy is None:
        raise SolveError(
            "Under this much variability, tuning found no policy whose mean waste is within the "
            "waste cap. Raise the cap."
        )
    return policy


def _training(scenario: Scenario, trial: Trial) -> Trial:
    life = scenario.shelf_life
    periods = max(_PERIODS, 7 * life)
    # With one period of life there is nothing to warm up and little to store, so more runs fit.
    sample = _SAMPLE_SIZE * (8 if life == 1 else 1)
    runs = max(sample // periods, 4) if scenario.demand_cv or scenario.whole_units else 1
    return replace(trial, periods=periods, warm_up=7 * life, runs=runs, stream=trial.stream + 1)
