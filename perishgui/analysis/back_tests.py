"""Back-tests of a history's products, each with its own life, costs and rules."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from perishgui.analysis.replayed_weeks import BackTest, ReplayedWeeks, back_test, fits_before
from perishgui.demand.assumptions import Assumptions
from perishgui.demand.dated import DatedDemand
from perishgui.demand.fitted import GroupFit
from perishgui.demand.history import Group
from perishgui.errors import InputError, PerishError
from perishgui.ledger.book import DAYS_KEPT, Kind
from perishgui.model.scenario import Scenario
from perishgui.model.units import counted
from perishgui.morning.confirming import check_daily
from perishgui.progress import Progress
from perishgui.project import Entry, Project
from perishgui.refresh.from_fits import refresh_from_fits, with_categories
from perishgui.refresh.from_ledger import latest_outlook
from perishgui.refresh.profiles import ledger_history

# Fitting a whole till for every week would keep one product waiting for minutes.
_MOST_PEERS = 100
# With the week that fills the shelf.
_WEEKS_TO_PLAN_FROM = 4


class Findings(NamedTuple):
    """`failures` name the products that could not be tested, each with the reason."""

    tests: list[BackTest]
    failures: list[tuple[str, str]]


class BackTester(NamedTuple):
    """A product of the `project` keeps its inputs. Others get the `assumptions` and `given`."""

    project: Project
    assumptions: Assumptions
    given: Mapping[str, Any]

    def run(
        self, groups: Sequence[Group], only: int | None, weeks: int, progress: Progress
    ) -> Findings:
        """Of all the groups, or `only` the one at that index."""
        calendar = ReplayedWeeks.of(groups, weeks, self.project.daily)
        groups = with_categories(groups, self.project.entries)
        fitted = groups if only is None else _with_closest(groups, groups[only])
        tested = fitted if only is None else fitted[:1]
        known, problems = self._each_week(fitted, len(tested), calendar, progress.part(0, 2))
        found, replaying = Findings([], []), progress.part(1, 2)
        for index, group in enumerate(tested):
            try:
                if index not in problems:
                    part, settings = replaying.part(index, len(tested)), self.project.settings
                    found.tests.append(back_test(group, known[index], calendar, settings, part))
            except PerishError as error:
                problems[index] = str(error)
        found.failures.extend((tested[index].name, problems[index]) for index in sorted(problems))
        return found

    def _each_week(
        self, groups: Sequence[Group], count: int, calendar: ReplayedWeeks, progress: Progress
    ) -> tuple[list[list[DatedDemand]], dict[int, str]]:
        """What was known of the first `count` groups, and by index why some have too little."""
        known: list[list[DatedDemand]] = [[] for _ in range(count)]
        problems: dict[int, str] = {}
        weeks = len(calendar.starts)
        short = (
            f"The history before the last {counted(weeks - 1, 'week')} is not enough to plan from."
        )
        for week, day in enumerate(calendar.starts):
            fits = fits_before(
                day, groups, self.assumptions, progress.part(week, weeks), self.project.calendar
            )
            for index, fit in enumerate(fits[:count]):
                progress.check()
                try:
                    if fit.error:
                        raise InputError(f"{short} {fit.error}")
                    scenario, profile = self._scenario(fit), fit.primary.effects.profile
                    schedule = self.project.calendar.of(scenario)
                    known[index].append(DatedDemand(scenario, schedule, profile))
                except InputError as error:
                    problems.setdefault(index, str(error))
        return known, problems

    def _scenario(self, fit: GroupFit) -> Scenario:
        refresh = refresh_from_fits(self.project.entries, [fit], self.assumptions, self.given)
        if refresh.refused:
            raise InputError(refresh.refused[0][1])
        known = (entry.scenario for entry in refresh.unchanged)
        return next(iter([*refresh.new, *(change.new for change in refresh.changed), *known]))


def ledger_back_test(
    project: Project, entries: Sequence[Entry], weeks: int, progress: Progress
) -> Findings:
    """Of fewer weeks, if the ledger is too short to plan the first of them from."""
    check_daily(project)
    coverage, groups = project.coverage(), []
    entries = [entry for entry in entries if Kind.SALES in entry.book.packed]
    for index, entry in enumerate(entries):
        progress.part(0, 20).advance(index / len(entries), "Reading the ledger")
        s, found = entry.scenario, latest_outlook(project, entry, coverage, DAYS_KEPT)
        history = ledger_history(found)
        groups.append(Group(s.title, history, None, s.name, s.store, s.category, s.description))
    spans = (entry.book.days(Kind.SALES).bits.bit_length() for entry in entries)
    if (most := max(spans, default=0) // 7 - _WEEKS_TO_PLAN_FROM) < 1:
        raise InputError(f"A back-test needs {_WEEKS_TO_PLAN_FROM + 1} weeks of recorded sales.")
    return BackTester(project, Assumptions(), {}).run(groups, None, min(weeks, most), progress)


def _with_closest(groups: Sequence[Group], own: Group) -> list[Group]:
    def distance(group: Group) -> tuple[bool, ...]:
        return group is not own, group.category != own.category, group.store != own.store

    return sorted(groups, key=distance)[:_MOST_PEERS]
