"""Steady-state profit as a landscape for the tabu search.

The stock coordinate is the logarithm of the transfer relative to what the discount shop just
clears, so a change of age keeps the transfer, and the kink in profit lies along the price axis.
The price coordinate is the log price, stretched so that the diagonal keeps the transfer too.
"""

import math
from collections.abc import Hashable

import numpy as np

from perishgui.arrays import Array
from perishgui.model.scenario import Scenario
from perishgui.search.landscape import Random, Spot, Survey
from perishgui.steady import ranges
from perishgui.steady.batch import Batch
from perishgui.steady.plane import Plane
from perishgui.steady.steady_state import Shops

_SAMPLE_SIZE = 1500
_PRICE_REGION = math.log(2)


class TwoShopLandscape(Plane):
    step_range = (1e-8, 12.0)

    def __init__(self, scenario: Scenario) -> None:
        self._batch = Batch.of([scenario])
        self._case_size = scenario.case_size
        self._steps = np.array(scenario.step_prices or ())
        self._low, self._high = scenario.price_bounds
        self._stretch = max(
            scenario.secondary_elasticity / (1 - scenario.secondary_stock_effect), 0.5
        )
        self.ages = range(1, scenario.shelf_life)
        self.varies_price = self._low < self._high and len(self._steps) != 1

    def sample(self, random: Random) -> Array:
        age = random.integers(1, self.ages.stop, _SAMPLE_SIZE).astype(float)
        depth = np.maximum(1.1 * random.random(_SAMPLE_SIZE) - 0.1, 0) ** 2
        price = self._allowed_price(depth * math.log(self._low / self._high))
        _, clearing, most = ranges.transfer_range(Shops.at(self._batch, age, price))
        transfer = most * np.exp(-np.maximum(random.normal(1.5, 1.5, _SAMPLE_SIZE), 0))
        return self._points(age, transfer / clearing, price)

    def survey(self, points: Array) -> Survey:
        age, fill, stretched = points.T.copy()
        price = self._allowed_price(stretched / self._stretch)
        shops = Shops.at(self._batch, age, price)
        least, clearing = ranges.least_transfer(shops), ranges.clearing_transfer(shops)
        limit = np.maximum(ranges.transfer_limit(shops, clearing), 1e-200)
        transfer = np.minimum(np.maximum(clearing * np.exp(fill), least), limit)
        stock = ranges.stock_within_capacity(shops, transfer)
        if self._case_size:
            stock = ranges.nearest_whole_cases(
                shops, stock, ranges.stock_within_capacity(shops, limit)
            )
            transfer = np.maximum(shops.transfer_for_stock(stock), least)
        return Survey(
            self._points(age, transfer / clearing, price),
            ranges.allowed_profit(shops, stock),
            np.array([stock, age, price]).T,
        )

    def region(self, spot: Spot) -> Hashable:
        stock, age, price = spot.policy.tolist()
        band = price if self._steps.size else int(math.log(self._high / price) / _PRICE_REGION)
        if not self._case_size:
            return age, band
        shops = Shops.at(self._batch, spot.policy[1:2], spot.policy[2:])
        return age, band, np.round(shops.order_for_stock(np.array([stock]))[0] / self._case_size)

    def _allowed_price(self, log_share: Array) -> Array:
        return allowed_price(self._high * np.exp(log_share), (self._low, self._high), self._steps)

    def _points(self, age: Array, fill: Array, price: Array) -> Array:
        return np.array([age, np.log(fill), self._stretch * np.log(price / self._high)]).T


class OneShopLandscape(Plane):
    """The primary shop alone. Its one coordinate is the logarithm of the stock."""

    step_range = (1e-11, 6.0)
    varies_price = False

    def __init__(self, scenario: Scenario) -> None:
        self._shops = Shops.alone(Batch.of([scenario]))
        self._has_cases = scenario.case_size is not None
        self._sell_out, self._most = ranges.one_shop_range(self._shops)
        self._least = ranges.NEGLIGIBLE * np.minimum(self._sell_out, self._most)
        self.ages = range(scenario.shelf_life, scenario.shelf_life + 1)

    def sample(self, random: Random) -> Array:
        spread = np.log(self._most / self._least) * random.random(200) ** 4
        log_stock = np.concatenate(
            [np.log(self._most) - spread, np.log([*self._sell_out, *self._most])]
        )
        return self._points(log_stock)

    def survey(self, points: Array) -> Survey:
        stock = np.minimum(np.maximum(np.exp(points[:, 1]), self._least), self._most)
        if self._has_cases:
            limit = ranges.one_shop_limit(self._shops)
            stock = ranges.nearest_whole_cases(self._shops, stock, limit)
        policies = np.array([stock, points[:, 0], points[:, 2]]).T
        profit = ranges.allowed_profit(self._shops, stock)
        return Survey(self._points(np.log(stock)), profit, policies)

    def region(self, spot: Spot) -> Hashable:
        return None

    def _points(self, log_stock: Array) -> Array:
        return np.array([np.full_like(log_stock, self.ages[0]), log_stock, 0 * log_stock]).T


def allowed_price(price: Array, bounds: tuple[float, float], steps: Array) -> Array:
    """The nearest of the steps or, if there are none, the nearest price within the bounds."""
    allowed: Array = np.maximum(np.minimum(price, bounds[1]), bounds[0])
    return steps[np.searchsorted(np.sqrt(steps[1:] * steps[:-1]), price)] if steps.size else allowed
