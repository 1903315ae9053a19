"""Rollouts: an action is tried on this morning's stock, and the rule takes over afterwards."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.model.scenario import Scenario
from perishgui.simulation.parameters import Store
from perishgui.simulation.random_streams import across_runs
from perishgui.simulation.records import Day, Records
from perishgui.simulation.rule import UNLIMITED, Rule

BY_THE_RULE = -1.0
# Of amounts that earn the same, the largest is stickered, in case more come for it than expected.
_NOTHING_TO_LOSE = 0.2
_FIELDS = len(Day._fields)
_EACH_FIELD = Day(*np.eye(_FIELDS)).settled()
_NO_ORDERS, _NO_AGES = np.zeros(0), np.zeros((0, 2, 2, 1))


class Action(NamedTuple):
    """`orders` are by the days until they come. `keep` is what stays at the list price, by age."""

    orders: Mapping[int, float]
    keep: tuple[float, ...]
    sticker: int = 0
    evening_keep: float = BY_THE_RULE
    evening_sticker: int = 0

    def keeping(self, age: int, keep: float, sticker: int) -> "Action":
        return Action(
            self.orders, (*self.keep[:age], keep, *self.keep[age + 1 :]), sticker, *self[3:]
        )


class Rollout:
    """`stories` are equally likely stocks, by shelf and age, and the runs start from them in turn.

    Every action meets the same shoppers. Stock that is left at the end is worth what it cost.
    """

    def __init__(
        self, scenario: Scenario, store: Store, rule: Rule, today: int, stories: Array,
        on_order: Sequence[float], price: float,
    ) -> None:  # fmt: skip
        """`price` is what an unreduced unit sells for, which a promotion lowers."""
        self._scenario, self._store, self._rule, self._today = scenario, store, rule, today
        self._stories, self._on_order, self._price = stories, on_order, price
        self._older = stories[..., ::-1].cumsum(axis=2)[..., ::-1]

    def best(
        self, actions: Sequence[Action], runs: int, periods: int, doubt: float, labour: float = 0.0
    ) -> Action:
        """The first, unless another gains by more than `doubt` standard errors.

        `labour` is charged if anything is stickered today.
        """
        if len(actions) == 1:
            return actions[0]
        profits = self.profits(actions, runs, periods, labour)
        gains = profits - profits[0]
        mean = gains.sum(axis=1) / runs
        error = np.sqrt(np.maximum((gains * gains).sum(axis=1) / runs - mean * mean, 0) / runs)
        return actions[int(np.where(mean > doubt * error + 1e-9 * self._price, mean, 0).argmax())]

    def profits(
        self, actions: Sequence[Action], runs: int, periods: int, labour: float = 0.0
    ) -> Array:
        """By action and run, less what the planner charges for shoppers who found nothing."""
        s = self._scenario
        records, moved = self._run(actions, runs, periods, 0)
        orders = np.array([[sum(map(bool, action.orders.values()))] for action in actions])
        profits: Array = (records.sums[:, 0] @ self._values).reshape(len(actions), runs)
        profits -= s.transfer_cost * moved + s.order_cost * orders
        profits -= labour * (moved > 0) * (1 - _NOTHING_TO_LOSE * moved / (moved + 10))
        return profits

    def days(self, action: Action, runs: int, periods: int) -> Day:
        """Means, as a list by day. The first day's `moved` is the evening round's alone."""
        records, _ = self._run([action], runs, periods, self._today + periods)
        return Day(*(records.days[:, self._today :].sum(axis=0).T / runs).tolist())

    @cached_property
    def _values(self) -> Array:
        """What one more of each field of a `Day` is worth."""
        s, each = self._scenario, _EACH_FIELD
        cut = (s.list_price - self._price) / (1 + s.vat_percent / 100)
        values: Array = each.objective(s) - cut * each.sold
        return values

    def _run(
        self, actions: Sequence[Action], runs: int, periods: int, kept_days: int
    ) -> tuple[Records, Array]:
        from perishgui.simulation.kernel.period import run_periods

        store, life, count = self._store, self._store.life, len(actions)
        stories, older = self._stories, self._older
        keep = np.array([action.keep for action in actions])[:, None]
        moved = np.maximum(stories[:, 0] - keep, 0)[..., ::-1].cumsum(axis=2)[..., ::-1]
        if store.discount_capacity < UNLIMITED:
            moved = np.minimum(moved, np.maximum(store.discount_capacity - older[:, 1, :1], 0))
        state = np.zeros((count, len(stories), 4, max(life, store.days.longest_wait)))
        state[:, :, 0, :life], state[:, :, 1, :life] = older[:, 0] - moved, older[:, 1] + moved
        state[:, :, 2, : len(self._on_order)] = self._on_order
        for own, action in zip(state, actions, strict=True):
            for wait, units in action.orders.items():
                own[:, 2 if wait else 0, max(wait - 1, 0)] += units
        decided = np.array([action[2:] for action in actions], float).repeat(runs, axis=0)
        total, in_turn = count * runs, np.arange(runs) % len(stories)
        state, moved = state.take(in_turn, axis=1), moved[:, in_turn, 0]
        records = Records(
            np.zeros((total, 1, _FIELDS)), np.zeros((total, kept_days, _FIELDS)), _NO_AGES
        )
        numbers = across_runs(round(self._scenario.demand_cv, 2), runs, periods)
        run_periods(
            store, self._rule, state.reshape(total, 4, -1), numbers, records, self._today, 0,
            _NO_ORDERS, decided,
        )  # fmt: skip
        return records, moved


def keeping_all_but(stock: Sequence[float], moved: Sequence[float]) -> tuple[float, ...]:
    """An action's `keep`. A date of which none is moved stays whole, however many there are."""
    return tuple(lot - own if own else math.inf for lot, own in zip(stock, moved, strict=True))
