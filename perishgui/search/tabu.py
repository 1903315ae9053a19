"""The tabu Hooke-Jeeves search of the paper's section 3.2, on any landscape."""

from collections import deque
from collections.abc import Hashable, Iterator
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from perishgui.search.landscape import Direction, Landscape, Spot, Survey
from perishgui.search.settings import TabuSettings

MEMORY_SIZE = 30
# A smaller relative gain is no gain.
GAIN = 1e-9


class MoveKind(StrEnum):
    START = "start"
    MOVE = "move"
    ASPIRATION = "aspiration"
    PATTERN = "pattern"
    ALL_TABU = "restart: every direction tabu"
    CURRENT_STALLED = "restart: current profit stalled"
    BEST_STALLED = "restart: best profit stalled"


class Move(NamedTuple):
    iteration: int
    event: MoveKind
    spot: Spot
    direction: Direction | None = None


class LongTermMemory:
    """Second-best points, at most one per region, from regions that no restart has yet used."""

    def __init__(self, landscape: Landscape) -> None:
        self._landscape = landscape
        self._spots: dict[Hashable, Spot] = {}
        self._exhausted: set[Hashable] = set()

    def remember(self, spot: Spot) -> bool:
        region = self._landscape.region(spot)
        known = self._spots.get(region)
        if region in self._exhausted or (known and known.value >= spot.value):
            return False
        self._spots[region] = spot
        if len(self._spots) > MEMORY_SIZE:
            del self._spots[min(self._spots, key=lambda key: self._spots[key].value)]
        return True

    def take_best(self, leaving: Spot) -> Spot | None:
        region = self._landscape.region(leaving)
        self._exhausted.add(region)
        self._spots.pop(region, None)
        if not self._spots:
            self._exhausted = {region}
            return None
        # A search may slide straight back out of a region, and must not then return for ever.
        best = max(self._spots, key=lambda key: self._spots[key].value)
        self._exhausted.add(best)
        return self._spots.pop(best)


class TabuSearch:
    """One run of the search. Iterate over `moves()`; `best` is the best spot so far."""

    def __init__(self, landscape: Landscape, settings: TabuSettings) -> None:
        self._landscape, self.settings = landscape, settings
        self._random = np.random.default_rng(settings.seed)
        self.tabu_list: deque[Direction] = deque(maxlen=settings.tabu_length)
        self.memory = LongTermMemory(landscape)
        self._since_current_gain = self._since_best_gain = 0
        self.current = self.best = self._fresh_start()

    def moves(self) -> Iterator[Move]:
        yield Move(0, MoveKind.START, self.current)
        for iteration in range(1, self.settings.iterations + 1):
            base = self.current
            for _ in range(self.settings.cycles):
                event, direction = self._explore()
                if event is MoveKind.ALL_TABU:
                    base = self.current
                yield Move(iteration, event, self.current, direction)

            if stall := self._stall():
                self._restart()
                yield Move(iteration, stall, self.current)
            elif self._follow_pattern(base):
                yield Move(iteration, MoveKind.PATTERN, self.current)

    def is_tabu(self, direction: Direction) -> bool:
        return direction in self.tabu_list or direction.opposite in self.tabu_list

    def _explore(self) -> tuple[MoveKind, Direction | None]:
        """Step 2: move to the best of the line searches that is not tabu or that aspires."""
        landscape, random = self._landscape, self._random
        directions = landscape.directions(self.current, self.settings.directions, random)
        found = landscape.search_lines(self.current, directions, random)
        ranking = np.argsort(-found.values, kind="stable").tolist()

        for row in ranking:
            direction, spot = directions[row], found.spot(row)
            tabu = self.is_tabu(direction)
            if not tabu or _gains(spot, self.best):
                self.tabu_list.append(direction)
                self._move_to(spot)
                self._remember_runner_up(found, ranking)
                return MoveKind.ASPIRATION if tabu else MoveKind.MOVE, direction
        self._restart()
        return MoveKind.ALL_TABU, None

    def _remember_runner_up(self, found: Survey, ranking: list[int]) -> None:
        here = self._landscape.region(self.current)
        for row in ranking:
            spot = found.spot(row)
            if self._landscape.region(spot) != here and self.memory.remember(spot):
                return

    def _stall(self) -> MoveKind | None:
        """Step 3: restart conditions 2 and 3."""
        for_current, for_best = self._landscape.patience
        if self._since_current_gain >= for_current:
            return MoveKind.CURRENT_STALLED
        return MoveKind.BEST_STALLED if self._since_best_gain >= for_best else None

    def _follow_pattern(self, base: Spot) -> bool:
        """Step 4: search on along the net movement of this iteration's cycles."""
        drift = self.current.point - base.point
        drift[0] = 0
        if not np.linalg.norm(drift) > 0:
            return False
        spot = self._landscape.search_on(self.current, drift, self._random)
        self._move_to(spot if spot.value > self.current.value else self.current)
        return True

    def _move_to(self, spot: Spot) -> None:
        self._since_current_gain = 0 if _gains(spot, self.current) else self._since_current_gain + 1
        self._since_best_gain = 0 if _gains(spot, self.best) else self._since_best_gain + 1
        self.current = spot
        if spot.value > self.best.value:
            self.best = spot

    def _restart(self) -> None:
        self._move_to(self.memory.take_best(leaving=self.current) or self._fresh_start())
        self._since_current_gain = self._since_best_gain = 0

    def _fresh_start(self) -> Spot:
        """Step 1: the best of a random sample. Its runners-up stock the memory."""
        found = self._landscape.survey(self._landscape.sample(self._random))
        first, *others = np.argsort(-found.values)[: 2 * MEMORY_SIZE].tolist()
        for row in others:
            self.memory.remember(found.spot(row))
        return found.spot(first)


def _gains(spot: Spot, over: Spot) -> bool:
    return spot.value - over.value > GAIN * abs(over.value)
