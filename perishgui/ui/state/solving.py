"""Solving from the window, and the scan's second look at the current result."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from perishgui.analysis.cross_check import CrossCheck, cross_check
from perishgui.answers.model_choice import Showing, Shown
from perishgui.model.failure import Failure
from perishgui.model.units import counted
from perishgui.planning.plan import StorePlan
from perishgui.planning.service import demand_met
from perishgui.progress import Progress
from perishgui.project import Entry, Project
from perishgui.search.settings import TabuSettings
from perishgui.search.step import Step
from perishgui.steady.result import Method, Result
from perishgui.steady.solve import answers
from perishgui.ui.kit.worker import Worker
from perishgui.ui.state.document import Document, Lesson

# With more scenarios than this, the automatic method is the scan.
LARGE_BATCH = 200
# Long enough that stepping through the list starts no work.
_CHECK_DELAY_MS = 150
_UP_TO_DATE = "Every plan is up to date."


@dataclass
class LiveSearch:
    shown: Shown
    steps: list[Step] = field(default_factory=list)
    # The entry as the project holds it until the search ends, if the ledger has changed it.
    taught_from: Entry | None = None

    def is_for(self, shown: Shown) -> bool:
        """False once the inputs that it reads, or the switch, have changed."""
        ours, theirs = (self.taught_from or self.shown.entry).scenario, shown.entry.scenario
        same = ours.has_same_optimum if shown.steady else ours.has_same_plan
        return shown.steady == self.shown.steady and same(theirs)


class _Found(NamedTuple):
    """At most one answer is set. It was found for the inputs of `lesson`, if there is one."""

    key: int
    answer: Result | Failure | None = None
    plan: StorePlan | Failure | None = None
    lesson: Lesson | None = None


class Solving(QObject):
    """`method` is None for automatic. `live` is the tabu search that is running now."""

    live_changed = Signal()
    review_changed = Signal()
    finished = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.method: Method | None = None
        self.live: LiveSearch | None = None
        self._next_search: LiveSearch | None = None
        self.worker = Worker(self)
        self.worker.partials_arrived.connect(self._take)
        self.worker.busy_changed.connect(self._end_live_search)

        self._started_on = self._last_seen = document.project
        # What the store plans of this window were searched with, by entry key.
        self._planned_with: dict[int, TabuSettings] = {}

        self._cross_check: CrossCheck | None = None
        self._checked: Result | None = None
        self._checker = Worker(self)
        self._check_delay = QTimer(self, singleShot=True, interval=_CHECK_DELAY_MS)
        self._check_delay.timeout.connect(self._start_check)
        document.changed.connect(self._follow_document)

    @property
    def cross_check(self) -> CrossCheck | None:
        """Of the current result, and never of an earlier one."""
        fits = self._cross_check and self._cross_check.result is self._steady_result()
        return self._cross_check if fits else None

    def solve_selected(self) -> None:
        if self._document.settle():
            self.solve(self._document.selected)

    def solve_all(self) -> None:
        if self._document.settle():
            entries = self._document.project.entries
            self.solve(entries, {entry.key for entry in entries if self._has_current_plan(entry)})

    def solve(self, entries: Sequence[Entry], current: Collection[int] = ()) -> None:
        """Make whichever answer is shown for each, after learning from the ledger.

        Those whose keys are `current` are planned only if what they learn changes their plan.
        """
        document = self._document
        if len(current) < len(entries) or any(entry.book for entry in entries):
            self._started_on = project = document.project
            work = partial(_solve, entries, current, document.showing, self.method, project)
            self.worker.start(work, self.finished.emit)
        elif entries:
            self.finished.emit(_UP_TO_DATE)

    def cancel(self) -> None:
        if self.worker.busy:
            self.worker.cancel()
            self.finished.emit("Cancelled. Products that were already planned keep their plans.")

    def stop(self) -> None:
        self.worker.cancel()
        self._checker.cancel()
        self._check_delay.stop()

    def use_better_policy(self) -> None:
        entry, checked = self._document.current, self.cross_check
        if entry and checked and checked.better:
            self._document.replace_entries(
                "Use the scan's policy", [entry.answered(checked.better)]
            )

    def _has_current_plan(self, entry: Entry) -> bool:
        plan, settings = entry.store_plan, self._document.project.settings
        if not plan or self._document.shown(entry).steady:
            return False
        if not demand_met(plan):
            return False
        used = self._planned_with.get(entry.key, settings)
        return plan.seed == settings.seed and used == settings

    def _steady_result(self) -> Result | None:
        entry = self._document.current
        return entry.result if entry and self._document.shown(entry).steady else None

    def _take(self, partials: list[object]) -> None:
        found: list[_Found] = []
        for item in partials:
            if isinstance(item, LiveSearch):
                self._next_search = item
            elif isinstance(item, Step) and self._next_search:
                # A search takes over the plot only once it has something to draw.
                self.live = self._next_search
                self.live.steps.append(item)
            elif isinstance(item, _Found):
                found.append(item)
                self._next_search = None
        if found:
            same_period = self._started_on.daily == self._document.project.daily
            plans = {each.key: each.plan for each in found if each.plan and same_period}
            self._planned_with |= dict.fromkeys(plans, self._started_on.settings)
            answers = {each.key: each.answer for each in found if each.answer}
            lessons = {each.key: each.lesson for each in found if each.lesson}
            self._document.record(answers, plans, lessons)
        self.live_changed.emit()

    def _end_live_search(self) -> None:
        self.live = None
        self.live_changed.emit()

    def _follow_document(self) -> None:
        before, self._last_seen = self._last_seen, self._document.project
        if before.settings != self._last_seen.settings:
            # Plans that came from the file were made with the settings that are now left behind.
            loaded = {entry.key: before.settings for entry in before.entries if entry.plan}
            self._planned_with = loaded | self._planned_with
        result = self._steady_result()
        if result is not self._checked:
            self._checked = result
            self._checker.cancel()
            self._check_delay.start()

    def _start_check(self) -> None:
        if self._checked:
            self._checker.start(partial(cross_check, self._checked), self._show_check)

    def _show_check(self, found: CrossCheck) -> None:
        self._cross_check = found
        self.review_changed.emit()


def _solve(
    entries: Sequence[Entry],
    current: Collection[int],
    showing: Showing,
    method: Method | None,
    project: Project,
    progress: Progress,
) -> str:
    lessons = {} if showing is Showing.STEADY_STATE else _lessons(entries, project, progress)
    shown = []
    for entry in entries:
        lesson = lessons.get(entry.key)
        taught = lesson.taught(entry) if lesson else entry
        if entry.key not in current or not taught.plan:
            shown.append(showing.of(taught))
    for key in lessons.keys() - {each.entry.key for each in shown}:
        progress.on_partial(_Found(key, lesson=lessons[key]))
    steady, real = [s for s in shown if s.steady], [s for s in shown if not s.steady]
    method = method or (Method.SCAN if len(steady) > LARGE_BATCH else Method.TABU)
    stages = bool(steady) + bool(real)
    failures = [0, 0]
    for found in chain(
        _steady_states(steady, method, project, progress.part(0, stages)),
        _store_plans(real, lessons, project, progress.part(stages - 1, stages)),
    ):
        failures[found.answer is None] += isinstance(found.answer or found.plan, Failure)
        # A lesson comes with its plan, so that Cancel leaves no product without one.
        progress.on_partial(found._replace(lesson=lessons.get(found.key)))
    by = "the scan" if method is Method.SCAN else f"{method} search"
    summary = [f"Solved {counted(len(steady) - failures[0], 'product')} by {by}."] * bool(steady)
    summary += [f"Planned {counted(len(real) - failures[1], 'product')}."] * bool(real)
    waiting = sum(each.entry.scenario.awaits_sales for each in real)
    summary += [f"{sum(failures) - waiting:,} could not be planned."] * (sum(failures) > waiting)
    summary += [f"{waiting:,} without sales so far: bring in a till export."] * bool(waiting)
    if pupils := sum(old.learnt != new.learnt for old, new in lessons.values()):
        summary.insert(0, f"Learnt from the ledger for {counted(pupils, 'product')}.")
    return " ".join(summary) or _UP_TO_DATE


def _lessons(entries: Sequence[Entry], project: Project, progress: Progress) -> dict[int, Lesson]:
    if not project.has_ledger:
        return {}
    from perishgui.refresh.from_ledger import learnt

    taught = learnt(project, {entry.key for entry in entries}, progress)
    pairs = zip(project.entries, taught.entries, strict=True)
    return {old.key: Lesson(old, new) for old, new in pairs if new != old}


def _steady_states(
    shown: Sequence[Shown], method: Method, project: Project, progress: Progress
) -> Iterator[_Found]:
    found = answers([each.entry.scenario for each in shown], method, project.settings, progress)
    for each in shown:
        if method is Method.TABU:
            progress.on_partial(LiveSearch(each))
        yield _Found(each.entry.key, answer=next(found))


def _store_plans(
    shown: Sequence[Shown], lessons: Mapping[int, Lesson], project: Project, progress: Progress
) -> Iterator[_Found]:
    if not shown:
        return
    # Imported here, in the worker, to keep the simulator out of the window's start.
    from perishgui.planning.planner import plans

    if len(shown) == 1:
        lesson = lessons.get(shown[0].entry.key)
        progress.on_partial(LiveSearch(shown[0], taught_from=lesson.before if lesson else None))
    scenarios = [each.entry.scenario for each in shown]
    found = plans(scenarios, project.settings, project.daily, progress)
    for each, plan in zip(shown, found, strict=True):
        yield _Found(each.entry.key, plan=plan)
