"""Learns a product's slower figures from its ledger, before it is planned."""

import zlib
from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from perishgui.demand import noise
from perishgui.demand.assumptions import Assumptions
from perishgui.demand.dated_history import DatedHistory, clean_open_days
from perishgui.demand.fit import fit_dated
from perishgui.demand.fitted import Demand, GroupFit
from perishgui.demand.fitted_scenario import is_fitted
from perishgui.demand.forecast import Forecast, NamedForecast
from perishgui.demand.history import Group
from perishgui.demand.outlook import DAYS_BACK, Outlook, outlook
from perishgui.errors import InputError
from perishgui.ledger.book import DAYS_KEPT, Kind
from perishgui.ledger.coverage import Coverage
from perishgui.model.scenario import INPUTS, Scenario
from perishgui.model.units import significant
from perishgui.model.updating import updated
from perishgui.progress import SILENT, Progress
from perishgui.project import Entry, Learnt, Project
from perishgui.refresh.from_stickers import with_responses
from perishgui.refresh.opening_days import with_opening_days
from perishgui.refresh.profiles import ledger_history, suggested_closures, with_profiles

_SALES = "primary_observed_sales"
# With fewer days than this, the mornings follow the sales but the plan waits for more.
_LEAST_DAYS = 5


def has_more_to_learn(entry: Entry, coverage: Coverage) -> bool:
    if Kind.SALES not in entry.book.packed:
        return False
    return not entry.learnt or entry.learnt.checksum != _checksum(entry, coverage)


def learnt(
    project: Project, keys: Collection[int] | None = None, progress: Progress = SILENT
) -> Project:
    """With today's figures for those entries, or for all. Products like them lend their own."""
    project, progress = with_profiles(project, progress.part(0, 2)), progress.part(1, 2)
    coverage = project.coverage()
    pupils = {
        entry.key
        for entry in project.entries
        if (keys is None or entry.key in keys) and has_more_to_learn(entry, coverage)
    }
    if not project.daily:
        return project
    if not pupils:
        return with_opening_days(project, keys)
    circles = {_circle(entry) for entry in project.entries if entry.key in pupils}
    entries = [e for e in project.entries if _circle(e) in circles and Kind.SALES in e.book.packed]
    fits, taught = ledger_fits(project, entries, coverage, progress.part(0, 3)), {}
    for index, (entry, fit) in enumerate(zip(entries, fits, strict=True)):
        progress.part(1, 3).advance(index / len(entries), "Learning from the ledger")
        if entry.key in pupils:
            taught[entry.key] = _taught(project, entry, fit.primary.demand, coverage)
    project = replace(project, entries=tuple(taught.get(e.key, e) for e in project.entries))
    return with_responses(with_opening_days(project, keys), pupils, progress.part(2, 3))


def ledger_fits(
    project: Project, entries: Sequence[Entry], coverage: Coverage, progress: Progress = SILENT
) -> list[GroupFit]:
    groups, dated = [], []
    for index, entry in enumerate(entries):
        progress.part(0, 2).advance(index / len(entries), "Reading the ledger")
        s, effects = entry.scenario, project.dated_demand(entry).effects
        history = ledger_history(latest_outlook(project, entry, coverage, DAYS_KEPT))
        dated.append(DatedHistory.of(clean_open_days(history, effects.schedule), effects))
        groups.append(Group(s.title, history, None, s.name, s.store, s.category, s.description))
    return fit_dated(groups, dated, Assumptions(), progress.part(1, 2))


def latest_outlook(project: Project, entry: Entry, coverage: Coverage, *days: int) -> Outlook:
    """On the morning after the store's last sales, or today. `days` are those back and ahead."""
    covered = coverage.of(entry.scenario)
    morning = date.fromordinal(covered.sales.last + 1) if covered.sales.bits else date.today()
    return outlook(
        project.dated_demand(entry), entry.store_plan, entry.book, covered, morning, *days
    )


def project_forecasts(
    project: Project, periods: int, progress: Progress = SILENT
) -> list[NamedForecast]:
    """What the next morning's orders take demand to be."""
    if not project.daily:
        raise InputError("This project is by the week, so it has no forecast for dated days.")
    coverage, forecasts = project.coverage(), []
    span: list[int] = []
    for index, entry in enumerate(project.entries):
        progress.advance(index / len(project.entries), "Forecasting")
        found, s = latest_outlook(project, entry, coverage, DAYS_BACK, periods), entry.scenario
        days = range(found.estimate.days[-1], found.estimate.days[-1] + periods)
        units, effects = found.forecast, project.dated_demand(entry).effects
        variance = s.whole_units * units + (s.demand_cv * units) ** 2
        low, high = (
            bound * (units > 0) for bound in noise.interval(units, variance, s.whole_units)
        )
        figures = Forecast(list(map(date.fromordinal, days)), units, low, high)
        notes = "" if Kind.SALES in entry.book.packed else "None of its sales are recorded."
        lifts, closed = effects.lifts(days), effects.closed_dates(days)
        forecasts.append(NamedForecast(s.title, figures, s.list_price, lifts, closed, notes=notes))
        span += days.start, days.stop
    closures = suggested_closures(project, range(min(span, default=0), max(span, default=0)))
    return [
        forecast._replace(closures=[each for each in closures if each.store == scenario.store])
        for forecast, scenario in zip(forecasts, project.scenarios, strict=True)
    ]


def _circle(entry: Entry) -> tuple[str | None, str | None]:
    return entry.scenario.store, entry.scenario.category


def _checksum(entry: Entry, coverage: Coverage) -> int:
    start = coverage.of(entry.scenario).sales.last ^ entry.profile.checksum
    return zlib.crc32(entry.book.packed[Kind.SALES], start)


def _taught(project: Project, entry: Entry, demand: Demand | None, coverage: Coverage) -> Entry:
    found = _figures(entry.scenario, demand) if demand else {}
    values = {name: value for name, value in found.items() if _is_open_to_learning(entry, name)}
    scenario = entry.scenario.changed(**values)
    now = latest_outlook(project, replace(entry, scenario=scenario), coverage)
    if np.isfinite(now.estimate.trace.demand).sum() >= _LEAST_DAYS:
        scenario = _at_level(scenario, now)
    # What was typed over is remembered too, so that it stays the planner's.
    remembered = {**found, **(entry.learnt.inputs if entry.learnt else {}), **values}
    return replace(entry.edited(scenario), learnt=Learnt(_checksum(entry, coverage), remembered))


def _figures(scenario: Scenario, demand: Demand) -> dict[str, Any]:
    whole = scenario.whole_units
    if "whole_units" in scenario.assumed:
        whole = demand.whole_units and not (scenario.case_size or 1) % 1
    spread = demand.variability if whole else demand.forecast_error
    found = {"whole_units": whole, "demand_cv": min(round(spread, 3), INPUTS["demand_cv"].high)}
    if demand.elasticity_se is not None:
        found["primary_elasticity"] = round(demand.elasticity, 3)
    return found | ({"weekday_factors": demand.weekday_factors} if demand.weekday_factors else {})


def _is_open_to_learning(entry: Entry, name: str) -> bool:
    scenario, value = entry.scenario, getattr(entry.scenario, name)
    if name == "primary_elasticity" and scenario.primary_observed_sales is None:
        # With no sales to hold fixed, another elasticity would move the demand.
        return False
    if entry.learnt and name in entry.learnt.inputs:
        return bool(value == entry.learnt.inputs[name])
    return name in scenario.assumed or value == INPUTS[name].default or is_fitted(scenario)


def _at_level(scenario: Scenario, now: Outlook) -> Scenario:
    if now.usual and now.pace == 1:
        return scenario
    if not now.usual or (scenario.primary_observed_sales and not scenario.primary_stock_effect):
        return updated(scenario, {_SALES: significant(now.level, 4)})
    if scenario.primary_observed_sales:
        seen = {_SALES: significant(scenario.primary_observed_sales * now.pace, 4)}
        return updated(scenario, seen | {"primary_observed_price": scenario.primary_observed_price})
    return scenario.changed(primary_scale=significant(scenario.primary_scale * now.pace, 6))
