"""Reads and atomic writes, whose failures name their cause."""

import errno
import os
import secrets
import stat
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from perishgui.errors import FileError

MEGABYTE = 1_000_000
# Sync clients and virus scanners on Windows lock a file for a moment.
_RETRY_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8)
_CAUSES = {
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "your disk quota is used up",
    errno.EROFS: "the disk is read-only",
    errno.EISDIR: "it is a folder",
    errno.ENAMETOOLONG: "the name is too long",
}


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            # A pipe has no size, so the read is bounded too.
            too_large = os.fstat(file.fileno()).st_size > limit
            data = b"" if too_large else file.read(limit + 1)
    except OSError as error:
        causes = {errno.ENOENT: "there is no such file", errno.EACCES: "you may not read it"}
        raise FileError(f"Cannot open {path}: {_cause(error, causes)}.") from error
    if too_large or len(data) > limit:
        raise FileError(f"{path.name} is larger than the limit of {limit // MEGABYTE} MB.")
    if not data.strip():
        raise FileError(f"{path.name} is empty.")
    return data


def write_atomically(path: Path, chunks: Iterable[bytes]) -> None:
    """Afterwards `path` holds all of the new content or, on any failure, all of the old."""
    try:
        if path.exists() and not path.is_file():
            # A pipe or a device cannot be replaced, only written to.
            with path.open("wb") as stream:
                stream.writelines(chunks)
        else:
            _write_and_swap(path.resolve(), chunks)
    except OSError as error:
        denied = "the folder or the file is read-only, or another program has the file open"
        causes = {
            errno.ENOENT: "its folder does not exist",
            errno.EACCES: denied,
            errno.EPERM: denied,
        }
        raise FileError(f"Cannot save {path}: {_cause(error, causes)}.") from error


def fingerprint(path: Path) -> str:
    """Changes whenever anyone saves the file. Empty if it is not there."""
    try:
        status = path.stat()
    except OSError:
        return ""
    return f"{status.st_mtime_ns} {status.st_size} {status.st_ino}"


def _write_and_swap(target: Path, chunks: Iterable[bytes]) -> None:
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "read-only")
    draft = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")
    try:
        with draft.open("xb") as file:
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        for pause in _RETRY_PAUSES:
            with suppress(PermissionError):
                draft.replace(target)
                return
            time.sleep(pause)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def _cause(error: OSError, causes: dict[int, str]) -> str:
    return (_CAUSES | causes).get(error.errno or 0) or (error.strerror or str(error)).lower()
