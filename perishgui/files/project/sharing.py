"""A project file that a window and several commands may save at the same time."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from time import monotonic
from typing import NamedTuple

from perishgui.errors import FileError
from perishgui.files.disk import fingerprint, is_file
from perishgui.files.project.project_file import read_project, write_project
from perishgui.ledger.book import NO_RECORDS
from perishgui.progress import SILENT, Progress
from perishgui.project import Project
from perishgui.refresh.merging import aligned, merged

_PATIENCE_SECONDS = 600


class Version(NamedTuple):
    """What a file held while it had this fingerprint."""

    project: Project
    fingerprint: str


def read_version(path: Path, progress: Progress = SILENT, like: Project | None = None) -> Version:
    """Its products have the keys that they have in the project that it is `like`."""
    # Taken first, so that a save in between is taken for a change.
    before = fingerprint(path)
    project = read_project(path, progress)
    return Version(aligned(project, like) if like else project, before)


def save_merged(
    project: Project, path: Path, base: Version | None, progress: Progress = SILENT
) -> Version:
    """With what others have saved since it was read as `base`. Without one, it replaces all."""
    with _locked(path, progress):
        if base and is_file(path) and fingerprint(path) != base.fingerprint:
            theirs = read_version(path, progress, base.project).project
            project = merged(project, base.project, theirs).project
        write_project(project, path, progress)
        return Version(project, fingerprint(path))


def kept_aside(path: Path, successor: Project) -> Path | None:
    """A copy of a project that is about to be replaced, if it has days that would be lost."""
    try:
        old = read_project(path) if is_file(path) else Project()
    except (FileError, OSError):
        return None
    books = {entry.scenario.identity: entry.book for entry in successor.entries}
    held = ((e.book, books.get(e.scenario.identity, NO_RECORDS)) for e in old.entries)
    if all(new.days(k).union(own.days(k)) == new.days(k) for own, new in held for k in own.packed):
        return None
    names = (path.with_name(f"{path.stem} (replaced {n}){path.suffix}") for n in count(1))
    write_project(old, copy := next(name for name in names if not fingerprint(name)))
    return copy


@contextmanager
def _locked(path: Path, progress: Progress) -> Iterator[None]:
    """The system frees the lock of a killed process, and the next save removes its file."""
    from filelock import FileLock, Timeout

    lock_file, lock = Path(), None
    # Where no lock can be made, the save itself says why.
    with suppress(OSError, RuntimeError):
        target, deadline = path.resolve(), monotonic() + _PATIENCE_SECONDS
        lock_file = target.with_name(f".{target.name[:40]}.perishgui.lock")
        # Colleagues must be able to take it too.
        wanted = FileLock(lock_file, mode=0o666)
        # On Windows the file is away for a moment of another's save.
        is_shared = target.is_file() or lock_file.exists()
        while is_shared and not lock and monotonic() < deadline:
            try:
                wanted.acquire(timeout=0.2)
                lock = wanted
            except Timeout:
                progress.advance(0, "Waiting for another save")
        if is_shared and not lock:
            raise FileError(f"Cannot save {path}: another program has been saving it for minutes.")
    try:
        yield
    finally:
        if lock:
            # While it is held, so that a waiter finds it gone and starts again. On Windows the
            # library removes it.
            if sys.platform != "win32":
                with suppress(OSError):
                    lock_file.unlink()
            lock.release()
