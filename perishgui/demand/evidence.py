"""What one history says by itself, and what several say together."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from perishgui.demand.assumptions import Exponent
from perishgui.demand.borrowing import LEAST_PEERS, Estimate, consensus
from perishgui.demand.cleaning import Cleaned, clean
from perishgui.demand.estimator import Curve
from perishgui.demand.history import History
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
    pattern: Estimate | None = None

    @property
    def elasticity(self) -> Estimate | None:
        if self.curve is None or self.curve.elasticity_se is None:
            return None
        return Estimate(np.array(self.curve.elasticity), np.array(self.curve.elasticity_se**2))


class Peers(NamedTuple):
    pattern: Estimate | None = None
    elasticity: Estimate | None = None


def evidence_of(raw: History) -> Evidence:
    cleaned = clean(raw)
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
    return Evidence(cleaned, curve, refused, own_pattern(history.weekday, curve.rates, expected))


def peers_of(members: Sequence[Evidence], same_kind: bool) -> Peers:
    """Any products share a shop's busy days, but only those of a kind share an elasticity."""
    patterns = [each.pattern for each in members if each.pattern]
    elasticities = [found for each in members if same_kind and (found := each.elasticity)]
    return Peers(
        *(
            consensus(estimates, spread) if len(estimates) >= LEAST_PEERS else None
            for estimates, spread in (
                (patterns, _LEAST_PATTERN_SPREAD),
                (elasticities, _LEAST_ELASTICITY_SPREAD),
            )
        )
    )
