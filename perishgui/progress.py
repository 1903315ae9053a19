"""The one object through which long work reports progress and learns of a cancellation."""

from collections.abc import Callable
from dataclasses import dataclass, replace


class Cancelled(Exception):
    """Unwinds work that the user has cancelled."""


@dataclass(frozen=True)
class Progress:
    """Callbacks for long work. The defaults ignore everything and never cancel."""

    on_advance: Callable[[float, str], None] = lambda fraction, text: None
    on_partial: Callable[[object], None] = lambda partial: None
    is_cancelled: Callable[[], bool] = lambda: False

    def check(self) -> None:
        if self.is_cancelled():
            raise Cancelled

    def advance(self, fraction: float, text: str = "") -> None:
        self.check()
        self.on_advance(fraction, text)

    def part(self, index: int, count: int, title: str = "") -> "Progress":
        """The progress of one of `count` equal stages, whose texts follow `title`."""

        def advance(fraction: float, text: str) -> None:
            self.on_advance((index + fraction) / count, ": ".join(filter(None, (title, text))))

        return replace(self, on_advance=advance)

    def cancel_only(self) -> "Progress":
        """For a step too small to report on."""
        return Progress(is_cancelled=self.is_cancelled)


SILENT = Progress()
