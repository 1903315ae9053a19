"""The paper's comparative study: tabu search against grid search."""

import time
from collections.abc import Sequence
from typing import NamedTuple

from perishgui.model.scenario import Scenario
from perishgui.progress import SILENT, Progress
from perishgui.search.settings import TabuSettings
from perishgui.steady.result import Method, Result
from perishgui.steady.solve import answers


class StudyRow(NamedTuple):
    """The deviation is how far the tabu search fell short of the grid: negative if it won."""

    name: str
    grid_profit: float | None
    grid_seconds: float
    tabu_profit: float | None
    tabu_seconds: float
    deviation_percent: float | None
    error: str


def study(
    scenarios: Sequence[Scenario], settings: TabuSettings, progress: Progress = SILENT
) -> list[StudyRow]:
    return [
        _row(scenario, settings, progress.part(index, len(scenarios)))
        for index, scenario in enumerate(scenarios)
    ]


def _row(scenario: Scenario, settings: TabuSettings, progress: Progress) -> StudyRow:
    def run(method: Method, stage: int) -> tuple[float | None, float, str]:
        start = time.perf_counter()
        (answer,) = answers([scenario], method, settings, progress.part(stage, 2))
        seconds = time.perf_counter() - start
        if isinstance(answer, Result):
            return answer.profit, seconds, ""
        return None, seconds, answer.message

    grid, grid_seconds, grid_error = run(Method.GRID, 0)
    tabu, tabu_seconds, tabu_error = run(Method.TABU, 1)
    deviation = 100 * (grid - tabu) / abs(grid) if grid and tabu is not None else None
    error = tabu_error or grid_error
    return StudyRow(scenario.name, grid, grid_seconds, tabu, tabu_seconds, deviation, error)
