"""The first days from an empty shelf, as a table with a sentence before and after."""

from collections.abc import Sequence
from typing import NamedTuple

from perishgui.model.units import Units, countable, counted
from perishgui.model.week import WEEKDAYS
from perishgui.planning.plan import StorePlan
from perishgui.planning.start_up import first_days
from perishgui.steady.fixed_policies.start_up import StartUpOrder, start_up_plan
from perishgui.steady.result import Result
from perishgui.wording.store_plan import store_instruction

_STORE_COLUMNS = (
    "period", "order", "opening_stock", "sales", "marked_down", "discount_sales", "waste",
)  # fmt: skip
_STORE_TITLES = (
    "Order", "Opening stock", "Expected sales", "Mark down", "Discount sales", "Thrown away",
)  # fmt: skip


class FirstOrders(NamedTuple):
    """`texts` are for people, titles first. `rows` are exact, under `columns`."""

    purpose: str
    texts: list[list[str]]
    columns: Sequence[str]
    rows: Sequence[Sequence[float]]
    afterwards: str


def steady_first_orders(result: Result, units: Units) -> FirstOrders:
    orders = start_up_plan(result.scenario, result.policy)
    titles = [units.period.capitalize(), *_STORE_TITLES[:3], "Left at close"]
    return FirstOrders(
        "From an empty shelf, place these orders first. Each leaves the same amount unsold, "
        "which builds the mix of ages that the recommendation counts on.",
        [titles, *([str(period), *map(countable, amounts)] for period, *amounts in orders)],
        StartUpOrder._fields,
        orders,
        f"From then on, order {countable(result.best.outcome.order_quantity)} every "
        f"{units.period}, or top the shelf up to {countable(result.policy.order_up_to)}.",
    )


def store_first_orders(plan: StorePlan, units: Units) -> FirstOrders:
    case, lead_time = plan.scenario.case_size, plan.scenario.lead_time
    rows, texts = [], [[units.period.capitalize(), *_STORE_TITLES]]
    for index, day in enumerate(first_days(plan)):
        amounts = day.opening, day.sold, day.moved, day.discount_sold, day.waste
        rows.append((index + 1, day.ordered, *amounts))
        when = f"{WEEKDAYS[index % 7]} {index + 1}" if plan.daily else str(index + 1)
        order = countable(day.ordered)
        if day.ordered and case and case != 1:
            order = f"{counted(round(day.ordered / case), 'case')} of {case:g}"
        texts.append([when, order, *map(countable, amounts)])
    arrives = f"after {units.periods(lead_time)}" if lead_time else "at once"
    return FirstOrders(
        f"What the plan's rule does from an empty shelf if demand is average. An order arrives "
        f"{arrives}.",
        texts,
        _STORE_COLUMNS,
        rows,
        f"From then on: {store_instruction(plan, units)}",
    )
