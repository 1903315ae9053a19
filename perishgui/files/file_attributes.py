"""A new file takes an old one's place with its owner, group, permissions and attributes."""

import errno
import os
import stat
import struct
import sys
from contextlib import suppress
from pathlib import Path

_ACCESS_LIST = "system.posix_acl_access"
# Linux stores a version number and then entries of kind, rights and id, sorted by kind and id.
_LIST_HEAD, _LIST_ENTRY = 4, struct.Struct("<HHI")
_OWNER, _NAMED_USER, _GROUP, _NAMED_GROUP, _NO_ID = 1, 2, 4, 8, 0xFFFFFFFF

_IGNORE_MERGE_ERRORS = 2
# ReplaceFile could not remove or move one of the files, as when a virus scanner has it open.
_IN_USE = (1175, 1176, 1177)


def inherit(new: int, old: Path) -> None:
    """Give an open file what the system allows of the old one's. On Windows, `swap` does it."""
    if sys.platform == "win32" or not old.exists():
        return
    before = old.stat()
    # Anyone may pass a file to a group that they are in, but only root to another owner.
    for owner, group in ((-1, before.st_gid), (before.st_uid, -1)):
        with suppress(OSError):
            os.fchown(new, owner, group)
    with suppress(OSError):
        os.fchmod(new, stat.S_IMODE(before.st_mode))
    if sys.platform == "linux":
        with suppress(OSError):
            for name in os.listxattr(old):
                with suppress(OSError):
                    value = os.getxattr(old, name)
                    if name == _ACCESS_LIST:
                        value = _naming_former_owners(value, before, os.fstat(new))
                    os.setxattr(new, name, value)


def _naming_former_owners(access: bytes, before: os.stat_result, now: os.stat_result) -> bytes:
    """Whoever shared a file must not be locked out of it once a colleague has saved it."""
    rights = {(kind, who): may for kind, may, who in _LIST_ENTRY.iter_unpack(access[_LIST_HEAD:])}
    if now.st_uid != before.st_uid:
        rights[_NAMED_USER, before.st_uid] = rights[_OWNER, _NO_ID]
    if now.st_gid != before.st_gid:
        rights[_NAMED_GROUP, before.st_gid] = rights[_GROUP, _NO_ID]
        rights[_GROUP, _NO_ID] = 0
    entries = (_LIST_ENTRY.pack(kind, may, who) for (kind, who), may in sorted(rights.items()))
    return access[:_LIST_HEAD] + b"".join(entries)


def swap(draft: Path, target: Path) -> None:
    """Raises `PermissionError` where another try may succeed."""
    if sys.platform == "win32" and target.exists():
        _swap_on_windows(draft, target)
    else:
        draft.replace(target)


def undo_broken_swap(path: Path) -> None:
    """ReplaceFile moves the old file away before it moves the new one in, and may end between."""
    if sys.platform == "win32":
        with suppress(OSError, ValueError):
            if not path.exists():
                # Windows renames over nothing, so a swap that has ended meanwhile is safe.
                _backup_of(target := path.resolve()).rename(target)


def _backup_of(target: Path) -> Path:
    """Named so that the next reader finds it, and so does a planner who looks for the file."""
    return target.with_name(f"{target.name}.perishgui-backup")


def _swap_on_windows(draft: Path, target: Path) -> None:
    # Without a backup, a ReplaceFile that fails halfway has already deleted the old file.
    backup = _backup_of(target)
    try:
        _replace_file(target, draft, backup)
    except OSError as error:
        undo_broken_swap(target)
        if isinstance(error, PermissionError):
            raise
        # Some network drives have no ReplaceFile.
        draft.replace(target)
    with suppress(OSError):
        backup.unlink()


def _replace_file(target: Path, draft: Path, backup: Path) -> None:
    if sys.platform == "win32":
        import ctypes

        replace_file = ctypes.WinDLL("kernel32", use_last_error=True).ReplaceFileW
        if not replace_file(str(target), str(draft), str(backup), _IGNORE_MERGE_ERRORS, None, None):
            code = ctypes.get_last_error()
            if code in _IN_USE:
                raise PermissionError(errno.EACCES, "in use")
            raise ctypes.WinError(code)
