"""Directions and line searches for the paper's three decisions."""

import math
from collections.abc import Sequence

import numpy as np

from perishgui.arrays import Array
from perishgui.search.landscape import Direction, Random, Spot, Survey

ANGLES = 16


class Plane:
    """The part of a `Landscape` that a transfer age, a stock and a price coordinate share.

    A direction's line is its angle in the plane of stock and price.
    """

    patience = (2, 14)
    rungs = 14
    ages: range
    varies_price: bool
    # The shortest and longest step worth taking along a unit direction.
    step_range: tuple[float, float]

    def survey(self, points: Array) -> Survey:
        raise NotImplementedError

    def directions(self, spot: Spot, count: int, random: Random) -> list[Direction]:
        """Two thirds keep the age. The rest jump, to a neighbouring age more often than not."""
        angles = ANGLES if self.varies_price else 1
        age, ages = int(spot.point[0]), self.ages
        staying = count if len(ages) == 1 else count - count // 3
        # Kinks and limits run along the axes and the diagonal, so those are drawn most often.
        draws = random.random(angles) * np.where(np.arange(angles) % 4, 1, 0.3)
        directions = [Direction(0, angle) for angle in draws.argsort()[:staying].tolist()]
        for near, far, angle in random.random((count - staying, 3)).tolist():
            target = age + 1 if near < 0.35 else age - 1 if near < 0.7 else None
            if target is None or target not in ages:
                target = ages[int(far * (len(ages) - 1))]
                target += target >= age
            directions.append(Direction(target - age, int(angle * angles) // 4 * 4))
        return list(dict.fromkeys(directions))

    def search_lines(self, spot: Spot, directions: Sequence[Direction], random: Random) -> Survey:
        jumps, angles = np.array(directions).T * [[1], [math.pi / ANGLES]]
        origins = spot.point + jumps[:, None] * [1, 0, 0]
        headings = np.stack([0 * angles, np.cos(angles), np.sin(angles)], axis=1)
        return self._best_on_lines(origins, headings, random)

    def search_on(self, spot: Spot, drift: Array, random: Random) -> Spot:
        heading = drift[None] / float(np.linalg.norm(drift))
        return self._best_on_lines(spot.point[None], heading, random).spot(0)

    def _best_on_lines(self, origins: Array, headings: Array, random: Random) -> Survey:
        """The best point found on each line `origin + step · heading`, one line per row.

        A ladder of steps both ways, from the shortest to the longest, finds the scale of the best
        step. Evenly spaced steps between its neighbours then refine it. The ladder is shifted at
        random so that repeated searches try different points.
        """
        (shortest, longest), rungs = self.step_range, self.rungs
        heights = (np.arange(rungs) + random.random()) / rungs
        # Rungs crowd towards the long end, where other peaks are.
        ladder = longest * (shortest / longest) ** heights[::-1] ** 1.6
        steps = np.concatenate([-ladder[::-1], ladder])
        lines = np.arange(len(origins))

        def along(trial_steps: Array) -> tuple[Survey, Array]:
            points = origins[:, None] + trial_steps[..., None] * headings[:, None]
            found = self.survey(points.reshape(-1, 3))
            best = found.values.reshape(len(lines), -1).argmax(axis=1)
            rows = lines * trial_steps.shape[-1] + best
            return Survey._make(column[rows] for column in found), best

        _, rung = along(steps)
        fenced = np.concatenate([2 * steps[:1], steps, 2 * steps[-1:]])
        before, best, after = (fenced[rung + offset, None] for offset in range(3))
        shares = np.arange(rungs) / rungs
        closer = np.hstack([best + shares * (before - best), best + shares[1:] * (after - best)])
        return along(closer)[0]
