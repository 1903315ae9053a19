"""How far the mean of independent runs can be trusted."""

import math
from typing import NamedTuple

from perishgui.arrays import Array


class ConfidenceInterval(NamedTuple):
    """A mean with its 95% interval, which is NaN when there is a single run."""

    mean: float
    low: float
    high: float

    @classmethod
    def of(cls, samples: Array) -> "ConfidenceInterval":
        # Imported here because SciPy would double the time that the window takes to start.
        from scipy.special import stdtrit

        mean, count = float(samples.mean()), len(samples)
        if count < 2:
            return cls(mean, math.nan, math.nan)
        reach = float(stdtrit(count - 1, 0.975) * samples.std(ddof=1)) / math.sqrt(count)
        return cls(mean, mean - reach, mean + reach)

    def is_real_gain_on(self, base: "ConfidenceInterval") -> bool:
        """Beyond sampling error, and beyond the rounding of a simulation that has none."""
        return self.low > 1e-5 * abs(base.mean)
