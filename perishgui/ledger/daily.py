"""A book's rows laid out day by day, with what is missing told from what was zero."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.ledger.book import Book, Kind
from perishgui.ledger.coverage import Covered
from perishgui.ledger.reduced import Split, split_sales
from perishgui.model.scenario import Scenario

# A product that sells fewer than this a day may well sell none.
_SLOW = 4
# A log is complete, and not a list of mishaps, if it has this many of a product's deliveries and
# this share of those that were ordered, or waste on this share of days.
_LOGGED_DELIVERIES, _LOGGED_SHARE, _WASTE_DAYS_SHARE = 3, 0.7, 0.5


class Delivery(IntEnum):
    """How a day's delivery is known."""

    RECORDED = 0
    ORDERED = 1
    UNKNOWN = 2
    # Recorded with its expiry dates.
    DATED = 3


class Counted(IntEnum):
    NO = 0
    # Without a word on reduced units, which are then part of the total.
    TOTAL = 1
    BY_SHELF = 2


class DailySales(NamedTuple):
    """Units are NaN where the day's sales are not known. `price` is the mean unreduced one."""

    full_price: Array
    reduced: Array
    price: Array
    sold_out: Array


class DailyStock(NamedTuple):
    """By day. The last day is a morning, whose trade is still to come.

    `delivered` and `keep` are also by age, and `counts` by shelf and age, where one more age
    holds the units without a date. `keep` is what a sticker left at the full price, or infinite.
    `waste` is NaN where it is not known. Unless `waste_is_all`, more may have expired.
    """

    delivered: Array
    delivery: Array
    counted: Array
    counts: Array
    keep: Array
    waste: Array
    waste_is_all: bool


def sales_rows(
    scenario: Scenario, book: Book, days: range, promoted: Array | float = 0.0
) -> tuple[Array, Split]:
    """With what each was taken for. `promoted` is each day's share off by the calendar."""
    rows = book.columns(Kind.SALES, days)
    stickers = book.columns(Kind.STICKERS, range(days.start - scenario.shelf_life, days.stop))
    steps = (scenario.discount_steps or ()) if scenario.discount_shop else ()
    return rows, split_sales(rows, days, promoted, stickers, steps, scenario.list_price)


def daily_sales(
    scenario: Scenario, book: Book, covered: Covered, days: range, promoted: Array | float = 0.0
) -> DailySales:
    (day, units, price, _), split = sales_rows(scenario, book, days, promoted)
    at, count, is_reduced = _positions(day, days), len(days), split.is_reduced
    full = np.bincount(at, units * ~is_reduced, count).astype(float)
    priced = units * (~is_reduced & (price > 0) & (units > 0))
    weights = np.bincount(at, priced, count)
    mean_price = np.bincount(at, priced * price, count) / np.where(weights, weights, np.nan)
    known, own = covered.sales.flags(days), book.days(Kind.SALES)
    if covered.few_products and (scenario.primary_observed_sales or 0) < _SLOW:
        known[: max(covered.sales.last - days.start, 0)] = True
    known[: max(own.first - days.start, 0) if own.bits else count] = False
    flag_day, flag = book.columns(Kind.SOLD_OUT, days)
    return DailySales(
        np.where(known, np.maximum(full, 0), np.nan),
        np.where(known, np.maximum(np.bincount(at, units * is_reduced, count), 0), np.nan),
        mean_price,
        np.bincount(_positions(flag_day, days), flag, count) > 0,
    )


def daily_stock(
    scenario: Scenario, book: Book, covered: Covered, days: range, stopped: Array
) -> DailyStock:
    """On the days that are `stopped`, only a record can say that a delivery came."""
    life, count = scenario.shelf_life, len(days)
    day, units, expiry, reduced, arrives = book.columns(Kind.COUNTS, days)
    at, on_shelf = _positions(day, days), (arrives == 0) | (arrives == day)
    counts, counted = np.zeros((count, 2, life + 1)), np.zeros(count, np.int64)
    if on_shelf.any():
        ages = np.where(arrives, 0, np.where(expiry, _ages(day, expiry, life), life))
        usable = on_shelf & ((expiry == 0) | (expiry >= day))
        np.add.at(counts, (at, (reduced > 0).astype(int), ages), np.maximum(units, 0) * usable)
        counted[at[arrives == 0]] = Counted.TOTAL
        counted[at[(arrives == 0) & ((reduced > 0) | (expiry > 0))]] = Counted.BY_SHELF

    keep = np.full((count, life), np.inf)
    day, _, expiry, kept, _, evening = book.columns(Kind.STICKERS, range(days.start, days[-1]))
    if len(day):
        place = _positions(day, days), _ages(day, expiry, life)
        np.minimum.at(keep, place, np.where(evening, np.inf, np.maximum(kept, 0)))

    day, units = book.columns(Kind.WASTE, days)
    logged = covered.waste.flags(days)
    since = logged[logged.argmax() : -1]
    is_all = since.sum() >= max(_WASTE_DAYS_SHARE * len(since), 1) and not covered.few_products
    known = logged if is_all else book.days(Kind.WASTE).flags(days)
    waste = np.where(known, np.maximum(np.bincount(_positions(day, days), units, count), 0), np.nan)
    delivered, delivery = _deliveries(scenario, book, covered, days, stopped)
    return DailyStock(
        delivered, delivery, counted, counts, keep, waste, bool(is_all or covered.few_products)
    )


def units_due(book: Book, days: range, before: int) -> tuple[Array, Array]:
    """What was ordered for each of the days, before that morning, and whether anything says so.

    A count that lists an order knows better than the orders that were confirmed before it.
    """
    earlier = range(days.start - 100, before)
    placed, units, arrives = book.columns(Kind.ORDERS, earlier)
    listed_on, listed, _, _, listed_for = book.columns(
        Kind.COUNTS, range(earlier.start, before + 1)
    )
    if (is_listing := listed_for > listed_on).any():
        latest = dict(zip(listed_for[is_listing], listed_on[is_listing], strict=True))
        since = np.array([latest.get(day, 0) for day in (*arrives, *listed_for)])
        stands = np.r_[placed, listed_on * is_listing] >= np.maximum(since, 1)
        units, arrives = np.r_[units, listed][stands], np.r_[arrives, listed_for][stands]
    inside = (arrives >= days.start) & (arrives < days.stop)
    at = _positions(arrives[inside], days)
    due = np.bincount(at, np.maximum(units[inside], 0), len(days)).astype(float)
    return due, np.bincount(at, minlength=len(days)) > 0


def _deliveries(
    scenario: Scenario, book: Book, covered: Covered, days: range, stopped: Array
) -> tuple[Array, Array]:
    life = scenario.shelf_life
    due, is_ordered = units_due(book, days, days[-1])
    day, units, expiry = book.columns(Kind.DELIVERIES, days)
    delivered, at = np.zeros((len(days), life)), _positions(day, days)
    ages = np.where(expiry, _ages(day, expiry, life), 0)
    np.add.at(delivered, (at, ages), units * ((expiry == 0) | (expiry >= day)))
    recorded, logged = book.days(Kind.DELIVERIES).flags(days), covered.deliveries.flags(days)
    expected = logged & (due > 0)
    if (
        recorded.sum() >= _LOGGED_DELIVERIES
        and (expected & recorded).sum() + 1 >= _LOGGED_SHARE * expected.sum()
    ):
        recorded = logged
    recorded = recorded | stopped
    delivered[:, 0] += due * ~recorded
    delivers = np.zeros(7, bool)
    delivers[list(scenario.delivery_weekdays)] = True
    is_unknown = ~is_ordered & delivers[np.arange(days.start - 1, days.stop - 1) % 7]
    if not scenario.lead_time:
        is_unknown[-1] = False
    how = np.where(is_unknown, Delivery.UNKNOWN, Delivery.ORDERED)
    how = np.where(recorded, Delivery.RECORDED, how)
    if expiry.any():
        how[np.setdiff1d(at, at[expiry == 0])] = Delivery.DATED
    return np.maximum(delivered, 0), how


def _positions(day: Array, days: range) -> Array:
    positions: Array = day.astype(int) - days.start
    return positions


def _ages(day: Array, expiry: Array, life: int) -> Array:
    ages: Array = np.minimum(np.maximum(life - 1 - (expiry - day), 0), life - 1).astype(int)
    return ages
