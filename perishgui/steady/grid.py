"""The paper's baseline: try every point of a grid, with no refinement."""

import numpy as np

from perishgui.arrays import Array
from perishgui.model.policy import Policy
from perishgui.model.scenario import Scenario
from perishgui.progress import SILENT, Progress
from perishgui.steady import ranges
from perishgui.steady.batch import Batch
from perishgui.steady.peaks import FORBIDDEN
from perishgui.steady.steady_state import Shops

STOCK_POINTS, PRICE_POINTS = 500, 400
_ONE_SHOP_POINTS = 50_000
_PRICES_AT_ONCE = 40


def grid_search(
    scenario: Scenario, progress: Progress = SILENT
) -> tuple[Policy | None, Policy | None]:
    """The best one-shop and two-shop policy on the grid.

    Prices and stock levels are evenly spaced in ratio, over the range worth trying.
    """
    batch, life = Batch.of([scenario]), scenario.shelf_life
    with np.errstate(all="ignore"):
        shops = Shops.alone(batch)
        sell_out, most = ranges.one_shop_range(shops)
        stock = np.geomspace(1e-4 * np.minimum(sell_out, most), most, _ONE_SHOP_POINTS)
        _, alone = _best(shops, stock, ranges.one_shop_limit(shops), life)

        best: tuple[float, Policy | None] = (FORBIDDEN, None)
        prices = np.array(
            scenario.step_prices or np.geomspace(*scenario.price_bounds, PRICE_POINTS)
        )
        for age in range(1, life) if scenario.allows_two_shops else ():
            for start in range(0, len(prices), _PRICES_AT_ONCE):
                progress.advance((age - 1) / (life - 1), f"transfer age {age} of {life - 1}")
                price = prices[start : start + _PRICES_AT_ONCE]
                shops = Shops.at(batch, np.full_like(price, age), price)
                least, clearing, most = ranges.transfer_range(shops)
                low, high = (ranges.stock_within_capacity(shops, end) for end in (least, most))
                stock = np.geomspace(low, high, STOCK_POINTS)
                limit = ranges.stock_within_capacity(shops, ranges.transfer_limit(shops, clearing))
                best = max(best, _best(shops, stock, limit, life), key=lambda found: found[0])
    return alone, best[1]


def _best(shops: Shops, stock: Array, limit: Array, life: int) -> tuple[float, Policy | None]:
    if shops.batch.has_cases.any():
        stock = ranges.nearest_whole_cases(shops, stock, limit)
    profit = ranges.allowed_profit(shops, stock)
    row, column = np.unravel_index(profit.argmax(), profit.shape)
    age, price = int(shops.age[column]), float(shops.price[column])
    policy = Policy.at(float(stock[row, column]), age, price, life)
    best = float(profit[row, column])
    return best, policy if best > FORBIDDEN else None
