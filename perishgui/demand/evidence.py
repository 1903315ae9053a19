"""What one history says by itself, and what several say together."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.assumptions import Exponent
from perishgui.demand.cleaning import Cleaned
from perishgui.demand.estimator import Curve
from perishgui.demand.history import Group
from perishgui.demand.shrinkage import LEAST_PEERS, Gaussian, consensus
from perishgui.demand.trust import Refusal, trusted_curve
from perishgui.demand.weekdays import own_pattern

MIN_ROWS, FEW_ROWS = 15, 60
# However alike the products of a category seem, they are taken to differ by this much.
_LEAST_PATTERN_SPREAD, _LEAST_ELASTICITY_SPREAD = 0.03, 0.25


class Evidence(NamedTuple):
    """With no `curve`, the first of the warnings says why."""

    cleaned: Cleaned
    curve: Curve | None
    refused: dict[Exponent, Refusal]
    pattern: Gaussian | None = None

    @property
    def elasticity(self) -> Gaussian | None:
        if self.curve is None or self.curve.elasticity_se is None:
            return None
        return Gaussian(np.array(self.curve.elasticity), np.array(self.curve.elasticity_se**2))


class Peers(NamedTuple):
    pattern: Gaussian | None = None
    elasticity: Gaussian | None = None


def evidence_of(cleaned: Cleaned, weights: Array) -> Evidence:
    """`weights` are what each row says about ordinary days."""
    history, warnings = cleaned.history, cleaned.warnings
    informative = int((~history.censored & (history.units > 0)).sum())
    if informative < MIN_ROWS:
        reason = f"{informative} with sales that did not sell out, and a fit needs {MIN_ROWS}"
        warnings.insert(0, f"Too few rows: {reason}.")
        return Evidence(cleaned, None, {})
    if informative < FEW_ROWS:
        warnings.append(f"Too few rows to be sure: only {informative} with sales and no sell-out.")
    curve, refused = trusted_curve(history)
    if curve is None:
        reason = "No demand curve fits these rows. Check that the columns are the right ones."
        warnings.insert(0, reason)
    if curve is None or history.weekday is None:
        return Evidence(cleaned, curve, refused)
    expected = curve.level * (history.price / np.median(history.price)) ** -curve.elasticity
    pattern = own_pattern(history.weekday, curve.rates, expected * history.dated_factors, weights)
    return Evidence(cleaned, curve, refused, pattern)


def peers_of(groups: Sequence[Group], found: Sequence[Evidence]) -> list[Peers]:
    """For each group, the closest circle that is large enough to learn from.

    Any products share a shop's busy days, but only those of a kind share an elasticity.
    """
    patterns, elasticities = [each.pattern for each in found], [each.elasticity for each in found]
    circles = (
        [(group.store, group.category) for group in groups],
        [group.store for group in groups],
        [group.category for group in groups],
        [()] * len(groups),
    )
    weeks = [_shared(circle, patterns, _LEAST_PATTERN_SPREAD) for circle in circles]
    prices = _shared(circles[2], elasticities, _LEAST_ELASTICITY_SPREAD)
    return [
        Peers(next(filter(None, closest_first), None), elasticity)
        for elasticity, *closest_first in zip(prices, *weeks, strict=True)
    ]


def _shared(
    keys: Sequence[Hashable], estimates: Sequence[Gaussian | None], least_spread: float
) -> list[Gaussian | None]:
    members = defaultdict(list)
    for key, estimate in zip(keys, estimates, strict=True):
        if key is not None and estimate:
            members[key].append(estimate)
    large = ((key, each) for key, each in members.items() if len(each) >= LEAST_PEERS)
    agreed = {key: consensus(each, least_spread) for key, each in large}
    return [agreed.get(key) for key in keys]
