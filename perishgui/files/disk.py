"""Reads and atomic writes, whose failures name their cause."""

import errno
import os
import stat
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from perishgui.errors import FileError
from perishgui.files.drafts import draft_for
from perishgui.files.file_attributes import inherit, swap, undo_broken_swap

MEGABYTE = 1_000_000
# Sync clients and virus scanners on Windows lock a file for a moment.
_RETRY_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8)
_CAUSES = {
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "your disk quota is used up",
    errno.EROFS: "the disk is read-only",
    errno.EISDIR: "it is a folder",
    errno.ENAMETOOLONG: "the name is too long",
    errno.ENOTDIR: "a part of its path is no folder",
    errno.ELOOP: "its links lead in a circle",
}
_DENIED = "the folder or the file is read-only, or another program has the file open"
_SAVING_CAUSES = {
    errno.ENOENT: "its folder does not exist",
    errno.EACCES: _DENIED,
    errno.EPERM: _DENIED,
}


def read_bytes(path: Path, limit: int) -> bytes:
    undo_broken_swap(path)
    try:
        with path.open("rb") as file:
            data = _read_up_to(file, limit)
    except OSError as error:
        causes = {errno.ENOENT: "there is no such file", errno.EACCES: "you may not read it"}
        raise FileError(f"Cannot open {path}: {cause_of(error, causes)}.") from error
    except MemoryError:
        raise FileError(f"Cannot open {path}: there is not enough memory.") from None
    if data is None:
        raise FileError(f"{path.name} is larger than the limit of {limit // MEGABYTE} MB.")
    if not data or data.isspace():
        raise FileError(f"{path.name} is empty.")
    return data


def _read_up_to(file: BinaryIO, limit: int) -> bytes | None:
    """None if there is more. A read reserves all that it asks for, so it never asks for `limit`."""
    size = os.fstat(file.fileno()).st_size
    pieces: list[bytes] = []
    total = 0
    # A pipe has no size, and comes piece by piece.
    while max(size, total) <= limit:
        if not (piece := file.read(max(size - total, MEGABYTE))):
            return b"".join(pieces)
        pieces.append(piece)
        total += len(piece)
    return None


def first_bytes(path: Path, count: int) -> bytes:
    """Empty if it cannot be read, and for a pipe, which can be read only once."""
    with suppress(OSError):
        if is_file(path):
            with path.open("rb") as file:
                return file.read(count)
    return b""


def is_file(path: Path) -> bool:
    """Also if a killed save had moved it aside. False in a folder that cannot be entered."""
    undo_broken_swap(path)
    return os.path.isfile(path)  # noqa: PTH113


def same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return False


def check_writable(path: Path) -> None:
    """Refuse before long work what `write_atomically` would refuse after it."""
    try:
        if target := _replaceable(path):
            with draft_for(target):
                pass
    except OSError as error:
        raise _not_saved(path, error) from error


def write_atomically(path: Path, chunks: Iterable[bytes]) -> None:
    """Afterwards `path` holds all of the new content or, on any failure, all of the old."""
    try:
        if target := _replaceable(path):
            _write_and_swap(target, chunks)
        else:
            with path.open("wb") as stream:
                stream.writelines(chunks)
    except OSError as error:
        raise _not_saved(path, error) from error


def fingerprint(path: Path) -> str:
    """Changes whenever anyone saves the file. Empty if it is not there."""
    try:
        status = path.stat()
    except OSError:
        return ""
    return f"{status.st_mtime_ns} {status.st_size} {status.st_ino}"


def cause_of(error: OSError, causes: dict[int, str] | None = None) -> str:
    known = _CAUSES | (causes or {})
    return known.get(error.errno or 0) or (error.strerror or str(error)).lower()


def _replaceable(path: Path) -> Path | None:
    """The file behind any links. None for a pipe or a device, which can only be written to."""
    undo_broken_swap(path)
    with suppress(FileNotFoundError):
        mode = path.stat().st_mode
        if stat.S_ISDIR(mode):
            raise IsADirectoryError(errno.EISDIR, "a folder")
        if not stat.S_ISREG(mode):
            return None
        if not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
    return path.resolve()


def _write_and_swap(target: Path, chunks: Iterable[bytes]) -> None:
    with draft_for(target) as (draft, file):
        # First, so that what is private is never open to others.
        inherit(file.fileno(), target)
        file.writelines(chunks)
        file.flush()
        os.fsync(file.fileno())
        file.close()
        for pause in _RETRY_PAUSES:
            with suppress(PermissionError):
                swap(draft, target)
                return
            time.sleep(pause)
        swap(draft, target)


def _not_saved(path: Path, error: OSError) -> FileError:
    return FileError(f"Cannot save {path}: {cause_of(error, _SAVING_CAUSES)}.")
