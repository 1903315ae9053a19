"""Partial pooling of effects on sales, from all products down to a category, a product and a store.

It is a hierarchical log-linear model. Each round linearises the sales around the last estimates
(Fisher scoring), and solves the Gaussian model that results by passing messages up and down the
tree. A group's prior widens where it has proved to differ, as a Student's t would, and along its
parent's effects: cream that rises more than other dairy on one day does so on all of them.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.noise import hazard

_ROUNDS = 4
# The shares of the prior variance by which all, a category, a product and a store's product differ,
# and the variance of the multiple that each has of its parent's effects.
_SHARES = (0.5, 0.38, 0.08, 0.04)
_LOADINGS = (0.0, 0.6**2, 0.25**2, 0.15**2)
_HEAVY_TAIL, _FIRST_WIDENING = 0.2, 3.0
# However many days show an effect, the level that they are measured against has an error.
_LEVEL_ERROR = 0.04**2
_LONGEST_STEP = 1.5


class Rows(NamedTuple):
    """A product's days: `units` have the mean `expected` × exp(`load` × the effect at `place`).

    Their variance is `chance` × mean + `variance` × mean².
    """

    place: Array
    load: Array
    units: Array
    sold_out: Array
    expected: Array
    chance: float
    variance: Array | float


class Prior(NamedTuple):
    """`shock` is the variance of what moved all products on those days alone, such as weather."""

    mean: Array
    covariance: Array
    shock: Array


@dataclass
class _Group:
    share: float
    loading: float
    effects: Array
    parts: list["_Group"] = field(default_factory=list)
    rows: Rows | None = None
    # Against its parent's, in the last round. None before the first.
    departure: Array | None = None
    evidence: tuple[Array, Array] | None = None


def pooled(
    members: Sequence[Rows | None], paths: Sequence[tuple[Hashable, Hashable]], prior: Prior
) -> list[Array]:
    """Each member's effects. Its path is its category, or None, and its product."""
    leaves = [_Group(_SHARES[-1], _LOADINGS[-1], _start(r, prior.mean), rows=r) for r in members]
    root = _tree(list(zip(paths, leaves, strict=True)), 0, prior.mean)
    for _ in range(_ROUNDS):
        _gather(root, prior.mean, prior)
        shock = _spread(root, prior.mean, prior, np.diag(prior.shock))
    return [leaf.effects - shock for leaf in leaves]


def _tree(
    members: Sequence[tuple[tuple[Hashable, ...], _Group]], depth: int, mean: Array
) -> _Group:
    """A group with one part is merged with it, and so is the want of a category."""
    parts = [leaf for _, leaf in members]
    if depth < len(members[0][0]):
        by_name = defaultdict(list)
        for path, leaf in members:
            by_name[path[depth]].append((path, leaf))
        loose = by_name.pop(None, [])
        parts = [_tree(each, depth + 1, mean) for each in by_name.values()]
        if loose:
            unsorted = _tree(loose, depth + 1, mean)
            if unsorted.share > _SHARES[depth + 1]:
                parts.append(unsorted)
            else:
                parts += [_widened(part, depth + 1) for part in unsorted.parts]
    if len(parts) == 1:
        return _widened(parts[0], depth)
    return _Group(_SHARES[depth], _LOADINGS[depth], mean, parts)


def _widened(group: _Group, depth: int) -> _Group:
    group.share += _SHARES[depth]
    group.loading += _LOADINGS[depth]
    return group


def _start(rows: Rows | None, mean: Array) -> Array:
    if rows is None or (rows.load != 1).any():
        return mean
    sold, due = (np.bincount(rows.place, each, len(mean)) for each in (rows.units, rows.expected))
    start = 2 * rows.chance + 0.1 * due + 1e-9
    effects: Array = np.log((sold + start) / (due + start))
    return effects


def _covariance(group: _Group, parent: Array, prior: Prior) -> Array:
    """Of the group's effects around its parent's."""
    covariance: Array = group.share * prior.covariance
    if group.departure is None:
        return _FIRST_WIDENING * covariance
    along = parent - prior.mean
    covariance += group.loading * np.outer(along, along)
    covariance += np.diag(_HEAVY_TAIL * group.departure**2)
    return covariance


def _gather(group: _Group, parent: Array, prior: Prior) -> None:
    """Sets its evidence: the precision of what its sales say, and that times what they say."""
    size = len(parent)
    if not group.parts:
        group.evidence = _evidence(group.rows, group.effects) if group.rows else None
        return
    total = np.zeros((size, size + 1))
    for part in group.parts:
        _gather(part, group.effects, prior)
        if part.evidence:
            precision, weighted = _full(part.evidence[0]), part.evidence[1]
            blur = np.eye(size) + precision @ _covariance(part, group.effects, prior)
            total += np.linalg.solve(blur, np.column_stack([precision, weighted]))
    group.evidence = total[:, :-1], total[:, -1]


def _spread(
    group: _Group,
    parent: Array,
    prior: Prior,
    shock: Array | float = 0.0,
    along: Array | None = None,
) -> Array:
    """Sets the effects of the group and its parts. Returns their part that was a common shock."""
    pull, covariance = (
        np.zeros(len(parent)),
        _covariance(group, parent if along is None else along, prior),
    )
    if group.evidence:
        precision, weighted = _full(group.evidence[0]), group.evidence[1]
        blur = np.eye(len(parent)) + precision @ (covariance + shock)
        pull = np.linalg.solve(blur, weighted - precision @ parent)
    shocked: Array = np.dot(shock, pull)
    before, group.departure = group.effects, covariance @ pull
    group.effects = parent + group.departure + shocked
    for part in group.parts:
        _spread(part, group.effects, prior, along=before)
    return shocked


def _full(precision: Array) -> Array:
    return precision if precision.ndim == 2 else np.diag(precision)


def _evidence(rows: Rows, effects: Array) -> tuple[Array, Array]:
    """A sold-out day says only that demand was no less, as in a Tobit model."""
    mean = rows.expected * np.exp(np.clip(rows.load * effects[rows.place], -6, 6))
    spread = np.sqrt(rows.chance / mean + rows.variance)
    surplus, worth = rows.units / mean - 1, np.ones(len(mean))
    if (out := rows.sold_out).any():
        bound = np.clip((surplus - 0.5 * rows.chance / mean)[out] / spread[out], -4, 20)
        above = hazard(bound)
        worth[out], surplus[out] = above * (above - bound), spread[out] / (above - bound)
    weights = worth * rows.load / spread**2
    precision: Array = np.bincount(rows.place, weights * rows.load, len(effects))
    score = np.bincount(rows.place, weights * surplus, len(effects))
    step = np.clip(score / np.maximum(precision, 1e-12), -_LONGEST_STEP, _LONGEST_STEP)
    precision = precision / (1 + _LEVEL_ERROR * precision)
    return precision, precision * (effects + step)
