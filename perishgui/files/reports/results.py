"""The results report and the other tables that describe a solved scenario."""

from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import Any

from perishgui.answers.model_choice import Showing, Shown
from perishgui.answers.profiles import Profiles
from perishgui.files.ranges.bad_row import BadRow
from perishgui.files.reports.csv_export import Record, Table
from perishgui.model.policy import COST_LINES, REVENUE_LINES, Plan
from perishgui.model.scenario import INPUTS
from perishgui.model.units import Units, significant
from perishgui.project import Entry
from perishgui.search.step import Step
from perishgui.steady.result import Result
from perishgui.steady.steady_state import current_plans
from perishgui.wording.steady import binding_note, notes, today_note

_MONEY_LINES = (*REVENUE_LINES, *COST_LINES)
RESULT_COLUMNS = (
    "name", "plan", "profit", "order_up_to", "order_quantity", "transfer_age", "discount_price",
    "primary_sales", "transferred", "secondary_sales", "waste", "primary_only_profit",
    "two_shop_profit", "current_profit", "notes", "error", *_MONEY_LINES, "method", "seed",
)  # fmt: skip
PLAN_COLUMNS: tuple[str, ...] = (
    "name", "store", "category", "plan", "profit", "profit_low", "profit_high", "order_quantity",
    "primary_sales", "transferred", "secondary_sales", "waste", "in_stock_percent",
    "primary_only_profit", "current_profit", "instruction", "notes", "error",
)  # fmt: skip
# Scripts may count on the place of the released columns, so a new one comes after them.
PLAN_COLUMNS += ("served_percent",)
_PLAN_TABLE = (*PLAN_COLUMNS, *(name for name in INPUTS if name not in PLAN_COLUMNS))
_FLOWS = PLAN_COLUMNS[PLAN_COLUMNS.index("order_quantity") : PLAN_COLUMNS.index("waste") + 1]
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


def plans_table(
    items: Sequence[Entry | BadRow], units: Units, showing: Showing = Showing.STORE_PLANS
) -> Table:
    """The same for store plans. A row that shows its steady state has no profit interval."""
    records = (
        _bad_record(item) if isinstance(item, BadRow) else _plan_record(showing.of(item), units)
        for item in items
    )
    return Table(_PLAN_TABLE, ([record.get(name) for name in _PLAN_TABLE] for record in records))


def shown_table(entries: Sequence[Entry], units: Units, showing: Showing) -> Table:
    """What the window shows, in the columns of `solve` if that is all steady states."""
    if all(showing.of(entry).steady for entry in entries):
        return results_table(entries, units)
    return plans_table(entries, units, showing)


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
    known["error"] = Shown(entry, steady=True).error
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


def _plan_record(shown: Shown, units: Units) -> Record:
    scenario = shown.entry.scenario
    record: Record = dict(zip(INPUTS, _inputs(scenario), strict=True), name=scenario.name)
    if not (answer := shown.answer):
        return record | {"error": shown.error}
    one, today = answer.primary_only, answer.today
    remarks = [*answer.notes(units), answer.binding_note(), answer.against_today(units)]
    if shown.steady:
        remarks.insert(0, "This is the steady state: no real-week input is set.")
    elif plan := shown.entry.store_plan:
        record |= {"profit_low": plan.profit_low, "profit_high": plan.profit_high}
    return record | {
        "plan": answer.plan_name,
        "profit": answer.profit,
        **{name: getattr(answer.outcome, name) for name in _FLOWS},
        "served_percent": answer.served_percent,
        "in_stock_percent": answer.in_stock_percent,
        "primary_only_profit": one and one.profit,
        "current_profit": today and today.profit,
        "instruction": answer.instruction(units),
        "notes": " ".join(filter(None, remarks)),
    }


def _bad_record(bad: BadRow) -> Record:
    return {**bad.cells, "error": bad.message}


def _bad_row(bad: BadRow) -> Sequence[Any]:
    return list(map(_bad_record(bad).get, (*RESULT_COLUMNS, *INPUTS)))
