"""What the tabu search needs to know about a problem."""

from collections.abc import Hashable
from typing import NamedTuple, Protocol

import numpy as np

from perishgui.model.shelf import Array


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


class Landscape(Protocol):
    """A function of three coordinates: a whole transfer age, a stock and a price coordinate."""

    @property
    def ages(self) -> range: ...

    @property
    def step_range(self) -> tuple[float, float]:
        """The shortest and longest step worth taking along a unit direction."""

    @property
    def varies_price(self) -> bool: ...

    def sample(self, random: np.random.Generator) -> Array:
        """Points spread over the whole search range."""

    def survey(self, points: Array) -> Survey: ...

    def region(self, spot: Spot) -> Hashable:
        """Names the part of the landscape, thought to hold one peak, in which a spot lies."""
