"""One product's stock and demand, day by day up to a morning, as far as its records tell."""

from datetime import date
from functools import cache
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.ledger.daily import DailySales, DailyStock, Delivery
from perishgui.ledger.particle_filter import DRAWS, Habits, Particles, Trace, run_filter
from perishgui.model.scenario import Scenario
from perishgui.simulation.parameters import Store, stickers

# With no sales for more days than this, the forecast no longer stands in for them.
MOST_DAYS_WITHOUT_SALES = 3
_MOST_UNKNOWN_DELIVERIES = 2
_PARTICLES, _DRAWN_DAYS = 24, 128
REPLACED = 0.5
_STRATA = (np.arange(_PARTICLES) + 0.5) / _PARTICLES


class Stock(NamedTuple):
    """By age, once the day's delivery is in. The true total is seldom outside `low` to `high`.

    `stories` are equally likely stocks, by shelf and age.
    """

    primary: list[float]
    discount: list[float]
    low: float
    high: float
    stories: Array

    @property
    def total(self) -> float:
        return round(sum(self.primary) + sum(self.discount), 3)


class Estimate(NamedTuple):
    """The arrays have an element for each of `days`, whose last is the morning.

    With no `stock`, `problem` says why, unless the records say nothing about stock at all.
    """

    days: range
    sales: DailySales
    records: DailyStock
    exposure: Array
    trace: Trace
    is_tracked: Array
    stock: Stock | None
    problem: str
    # Of reduced sales, the share that would have been made at the full price.
    replaced: float


def estimate(
    scenario: Scenario, days: range, sales: DailySales, records: DailyStock, exposure: Array,
    level: float, mix: Array,
) -> Estimate:  # fmt: skip
    """`exposure` is each day's demand at a level of 1, and `level` the level to start from.

    `mix` is each shelf's usual share of each age, for a count that has no dates.
    """
    life = scenario.shelf_life
    habits = Habits(
        life, scenario.whole_units, not scenario.lead_time,
        float(scenario.case_size or scenario.whole_units), 1 - scenario.freshest_percent / 100,
        float(level), float(scenario.demand_cv), _replaced_share(scenario),
    )  # fmt: skip
    stock, is_tracked = np.zeros((_PARTICLES, 2, life)), _tracked(records, life)
    draws = _draws()[np.arange(days.start, days.stop) % _DRAWN_DAYS]
    weights = np.full(_PARTICLES, 1 / _PARTICLES)
    particles = Particles(stock, weights, np.zeros(life), draws, stock.copy(), is_tracked)
    trace = Trace(*np.zeros((len(Trace._fields), len(days))))
    run_filter(habits, sales, records, exposure, mix, particles, trace)

    problem = _problem(life, days, sales, records, exposure, trace)
    found = _central(particles, scenario.whole_units) if problem is None else None
    if found and not is_tracked[-1]:
        found = found._replace(high=found.high + level * min(life - 1, 2))
    return Estimate(
        days, sales, records, exposure, trace, is_tracked, found, problem or "", habits.replaced
    )


def _replaced_share(scenario: Scenario) -> float:
    if "secondary_scale" in scenario.assumed or not (prices := stickers(scenario)):
        return REPLACED
    store = Store.of(scenario, prices[:1])
    drawn = store.leaked_shares[0] * (scenario.primary_observed_sales or store.rate)
    return float(drawn / (drawn + (scenario.secondary_observed_sales or store.discount_rates[0])))


@cache
def _draws() -> Array:
    """A Latin hypercube for each day, the same every time, so that an estimate never flickers."""
    random, shape = np.random.default_rng(0), (_DRAWN_DAYS, _PARTICLES, DRAWS)
    strata = np.broadcast_to(np.arange(_PARTICLES)[:, None], shape)
    draws: Array = (random.permuted(strata, axis=1) + 0.5) / _PARTICLES
    return draws


def _tracked(records: DailyStock, life: int) -> Array:
    """Days on which every delivery that could still be on the shelf is accounted for."""
    day = np.arange(len(records.counted))
    last_count = np.maximum.accumulate(np.where(records.counted, day, -2))
    last_unknown = np.maximum.accumulate(np.where(records.delivery == Delivery.UNKNOWN, day, -1))
    has_begun = (last_count >= 0) | (records.delivered.sum(axis=1).cumsum() > 0)
    tracked: Array = has_begun & ((last_count >= last_unknown) | (day - last_unknown >= life))
    return tracked


def _problem(
    life: int, days: range, sales: DailySales, records: DailyStock, exposure: Array, trace: Trace
) -> str | None:
    """None if the stock can be estimated. Only days whose stock could be left over matter."""
    counts = np.flatnonzero(records.counted)
    start = max(len(days) - life - MOST_DAYS_WITHOUT_SALES, 0)
    if len(counts) and counts[-1] >= start:
        start = counts[-1]
    else:
        supplied = records.delivered.sum(axis=1) > 0
        is_followed = (records.delivery[start:] != Delivery.UNKNOWN).all()
        if not (supplied[start:].any() or (is_followed and (len(counts) or supplied.any()))):
            return "" if not (len(counts) or supplied.any()) else _UNFOLLOWED
        start = max(start, int(supplied.argmax()) if not len(counts) else 0)
    missing = np.flatnonzero(np.isnan(sales.full_price[start:-1]) & (exposure[start:-1] > 0))
    if len(missing) > MOST_DAYS_WITHOUT_SALES:
        day = date.fromordinal(days[start + missing[0]])
        return f"Its sales are missing for {len(missing)} days from {day}, so its stock is unknown."
    unknown = (records.delivery[start + 1 :] == Delivery.UNKNOWN).sum()
    if unknown > _MOST_UNKNOWN_DELIVERIES and trace.unexplained[start:].sum() >= 1:
        return _UNFOLLOWED
    return None


_UNFOLLOWED = "Its latest orders were not confirmed, nor their deliveries recorded."


def _central(particles: Particles, whole_units: bool) -> Stock:
    """The median total, with the mean ages of the stories that come near it."""
    totals = particles.stock.sum(axis=(1, 2))
    order = totals.argsort()
    reached = particles.weights[order].cumsum()
    low, median, high = totals[order[reached.searchsorted((0.1, 0.5, 0.9))]].tolist()
    weights = particles.weights * (np.abs(totals - median) <= 0.25 * median)
    lots = weights @ particles.stock.reshape(len(weights), -1)
    running = np.r_[0, lots.cumsum() * (median / (lots.sum() or 1))]
    if whole_units:
        running = np.minimum(running.round(), median)
        running[-1] = median
    primary, discount = np.diff(running).round(4).reshape(2, -1).tolist()
    picks = order[reached.searchsorted(_STRATA * reached[-1])]
    return Stock(primary, discount, low, high, particles.stock[picks])
