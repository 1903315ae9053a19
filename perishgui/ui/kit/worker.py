"""Runs any function that takes a `Progress` on a QThread.

The thread sends no signals of its own. It leaves its news where a timer collects it, so it can
neither flood the window nor deliver anything after it was cancelled.
"""

from collections import deque
from collections.abc import Callable
from time import monotonic, sleep
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, QThread, QTimer, Signal
from PySide6.QtWidgets import QProgressDialog, QWidget

from perishgui.errors import PerishError
from perishgui.progress import SILENT, Cancelled, Progress
from perishgui.ui.kit.prompts import warn
from perishgui.ui.kit.widgets import Text

Value = TypeVar("Value")
_PULSE_MS, _DIALOG_DELAY_MS = 5, 300
_NEWS_SECONDS, _LATE_PULSE_SECONDS, _LONGEST_PAUSE_SECONDS = 0.08, 0.012, 0.1
STEPS = 1000
# With more products than this, a pass over them all would hold up the window.
_MANY = 500

# Destroying a running QThread aborts the process, so jobs are held here until they end.
_live_jobs: set["_Job"] = set()


class _Job(QThread):
    def __init__(self, work: Callable[[Progress], Any], done: Callable[[Any], object]) -> None:
        super().__init__()
        self._work, self.done = work, done
        self.cancelled = False
        self.status = (0.0, "")
        self.partials: deque[object] = deque()
        self.value: Any = None
        self.error: BaseException | None = None
        self.pulse = self._next_pause = monotonic()

    def run(self) -> None:
        try:
            self.value = self._work(Progress(self._note, self.partials.append, self._is_cancelled))
        # A panic in a library written in Rust is no `Exception`.
        except BaseException as error:
            self.error = error

    def _note(self, fraction: float, text: str) -> None:
        self.status = fraction, text

    def _is_cancelled(self) -> bool:
        self._give_way()
        return self.cancelled

    def _give_way(self) -> None:
        """Pause while the window is busy, which shows as a late pulse.

        Every call between Qt and Python has to win the GIL back, so beside a running job a frame
        takes several times as long. Pauses are bounded, so that no window can starve a job.
        """
        start = now = monotonic()
        if now < self._next_pause:
            return
        while now - self.pulse > _LATE_PULSE_SECONDS and now - start < _LONGEST_PAUSE_SECONDS:
            if self.cancelled:
                return
            sleep(0.002)
            now = monotonic()
        if now - start >= _LONGEST_PAUSE_SECONDS:
            self._next_pause = now + _LONGEST_PAUSE_SECONDS


class Worker(QObject):
    """Runs one job at a time: a new one cancels the old. Signals come on the GUI thread."""

    progressed = Signal(int, str)
    partials_arrived = Signal(object)
    failed = Signal(str)
    busy_changed = Signal(bool)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._job: _Job | None = None
        self._next_news = 0.0
        self._timer = QTimer(self, interval=_PULSE_MS)
        self._timer.timeout.connect(self._beat)

    @property
    def busy(self) -> bool:
        return self._job is not None

    def start(self, work: Callable[[Progress], Value], done: Callable[[Value], object]) -> None:
        self.cancel()
        _live_jobs.difference_update([job for job in _live_jobs if job.wait(0)])
        self._job = _Job(work, done)
        _live_jobs.add(self._job)
        self._job.finished.connect(self._collect, Qt.ConnectionType.QueuedConnection)
        self._job.start()
        self._timer.start()
        self.busy_changed.emit(True)

    def start_if_large(
        self, products: int, work: Callable[[Progress], Value], done: Callable[[Value], object]
    ) -> None:
        """For few products it is done at once, so that nothing flickers."""
        if products > _MANY:
            self.start(work, done)
        else:
            self.cancel()
            done(work(SILENT))

    def cancel(self, wait: bool = False) -> None:
        if job := self._job:
            job.cancelled = True
            self._release()
            if wait:
                job.wait()

    def _release(self) -> None:
        self._job = None
        self._timer.stop()
        self.busy_changed.emit(False)

    def _beat(self) -> None:
        if self._job:
            self._job.pulse = now = monotonic()
            if now >= self._next_news:
                self._collect()
                self._next_news = monotonic() + _NEWS_SECONDS

    def _collect(self) -> None:
        if not (job := self._job):
            return
        finished = job.isFinished()
        if job.partials:
            self.partials_arrived.emit([job.partials.popleft() for _ in range(len(job.partials))])
        if job is not self._job:
            return
        if not finished:
            self.progressed.emit(round(STEPS * job.status[0]), job.status[1])
            return
        job.wait()
        _live_jobs.discard(job)
        self._release()
        if isinstance(job.error, PerishError):
            self.failed.emit(str(job.error))
        elif job.error is None:
            job.done(job.value)
        elif not isinstance(job.error, Cancelled):
            raise job.error


def running_jobs() -> int:
    return sum(job.isRunning() for job in _live_jobs)


def stop_all_jobs() -> None:
    for job in _live_jobs:
        job.cancelled = True
    while _live_jobs:
        _live_jobs.pop().wait()


def wait_for(parent: QWidget, title: str, work: Callable[[Progress], Value]) -> Value | None:
    """Run work that the planner must wait for, while the window keeps painting.

    Returns None if it was cancelled, or if it failed, which is then explained in a message.
    """
    dialog = QProgressDialog(parent, maximum=STEPS, autoReset=False)
    dialog.setWindowTitle(title)
    dialog.reset()
    label = Text(title)
    dialog.setLabel(label)
    dialog.setMinimumWidth(380)
    dialog.setWindowModality(Qt.WindowModality.WindowModal)
    worker, loop, delay = Worker(dialog), QEventLoop(dialog), QTimer(dialog, singleShot=True)
    values: list[Value] = []
    problems: list[str] = []

    def show_progress(steps: int, text: str) -> None:
        label.setText(text or title)
        if dialog.isVisible():
            dialog.setValue(steps)

    worker.start(work, values.append)
    worker.progressed.connect(show_progress)
    worker.failed.connect(lambda message: problems.append(message))
    worker.busy_changed.connect(loop.quit)
    dialog.canceled.connect(lambda: worker.cancel(wait=True))
    # Quick work shows no dialog, and holds back the planner's input in its place.
    delay.timeout.connect(loop.quit)
    delay.start(_DIALOG_DELAY_MS)
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    delay.stop()
    if worker.busy:
        dialog.show()
        loop.exec()
    worker.cancel(wait=True)
    dialog.hide()
    dialog.deleteLater()
    if problems:
        warn(parent, problems[0])
    return values[0] if values else None
