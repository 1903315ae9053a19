"""The yearly season, as far as it comes back from year to year and so is no drift.

Weekly changes of the level are regressed on a Fourier series. Each harmonic is then shrunk by
its share of signal (a Wiener filter), where the noise is what the years do not have in common.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.baseline import Baseline
from perishgui.demand.profile import YEAR, waves

_HARMONICS = 12
# Until half a year has been seen twice, a season cannot be told from drift.
_LEAST_WEEKS = 78
_ORDER = np.repeat(np.arange(1, _HARMONICS + 1), 2)
# The first harmonic's variance, how the later ones fall off, and the belief in no season at all.
_SIGNALS = np.geomspace(0.01, 0.6, 12)[:, None] ** 2 / _ORDER**2.5
_ODDS_AGAINST = 3.0
_NEGLIGIBLE = 0.01


def seasons(members: Sequence[Baseline | None], last_day: int) -> list[tuple[float, ...]]:
    """For the products of a category: what they share, plus what is each one's own."""
    known = [each for each in members if each]
    first = min((each.first_week for each in known), default=0)
    count = max((each.first_week + len(each.weekly) for each in known), default=0) - first
    if count < _LEAST_WEEKS:
        return [()] * len(members)
    changes, weights = np.full((len(members), count - 1), np.nan), np.zeros((len(members), 1))
    for row, each in enumerate(members):
        if each and (seen := np.flatnonzero(np.isfinite(each.weekly))).size > 2:
            steps = np.diff(np.interp(np.arange(seen[0], seen[-1] + 1), seen, each.weekly[seen]))
            changes[row, each.first_week - first + seen[0] :][: len(steps)] = steps
            weights[row] = 1 / (np.mean(steps**2) + 0.02)
    present = np.isfinite(changes) * weights
    total = present.sum(axis=0)
    shared = (np.nan_to_num(changes) * present).sum(axis=0) / np.where(total, total, np.nan)
    common = _terms(shared, first)
    return [_anchored(common + _terms(own - shared, first), last_day) for own in changes]


def _terms(changes: Array, first_week: int) -> Array:
    seen = np.isfinite(changes)
    if seen.sum() < _LEAST_WEEKS or np.abs(changes[seen]).max() < 1e-9:
        return np.zeros(len(_ORDER))
    design, solver = _regression(first_week, seen.tobytes())
    found = solver @ changes[seen]
    errors = changes[seen] - design @ found
    # The changes are a random walk's steps, plus the difference of two weeks' noise.
    spread = errors @ errors / (len(errors) - len(found))
    noise = np.clip(-(errors[1:] @ errors[:-1]) / (errors @ errors) + 0.03, 0, 0.47) * spread
    power = spread - 2 * noise * np.cos(2 * np.pi * 7 / YEAR * _ORDER)
    variance, found = power * (solver[1:] ** 2).sum(axis=1), found[1:]
    signals = np.vstack([np.zeros(len(_ORDER)), _SIGNALS])
    fit = -0.5 * (np.log(signals + variance) + found**2 / (signals + variance)).sum(axis=1)
    belief = np.exp(fit - fit.max())
    belief[0] *= _ODDS_AGAINST * len(_SIGNALS)
    terms: Array = found * (belief @ (signals / (signals + variance))) / belief.sum()
    return terms


@lru_cache(maxsize=8)
def _regression(first_week: int, seen: bytes) -> tuple[Array, Array]:
    """The first column takes up a steady trend."""
    rows = np.frombuffer(seen, bool)
    thursdays = 7 * (first_week + np.arange(len(rows) + 1)) + 4
    design = np.diff(waves(thursdays, len(_ORDER) + 1), axis=0)[rows]
    design[:, 0] = 1
    return design, np.linalg.solve(design.T @ design + 1e-6 * np.eye(design.shape[1]), design.T)


def _anchored(terms: Array, day: int) -> tuple[float, ...]:
    if np.sqrt(terms @ terms) < _NEGLIGIBLE:
        return ()
    terms = terms.round(3)
    return round(-float(waves(np.array([day]), len(terms) + 1)[0, 1:] @ terms), 3), *terms.tolist()
