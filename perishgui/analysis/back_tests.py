"""Back-tests of a history's products, each with its own life, costs and rules."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from perishgui.analysis.fit_refresh import refresh_from_fits
from perishgui.demand.assumptions import Assumptions
from perishgui.demand.backtest import BackTest, back_test
from perishgui.demand.fitted import GroupFit
from perishgui.demand.history import Group
from perishgui.errors import InputError, PerishError
from perishgui.model.scenario import Scenario
from perishgui.progress import Progress
from perishgui.project import Project


class Findings(NamedTuple):
    """`failures` name the products that could not be tested, each with the reason."""

    tests: list[BackTest]
    failures: list[tuple[str, str]]


class BackTester(NamedTuple):
    """A product of the `project` keeps its inputs. Others get the `assumptions` and `given`."""

    project: Project
    assumptions: Assumptions
    given: Mapping[str, Any]

    def run(self, groups: Sequence[Group], weeks: int, progress: Progress) -> Findings:
        found, settings = Findings([], []), self.project.settings
        for index, group in enumerate(groups):
            part = progress.part(index, len(groups), group.name)
            try:
                test = back_test(group, self._scenario, self.assumptions, settings, weeks, part)
            except PerishError as error:
                found.failures.append((group.name, str(error)))
            else:
                found.tests.append(test)
        return found

    def _scenario(self, fit: GroupFit) -> Scenario:
        refresh = refresh_from_fits(self.project.entries, [fit], self.assumptions, self.given)
        if refresh.refused:
            raise InputError(refresh.refused[0][1])
        known = (entry.scenario for entry in refresh.unchanged)
        return next(iter([*refresh.new, *(change.new for change in refresh.changed), *known]))
