"""A store plan's rule in a few sentences that a planner can check against experience."""

from collections.abc import Callable, Mapping
from statistics import median

import numpy as np

from perishgui.model.units import Units, countable, counted, listed
from perishgui.model.week import EVERY_DAY, WEEKDAYS
from perishgui.planning.plan import ChosenRule, StorePlan, TypicalWeek
from perishgui.simulation.rule import UNLIMITED

# A delivery day that is used less often than this is not one of the rule's habits.
_SELDOM, _AS_OFTEN_AS_NOT, _USUALLY = 0.15, 0.5, 0.7
# Weekdays whose amounts differ by less than this share are named together.
_ALIKE = 0.28


def store_instruction(plan: StorePlan, units: Units) -> str:
    if not plan.week:
        return not_stocked(plan)
    if plan.choice is ChosenRule.TODAY:
        return _keep_it(plan, units)
    ordering, reducing = _ordering(plan, plan.week, units), _marking_down(plan, plan.week, units)
    return " ".join(filter(None, (f"{ordering}.", _placing(plan), reducing)))


def not_stocked(plan: StorePlan) -> str:
    return f"Do not stock it. {plan.why_not}"


def _keep_it(plan: StorePlan, units: Units) -> str:
    rule, prices = plan.best.rule, plan.best.prices
    order = f"Keep today's policy: order what opens the shelf with {countable(rule.levels[0])}."
    if not prices:
        return f"{order} {_surplus_only(plan)}"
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
        return f"Order {size_text} about every {gap}, timed to arrive as {when}"

    sizes = {
        day: each.ordered / each.orders
        for day, each in usual.items()
        if each.orders >= _AS_OFTEN_AS_NOT
    }
    if not plan.daily:
        sizes = dict.fromkeys(EVERY_DAY, median(sizes.values()))
    (common, days), *others = _by_weekday(sizes, amount)
    order = f"Order about {common}{f' of {case:g}' if case else ''}"
    asides = [f"{text.split()[0]} for {_named(named)}" for text, named in others]
    rare = [day for day in usual if day not in sizes]
    idle = [day for day in EVERY_DAY if day not in sizes and day not in rare]
    notes = [f"mostly none for {_named(rare)}"] if rare else []
    if len(days) == 7:
        order += f" {'for ' if _placing(plan) else ''}every {units.period}"
    elif len(days) == 6 and idle:
        order += f" for every day but {_named(idle)}"
    elif len(days) > 3 and (asides or notes):
        notes = [*asides, *notes, *([f"none for {_named(idle)}"] if idle else [])]
        order += f" for most days ({'; '.join(notes)})"
    else:
        parts = [f"for {_named(days)}", *asides]
        is_plain = len(sizes) == len(parts)
        order += f" {listed(parts) if is_plain else '; '.join(parts)}"
        order += f" ({notes[0]})" if notes else ""
    if scenario.shelf_life == 1 or plan.best.rule.weight < 0.1:
        return order
    opening, least = plan.best.opening_stock, plan.store.smallest_order
    less = "less when more is left"
    if least and amount(max(sizes.values())) == amount(least):
        less = "or none when enough is left"
    elif plan.store.least_order > plan.store.case:
        less += f", but never under the minimum of {amount(least)}"
    return (
        f"{order}, {less}: the shelf then opens with about {countable(round(opening) or opening)}"
    )


def _placing(plan: StorePlan) -> str:
    """The days named so far are those of delivery, which matters if orders cannot go in daily."""
    if not plan.daily or len(plan.scenario.order_weekdays) == 7:
        return ""
    days = [day for day in range(7) if plan.store.days.deliveries_ordered_on(day)]
    if len(days) > 3 and days[-1] - days[0] == len(days) - 1:
        return f"Orders go in from {WEEKDAYS[days[0]]} to {WEEKDAYS[days[-1]]}."
    return f"Orders go in on {_named(days)}."


def _by_weekday(
    sizes: Mapping[int, float], show: Callable[[float], str]
) -> list[tuple[str, list[int]]]:
    """Each amount with its days: the commonest first, and the rest in the order of the week."""
    groups: list[list[int]] = []
    for day in sorted(sizes, key=sizes.__getitem__):
        least = sizes[groups[-1][0]] if groups else 0
        if groups and (sizes[day] <= least * (1 + _ALIKE) or show(sizes[day]) == show(least)):
            groups[-1].append(day)
        else:
            groups.append([day])
    texts: dict[str, list[int]] = {}
    for days in groups:
        text = show(float(np.mean([sizes[day] for day in days])))
        texts[text] = sorted([*texts.get(text, ()), *days])
    return sorted(texts.items(), key=lambda item: (-len(item[1]), item[1]))


def _surplus_only(plan: StorePlan) -> str:
    """For a plan that orders nothing to be reduced. Each morning still marks down a surplus."""
    scenario = plan.scenario
    if scenario.allows_two_shops:
        return "Mark down only a surplus that would not sell in time."
    if scenario.may_be_reduced and plan.daily:
        return "At the evening round, mark down only a surplus that would not sell by closing."
    return "Sell at the list price only."


def _marking_down(plan: StorePlan, week: TypicalWeek, units: Units) -> str:
    best, life = plan.best, plan.scenario.shelf_life
    if (price := best.discount_price) is None:
        return _surplus_only(plan)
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
    if plan.store.evening and best.rule.evening_keep < UNLIMITED:
        if moved[-1] / 7 < _SELDOM * best.means.moved:
            when = "At the evening round" + (" of its last day" if life > 1 else "")
            sticker = f"take {deepest:g}% off what will not sell by closing"
        else:
            again = "again" if deepest == mildest else f"{deepest:g}%"
            sticker += f", and {again} at the evening round"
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
