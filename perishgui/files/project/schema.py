"""The shape of a project file. The values in it are checked by the model's own classes."""

import re
import sys
from collections.abc import Iterable, Mapping
from dataclasses import fields
from typing import Annotated, Any, Literal

import msgspec
from msgspec import UNSET, Meta

from perishgui.errors import InputError
from perishgui.ledger.count import Overrides
from perishgui.model.inputs import Input
from perishgui.model.policy import Outcome
from perishgui.model.scenario import INPUTS
from perishgui.planning.plan import ChosenRule
from perishgui.search.settings import SETTINGS
from perishgui.simulation.records import Day
from perishgui.simulation.rule import Rule
from perishgui.steady.result import Method

# A type that is put together at run time, from the model's own fields.
Shape = Any

# Python's JSON reads NaN and Infinity, which these bounds keep out.
_LARGEST = sys.float_info.max
_NUMBER: Shape = Annotated[float, Meta(ge=-_LARGEST, le=_LARGEST)]
_AMOUNT: Shape = Annotated[float, Meta(ge=0, le=_LARGEST)]
_PRICE: Shape = Annotated[float, Meta(gt=0, le=_LARGEST)]


def _record(required: Mapping[str, Shape], **optional: Shape) -> Shape:
    keys: list[Any] = [*required.items(), *((key, kind, UNSET) for key, kind in optional.items())]
    return msgspec.defstruct("Record", keys, forbid_unknown_fields=True)


def _inputs(inputs: Mapping[str, Input], **others: Shape) -> Shape:
    required = {name: Any for name, item in inputs.items() if item.required}
    return _record(others | required, **{name: Any for name in inputs if name not in required})


def _one_of(values: Iterable[str | int]) -> Shape:
    return Literal[tuple(values)]


def _many(item: Shape) -> Shape:
    return list[item]


def _exactly(count: int, item: Shape) -> Shape:
    return Annotated[list[item], Meta(min_length=count, max_length=count)]


_PLAN = _record(
    {"order_up_to": _NUMBER, "transfer_age": int, "discount_price": _NUMBER | None}
    | {field.name: _NUMBER for field in fields(Outcome)}
)
_HISTORY = list[tuple[int, str, _NUMBER, _NUMBER, _NUMBER, int, _NUMBER | None]]
_RESULT = _record(
    {
        "solved_for": str,
        "method": _one_of(method.value for method in Method),
        "seed": int | None,
        "primary_only": _PLAN | None,
        "two_shop": _PLAN | None,
        "history": _HISTORY,
    }
)
_FAILURE = _record({"solved_for": str, "message": str})
_KINDS = {float: _NUMBER, int: int, bool: bool}
_EVALUATED = _record(
    {
        "rule": _record(
            {"levels": _exactly(7, _NUMBER), "transfer_age": int},
            **{name: _KINDS[type(value)] for name, value in Rule._field_defaults.items()},
        ),
        "prices": list[_PRICE],
        "means": _record(dict.fromkeys(Day._fields, _NUMBER)),
        "error": _NUMBER,
        "broken": _many(_one_of(INPUTS)),
    }
)
_WEEK = _record({"days": _exactly(7, _exactly(len(Day._fields), _NUMBER)), "lots": list[_NUMBER]})
_STORE_PLAN = _record(
    {
        "solved_for": str,
        "choice": _one_of(choice.value for choice in ChosenRule),
        "why_not": str,
        "seed": int,
        "daily": bool,
        "primary_only": _EVALUATED | None,
        "two_shop": _EVALUATED | None,
        "today": _EVALUATED | None,
        "week": _WEEK | None,
        "history": _HISTORY,
    }
)
_ENTRY = _record(
    {"inputs": _inputs(INPUTS, name=str)},
    result=_RESULT,
    failure=_FAILURE,
    plan=_STORE_PLAN,
    plan_failure=_FAILURE,
    outdated=bool,
    before=_record({"profit": _NUMBER, "order": _NUMBER, "steady": bool}),
)
_COUNT = _record(
    {"name": str, "lots": list[tuple[_AMOUNT, str | None, bool, str | None]]},
    store=str,
    problem=str,
    **dict.fromkeys(("demand_factor", *Overrides._fields), _AMOUNT),
)
_MORNING = _record(
    {"date": str, "store_factors": list[tuple[str | None, _AMOUNT]], "counts": _many(_COUNT)}
)
_USE: Shape = Literal[("", "name", *INPUTS)]
_PROJECT = _record(
    {
        "format": str,
        "version": _one_of([1, 2]),
        "period": str,
        "currency": str,
        "search": _inputs(SETTINGS),
        "scenarios": list,
    },
    morning=_MORNING,
    column_uses=list[tuple[str, _USE]],
)
_KEY_PROBLEMS = {"missing required": "is missing", "contains unknown": "is not a known field"}


def checked_project(document: dict[str, Any]) -> dict[str, Any]:
    """The top level. Scenarios are checked one by one, so that the work can be cancelled."""
    scenarios = document.get("scenarios")
    head = document | {"scenarios": []} if isinstance(scenarios, list) else document
    return _checked(_PROJECT, head) | {"scenarios": scenarios}


def checked_entry(record: object) -> dict[str, Any]:
    return _checked(_ENTRY, record)


def _checked(shape: Shape, value: object) -> dict[str, Any]:
    try:
        checked: dict[str, Any] = msgspec.to_builtins(msgspec.convert(value, shape))
    except msgspec.ValidationError as error:
        raise InputError(_explained(str(error))) from error
    except (UnicodeError, RecursionError) as error:
        raise InputError("The record is garbled.") from error
    return checked


def _explained(message: str) -> str:
    """From msgspec's “Expected `int`, got `str` - at `$.result.seed`”."""
    problem, _, place = message.partition(" - at `$.")
    place = place.removesuffix("`")
    if key := re.fullmatch(rf"Object ({'|'.join(_KEY_PROBLEMS)}) field `(.*)`", problem, re.DOTALL):
        return f"{place}{'.' if place else ''}{key[2]} {_KEY_PROBLEMS[key[1]]}."
    if "e+308" in problem:
        problem = "Expected a finite number"
    problem = problem[0].lower() + problem[1:].replace("`", "")
    return f"{place or 'The record'} is wrong ({problem})."
