"""A sheet that is laid out for people, and follows a workbook's table for scripts."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple


class Look(Enum):
    # Each title begins a printed page.
    TITLE = auto()
    TEXT = auto()
    HEADING = auto()
    TITLES = auto()
    LINE = auto()
    TOTAL = auto()


class FormRow(NamedTuple):
    look: Look
    cells: Sequence[str | float | None]


class Form(NamedTuple):
    """`widths` are in characters. A script may take the sheet that `opens_first` for the table."""

    name: str
    widths: Sequence[int]
    rows: Sequence[FormRow]
    opens_first: bool
