"""One scenario with its result and its store plan, to and from a record of a project file."""

import hashlib
import json
from collections.abc import Collection
from dataclasses import fields
from typing import Any

from perishgui.errors import InputError
from perishgui.model.failure import Failure
from perishgui.model.policy import Outcome, Plan, Policy
from perishgui.model.scenario import INPUTS, PLAN_INPUTS, SOLVER_INPUTS, Scenario
from perishgui.planning.plan import ChosenRule, EvaluatedRule, StorePlan, TypicalWeek
from perishgui.project import Before, Entry
from perishgui.search.step import Step
from perishgui.simulation.records import Day
from perishgui.simulation.rule import Rule
from perishgui.steady.result import Method, Result
from perishgui.steady.steady_state import check_policy

Record = dict[str, Any]

_POLICY = [field.name for field in fields(Policy)]
_OUTCOME = [field.name for field in fields(Outcome)]
_COMPARED = ("primary_only", "two_shop", "today")
_SOLVED_FOR, _PLANNED_FOR = frozenset(SOLVER_INPUTS), frozenset(PLAN_INPUTS)
_compact = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def entry_from(record: Record) -> Entry:
    scenario, outdated = Scenario(**record["inputs"]), record.get("outdated", False)
    given = _given(scenario)
    answers: list[Any] = []
    for keys, inputs, read in (
        (("result", "failure"), _SOLVED_FOR, _result),
        (("plan", "plan_failure"), _PLANNED_FOR, _store_plan),
    ):
        stored = record.get(keys[0]) or record.get(keys[1])
        if stored and stored["solved_for"] != _digest(given, inputs):
            stored, outdated = None, True
        if stored and "message" in stored:
            answers.append(Failure(scenario, stored["message"]))
        else:
            answers.append(read(scenario, stored) if stored else None)
    before = Before(**record["before"]) if "before" in record else None
    return Entry(scenario, answers[0], outdated, plan=answers[1], before=before)


def record_of(entry: Entry) -> Record:
    given = _given(entry.scenario)
    record: Record = {"inputs": {"name": entry.scenario.name} | given}
    if answer := entry.answer:
        failed = isinstance(answer, Failure)
        stamp = {"solved_for": _digest(given, _SOLVED_FOR)}
        record["failure" if failed else "result"] = stamp | _answer_record(answer)
    if plan := entry.plan:
        failed = isinstance(plan, Failure)
        stamp = {"solved_for": _digest(given, _PLANNED_FOR)}
        record["plan_failure" if failed else "plan"] = stamp | _answer_record(plan)
    if entry.before:
        record["before"] = entry.before._asdict()
    if entry.outdated:
        record["outdated"] = True
    return record


def _digest(given: Record, inputs: Collection[str]) -> str:
    """Ties an answer to its inputs, so that editing the file by hand outdates the answer."""
    read = sorted(item for item in given.items() if item[0] in inputs)
    return hashlib.sha256(_compact(read).encode()).hexdigest()[:16]


def _given(scenario: Scenario) -> Record:
    """Defaults are left out, so that a later release can add an input."""
    return {
        name: value
        for name, described in INPUTS.items()
        if (value := getattr(scenario, name)) != described.default
    }


def _answer_record(answer: Result | StorePlan | Failure) -> Record:
    if isinstance(answer, Failure):
        return {"message": answer.message}
    if isinstance(answer, Result):
        return {
            "method": answer.method.value,
            "seed": answer.seed,
            "primary_only": _plan_record(answer.primary_only),
            "two_shop": _plan_record(answer.two_shop),
            "history": list(answer.history),
        }
    return {
        "choice": answer.choice.value,
        "why_not": answer.why_not,
        "seed": answer.seed,
        "daily": answer.daily,
        **{name: _evaluated_record(getattr(answer, name)) for name in _COMPARED},
        "week": answer.week and answer.week._asdict(),
        "history": list(answer.history),
    }


def _result(scenario: Scenario, stored: Record) -> Result:
    one, two = (_plan(scenario, stored[name]) for name in _COMPARED[:2])
    if not one and not two:
        raise InputError("Its result holds no plan.")
    history = tuple(map(Step._make, stored["history"]))
    return Result(scenario, one, two, Method(stored["method"]), stored["seed"], history)


def _plan(scenario: Scenario, record: Record | None) -> Plan | None:
    if record is None:
        return None
    policy = Policy(*(record[name] for name in _POLICY))
    check_policy(scenario, policy)
    return Plan(policy, Outcome(*(record[name] for name in _OUTCOME)))


def _plan_record(plan: Plan | None) -> Record | None:
    if plan is None:
        return None
    decisions = {name: getattr(plan.policy, name) for name in _POLICY}
    return decisions | {name: getattr(plan.outcome, name) for name in _OUTCOME}


def _store_plan(scenario: Scenario, stored: Record) -> StorePlan:
    choice, week = ChosenRule(stored["choice"]), stored["week"]
    if choice is not ChosenRule.NOTHING and not (stored[choice] and week):
        raise InputError("Its store plan lacks the rule that it chose, or its week.")
    if week and len(week["lots"]) != 28 * scenario.shelf_life:
        raise InputError("Its store plan's week does not fit the shelf life.")
    one, two, today = (_evaluated(scenario, stored[name]) for name in _COMPARED)
    return StorePlan(
        scenario, choice, one, two, today,
        week and TypicalWeek(tuple(map(Day._make, week["days"])), tuple(week["lots"])),
        stored["seed"], stored["daily"], stored["why_not"],
        tuple(map(Step._make, stored["history"])),
    )  # fmt: skip


def _evaluated(scenario: Scenario, record: Record | None) -> EvaluatedRule | None:
    if record is None:
        return None
    rule = Rule(**record["rule"] | {"levels": tuple(record["rule"]["levels"])})
    prices, means = tuple(record["prices"]), Day(**record["means"])
    # The compiled simulator does not check its indices.
    ages = range(1 if prices else scenario.shelf_life, scenario.shelf_life + 1)
    if rule.transfer_age not in ages or not 0 <= rule.mildest <= rule.deepest < (len(prices) or 1):
        raise InputError("Its store plan's rule does not fit the shelf life or the stickers.")
    outcome = means.outcome(scenario)
    return EvaluatedRule(rule, prices, means, outcome, record["error"], tuple(record["broken"]))


def _evaluated_record(evaluated: EvaluatedRule | None) -> Record | None:
    if evaluated is None:
        return None
    usual = Rule._field_defaults
    return {
        "rule": {name: v for name, v in evaluated.rule._asdict().items() if v != usual.get(name)},
        "prices": evaluated.prices,
        "means": evaluated.means._asdict(),
        "error": evaluated.error,
        "broken": evaluated.broken,
    }
