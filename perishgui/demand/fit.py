"""Fits demand to a history, and says what the history cannot tell."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from perishgui.demand.assumptions import ELASTICITY, STOCK_EFFECT, Assumptions, Exponent
from perishgui.demand.cleaning import Cleaned, clean
from perishgui.demand.estimator import Curve, estimate
from perishgui.demand.history import Group, History
from perishgui.model import shelf
from perishgui.model.demand import scale_from_observation
from perishgui.model.shelf import Array
from perishgui.model.units import counted, quantity
from perishgui.model.week import WEEKDAYS
from perishgui.progress import SILENT, Progress

MIN_ROWS, FEW_ROWS = 15, 60
# A smaller spread of logarithms is rounding, not movement.
_LEAST_MOVEMENT = 0.003


class Observation(NamedTuple):
    stock: float
    sales: float
    price: float


class HoldOut(NamedTuple):
    """Absolute errors on the latest fifth of the history, in percent of its sales."""

    fitted: float
    naive: float


@dataclass(frozen=True)
class Demand:
    """One shop's demand, ready for a scenario. An exponent with no standard error is assumed."""

    stock_effect: float
    elasticity: float
    stock_effect_se: float | None
    elasticity_se: float | None
    typical: Observation
    weekday_factors: tuple[float, ...] | None
    variability: float
    fitted_sales: Array
    hold_out: HoldOut | None

    @property
    def scale(self) -> float:
        return scale_from_observation(*self.typical, self.stock_effect, self.elasticity)


@dataclass(frozen=True)
class ShopFit:
    """`warnings` are reasons for doubt, or for there being no `demand`. `notes` only inform."""

    history: History
    skipped: int
    demand: Demand | None
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


class GroupFit(NamedTuple):
    name: str
    primary: ShopFit
    secondary: ShopFit | None

    @property
    def error(self) -> str:
        return "" if self.primary.demand else " ".join(self.primary.warnings)

    @property
    def warnings(self) -> list[str]:
        discount = self.secondary.warnings if self.secondary else []
        return self.primary.warnings + [f"Discount shop: {warning}" for warning in discount]


def fit_groups(
    groups: Sequence[Group], assumptions: Assumptions, progress: Progress = SILENT
) -> list[GroupFit]:
    fits = []
    for index, group in enumerate(groups):
        progress.advance(index / len(groups), f"Fitting {index + 1:,} of {len(groups):,}")
        multiple, secondary = assumptions.stock_multiple, None
        primary = fit_shop(group.primary, assumptions.typical_stock, multiple)
        if group.secondary is not None:
            secondary = fit_shop(group.secondary, assumptions.typical_discount_stock, multiple)
        fits.append(GroupFit(group.name, primary, secondary))
    return fits


def fit_shop(
    raw: History, typical_stock: float | None = None, stock_multiple: float = 2
) -> ShopFit:
    """The typical stock, or else the multiple, is used only if the history has no stock."""
    cleaned = clean(raw)
    history, warnings, notes = cleaned.history, cleaned.warnings, cleaned.notes
    informative = int((~history.censored & (history.units > 0)).sum())
    if informative < MIN_ROWS:
        reason = (
            f"Too few rows: {informative} with sales that did not sell out, and a fit needs "
            f"{MIN_ROWS}."
        )
        return ShopFit(history, cleaned.skipped, None, [reason, *warnings], notes)
    if informative < FEW_ROWS:
        warnings.append(f"Too few rows to be sure: only {informative} with sales and no sell-out.")

    curve = _trusted_curve(history, warnings)
    if curve is None:
        reason = "No demand curve fits these rows. Check that the columns are the right ones."
        return ShopFit(history, cleaned.skipped, None, [reason, *warnings], notes)

    if history.stock is None:
        effect = STOCK_EFFECT.default
        typical = _assumed_observation(curve, typical_stock, stock_multiple, warnings)
    else:
        effect, stock = curve.stock_effect, float(np.median(history.stock))
        seen = shelf.observation(stock, np.array(curve.rate), np.array(effect))
        typical = Observation(*seen, curve.price)
    hold_out = _hold_out(history, curve)
    if hold_out and hold_out.fitted > 1.1 * hold_out.naive:
        warnings.append("On the latest fifth, a naive forecast beats the fit.")
    demand = Demand(
        effect,
        curve.elasticity,
        curve.stock_effect_se,
        curve.elasticity_se,
        typical,
        _weekday_factors(cleaned, curve, notes),
        curve.variability,
        curve.sales(history),
        hold_out,
    )
    return ShopFit(history, cleaned.skipped, demand, warnings, notes + _reminders(history, curve))


def _trusted_curve(history: History, warnings: list[str]) -> Curve | None:
    """Estimate both exponents. Any that cannot be believed is fixed, and the rest refitted."""
    fixed: dict[Exponent, float] = {}

    def assume(exponent: Exponent, reason: str, value: float | None = None) -> None:
        fixed[exponent] = exponent.default if value is None else value
        warnings.append(f"{reason}, so the {exponent.name} is set to {fixed[exponent]:g}.")

    if history.stock is None:
        assume(STOCK_EFFECT, "There is no stock column in use")
    elif np.log(history.stock).std() < _LEAST_MOVEMENT:
        assume(STOCK_EFFECT, "The opening stock never moved")
    if np.log(history.price).std() < _LEAST_MOVEMENT:
        assume(ELASTICITY, "The price never moved")

    while True:
        curve = estimate(history, fixed.get(STOCK_EFFECT), fixed.get(ELASTICITY))
        free = [exponent for exponent in (STOCK_EFFECT, ELASTICITY) if exponent not in fixed]
        if curve is None and not free:
            return None
        if curve is None:
            price_is_lost = len(free) == 1 or not estimate(history, STOCK_EFFECT.default, None)
            lost = free[-1] if price_is_lost else free[0]
            assume(lost, "The history cannot tell price, stock and weekday apart")
            continue
        found = {
            STOCK_EFFECT: (curve.stock_effect, curve.stock_effect_se or 0.0),
            ELASTICITY: (curve.elasticity, curve.elasticity_se or 0.0),
        }
        faults = [(each, fault) for each in free if (fault := each.fault(*found[each]))]
        for exponent, fault in faults:
            assume(exponent, fault, exponent.substitute(*found[exponent]))
        if not faults:
            warnings += filter(None, (each.doubt(*found[each]) for each in free))
            return curve


def _assumed_observation(
    curve: Curve, stock: float | None, multiple: float, warnings: list[str]
) -> Observation:
    sales = curve.rate
    if stock is None or stock < sales:
        problem = "is below the typical sales" if stock else "was not given"
        stock = multiple * sales
        warnings.append(
            f"The scale depends on the typical opening stock, which {problem}: it is taken as "
            f"{quantity(stock)}, {multiple:g} times the sales."
        )
    return Observation(stock, sales, curve.price)


def _weekday_factors(cleaned: Cleaned, curve: Curve, notes: list[str]) -> tuple[float, ...] | None:
    weekday = cleaned.history.weekday
    if curve.weekday_factors is None or weekday is None:
        return None
    factors = curve.weekday_factors.round(3)
    factors[list(cleaned.closed_weekdays)] = 0
    if unseen := sorted({*range(7)} - {*weekday.tolist(), *cleaned.closed_weekdays}):
        notes.append(f"No rows on {'/'.join(WEEKDAYS[day] for day in unseen)}: its factor is 1.")
    return tuple(factors.tolist())


def _reminders(history: History, curve: Curve) -> list[str]:
    notes = []
    if curve.stock_effect_se is not None:
        control = (
            "Weekday is controlled for, but"
            if curve.weekday_factors is not None
            else "With no control for weekday,"
        )
        notes.append(f"{control} stocking up before busy days inflates the stock effect.")
    if history.price.max() == 1 > history.price.min():
        notes.append("Prices peak at exactly 1: if they are multipliers, so is the list price.")
    if zeros := int((history.units == 0).sum()):
        notes.append(f"{counted(zeros, 'period')} with no sales: kept, as zeros.")
    return notes


def _hold_out(history: History, curve: Curve) -> HoldOut | None:
    """Refit without the latest fifth. The naive forecast repeats the last like period's sales."""
    split = len(history) * 4 // 5
    effect = curve.stock_effect if curve.stock_effect_se is None else None
    elasticity = curve.elasticity if curve.elasticity_se is None else None
    early, late = history.take(slice(split)), history.take(slice(split, None))
    earlier_curve = estimate(early, effect, elasticity)
    if earlier_curve is None or not late.units.any():
        return None
    kinds = history.weekday if curve.weekday_factors is not None else None
    naive = np.roll(history.units, 1)
    for day in () if kinds is None else range(7):
        rows = np.flatnonzero(kinds == day)
        naive[rows[1:]] = history.units[rows[:-1]]
    with np.errstate(all="ignore"):
        forecasts = earlier_curve.sales(late), naive[split:]
    return HoldOut(
        *(float(100 * np.abs(f - late.units).sum() / late.units.sum()) for f in forecasts)
    )
