"""Why no order pays, in a planner's words."""

from perishgui.model.fields import rule_names
from perishgui.model.scenario import Scenario
from perishgui.model.units import counted, quantity
from perishgui.planning.plan import EvaluatedRule
from perishgui.simulation.parameters import Store


def without_a_search(scenario: Scenario, store: Store) -> str:
    """A reason that is plain from the inputs, or an empty string."""
    if not store.rate:
        return "It sells nothing."
    dearest = max(scenario.list_price, scenario.price_bounds[1])
    dearest += scenario.lost_sale_cost * (1 + scenario.vat_percent / 100)
    loses = scenario.break_even_price >= dearest and scenario.unit_cost >= -scenario.disposal_cost
    if loses and not scenario.min_in_stock_percent:
        return "It costs as much as it sells for, or more."
    return ""


def why_not(scenario: Scenario, store: Store, least: EvaluatedRule, daily: bool) -> str:
    """`least` orders as little as can be ordered."""
    period, outcome = "day" if daily else "week", least.outcome
    order = f"case of {store.case:g}" if scenario.case_size else "small order"
    is_minimum = store.least_order > store.case
    order = f"minimum order of {store.least_order:g}" if is_minimum else order
    if least.broken:
        return f"Even one {order} at a time breaks {rule_names(list(least.broken))}."
    wasted = (scenario.unit_cost + scenario.disposal_cost) * outcome.waste
    if max(outcome.ordering, outcome.holding) > wasted:
        cost = "order" if outcome.ordering > outcome.holding else "holding"
        return f"The {cost} cost takes more than its sales earn."
    life, waste = counted(scenario.shelf_life, period), f"{least.waste_percent:.0f}%"
    if not is_minimum and (not scenario.case_size or store.case == 1):
        return f"It sells too seldom for a life of {life}: {waste} would be thrown away."
    sales = store.rate * max(store.case / 2, 1) ** store.effect * float(store.days.factors.mean())
    return (
        f"The {'minimum order' if is_minimum else 'case'} is too large for the life: at "
        f"{quantity(sales)} a {period} for {life}, "
        f"{waste} of each {order} would be thrown away, which eats up what the rest earns."
    )


def gap_in_deliveries(scenario: Scenario) -> str:
    """Why the shelf must be empty on some open days, or an empty string."""
    deliveries, ages = scenario.delivery_weekdays, range(min(scenario.shelf_life, 7))
    open_days = (day for day, factor in enumerate(scenario.weekday_factors or (1,) * 7) if factor)
    if all(any((day - age) % 7 in deliveries for age in ages) for day in open_days):
        return ""
    return "Stock does not keep from one delivery day to the next."
