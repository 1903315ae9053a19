"""Scenarios as arrays, one element each."""

import math
from collections.abc import Sequence
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.model.scenario import Scenario


class Batch(NamedTuple):
    """The inputs that the model reads. A limit that is not set is infinite."""

    list_price: Array
    unit_cost: Array
    order_cost: Array
    holding_cost: Array
    disposal_cost: Array
    shelf_life: Array
    primary_scale: Array
    primary_stock_effect: Array
    primary_elasticity: Array
    secondary_scale: Array
    secondary_stock_effect: Array
    secondary_elasticity: Array
    primary_capacity: Array
    secondary_capacity: Array
    max_waste_percent: Array
    case_size: Array
    transfer_cost: Array
    leakage: Array
    vat_percent: Array

    @classmethod
    def of(cls, scenarios: Sequence[Scenario]) -> "Batch":
        values = attrgetter(*cls._fields)
        table = np.array([values(scenario) for scenario in scenarios], dtype=float)
        table[np.isnan(table)] = math.inf
        return cls._make(table.reshape(-1, len(cls._fields)).T.copy())

    def take(self, rows: Array) -> "Batch":
        return type(self)._make([column[rows] for column in self])

    @property
    def has_cases(self) -> Array:
        return np.isfinite(self.case_size)
