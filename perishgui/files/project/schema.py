"""The shape of a project file. The values in it are checked by the model's own classes.

It uses pydantic's core directly, because importing all of pydantic would slow every start.
"""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from pydantic_core import CoreSchema, SchemaValidator, ValidationError
from pydantic_core import core_schema as shape

from perishgui.errors import InputError
from perishgui.model.inputs import Input
from perishgui.model.policy import Outcome
from perishgui.model.result import Method
from perishgui.model.scenario import INPUTS
from perishgui.model.settings import SETTINGS
from perishgui.store.morning import Overrides
from perishgui.store.plan import Choice
from perishgui.store.records import Day
from perishgui.store.rule import Rule

_NUMBER = shape.float_schema(strict=True, allow_inf_nan=False)
_WHOLE = shape.int_schema(strict=True)
_TEXT = shape.is_instance_schema(str)
_PRICE = shape.nullable_schema(_NUMBER)


def _record(required: Mapping[str, CoreSchema], **optional: CoreSchema) -> CoreSchema:
    keys = {key: shape.typed_dict_field(value) for key, value in required.items()}
    keys |= {key: shape.typed_dict_field(value, required=False) for key, value in optional.items()}
    return shape.typed_dict_schema(keys, extra_behavior="forbid")


def _inputs(inputs: Mapping[str, Input], **others: CoreSchema) -> CoreSchema:
    required = {name: shape.any_schema() for name, item in inputs.items() if item.required}
    optional = {name: shape.any_schema() for name in inputs.keys() - required}
    return _record(others | required, **optional)


_PLAN = shape.nullable_schema(
    _record(
        {"order_up_to": _NUMBER, "transfer_age": _WHOLE, "discount_price": _PRICE}
        | {field.name: _NUMBER for field in fields(Outcome)}
    )
)
_STEP = shape.tuple_schema([_WHOLE, _TEXT, _NUMBER, _NUMBER, _NUMBER, _WHOLE, _PRICE])
_RESULT = _record(
    {
        "solved_for": _TEXT,
        "method": shape.literal_schema([method.value for method in Method]),
        "seed": shape.nullable_schema(_WHOLE),
        "primary_only": _PLAN,
        "two_shop": _PLAN,
        "history": shape.list_schema(_STEP),
    }
)
_FLAG, _NUMBERS = shape.bool_schema(strict=True), shape.list_schema(_NUMBER)
_FAILURE = _record({"solved_for": _TEXT, "message": _TEXT})


def _exactly(count: int, item: CoreSchema) -> CoreSchema:
    return shape.list_schema(item, min_length=count, max_length=count)


_KINDS = {float: _NUMBER, int: _WHOLE, bool: _FLAG}
_JUDGED = shape.nullable_schema(
    _record(
        {
            "rule": _record(
                {"levels": _exactly(7, _NUMBER), "transfer_age": _WHOLE},
                **{name: _KINDS[type(value)] for name, value in Rule._field_defaults.items()},
            ),
            "prices": shape.list_schema(shape.float_schema(strict=True, allow_inf_nan=False, gt=0)),
            "means": _record(dict.fromkeys(Day._fields, _NUMBER)),
            "error": _NUMBER,
            "broken": shape.list_schema(shape.literal_schema([*INPUTS])),
        }
    )
)
_STORE_PLAN = _record(
    {
        "solved_for": _TEXT,
        "choice": shape.literal_schema([choice.value for choice in Choice]),
        "why_not": _TEXT,
        "seed": _WHOLE,
        "daily": _FLAG,
        "primary_only": _JUDGED,
        "two_shop": _JUDGED,
        "today": _JUDGED,
        "week": shape.nullable_schema(
            _record({"days": _exactly(7, _exactly(len(Day._fields), _NUMBER)), "lots": _NUMBERS})
        ),
        "history": shape.list_schema(_STEP),
    }
)
_ENTRY = SchemaValidator(
    _record(
        {"inputs": _inputs(INPUTS, name=_TEXT)},
        result=_RESULT,
        failure=_FAILURE,
        plan=_STORE_PLAN,
        plan_failure=_FAILURE,
        outdated=_FLAG,
        before=_record({"profit": _NUMBER, "order": _NUMBER, "steady": _FLAG}),
    )
)
_AMOUNT = shape.float_schema(strict=True, allow_inf_nan=False, ge=0)
_MAYBE_TEXT = shape.nullable_schema(_TEXT)
_LOT = shape.tuple_schema([_AMOUNT, _MAYBE_TEXT, _FLAG, _MAYBE_TEXT])
_COUNT = _record(
    {"name": _TEXT, "lots": shape.list_schema(_LOT)},
    store=_TEXT,
    problem=_TEXT,
    **dict.fromkeys(("demand_factor", *Overrides._fields), _AMOUNT),
)
_MORNING = _record(
    {
        "date": _TEXT,
        "store_factors": shape.list_schema(shape.tuple_schema([_MAYBE_TEXT, _AMOUNT])),
        "counts": shape.list_schema(_COUNT),
    }
)
_PROJECT = SchemaValidator(
    _record(
        {
            "format": _TEXT,
            "version": shape.literal_schema([1, 2]),
            "period": _TEXT,
            "currency": _TEXT,
            "search": _inputs(SETTINGS),
            "scenarios": shape.list_schema(),
        },
        morning=_MORNING,
        column_uses=shape.list_schema(
            shape.tuple_schema([_TEXT, shape.literal_schema(["", "name", *INPUTS])])
        ),
    )
)
_PROBLEMS = {"missing": "is missing", "extra_forbidden": "is not a known field"}


def checked_project(document: object) -> dict[str, Any]:
    """The top level. Scenarios are checked one by one, so that the work can be cancelled."""
    return _checked(_PROJECT, document)


def checked_entry(record: object) -> dict[str, Any]:
    return _checked(_ENTRY, record)


def _checked(validator: SchemaValidator, value: object) -> dict[str, Any]:
    try:
        checked: dict[str, Any] = validator.validate_python(value)
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"])) or "The record"
        problem = _PROBLEMS.get(first["type"]) or f"is wrong ({first['msg'].lower()})"
        raise InputError(f"{place} {problem}.") from error
    return checked
