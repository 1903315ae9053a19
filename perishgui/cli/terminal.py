"""The standard streams: results on one, and messages and the progress bar on the other."""

import errno
import io
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from perishgui.errors import FileError
from perishgui.files.disk import cause_of
from perishgui.progress import SILENT, Progress


def prepare_streams() -> None:
    """A windowed build has no streams, and a Windows pipe is not UTF-8."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    if isinstance(sys.stderr, io.TextIOWrapper) and not sys.stderr.isatty():
        sys.stderr.reconfigure(encoding="utf-8", errors="backslashreplace")


def print_out(pieces: Iterable[str] = ()) -> None:
    """Write and flush. Raises `BrokenPipeError` if the reader has left, or else `FileError`."""
    try:
        sys.stdout.writelines(pieces)
        sys.stdout.flush()
    except OSError as error:
        _abandon(sys.stdout)
        # Windows reports a closed pipe as an invalid argument.
        if isinstance(error, BrokenPipeError) or error.errno == errno.EINVAL:
            raise BrokenPipeError from error
        raise FileError(f"Cannot write to standard output: {cause_of(error)}.") from error


def print_lines(lines: Iterable[str]) -> None:
    print_out(f"{_printable(line)}\n" for line in lines)


def say(message: str) -> None:
    """A message that cannot be delivered does not stop the work."""
    try:
        print(f"perishgui: {_printable(message)}", file=sys.stderr, flush=True)
    except OSError:
        _abandon(sys.stderr)


def _abandon(stream: TextIO) -> None:
    """Python would try what is left in the buffer again on exit, and change the exit status."""
    with suppress(OSError), Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def _printable(text: str) -> str:
    """A name must not be able to move the cursor or recolour the terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]+", " ", text)


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on a terminal, and nothing in a pipe or a log."""
    if not sys.stderr.isatty():
        yield SILENT
        return

    from tqdm import tqdm

    layout = "{percentage:3.0f}%|{bar:24}| {remaining} left  {desc}"
    with tqdm(total=1.0, bar_format=layout, leave=False, miniters=0) as bar:

        def advance(fraction: float, text: str) -> None:
            bar.set_description_str(_printable(text), refresh=False)
            bar.update(fraction - bar.n)

        yield Progress(advance)
