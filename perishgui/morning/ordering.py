"""The morning's orders: the rule's on an ordinary morning, and checked by rollouts on any other."""

import math
from typing import NamedTuple

from perishgui.arrays import Array
from perishgui.morning.counted_stock import CountedStock
from perishgui.planning.plan import oldest_first
from perishgui.planning.prospect import MOST_DAYS_AHEAD, Prospect
from perishgui.simulation.rollout import Action, Rollout, keeping_all_but
from perishgui.simulation.simulator import decision

# Simulated days for each round of candidates, and the runs that this may be divided into.
_EFFORT, _RUNS = 12_000, (48, 96, 192, 384)
# Candidates lie this many steps either way, and a step is this share of the spread of sales.
_STEPS, _STEP = 2, 0.45
_MOST_ROUNDS = 4
# The rule's order stands unless another gains by this many standard errors.
_DOUBT = 0.5
# Stock is unusual beyond this multiple of the typical, with some days' spread and a case on top.
_UNUSUAL_MULTIPLE, _UNUSUAL_SPREADS = 2.0, 2.5


class CheckedOrders(NamedTuple):
    """`action` has the plan's own markdown. `was_unusual` is said of the stock."""

    action: Action
    was_unusual: bool


def by_the_rule(ahead: Prospect, stock: CountedStock) -> Action:
    store = ahead.store
    if ahead.dated.is_ordinary:
        store = store._replace(days=ahead.plan.store.days)
    on_order = stock.on_order[: store.days.longest_wait]
    orders, moved, sticker = decision(
        store, ahead.rule, ahead.today, stock.primary, stock.discount, on_order
    )
    keep = keeping_all_but(stock.primary, oldest_first(stock.primary, moved))
    return Action(orders, keep, sticker, evening_sticker=ahead.rule.deepest)


def ordering(ahead: Prospect, stock: CountedStock, prices: Array) -> CheckedOrders:
    """`prices` are those of an unreduced unit, from today on."""
    action = by_the_rule(ahead, stock)
    if not (ahead.plan.week and action.orders and ahead.level):
        return CheckedOrders(action, False)
    is_unusual = _is_unusual(ahead, stock)
    if is_unusual or not ahead.dated.is_ordinary:
        for wait in action.orders:
            rollout = Rollout(
                ahead.plan.scenario, ahead.store, ahead.rule, ahead.today, stock.stories,
                stock.on_order, prices[wait],
            )  # fmt: skip
            action = _with_best_order(ahead, rollout, action, wait)
    return CheckedOrders(action, is_unusual)


def _with_best_order(ahead: Prospect, rollout: Rollout, action: Action, wait: int) -> Action:
    """Steps away from the rule's order for as long as that gains."""
    store, s, start = ahead.store, ahead.plan.scenario, action.orders[wait]
    if not ahead.sales(wait, wait + store.life).any():
        return action._replace(orders={**action.orders, wait: 0.0})
    need = max(sum(ahead.cover(wait)), ahead.level / 4)
    step = _STEP * math.sqrt(store.whole_units * need + (max(s.demand_cv, 0.1) * need) ** 2)
    step = max(round(step / store.case), 1) * store.case if store.case else step
    # Profit alone would give up the long-run rules that the plan was made to keep.
    low = start if s.min_in_stock_percent else 0.0
    high = start if s.max_waste_percent is not None or s.primary_capacity else math.inf
    # A surplus looks free unless the rollout lasts until it expires.
    lasting = max(min(store.life + 4, len(ahead.cover(wait)) + 8), store.life + 1)
    periods = wait + min(lasting, MOST_DAYS_AHEAD)
    if lasting > MOST_DAYS_AHEAD:
        high = min(high, start + _STEPS * step)
    runs = max((n for n in _RUNS if n * periods * (2 * _STEPS + 1) <= _EFFORT), default=_RUNS[0])
    tried = {start}
    for _ in range(_MOST_ROUNDS):
        order = action.orders[wait]
        near = (order + count * step for count in range(-_STEPS, _STEPS + 1))
        amounts = {max(each, store.least_order) if each > 0 else 0.0 for each in near}
        amounts |= {0.0} if order <= store.least_order else set()
        amounts = {each for each in amounts - tried if low <= each <= high}
        tried |= amounts
        others = [action._replace(orders={**action.orders, wait: each}) for each in sorted(amounts)]
        action = rollout.best([action, *others], runs, periods, _DOUBT)
        if abs(action.orders[wait] - order) < (_STEPS - 0.5) * step:
            break
    return action


def _is_unusual(ahead: Prospect, stock: CountedStock) -> bool:
    """Whether there is far more, of any age and older, than the rule was tuned on."""
    plan, level = ahead.plan, ahead.level
    assert plan.week
    spread = math.sqrt(plan.store.whole_units * level + (plan.scenario.demand_cv * level) ** 2)
    leeway = _UNUSUAL_SPREADS * max(spread, 0.1 * level) + plan.store.smallest_order
    older = typical = 0.0
    usual = plan.week.morning(ahead.today, reduced=False)
    for lot, mean in zip(reversed(stock.primary), reversed(usual), strict=True):
        older, typical = older + lot, typical + ahead.pace * mean
        if older > _UNUSUAL_MULTIPLE * typical + leeway:
            return True
    return False
