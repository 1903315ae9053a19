"""A refused row, which reports list beside the scenarios."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class BadRow:
    """A row that is no scenario. `cells` keeps what it said, by input name."""

    row: int
    column: str
    reason: str
    cells: Mapping[str, str]

    @property
    def message(self) -> str:
        column = f", column {self.column}" if self.column else ""
        return f"Row {self.row}{column}: {self.reason}"
