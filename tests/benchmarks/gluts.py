"""The morning's markdowns for a glut, against an exhaustive search and against none."""

import itertools
import math
from datetime import timedelta
from typing import NamedTuple

import numpy as np

from perishgui import plan_store
from perishgui.demand.outlook import usual_level
from perishgui.model.cautious import MAX_LEAKED_SHARE
from perishgui.morning.markdowns import sticker_prices, with_stickers
from perishgui.morning.ordering import by_the_rule
from perishgui.planning.prospect import dated_days, prospect
from perishgui.simulation.rollout import Action, Rollout
from perishgui.simulation.rule import UNLIMITED
from tests.benchmarks.dynamic_programme import Diary
from tests.benchmarks.exact import MONDAY, advice, project_with
from tests.benchmarks.measure import report
from tests.samples import five_facts, reference

THURSDAY = 3
# The numbers of a rollout depend on its runs, so the advice has met none of these.
SIFTING_RUNS, JUDGING_RUNS, FINALISTS = 200, 4000, 12
# Beyond these, the amounts that are tried for a date are spaced out.
MOST_AMOUNTS = {1: 120, 2: 16, 3: 7}
# Days of sales on the shelf, by the days that they have left after today.
GLUTS = {
    "twice a day's sales, on its last day": {0: 2},
    "six times, on its last day": {0: 6},
    "five times, dated tomorrow": {1: 5},
    "eight times, with two more days": {2: 8},
    "two dates": {0: 1.5, 1: 3},
}
BEFORE_A_CLOSURE = {0: 0.5, 1: 1.5, 2: 1.5}
CLOSURE = Diary(frozenset({THURSDAY + 1, THURSDAY + 2}))


class Verdict(NamedTuple):
    """In percent of what the best markdown earns until the glut's date, its stock being paid for.

    `gains` are over no markdown, with half, all and twice the response that is assumed. Neither
    side marks down on later days there.
    """

    shortfall: float
    gains: list[float]


def products():
    """Six whose response is a guess, and four whose response is known."""
    slow, busy = reference("slow")[0], reference("busy")[0]
    return [
        five_facts(1.5, name="slow"),
        five_facts(8, name="salad"),
        five_facts(6, name="meat", list_price=6, unit_cost=4, shelf_life=7, case_size=4),
        five_facts(60, name="milk", shelf_life=9, freshest_percent=30, case_size=6),
        five_facts(15, name="weighed", whole_units=False, discount_steps=None),
        five_facts(20, name="cheap", unit_cost=0.6, shelf_life=3, discount_steps=(20, 40, 60, 75)),
        slow[18], busy[3], busy[6], busy[21],
    ]  # fmt: skip


def judged(plan, glut, diary):
    s, project = plan.scenario, project_with(plan, diary)
    level, lots = usual_level(s, plan), [0] * s.shelf_life
    lots[0] = round(plan.week.morning(THURSDAY, False)[0])
    for left, days in glut.items():
        lots[-1 - left] += math.ceil(days * level)
    line = advice(project, THURSDAY, lots, [], {})

    dated = project.dated_demand(project.entries[0])
    days = dated_days(plan, dated.schedule, dated.factors, MONDAY + timedelta(THURSDAY))
    ahead, stock = prospect(plan, days, level, 1), line.by_age
    prices = sticker_prices(ahead, s.list_price, math.inf)
    store, rule, _ = with_stickers(ahead, prices, by_the_rule(ahead, stock))
    orders = {(each.delivery_date - line.day).days: each.quantity for each in line.orders}
    advised = idle = Action(orders, (math.inf,) * s.shelf_life)
    for row in line.markdowns:
        age, sticker = s.shelf_life - 1 - (row.expiry - line.day).days, store.prices - row.price
        advised = advised.keeping(age, row.keep, int(np.abs(sticker).argmin()))

    def profits(actions, runs, response=1, rule=rule, periods=s.shelf_life + 4):
        true = store._replace(
            discount_rates=response * store.discount_rates,
            leaked_shares=np.minimum(response * store.leaked_shares, MAX_LEAKED_SHARE),
        )
        rollout = Rollout(s, true, rule, THURSDAY, stock.stories, stock.on_order, s.list_price)
        batches = (actions[at : at + 200] for at in range(0, len(actions), 200))
        return np.concatenate([rollout.profits(b, runs, periods).mean(axis=1) for b in batches])

    every = _every_markdown(idle, lots, [s.shelf_life - 1 - left for left in glut], len(prices))
    finalists = [
        advised,
        *(every[at] for at in profits(every, SIFTING_RUNS).argsort()[-FINALISTS:]),
    ]
    found = profits(finalists, JUDGING_RUNS)
    best = finalists[found.argmax()]
    paid = s.unit_cost * sum(lots[-1 - left] for left in glut)
    earned = profits([best], JUDGING_RUNS, periods=max(glut) + 1)[0] + paid
    never = rule._replace(transfer_age=s.shelf_life, moves_all=False, evening_keep=UNLIMITED)
    unreduced = profits([idle], JUDGING_RUNS, rule=never)[0]
    gains = [profits([advised], JUDGING_RUNS, times, never)[0] - unreduced for times in (0.5, 1, 2)]
    return Verdict(100 * (found.max() - found[0]) / earned, [100 * gain / earned for gain in gains])


def _every_markdown(idle, lots, ages, stickers):
    amounts = [
        np.unique(np.linspace(0, lots[age], MOST_AMOUNTS[len(ages)]).round()).tolist()
        for age in ages
    ]
    actions = []
    for sticker, *keeps in itertools.product(range(stickers), *amounts):
        keep = dict(zip(ages, keeps, strict=True))
        kept = tuple(keep.get(age, math.inf) for age in range(len(lots)))
        actions.append(idle._replace(keep=kept, sticker=sticker))
    return actions


def main():
    plans = [plan_store(scenario) for scenario in products()]
    cases = {name: (glut, Diary()) for name, glut in GLUTS.items()}
    for name, case in (cases | {"before two closed days": (BEFORE_A_CLOSURE, CLOSURE)}).items():
        short, gains = map(np.array, zip(*(judged(plan, *case) for plan in plans), strict=True))
        report(name, f"mean {short.mean():.2f}% short, worst {short.max():.2f}%", "2%")
        least = ", ".join(f"{gain:+.1f}%" for gain in gains.min(axis=0))
        report("  least gain with half, all and twice the response", least, "above 0")
