"""A rule for a store's daily decisions, as plain numbers. `kernel/decision.py` applies it."""

from typing import NamedTuple

from perishgui.model.policy import Policy

# Finite, so that a closed day's factor times this is still a number.
UNLIMITED = 1e30

Week = tuple[float, ...]


class Rule(NamedTuple):
    """The defaults top the shelf up to `levels`, and never mark down.

    The order is the level of the day it arrives on, less the stock expected to be left by then.
    A unit of that stock counts `weight`, and on its last day only `last_day_share` of that. Each
    day further from its date shrinks the shortfall by `fade`.

    The oldest units are marked down for two reasons, and the larger amount wins: they are on their
    last day and the primary shelf can spare them, or they are at least `transfer_age` old and the
    discount shelf has room. `keep` and `reserve` are in periods of expected sales.
    """

    # By weekday of arrival.
    levels: Week
    # The youngest stock that may be marked down. The shelf life means none.
    transfer_age: int
    weight: float = 1.0
    last_day_share: float = 1.0
    fade: float = 0.0
    # What each unit of the latest deliveries counts besides. They bury whatever is older.
    recent_weight: float = 0.0
    # Stock counts only up to this multiple of what should sell before its date.
    reach: float = UNLIMITED
    # Sales before the delivery are taken to stray this far, as a share, either way.
    spread: float = 0.0
    # Less than this is not worth the cost of an order.
    least_order: float = 0.0
    # No order takes the expected opening stock above this.
    ceiling: float = UNLIMITED
    # Whether stock at the transfer age is sure to go, and so never counts against an order.
    moves_all: bool = False

    # Last day: leave enough for shoppers who take the oldest, and enough for today's shoppers.
    keep: float = 0.0
    reserve: float = 0.0
    # The most that the discount shelf is filled to, in units on an average day.
    fill: float = UNLIMITED
    # The same three for earlier days. The reserve is a multiple of sales until the next delivery.
    early_keep: float = 0.0
    early_reserve: float = 0.0
    early_fill: float = UNLIMITED

    # Of the store's stickers from `mildest` to `deepest`, the first whose demand times `patience`
    # clears the discount shelf in time.
    mildest: int = 0
    deepest: int = 0
    patience: float = 1.0
    # The evening round leaves this multiple of the sales still expected, and gives the rest of
    # the last day's stock the deepest sticker.
    evening_keep: float = UNLIMITED

    def scaled(self, demand: float) -> "Rule":
        """For sales this many times normal. A promotion's extra stock waits in the back room."""
        return self._replace(
            levels=tuple(demand * level for level in self.levels),
            reach=demand * self.reach,
            ceiling=max(demand, 1) * self.ceiling,
            fill=demand * self.fill,
            early_fill=demand * self.early_fill,
        )

    @classmethod
    def topping_up(cls, policy: Policy) -> "Rule":
        return cls((float(policy.order_up_to),) * 7, int(policy.transfer_age), moves_all=True)

    @classmethod
    def standing(cls, policy: Policy, orders: Week) -> "Rule":
        return cls(orders, int(policy.transfer_age), weight=0.0, moves_all=True)
