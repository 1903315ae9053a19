"""Finds the best rule with one shop, and then with two, by tabu search on simulated weeks.

Each is first explored on a small sample and then refined on a larger one.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from enum import IntEnum

from perishgui.arrays import Array
from perishgui.model.scenario import Scenario
from perishgui.planning import constraints
from perishgui.planning.landscape import RuleLandscape
from perishgui.planning.search_space import SearchSpace
from perishgui.planning.starts import one_shop_starts, two_shop_starts
from perishgui.progress import Progress
from perishgui.search.settings import TabuSettings
from perishgui.search.step import Step
from perishgui.search.tabu import TabuSearch
from perishgui.simulation.parameters import Store, stickers
from perishgui.simulation.records import Day
from perishgui.simulation.rule import Rule
from perishgui.simulation.simulator import CommonRandomNumbers

RUNS = 16
# Ages times periods in the refining sample, which bounds the time that a long life takes.
_MOST_WORK = 600_000
_EXPLORING_PASSES, _REFINING_PASSES = 3.5, 2.75
_CHECKS, _FINALISTS = 5, 3
# The share of a long-run rule's allowance that a search first aims for.
_FIRST_AIM = 0.9
# How many standard errors a long-run rule must be kept by.
_SAFETY = 3.0
_CAPACITY = "primary_capacity"
_WEEKS_AT_CAPACITY = 360
# Levels are fitted to the capacity within this share of it either way, by so many bisections.
_MOST_SHIFT, _BISECTIONS = 0.12, 6
_USUAL = TabuSettings()


class Stream(IntEnum):
    EXPLORING = 1
    REFINING = 2
    CHECKING = 3
    EVALUATING = 4


def work_per_period(scenario: Scenario) -> int:
    return scenario.shelf_life * (scenario.lead_time + 2)


def refining_weeks(space: SearchSpace) -> float:
    """More for a product whose sales are noisy, and so hide a better rule for longer."""
    scenario = space.scenario
    noise = scenario.whole_units / space.scale(1).pace + scenario.demand_cv**2
    weeks = 2.3 * (20 + 900 * noise / (1 + noise)) * (1 if space.is_uneven else 0.4)
    # An overfull morning is rare, and a search soon learns to dodge the few in a small sample.
    weeks = max(weeks, _WEEKS_AT_CAPACITY * space.fills_the_shelf)
    weeks = min(weeks if noise else 0, _MOST_WORK / 7 / work_per_period(scenario))
    return max(weeks, 12, 1.2 * scenario.shelf_life)


def sample_for(
    space: SearchSpace, seed: int, stream: Stream, progress: Progress, times: float = 1
) -> CommonRandomNumbers:
    weeks = refining_weeks(space) * times
    runs, least = (1, 12) if stream <= Stream.REFINING else (RUNS, 30)
    if stream is not Stream.REFINING:
        weeks = max(weeks / 4, least, 0.6 * space.store.life)
    # A few sizes, so that products can share their random numbers.
    size = round(2 ** (round(2 * math.log2(weeks)) / 2))
    return CommonRandomNumbers.of(space.scenario, seed, stream, runs, size, progress.cancel_only())


def _room(rule: str, runs: Day, most: float) -> float:
    """By how much these runs keep a long-run rule, allowing for their error."""
    shares = constraints.share(rule, runs)
    return float(most - shares.mean() - _SAFETY * shares.std() / math.sqrt(len(shares)))


class RuleSearch:
    """Each step of `history` is also sent as a partial."""

    def __init__(
        self, scenario: Scenario, settings: TabuSettings, daily: bool, progress: Progress
    ) -> None:
        self._prices, self._settings, self._progress = stickers(scenario), settings, progress
        self.space = SearchSpace(scenario, Store.of(scenario, self._prices, daily))
        self._exploring, self._refining = (
            self.sample(stream) for stream in (Stream.EXPLORING, Stream.REFINING)
        )
        self.history: list[Step] = []
        self._stages = 0

    def sample(self, stream: Stream, times: float = 1) -> CommonRandomNumbers:
        return sample_for(self.space, self._settings.seed, stream, self._progress, times)

    def rules(self) -> Iterator[tuple[Rule, tuple[float, ...]]]:
        """The best for one shop and, if there can be two, for two. Each with its stickers."""
        alone = self._best(one_shop_starts(self.space), 0.6 if self._prices else 1)
        yield self.space.rule(alone), ()
        if self._prices:
            rule = self.space.rule(self._best(two_shop_starts(self.space, alone), 1))
            used = self._prices[rule.mildest : rule.deepest + 1]
            yield rule._replace(mildest=0, deepest=len(used) - 1), used

    def _best(self, families: Sequence[Sequence[Array]], effort: float) -> Array:
        allowed = constraints.allowances(self.space.scenario)
        aims = {rule: _FIRST_AIM * most for rule, most in allowed.items()}
        passes, rough = _EXPLORING_PASSES / len(families) ** 0.5, []
        for family in families:
            starts = [self._at_capacity(each, self._exploring, aims) for each in family]
            rough += self._run(RuleLandscape(self.space, self._exploring, starts, aims), passes)
        rough = [self._at_capacity(each, self._refining, aims) for each in rough]
        landscape = RuleLandscape(self.space, self._refining, rough, aims, 3)
        point = self._run(landscape, _REFINING_PASSES * effort)[0]
        if self.space.fills_the_shelf:
            point = self._at_capacity(point, self.sample(Stream.CHECKING), allowed)
        return self._within_rules(landscape, point) if aims else point

    def _at_capacity(
        self, point: Array, sample: CommonRandomNumbers, aims: Mapping[str, float]
    ) -> Array:
        """The best that bisection meets among higher and lower levels that keep the capacity.

        Rules that overfill the shelf unequally often cannot be compared.
        """
        space, shift, step, kept = self.space, 0.0, _MOST_SHIFT, {}
        if not space.fills_the_shelf:
            return point
        for _ in range(_BISECTIONS):
            runs = sample.run(space.store, space.rule(space.raised(point, shift))).by_run.settled()
            if is_kept := _room(_CAPACITY, runs, aims[_CAPACITY]) >= 0:
                kept[shift] = runs.objective(space.scenario).mean()
            step /= 2
            shift += step if is_kept else -step
        return space.raised(point, max(kept, key=kept.__getitem__, default=0))

    def _within_rules(self, landscape: RuleLandscape, point: Array) -> Array:
        """A search overfits its sample. So check on more weeks, and aim off by the error."""
        space, checking = self.space, self.sample(Stream.CHECKING)
        allowed = constraints.allowances(space.scenario)
        for attempt in range(_CHECKS):
            runs, seen = (
                checking.run(space.store, space.rule(point)).by_run.settled(),
                landscape.means(point),
            )
            room = {rule: _room(rule, runs, most) for rule, most in allowed.items()}
            if min(room.values()) > -1e-9:
                break
            aims = {
                rule: constraints.share(rule, seen) + room[rule] - 0.02 * attempt * allowed[rule]
                for rule in allowed
            }
            landscape = RuleLandscape(space, self._refining, [point], aims, 10 * 3**attempt)
            point = self._run(landscape, 1)[0]
        return point

    def _run(self, landscape: RuleLandscape, passes: float) -> list[Array]:
        """The best point of each of the best regions, the very best first.

        A pass is a line search for each coordinate. The planner's settings scale the usual effort.
        """
        given = self._settings
        directions, cycles = max(given.directions // 6, 1), given.cycles + 1
        passes *= 1 if self.space.is_uneven else 0.7
        lines = passes * landscape.line_count * given.iterations / _USUAL.iterations
        settings = replace(
            given, directions=directions, cycles=min(cycles, 100),
            tabu_length=given.tabu_length // 2,
            iterations=min(max(round(lines / 8), 1), 10_000),
        )  # fmt: skip
        search = TabuSearch(landscape, settings)
        first = self.history[-1].iteration if self.history else 0
        self._stages += 1
        visited = []
        for move in search.moves():
            visited.append(move.spot)
            done = self._stages - 1 + move.iteration / (settings.iterations + 1)
            self._progress.advance(1 - 0.7**done)
            stock, age, price, profit = move.spot.policy.tolist()
            if math.isfinite(profit):
                step = Step(
                    first + move.iteration, move.event.value, profit, float(search.best.policy[3]),
                    stock, int(age), None if math.isnan(price) else price,
                )  # fmt: skip
                self.history.append(step)
                self._progress.on_partial(step)
        visited.sort(key=lambda spot: spot.value)
        peaks = {landscape.region(spot): spot for spot in visited}.values()
        return [spot.point for spot in sorted(peaks, key=lambda spot: -spot.value)[:_FINALISTS]]
