"""Puts the response to stickers, as the ledger shows it, in place of the assumed discount shop."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.fitted_scenario import has_open_discount_shop
from perishgui.demand.outlook import outlook, usual_level
from perishgui.demand.sticker_response import Response, StickerSample, responses
from perishgui.ledger.book import Kind
from perishgui.ledger.coverage import Coverage
from perishgui.ledger.estimate import REPLACED
from perishgui.ledger.sticker_days import sticker_days
from perishgui.model.cautious import CAUTIOUS, MAX_LEAKED_SHARE, STOCK_MULTIPLE
from perishgui.model.fields import OBSERVATION
from perishgui.model.scenario import INPUTS, Scenario
from perishgui.model.units import counted, listed, significant
from perishgui.progress import SILENT, Progress
from perishgui.project import Entry, Project
from perishgui.simulation.parameters import Store, stickers

DAYS_BACK = 364
_STOCK, _SALES, _PRICE = _OBSERVED = OBSERVATION["secondary"]
_LEAKAGE, _ELASTICITY = "leakage", "secondary_elasticity"
# Of many stickers, the simulator's curve goes through the mildest and the one nearest to this.
_DEEP_PERCENT = 50
_LEAST_OWN_SHARE = 0.02


def with_responses(project: Project, keys: Collection[int], progress: Progress = SILENT) -> Project:
    """For those entries, which have just learnt their other figures. Their stores teach them."""
    stores = {entry.scenario.store for entry in project.entries if entry.key in keys}
    entries = [entry for entry in project.entries if entry.scenario.store in stores]
    found = store_responses(project, entries, progress)
    taught = {e.key: _taught(e, found.get(e.key)) for e in entries if e.key in keys}
    return replace(project, entries=tuple(taught.get(e.key, e) for e in project.entries))


def store_responses(
    project: Project, entries: Sequence[Entry], progress: Progress = SILENT
) -> dict[int, Response]:
    """By the key of each entry that has sales."""
    stores: dict[str | None, dict[int, StickerSample]] = defaultdict(dict)
    found: dict[int, Response] = {}
    coverage = project.coverage()
    for index, entry in enumerate(entries):
        progress.advance(index / len(entries), "Learning how stickered stock sells")
        if Kind.SALES in entry.book.packed:
            stores[entry.scenario.store][entry.key] = sample_of(project, entry, coverage)
    for samples in stores.values():
        found |= dict(zip(samples, responses(list(samples.values())), strict=True))
    return found


def sample_of(
    project: Project, entry: Entry, coverage: Coverage, days: int = DAYS_BACK
) -> StickerSample:
    """Its days with stickers, among that many up to the store's last sales."""
    s, dated, covered = entry.scenario, project.dated_demand(entry), coverage.of(entry.scenario)
    now = outlook(
        dated, None, entry.book, covered, date.fromordinal(covered.sales.last + 1), days, 1
    )
    span = now.estimate.days
    promoted = dated.schedule.shares_off(span, s.list_price)
    found = sticker_days(s, entry.book, covered, now.estimate, now.past_forecast, promoted)
    return StickerSample(
        s.category, found, now.estimate.exposure[found.at], now.levels[found.at],
        len(span) - 1 - found.at, now.level, s.evening_percent / 100, s.demand_cv, s.whole_units,
    )  # fmt: skip


def has_learnt_response(entry: Entry) -> bool:
    """Whether its discount shop is as the ledger taught it, and has not been typed over."""
    return all(_is_learnt(entry, name) for name in _OBSERVED)


def what_was_learnt(project: Project) -> str:
    """A line on the discount shops that the ledger taught. Empty if there are none."""
    taught = [entry for entry in project.entries if has_learnt_response(entry)]
    sums: dict[int, Array] = defaultdict(lambda: np.zeros(2))
    for entry in taught:
        s, level = entry.scenario, usual_level(entry.scenario, entry.store_plan)
        store = Store.of(s, prices := _anchors(s))
        demands = store.discount_rates + store.leaked_shares * level
        for price, demand in zip(prices, demands, strict=False):
            sums[round(_percent(s, price))] += demand, level
    common = sorted(sorted(sums, key=lambda percent: -sums[percent][1])[:2])
    rates = [f"{100 * sums[at][0] / sums[at][1]:.0f} at {at}% off" for at in common if sums[at][1]]
    if not rates:
        return ""
    return (
        f"The till shows how stickered stock sells for {len(taught):,} of "
        f"{counted(len(project.entries), 'product')}: for each 100 that would sell at the full "
        f"price, a shelf of it that never ran out would sell {listed(rates)}."
    )


def _is_learnt(entry: Entry, name: str) -> bool:
    inputs = entry.learnt.inputs if entry.learnt else {}
    return name in inputs and bool(inputs[name] == getattr(entry.scenario, name))


def _taught(entry: Entry, response: Response | None) -> Entry:
    s = entry.scenario
    if not (entry.learnt and (has_open_discount_shop(s) or has_learnt_response(entry))):
        return entry
    free = [n for n in (_LEAKAGE, _ELASTICITY) if n in s.assumed or _is_learnt(entry, n)]
    level, values = usual_level(s, entry.store_plan), {}
    if response and response.is_sure and level and _anchors(s):
        values = _inputs(s, response, level, free)
        s = s.changed(**values, secondary_observed_price_range=None)
    elif has_learnt_response(entry):
        # The evidence was corrected or has grown old, so the assumption is back.
        guesses = {name: CAUTIOUS[name] for name in free} | {"secondary_scale": None}
        s = s.changed(**guesses | dict.fromkeys(_OBSERVED), assumed=(*s.assumed, *guesses))
    ours = (*_OBSERVED, _LEAKAGE, _ELASTICITY)
    others = {name: value for name, value in entry.learnt.inputs.items() if name not in ours}
    return replace(entry.edited(s), learnt=entry.learnt._replace(inputs=others | values))


def _inputs(s: Scenario, response: Response, level: float, free: Sequence[str]) -> dict[str, Any]:
    """The simulator adds the shoppers that a sticker draws away to the discount shop's own."""
    mildest, deepest = (prices := _anchors(s))[0], prices[-1]
    percents = np.array([_percent(s, mildest), _percent(s, deepest)])
    demand = np.array([response.demand(level, percent) for percent in percents])
    values: dict[str, Any] = {}
    if _LEAKAGE in free:
        values[_LEAKAGE] = round(_leakage(response, level, percents, demand), 3)
    drawn = np.minimum(values.get(_LEAKAGE, s.leakage) * percents / 100, MAX_LEAKED_SHARE) * level
    mild, deep = np.maximum(demand - drawn, _LEAST_OWN_SHARE * demand).tolist()
    if _ELASTICITY in free and deepest < mildest:
        elasticity = math.log(deep / mild) / math.log(mildest / deepest)
        values[_ELASTICITY] = round(min(max(elasticity, 0), INPUTS[_ELASTICITY].high), 3)
    sales = significant(mild, 3)
    return values | {_SALES: sales, _STOCK: STOCK_MULTIPLE * sales, _PRICE: round(mildest, 6)}


def _leakage(response: Response, level: float, percents: Array, demand: Array) -> float:
    """Half of the mild sticker's sales replace others, if the product has that many shoppers.

    Leakage grows with the discount. Where demand grows far less, half holds for the two stickers
    together, or the discount shop would have to lose shoppers as its price fell.
    """
    share = min(REPLACED, response.share * level / (response.share * level + response.crowd))
    most, least = share * demand[0] / percents[0], share * demand.sum() / percents.sum()
    rise = np.ptp(demand) / np.ptp(percents) if np.ptp(percents) else most
    return float(min(100 * min(max(rise, least), most) / level, INPUTS[_LEAKAGE].high))


def _anchors(s: Scenario) -> list[float]:
    """The prices at which the simulator's curve meets the estimate: none, one or two."""
    prices = [price for price in stickers(s) if price < s.list_price]
    deeper = sorted(prices[1:], key=lambda price: abs(_percent(s, price) - _DEEP_PERCENT))
    return prices[:1] + deeper[:1]


def _percent(scenario: Scenario, price: float) -> float:
    return 100 * (1 - price / scenario.list_price)
