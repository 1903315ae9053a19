"""Solves one scenario by tabu search: first the primary shop alone, then both shops."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from perishgui.model.policy import Policy
from perishgui.model.scenario import Scenario
from perishgui.progress import SILENT, Progress
from perishgui.search.landscape import Spot
from perishgui.search.settings import TabuSettings
from perishgui.search.step import Step
from perishgui.search.tabu import TabuSearch
from perishgui.steady.landscape import OneShopLandscape, TwoShopLandscape
from perishgui.steady.peaks import FORBIDDEN

# One coordinate has one direction, so this run is a few line searches with nothing to forbid.
_ONE_SHOP_RUN = {"directions": 1, "cycles": 8, "tabu_length": 0, "iterations": 1}


def tabu_search(
    scenario: Scenario, settings: TabuSettings, progress: Progress = SILENT
) -> tuple[Policy | None, Policy | None, tuple[Step, ...]]:
    """The best one-shop and two-shop policies found, and the steps, each also sent as a partial."""
    history: list[Step] = []

    def run(search: TabuSearch, two_shops: bool) -> Policy | None:
        best = history[-1].best if history else -np.inf
        for step in steps_of(search, scenario.shelf_life, progress, best):
            if not two_shops:
                if history and step.profit <= history[-1].best:
                    continue
                step = step._replace(iteration=0, event="one shop")
            history.append(step)
            progress.on_partial(step)
        return policy_at(search.best, scenario.shelf_life)

    with np.errstate(all="ignore"):
        one_shop = TabuSearch(OneShopLandscape(scenario), replace(settings, **_ONE_SHOP_RUN))
        alone = run(one_shop, two_shops=False)
        paired = None
        if scenario.allows_two_shops:
            paired = run(TabuSearch(TwoShopLandscape(scenario), settings), two_shops=True)
    return alone, paired, tuple(history)


def steps_of(
    search: TabuSearch, shelf_life: int, progress: Progress, best: float = -np.inf
) -> Iterator[Step]:
    """Run a search, reporting progress. Moves to policies that break a rule leave no step."""
    count = search.settings.iterations
    for move in search.moves():
        done = max(move.iteration - 1, 0)
        progress.advance(done / count, f"iteration {done + 1} of {count}" if count > 1 else "")
        if policy := policy_at(move.spot, shelf_life):
            best = max(best, move.spot.value)
            decisions = policy.order_up_to, policy.transfer_age, policy.discount_price
            yield Step(move.iteration, move.event.value, move.spot.value, best, *decisions)


def policy_at(spot: Spot, shelf_life: int) -> Policy | None:
    if spot.value <= FORBIDDEN:
        return None
    stock, age, price = spot.policy.tolist()
    return Policy.at(stock, age, price, shelf_life)
