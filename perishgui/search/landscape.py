"""What the tabu search needs to know about a problem."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple, Protocol, TypeAlias

import numpy as np

from perishgui.arrays import Array

# In quotes, so that the window starts without loading NumPy's generators.
Random: TypeAlias = "np.random.Generator"


class Spot(NamedTuple):
    """An evaluated point. `policy` is its stock, transfer age and discount price."""

    point: Array
    value: float
    policy: Array


class Survey(NamedTuple):
    """Evaluated points, one per row. Each was first moved to the nearest allowed point."""

    points: Array
    values: Array
    policies: Array

    def spot(self, row: int) -> Spot:
        return Spot(self.points[row], float(self.values[row]), self.policies[row])


class Direction(NamedTuple):
    """A jump in transfer age, and one of the landscape's numbered lines.

    Directions come from a finite set, or the tabu list would never meet one twice.
    """

    age_jump: int
    line: int

    @property
    def opposite(self) -> "Direction":
        # The line is searched both ways, so only the jump changes sign.
        return Direction(-self.age_jump, self.line)


class Landscape(Protocol):
    """A function of any number of coordinates, of which the first is a whole transfer age."""

    @property
    def patience(self) -> tuple[int, int]:
        """Moves without a gain on the current and on the best profit that bring a restart."""

    def sample(self, random: Random) -> Array:
        """Points spread over the whole search range."""

    def survey(self, points: Array) -> Survey: ...

    def region(self, spot: Spot) -> Hashable:
        """Names the part of the landscape, thought to hold one peak, in which a spot lies."""

    def directions(self, spot: Spot, count: int, random: Random) -> list[Direction]:
        """At most `count` different ones."""

    def search_lines(self, spot: Spot, directions: Sequence[Direction], random: Random) -> Survey:
        """The best point found in each direction."""

    def search_on(self, spot: Spot, drift: Array, random: Random) -> Spot:
        """The best point found along a movement that has just been made."""
