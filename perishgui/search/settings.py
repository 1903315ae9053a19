"""Settings of the tabu search."""

from dataclasses import dataclass
from typing import Annotated

from perishgui.model.inputs import Input, Kind, Section, check_fields, inputs_of


def _count(label: str, help: str, symbol: str, low: int, high: int) -> Input:
    return Input(label, Section.SEARCH, help, symbol, kind=Kind.WHOLE, low=low, high=high)


@dataclass(frozen=True, slots=True, kw_only=True)
class TabuSettings:
    """The paper's ND, NC, NL and NI, and the seed. Creating one validates it."""

    # fmt: off
    directions: Annotated[int, _count(
        "Directions per cycle", "How many directions each move tries.", "ND", 1, 64)] = 12
    cycles: Annotated[int, _count(
        "Cycles per iteration", "How many moves come before each pattern step.", "NC", 1, 100)] = 3
    tabu_length: Annotated[int, _count(
        "Tabu list length", "How many of the latest directions are forbidden, each with its "
        "opposite.", "NL", 0, 1000)] = 4
    iterations: Annotated[int, _count(
        "Iterations", "How long the search runs.", "NI", 1, 10_000)] = 16
    seed: Annotated[int, _count(
        "Random seed", "The same seed gives the same search.", "", 0, 2**32 - 1)] = 0
    # fmt: on

    def __post_init__(self) -> None:
        check_fields(self, SETTINGS)


SETTINGS = inputs_of(TabuSettings)
