"""Line searches along several directions at once."""

import numpy as np

from perishgui.model.shelf import Array
from perishgui.solvers.landscape import Landscape, Survey

RUNGS = 14


def line_search(
    landscape: Landscape,
    origins: Array,
    headings: Array,
    random: np.random.Generator,
    rungs: int = RUNGS,
) -> Survey:
    """The best point found on each line `origin + step · heading`, one line per row.

    A ladder of steps both ways, from the shortest to the longest, finds the scale of the best
    step. Evenly spaced steps between its neighbours then refine it. The ladder is shifted at
    random so that repeated searches try different points.
    """
    shortest, longest = landscape.step_range
    heights = (np.arange(rungs) + random.random()) / rungs
    # Rungs crowd towards the long end, where other peaks are.
    ladder = longest * (shortest / longest) ** heights[::-1] ** 1.6
    steps = np.concatenate([-ladder[::-1], ladder])
    lines = np.arange(len(origins))

    def along(trial_steps: Array) -> tuple[Survey, Array]:
        points = origins[:, None] + trial_steps[..., None] * headings[:, None]
        found = landscape.survey(points.reshape(-1, 3))
        best = found.values.reshape(len(lines), -1).argmax(axis=1)
        rows = lines * trial_steps.shape[-1] + best
        return Survey._make(column[rows] for column in found), best

    _, rung = along(steps)
    fenced = np.concatenate([2 * steps[:1], steps, 2 * steps[-1:]])
    before, best, after = (fenced[rung + offset, None] for offset in range(3))
    shares = np.arange(rungs) / rungs
    closer = np.hstack([best + shares * (before - best), best + shares[1:] * (after - best)])
    return along(closer)[0]
