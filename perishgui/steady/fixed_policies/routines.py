"""The paper's fixed policies in the store, with a standing order or by topping up."""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated, NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.model.inputs import Input, Kind, Section, check_fields, inputs_of
from perishgui.model.policy import Outcome, Policy
from perishgui.model.scenario import Scenario
from perishgui.model.week import EVERY_DAY
from perishgui.progress import SILENT, Progress
from perishgui.simulation.parameters import Store
from perishgui.simulation.random_streams import independent_blocks
from perishgui.simulation.records import Day, RandomNumbers
from perishgui.simulation.rule import Rule
from perishgui.simulation.simulator import THREADS, Simulated, simulate
from perishgui.steady.fixed_policies.start_up import start_up_plan
from perishgui.steady.steady_state import evaluate

# Waste is shown to a tenth of a percent, so a smaller overrun of its cap would not show.
WASTE_SLACK = 0.05


class Ordering(StrEnum):
    STANDING = "standing"
    TOP_UP = "top-up"


class Routine(NamedTuple):
    """A policy, and how the store orders for it."""

    policy: Policy
    ordering: Ordering
    start_up: bool = False


def _count(label: str, help: str, low: int, high: int) -> Input:
    return Input(label, Section.OTHER, help, kind=Kind.WHOLE, low=low, high=high)


@dataclass(frozen=True, kw_only=True)
class Trial:
    """How much to simulate. Trials with the same seed and runs meet the same random numbers."""

    # 420 is a whole number of weeks, and of every top-up cycle up to seven periods long.
    periods: Annotated[int, _count("Periods", "periods measured after the warm-up", 1, 10**6)] = 420
    warm_up: Annotated[
        int | None, _count("Warm-up", "periods before measuring begins", 0, 10**6)
    ] = None
    runs: Annotated[int, _count("Runs", "independent runs", 1, 100_000)] = 200
    seed: int = 0
    # Another stream of the same seed gives independent random numbers.
    stream: int = 0
    daily: bool = True

    def __post_init__(self) -> None:
        check_fields(self, TRIAL)

    def numbers(self, scenario: Scenario) -> Iterator[RandomNumbers]:
        periods = self.warm_up_for(scenario) + self.periods
        return independent_blocks(scenario, self.seed, self.stream, self.runs, periods)

    def warm_up_for(self, scenario: Scenario) -> int:
        """By default whole weeks, enough for fourteen shelf lives."""
        return 14 * scenario.shelf_life if self.warm_up is None else self.warm_up


TRIAL = inputs_of(Trial)


@dataclass(frozen=True)
class Simulation:
    """Means per period, with a row for each routine and a column for each run."""

    outcome: Outcome[Array]
    sold_out: Array

    @property
    def waste_percent(self) -> Array:
        """For each routine, over all its runs."""
        waste, ordered = self.outcome.waste.sum(axis=1), self.outcome.order_quantity.sum(axis=1)
        percent: Array = 100 * waste / np.maximum(ordered, 1e-300)
        return percent


def run_routine(
    scenario: Scenario,
    routine: Routine,
    trial: Trial,
    progress: Progress = SILENT,
    numbers: Iterable[RandomNumbers] | None = None,
    kept_days: int = 0,
) -> Simulated:
    policy = routine.policy
    store = Store.of(scenario, tuple(filter(None, [policy.discount_price])), trial.daily)
    rule = Rule.topping_up(policy)
    if routine.ordering is Ordering.STANDING:
        order = evaluate(scenario, policy).outcome.order_quantity
        rule = Rule.standing(policy, tuple(order * len(store.cover(day)) for day in EVERY_DAY))
    start = start_up_plan(scenario, policy) if routine.start_up else []
    return simulate(
        store, rule, numbers or trial.numbers(scenario), trial.warm_up_for(scenario),
        first_orders=[step.order for step in start], kept_days=kept_days, progress=progress,
    )  # fmt: skip


def run_routines(
    scenario: Scenario,
    routines: Sequence[Routine],
    trial: Trial,
    progress: Progress = SILENT,
    numbers: Sequence[RandomNumbers] | None = None,
) -> Simulation:
    """All routines meet the same demand."""
    found, quiet = [], progress.cancel_only()
    with ThreadPoolExecutor(THREADS) as pool:
        for run in pool.map(
            lambda each: run_routine(scenario, each, trial, quiet, numbers), routines
        ):
            found.append(run.by_run)
            progress.advance(len(found) / len(routines))
    means = Day._make(np.swapaxes(found, 0, 1))
    return Simulation(means.outcome(scenario), means.sold_out)
