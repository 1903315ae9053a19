"""Learns each product's profile from its own past and that of the products like it."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.assumptions import ELASTICITY
from perishgui.demand.baseline import Baseline, Key
from perishgui.demand.dated import promotion_factors
from perishgui.demand.estimator import one_thread
from perishgui.demand.occasions import Occasion, occasions
from perishgui.demand.pooling import Prior, Rows, pooled
from perishgui.demand.profile import DEPTHS, YEAR, Profile
from perishgui.demand.season import seasons
from perishgui.model.catalogue import label_key
from perishgui.progress import SILENT, Progress

# Beforehand, how far the logarithm of demand strays on each kind of day.
_GREAT, _DAY_OFF, _EVE, _NEAR_GREAT, _NEAR, _EVENT = 0.35, 0.12, 0.06, 0.08, 0.03, 0.4
# The same for what all lesser days off share, and their eves, and the other days around them.
_DAYS_OFF, _EVES, _NEARS = 0.35, 0.15, 0.07
# The correlation between one day of a holiday and the next.
_NEIGHBOURS = 0.6
# A promotion's elasticity strays by the first at all depths, and by the second at each.
_RESPONSE, _DEPTH = 1.5, 0.35
# A special day strays by this multiple of the usual variance, and more with each year since.
_UNSTEADY, _AGEING = 1.7, 0.004
_LABELS_AT_ONCE = 50
_DAYS_AHEAD = 400
_NEGLIGIBLE = 0.015


class Pupil(NamedTuple):
    """With no `baseline`, it has only what the others teach."""

    product: str
    category: str | None
    baseline: Baseline | None


def learn_profiles(
    pupils: Sequence[Pupil], country: str | None, progress: Progress = SILENT
) -> list[Profile]:
    known = [pupil.baseline for pupil in pupils if pupil.baseline]
    if not known:
        return [Profile()] * len(pupils)
    past = range(
        min(each.days.start for each in known),
        max(each.days.stop for each in known),
    )
    paths = [(label_key(each.category) or None, label_key(each.product)) for each in pupils]
    with one_thread():
        yearly: dict[int, Profile] = {}
        for members in _by_category(paths).values():
            progress.advance(0.4 * len(yearly) / len(pupils), "Learning seasons")
            found = seasons([pupils[at].baseline for at in members], past[-1])
            yearly.update(zip(members, found, strict=True))
        pupils = [
            each._replace(baseline=each.baseline and each.baseline.in_season(yearly[at], country))
            for at, each in enumerate(pupils)
        ]
        progress.advance(0.4, "Learning holidays and promotions")
        promotions = _promotions(pupils, paths)
        lessons = _Lessons(pupils, paths, promotions, _shared_variance(known, past))
        holidays = lessons.holidays(occasions(country, range(past.start, past.stop + _DAYS_AHEAD)))
        events = lessons.events()
    return [
        replace(yearly[at], holidays=holidays[at], events=events[at], promotions=promotions[at])
        for at in range(len(paths))
    ]


def _by_category(paths: Sequence[tuple[Hashable, Hashable]]) -> dict[Hashable, list[int]]:
    members = defaultdict(list)
    for at, (category, _) in enumerate(paths):
        members[category].append(at)
    return members


def _promotions(
    pupils: Sequence[Pupil], paths: Sequence[tuple[Hashable, Hashable]]
) -> list[tuple[float, ...]]:
    def rows(base: Baseline | None) -> Rows | None:
        if not base or not (chosen := [at for at, key in enumerate(base.special.keys) if not key]):
            return None
        days, shares = base.special, np.minimum(base.special.shares_off[chosen], 0.9)
        nearest = np.abs(shares[:, None] - DEPTHS).argmin(axis=1)
        return Rows(
            nearest, -np.log1p(-shares), days.units[chosen], days.sold_out[chosen],
            days.expected[chosen], base.chance, base.variance,
        )  # fmt: skip

    members, count = [rows(pupil.baseline) for pupil in pupils], len(DEPTHS)
    if not any(members):
        return [()] * len(pupils)
    covariance = _RESPONSE**2 + _DEPTH**2 * 0.5 ** _gaps(np.arange(count))
    prior = Prior(np.full(count, ELASTICITY.default), covariance, np.zeros(count))
    return [tuple(each.clip(0, 8).round(2).tolist()) for each in pooled(members, paths, prior)]


class _Lessons(NamedTuple):
    """`shared_variance` is that of a day's traffic, as far as it moves all products alike."""

    pupils: Sequence[Pupil]
    paths: Sequence[tuple[Hashable, Hashable]]
    promotions: Sequence[tuple[float, ...]]
    shared_variance: float

    def holidays(self, near: Mapping[int, Occasion]) -> list[dict[str, dict[int, float]]]:
        """A lesser holiday that has no past is taken to be like the others."""
        latest = {occasion.key: occasion for occasion in near.values()}
        seen = self._seen(range(len(self.pupils)))
        kinds = {_kind(each) for each in latest.values() if each.key in seen} - {None}
        learnt = [each for each in latest.values() if each.key in seen or _kind(each) in kinds]
        found = self._effects([each.key for each in learnt], _holiday_covariance(learnt))
        # One that replaces its weekday in any year is kept even if it comes to nothing.
        kept = {o.key for o in near.values() if o.matters or o.weekday_share < 1}

        def by_name(effects: Array) -> dict[str, dict[int, float]]:
            named: dict[str, dict[int, float]] = {}
            for each, effect in zip(learnt, effects.round(2).tolist(), strict=True):
                if abs(effect) > _NEGLIGIBLE or each.key in kept:
                    named.setdefault(each.name, {})[each.distance] = effect
            return named

        return list(map(by_name, found))

    def events(self) -> list[dict[str, float]]:
        """What an event did to one category says too little about another."""
        found: list[dict[str, float]] = [{} for _ in self.pupils]
        categories = _by_category(self.paths)
        seen = {category: self._seen(members) for category, members in categories.items()}
        labels = sorted({key for keys in seen.values() for key in keys if isinstance(key, str)})
        for start in range(0, len(labels), _LABELS_AT_ONCE):
            some = labels[start : start + _LABELS_AT_ONCE]
            each = self._effects(some, _EVENT**2 * np.eye(len(some)))
            for own, effects, (category, _) in zip(found, each, self.paths, strict=True):
                pairs = zip(some, effects.round(2).tolist(), strict=True)
                own.update(pair for pair in pairs if pair[0] in seen[category])
        return found

    def _seen(self, members: Iterable[int]) -> set[Key]:
        bases = filter(None, (self.pupils[at].baseline for at in members))
        return {key for base in bases for key in base.special.keys if key}

    def _effects(self, keys: Sequence[Key], covariance: Array) -> list[Array]:
        if not keys:
            return [np.zeros(0)] * len(self.pupils)
        place, members, times = {key: at for at, key in enumerate(keys)}, [], np.ones(len(keys))
        for pupil, response in zip(self.pupils, self.promotions, strict=True):
            members.append(rows := self._rows(pupil.baseline, place.get, response))
            if rows:
                times = np.maximum(times, np.bincount(rows.place, minlength=len(keys)))
        prior = Prior(np.zeros(len(keys)), covariance, self.shared_variance / times)
        return pooled(members, self.paths, prior)

    def _rows(
        self, base: Baseline | None, place: Callable[[Key, int], int], response: tuple[float, ...]
    ) -> Rows | None:
        if base is None:
            return None
        days = base.special
        index = np.array([place(key, -1) for key in days.keys], int)
        if not (chosen := index >= 0).any():
            return None
        elasticities = response or (ELASTICITY.default,) * len(DEPTHS)
        expected = days.expected * promotion_factors(days.shares_off, elasticities)
        variance = max(base.variance - self.shared_variance, 0.4 * base.variance)
        years = (base.days.stop - days.days[chosen]) / YEAR
        return Rows(
            index[chosen], np.ones(chosen.sum()), days.units[chosen], days.sold_out[chosen],
            expected[chosen], base.chance, _UNSTEADY * variance + _AGEING * years,
        )  # fmt: skip


def _kind(occasion: Occasion) -> tuple[float, int] | None:
    """What it shares with the same day of like holidays: how much, and under which number."""
    if occasion.great:
        return None
    if occasion.is_day_off:
        return _DAYS_OFF, 0
    if occasion.is_before_a_day_off:
        return _EVES, -1
    return None if occasion.is_named else (_NEARS, occasion.distance)


def _holiday_covariance(learnt: Sequence[Occasion]) -> Array:
    def own_spread(each: Occasion) -> float:
        if each.great:
            return _GREAT if each.is_central else _NEAR_GREAT
        return _DAY_OFF if each.is_day_off else _EVE if each.is_named or each.is_central else _NEAR

    def alike(values: Sequence[Hashable]) -> Array:
        numbers = np.array([values.index(value) for value in values])
        same: Array = _gaps(numbers) == 0
        return same

    own, kinds = np.array(list(map(own_spread, learnt))), list(map(_kind, learnt))
    shared = np.array([kind[0] if kind else 0 for kind in kinds])
    neighbours = _NEIGHBOURS ** _gaps(np.array([each.distance for each in learnt]))
    same_holiday = alike([(each.name, each.is_day_off) for each in learnt])
    covariance: Array = np.outer(own, own) * neighbours * same_holiday
    covariance += np.outer(shared, shared) * alike(kinds)
    return covariance


def _gaps(values: Array) -> Array:
    gaps: Array = np.abs(values[:, None] - values)
    return gaps


def _shared_variance(known: Sequence[Baseline], past: range) -> float:
    """The mean product of two products' errors on the same ordinary day."""
    sums = np.zeros((3, len(past)))
    for each in known:
        errors = np.nan_to_num(each.surprises)
        own = sums[:, each.days.start - past.start :][:, : len(errors)]
        own += errors, errors**2, np.isfinite(each.surprises)
    total, squares, count = sums
    return max(float((total**2 - squares).sum() / max((count * (count - 1)).sum(), 1)), 0.0)
