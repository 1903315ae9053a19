"""Messages and the progress bar, both on standard error."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from perishgui.progress import SILENT, Progress


def say(message: str) -> None:
    print(f"perishgui: {_printable(message)}", file=sys.stderr)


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
