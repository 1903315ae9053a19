"""Demand for stickered stock, from one store's days with stickers. See docs/methods/stickers.md.

    demand = traffic × (share × level + crowd) × (percent off / 40)^depth × the product's own factor

Sales are negative binomial, censored where the stickers ran out, and zero-truncated where only
the sales show that there were any. The fit is by penalised quasi-likelihood: each Newton step
turns a product's days into one normal observation for the hierarchical model above them.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.ledger.sticker_days import StickerDays

_MIDDLE = 40.0
# The prior of the share, the crowd (both as logarithms) and the depth: what is assumed, how far a
# store may lie from that, and how far a category from its store.
_ASSUMED = np.array([np.log(0.4), np.log(0.5), 0.8])
_STORE_SPREAD, _CATEGORY_SPREAD = np.array([0.7, 1.5, 0.3]), np.array([0.15, 0.9, 0.1])
_PRODUCT_SPREAD = 0.3
_DEPTHS = 0.1, 2.0
# Squared coefficients of variation that are tried, on top of the product's own.
_EXTRA_VARIANCES = 0.01, 0.06, 0.15, 0.3, 0.6
_STEPS, _STEPS_BEFORE_VARIANCE, _LONGEST_STEP = 12, (4, 8), 0.7
# Weighed sales are counted in portions, this many to a day's level.
_PORTIONS = 50
_HALF_LIFE_DAYS = 182
# Evidence is enough with this standard error of log demand, and this many days with stickers left.
_ENOUGH_ERROR, _ENOUGH_DAYS = 0.2, 5


class StickerSample(NamedTuple):
    """One product. The arrays have an element for each of its `days`.

    `evening` is the share of a day after the evening round, and `age` is in days.
    """

    category: str | None
    days: StickerDays
    traffic: Array
    levels: Array
    age: Array
    level: float
    evening: float
    variability: float
    whole_units: bool


class Response(NamedTuple):
    """At 40% off, a day's demand is `share` of the product's own level, and the `crowd`.

    Under the `mildest` sticker that was seen, it falls in proportion to the discount.
    `category_crowd` is the crowd before the product's own factor.
    """

    share: float
    crowd: float
    depth: float
    mildest: float
    category_crowd: float
    is_sure: bool

    def demand(self, level: float, percent: float) -> float:
        seen = max(percent, self.mildest)
        lift: float = (seen / _MIDDLE) ** self.depth * percent / seen
        return (self.share * level + self.crowd) * lift


class _Days(NamedTuple):
    """All the products' days, in a row. `early` and `late` are each round's traffic in portions."""

    product: Array
    level: Array
    early: Array
    late: Array
    early_depth: Array
    late_depth: Array
    seen: Array
    outlasted: Array
    is_truncated: Array
    variance: Array
    weight: Array
    # Sales at the deeper sticker, and the weight of that split, on a day that had two.
    seen_late: Array
    split_weight: Array


def responses(samples: Sequence[StickerSample]) -> list[Response]:
    """For the products of one store. One with no days of its own gets its category's."""
    days = _Days(*map(np.concatenate, zip(*map(_days, samples, range(len(samples))), strict=True)))
    names = list(dict.fromkeys(sample.category for sample in samples))
    category = np.array([names.index(sample.category) for sample in samples])
    level = np.array([s.levels.mean() if len(s.levels) else s.level for s in samples])
    figures, own = np.tile(_ASSUMED, (len(names), 1)), np.zeros(len(samples))
    extra, count = _EXTRA_VARIANCES[1], len(samples)
    for step in range(_STEPS):
        mean, late_share = _means(days, figures[category], own)
        if step in _STEPS_BEFORE_VARIANCE:
            extra = _best_variance(days, mean)
        _, score, information = _likelihood(days, mean, extra)
        sums = _sums(days, score, information.clip(0), late_share, count)
        figures, own = _stepped(figures, own, category, level, sums)

    known = sums[1][:, 0, 0]
    pooled = np.bincount(category, known / (1 + known * _PRODUCT_SPREAD**2))[category]
    outlasted = days.outlasted * (days.weight > 0)
    left_over = np.bincount(category[days.product], outlasted, len(names))[category]
    is_sure = (np.maximum(known, pooled) >= _ENOUGH_ERROR**-2) & (left_over >= _ENOUGH_DAYS)
    depths = np.where(days.early > 0, days.early_depth, days.late_depth)
    mildest = _MIDDLE * float(np.exp(np.quantile(depths, 0.1))) if len(depths) else _MIDDLE
    share, crowd, depth = figures[category].T
    found = np.exp(share + own), np.exp(crowd + own), depth, np.full(count, mildest), np.exp(crowd)
    return list(map(Response, *(column.tolist() for column in (*found, is_sure))))


def _days(sample: StickerSample, index: int) -> _Days:
    d, count = sample.days, len(sample.age)
    portion = (
        1.0 if sample.whole_units else max(sample.levels.sum() / (count or 1), 1e-6) / _PORTIONS
    )
    traffic, weight = sample.traffic / portion, 0.5 ** (sample.age / _HALF_LIFE_DAYS)
    is_truncated = ~(d.is_confirmed & d.is_logged)
    seen = np.maximum((d.seen / portion).round(), is_truncated)
    # Without both records, only a sale proves that anything was stickered.
    weight *= ~is_truncated | (d.sold > 0)
    is_split = (d.early > 0) & (d.late > d.early) & (d.seen == d.sold)
    # Portions are no separate shoppers, so a day's split of them counts as one.
    shoppers = 1.0 if sample.whole_units else 1 / np.maximum(seen, 1)
    return _Days(
        np.full(count, index), sample.levels, traffic * (1 - sample.evening) * (d.early > 0),
        traffic * sample.evening, np.log(np.maximum(d.early, 1) / _MIDDLE),
        np.log(d.late / _MIDDLE), seen, d.outlasted, is_truncated,
        np.full(count, sample.variability**2), weight, np.minimum(d.sold_late / portion, seen),
        weight * is_split * (d.outlasted == 1) * shoppers,
    )  # fmt: skip


def _means(days: _Days, figures: Array, own: Array) -> tuple[Array, Array]:
    """Each day's mean demand, and the evening's share of it."""
    share, crowd = (np.exp(figures[:, part] + own)[days.product] for part in (0, 1))
    depth = figures[days.product, 2]
    late = days.late * np.exp(depth * days.late_depth)
    both = days.early * np.exp(depth * days.early_depth) + late
    return (share * days.level + crowd) * both, late / both


def _likelihood(days: _Days, mean: Array, extra: float) -> tuple[Array, Array, Array]:
    """Each day's log likelihood, with its score and information for the log of the mean."""
    from scipy.special import betainc, gammaln

    shape, sold, exact = 1 / (days.variance + extra), days.seen, days.outlasted
    odds = mean / (shape + mean)
    none = np.exp(shape * np.log1p(-odds))
    ways = gammaln(sold + shape) - gammaln(shape) - gammaln(sold + 1)
    chance = np.exp(ways + sold * np.log(odds) + shape * np.log1p(-odds))
    at_least, bounded = np.ones(len(mean)), (exact < 1) & (sold > 0)
    at_least[bounded] = betainc(sold[bounded], shape[bounded], odds[bounded])
    # A day that no mean could explain, such as a mistyped one, then loses its say.
    total = exact * chance + (1 - exact) * at_least + 1e-12
    slope, bend = sold - (sold + shape) * odds, (sold + shape) * odds * (1 - odds)
    score = chance * (exact * slope + (1 - exact) * sold) / total
    second = chance * (exact * (slope**2 - bend) + (1 - exact) * sold * slope) / total
    some = np.where(days.is_truncated, 1 - none, 1)
    lost = days.is_truncated * shape * odds * none / some
    information = score**2 - second + lost * (1 - (1 + shape) * odds - lost)
    return (
        days.weight * np.log(total / some),
        days.weight * (score - lost),
        days.weight * information,
    )


def _best_variance(days: _Days, mean: Array) -> float:
    return max(_EXTRA_VARIANCES, key=lambda extra: _likelihood(days, mean, extra)[0].sum())


def _sums(
    days: _Days, score: Array, information: Array, late_share: Array, count: int
) -> tuple[Array, Array]:
    """Each product's score and information matrix, for its log demand and for the depth.

    On a day with two stickers, the binomial split of its sales speaks of the depth too.
    """
    gap = days.late_depth - days.early_depth
    depth = days.early_depth + late_share * gap
    split_score = days.split_weight * gap * (days.seen_late - days.seen * late_share)
    split_information = days.split_weight * gap**2 * days.seen * late_share * (1 - late_share)
    parts = (
        score, score * depth + split_score, information, information * depth, information * depth,
        information * depth**2 + split_information,
    )  # fmt: skip
    sums = np.stack([np.bincount(days.product, part, count) for part in parts], axis=1)
    return sums[:, :2], sums[:, 2:].reshape(-1, 2, 2)


def _stepped(
    figures: Array, own: Array, category: Array, level: Array, sums: tuple[Array, Array]
) -> tuple[Array, Array]:
    """One Newton step. The products' own factors, and then the store's figures, are eliminated."""
    (score, information), precision = sums, _PRODUCT_SPREAD**-2
    follows = np.exp(figures[category, 0]) * level
    follows /= follows + np.exp(figures[category, 1])
    slopes = np.zeros((len(own), 2, 3))
    slopes[:, 0, 0], slopes[:, 0, 1], slopes[:, 1, 2] = follows, 1 - follows, 1
    link, doubt = information[:, 0], 1 / (information[:, 0, 0] + precision)
    alone = doubt * (score[:, 0] - precision * own)
    rest = information - doubt[:, None, None] * link[:, :, None] * link[:, None]
    pull, matrix = np.zeros(figures.shape), np.zeros((len(figures), 3, 3))
    np.add.at(pull, category, np.einsum("pij,pi->pj", slopes, score - link * alone[:, None]))
    np.add.at(matrix, category, slopes.transpose(0, 2, 1) @ rest @ slopes)

    tie, anchor = np.diag(_CATEGORY_SPREAD**-2), np.diag(_STORE_SPREAD**-2)
    inverse = np.linalg.inv(matrix + tie)
    free = (inverse @ (pull[..., None] + matrix @ figures[..., None]))[..., 0]
    store = np.linalg.solve(
        anchor + (tie - tie @ inverse @ tie).sum(axis=0), anchor @ _ASSUMED + tie @ free.sum(axis=0)
    )
    moved = figures + (free + inverse @ tie @ store - figures).clip(-_LONGEST_STEP, _LONGEST_STEP)
    moved[:, 2] = moved[:, 2].clip(*_DEPTHS)
    shift = np.einsum("pi,pij,pj->p", link, slopes, (moved - figures)[category])
    return moved, own + (alone - doubt * shift).clip(-_LONGEST_STEP, _LONGEST_STEP)
