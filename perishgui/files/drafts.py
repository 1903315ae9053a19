"""The file that a save writes before it swaps it in, and the removal of killed saves' drafts."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

# Release 1.0 did not put the program's name in it.
_DRAFT = re.compile(r"\..*\.(perish\.[0-9a-f]{8}|[0-9a-f]{8}\.perishgui)\.tmp", re.DOTALL)
# Covers the moments in which a living save does not hold its draft: at its start, and in the swap.
_GRACE_SECONDS = 10


@contextmanager
def draft_for(target: Path) -> Iterator[tuple[Path, BinaryIO]]:
    """A new file beside the target. Unless it was moved meanwhile, it is gone afterwards."""
    draft = target.with_name(f".{target.name[:40]}.{os.urandom(4).hex()}.perishgui.tmp")
    try:
        with draft.open("xb") as file:
            with suppress(OSError):
                _hold(file)
            # A file server's clock may differ from this computer's.
            remove_abandoned_drafts(target.parent, now=os.fstat(file.fileno()).st_mtime)
            yield draft, file
    finally:
        with suppress(OSError):
            draft.unlink()


def remove_abandoned_drafts(folder: Path, now: float) -> None:
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            if _DRAFT.fullmatch(entry.name) and entry.is_file(follow_symlinks=False):
                with suppress(OSError):
                    _remove_if_abandoned(Path(entry), now)


def _remove_if_abandoned(draft: Path, now: float) -> None:
    if now - draft.stat().st_mtime > _GRACE_SECONDS:
        with draft.open("r+b") as file:
            _hold(file)
        draft.unlink()


def _hold(file: BinaryIO) -> None:
    """Raises `OSError` if another save holds it. Windows refuses to delete an open file anyway."""
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
