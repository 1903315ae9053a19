"""The parts of the paper's algorithm, each seen at work."""

from itertools import pairwise

import numpy as np
import pytest

from perishgui import TabuSettings
from perishgui.search.landscape import Direction
from perishgui.search.tabu import LongTermMemory, MoveKind, TabuSearch
from perishgui.steady.landscape import TwoShopLandscape
from perishgui.steady.plane import Plane
from tests.samples import PAPER


@pytest.fixture(autouse=True)
def _overflow_is_expected():
    with np.errstate(all="ignore"):
        yield


def search(**settings):
    return TabuSearch(TwoShopLandscape(PAPER), TabuSettings(**settings))


def moves_with_context(run):
    """Each move, with the tabu list and the best value as they stood before it."""
    forbidden, best = [], -np.inf
    for move in run.moves():
        yield move, forbidden, best
        forbidden, best = [*run.tabu_list, *(d.opposite for d in run.tabu_list)], run.best.value


def test_a_tabu_direction_is_taken_only_when_it_beats_the_best():
    runs = (search(tabu_length=12, iterations=4, seed=seed) for seed in range(10))
    seen = [step for run in runs for step in moves_with_context(run)]
    assert {MoveKind.MOVE, MoveKind.ASPIRATION} <= {move.event for move, _, _ in seen}
    for move, forbidden, best in seen:
        if move.event is MoveKind.MOVE:
            assert move.direction not in forbidden
        elif move.event is MoveKind.ASPIRATION:
            assert move.direction in forbidden
            assert move.spot.value > best


def test_the_tabu_list_changes_the_path():
    free, bound = ([m.direction for m in search(tabu_length=n).moves()] for n in (0, 8))
    assert free != bound


def test_the_list_forbids_opposites_and_forgets_the_oldest():
    run = search(tabu_length=2)
    run.tabu_list.extend([Direction(0, 3), Direction(2, 4), Direction(1, 0)])
    assert run.is_tabu(Direction(-2, 4))
    assert not run.is_tabu(Direction(0, 3))


def test_restart_when_every_direction_is_tabu():
    assert MoveKind.ALL_TABU in {
        move.event for move in search(directions=2, tabu_length=60).moves()
    }


def test_restart_when_the_current_profit_stalls():
    moves = list(search().moves())
    stalls = [(a, b) for a, b in pairwise(moves) if b.event is MoveKind.CURRENT_STALLED]
    assert stalls
    assert all(not np.array_equal(before.spot.point, after.spot.point) for before, after in stalls)


def test_restart_when_the_best_profit_stalls():
    # With so few directions the current point keeps climbing, far below the best.
    run = search(directions=1, cycles=Plane.patience[1], tabu_length=0, iterations=40)
    assert MoveKind.BEST_STALLED in {move.event for move in run.moves()}


def test_pattern_steps_gain_and_never_lose():
    moves = search(directions=2, cycles=2).moves()
    gains = [b.spot.value - a.spot.value for a, b in pairwise(moves) if b.event is MoveKind.PATTERN]
    assert min(gains) >= 0 < max(gains)


def test_memory_hands_back_the_best_point_of_another_region_once():
    landscape = TwoShopLandscape(PAPER)
    found = landscape.survey(np.array([[age, 0.0, -2.0] for age in (2.0, 4.0, 6.0)]))
    worst, middle, best = sorted(map(found.spot, range(3)), key=lambda spot: spot.value)
    memory = LongTermMemory(landscape)
    for spot in (worst, middle, best):
        memory.remember(spot)
    assert memory.take_best(leaving=best) is middle
    assert not memory.remember(middle)
    assert memory.take_best(leaving=middle) is worst
