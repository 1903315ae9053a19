"""Sales histories with what the calendar did to each of their days, ready for a fit."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.baseline import baseline
from perishgui.demand.cleaning import Cleaned, clean
from perishgui.demand.closures import Closure, Trading
from perishgui.demand.dated import DatedEffects
from perishgui.demand.history import Group, History
from perishgui.demand.learning import Pupil, learn_profiles
from perishgui.demand.regular_price import regular_price
from perishgui.model.calendar import Calendar, Schedule
from perishgui.progress import SILENT, Progress

_YEAR_AHEAD = 367
# A planner's factor of 0 would make any sale on that day infinitely many.
_LEAST_FACTOR = 0.05


class DatedHistory(NamedTuple):
    """`weights` are what each row says about ordinary days."""

    cleaned: Cleaned
    weights: Array
    effects: DatedEffects
    closures: Sequence[Closure] = ()

    @classmethod
    def of(
        cls, cleaned: Cleaned, effects: DatedEffects, closures: Sequence[Closure] = ()
    ) -> "DatedHistory":
        history = cleaned.history
        if history.day is None or history.weekday is None or not len(history):
            return cls(cleaned, np.ones(len(history)), DatedEffects())
        days, price = _span(history), history.price
        at = history.day.astype(int) - days.start
        # A promotion's price has done its work in the factor, so the last regular one stands in.
        regular = effects.schedule.shares_off(days, effects.list_price)[at] == 0
        if regular.any():
            price = price[regular][np.maximum(regular.cumsum() - 1, 0)]
        factors = np.maximum(effects.beyond_weekday(days)[at], _LEAST_FACTOR)
        cleaned = replace(cleaned, history=replace(history, price=price, dated=factors))
        return cls(cleaned, effects.weights(days)[at], effects, closures)


class _Labels(NamedTuple):
    name: str
    description: str | None
    store: str | None
    category: str | None
    supplier: None = None


def dated_histories(
    groups: Sequence[Group], calendar: Calendar, progress: Progress = SILENT
) -> list[DatedHistory]:
    """Learns the groups' profiles together."""
    stores, shut, closures = defaultdict(list), {}, {}
    for group in groups:
        stores[group.store].append(group.primary)
    for store, histories in stores.items():
        if trading := Trading.of(histories):
            shut[store] = trading.closed_days(calendar.country)
            ahead = range(trading.days.stop, trading.days.stop + _YEAR_AHEAD)
            closures[store] = trading.likely_closures(calendar.country, store, ahead)

    cleaned, effects, pupils = [], [], []
    for index, g in enumerate(groups):
        progress.part(0, 2).advance(index / len(groups), "Learning holidays and seasons")
        name = g.product or g.name
        schedule = calendar.of(_Labels(name, g.description, g.store, g.category))
        cleaned.append(each := clean_open_days(g.primary, schedule, shut.get(g.store, ())))
        price = _list_price(each.history, schedule)
        base = baseline(each.history, schedule, price)
        pupils.append(Pupil(name, g.category, base))
        week = base.week.tolist() if base else DatedEffects().week
        effects.append(DatedEffects(schedule, week=week, list_price=price))
    profiles = learn_profiles(pupils, calendar.country, progress.part(1, 2))
    return [
        DatedHistory.of(each, own._replace(profile=profile), closures.get(group.store, ()))
        for group, each, own, profile in zip(groups, cleaned, effects, profiles, strict=True)
    ]


def clean_open_days(history: History, schedule: Schedule, shut: Sequence[int] = ()) -> Cleaned:
    """Without the days that the calendar has as closed, nor those that were seen to be `shut`."""
    if history.day is None or not schedule.events:
        return clean(history, shut)
    days = _span(history)
    return clean(history, [*shut, *(days.start + np.flatnonzero(schedule.closed(days)))])


def _list_price(history: History, schedule: Schedule) -> float:
    if history.day is None or not len(history):
        return 1.0
    days = _span(history)
    regular = schedule.shares_off(days, np.inf)[history.day.astype(int) - days.start] == 0
    return regular_price(history.price[regular] if regular.any() else history.price)


def _span(history: History) -> range:
    days = () if history.day is None else history.day[np.isfinite(history.day)]
    return range(int(np.min(days)), int(np.max(days)) + 1) if len(days) else range(0)
