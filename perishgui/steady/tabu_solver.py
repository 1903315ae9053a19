"""Solves one scenario by tabu search: first the primary shop alone, then both shops."""

from dataclasses import astuple, replace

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
        count = search.settings.iterations
        for move in search.moves():
            done = max(move.iteration - 1, 0)
            progress.advance(done / count, f"iteration {done + 1} of {count}" if count > 1 else "")
            policy, profit = policy_at(move.spot, scenario.shelf_life), move.spot.value
            best = history[-1].best if history else -np.inf
            # A policy that breaks a rule leaves no step, and with one shop only a gain does.
            if policy and (two_shops or profit > best):
                when = (move.iteration, move.event.value) if two_shops else (0, "one shop")
                history.append(Step(*when, profit, max(best, profit), *astuple(policy)))
                progress.on_partial(history[-1])
        return policy_at(search.best, scenario.shelf_life)

    with np.errstate(all="ignore"):
        one_shop = TabuSearch(OneShopLandscape(scenario), replace(settings, **_ONE_SHOP_RUN))
        alone = run(one_shop, two_shops=False)
        paired = None
        if scenario.allows_two_shops:
            paired = run(TabuSearch(TwoShopLandscape(scenario), settings), two_shops=True)
    return alone, paired, tuple(history)


def policy_at(spot: Spot, shelf_life: int) -> Policy | None:
    if spot.value <= FORBIDDEN:
        return None
    stock, age, price = spot.policy.tolist()
    return Policy.at(stock, age, price, shelf_life)
