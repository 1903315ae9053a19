"""What one product would serve, waste and earn with more or less stock.

Its planned rule's levels are moved on common random numbers, which takes a small part of the time
of planning it again.
"""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.model.scenario import Scenario
from perishgui.planning import constraints
from perishgui.planning.plan import ChosenRule, StorePlan
from perishgui.planning.planner import WORTH_THE_WASTE
from perishgui.planning.search import work_per_period
from perishgui.planning.search_space import AT, SearchSpace
from perishgui.planning.service import Service, service_of
from perishgui.progress import Progress
from perishgui.simulation.parameters import Store
from perishgui.simulation.records import Day
from perishgui.simulation.rule import Rule
from perishgui.simulation.simulator import CommonRandomNumbers

# No search draws from this stream of the plan's seed.
_STREAM = 12
_MOST_WEEKS, _MOST_WORK = 256, 6000
# How far the levels are moved, in standard deviations of the demand that a delivery covers.
_DOWN = (-0.2, -0.4, -0.7, -1.0, -1.4, -1.9, -2.5, -3.2)
_UP = (0.15, 0.3, 0.5, 0.7, 0.9, 1.2, 1.5, 1.9, 2.4, 3.0, 4.0, 5.5)
# With a smaller share of its shoppers lost, more stock is not tried.
_NEXT_TO_NONE = 3e-4


class Options(NamedTuple):
    """`stocked` has an element for each level of stock that keeps the store's rules."""

    scenario: Scenario
    now: Service
    stocked: Service
    unstocked: Service

    def chosen(self, lost_sale_percents: Array) -> Array:
        """What planning would choose at each: a row for each field of `Service`."""
        each, costs = self.stocked, self.scenario.list_price * lost_sale_percents / 100
        unstocked = np.tile(np.array(self.unstocked)[:, None], len(costs))
        if not len(each.profit):
            return unstocked
        picked = np.array(each)[:, (each.profit - costs[:, None] * each.lost).argmax(axis=1)]
        best = Service(*picked)
        pays = best.profit + costs * best.sold > WORTH_THE_WASTE * best.waste_cost
        if not self.now.ordered:
            pays &= costs > self.scenario.lost_sale_cost
        return np.where(pays | bool(self.scenario.min_in_stock_percent), picked, unstocked)


def options(plan: StorePlan, progress: Progress) -> Options:
    scenario, now = plan.scenario, service_of(plan)
    unstocked = Service(lost=plan.shoppers)
    if not scenario.list_price_rate:
        return Options(scenario, unstocked, _stacked([]), unstocked)
    space = SearchSpace(scenario, plan.store)
    weeks = max(min(_MOST_WORK // work_per_period(scenario), _MOST_WEEKS), scenario.shelf_life)
    sample = CommonRandomNumbers.of(scenario, plan.seed, _STREAM, 1, weeks, progress.cancel_only())

    spreads = space.scale(space.start[AT["extra"]]).spreads

    def moved(store: Store, rule: Rule, shifts: tuple[float, ...]) -> Iterator[Day]:
        for shift in shifts:
            levels = (level + shift * by for level, by in zip(rule.levels, spreads, strict=True))
            yield (means := sample.run(store, rule._replace(levels=tuple(levels))).mean.settled())
            if shift > 0 and means.lost < _NEXT_TO_NONE * means.sold:
                return

    def allowed(tried: Iterable[Day]) -> list[Service]:
        kept = (m for m in tried if m.ordered and not constraints.broken(scenario, m))
        return [Service.of(scenario, means) for means in kept]

    if plan.choice is ChosenRule.NOTHING:
        tried = moved(plan.store, space.rule(space.start), (*_DOWN, 0, *_UP))
        return Options(scenario, unstocked, _stacked(allowed(tried)), unstocked)

    others, shifts = [], (0, *(_DOWN if scenario.lost_sale_percent else ()), *_UP)
    # With more stock, markdowns that did not pay may begin to.
    rival = plan.two_shop if plan.two_shop is not plan.best else None
    for stated in filter(None, (plan.best, rival)):
        store = Store.of(scenario, stated.prices, plan.daily)
        own, *around = moved(store, stated.rule, shifts)
        means = stated.means._replace(lost=stated.means.lost or own.lost)
        now = now or Service.of(scenario, means)
        others += allowed(_anchored(each, own, means) for each in around if each.ordered)
    assert now
    found = [now]
    for other in others:
        # At its own cost of an empty shelf the search found nothing better, so a lead is noise.
        even = now.profit + scenario.lost_sale_cost * (other.lost - now.lost)
        found.append(other._replace(profit=min(other.profit, even - 1e-9 * abs(even))))
    return Options(scenario, now, _stacked(found), unstocked)


def _anchored(means: Day, own: Day, stated: Day) -> Day:
    """Corrected by what this sample gets wrong about the plan itself, but never to below 0."""
    shares = np.minimum(means, own) / np.maximum(own, 1e-300)
    return Day._make((means + shares * np.subtract(stated, own)).tolist()).settled()


def _stacked(services: list[Service]) -> Service:
    columns: Any = np.reshape(services, (-1, len(Service._fields))).T
    return Service(*columns)
