"""Runs the simulator and keeps running totals, so that memory does not grow with the periods."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple

import numpy as np

from perishgui.model.inputs import Input, Kind, Section, check_fields, inputs_of
from perishgui.model.policy import Outcome
from perishgui.model.project import Project
from perishgui.model.scenario import Scenario
from perishgui.model.shelf import Array
from perishgui.model.steady_state import Flows, Shops
from perishgui.progress import SILENT, Progress
from perishgui.store.simulator import Period, Routine, periods, routine_shops

# A closed day still holds stock, and the stock-time formula needs a rate above zero to say so.
_LEAST_TRAFFIC = 1e-30
# Waste is shown to a tenth of a percent, so a smaller overrun of its cap would not show.
WASTE_SLACK = 0.05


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

    @classmethod
    def for_project(cls, project: Project, **sizes: Any) -> "Trial":
        return cls(seed=project.settings.seed, daily=project.units.period == "day", **sizes)

    def traffic(self, scenario: Scenario) -> Iterator[Array]:
        """Each period's factor on demand, one for each run. The first period is a Monday."""
        random = np.random.default_rng((self.seed, self.stream))
        week = scenario.weekday_factors if self.daily and scenario.weekday_factors else (1.0,)
        variance, runs = scenario.demand_cv**2, self.runs
        for period in range(self.warm_up_for(scenario) + self.periods):
            noise = (
                random.gamma(1 / variance, variance, runs) if variance > 1e-24 else np.ones(runs)
            )
            yield np.maximum(noise * week[period % len(week)], _LEAST_TRAFFIC)

    def warm_up_for(self, scenario: Scenario) -> int:
        """By default whole weeks, enough for fourteen shelf lives."""
        return 14 * scenario.shelf_life if self.warm_up is None else self.warm_up


TRIAL = inputs_of(Trial)


class Estimate(NamedTuple):
    """A mean with its 95% interval, which is NaN when there is a single run."""

    mean: float
    low: float
    high: float

    @classmethod
    def of(cls, samples: Array) -> "Estimate":
        # Imported here because SciPy would double the time that the window takes to start.
        from scipy.special import stdtrit

        mean, count = float(samples.mean()), len(samples)
        if count < 2:
            return cls(mean, math.nan, math.nan)
        reach = float(stdtrit(count - 1, 0.975) * samples.std(ddof=1)) / math.sqrt(count)
        return cls(mean, mean - reach, mean + reach)

    def is_real_gain_on(self, base: "Estimate") -> bool:
        """Beyond sampling error, and beyond the rounding of a simulation that has none."""
        return self.low > 1e-5 * abs(base.mean)


@dataclass(frozen=True)
class Simulated:
    """Means per period, with a row for each routine and a column for each run."""

    outcome: Outcome[Array]
    sold_out: Array

    @property
    def waste_percent(self) -> Array:
        """For each routine, over all its runs."""
        waste, ordered = self.outcome.waste.sum(axis=1), self.outcome.order_quantity.sum(axis=1)
        percent: Array = 100 * waste / np.maximum(ordered, 1e-300)
        return percent


class Tally:
    """Sums of periods."""

    def __init__(self, shops: Shops, runs: int) -> None:
        self._shops = shops
        self._sums = list(np.zeros((len(Flows._fields) + 3, len(shops.age), runs)))
        self.count = 0

    def add(self, period: Period) -> None:
        amounts = *period.flows, period.stock_time, period.delivered, period.sold_out
        for total, amount in zip(self._sums, amounts, strict=True):
            total += amount
        self.count += 1

    def means(self) -> Simulated:
        *flows, stock_time, deliveries, sold_out = (total / self.count for total in self._sums)
        return Simulated(self._shops.priced(Flows(*flows), stock_time, deliveries), sold_out)


def simulate(
    scenario: Scenario,
    routines: Sequence[Routine],
    trial: Trial,
    progress: Progress = SILENT,
    *,
    factors: Iterable[Array] | None = None,
    watch: Callable[[Period, Tally], None] = lambda period, tally: None,
) -> Simulated:
    """All routines meet the same demand. `watch` sees every period, the warm-up too."""
    factors = trial.traffic(scenario) if factors is None else factors
    warm_up = trial.warm_up_for(scenario)
    length = warm_up + trial.periods
    tally = Tally(routine_shops(scenario, routines), trial.runs)
    with np.errstate(all="ignore"):
        for index, period in enumerate(periods(scenario, routines, factors, trial.runs)):
            progress.advance(index / length)
            if index >= warm_up:
                tally.add(period)
            watch(period, tally)
    return tally.means()
