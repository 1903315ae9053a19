"""A small made-up store that keeps a ledger and follows each morning's advice."""

from datetime import date, timedelta

import numpy as np

from perishgui.ledger.book import Kind
from perishgui.ledger.count import Lot
from perishgui.morning.briefing import Briefing
from perishgui.morning.confirming import confirmed
from perishgui.project import Project

MONDAY = date(2026, 3, 2)


def day(offset):
    return MONDAY + timedelta(offset)


def recorded(project, kind, *rows, at=0):
    """Rows begin with their day as an offset from Monday, and may leave out their last columns."""
    entry, width = project.entries[at], len(project.entries[at].book.columns(kind))
    full = [(day(row[0]).toordinal(), *row[1:], *[0] * (width - len(row))) for row in rows]
    return project.with_books({entry.key: entry.book.recorded(kind, full)})


def counted(project, offset, *lots, at=0):
    identity = project.entries[at].scenario.identity
    return project.with_morning(project.morning(day(offset)).changed(identity, lots=lots))


def line_on(project, offset, at=0):
    return Briefing(project, day(offset)).line(project.entries[at])


def confirm(project, offset):
    return confirmed(project, day(offset), Briefing(project, day(offset)).lines())


class Shop:
    """One product, of which the planner gets one count and then only the till's sales."""

    def __init__(self, plan, mean, seed=0, project=None):
        self.scenario, self.mean, self.random = plan.scenario, mean, np.random.default_rng(seed)
        self.shelf, self.due, self.today = np.zeros(self.scenario.shelf_life), {}, 0
        self.project = counted(project or Project.of([plan]), 0, Lot(0))
        self.seed = seed
        self.lines, self.stocks, self.sold, self.wanted, self.waste = [], [], [], [], []

    def run(self, days):
        for _ in range(days):
            self.shelf[0] += self.due.pop(day(self.today), 0)
            self.lines.append(line := line_on(self.project, self.today))
            self.stocks.append(self.shelf.sum())
            self.project = confirmed(self.project, day(self.today), [line])
            if line.order_quantity:
                self.due[line.delivery_date] = line.order_quantity
            self._trade()
            self.project = recorded(self.project, Kind.SALES, (self.today, self.sold[-1]))
            self.today += 1
        return self

    def _trade(self):
        shape = self.scenario.demand_cv**-2
        shoppers = np.random.default_rng((self.seed, self.today))
        wanted = shoppers.poisson(self.mean * shoppers.gamma(shape, 1 / shape))
        before = self.shelf.sum()
        for _ in range(int(min(wanted, before))):
            freshest = self.random.random() < self.scenario.freshest_percent / 100
            self.shelf[np.flatnonzero(self.shelf)[0 if freshest else -1]] -= 1
        self.wanted.append(wanted)
        self.sold.append(before - self.shelf.sum())
        self.waste.append(self.shelf[-1])
        self.shelf = np.r_[0, self.shelf[:-1]]
