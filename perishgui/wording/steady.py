"""A result in a planner's words."""

from collections.abc import Iterator

from perishgui.model.fields import rule_names
from perishgui.model.policy import Plan
from perishgui.model.scenario import Scenario
from perishgui.model.units import Units, amount, countable, counted, quantity
from perishgui.steady.constraints import binding_rules, broken_rules
from perishgui.steady.result import Result
from perishgui.steady.steady_state import current_plans

# A shelf that holds this many periods of sales is a display that few stores would build.
_IMPLAUSIBLE_COVER = 4
# How far beyond what was observed a level must be before it counts as a guess.
_STOCK_REACH, _PRICE_REACH = 2.0, 1.25
_SINGLE_OBSERVATION_REACH = 1.5
SECOND_SHOP_NEEDED = "The discount shop is needed: one shop alone cannot meet the store rules."


def instruction(scenario: Scenario, plan: Plan, units: Units) -> str:
    """What store staff should do, with a standing order."""
    if plan.is_empty:
        return "Do not stock this product: the best order is next to nothing."
    policy, outcome = plan.policy, plan.outcome
    order = countable(outcome.order_quantity)
    if scenario.case_size and "case_size" not in broken_rules(scenario, plan):
        cases = round(outcome.order_quantity / scenario.case_size)
        order += f" ({counted(cases, 'case')})"
    opening = countable(policy.order_up_to)
    text = f"Order {order} every {units.period}"
    text += ". " if opening == order else f"; the shelf then opens with {opening}. "
    age = units.periods(policy.transfer_age)
    if policy.discount_price is None:
        waste = countable(outcome.waste)
        if waste == "0":
            return text + "It all sells at the list price."
        return text + f"Sell at the list price only, and throw away the {waste} left after {age}."
    return text + (
        f"After {age}, move the {countable(outcome.transferred)} left over to the discount shop at "
        f"{units.money(policy.discount_price)} ({markdown(scenario, policy.discount_price)})."
    )


def markdown(scenario: Scenario, price: float) -> str:
    percent = 100 * (1 - price / scenario.list_price)
    if abs(percent) < 0.5:
        return "about the list price" if percent else "the list price"
    return f"{percent:.0f}% off" if percent > 0 else f"{-percent:.0f}% above list"


def verdict(result: Result, units: Units) -> str:
    """Whether the discount shop is worth opening, and by how much."""
    one, two = result.primary_only, result.two_shop
    if not one:
        return SECOND_SHOP_NEEDED
    if not two:
        return no_second_shop(result.scenario, units)
    if result.policy.two_shops:
        gain = units.rate(two.profit - one.profit)
        return f"The discount shop pays: {gain} more than one shop."
    if amount(one.profit - two.profit) == amount(0):
        return "The discount shop does not pay: it adds nothing."
    return f"The discount shop does not pay: it would cost {units.rate(one.profit - two.profit)}."


def no_second_shop(scenario: Scenario, units: Units) -> str:
    if not scenario.discount_shop:
        return "There is no discount shop."
    if scenario.shelf_life == 1:
        return f"No discount shop: stock that lasts one {units.period} cannot be moved."
    return "No discount shop: the store rules leave no room for one."


def against_today(scenario: Scenario, result: Result | None, units: Units) -> str:
    """Today's policy in the steady state, which can be priced before anything is solved."""
    if not (today := current_plans([scenario])[0]):
        return today_note(scenario, None)
    profit = result.profit if result else None
    text = switching(today.profit, _broken_today(scenario, today), profit, units)
    return f"{text} if demand is steady." if result and scenario.demand_cv else f"{text}."


def switching(today: float, broken: str, profit: float | None, units: Units) -> str:
    """Without its last full stop."""
    text = f"Today's policy {'earns' if today >= 0 else 'loses'} {units.rate(abs(today))}"
    if broken:
        text += f", and breaks {broken}"
    if profit is None:
        return text
    gain = profit - today
    return f"{text}. Switching {'gains' if gain >= 0 else 'costs'} {units.rate(abs(gain))}"


def today_note(scenario: Scenario, today: Plan | None) -> str:
    """What is wrong with today's policy, or missing from one that was begun."""
    if today:
        broken = _broken_today(scenario, today)
        return broken and f"Today's policy breaks {broken}."
    given = {
        "opening stock": scenario.current_order_up_to,
        "transfer age": scenario.current_transfer_age,
        "discount price": scenario.current_discount_price,
    }
    missing = [name for name, value in given.items() if not value]
    return f"Today's policy still needs its {missing[0]}." if any(given.values()) else ""


def _broken_today(scenario: Scenario, today: Plan) -> str:
    # A stock level says nothing of how each order is rounded to cases.
    return rule_names([rule for rule in broken_rules(scenario, today) if rule != "case_size"])


def ordering_caution(plan: Plan, units: Units) -> str:
    """Topping up from an empty shelf repeats its first leftovers for ever and never settles."""
    policy = plan.policy
    if policy.order_up_to < 1.001 * plan.outcome.order_quantity:
        return ""
    return (
        f"Order the same amount every {units.period}. Topping the shelf up to "
        f"{countable(policy.order_up_to)} gives these figures only after the start-up plan."
    )


def notes(result: Result, units: Units) -> list[str]:
    """Reasons to look twice before acting on the result."""
    scenario, plan = result.scenario, result.best
    found = [scenario.caveat] if scenario.caveat else []
    price = plan.policy.discount_price
    found += price_notes(scenario, price)
    if plan.profit < 0:
        found.append("Even the best plan loses money.")
    sold = plan.outcome.primary_sales
    if sold > 0 and (cover := plan.policy.order_up_to / sold) > _IMPLAUSIBLE_COVER:
        advice = "" if scenario.primary_capacity else ": set a shelf capacity if that cannot fit"
        found.append(f"The shelf opens with {cover:.1f} {units.period}s of sales{advice}.")
    opening, reduced = plan.policy.order_up_to, plan.outcome.secondary_opening
    return [*found, *extrapolations(scenario, opening, reduced, price)]


def price_notes(scenario: Scenario, price: float | None) -> Iterator[str]:
    if price is not None and price >= scenario.list_price * (1 - 1e-9):
        yield (
            "The discount price is no discount: it is at or above the list price. Set discount "
            "steps or a highest discount price to require one."
        )
    if scenario.step_prices == ():
        yield "No discount step lies within the price bounds."
    if scenario.discount_steps and 0 < max(scenario.discount_steps) < 1:
        yield "Every discount step is under 1%: write 25, not 0.25, for a quarter off."


def binding_note(result: Result) -> str:
    binding = binding_rules(result.scenario, result.best)
    return f"Held back by {rule_names(binding)}." if binding else ""


def extrapolations(
    scenario: Scenario, opening: float | None, reduced: float | None, discount_price: float | None
) -> Iterator[str]:
    """`opening` and `reduced` are the shelves' stocks, or None where they do not matter.

    However many levels are out of reach, they make one note.
    """
    s = scenario
    stock, price = s.primary_observed_stock, s.primary_observed_price
    levels = [
        ("opening stock", opening, s.primary_observed_stock_range, stock),
        ("list price", s.list_price, s.primary_observed_price_range, price),
    ]
    if discount_price is not None:
        stock, price = s.secondary_observed_stock, s.secondary_observed_price
        levels += [
            ("discount stock", reduced, s.secondary_observed_stock_range, stock),
            ("discount price", discount_price, s.secondary_observed_price_range, price),
        ]
    beyond = []
    for name, level, seen, typical in levels:
        reach, show = (_STOCK_REACH, quantity) if "stock" in name else (_PRICE_REACH, amount)
        if seen:
            (low, high), observed = seen, f"{show(seen[0])} to {show(seen[1])}"
        elif typical:
            low, high = typical / _SINGLE_OBSERVATION_REACH, typical * _SINGLE_OBSERVATION_REACH
            observed = show(typical)
            # A store that opens with less than usual sees the rest of the curve as it sells.
            low = 0 if "stock" in name else low
        else:
            continue
        if level is not None and not low / reach <= level <= high * reach:
            beyond.append((f"{name} of {show(level)}", observed))
    if len(beyond) == 1:
        ((what, observed),) = beyond
        yield f"The {what} is far outside what was seen ({observed}), so demand there is a guess."
    elif beyond:
        *others, last = (f"{what} (seen: {observed})" for what, observed in beyond)
        yield (
            f"The {', the '.join(others)} and the {last} are far outside what was seen, so demand "
            "there is a guess."
        )
