"""A store plan's rule in two sentences that a planner can check against experience."""

from collections.abc import Callable, Mapping
from statistics import median

import numpy as np

from perishgui.model.units import Units, countable, counted, listed
from perishgui.model.week import WEEKDAYS
from perishgui.planning.plan import ChosenRule, StorePlan, TypicalWeek

# A delivery day that is used less often than this is not one of the rule's habits.
_SELDOM, _AS_OFTEN_AS_NOT, _USUALLY = 0.15, 0.5, 0.7
# Weekdays whose amounts differ by less than this share are named together.
_ALIKE = 0.28


def store_instruction(plan: StorePlan, units: Units) -> str:
    if not plan.week:
        return not_stocked(plan)
    if plan.choice is ChosenRule.TODAY:
        return _keep_it(plan, units)
    return f"{_ordering(plan, plan.week, units)} {_marking_down(plan, plan.week, units)}"


def not_stocked(plan: StorePlan) -> str:
    return f"Do not stock it. {plan.why_not}"


def _keep_it(plan: StorePlan, units: Units) -> str:
    rule, prices = plan.best.rule, plan.best.prices
    order = f"Keep today's policy: order what opens the shelf with {countable(rule.levels[0])}."
    if not prices:
        return f"{order} Sell at the list price only."
    age = units.periods(rule.transfer_age)
    return f"{order} After {age}, mark down all that is left to {units.money(prices[0])}."


def _ordering(plan: StorePlan, week: TypicalWeek, units: Units) -> str:
    scenario, means = plan.scenario, plan.best.means
    placed = {day: week.days[(day - scenario.lead_time) % 7] for day in range(7)}
    usual = {day: each for day, each in placed.items() if each.orders >= _SELDOM}
    case = scenario.case_size if (scenario.case_size or 1) != 1 else None

    def amount(value: float) -> str:
        if case:
            return counted(max(round(value / case), 1), "case")
        return f"{max(round(value), 1):,}" if scenario.whole_units else countable(value)

    if not usual or np.mean([each.orders for each in usual.values()]) < _USUALLY:
        size = means.ordered / means.orders
        left = max(plan.best.opening_stock - size, 0)
        when = "the last runs out" if round(left) < 1 else f"stock is down to about {left:,.0f}"
        gap = units.periods(max(round(1 / means.orders), 2))
        size_text = amount(size) + (f" of {case:g}" if case else "")
        return f"Order {size_text} about every {gap}, timed to arrive as {when}."

    rare = [day for day, each in usual.items() if each.orders < _AS_OFTEN_AS_NOT]
    sizes = {day: each.ordered / each.orders for day, each in usual.items() if day not in rare}
    days = f"every {units.period}" if len(usual) == 7 else f"for {_named(list(usual))}"
    if len(usual) == 6:
        days = f"for every day but {_named([day for day in range(7) if day not in usual])}"
    common, asides = _by_weekday(sizes if plan.daily else {0: median(sizes.values())}, amount)
    if rare and plan.daily:
        asides.append(f"mostly none for {_named(rare)}")
    exceptions = f" ({'; '.join(asides)})" if asides else ""
    order = f"Order about {common}{f' of {case:g}' if case else ''} {days}{exceptions}"
    if scenario.shelf_life == 1 or plan.best.rule.weight < 0.1:
        return f"{order}."
    opening = plan.best.opening_stock
    about = countable(round(opening) or opening)
    return f"{order}, less when more is left: the shelf then opens with about {about}."


def _by_weekday(sizes: Mapping[int, float], show: Callable[[float], str]) -> tuple[str, list[str]]:
    """The usual amount, and the days that need clearly more or less."""
    groups: list[list[int]] = []
    for day in sorted(sizes, key=sizes.__getitem__):
        least = sizes[groups[-1][0]] if groups else 0
        if groups and (sizes[day] <= least * (1 + _ALIKE) or show(sizes[day]) == show(least)):
            groups[-1].append(day)
        else:
            groups.append([day])
    texts = [(show(float(np.mean([sizes[d] for d in days]))), sorted(days)) for days in groups]
    common = max(texts, key=lambda text: len(text[1]))[0]
    asides = [
        f"{text.split()[0]} for {_named(days)}" for text, days in texts[::-1] if text != common
    ]
    return common, asides


def _marking_down(plan: StorePlan, week: TypicalWeek, units: Units) -> str:
    best, life = plan.best, plan.scenario.shelf_life
    if (price := best.discount_price) is None:
        return "Sell at the list price only."
    discount = week.stock[:, :, 1].sum(axis=0)
    moved = np.cumsum((discount[1] - discount[0])[::-1])
    days_left = min(int(np.searchsorted(moved, 0.85 * moved[-1])) + 1, life - 1)
    when = (
        f"On its last {units.period}"
        if days_left == 1
        else f"In its last {units.periods(days_left)}"
    )
    mildest, deepest = (_percent_off(plan, each) for each in (best.prices[0], best.prices[-1]))
    typical = _percent_off(plan, price)
    if typical < 1:
        sticker = f"move what is spare to the discount shop at about {units.money(price)}"
    elif typical - mildest <= 1 or deepest - typical <= 1:
        sticker = f"take {mildest if typical - mildest <= 1 else deepest:g}% off what is spare"
    else:
        sticker = f"take {mildest:g}% off what is spare, or up to {deepest:g}% if much is"
    per_period = best.means.moved
    often = f"{countable(round(per_period))} a {units.period}"
    if per_period < 2 and plan.daily:
        weekly = round(7 * per_period)
        often = f"{weekly} a week" if weekly else f"{max(round(30 * per_period), 1)} a month"
    elif per_period < 2:
        often = f"{per_period:.1g} a week"
    return f"{when}, {sticker}: about {often}."


def _percent_off(plan: StorePlan, price: float) -> float:
    return round(100 * (1 - price / plan.scenario.list_price), 1)


def _named(days: list[int]) -> str:
    return listed([WEEKDAYS[day] if len(days) < 3 else WEEKDAYS[day][:3] for day in days])
