"""A morning's markdowns as staff get them: by date, what to leave and which sticker."""

import math
from collections.abc import Mapping
from datetime import date, timedelta

import numpy as np

from perishgui.ledger.book import Book, Kind
from perishgui.model.scenario import Scenario
from perishgui.model.units import significant
from perishgui.morning.counted_stock import CountedStock
from perishgui.morning.line import Markdown, Round
from perishgui.morning.markdowns import Stickering
from perishgui.planning.plan import StorePlan, oldest_first
from perishgui.simulation.rule import UNLIMITED

# A date that probably has nothing to sticker is listed for a look from this chance on.
_WORTH_A_LOOK = 0.15
_LONGEST_STICKERED = 30


def expiry_of(age: int, life: int, day: date, period_days: int) -> date:
    return day + timedelta((life - age) * period_days - 1)


def stickers_on(book: Book, stock: CountedStock, day: date) -> dict[date, float]:
    """For each date with reduced units, the deepest percentage that was confirmed for it."""
    if not (Kind.STICKERS in book.packed and any(stock.discount)):
        return {}
    today, life = day.toordinal(), len(stock.discount)
    _, _, expiry, _, percent, _ = book.columns(
        Kind.STICKERS, range(today - _LONGEST_STICKERED, today)
    )
    return {
        date.fromordinal(int(last)): off
        for off, last in sorted(zip(percent.tolist(), expiry.tolist(), strict=True))
        if 0 <= last - today < life and stock.discount[life - 1 - int(last - today)]
    }


def markdowns(
    plan: StorePlan, stock: CountedStock, found: Stickering, day: date, before: Mapping[date, float]
) -> tuple[Markdown, ...]:
    """`before` has the stickers that are on already."""
    s, action, rows = plan.scenario, found.action, []
    if not found.prices:
        return ()
    room = (s.secondary_capacity or math.inf) - sum(stock.discount)
    for age in reversed(range(s.shelf_life)):
        keep, reduced = action.keep[age], stock.discount[age]
        if keep == math.inf and not reduced:
            continue
        lots, expiry = stock.stories[:, 0, age], expiry_of(age, s.shelf_life, day, plan.period_days)
        keep = _amount(s, min(max(keep, stock.primary[age] - max(room, 0)), lots.max()))
        surplus = np.maximum(lots - keep, 0)
        row = _row(s, Round.MORNING, expiry, keep, surplus.mean(), found.prices[action.sticker])
        if row.percent > before.get(expiry, 0) + 0.01:
            row = row._replace(restickered=_amount(s, reduced))
        if not row.is_a_look or (surplus > 0).mean() >= _WORTH_A_LOOK:
            rows.append(row)
            room -= row.units
    if 0 <= action.evening_keep < UNLIMITED:
        price, moved = found.prices[action.evening_sticker], found.days.moved[0]
        if price < found.prices[action.sticker] or moved >= _WORTH_A_LOOK / 3:
            rows.append(_row(s, Round.EVENING, day, action.evening_keep, moved, price))
    return tuple(rows)


def of_the_oldest(
    scenario: Scenario, stock: CountedStock, units: float, price: float, day: date, period_days: int
) -> tuple[Markdown, ...]:
    """For a number of units that the planner has written in."""
    life, lots = scenario.shelf_life, stock.primary
    return tuple(
        _row(
            scenario, Round.MORNING, expiry_of(age, life, day, period_days),
            _amount(scenario, lots[age] - taken), taken, price,
        )
        for age, taken in reversed(list(enumerate(oldest_first(lots, units))))
        if _amount(scenario, taken)
    )  # fmt: skip


def repriced(row: Markdown, scenario: Scenario, price: float) -> Markdown:
    percent = round(100 * (1 - price / scenario.list_price), 4)
    return row._replace(percent=percent, price=round(price + 1e-9, 2))


def _row(
    scenario: Scenario, when: Round, expiry: date, keep: float, units: float, price: float
) -> Markdown:
    row = Markdown(when, expiry, keep, _amount(scenario, units), 0, 0)
    return repriced(row, scenario, price)


def _amount(scenario: Scenario, units: float) -> float:
    return float(round(units)) if scenario.whole_units else significant(round(units, 3), 4)
