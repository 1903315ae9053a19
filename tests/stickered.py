"""A made-up store whose demand for stickered stock is known, and the ledger that it leaves."""

import numpy as np

from perishgui import Project
from perishgui.ledger.book import NO_RECORDS, Kind
from tests.samples import five_facts
from tests.shop import MONDAY

SHARE, DEPTH, PRICE = 0.5, 0.9, 2.0
LOGS, SHEETS = (Kind.WASTE,), (Kind.STICKERS, Kind.COUNTS)


def true_demand(level, crowd, percent):
    return (SHARE * level + crowd) * (percent / 40) ** DEPTH


def stickered_store(crowds, kinds=LOGS, days=200, levels=(3, 6, 12, 24), seed=0, **inputs):
    """`crowds` are by category. Every product's level includes half of its reduced sales.

    With an evening round, a product that keeps one day is stickered only then.
    """
    random, scenarios, books = np.random.default_rng(seed), [], []
    for category, crowd in crowds.items():
        for level in levels:
            s = five_facts(level, name=f"{category} {level}", category=category, **inputs)
            tables, book = _records(s, level, crowd, days, random), NO_RECORDS
            for kind in (Kind.SALES, *kinds):
                book = book.recorded(kind, tables[kind])
            scenarios.append(s)
            books.append(book)
    project = Project.of(scenarios)
    return project.with_books({e.key: b for e, b in zip(project.entries, books, strict=True)})


def _records(s, level, crowd, days, random):
    tables, evening = {kind: [] for kind in Kind}, s.evening_percent / 100
    count = random.poisson if s.whole_units else float
    for day in range(MONDAY.toordinal(), MONDAY.toordinal() + days):
        traffic, percent = random.gamma(16, 1 / 16), random.choice([30, 50])
        rounds = [(1 - evening, 30), (evening, 50)] if evening else [(1, percent)]
        rounds = rounds[s.shelf_life == 1 :]
        usual = sum(part * true_demand(level, crowd, off) for part, off in rounds)
        stock = left = count(usual * random.uniform(0.2, 1.5)) * (random.random() < 0.6)
        for index, (part, off) in enumerate(rounds):
            sold = min(count(traffic * part * true_demand(level, crowd, off)), left)
            left -= sold
            tables[Kind.SALES] += [(day, sold, PRICE * (1 - off / 100), 0)] * bool(sold)
            is_late = index > 0 or s.shelf_life == 1
            tables[Kind.STICKERS] += [(day, stock, day, 0, off, is_late)] * bool(stock)
        full = count(max(traffic * level - (stock - left) / 2, 0))
        tables[Kind.SALES].append((day, full, PRICE, 0))
        tables[Kind.WASTE] += [(day, left)] * bool(left)
        tables[Kind.COUNTS] += [(day, stock, day, 0, 0), (day, 9 * level, day + 3, 0, 0)]
    return tables
