"""A line with the planner's figures in place of the advice."""

from datetime import date, timedelta

from perishgui.ledger.count import Overrides
from perishgui.model.calendar import Schedule
from perishgui.model.scenario import Scenario
from perishgui.morning.line import Line, Round
from perishgui.morning.stickers import of_the_oldest, repriced
from perishgui.simulation.parameters import stickers

_LONGEST_WAIT = 400


def overwritten(line: Line, overrides: Overrides, schedule: Schedule, period_days: int) -> Line:
    scenario = line.scenario
    given = {name: value for name, value in overrides._asdict().items() if value is not None}
    if not (given and scenario):
        return line
    figures = {name: value for name, value in given.items() if name != "discount_percent"}
    line = line._replace(**figures, overwritten=tuple(given))
    if overrides.order_quantity is not None:
        arrival = line.delivery_date or _arrival(scenario, schedule, line.day, period_days)
        line = line._replace(delivery_date=arrival if line.order_quantity else None, why="")
    if overrides.mark_down is None and overrides.discount_percent is None:
        return line
    price, stock = _price(line, scenario, overrides), line.by_age
    morning = [row for row in line.markdowns if row.round is Round.MORNING and price]
    if overrides.mark_down is not None and stock and price:
        morning = list(
            of_the_oldest(scenario, stock, overrides.mark_down, price, line.day, period_days)
        )
    rows = [repriced(row, scenario, price) for row in morning if price]
    # A sticker never gets milder.
    evening = (row for row in line.markdowns if row.round is Round.EVENING)
    rows += [
        repriced(row, scenario, price) if rows and price and price < row.price else row
        for row in evening
    ]
    return line._replace(discount_price=price, markdowns=tuple(rows))


def _price(line: Line, scenario: Scenario, overrides: Overrides) -> float | None:
    if overrides.discount_percent is not None:
        return scenario.list_price * (1 - overrides.discount_percent / 100)
    if not (overrides.mark_down or (line.by_age and any(line.by_age.discount))):
        return None
    mildest = stickers(scenario)[:1] if scenario.step_prices else ()
    return line.discount_price or next(iter(mildest), None)


def _arrival(scenario: Scenario, schedule: Schedule, day: date, period_days: int) -> date:
    """An order that is written in on another day waits for the next delivery."""
    first = day + timedelta(scenario.lead_time * period_days)
    if period_days > 1:
        return first
    days = range(first.toordinal(), first.toordinal() + _LONGEST_WAIT)
    stopped = schedule.without_deliveries(days).tolist()
    possible = (
        date.fromordinal(each) for each, stop in zip(days, stopped, strict=True) if not stop
    )
    return next((each for each in possible if each.weekday() in scenario.delivery_weekdays), first)
