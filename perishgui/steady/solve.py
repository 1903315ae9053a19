"""Scenarios in, results out, by any of the three methods."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from perishgui.errors import InputError, SolveError
from perishgui.model.failure import Failure
from perishgui.model.policy import Plan, Policy
from perishgui.model.scenario import Scenario
from perishgui.progress import SILENT, Progress
from perishgui.search.settings import TabuSettings
from perishgui.search.step import Step
from perishgui.steady.diagnosis import conflict_messages, refusal, too_large
from perishgui.steady.grid import grid_search
from perishgui.steady.result import Method, Result
from perishgui.steady.scan import scan
from perishgui.steady.steady_state import evaluate_given
from perishgui.steady.tabu_solver import tabu_search

DEFAULT_SETTINGS = TabuSettings()
# A history is some hundred steps, so a large batch keeps none. Solving again gives the same one.
MAX_HISTORIES = 500
# The scan's chunks are bounded in transfer ages, which is what its memory grows with.
_AGES_PER_CHUNK = 20_000


def solve(
    scenario: Scenario, method: str = "tabu", settings: TabuSettings = DEFAULT_SETTINGS
) -> Result:
    """The best plan for one scenario. Raises `SolveError` if it has none."""
    (answer,) = solve_many([scenario], method, settings)
    if isinstance(answer, Failure):
        raise SolveError(answer.message)
    return answer


def solve_many(
    scenarios: Iterable[Scenario], method: str = "tabu", settings: TabuSettings = DEFAULT_SETTINGS
) -> list[Result | Failure]:
    """A result, or else a failure that gives the reason, for each scenario in order."""
    if method not in tuple(Method):
        raise InputError(f"The method must be tabu, scan or grid, not {method!r}.", "method")
    return list(answers(list(scenarios), Method(method), settings))


def answers(
    scenarios: Sequence[Scenario],
    method: Method,
    settings: TabuSettings = DEFAULT_SETTINGS,
    progress: Progress = SILENT,
) -> Iterator[Result | Failure]:
    """Yield the answers in order as they become known."""
    count = len(scenarios)
    if method is Method.SCAN:
        for start, chunk in _chunks(scenarios):
            progress.advance(start / count, f"{start:,} of {count:,} scanned")
            yield from _scanned(chunk, progress)
        return
    for index, scenario in enumerate(scenarios):
        title = scenario.name if count == 1 else f"{scenario.name} ({index + 1:,} of {count:,})"
        answer = _searched(scenario, method, settings, progress.part(index, count, title))
        if count > MAX_HISTORIES and isinstance(answer, Result):
            answer = replace(answer, history=())
        yield answer


def _chunks(scenarios: Sequence[Scenario]) -> Iterator[tuple[int, Sequence[Scenario]]]:
    start = ages = 0
    for index, scenario in enumerate(scenarios, 1):
        ages += scenario.shelf_life * (1 + len(scenario.discount_steps or ()) // 10)
        if ages >= _AGES_PER_CHUNK or index == len(scenarios):
            yield start, scenarios[start:index]
            start, ages = index, 0


def _scanned(scenarios: Sequence[Scenario], progress: Progress) -> Iterator[Result | Failure]:
    refusals = [refusal(scenario) for scenario in scenarios]
    solvable = [s for s, reason in zip(scenarios, refusals, strict=True) if not reason]
    pairs = scan(solvable, progress)
    blocked = [s for s, pair in zip(solvable, pairs, strict=True) if not any(pair)]
    conflicts = iter(conflict_messages(blocked, progress))
    plans = iter(_plans(solvable, pairs))
    for scenario, reason in zip(scenarios, refusals, strict=True):
        progress.check()
        if reason:
            yield Failure(scenario, reason)
        elif any(pair := next(plans)):
            yield _checked(Result(scenario, *pair, Method.SCAN))
        else:
            yield Failure(scenario, next(conflicts))


def _searched(
    scenario: Scenario, method: Method, settings: TabuSettings, progress: Progress
) -> Result | Failure:
    if reason := refusal(scenario):
        return Failure(scenario, reason)
    history: tuple[Step, ...] = ()
    if method is Method.TABU:
        alone, paired, history = tabu_search(scenario, settings, progress)
    else:
        alone, paired = grid_search(scenario, progress)
    if not alone and not paired:
        if any(scan([scenario], progress)[0]):
            missed = f"The {method} search found no policy within the store rules. The scan does."
            return Failure(scenario, missed)
        return Failure(scenario, conflict_messages([scenario], progress)[0])
    (plans,) = _plans([scenario], [(alone, paired)])
    seed = settings.seed if method is Method.TABU else None
    return _checked(Result(scenario, *plans, method, seed, history))


def _plans(
    scenarios: Sequence[Scenario], pairs: Sequence[tuple[Policy | None, Policy | None]]
) -> list[tuple[Plan | None, Plan | None]]:
    alone, paired = (evaluate_given(scenarios, [pair[at] for pair in pairs]) for at in (0, 1))
    return list(zip(alone, paired, strict=True))


def _checked(result: Result) -> Result | Failure:
    plans = filter(None, (result.primary_only, result.two_shop))
    if all(math.isfinite(plan.profit) for plan in plans) and result.policy.order_up_to < 1e15:
        return result
    return Failure(result.scenario, too_large())
