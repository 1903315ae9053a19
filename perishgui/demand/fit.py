"""Fits today's demand to a history, and says what the history cannot tell."""

from collections.abc import Sequence

import numpy as np

from perishgui.arrays import Array
from perishgui.demand import weekdays
from perishgui.demand.assumptions import ELASTICITY, STOCK_EFFECT, Assumptions
from perishgui.demand.dated_history import DatedHistory, dated_histories
from perishgui.demand.estimator import Curve, in_whole_units
from perishgui.demand.evidence import Evidence, Peers, evidence_of, peers_of
from perishgui.demand.fitted import Demand, GroupFit, HoldOut, Observation, ShopFit
from perishgui.demand.history import Group, History
from perishgui.demand.level import HORIZON, misses, running_level
from perishgui.demand.noise import beyond_chance
from perishgui.demand.regular_price import regular_price
from perishgui.demand.shrinkage import Gaussian
from perishgui.model.calendar import NO_CALENDAR, Calendar
from perishgui.model.units import counted, quantity
from perishgui.model.week import WEEKDAYS
from perishgui.progress import SILENT, Progress
from perishgui.steady import shelf

__all__ = ["GroupFit", "fit_groups", "fit_shop"]

_RECENT_STOCKS = 56


def fit_groups(
    groups: Sequence[Group],
    assumptions: Assumptions,
    progress: Progress = SILENT,
    doubts: Sequence[str] = (),
    calendar: Calendar = NO_CALENDAR,
) -> list[GroupFit]:
    """`doubts` are about the table as a whole, and join the warnings of every fit."""
    dated = dated_histories(groups, calendar, progress.part(0, 2))
    return fit_dated(groups, dated, assumptions, progress.part(1, 2), doubts)


def fit_dated(
    groups: Sequence[Group],
    dated: Sequence[DatedHistory],
    assumptions: Assumptions,
    progress: Progress = SILENT,
    doubts: Sequence[str] = (),
) -> list[GroupFit]:
    """For groups whose dated effects are known."""
    found = []
    for index, each in enumerate(dated):
        progress.advance(0.7 * index / len(groups), f"Fitting {index + 1:,} of {len(groups):,}")
        found.append(evidence_of(each.cleaned, each.weights))
    peers = peers_of(groups, found)

    fits, multiple = [], assumptions.stock_multiple
    for index, (group, evidence) in enumerate(zip(groups, found, strict=True)):
        text = f"Forecasting {index + 1:,} of {len(groups):,}"
        progress.advance(0.7 + 0.3 * index / len(groups), text)
        primary = _today(evidence, dated[index], peers[index], assumptions.typical_stock, multiple)
        primary.warnings.extend([*doubts, *group.warnings])
        secondary = None
        if group.secondary is not None:
            secondary = fit_shop(group.secondary, assumptions.typical_discount_stock, multiple)
        labels = group.product, group.store, group.category, group.description
        fits.append(GroupFit(group.name, primary, secondary, *labels))
    return fits


def fit_shop(
    raw: History, typical_stock: float | None = None, stock_multiple: float = 2
) -> ShopFit:
    """The typical stock, or else the multiple, is used only if the history has no stock."""
    (dated,) = dated_histories([Group("", raw)], NO_CALENDAR)
    evidence = evidence_of(dated.cleaned, dated.weights)
    return _today(evidence, dated, Peers(), typical_stock, stock_multiple)


def _today(
    evidence: Evidence, dated: DatedHistory, peers: Peers, stock: float | None, multiple: float
) -> ShopFit:
    cleaned, curve = evidence.cleaned, evidence.curve
    history, warnings, notes = cleaned.history, cleaned.warnings, cleaned.notes
    if curve is None:
        return ShopFit(history, cleaned.skipped, None, warnings, notes)

    elasticity, elasticity_se = _elasticity(evidence, curve, peers.elasticity)
    if refusal := evidence.refused.get(STOCK_EFFECT):
        warnings.append(
            f"{refusal.reason}, so what a fuller shelf sells (the stock effect) was not measured."
        )
    price, factors = regular_price(history.price), None
    # A vague elasticity would add more error to the level than the promotions that it takes out.
    response = 0 if elasticity_se is None else elasticity / (1 + elasticity_se**2)
    exposure = (history.price / price) ** -response * history.dated_factors
    if evidence.pattern:
        open_week = weekdays.believed(evidence.pattern, peers.pattern)
        exposure = exposure * open_week[history.weekday]
        factors = np.where(np.isin(range(7), cleaned.closed_weekdays), 0, open_week)
    level = running_level(curve.rates, exposure, dated.weights)
    rate = level[-1] * (1 if factors is None else (average := factors[factors > 0].mean()))

    stock_is_known = history.stock is not None or (stock or 0) >= rate
    if history.stock is None:
        typical = Observation(_assumed_stock(rate, stock, multiple, warnings), float(rate), price)
        per_rate = np.ones(len(history))
    else:
        stock = float(np.median(history.stock[-_RECENT_STOCKS:]))
        typical = Observation(*shelf.observation(stock, rate, np.array(curve.stock_effect)), price)
        per_rate = history.stock**curve.stock_effect
    whole = in_whole_units(history)
    terms = len(dated.effects.profile.season + dated.effects.profile.weekend)
    missed = misses(curve.rates, curve.unseen, exposure, level, per_rate, terms)
    hold_out = _hold_out(history, curve.sales(history.stock, np.roll(level, HORIZON) * exposure))
    if hold_out and hold_out.fitted > 1.1 * hold_out.naive + 1:
        warnings.append("On the latest fifth, a naive forecast beats the fit.")
    error = float(np.sqrt(missed.total))
    variability = beyond_chance(missed.total, missed.chance, len(history)) if whole else error
    demand = Demand(
        curve.stock_effect, elasticity, curve.stock_effect_se, elasticity_se, typical,
        None if factors is None else tuple((factors / average).round(3).tolist()),
        min(variability, error), error, missed.band, whole, stock_is_known,
        curve.sales(history.stock, curve.modelled), hold_out,
    )  # fmt: skip
    notes += _reminders(history, demand)
    week = demand.weekday_factors or dated.effects.week
    effects = dated.effects._replace(week=week, elasticity=elasticity)
    return ShopFit(
        history, cleaned.skipped, demand, warnings, notes, cleaned.last_day, effects, dated.closures
    )


def _elasticity(
    evidence: Evidence, curve: Curve, category: Gaussian | None
) -> tuple[float, float | None]:
    """Its own, or the category's as far as its own is vague, or else the assumed one."""
    warnings, own = evidence.cleaned.warnings, evidence.elasticity
    if refusal := evidence.refused.get(ELASTICITY):
        # A history that rules the usual value out is no better served by its category's.
        if category is None or not refusal.value:
            warnings.append(
                f"{refusal.reason}, so the response to price (the elasticity) was not measured."
            )
            return refusal.value, None
        warnings.append(f"{refusal.reason}, so the response to price is that of its category.")
        return float(category.value), float(np.sqrt(category.variance))
    if doubt := ELASTICITY.doubt(curve.elasticity, curve.elasticity_se or 0):
        warnings.append(doubt + " It leans on that of its category." * bool(category))
        if own and category:
            own = own.towards(category)
            return float(own.value), float(np.sqrt(own.variance))
    return curve.elasticity, curve.elasticity_se


def _assumed_stock(
    sales: float, stock: float | None, multiple: float, warnings: list[str]
) -> float:
    if stock is not None and stock < sales:
        warnings.append(
            f"The typical opening stock is below the typical sales: it is taken as "
            f"{quantity(multiple * sales)}, {multiple:g} times the sales."
        )
    return stock if stock and stock >= sales else float(multiple * sales)


def _reminders(history: History, demand: Demand) -> list[str]:
    notes = []
    if demand.stock_effect_se is not None:
        control = (
            "Weekday is controlled for, but"
            if demand.weekday_factors
            else "With no control for weekday,"
        )
        notes.append(f"{control} stocking up before busy days inflates the stock effect.")
    if closed := [WEEKDAYS[d] for d, f in enumerate(demand.weekday_factors or ()) if not f]:
        notes.append(f"Taken as closed on {'/'.join(closed)}.")
    if history.price.max() == 1 > history.price.min():
        notes.append("Prices peak at exactly 1: if they are multipliers, so is the list price.")
    if zeros := int((history.units == 0).sum()):
        notes.append(f"{counted(zeros, 'period')} with no sales: kept, as zeros.")
    return notes


def _hold_out(history: History, forecasts: Array) -> HoldOut | None:
    """The naive forecast repeats the last like period's sales."""
    late = slice(len(history) * 4 // 5, None)
    units, weekday = history.units, history.weekday
    if not (sold := units[late].sum()):
        return None
    naive = np.roll(units, HORIZON)
    for day in () if weekday is None else range(7):
        rows = np.flatnonzero(weekday == day)
        naive[rows[1:]] = units[rows[:-1]]
    return HoldOut(*(float(100 * np.abs(f - units)[late].sum() / sold) for f in (forecasts, naive)))
