"""What the planner has said about a file that comes again and again."""

from typing import NamedTuple


class KnownFile(NamedTuple):
    """In plain values, as a project keeps it. `files/intake/memory.py` gives them their meaning."""

    kind: str
    store: str | None = None
    header: int | None = None
    decimal_mark: str | None = None
    date_order: str | None = None
    product_columns: bool | None = None
    columns: tuple[tuple[str, int], ...] = ()
    groups: tuple[int, ...] = ()
    row_covers: str | None = None
    repeats: str | None = None
    counts_lines: bool = False
