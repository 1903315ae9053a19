"""The reference optima, and the morning's advice over a fortnight, against dynamic programming.

`python -m tests.benchmarks.exact all` takes every store, and far longer.
"""

import sys
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from perishgui import Project, plan_store
from perishgui.ledger.count import Count, Lot, Morning
from perishgui.model.calendar import Calendar, Event, EventKind
from perishgui.morning.briefing import Briefing
from tests.benchmarks.dynamic_programme import Diary, Programme, ample_room
from tests.benchmarks.measure import report
from tests.samples import reference

MONDAY = date(2026, 3, 2)
# An ordinary week comes first, so that the fortnight begins with the stock that the advice leaves.
FORTNIGHT = range(7, 21)
DIARIES = {
    "a rush, then two days closed": Diary(frozenset({11, 12}), {9: 1.6, 10: 2.2, 13: 0.6}),
    "a Monday closed, then a rush": Diary(frozenset({14}), {15: 1.5, 17: 2.0, 18: 2.0}),
}
# States that are rarer than this are not followed, and the others stand in for them.
RARE = 2e-5


class Followed(NamedTuple):
    """Stock at both ends is worth its relative value in the long run, for the advice too.

    `regrets` are what each day's advice loses against the best decision.
    """

    optimum: float
    regrets: list[float]

    @property
    def shortfall(self):
        return sum(self.regrets) / self.optimum


def project_with(plan, diary):
    def on(day, kind, **details):
        return Event(MONDAY + timedelta(day), MONDAY + timedelta(day), kind, **details)

    events = [on(day, EventKind.CLOSED) for day in diary.closed]
    events += [on(day, EventKind.DEMAND, factor=lift) for day, lift in diary.lifts.items()]
    return replace(Project.of([plan]), calendar=Calendar(tuple(events)))


def advice(project, day, primary, reduced, due):
    """The line for a dated count. `due` has the units on order, by their day."""
    (entry,), today = project.entries, MONDAY + timedelta(day)
    lots = [
        Lot(units, today + timedelta(len(shelf) - 1 - age), shelf is reduced)
        for shelf in (primary, reduced)
        for age, units in enumerate(shelf)
    ]
    lots += [Lot(units, arrives=MONDAY + timedelta(each)) for each, units in due.items()]
    morning = Morning(today, {entry.scenario.identity: Count(tuple(lots))})
    line = Briefing(project.with_morning(morning), today).line(entry)
    assert not line.error
    return line


def followed(exact, plan, diary):
    """Pushes the distribution of states forward under the advice, so there is no sampling error."""
    project, (_, usual) = project_with(plan, diary), exact.long_run()
    values, opened = {FORTNIGHT.stop: usual}, {}
    for day in reversed(FORTNIGHT):
        opened[day] = exact.after_decision(values[day + 1], day, diary)
        values[day] = exact.before_decision(opened[day], day, diary)

    chances, regrets = np.zeros(usual.shape), []
    chances.flat[0] = 1
    pending = [day for day in range(1, plan.scenario.lead_time) if exact.delivers(day, diary)]
    for day in range(FORTNIGHT.stop):
        chances = np.where(chances < RARE, 0, chances) / chances[chances >= RARE].sum()
        if day == FORTNIGHT.start:
            optimum = float((chances * (values[day] - usual)).sum())
        coming = pending + [each for each in exact.ordered_on(day, diary) if each > day]
        decided = np.zeros(
            (len(exact.prices), len(exact.shelves), *[len(exact.orders)] * len(coming))
        )
        regret = 0.0
        for state in zip(*chances.nonzero(), strict=True):
            after, cost = _advised(exact, project, day, diary, state, pending)
            decided[after] += chances[state]
            if day in FORTNIGHT:
                regret += chances[state] * (values[day][state] + cost - opened[day][after])
        regrets += [float(regret)] * (day in FORTNIGHT)
        chances = exact.next_morning(decided, day, diary)
        pending = [each for each in coming if each > day + 1]
    return Followed(optimum, regrets)


def _advised(exact, project, day, diary, state, pending):
    """The position among the values after the decision, and what the decision costs."""
    s, life, (shelves, *cases) = exact.scenario, exact.life, state
    lots = exact.shelves[shelves].tolist()
    primary, reduced = lots[:life], [0, *lots[life:]] if s.discount_shop else []
    line = advice(
        project,
        day,
        primary,
        reduced,
        dict(zip(pending, exact.orders[cases].tolist(), strict=True)),
    )
    for row in line.markdowns:
        # The programme cannot sticker a delivery on the day that it comes.
        if age := life - 1 - (row.expiry - line.day).days:
            primary[age] -= int(row.units)
            reduced[age] += int(row.units)
    cost = s.transfer_cost * (sum(lots[:life]) - sum(primary))
    shelves = exact.index(primary + reduced[1:])
    ordered = {(each.delivery_date - MONDAY).days: each.quantity for each in line.orders}
    for arrival in exact.ordered_on(day, diary):
        count = exact.orders.tolist().index(ordered.pop(arrival, 0))
        cost += exact.costs[count]
        if arrival == day:
            shelves = exact.refilled[shelves, count]
        else:
            cases.append(count)
    assert not ordered, f"Day {day} may not order {ordered}."
    sticker = np.abs(np.subtract(exact.prices, line.discount_price or 0)).argmin()
    return (sticker, shelves, *cases), cost


def shortfalls(scenario, diaries):
    exact, plan = Programme(scenario, ample_room(scenario, 1.3)), plan_store(scenario)
    return [followed(exact, plan, diary).shortfall for diary in diaries]


def main(everything=False):
    """Unless it is asked for `everything`, it leaves out the stores with the most states."""

    def rows(table, most_lots):
        for s, best in zip(*reference(table), strict=True):
            lots = (2 * s.shelf_life - 1 if s.discount_shop else s.shelf_life) + max(
                s.lead_time - 1, 0
            )
            if everything or lots <= most_lots:
                yield s, best

    for table in ("hendrix", "slow"):
        off = [
            abs(Programme(s, ample_room(s)).long_run()[0] / best - 1) for s, best in rows(table, 4)
        ]
        report(
            f"{table}: {len(off)} optima against the reference", f"{max(off):.1e} at most", "1e-3"
        )
    short = 100 * np.array([shortfalls(s, DIARIES.values()) for s, _ in rows("slow", 3)])
    for name, each in zip(DIARIES, short.T, strict=True):
        figure = f"mean {each.mean():.2f}% short, worst {each.max():.2f}%"
        report(f"{name}, {len(each)} stores", figure, "2%")


if __name__ == "__main__":
    main(everything="all" in sys.argv)
