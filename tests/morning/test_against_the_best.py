"""One case of each benchmark that sets the morning's advice against the best that can be done."""

import pytest

from perishgui import plan_store
from tests.benchmarks import gluts
from tests.benchmarks.dynamic_programme import Diary, Programme, ample_room
from tests.benchmarks.exact import DIARIES, shortfalls
from tests.samples import five_facts, reference


@pytest.mark.parametrize(("table", "row"), [("hendrix", 0), ("slow", 7), ("slow", 13)])
def test_dynamic_programming_reproduces_the_reference_optimum(table, row):
    scenario, best = (column[row] for column in reference(table))
    profit, _ = Programme(scenario, ample_room(scenario)).long_run()
    assert profit == pytest.approx(best, rel=1e-4)


def test_a_fortnight_with_a_rush_and_a_closure_earns_within_2_percent_of_the_optimum():
    (short,) = shortfalls(reference("slow")[0][0], [DIARIES["a rush, then two days closed"]])
    assert 0 < short < 0.02


@pytest.mark.parametrize(
    ("scenario", "glut", "diary"),
    [
        (five_facts(1.5), gluts.BEFORE_A_CLOSURE, gluts.CLOSURE),
        (reference("busy")[0][21], gluts.GLUTS["two dates"], Diary()),
    ],
)
def test_a_glut_is_marked_down_near_the_best_and_pays_on_a_wrong_guess(scenario, glut, diary):
    verdict = gluts.judged(plan_store(scenario), glut, diary)
    assert verdict.shortfall < 2
    assert min(verdict.gains) > 0
