"""Keeps what the ledger says of dated days up to date, so that a morning need not learn it."""

import zlib
from collections import defaultdict
from dataclasses import replace
from datetime import date

import numpy as np

from perishgui.demand.baseline import baseline
from perishgui.demand.closures import Closure, Trading
from perishgui.demand.dated import DatedDemand
from perishgui.demand.dated_history import clean_open_days
from perishgui.demand.history import History
from perishgui.demand.learning import Pupil, learn_profiles
from perishgui.demand.occasions import occasions
from perishgui.demand.outlook import Outlook, outlook
from perishgui.demand.profile import NO_PROFILE
from perishgui.ledger.book import DAYS_KEPT, Kind
from perishgui.ledger.coverage import Coverage
from perishgui.progress import SILENT, Progress
from perishgui.project import Entry, Project

_NOTICE = 21
# Knowing nothing of a rush yet, the ledger underrates the chance that it emptied the shelf.
_PERHAPS_SOLD_OUT = 0.1


def with_profiles(project: Project, progress: Progress = SILENT) -> Project:
    """Call it after a change to the ledger, the calendar or the range. No plan is outdated.

    It learns from whole weeks, and returns the same project unless they or their events changed.
    """
    coverage = project.coverage()
    checksum = _checksum(project, coverage)
    if all(entry.profile.checksum == checksum for entry in project.entries):
        return project
    profiles = [NO_PROFILE] * len(project.entries)
    if checksum:
        pupils = []
        for index, entry in enumerate(project.entries):
            progress.part(0, 2).advance(index / len(profiles), "Reading the ledger")
            pupils.append(_pupil(project, entry, coverage))
        found = learn_profiles(pupils, project.calendar.country, progress.part(1, 2))
        profiles = [replace(profile, checksum=checksum) for profile in found]
    entries = (replace(e, profile=p) for e, p in zip(project.entries, profiles, strict=True))
    return replace(project, entries=tuple(entries))


def suggested_closures(project: Project, days: range) -> list[Closure]:
    """Holidays on which a store sold nothing in earlier years, unless the calendar settles them.

    To confirm one, add its `event` to the calendar.
    """
    if not occasions(project.calendar.country, days):
        return []
    stores, found = defaultdict(list), []
    for entry in project.entries:
        stores[entry.scenario.store].append(entry)
    for store, entries in stores.items():
        tables = (entry.book.columns(Kind.SALES) for entry in entries)
        trading = Trading.of(History(units, price, day) for day, units, price, _ in tables)
        if trading and (ahead := range(max(days.start, trading.days.stop), days.stop)):
            schedule = project.calendar.of(entries[0].scenario)
            likely = trading.likely_closures(project.calendar.country, store, ahead)
            found += [each for each in likely if not each.is_settled_by(schedule)]
    return sorted(found, key=lambda closure: closure.day)


def coming_closures(project: Project) -> list[Closure]:
    """Those of the weeks after the last recorded sales, in time for the orders before them."""
    last = max((entry.book.days(Kind.SALES).last for entry in project.entries), default=0)
    days = range(last + 1, last + 1 + _NOTICE) if last > 0 else range(0)
    return suggested_closures(project, days)


def ledger_history(found: Outlook, sold_out_from: float = 0.5) -> History:
    """The days with known sales, and the reduced ones that took the place of others."""
    days, sales = found.estimate.days, found.estimate.sales
    rows = np.flatnonzero(np.isfinite(sales.full_price[:-1]))
    price, units = sales.price[rows], sales.full_price[rows].round(4)
    replaced = found.estimate.replaced * sales.reduced[rows]
    units += replaced if (units % 1).any() else np.diff(replaced.cumsum().round(), prepend=0)
    if has_price := bool((priced := np.isfinite(price)).any()):
        # A day without sales had the price of the last day with some.
        price = price[priced][np.maximum(priced.cumsum() - 1, 0)]
    return History(
        units, price if has_price else np.ones(len(rows)),
        (days.start + rows).astype(float),
        sold_out=found.estimate.trace.sold_out[rows] > sold_out_from,
        has_price=has_price,
    )  # fmt: skip


def _pupil(project: Project, entry: Entry, coverage: Coverage) -> Pupil:
    scenario, base = entry.scenario, None
    if Kind.SALES in entry.book.packed:
        # Without the last profile, so that the same records always teach the same.
        dated = DatedDemand(scenario, project.calendar.of(scenario))
        monday = date.fromordinal(_end_of_whole_weeks(entry, coverage))
        found = outlook(dated, None, entry.book, coverage.of(scenario), monday, DAYS_KEPT, 1)
        history = clean_open_days(ledger_history(found, _PERHAPS_SOLD_OUT), dated.schedule).history
        base = baseline(history, dated.schedule, scenario.list_price)
    return Pupil(scenario.name, scenario.category, base)


def _end_of_whole_weeks(entry: Entry, coverage: Coverage) -> int:
    """The Monday after the last Sunday that the store's sales have reached."""
    return coverage.sales_days(entry.scenario.store).last // 7 * 7 + 1


def _checksum(project: Project, coverage: Coverage) -> int:
    """0 if there is nothing to learn from."""
    selling = [entry for entry in project.entries if Kind.SALES in entry.book.packed]
    if not (selling and project.daily):
        return 0
    checksum, ends = 0, [_end_of_whole_weeks(entry, coverage) for entry in selling]
    for entry, end in zip(selling, ends, strict=True):
        checksum = zlib.crc32(entry.book.columns(Kind.SALES, range(end)).tobytes(), checksum)
    end = max(ends)
    past = [event for event in project.calendar.events if event.first.toordinal() < end]
    products = [(s.name, s.store, s.category) for s in project.scenarios]
    return zlib.crc32(repr((end, project.calendar.country, past, products)).encode(), checksum) or 1
