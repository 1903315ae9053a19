"""Climbs many one-dimensional peaks at once.

This is Brent's method with a stopping rule on the value: a search ends when its peak cannot be
much higher than its best point. SciPy's elementwise minimiser stops on fixed tolerances, so it
cannot drop a search early for being far behind a rival, which is what makes the scan fast.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from perishgui.arrays import Array

# An objective marks a point that is not allowed with this value or a lower one.
FORBIDDEN = -1e150
_GOLDEN = 0.381966
_MAX_STEPS = 100
_NARROWEST = 1e-11


@dataclass(frozen=True)
class Brackets:
    """For each search, a left, best and right point (rows of `x`) and their values."""

    x: Array
    values: Array

    @classmethod
    def around(cls, grid: Array, values: Array, index: Array, column: Array) -> "Brackets":
        """Bracket `grid[index, column]` by its nearest distinct neighbours in its column."""
        points, best = grid[:, column], grid[index, column]
        left = np.maximum((points < best).sum(axis=0) - 1, 0)
        right = np.minimum((points <= best).sum(axis=0), len(grid) - 1)
        rows = np.stack([left, index, right])
        return cls(grid[rows, column], values[rows, column])


def climb(
    objective: Callable[[Array, Array], Array],
    brackets: Brackets,
    allowance: Callable[[Array, Array], Array],
    kinks: Array,
) -> tuple[Array, Array]:
    """The best point and value of every bracket.

    `objective(searches, x)` evaluates the searches still running, and
    `allowance(searches, values)` says how far short of its peak each may stop. A peak often
    sits on an end or on the search's known kink, and a probe just beside it tells at once.
    """
    (left, x, right), (f_left, f_x, f_right) = brackets.x, brackets.values
    found_x, found_value = x.copy(), f_x.copy()
    searches = np.arange(len(x))
    second, f_second, third, f_third = left, f_left, right, f_right
    last_step = earlier_step = right - left

    for steps_taken in range(_MAX_STEPS):
        below, above = x - left, right - x
        rise, fall = (f_x - f_left) / below, (f_x - f_right) / above
        # A concave function stays under its extended chords. On an end there is no chord to
        # extend, so the search probes at least once and goes on until the bracket is flat.
        on_end = below * above == 0
        headroom = np.where(
            on_end, 4 * (2 * f_x - f_left - f_right), np.maximum(rise * above, fall * below)
        )
        allowed = allowance(searches, f_x)
        unsure = (headroom > allowed) | (on_end & (steps_taken == 0))
        running = np.flatnonzero(unsure & (below + above > _NARROWEST))
        if not running.size:
            break

        shortest = 0.5 * np.sqrt(allowed * (below + above) / (rise + fall))
        step = _parabola_step(x, f_x, second, f_second, third, f_third)
        wider = np.where(above > below, above, -below)
        trusted = (np.abs(step) < 0.5 * np.abs(earlier_step)) & (-below < step) & (step < above)
        crowded = (np.abs(step) < shortest) | (np.minimum(step + below, above - step) < shortest)
        probe = np.copysign(np.minimum(shortest, _GOLDEN * np.abs(wider)), wider)
        earlier_step = np.where(trusted, last_step, wider)
        last_step = np.where(trusted, np.where(crowded, probe, step), _GOLDEN * wider)
        beside = np.fmin(_GOLDEN * allowed / headroom, _GOLDEN) * np.abs(wider)
        beside = np.copysign(np.maximum(beside, _GOLDEN * _NARROWEST), wider)
        last_step = np.where(on_end | (x == kinks[searches]), beside, last_step)
        # Slopes and parabolas say nothing about where a cliff is.
        last_step = np.where(np.minimum(f_left, f_right) <= FORBIDDEN, _GOLDEN * wider, last_step)

        if running.size < len(searches):
            searches, last_step, earlier_step = _rows(running, searches, last_step, earlier_step)
            left, x, right, second, third = _rows(running, left, x, right, second, third)
            f_left, f_x, f_right = _rows(running, f_left, f_x, f_right)
            f_second, f_third = _rows(running, f_second, f_third)

        trial = x + last_step
        f_trial = objective(searches, trial)
        better = f_trial > f_x
        loser, f_loser = np.where(better, x, trial), np.where(better, f_x, f_trial)
        x, f_x = np.where(better, trial, x), np.where(better, f_trial, f_x)
        on_left = loser < x
        left, f_left = np.where(on_left, loser, left), np.where(on_left, f_loser, f_left)
        right, f_right = np.where(on_left, right, loser), np.where(on_left, f_right, f_loser)
        runner_up = (f_loser >= f_second) | (second == x)
        third, f_third = np.where(runner_up, second, loser), np.where(runner_up, f_second, f_loser)
        second = np.where(runner_up, loser, second)
        f_second = np.where(runner_up, f_loser, f_second)
        found_x[searches], found_value[searches] = x, f_x
    return found_x, found_value


def _rows(rows: Array, *arrays: Array) -> list[Array]:
    return [array[rows] for array in arrays]


def _parabola_step(x: Array, f_x: Array, u: Array, f_u: Array, v: Array, f_v: Array) -> Array:
    """From x to the vertex of the parabola through the three points; NaN if there is none."""
    to_u, to_v = u - x, v - x
    a, b = to_u * (f_v - f_x), to_v * (f_u - f_x)
    step: Array = 0.5 * (to_u * a - to_v * b) / (a - b)
    return step
