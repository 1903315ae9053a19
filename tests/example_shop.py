"""The tutorial's shop with a ledger: a seeded simulation of two stores that follow the advice."""

from collections import defaultdict
from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from perishgui import plan_store, read_scenarios
from perishgui.ledger.book import Kind, Mark
from perishgui.ledger.count import Lot
from perishgui.model.calendar import Calendar, Event, EventKind
from perishgui.model.units import Units
from perishgui.model.updating import updated
from perishgui.morning.briefing import Briefing
from perishgui.morning.confirming import confirmed
from perishgui.morning.line import Round
from perishgui.project import Project
from perishgui.refresh.profiles import with_profiles
from tests.samples import RANGE_SHEET

# Opening the example drops up to six days from its end.
FIRST_MONDAY, DAYS = date(2026, 1, 5), 77
WEEK = (0.8, 0.8, 0.9, 1.0, 1.25, 1.45, 0.8)
# Each store's size. Only the first logs its waste, so that the other's is estimated.
STORES = {"High Street": 1.0, "Station Road": 0.6}
SUPPLIERS = {"Fruit": "Orchard Produce", "Dairy": "Valley Dairy", "Bakery": "Mill Bakery"}
MARKET_LIFT, ELASTICITY, VARIABILITY = 1.3, 1.7, 0.15


def day(offset):
    return FIRST_MONDAY + timedelta(offset)


def calendar():
    def offer(first, name, percent):
        kind, label = EventKind.PROMOTION, f"{name.split()[0]} offer"
        return Event(day(first), day(first + 6), kind, name, label=label, percent_off=percent)

    markets = (
        Event(day(at), day(at), EventKind.DEMAND, store="High Street", label="Street market")
        for at in range(12, DAYS + 42, 14)
    )
    closures = (
        Event(day(at), day(at), EventKind.CLOSED, store=store, label=label)
        for at, store, label in ((41, "Station Road", "Refit"), (83, None, "Stocktaking"))
    )
    offers = (
        offer(21, "Peaches 4 pack", 20), offer(49, "Chicken thighs 600 g", 25),
        offer(77, "Peaches 4 pack", 20), offer(91, "Raspberries 150 g", 30),
    )  # fmt: skip
    stop = Event(
        day(86), day(86), EventKind.NO_DELIVERY, supplier="Valley Dairy", label="Roadworks"
    )
    return Calendar((*markets, *closures, *offers, stop))


def scenarios():
    for store, size in STORES.items():
        for s in read_scenarios(RANGE_SHEET)[0]:
            facts = {
                "supplier": SUPPLIERS.get(s.category, "Farm and Quay"),
                "primary_observed_sales": round(s.primary_observed_sales * size, 1),
                "weekday_factors": WEEK, "demand_cv": VARIABILITY, "min_in_stock_percent": 85.0,
                "discount_steps": (25.0, 50.0),
            }  # fmt: skip
            if s.shelf_life == 1:
                facts["evening_percent"] = 20.0
            # The tutorial finds that the crab is not worth stocking.
            if s.category != "Fish":
                yield updated(s, facts).changed(store=store)


class Shelf:
    """What really happens to one product. Lots are by age, and `prices` are their stickers'."""

    def __init__(self, scenario, random):
        self.s, self.random, self.level = scenario, random, scenario.primary_observed_sales
        self.full, self.reduced = np.zeros((2, scenario.shelf_life), int)
        self.prices, self.due = np.zeros(scenario.shelf_life), {}

    def receive(self, today):
        """Now and then a delivery is a day short of its life."""
        units, life = int(self.due.pop(today, 0)), self.s.shelf_life
        age = int(life > 2 and self.random.random() < 0.08)
        self.full[age] += units
        return [(units, today.toordinal() + life - 1 - age)] if units else []

    def trade(self, line, factor, share_off):
        """Returns the till's rows, and the waste."""
        self.due |= {order.delivery_date: order.quantity for order in line.orders}
        self.level *= self.random.lognormal(0, 0.012)
        traffic = self.random.gamma(VARIABILITY**-2, VARIABILITY**2) * factor * self.level
        evening, sold = (self.s.evening_percent or 0) / 100, defaultdict(int)
        for when, share in zip(Round, (1 - evening, evening), strict=True):
            for row in line.markdowns:
                if row.round is when:
                    self._sticker(row, self.s.shelf_life - 1 - (row.expiry - line.day).days)
            self._serve(traffic * share, share_off, sold)
        waste = self.full[-1] + self.reduced[-1]
        for lots in (self.full, self.reduced, self.prices):
            lots[:] = np.r_[0, lots[:-1]]
        return [(units, *key) for key, units in sold.items()], waste

    def _sticker(self, row, age):
        moved = max(self.full[age] - int(row.keep), 0)
        self.full[age] -= moved
        self.reduced[age] += moved
        self.prices[age] = row.price

    def _serve(self, shoppers, share_off, sold):
        """A deeper sticker brings more bargain hunters, and tempts more of the others."""
        price = round(self.s.list_price * (1 - share_off), 2)
        off = 1 - self.prices[self.reduced > 0].min(initial=price) / price
        hunters = self.random.poisson(0.9 * shoppers * off)
        usual = self.random.poisson(shoppers * (1 - share_off) ** -ELASTICITY)
        for is_hunter in self.random.permutation(np.arange(hunters + usual) < hunters):
            is_tempted = is_hunter or self.random.random() < (0.2 * off if self.full.any() else 0.7)
            if is_tempted and self.reduced.any():
                age = np.flatnonzero(self.reduced)[-1]
                self.reduced[age] -= 1
                sold[self.prices[age], Mark.REDUCED] += 1
            elif self.full.any() and not is_hunter:
                takes_freshest = self.random.random() < self.s.freshest_percent / 100
                self.full[np.flatnonzero(self.full)[0 if takes_freshest else -1]] -= 1
                sold[price, Mark.NOT_REDUCED] += 1


def _recorded(project, today, kind, rows):
    books = {
        entry.key: entry.book.recorded(kind, [(today.toordinal(), *row) for row in own])
        for entry, own in zip(project.entries, rows, strict=True)
    }
    return project.with_books(books)


def _traded(project, shelves, today):
    project = _recorded(project, today, Kind.DELIVERIES, [s.receive(today) for s in shelves])
    if today == FIRST_MONDAY:
        for shelf in shelves:
            lots = (Lot(int(shelf.full.sum()), day(shelf.s.shelf_life - 1)),)
            morning = project.morning(today).changed(shelf.s.identity, lots=lots)
            project = project.with_morning(morning)
    briefing, days = Briefing(project, today), range(today.toordinal(), today.toordinal() + 1)
    lines, sales, waste = [briefing.line(entry) for entry in project.entries], [], []
    for shelf, line in zip(shelves, lines, strict=True):
        schedule = project.calendar.of(shelf.s)
        lift = MARKET_LIFT if any(schedule.during(days, EventKind.DEMAND)) else 1
        factor = 0 if schedule.closed(days)[0] else WEEK[today.weekday()] * lift
        rows, binned = shelf.trade(line, factor, schedule.shares_off(days, shelf.s.list_price)[0])
        sales.append(rows)
        waste.append([(binned,)] if binned and shelf.s.store == "High Street" else [])
    project = _recorded(confirmed(project, today, lines), today, Kind.SALES, sales)
    return _recorded(project, today, Kind.WASTE, waste)


def example_shop():
    project = Project.of(map(plan_store, scenarios()))
    project = replace(project, units=Units(currency="£"), calendar=calendar())
    random = np.random.default_rng(1)
    shelves = [Shelf(scenario, random) for scenario in project.scenarios]
    for shelf in shelves:
        shelf.due[FIRST_MONDAY] = round(shelf.level * min(shelf.s.shelf_life, 2) * WEEK[0])
    for today in map(day, range(DAYS)):
        project = _traded(project, shelves, today)
        if today.weekday() == 6:
            project = with_profiles(project)
    return replace(project, mornings={})
