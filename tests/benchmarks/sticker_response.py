"""python -m tests.benchmarks.sticker_response FOLDER: the learnt response in the practice store.

The folder holds that store's `drive.py`, `rules.py` and `world.py`.
"""

import sys
import time
from importlib import import_module

import numpy as np
from scipy.stats import nbinom, spearmanr

from perishgui import Project, Scenario
from perishgui.ledger.book import NO_RECORDS, Kind
from perishgui.model.calendar import Calendar, Event, EventKind
from perishgui.refresh.from_ledger import latest_outlook, learnt
from perishgui.refresh.from_stickers import has_learnt_response, store_responses
from perishgui.simulation.parameters import Store, stickers
from tests.benchmarks.measure import report

HELD_OUT = 91


def project_of(world, shops, days, kinds, sheets=()):
    """With the till's sales of those days, and the other kinds of record that are named."""
    first, scenarios, books = world.FIRST.toordinal(), [], []
    events = [Event(day, day, EventKind.CLOSED) for day in world.CLOSED]
    for index, shop in enumerate(shops):
        p, past, book = shop.product, [(first + t, shop.days[t]) for t in days], NO_RECORDS
        scenarios.append(Scenario.assuming(
            name=p.name, category=p.category, list_price=p.price, unit_cost=p.cost,
            shelf_life=p.life, case_size=p.case, lead_time=p.lead, delivery_days=p.days,
            primary_observed_sales=np.mean([d.sold for _, d in past[-28:]]),
            evening_percent=100 * world.EVENING,
        ))  # fmt: skip
        events += [
            Event(day, day, EventKind.PROMOTION, p.name, percent_off=100 * off)
            for day, off in zip(world.DATES, p.offer, strict=True)
            if off
        ]
        tables = {
            Kind.SALES: [
                (day, units, round(p.price * (1 - off), 2), 0)
                for day, d in past
                for off, units in ((p.offer[day - first], d.sold), *d.cheap.items())
                if units
            ],
            Kind.DELIVERIES: [(day, d.came, 0) for day, d in past if d.came],
            Kind.WASTE: [(day, d.waste) for day, d in past if d.waste],
            **(sheets[index] if sheets else {}),
        }
        for kind in (Kind.SALES, *kinds):
            book = book.recorded(kind, tables[kind])
        books.append(book)
    project = Project(Project.of(scenarios).entries, calendar=Calendar(tuple(events), "GB"))
    return project.with_books({e.key: b for e, b in zip(project.entries, books, strict=True)})


def reduced_demand(scenario):
    """At each sticker, in the simulator."""
    store = Store.of(scenario, stickers(scenario))
    return store.discount_rates + store.leaked_shares * store.rate


def rank_correlation(project, shops):
    found, pairs = store_responses(project, project.entries), {}
    for entry, shop in zip(project.entries, shops, strict=True):
        pair = found[entry.key].category_crowd, shop.product.taste[4]
        pairs.setdefault(shop.product.category, []).append(pair)
    return spearmanr([np.mean(each, axis=0) for each in pairs.values()]).statistic


def held_out(world, trained, whole, shops, days):
    """Predicted and actual reduced sales, given what the shopkeeper stickered: all that expired."""
    sums, coverage = [], whole.coverage()
    for old, entry, shop in zip(trained.entries, whole.entries, shops, strict=True):
        s, p, now = old.scenario, shop.product, latest_outlook(whole, entry, coverage, len(days), 1)
        mild, deep = reduced_demand(s) / s.list_price_rate
        for t, forecast in zip(days, now.past_forecast, strict=False):
            sold = sum(shop.days[t].cheap.values())
            if (stock := sold + shop.days[t].waste) and forecast and not p.offer[t]:
                share = (1 - world.EVENING) * mild + world.EVENING * deep
                if p.life == 1:
                    share = world.EVENING * (deep if shop.days[t].cheap[0.5] or stock > 3 else mild)
                shape = max(s.demand_cv, 0.01) ** -2
                chances = nbinom.sf(range(stock), shape, shape / (shape + share * forecast))
                sums.append((chances.sum(), sold))
    return np.sum(sums, axis=0)


def true_demand(world, shop, days):
    """At each sticker, on stock of its last day, while neither shelf runs out."""
    p, sold = shop.product, []
    for off in world.STICKERS:
        for t in (t for t in days if p.mean[t] and not p.offer[t]):
            shelf, reduced, sticker = np.zeros(p.life, int), np.zeros(p.life, int), np.zeros(p.life)
            shelf[-1], reduced[0], sticker[0] = 10**4, 10**4, off
            trade = shelf, reduced, sticker, np.array([10**6] * 2), 1.0, p.mean[t], p.cv, p.taste
            sold.append(world.trade(*trade, p.seed, t)[1].sum())
    return np.reshape(sold, (2, -1)).mean(axis=1)


def with_sheets(world, drive, rules, shops):
    """The weeks to come, under a rule that leaves some units at the full price and confirms it."""
    first, kinds = world.FIRST.toordinal(), (Kind.STICKERS, Kind.ORDERS, Kind.COUNTS)
    sheets = {shop.product.name: {kind: [] for kind in kinds} for shop in shops}

    def rule(shop, t):
        p, day = shop.product, first + t
        advice = order, marked, (keep, _) = rules.follow(
            rules.USUAL, shop, t, p.mean[t:], p.cv, 0.5
        )
        sheet = sheets[p.name]
        sheet[Kind.ORDERS].append((day, order, day + p.lead))
        sheet[Kind.STICKERS] += [(day, 0, day + left, k, 100 * off, 0) for left, off, k in marked]
        sheet[Kind.STICKERS].append((day, 0, day, keep, 100 * world.STICKERS[1], 1))
        if world.DATES[t].weekday() == 0:
            sheet[Kind.COUNTS].append((day, shop.shelf.sum() + shop.reduced.sum(), 0, 0, 0))
        return *advice[:2], (keep, 0)

    return drive.run(shops, drive.each(rule)), list(sheets.values())


def main(folder, seeds=(1, 2)):
    sys.path.insert(0, folder)
    world, drive, rules = map(import_module, ("world", "drive", "rules"))
    logs, past = (Kind.DELIVERIES, Kind.WASTE), range(world.LIVE[0])
    confirmed = Kind.STICKERS, Kind.ORDERS, Kind.COUNTS
    for seed in seeds:
        shops = drive.with_history(seed, 48)
        later, sheets = with_sheets(world, drive, rules, shops)
        for records, days, kinds in (
            ("60 weeks of logs", past, logs),
            ("13 weeks of logs and stickers", world.LIVE, (*logs, *confirmed)),
            ("13 weeks of the till and stickers", world.LIVE, confirmed),
        ):
            project = learnt(project_of(world, later, days, kinds, sheets))
            ratios = np.array([
                reduced_demand(e.scenario) / true_demand(world, shop, days[-14:])
                for e, shop in zip(project.entries, shops, strict=True)
                if has_learnt_response(e)
            ])  # fmt: skip
            report(
                f"seed {seed}, {records}",
                f"rank correlation {rank_correlation(project, shops):.2f}, {len(ratios)} learnt, "
                f"demand over true {np.median(ratios, axis=0).round(2)}",
                f" spread {np.log(ratios).std():.2f}",
            )
        untaught = project_of(world, shops, past[:-HELD_OUT], logs)
        whole = learnt(project_of(world, shops, past, logs))
        ours, assumed = (
            np.divide(*held_out(world, each, whole, shops, past[-HELD_OUT:]))
            for each in (learnt(untaught), untaught)
        )
        report(
            f"seed {seed}, reduced sales of 13 held-out weeks",
            f"{ours:.3f} of the actual, and {assumed:.3f} as assumed",
            "1",
        )
    start = time.process_time()
    store_responses(whole, whole.entries)
    middle = time.process_time()
    learnt(project_of(world, shops, past, logs))
    share = (middle - start) / (time.process_time() - middle)
    report("share of the time of learning", f"{share:.0%} ({(middle - start) / 0.048:.1f} ms each)")


if __name__ == "__main__":
    main(sys.argv[1], [int(seed) for seed in sys.argv[2:]] or (1, 2))
