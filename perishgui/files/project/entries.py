"""One scenario with its result and its store plan, to and from a record of a project file."""

import hashlib
import json
from collections.abc import Collection
from dataclasses import fields
from typing import Any, TypeVar

from msgspec.structs import asdict

from perishgui.demand.profile import NO_PROFILE, Profile
from perishgui.errors import InputError
from perishgui.files.project import format as stored
from perishgui.files.project.checks import check_inputs, checked
from perishgui.ledger.book import Book, Kind
from perishgui.model.failure import Failure
from perishgui.model.policy import Outcome, Plan, Policy
from perishgui.model.scenario import INPUTS, PLAN_INPUTS, SOLVER_INPUTS, Scenario
from perishgui.planning.plan import ChosenRule, EvaluatedRule, StorePlan, TypicalWeek
from perishgui.project import Before, Entry, Learnt
from perishgui.search.step import Step
from perishgui.simulation.records import Day
from perishgui.simulation.rule import Rule
from perishgui.steady.result import Method, Result
from perishgui.steady.steady_state import check_policy

Record = TypeVar("Record", bound=stored.Record)

_OUTCOME = [field.name for field in fields(Outcome)]
_SOLVED_FOR, _PLANNED_FOR = frozenset(SOLVER_INPUTS), frozenset(PLAN_INPUTS)
_compact = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def entry_from(record: stored.Entry) -> Entry:
    inputs = dict(record.inputs)
    name = inputs.pop("name", "")
    check_inputs("inputs", inputs, INPUTS)
    scenario, outdated = Scenario(name=name, **inputs), record.outdated
    given = _given(scenario)
    result, plan = record.result or record.failure, record.plan or record.plan_failure
    if result and result.solved_for != _digest(given, _SOLVED_FOR):
        result, outdated = None, True
    if plan and plan.solved_for != _digest(given, _PLANNED_FOR):
        plan, outdated = None, True
    return Entry(
        scenario,
        _result(scenario, result) if result else None,
        outdated,
        plan=_store_plan(scenario, plan) if plan else None,
        before=Before(**asdict(record.before)) if record.before else None,
        book=Book.unpacking({Kind(kind): table for kind, table in record.ledger.items()}),
        learnt=Learnt(**asdict(record.learnt)) if record.learnt else None,
        profile=_profile(record.profile) if record.profile else NO_PROFILE,
    )


def record_of(entry: Entry) -> stored.Entry:
    given, answer, plan = _given(entry.scenario), entry.answer, entry.plan
    record = stored.Entry({"name": entry.scenario.name} | given, outdated=entry.outdated)
    if isinstance(answer, Failure):
        record.failure = stored.Failure(_digest(given, _SOLVED_FOR), answer.message)
    elif answer:
        record.result = _result_record(answer, _digest(given, _SOLVED_FOR))
    if isinstance(plan, Failure):
        record.plan_failure = stored.Failure(_digest(given, _PLANNED_FOR), plan.message)
    elif plan:
        record.plan = _store_plan_record(plan, _digest(given, _PLANNED_FOR))
    if entry.before:
        record.before = _picked(stored.Before, entry.before)
    if entry.learnt:
        record.learnt = stored.Learnt(entry.learnt.checksum, dict(entry.learnt.inputs))
    if entry.profile.checksum:
        record.profile = _profile_record(entry.profile)
    record.ledger = {
        kind.value: entry.book.packed[kind] for kind in Kind if kind in entry.book.packed
    }
    return record


def _profile(record: stored.Profile) -> Profile:
    holidays = {name: dict(effects) for name, effects in record.holidays.items()}
    return Profile(
        holidays,
        record.events,
        record.promotions or (),
        record.season,
        record.weekend,
        record.checksum,
    )


def _profile_record(profile: Profile) -> stored.Profile:
    holidays = {name: list(effects.items()) for name, effects in profile.holidays.items()}
    promotions: Any = profile.promotions or None
    return stored.Profile(
        profile.checksum,
        holidays,
        dict(profile.events),
        promotions,
        profile.season,
        profile.weekend,
    )


def _digest(given: dict[str, Any], inputs: Collection[str]) -> str:
    """Ties an answer to its inputs, so that editing the file by hand outdates the answer."""
    read = sorted(item for item in given.items() if item[0] in inputs)
    return hashlib.sha256(_compact(read).encode()).hexdigest()[:16]


def _given(scenario: Scenario) -> dict[str, Any]:
    """Defaults are left out, so that a later release can add an input."""
    return {
        name: value
        for name, described in INPUTS.items()
        if (value := getattr(scenario, name)) != described.default
    }


def _picked(shape: type[Record], source: object) -> Record:
    """The format says which attributes are kept."""
    return shape(*(getattr(source, name) for name in shape.__struct_fields__))


def _result(scenario: Scenario, record: stored.Result | stored.Failure) -> Result | Failure:
    if isinstance(record, stored.Failure):
        return Failure(scenario, record.message)
    one, two = _plan(scenario, record.primary_only), _plan(scenario, record.two_shop)
    if not one and not two:
        raise InputError("Its result holds no plan.")
    history = tuple(map(Step._make, record.history))
    return Result(scenario, one, two, Method(record.method), record.seed, history)


def _result_record(result: Result, digest: str) -> stored.Result:
    one, two = _plan_record(result.primary_only), _plan_record(result.two_shop)
    return stored.Result(digest, result.method.value, result.seed, one, two, list(result.history))


def _plan(scenario: Scenario, record: stored.SteadyPlan | None) -> Plan | None:
    if record is None:
        return None
    policy = Policy(record.order_up_to, record.transfer_age, record.discount_price)
    check_policy(scenario, policy)
    return Plan(policy, Outcome(*(getattr(record, name) for name in _OUTCOME)))


def _plan_record(plan: Plan | None) -> stored.SteadyPlan | None:
    if plan is None:
        return None
    policy, flows = plan.policy, {name: getattr(plan.outcome, name) for name in _OUTCOME}
    return stored.SteadyPlan(
        policy.order_up_to, policy.transfer_age, policy.discount_price, **flows
    )


def _store_plan(
    scenario: Scenario, record: stored.StorePlan | stored.Failure
) -> StorePlan | Failure:
    if isinstance(record, stored.Failure):
        return Failure(scenario, record.message)
    choice = ChosenRule(record.choice)
    if choice is not ChosenRule.NOTHING and not (getattr(record, choice) and record.week):
        raise InputError("Its store plan lacks the rule that it chose, or its week.")
    rules = record.primary_only, record.two_shop, record.today
    one, two, today = (_evaluated(scenario, each) if each else None for each in rules)
    week = _week(scenario, record.week) if record.week else None
    return StorePlan(
        scenario, choice, one, two, today, week, record.seed, record.daily, record.why_not,
        tuple(map(Step._make, record.history)),
    )  # fmt: skip


def _store_plan_record(plan: StorePlan, digest: str) -> stored.StorePlan:
    rules = plan.primary_only, plan.two_shop, plan.today
    one, two, today = (_evaluated_record(each) if each else None for each in rules)
    week = None
    if plan.week:
        by_name = dict(zip(Day._fields, zip(*plan.week.days, strict=True), strict=True))
        means = {name: by_name[name] for name in stored.Means.__struct_fields__}
        week = stored.TypicalWeek(means, plan.week.lots)
    return stored.StorePlan(
        digest, plan.choice.value, plan.why_not, plan.seed, plan.daily, one, two, today, week,
        list(plan.history),
    )  # fmt: skip


def _week(scenario: Scenario, record: stored.TypicalWeek) -> TypicalWeek:
    if len(record.lots) != 28 * scenario.shelf_life:
        raise InputError("Its store plan's week does not fit the shelf life.")
    monday = checked(stored.Means, {name: week[0] for name, week in record.means.items()})
    usual = Day(**asdict(monday))._asdict()
    weeks = (record.means.get(name) or (default,) * 7 for name, default in usual.items())
    return TypicalWeek(tuple(map(Day._make, zip(*weeks, strict=True))), record.lots)


def _evaluated(scenario: Scenario, record: stored.EvaluatedRule) -> EvaluatedRule:
    rule, prices, means = Rule(**asdict(record.rule)), record.prices, Day(**asdict(record.means))
    # The compiled simulator does not check its indices.
    ages = range(1 if prices else scenario.shelf_life, scenario.shelf_life + 1)
    if rule.transfer_age not in ages or not 0 <= rule.mildest <= rule.deepest < (len(prices) or 1):
        raise InputError("Its store plan's rule does not fit the shelf life or the stickers.")
    if not INPUTS.keys() >= set(record.broken):
        raise InputError("Its store plan breaks a store rule that does not exist.")
    return EvaluatedRule(rule, prices, means, means.outcome(scenario), record.error, record.broken)


def _evaluated_record(evaluated: EvaluatedRule) -> stored.EvaluatedRule:
    # msgspec leaves out only the very object that is the default, and not its equal.
    usual, own = stored.Rule((), 0), asdict(_picked(stored.Rule, evaluated.rule))
    rule = stored.Rule(**{name: v for name, v in own.items() if v != getattr(usual, name)})
    means = _picked(stored.Means, evaluated.means)
    return stored.EvaluatedRule(rule, evaluated.prices, means, evaluated.error, evaluated.broken)
