"""The sales to expect after a history ends, if the price stays at its regular level."""

from calendar import monthrange
from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date, timedelta
from math import prod
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.demand import noise
from perishgui.demand.closures import Closure
from perishgui.demand.dated import DatedEffects, Lift, LiftSource
from perishgui.demand.fitted import GroupFit, ShopFit
from perishgui.demand.history import History
from perishgui.demand.level import HORIZON
from perishgui.errors import InputError
from perishgui.model.inputs import Input, Kind, Section

PERIODS_AHEAD = Input(
    "Periods", Section.OTHER, "how many periods to forecast", kind=Kind.WHOLE, low=1, high=366
)
_MONTH = range(28, 32)
# From this many whole units a period, the steps between counts no longer shape the interval.
_BUSY = 15
_ROWS_WORTH_THE_LAW = 30
_SOURCES = {
    LiftSource.LEARNT: "",
    LiftSource.TYPED: " (your factor)",
    LiftSource.ASSUMED: " (assumed from the elasticity)",
    LiftSource.UNKNOWN: " (no past to learn from: give it a factor)",
}


class Forecast(NamedTuple):
    """`units` is the mean, and `low` to `high` an 80% interval. Undated rows are numbered on."""

    periods: list[date | int]
    units: Array
    low: Array
    high: Array


class NamedForecast(NamedTuple):
    """One product's, with what explains it. With no `figures`, `error` says why.

    `closed` are the calendar's closed days, and `closures` those that only the past suggests.
    """

    name: str
    figures: Forecast | None
    price: float | None = None
    lifts: Sequence[Lift] = ()
    closed: Collection[date] = ()
    closures: Sequence[Closure] = ()
    notes: str = ""
    error: str = ""

    def lift_on(self, period: date | int) -> tuple[float | None, str]:
        """The factor against a usual such weekday, and its cause. None on an ordinary day."""
        if period in self.closed:
            return 0.0, "Closed"
        lifts = [lift for lift in self.lifts if lift.day == period]
        causes = [lift.cause + _SOURCES[lift.source] for lift in lifts]
        return prod(lift.factor for lift in lifts) if lifts else None, "; ".join(causes)


def named_forecast(fit: GroupFit, periods: int) -> NamedForecast:
    shop = fit.primary
    if shop.demand is None:
        return NamedForecast(fit.name, None, error=fit.error)
    days = _coming_days(shop, periods)
    effects = _with_likely_closures(shop, days)
    return NamedForecast(
        fit.name, forecast(shop, periods),
        shop.demand.typical.price if shop.history.has_price else None, effects.lifts(days),
        effects.closed_dates(days), _unconfirmed(shop, days), " ".join(shop.warnings),
    )  # fmt: skip


def forecast(fit: ShopFit, periods: int = HORIZON) -> Forecast:
    if (demand := fit.demand) is None:
        raise InputError(" ".join(fit.warnings))
    coming, level = _coming(fit, periods), demand.typical.sales
    units = np.full(periods, level)
    if days := _coming_days(fit, periods):
        units *= _with_likely_closures(fit, days).factors(days)
    # The chance in a count grows with the sales, and the rest with their square.
    chance = (demand.forecast_error**2 - demand.variability**2) * level
    variance = chance * units + (demand.variability * units) ** 2
    low, high = noise.interval(units, variance, demand.whole_units)
    if not demand.whole_units or level >= _BUSY:
        # Real errors have longer or shorter tails than the law, and a long record shows which.
        trust = len(fit.history) / (len(fit.history) + _ROWS_WORTH_THE_LAW)
        low, high = (
            law + trust * (seen * units - law)
            for law, seen in zip((low, high), demand.band, strict=True)
        )
        if demand.whole_units:
            low, high = np.minimum(low.round(), np.floor(units)), high.round()
    return Forecast(coming, units, low * (units > 0), high * (units > 0))


def _coming_days(fit: ShopFit, periods: int) -> range:
    """Empty unless the history is by the day."""
    if fit.last_day is None or fit.history.weekday is None:
        return range(0)
    return range(fit.last_day + 1, fit.last_day + 1 + periods)


def _unconfirmed(fit: ShopFit, days: range) -> list[Closure]:
    coming = (each for each in fit.closures if each.day.toordinal() in days)
    return [each for each in coming if not each.is_settled_by(fit.effects.schedule)]


def _with_likely_closures(fit: ShopFit, days: range) -> DatedEffects:
    schedule, likely = fit.effects.schedule, (each.event for each in _unconfirmed(fit, days))
    return fit.effects._replace(schedule=replace(schedule, events=(*schedule.events, *likely)))


def _coming(fit: ShopFit, periods: int) -> list[date | int]:
    steps = range(1, periods + 1)
    if fit.last_day is None:
        return [len(fit.history) + fit.skipped + step for step in steps]
    return [_after(date.fromordinal(fit.last_day), fit.history, step) for step in steps]


def _after(last: date, history: History, steps: int) -> date:
    if history.spacing not in _MONTH:
        return last + timedelta(steps * history.spacing)
    year, month = divmod(12 * last.year + last.month - 1 + steps, 12)
    return date(year, month + 1, min(last.day, monthrange(year, month + 1)[1]))
