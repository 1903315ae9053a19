"""Takes into the open project what a command or another window saves to its file."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QThread, QTimer, Signal
from PySide6.QtWidgets import QApplication, QWidget

from perishgui.errors import FileError
from perishgui.files.disk import fingerprint
from perishgui.files.project.sharing import Version, read_version
from perishgui.ledger.book import NO_RECORDS
from perishgui.model.calendar import Calendar
from perishgui.model.units import listed
from perishgui.progress import Progress
from perishgui.project import Project
from perishgui.ui.kit.worker import Worker, wait_for
from perishgui.ui.state.document import Document

# It asks rather than waits to be told, since a network drive tells nothing.
WATCH_MS = 2000
_NAMED = 3


class FileWatch(QObject):
    """`version` is the file as the open project knows it. `loss` says what a save would discard."""

    took_in = Signal(str)

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self.version: Version | None = None
        self.loss, self._unreadable, self._is_paused = "", "", False
        self._worker = Worker(self)
        self._timer = QTimer(self, interval=WATCH_MS)
        self._timer.timeout.connect(self._look)

    def follow(self, version: Version | None) -> None:
        self._worker.cancel()
        self.version, self.loss, self._unreadable = version, "", ""
        if version:
            self._timer.start()
        else:
            self._timer.stop()

    @contextmanager
    def paused(self) -> Iterator[None]:
        self._worker.cancel()
        self._is_paused = True
        try:
            yield
        finally:
            self._is_paused = False

    def catch_up(self) -> bool:
        """Before a save. False if the planner cancelled it."""
        if not (self.version and (path := self._changed_file())):
            return True
        with self.paused():
            found = wait_for(self._window, "Saving", partial(_read, path, self.version.project))
        if isinstance(found, Version):
            self._take(found)
        elif found:
            self._give_up(found)
        return found is not None

    def rejoin(self, stamp: str) -> None:
        """For recovered work, which began as the version of its file with this fingerprint."""
        path, project = self._document.path, self._document.project
        if not (path and fingerprint(path)):
            return
        found = wait_for(self._window, "Recovering", partial(_read, path, project))
        if not isinstance(found, Version):
            self._give_up(found or "It was not read.")
            return
        self.follow(found)
        if found.fingerprint != stamp:
            # That version is gone, so all that is surely new is the days and events that we lack.
            entries = tuple(replace(entry, book=NO_RECORDS) for entry in found.project.entries)
            base = replace(found.project, entries=entries, calendar=Calendar())
            self._document.take_in(found.project, base)
            self.loss = "Its newly recorded days are kept. Replacing it discards any other changes."

    def _changed_file(self) -> Path | None:
        path = self._document.path
        known = self.version.fingerprint if self.version else ""
        return path if path and fingerprint(path) not in ("", known) else None

    def _may_take(self) -> bool:
        """A dialog, or work that is waited for, may be about to apply the project as it was."""
        is_nested = QThread.currentThread().loopLevel() > 1
        return not (self._is_paused or is_nested or QApplication.activeModalWidget())

    def _look(self) -> None:
        if self._worker.busy or not (self.version and self._may_take()):
            return
        if (path := self._changed_file()) and (stamp := fingerprint(path)) != self._unreadable:
            read = partial(_read, path, self.version.project)
            self._worker.start(read, partial(self._arrived, stamp))

    def _arrived(self, stamp: str, found: Version | str) -> None:
        if not isinstance(found, Version):
            self._unreadable = stamp
        elif self._may_take():
            self._take(found)

    def _take(self, found: Version) -> None:
        assert self.version
        base, self.version = self.version.project, found
        if clashes := [f"“{title}”" for title in self._document.take_in(found.project, base)]:
            clashes[_NAMED:] = ["others"] if clashes[_NAMED:] else []
            self.loss = (
                f"Someone else also edited {listed(clashes)}. Replacing it puts your figures in "
                "place of theirs, and keeps their other changes."
            )
        self.took_in.emit("Took in what was saved to this project from elsewhere.")

    def _give_up(self, why: str) -> None:
        self.follow(None)
        self.loss = f"{why} Replacing it discards what it holds."


def _read(path: Path, like: Project, progress: Progress) -> Version | str:
    """Or why it cannot be read."""
    try:
        return read_version(path, progress, like)
    except FileError as error:
        return str(error)
