"""Messages and the progress bar, both on standard error."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from perishgui.progress import SILENT, Progress


def say(message: str) -> None:
    print(f"perishgui: {message}", file=sys.stderr)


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
            bar.set_description_str(" ".join(text.split()), refresh=False)
            bar.update(fraction - bar.n)

        yield Progress(advance)
