"""One product's recorded weeks, beside what its plan and its forecast expected of the same days."""

import math
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.dated import DatedDemand, LiftSource
from perishgui.demand.fitted_scenario import is_fitted
from perishgui.demand.outlook import Outlook, level_before
from perishgui.ledger.book import Kind
from perishgui.ledger.coverage import Coverage
from perishgui.ledger.daily import sales_rows
from perishgui.ledger.estimate import REPLACED, Estimate
from perishgui.model.policy import Flows, priced
from perishgui.project import Entry, Project
from perishgui.refresh.from_ledger import latest_outlook
from perishgui.simulation.records import Day

# Read before the first week, so that its stock and its forecast have a past.
_DAYS_BEFORE = 56
# For reduced sales without a price, if the plan has no sticker either.
_STICKER_SHARE = 0.5
# Shares of days that are not worth a word.
_FEW_MISSING, _FEW_BLIND = 0.01, 0.1
_IDLE = Day._make([0.0] * len(Day._fields))


class WeekFigures(NamedTuple):
    """Sums over products and days, so any two add up. All but waste are of `days` alone.

    `days` have recorded sales. `missing_days` are open days that no export covers, including
    those still to come. On `blind_days` no record shows the stock or the waste.
    """

    days: float
    missing_days: float
    blind_days: float
    tracked_days: float
    logged_days: float
    unplanned_days: float
    unpriced_days: float
    special_days: float
    sales: float
    reduced_sales: float
    takings: float
    recorded_waste: float
    estimated_waste: float
    waste_cost: float
    recorded_sold_out: float
    estimated_sold_out: float
    lost_sales: float
    profit: float
    # Of the products that have a plan, which alone can be compared with one.
    compared_profit: float
    planned_sales: float
    planned_waste: float
    planned_sold_out: float
    planned_profit: float
    forecast: float
    # Of the days whose forecast owes nothing to hindsight. A miss is one product's in one week.
    scored_days: float
    scored_forecast: float
    scored_demand: float
    missed: float

    @classmethod
    def of(cls, figures: Array) -> "WeekFigures":
        """The sum over every axis but the last."""
        return cls(*figures.reshape(-1, len(cls._fields)).sum(axis=0).tolist())

    @property
    def waste(self) -> float | None:
        """None if nothing shows it."""
        total = self.recorded_waste + self.estimated_waste
        return total if total or self.blind_days < self.days else None

    @property
    def is_part(self) -> bool:
        """One small store's missing day does not make a chain's week a part week."""
        return self.missing_days > _FEW_MISSING * self.days

    @property
    def shows_waste(self) -> bool:
        return self.blind_days <= _FEW_BLIND * self.days

    @property
    def has_waste_log(self) -> bool:
        return bool(self.logged_days or self.recorded_waste)

    @property
    def has_waste_estimate(self) -> bool:
        return self.logged_days + self.blind_days < self.days

    @property
    def sold_out(self) -> float | None:
        total = self.recorded_sold_out + self.estimated_sold_out
        return total if total or self.tracked_days else None

    @property
    def has_plan(self) -> bool:
        return self.unplanned_days < self.days

    @property
    def lead(self) -> float | None:
        """Profit above the plan's."""
        lead = round(self.compared_profit, 2) - round(self.planned_profit, 2)
        return lead if self.has_plan else None

    @property
    def forecast_error_percent(self) -> float | None:
        # A slow seller's estimated demand can be next to nothing, and no base for a percentage.
        is_scored = self.scored_demand > self.scored_forecast / 20
        return 100 * self.missed / self.scored_demand if is_scored else None


def week_figures(project: Project, entry: Entry, coverage: Coverage, mondays: range) -> Array:
    """A row of `Figures` for each week."""
    span, covered = range(mondays.start, mondays[-1] + 7), coverage.of(entry.scenario).sales
    if Kind.SALES not in entry.book.packed:
        return np.zeros((len(mondays), len(WeekFigures._fields)))
    dated, back = project.dated_demand(entry), max(covered.last + 1 - span.start, 0) + _DAYS_BEFORE
    outlook = latest_outlook(project, entry, coverage, back, 1)
    found = outlook.estimate
    at = np.arange(span.start, span.stop) - found.days.start
    at[(at < 0) | (at >= len(found.days))] = -1
    is_open = (np.tile(dated.effects.week, len(mondays)) > 0) & ~dated.schedule.closed(span)
    # The estimate's last day is a morning, so it has nothing to add and serves for days beyond it.
    is_known = np.append(np.isfinite(found.sales.full_price[:-1]), False)
    is_known &= (found.exposure > 0) | (found.sales.full_price + found.sales.reduced > 0)
    daily = _traded(entry, dated, found) | _foreseen(entry, dated, outlook, mondays)
    columns = {name: np.where(is_known, values, 0)[at] for name, values in daily.items()}
    day, units = entry.book.columns(Kind.WASTE, span)
    logged = np.bincount(day.astype(int) - span.start, units, len(span))
    columns |= {
        "days": is_known[at],
        "missing_days": is_open & ~is_known[at] & ~covered.flags(span),
        "recorded_waste": logged,
    }
    s = entry.scenario
    # What is thrown away while the store is shut is a loss all the same.
    columns["profit"] -= logged * ~(is_open | is_known[at]) * (s.unit_cost + s.disposal_cost)
    weekly = {name: values.reshape(-1, 7).sum(axis=1) for name, values in columns.items()}
    weekly |= {
        "waste_cost": (weekly["recorded_waste"] + weekly["estimated_waste"]) * s.unit_cost,
        "compared_profit": weekly["profit"] * bool(entry.store_plan),
        "missed": np.abs(weekly["scored_forecast"] - weekly["scored_demand"]),
    }
    return np.column_stack([weekly[name] for name in WeekFigures._fields]).astype(float)


def _traded(entry: Entry, dated: DatedDemand, found: Estimate) -> dict[str, Array]:
    """By day. Stock is charged when it is sold or thrown away, as the plan charges it."""
    s, plan, days, trace = entry.scenario, entry.store_plan, found.days, found.trace
    means, week = plan.best.means if plan else _IDLE, np.array(dated.effects.week)
    share = week[np.arange(days.start - 1, days.stop - 1) % 7] / week.mean() * (found.exposure > 0)
    reduced, planned_sales = found.sales.reduced, means.sold + means.discount_sold
    sold, tracked = found.sales.full_price + reduced, found.is_tracked
    is_logged = np.isfinite(found.records.waste)
    estimated, is_blind = trace.waste * (tracked & ~is_logged), ~(tracked | is_logged)
    # Where nothing shows the stock, the plan's share for each unit sold stands in.
    as_planned = sold / (planned_sales or math.inf)
    waste = np.nan_to_num(found.records.waste) + estimated + is_blind * as_planned * means.waste
    moved = reduced + np.minimum(waste, np.maximum(trace.stickered - reduced, 0))
    stock_time = np.where(tracked, trace.opening - sold / 2, as_planned * means.stock_time)
    deliveries = np.where(tracked, found.records.delivered.any(axis=1), means.orders)
    takings, is_unpriced = _takings(entry, dated, days)
    # Adding up the chances would count many days on which a little was left.
    is_sold_out = trace.sold_out > 0.5
    flows = Flows(sold + waste, 0, moved, 0, 0, waste)
    return {
        "blind_days": is_blind,
        "tracked_days": tracked,
        "logged_days": is_logged,
        "unplanned_days": np.full(len(days), not plan),
        "unpriced_days": is_unpriced,
        "sales": sold,
        "reduced_sales": reduced,
        "takings": takings,
        "estimated_waste": estimated,
        "recorded_sold_out": found.sales.sold_out,
        "estimated_sold_out": is_sold_out & ~found.sales.sold_out,
        "lost_sales": np.nan_to_num(trace.demand - sold + (1 - REPLACED) * reduced) * is_sold_out,
        "profit": priced(s, flows, takings, stock_time, deliveries).profit,
        "planned_sales": share * planned_sales,
        "planned_waste": share * means.waste,
        "planned_sold_out": (share > 0) * means.sold_out / (means.is_open or 1),
        "planned_profit": share * (plan.profit if plan else 0),
    }


def _takings(entry: Entry, dated: DatedDemand, days: range) -> tuple[Array, Array]:
    """By day, and whether some of them rest on a price that the till did not give."""
    s, plan = entry.scenario, entry.store_plan
    promoted = dated.schedule.shares_off(days, s.list_price)
    (day, units, price, _), split = sales_rows(s, entry.book, days, promoted)
    at = day.astype(int) - days.start
    sticker = (plan and plan.best.discount_price) or _STICKER_SHARE * s.list_price
    likely = np.where(split.is_reduced, sticker, s.list_price * (1 - promoted[at]))
    takings = np.bincount(at, units * np.where(price > 0, price, likely), len(days))
    return takings, np.bincount(at, (price <= 0) & (units != 0), len(days)) > 0


def _foreseen(entry: Entry, dated: DatedDemand, found: Outlook, mondays: range) -> dict[str, Array]:
    """Each week is forecast on its Monday morning.

    A lift that was learnt from the ledger has seen its own days, and inputs that were learnt have
    seen the first week, so those days are not scored.
    """
    days, demand = found.estimate.days, found.estimate.trace.demand
    weights, forecast = dated.effects.weights(days), np.zeros(len(days))
    is_fair, is_special = np.isfinite(demand), np.zeros(len(days), bool)
    for monday in mondays:
        start = max(monday - days.start, 0)
        week = slice(start, max(monday + 7 - days.start, 0))
        if is_fair[week].any():
            forecast[week] = level_before(found.estimate, found.usual, weights, start)
            if np.isnan(demand[:start]).all() and (entry.learnt or is_fitted(entry.scenario)):
                is_fair[week] = False
    forecast *= dated.factors(days)
    for lift in dated.lifts(days):
        is_special[lift.day.toordinal() - days.start] = lift.factor != 1
        is_fair[lift.day.toordinal() - days.start] &= lift.source is not LiftSource.LEARNT
    is_fair &= forecast > 0
    return {
        "special_days": is_special,
        "forecast": forecast,
        "scored_days": is_fair,
        "scored_forecast": forecast * is_fair,
        "scored_demand": np.where(is_fair, demand, 0),
    }
