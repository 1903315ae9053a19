"""The share of stickered stock that sold: the evidence behind the learnt discount shop."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.ledger.book import Kind
from perishgui.ledger.reduced import POINTS
from perishgui.ledger.sticker_days import StickerDays
from perishgui.model.units import counted, listed
from perishgui.progress import SILENT, Progress
from perishgui.project import Entry, Project
from perishgui.refresh.from_stickers import DAYS_BACK, sample_of

# A sentence names the stickers with this share of the stock.
_WORTH_NAMING = 0.05


class SellThrough(NamedTuple):
    """Of one sticker. `days` counts each product's by itself.

    It is `recorded` if the stickers were confirmed and the waste was logged. Units that were
    `deepened` in the evening count under the deeper sticker again.
    """

    category: str | None
    percent_off: float
    recorded: bool
    days: int
    sold: float
    deepened: float
    thrown_away: float

    @property
    def stickered(self) -> float:
        return self.sold + self.deepened + self.thrown_away

    @property
    def sold_percent(self) -> float:
        return 100 * self.sold / self.stickered


class StickerEvidence(NamedTuple):
    """The rows of `overall` have no category."""

    overall: list[SellThrough]
    by_category: list[SellThrough]

    @property
    def sentence(self) -> str:
        """From what was recorded, unless most of the stock is only estimated."""
        if not self.overall:
            return "The ledger does not show yet how much stickered stock sells."
        rows = max(
            ([row for row in self.overall if row.recorded is kind] for kind in (True, False)),
            key=lambda rows: sum(row.stickered for row in rows),
        )
        sold = sum(row.sold for row in rows)
        total = sold + sum(row.thrown_away for row in rows)
        named = [row for row in rows if row.stickered >= _WORTH_NAMING * total]
        shares = [f"{row.sold_percent:.0f}% at {row.percent_off:g}% off" for row in named]
        each = f": {listed(shares)}" if len(shares) > 1 else ""
        if len(shares) > 1 and any(row.deepened for row in rows):
            each += ", where what is stickered again counts twice"
        return (
            f"Of {'' if rows[0].recorded else 'an estimated '}"
            f"{counted(round(total), 'stickered unit')}, {sold / (total or 1):.0%} sold{each}."
        )


def sticker_evidence(
    project: Project, entries: Sequence[Entry], days: int = DAYS_BACK, progress: Progress = SILENT
) -> StickerEvidence:
    """For that many days up to each store's last sales, apart from those of promotions."""
    overall: dict[tuple[None, float, bool], Array] = defaultdict(lambda: np.zeros(4))
    by_category: dict[tuple[str | None, float, bool], Array] = defaultdict(lambda: np.zeros(4))
    coverage = project.coverage()
    for index, entry in enumerate(entries):
        progress.advance(index / len(entries), "Reading the ledger")
        if Kind.SALES in entry.book.packed and project.daily:
            found, s = sample_of(project, entry, coverage, days).days, entry.scenario
            for percent, recorded, sums in _sums(found, s.discount_steps or ()):
                overall[None, percent, recorded] += sums
                by_category[s.category, percent, recorded] += sums
    rows = (
        [SellThrough(*key, int(sums[0]), *sums[1:].round(3).tolist()) for key, sums in each.items()]
        for each in (overall, by_category)
    )
    return StickerEvidence(*(sorted(each, key=_order) for each in rows))


def _sums(days: StickerDays, steps: Sequence[float]) -> Iterator[tuple[float, bool, Array]]:
    is_deepened = (days.early > 0) & (days.late > days.early + POINTS)
    early_sold = (days.sold - days.sold_late) * is_deepened
    none, recorded = np.zeros(len(days.at)), np.tile(days.is_confirmed & days.is_logged, 2)
    units = np.hstack(
        [[early_sold, days.deepened, none], [days.sold - early_sold, none, days.binned]]
    )
    percents = np.r_[days.early, days.late]
    rounded = 5 * (percents / 5).round()
    for step in steps:
        rounded[np.abs(percents - step) <= POINTS] = step
    had_stock = units.sum(axis=0) >= 0.01
    for percent, kind in set(zip(rounded[had_stock], recorded[had_stock], strict=True)):
        own = had_stock & (rounded == percent) & (recorded == kind)
        yield float(percent), bool(kind), np.r_[own.sum(), units[:, own].sum(axis=1)]


def _order(row: SellThrough) -> tuple[str, bool, float]:
    return row.category or "", not row.recorded, row.percent_off
