"""Autosave, and the search for what a crashed copy left behind.

Each running copy writes under its own name and holds that name's lock, so a file whose lock nobody
holds belongs to a copy that is gone.
"""

import json
import logging
import os
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from perishgui.errors import FileError
from perishgui.files.disk import write_atomically
from perishgui.files.drafts import remove_abandoned_drafts
from perishgui.files.project.project_file import SUFFIX, write_project
from perishgui.locations import recovery_folder
from perishgui.progress import SILENT, Progress
from perishgui.project import Project
from perishgui.ui.kit.worker import Worker
from perishgui.ui.state.document import Document

AUTOSAVE_DELAY_MS = 2000
# Writing a large project slows other work, so after it autosave rests some times as long.
_REST_FACTOR, _LONGEST_REST_MS = 4, 20_000
_NOTE, _LOCK = ".origin", ".lock"


class Origin(NamedTuple):
    """The file that unsaved work came from, and its fingerprint at that time."""

    title: str
    path: str
    fingerprint: str


class Slot:
    """One recovery file, with its lock and a note of its origin."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._note = path.with_suffix(_NOTE)
        self._lock_file = path.with_suffix(_LOCK)
        self._lock = QLockFile(str(self._lock_file))
        # Only the death of its owner makes a lock stale, never its age.
        self._lock.setStaleLockTime(0)

    def claim(self) -> bool:
        """False only if a running copy has it. On a full disk it is claimed without a lock."""
        with suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
        if self._lock.isLocked() or self._lock.tryLock(0):
            return True
        # Qt goes by what the lock file says, which a power cut may have emptied. The system
        # knows better: it lets the file be removed unless a living process holds it.
        if self._lock.removeStaleLockFile():
            self._lock.tryLock(0)
            return True
        return not (os.access(self._lock_file, os.F_OK) and os.access(self.path.parent, os.W_OK))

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
    folder = recovery_folder()
    remove_abandoned_drafts(folder, time.time())
    try:
        names = {file.stem for file in folder.iterdir() if file.suffix in (SUFFIX, _NOTE, _LOCK)}
    except OSError:
        return
    for name in sorted(names):
        slot = Slot(folder / f"{name}{SUFFIX}")
        if not slot.claim():
            continue
        if os.access(slot.path, os.F_OK):
            yield slot
        else:
            slot.discard()


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, origin: Callable[[], Origin]) -> None:
        super().__init__(document)
        self._document, self._origin = document, origin
        self._slot = Slot(recovery_folder() / f"{os.urandom(8).hex()}{SUFFIX}")
        self._written: Project | None = None
        self._rest_ms = 0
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
        self._rest_ms = 0
        if self._written is not None:
            self._written = None
            self._slot.discard()

    def write_now(self) -> None:
        """For when the process may be ended at any moment."""
        if self._document.modified:
            self._timer.stop()
            self._worker.cancel(wait=True)
            try:
                self._writing()(SILENT)
            except FileError as error:
                self._report(str(error))

    def _schedule(self) -> None:
        project = self._document.project
        if not self._document.modified:
            self.discard()
        elif project is not self._written and not self._timer.isActive():
            self._timer.start(AUTOSAVE_DELAY_MS + self._rest_ms)

    def _write(self) -> None:
        if self._worker.busy:
            self._timer.start()
        else:
            self._worker.start(self._writing(), self._rest_after)

    def _writing(self) -> Callable[[Progress], float]:
        """The work of keeping the project as it is now. It returns the seconds that it took."""
        self._slot.claim()
        self._written = project = self._document.project
        slot, origin = self._slot, self._origin()

        def write(progress: Progress) -> float:
            start = time.monotonic()
            slot.write(project, origin, progress)
            return time.monotonic() - start

        return write

    def _rest_after(self, seconds: float) -> None:
        self._rest_ms = min(round(1000 * _REST_FACTOR * seconds), _LONGEST_REST_MS)
        if self._timer.isActive():
            self._timer.start(AUTOSAVE_DELAY_MS + self._rest_ms)

    def _report(self, problem: str) -> None:
        logging.getLogger("perishgui").warning("Autosave failed. %s", problem)
        self.failed.emit(f"Autosave failed, so save your work yourself. {problem}")
