"""The results report and the other tables that describe a solved scenario."""

from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import Any

from perishgui.analysis.advice import binding_note, notes, today_note
from perishgui.analysis.profiles import Profiles
from perishgui.files.reports.csv_export import Table
from perishgui.files.tables.scenario_table import BadRow
from perishgui.model.policy import COST_LINES, REVENUE_LINES, Plan
from perishgui.model.result import Failure, Result, Step
from perishgui.model.scenario import INPUTS
from perishgui.model.steady_state import current_plans
from perishgui.model.units import Units, significant
from perishgui.project import Entry

_MONEY_LINES = (*REVENUE_LINES, *COST_LINES)
RESULT_COLUMNS = (
    "name", "plan", "profit", "order_up_to", "order_quantity", "transfer_age", "discount_price",
    "primary_sales", "transferred", "secondary_sales", "waste", "primary_only_profit",
    "two_shop_profit", "current_profit", "notes", "error", *_MONEY_LINES, "method", "seed",
)  # fmt: skip
_inputs, _money = attrgetter(*INPUTS), attrgetter(*_MONEY_LINES)
_BLOCK = 1000


def results_table(items: Sequence[Entry | BadRow], units: Units) -> Table:
    """A row for each scenario. The inputs come last, so that it reads back as a scenario table."""

    def rows() -> Iterator[Sequence[Any]]:
        for start in range(0, len(items), _BLOCK):
            block = items[start : start + _BLOCK]
            today = iter(current_plans([e.scenario for e in block if isinstance(e, Entry)]))
            for item in block:
                yield _bad_row(item) if isinstance(item, BadRow) else _row(item, next(today), units)

    return Table((*RESULT_COLUMNS, *INPUTS), rows())


def template_table() -> Table:
    return Table(("name", *INPUTS), [])


def convergence_table(history: Sequence[Step]) -> Table:
    columns = ("step", "iteration", "event", "profit", "best_profit", *Step._fields[4:])
    return Table(columns, [(number, *step) for number, step in enumerate(history, 1)])


def profiles_table(profiles: Profiles) -> Table:
    columns = {"time": profiles.time}
    shelves = {"primary": profiles.primary, "secondary": profiles.secondary}
    columns |= {f"{shop}_stock": shelf.total for shop, shelf in shelves.items()}
    for shop, shelf in shelves.items():
        columns |= {f"{shop}_age_{a}": lot for a, lot in zip(shelf.ages, shelf.lots, strict=True)}
    return Table.by_column(**columns)


def _row(entry: Entry, today: Plan | None, units: Units) -> Sequence[Any]:
    scenario, answer = entry.scenario, entry.answer
    if isinstance(answer, Result):
        return *_solved(answer, today, units), *_inputs(scenario)
    known = {"name": scenario.name, "current_profit": today.profit if today else None}
    if isinstance(answer, Failure):
        known["error"] = answer.message
    else:
        known["error"] = "Out of date: solve it again." if entry.outdated else "Not solved yet."
    return *map(known.get, RESULT_COLUMNS), *_inputs(scenario)


def _solved(result: Result, today: Plan | None, units: Units) -> Sequence[Any]:
    best, one, two = result.best, result.primary_only, result.two_shop
    policy, outcome = best.policy, best.outcome
    # Whole cases should read as 144, not as 143.99999999999997.
    order = significant(outcome.order_quantity, 13)
    remarks = [*notes(result, units), binding_note(result), today_note(result.scenario, today)]
    return (
        result.scenario.name, result.plan_name, outcome.profit, policy.order_up_to,
        order, policy.transfer_age, policy.discount_price, outcome.primary_sales,
        outcome.transferred, outcome.secondary_sales, outcome.waste, one and one.profit,
        two and two.profit, today and today.profit, " ".join(filter(None, remarks)), None,
        *_money(outcome), result.method.value, result.seed,
    )  # fmt: skip


def _bad_row(bad: BadRow) -> Sequence[Any]:
    known = {**bad.cells, "error": bad.message}
    return [known.get(column) for column in (*RESULT_COLUMNS, *INPUTS)]
