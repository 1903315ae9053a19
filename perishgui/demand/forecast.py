"""The sales to expect after a history ends, if the price stays at its regular level."""

from calendar import monthrange
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.demand import noise
from perishgui.demand.dated import Lift
from perishgui.demand.fitted import ShopFit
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


class Forecast(NamedTuple):
    """`units` is the mean, and `low` to `high` an 80% interval. Undated rows are numbered on."""

    periods: list[date | int]
    units: Array
    low: Array
    high: Array
    lifts: Sequence[Lift] = ()


def forecast(fit: ShopFit, periods: int = HORIZON) -> Forecast:
    if (demand := fit.demand) is None:
        raise InputError(" ".join(fit.warnings))
    coming, level = _coming(fit, periods), demand.typical.sales
    units, lifts = np.full(periods, level), []
    if fit.last_day is not None and fit.history.weekday is not None:
        days = range(fit.last_day + 1, fit.last_day + 1 + periods)
        likely = (closure.event for closure in fit.closures)
        schedule = replace(fit.effects.schedule, events=(*fit.effects.schedule.events, *likely))
        effects = fit.effects._replace(schedule=schedule)
        units, lifts = level * effects.factors(days), effects.lifts(days)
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
    return Forecast(coming, units, low * (units > 0), high * (units > 0), lifts)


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
