"""The scan: a deterministic search of every transfer age, vectorised across scenarios.

Each scenario and age is a lane. In a lane, the price is sampled and each of its peaks climbed,
with the best stock found afresh at every price. A search that is far behind the best of its
scenario stops early. The scan computes no rigorous bound, so its answer is not proven optimal.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.model.policy import Policy
from perishgui.model.scenario import Scenario
from perishgui.progress import SILENT, Progress
from perishgui.steady import ranges
from perishgui.steady.batch import Batch
from perishgui.steady.peaks import FORBIDDEN, Brackets, climb
from perishgui.steady.steady_state import Shops

# Sampled prices, as shares of the log price range. Most best prices are near the top.
_PRICE_SAMPLES = np.array([0, 0.4, 0.63, 0.78, 0.89, 1])[:, None]
# Sampled amounts of stock or transfer, as logarithms of their share of the ceiling.
_AMOUNT_SAMPLES = np.array([-np.inf, -4.5, -2, 0])[:, None]
_MODEST = 0.2
_NEAR_TOP = 0.96
# Leakage and limits give profit further peaks, and narrow ones.
_RULED_PRICE_SAMPLES = np.linspace(0, 1, 18)[:, None] ** 0.6
_STOCK_PRECISION, _PRICE_PRECISION = 1e-12, 1e-10
# A search may stop short of its peak by this share of the distance to its leader.
_STOCK_SLACK, _PRICE_SLACK = 0.01, 0.3
# Searches per block: the arrays of one block stay in the processor's cache.
_BLOCK = 3000


class _Candidates(NamedTuple):
    lane: Array
    price: Array
    stock: Array
    profit: Array

    def take(self, rows: Array) -> "_Candidates":
        return type(self)._make(column[rows] for column in self)

    @classmethod
    def joined(cls, *parts: "_Candidates") -> "_Candidates":
        return cls._make(map(np.concatenate, zip(*parts, strict=True)))


@dataclass
class _Race:
    """Lanes that compete in groups, and the best profit so far in each group."""

    batch: Batch
    age: Array
    group: Array
    progress: Progress

    def __post_init__(self) -> None:
        self._leaders = np.full(self.group.max(initial=0) + 1, -np.inf)

    def shops(self, lanes: Array, price: Array) -> Shops:
        self.progress.check()
        return Shops.at(self.batch.take(lanes), self.age[lanes], price)

    def allowance(self, lanes: Array, profit: Array, precision: float, slack: float) -> Array:
        group = self.group[lanes]
        np.maximum.at(self._leaders, group, profit)
        # Rounding to whole cases can reorder the field, so none of those lanes may drop out.
        behind = (self._leaders[group] - profit) * np.isinf(self.batch.case_size[lanes])
        earned = np.abs(profit + self.batch.order_cost[lanes])
        allowed: Array = precision * earned + 1e-15 * np.abs(profit) + slack * behind
        return allowed


def scan(
    scenarios: Sequence[Scenario], progress: Progress = SILENT
) -> list[tuple[Policy | None, Policy | None]]:
    """For each scenario, the best one-shop and two-shop policy that its rules allow."""
    batch = Batch.of(scenarios)
    owner, age = _two_shop_lanes(scenarios)
    with np.errstate(all="ignore"):
        alone = _best_alone(batch, progress)
        race = _Race(batch.take(owner), age, owner, progress)
        paired = _winners(race, _two_shop_candidates(race, scenarios, owner), len(scenarios))
    return list(zip(alone, paired, strict=True))


def scan_ages(scenario: Scenario, progress: Progress = SILENT) -> list[Policy | None]:
    """The best policy at each transfer age from 1 to the shelf life."""
    batch = Batch.of([scenario])
    owner, age = _two_shop_lanes([scenario])
    with np.errstate(all="ignore"):
        race = _Race(batch.take(owner), age, np.arange(len(age)), progress)
        candidates = _two_shop_candidates(race, [scenario], owner)
        return _winners(race, candidates, scenario.shelf_life - 1) + _best_alone(batch, progress)


def _two_shop_lanes(scenarios: Sequence[Scenario]) -> tuple[Array, Array]:
    counts = np.array([s.shelf_life - 1 if s.allows_two_shops else 0 for s in scenarios], dtype=int)
    owner = np.repeat(np.arange(len(scenarios)), counts)
    first_lane = np.cumsum(counts) - counts
    return owner, 1.0 + np.arange(len(owner)) - first_lane[owner]


def _best_alone(batch: Batch, progress: Progress) -> list[Policy | None]:
    lanes = np.arange(len(batch.list_price))
    race = _Race(batch, batch.shelf_life, lanes, progress)
    shops = Shops.alone(batch)
    sell_out, most = ranges.one_shop_range(shops)
    least = ranges.NEGLIGIBLE * np.minimum(sell_out, most)
    stock, profit = _climb_amount(race, lanes, shops, (least, sell_out, most), lambda _, x: x, 0)
    candidates = _Candidates(lanes, batch.list_price, stock, profit)
    return _winners(race, _in_whole_cases(race, candidates), len(lanes))


def _two_shop_candidates(race: _Race, scenarios: Sequence[Scenario], owner: Array) -> _Candidates:
    steps = [scenario.step_prices or () for scenario in scenarios]
    step_counts = np.array([len(prices) for prices in steps], dtype=int)[owner]
    step_lanes = np.repeat(np.arange(len(owner)), step_counts)
    step_prices = np.array([price for index in owner.tolist() for price in steps[index]])
    stepped = _in_whole_cases(race, _best_stock(race, step_lanes, step_prices, _STOCK_SLACK))

    bounds = np.array([scenario.price_bounds for scenario in scenarios]).reshape(-1, 2)[owner].T

    def best_free(chosen: Array, samples: Array) -> _Candidates:
        lanes = np.flatnonzero(chosen & (step_counts == 0))
        found = _best_price(
            race,
            lanes,
            (bounds, samples),
            lambda rows, price, slack: _best_stock(race, lanes[rows], price, slack),
        )
        return _in_whole_cases(race, found, bounds)

    batch = race.batch
    limits = batch.primary_capacity, batch.secondary_capacity, batch.max_waste_percent
    ruled = (batch.leakage > 0) | np.isfinite(limits).any(axis=0)
    return _Candidates.joined(
        stepped, best_free(~ruled, _PRICE_SAMPLES), best_free(ruled, _RULED_PRICE_SAMPLES)
    )


def _best_stock(race: _Race, lanes: Array, price: Array, slack: float) -> _Candidates:
    stock, profit = np.empty(len(lanes)), np.empty(len(lanes))
    for start in range(0, len(lanes), _BLOCK):
        block = slice(start, start + _BLOCK)
        shops = race.shops(lanes[block], price[block])
        amounts = ranges.transfer_range(shops)
        stock[block], profit[block] = _climb_amount(
            race, lanes[block], shops, amounts, ranges.stock_within_capacity, slack
        )
    return _Candidates(lanes, price, stock, profit)


def _climb_amount(
    race: _Race,
    lanes: Array,
    shops: Shops,
    least_kink_most: tuple[Array, Array, Array],
    stock_for: Callable[[Shops, Array], Array],
    slack: float,
) -> tuple[Array, Array]:
    """The best stock and its profit, searching over an amount that `stock_for` turns into stock."""
    least, kink, most = least_kink_most

    def profit_at(some: Shops, ceiling: Array, log_share: Array) -> Array:
        stock = stock_for(some, ceiling * np.exp(log_share))
        return np.fmax(some.outcome(stock).profit, FORBIDDEN)

    lowest = np.log(least / most)
    at_kink = np.log(kink / most)
    # With a stock effect near 1 the ceiling is astronomic and the kink invisible. A sample on the
    # primary shop's own scale shows whether profit rises in the gap between them.
    modest = lowest + np.minimum(np.log(_MODEST / ranges.NEGLIGIBLE), -0.7 * lowest)
    samples = np.sort(np.vstack([np.maximum(_AMOUNT_SAMPLES, lowest), modest]), axis=0)
    grid = _grid(samples, at_kink, otherwise=lowest / 20)
    values = profit_at(shops, most, grid)
    log_share, profit = climb(
        lambda rows, x: profit_at(shops.take(rows), most[rows], x),
        Brackets.around(grid, values, values.argmax(axis=0), np.arange(len(most))),
        lambda rows, best: race.allowance(lanes[rows], best, _STOCK_PRECISION, slack),
        at_kink,
    )
    return stock_for(shops, most * np.exp(log_share)), profit


def _best_price(
    race: _Race,
    lanes: Array,
    bounds_and_samples: tuple[Array, Array],
    best_at: Callable[[Array, Array, float], _Candidates],
    hint: Array | None = None,
) -> _Candidates:
    """A candidate for every peak of profit over price.

    `best_at(rows of lanes, prices, slack)` picks the stock. Only the first sampling has slack:
    the climb compares near neighbours, and needs them free of noise.
    """
    bounds, samples = bounds_and_samples
    low, high = bounds[:, lanes]

    def at(rows: Array, log_share: Array, slack: float = 0) -> _Candidates:
        return best_at(rows, np.maximum(high[rows] * np.exp(log_share), low[rows]), slack)

    # Leakage starts at the list price, which puts a kink there.
    special = np.log((race.batch.list_price[lanes] if hint is None else hint) / high)
    lowest = np.log(low / high)
    grid = _grid((1 - samples) * lowest, special, otherwise=(1 - _NEAR_TOP) * lowest)
    # Lane by lane, so that a scenario's lanes share a block and meet their leader at once.
    rows = np.repeat(np.arange(len(lanes)), len(grid))
    values = at(rows, grid.T.ravel(), _STOCK_SLACK).profit.reshape(-1, len(grid)).T

    padded = np.pad(values, ((1, 1), (0, 0)), constant_values=-np.inf)
    index, peak_rows = np.nonzero((values >= padded[:-2]) & (values > padded[2:]))
    log_share, profit = climb(
        lambda peaks, x: at(peak_rows[peaks], x).profit,
        Brackets.around(grid, values, index, peak_rows),
        lambda peaks, best: race.allowance(
            lanes[peak_rows[peaks]], best, _PRICE_PRECISION, _PRICE_SLACK
        ),
        special[peak_rows],
    )
    leading = race.allowance(lanes[peak_rows], profit, 0, 1) <= 1e-6 * np.abs(profit)
    return at(peak_rows[leading], log_share[leading])


def _grid(samples: Array, special: Array, otherwise: Array) -> Array:
    """Rising columns of `samples`, each with its special point if that lies among them."""
    inside = (samples[0] < special) & (special < samples[-1])
    return np.sort(np.vstack([samples, np.where(inside, special, otherwise)]), axis=0)


def _in_whole_cases(race: _Race, free: _Candidates, bounds: Array | None = None) -> _Candidates:
    """Replace each order that must be in cases by the whole orders either side of it.

    With `bounds`, each of those gets the price that suits it best.
    """
    cased = race.batch.has_cases[free.lane]
    if not cased.any():
        return free
    twice = free.take(np.tile(np.flatnonzero(cased), 2))
    case = race.batch.case_size[twice.lane]
    cases = race.shops(twice.lane, twice.price).order_for_stock(twice.stock) / case
    order = case * (np.maximum(np.floor(cases), 1) + np.repeat([0, 1], cased.sum()))

    def ordering(rows: Array, price: Array, _slack: float = 0) -> _Candidates:
        shops = race.shops(twice.lane[rows], price)
        stock = shops.stock_for_order(order[rows])
        return _Candidates(twice.lane[rows], price, stock, ranges.allowed_profit(shops, stock))

    if bounds is None:
        rounded = ordering(np.arange(len(order)), twice.price)
    else:
        prices = bounds, _RULED_PRICE_SAMPLES
        rounded = _best_price(race, twice.lane, prices, ordering, hint=twice.price)
    return _Candidates.joined(free.take(~cased), rounded)


def _winners(race: _Race, candidates: _Candidates, group_count: int) -> list[Policy | None]:
    allowed = candidates.take(candidates.profit > FORBIDDEN)
    ranked = allowed.take(np.argsort(-allowed.profit, kind="stable"))
    groups, first = np.unique(race.group[ranked.lane], return_index=True)
    best = ranked.take(first)
    age = race.age[best.lane]
    moved = age < race.batch.shelf_life[best.lane]
    winners: list[Policy | None] = [None] * group_count
    columns = (column.tolist() for column in (groups, best.stock, age, best.price, moved))
    for group, stock, lane_age, price, is_moved in zip(*columns, strict=True):
        winners[group] = Policy(stock, int(lane_age), price if is_moved else None)
    return winners
