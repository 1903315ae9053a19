"""How a shelf's lots are grouped and coloured, on screen and on paper."""

from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QColor

from perishgui.answers.profiles import ShelfProfile
from perishgui.arrays import Array
from perishgui.ui.kit.theme import blend

_MAX_BANDS = 7
PRIMARY_SHADES, SECONDARY_SHADES = ("#8FCBEF", "#0B5C94"), ("#F7C873", "#A85A00")


class Band(NamedTuple):
    """`top` is the band's upper edge: it and everything older."""

    name: str
    top: Array
    colour: QColor


def age_bands(shelf: ShelfProfile, shades: tuple[str, str], period: str) -> list[Band]:
    """Newest and tallest first, so that each band can be painted over the one before."""
    count = len(shelf.ages)
    # The newest lot sells most, so it always has a band to itself.
    starts = sorted({0, *np.linspace(1, count, _MAX_BANDS, dtype=int).tolist()} - {count})
    bands = []
    for index, (start, stop) in enumerate(zip(starts, [*starts[1:], count], strict=True)):
        first, last = shelf.ages[start], shelf.ages[stop - 1]
        name = f"{period} {first}" if first == last else f"{period}s {first}–{last}"
        colour = blend(*shades, index / max(len(starts) - 1, 1))
        bands.append(Band(name, shelf.lots[start:].sum(axis=0), colour))
    return bands
