"""A shop's sales history."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from perishgui.arrays import Array


@dataclass(frozen=True)
class History:
    """One element for each period, in order of date. NaN is a cell that was empty or unreadable.

    A day without sales is a zero. Days when the shop was closed or the product off sale are absent.
    Undated rows have no `day`. Without `has_price`, every price is 1.

    `day` counts days as `date.toordinal` does. `stock` is at opening. `sold_out` is a flag that a
    history may give in place of the stock. `spacing` is the usual number of days between rows.
    `dated` is what season, holidays, events and promotions did to each period, once it is learnt.
    `is_set_apart` says that these are reduced sales which the reader found among a till's others.
    """

    units: Array
    price: Array
    day: Array | None = None
    stock: Array | None = None
    sold_out: Array | None = None
    cost: Array | None = None
    spacing: int = 1
    has_price: bool = True
    dated: Array | None = None
    is_set_apart: bool = False

    def __len__(self) -> int:
        return len(self.units)

    def take(self, rows: Array | slice) -> "History":
        columns: dict[str, Any] = {k: v[rows] for k, v in vars(self).items() if np.ndim(v)}
        return replace(self, **columns)

    @property
    def dated_factors(self) -> Array:
        return np.ones(len(self)) if self.dated is None else self.dated

    @property
    def weekday(self) -> Array | None:
        """Monday is 0. Rows for weeks or months have no weekday."""
        return None if self.day is None or self.spacing >= 7 else (self.day.astype(int) - 1) % 7

    @property
    def censored(self) -> Array:
        """The periods that sold out, whose sales are only a lower bound on demand."""
        flagged = np.zeros(len(self), dtype=bool) if self.sold_out is None else self.sold_out > 0
        return flagged if self.stock is None else flagged | (self.units >= self.stock * (1 - 1e-9))


@dataclass(frozen=True)
class Group:
    """The rows of one product or store, for the primary shop and perhaps the discount shop.

    `product` and `store` say which scenario it belongs to. `category` and `description` are
    only labels. `warnings` are doubts about how these rows, and not the others, were read.
    """

    name: str
    primary: History
    secondary: History | None = None
    product: str | None = None
    store: str | None = None
    category: str | None = None
    description: str | None = None
    warnings: tuple[str, ...] = ()
