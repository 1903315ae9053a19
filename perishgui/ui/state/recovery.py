"""Autosave, and the search for what a crashed copy left behind.

Each running copy writes under its own name and holds that name's lock, so a file whose lock can be
taken belongs to a copy that is gone.
"""

import json
import logging
import secrets
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from perishgui.files.disk import write_atomically
from perishgui.files.project.project_file import SUFFIX, write_project
from perishgui.locations import recovery_folder
from perishgui.progress import Progress
from perishgui.project import Project
from perishgui.ui.kit.worker import Worker
from perishgui.ui.state.document import Document

AUTOSAVE_DELAY_MS = 2000
# A large project takes longer to write, so it is written less often.
_EXTRA_MS_PER_SCENARIO = 1


class Origin(NamedTuple):
    """The file that unsaved work came from, and its fingerprint at that time."""

    title: str
    path: str
    fingerprint: str


class Slot:
    """One recovery file, with its lock and a note of its origin."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._note = path.with_suffix(".origin")
        self._lock = QLockFile(str(path.with_suffix(".lock")))
        # Only the death of its owner makes a lock stale, never its age.
        self._lock.setStaleLockTime(0)

    def claim(self) -> bool:
        with suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def discard(self) -> None:
        for path in (self.path, self._note):
            with suppress(OSError):
                path.unlink()
        self.release()

    def write(self, project: Project, origin: Origin, progress: Progress) -> None:
        write_atomically(self._note, [json.dumps(origin).encode()])
        write_project(project, self.path, progress)

    @property
    def origin(self) -> Origin:
        try:
            return Origin(*map(str, json.loads(self._note.read_bytes())))
        except (OSError, ValueError, TypeError):
            return Origin("Untitled", "", "")

    @property
    def written(self) -> datetime:
        return datetime.fromtimestamp(self.path.stat().st_mtime)


def abandoned_slots() -> Iterator[Slot]:
    """Each comes claimed. Discard, release or adopt it."""
    for path in sorted(recovery_folder().glob(f"*{SUFFIX}")):
        slot = Slot(path)
        if slot.claim() and path.exists():
            yield slot


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, origin: Callable[[], Origin]) -> None:
        super().__init__(document)
        self._document, self._origin = document, origin
        self._slot = Slot(recovery_folder() / f"{secrets.token_hex(8)}{SUFFIX}")
        self._written: Project | None = None
        self._worker = Worker(self)
        self._worker.failed.connect(self._report)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._write)
        document.changed.connect(self._schedule)

    def adopt(self, slot: Slot) -> None:
        """Carry on in a recovered file, so that the work is never without one."""
        self.discard()
        self._slot, self._written = slot, self._document.project

    def discard(self) -> None:
        self._timer.stop()
        self._worker.cancel(wait=True)
        if self._written is not None:
            self._written = None
            self._slot.discard()

    def _schedule(self) -> None:
        project = self._document.project
        if not self._document.modified:
            self.discard()
        elif project is not self._written and not self._timer.isActive():
            self._timer.start(AUTOSAVE_DELAY_MS + _EXTRA_MS_PER_SCENARIO * len(project.entries))

    def _write(self) -> None:
        if self._worker.busy:
            self._timer.start()
            return
        self._slot.claim()
        self._written = project = self._document.project
        slot, origin = self._slot, self._origin()
        self._worker.start(lambda progress: slot.write(project, origin, progress), lambda _: None)

    def _report(self, problem: str) -> None:
        logging.getLogger("perishgui").warning("Autosave failed. %s", problem)
        self.failed.emit(f"Autosave failed, so save your work yourself. {problem}")
