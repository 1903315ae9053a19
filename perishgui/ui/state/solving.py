"""Solving from the window, and the scan's second look at the current result."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from perishgui.analysis.review import Review, review
from perishgui.model.result import Failure, Method, Result, Step
from perishgui.model.settings import TabuSettings
from perishgui.model.units import counted
from perishgui.progress import Progress
from perishgui.project import Entry
from perishgui.solvers.solve import answers
from perishgui.ui.kit.worker import Worker
from perishgui.ui.state.document import Document

# With more scenarios than this, the automatic method is the scan.
LARGE_BATCH = 200
# Long enough that stepping through the list starts no work.
_REVIEW_DELAY_MS = 150


@dataclass
class LiveSearch:
    entry: Entry
    steps: list[Step] = field(default_factory=list)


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

        self._review: Review | None = None
        self._reviewed: Result | None = None
        self._reviewer = Worker(self)
        self._review_delay = QTimer(self, singleShot=True, interval=_REVIEW_DELAY_MS)
        self._review_delay.timeout.connect(self._start_review)
        document.changed.connect(self._follow_document)

    @property
    def review(self) -> Review | None:
        """Of the current result, and never of an earlier one."""
        entry = self._document.current
        fits = entry and self._review and self._review.result is entry.result
        return self._review if fits else None

    def solve_selected(self) -> None:
        if self._document.settle():
            self.solve(self._document.selected)

    def solve_all(self) -> None:
        if self._document.settle():
            self.solve(self._document.project.entries)

    def solve(self, entries: Sequence[Entry]) -> None:
        if entries:
            method = self.method or (Method.SCAN if len(entries) > LARGE_BATCH else Method.TABU)
            work = partial(_solve, entries, method, self._document.project.settings)
            self.worker.start(work, self.finished.emit)

    def cancel(self) -> None:
        if self.worker.busy:
            self.worker.cancel()
            self.finished.emit("Cancelled. Scenarios that were already solved keep their results.")

    def stop(self) -> None:
        self.worker.cancel()
        self._reviewer.cancel()
        self._review_delay.stop()

    def use_better_policy(self) -> None:
        entry, reviewed = self._document.current, self.review
        if entry and reviewed and reviewed.better:
            self._document.replace_entries(
                "Use the scan's policy", [entry.answered(reviewed.better)]
            )

    def _take(self, partials: list[object]) -> None:
        found: dict[int, Result | Failure] = {}
        for item in partials:
            if isinstance(item, LiveSearch):
                self._next_search = item
            elif isinstance(item, Step) and self._next_search:
                # A search takes over the plot only once it has something to draw.
                self.live = self._next_search
                self.live.steps.append(item)
            elif isinstance(item, Entry) and item.answer:
                found[item.key] = item.answer
        if found:
            self._document.record(found)
        self.live_changed.emit()

    def _end_live_search(self) -> None:
        self.live = None
        self.live_changed.emit()

    def _follow_document(self) -> None:
        entry = self._document.current
        result = entry.result if entry else None
        if result is not self._reviewed:
            self._reviewed = result
            self._reviewer.cancel()
            self._review_delay.start()

    def _start_review(self) -> None:
        if self._reviewed:
            self._reviewer.start(partial(review, self._reviewed), self._show_review)

    def _show_review(self, found: Review) -> None:
        self._review = found
        self.review_changed.emit()


def _solve(
    entries: Sequence[Entry], method: Method, settings: TabuSettings, progress: Progress
) -> str:
    found = answers([entry.scenario for entry in entries], method, settings, progress)
    failures = 0
    for entry in entries:
        if method is Method.TABU:
            progress.on_partial(LiveSearch(entry))
        answer = next(found)
        failures += isinstance(answer, Failure)
        progress.on_partial(entry.answered(answer))
    by = "the scan" if method is Method.SCAN else f"{method} search"
    summary = f"Solved {counted(len(entries) - failures, 'scenario')} by {by}."
    return f"{summary} {failures:,} could not be solved." if failures else summary
