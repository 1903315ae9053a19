"""The weeks that have passed, for many products, and what is to be said of them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from perishgui.analysis.week_figures import WeekFigures, week_figures
from perishgui.arrays import Array
from perishgui.errors import InputError
from perishgui.ledger.book import Kind
from perishgui.model.units import Units, counted
from perishgui.model.week import span_name
from perishgui.morning.confirming import check_daily
from perishgui.progress import SILENT, Progress
from perishgui.project import Entry, Project

# A profit this near the plan's is level with it.
_ON_PLAN = 0.005
_NO_SALES = "No sales are recorded yet. Bring in a till export, or run perishgui record --sales."


class By(StrEnum):
    WEEK = "week"
    STORE = "store"
    CATEGORY = "category"
    PRODUCT = "product"


class Review(NamedTuple):
    """`figures` has the fields of `Figures` by entry and week, and `weeks` are the Mondays."""

    entries: Sequence[Entry]
    weeks: list[date]
    figures: Array
    last_day: date

    @property
    def total(self) -> WeekFigures:
        return WeekFigures.of(self.figures)

    @property
    def weekly(self) -> list[WeekFigures]:
        return list(map(WeekFigures.of, self.figures.sum(axis=0)))

    def grouped(self, by: By) -> Iterator[tuple[date | str, WeekFigures]]:
        """Weeks in their order, and the others in the project's."""
        if by is By.WEEK:
            yield from zip(self.weeks, self.weekly, strict=True)
            return
        rows = defaultdict(list)
        for row, entry in enumerate(self.entries):
            rows[getattr(entry.scenario, "title" if by is By.PRODUCT else by) or ""].append(row)
        for label, own in rows.items():
            yield label, WeekFigures.of(self.figures[own])

    def sentence(self, units: Units) -> str:
        total = self.total
        if not total.days:
            return "No sales are recorded for these products in these weeks."
        first = next(day for day, week in zip(self.weeks, self.weekly, strict=True) if week.days)
        outcome = "profit" if total.profit >= 0 else "loss"
        return (
            f"From {span_name(first, self.last_day)} the till took "
            f"{'about ' if total.unpriced_days else ''}{units.money(total.takings, True)}, for "
            f"an estimated {outcome} of {units.money(abs(total.profit), True)}"
            f"{_against_plan(total, units)}; {_waste(total)}."
        )


class Reviewer:
    """Keeps each product's figures, so that another filter or an edit is answered at once."""

    def __init__(self) -> None:
        # By the entry's key, with all that they depend on.
        self._known: dict[int, tuple[object, Array]] = {}

    def review(
        self,
        project: Project,
        entries: Sequence[Entry],
        weeks: int | None,
        progress: Progress = SILENT,
    ) -> Review:
        """The latest `weeks`, of which the last may be running, or all."""
        twins = project.repeated_keys
        check_daily(project)
        sold = [days for e in project.entries if (days := e.book.days(Kind.SALES)).bits]
        if not sold:
            raise InputError(_NO_SALES)
        first, last = min(days.first for days in sold), max(days.last for days in sold)
        mondays = range(first - (first - 1) % 7, last + 1, 7)[-(weeks or 0) :]
        entries = [e for e in entries if Kind.SALES in e.book.packed and e.key not in twins]
        figures = np.zeros((len(entries), len(mondays), len(WeekFigures._fields)))
        coverage = project.coverage()
        for row, entry in enumerate(entries):
            progress.advance(row / len(entries), "Reading the ledger")
            basis = entry, mondays, coverage.of(entry.scenario), project.calendar.of(entry.scenario)
            known = self._known.get(entry.key)
            if not known or known[0] != basis:
                known = basis, week_figures(project, entry, coverage, mondays)
            self._known[entry.key], figures[row] = known, known[1]
        # One store's sales may end before another's.
        last = max((coverage.of(entry.scenario).sales.last for entry in entries), default=last)
        starts = list(map(date.fromordinal, mondays))
        return Review(entries, starts, figures, date.fromordinal(last))


def notes(f: WeekFigures, is_one_week: bool) -> list[str]:
    """What a row's figures rest on, where its columns do not show that."""
    if not f.days:
        return ["No sales are recorded." if f.missing_days else "Nothing was on sale."]
    found = []
    if f.is_part and is_one_week:
        found.append("Part week, against the plan for the same days.")
    if not f.shows_waste:
        rest = "allows for the planned share" if f.has_plan else "is before waste"
        found.append(f"No record shows {'all the' if f.waste else 'the'} waste, so profit {rest}.")
    if f.unpriced_days:
        found.append("Sales without a price count at the usual one.")
    if f.unplanned_days:
        found.append("Some products have no plan." if f.has_plan else "No plan.")
    if f.special_days and is_one_week:
        found.append("Had an offer or event, unlike the plan.")
    return found


def _against_plan(total: WeekFigures, units: Units) -> str:
    if total.lead is None:
        return ", with no plan to compare"
    whose = " for the products that have one" if total.unplanned_days else ""
    if abs(total.lead) <= _ON_PLAN * abs(total.planned_profit):
        return f", which is level with the plan{whose}"
    side = "above" if total.lead > 0 else "below"
    return f", which is {units.money(abs(total.lead), True)} {side} the plan{whose}"


def _waste(total: WeekFigures) -> str:
    if total.waste is None:
        rest = "the planned share is assumed" if total.has_plan else "none is counted"
        return f"no record shows the waste, so {rest}"
    parts = []
    if total.has_waste_log:
        parts.append(counted(round(total.recorded_waste), "recorded unit"))
    if total.estimated_waste >= 0.5 or not parts:
        amount = round(total.estimated_waste)
        parts.append(f"an estimated {f'{amount:,} more' if parts else counted(amount, 'unit')}")
    blind = total.blind_days / total.days
    rest = "" if total.shows_waste else f", and is unknown on {blind:.0%} of days"
    return f"waste was {' and '.join(parts)}{rest}"
