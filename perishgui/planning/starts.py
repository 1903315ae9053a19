"""Where the search for a rule begins.

Rules come in families that no single coordinate leads between. Each is explored by itself,
because a family's untuned starts say little about its best.
"""

from collections.abc import Iterator

import numpy as np

from perishgui.arrays import Array
from perishgui.model.week import WEEKDAYS
from perishgui.planning.search_space import AT, SearchSpace


def one_shop_starts(space: SearchSpace) -> list[list[Array]]:
    families = _by_demand(space)
    return [*families, _full_shelf(space)] if space.fills_the_shelf else families


def _by_demand(space: SearchSpace) -> list[list[Array]]:
    store, start = space.store, space.start
    extras = (-1.2, -0.4, 0.3, 0.8, 1.3, 2, *((3, 4, 5) if store.effect else ()))
    regular = [_moved(start, extra=extra) for extra in extras]
    if store.life == 1:
        return [regular]
    regular += [_moved(start, extra=extra, weight=0.5) for extra in (0, 0.7)]
    # Where a delivery costs money, or buries the last one, it may pay to have fewer.
    if not space.scenario.order_cost and store.oldest_share > 1 / 3:
        return [regular]
    for least in (1, 2.5, 6, 15):
        if least < store.life:
            extra = space.extra_for(0.5, least * space.scale(1).pace)
            regular.append(_moved(start, extra=extra, least_order=least, last_day_share=1))
    for extra in (0.8, 1.3):
        regular.append(_moved(start, extra=extra, recent_weight=0.8, last_day_share=1))
        regular.append(_moved(start, extra=extra, weight=2, last_day_share=1.5, least_order=0.5))
    skipping = [_moved(week, extra=extra) for week in _skipping_days(space) for extra in (0.5, 1.2)]
    return [regular, skipping] if skipping else [regular]


def two_shop_starts(space: SearchSpace, alone: Array) -> list[list[Array]]:
    """From the best point for one shop: clearing leftovers, and ordering for the discount shelf."""
    life, count, extra = space.store.life, len(space.store.prices), float(alone[AT["extra"]])
    scale = space.scale(extra)
    if space.store.evening:
        alone = _moved(alone, evening_keep=0.8)
    if life == 1:
        stickers, extras = range(0, count, 1 + count // 7), (extra, extra + 0.4)
        return [[_moved(alone, mildest=s, extra=each) for s in stickers for each in extras]]
    clearing, feeding = [], []
    sparingly = {"early_fill": 0, "fill": 1, "reserve": 1.6, "last_day_share": 1.2}
    for sticker in range(0, count, 1 + count // 7):
        start = _moved(alone, transfer_age=life - 1, mildest=sticker, depth=count * (count < 5))
        clearing += [
            _moved(start, early_fill=0.5),
            _moved(start, transfer_age=max(life - 3, 1)),
            _moved(start, **sparingly),
        ]
        more = space.discount_pace(sticker, scale.pace) * max(scale.sales) / scale.pace
        fed = _moved(start, extra=space.extra_for(extra, more), keep=0.3, early_keep=0.2)
        fed[AT["ceiling"]] += more / space.store.capacity
        feeding += [
            _moved(fed, transfer_age=1, early_keep=0, early_reserve=1.1),
            _moved(fed, transfer_age=max(life // 2, 1), early_reserve=0.7, reserve=0.7),
            _moved(fed, **sparingly),
        ]
    # Shoppers that were only assumed are not worth ordering for.
    if "secondary_scale" in space.scenario.assumed:
        return [clearing]
    return [clearing, feeding, *([_overflowing(space)] if space.fills_the_shelf else [])]


def _full_shelf(space: SearchSpace) -> list[Array]:
    """Where a display sells, the capacity sets the level rather than the day's demand.

    Each level lies below it by as much as the sales until the delivery may fall short.
    """
    store, s = space.store, space.scenario
    sales = store.rate * store.capacity**store.effect * store.days.factors
    variances = store.whole_units * sales + (s.demand_cv * sales) ** 2
    doubt = np.sqrt(sum(np.roll(variances, back + 1) for back in range(store.lead_time)))
    plain = _moved(space.start, weight=1, last_day_share=1, reach=3, spread=0.8, ceiling=1.1)
    levels = store.capacity - store.case / 2 - 1.3 * doubt
    return [space.with_levels(plain, levels)]


def _overflowing(space: SearchSpace) -> list[Array]:
    """More is ordered than the shelf holds, and the discount shelf takes what does not fit."""
    store, (full,) = space.store, _full_shelf(space)
    pace = store.rate * store.capacity**store.effect * (1 - store.effect / 2)
    until_delivery = store.days.until_delivery[space.delivery_days]
    start = _moved(full, transfer_age=1, early_keep=0, keep=0, reserve=2)
    return [
        _moved(
            space.raised(start, share), early_reserve=store.capacity / pace / days, early_fill=fill
        )
        for share, fill in ((0.1, 0.5), (0.1, 1.2), (0.25, 1.2), (0.25, 3))
        for days in (
            1.1 * until_delivery.max(),
            1.3 * until_delivery.max(),
            3 * until_delivery.max(),
        )
    ]


def _skipping_days(space: SearchSpace) -> Iterator[Array]:
    """Weeks in which every second or third delivery also covers those in between.

    Those keep a low level, so that a shelf that has run empty is still refilled.
    """
    days = space.delivery_days
    _, sales, spreads = space.scale(space.start[AT["extra"]])
    for stride in (2, 3):
        if len(days) <= stride or 7 * stride / len(days) >= space.store.life:
            continue
        for first in range(len(days) if space.is_uneven else 1):
            week, offsets = days[first:] + days[:first], {}
            for index in range(0, len(week), stride):
                day, *skipped = week[index : index + stride]
                offsets[WEEKDAYS[day]] = sum(sales[d] for d in skipped) / spreads[day]
                offsets |= {WEEKDAYS[d]: -0.9 - 0.4 * sales[d] / spreads[d] for d in skipped}
            yield _moved(space.start, **offsets)


def _moved(point: Array, **values: float) -> Array:
    turned = point.copy()
    turned[[AT[name] for name in values]] = list(values.values())
    return turned
