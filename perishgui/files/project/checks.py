"""Checks JSON against the format, and says in plain words where it departs."""

import re
from collections.abc import Mapping
from typing import Any, TypeVar

import msgspec

from perishgui.errors import InputError
from perishgui.model.inputs import Input

Shape = TypeVar("Shape")

_KEY_PROBLEMS = {"missing required": "is missing", "contains unknown": "is not a known field"}


def checked(shape: type[Shape], value: object) -> Shape:
    try:
        return msgspec.convert(value, shape)
    except msgspec.ValidationError as error:
        raise InputError(_explained(str(error))) from error
    except (UnicodeError, RecursionError) as error:
        raise InputError("The record is garbled.") from error


def check_inputs(place: str, given: Mapping[str, Any], inputs: Mapping[str, Input]) -> None:
    """Only their names. Each input checks its own value."""
    for name in given.keys() - inputs.keys():
        raise InputError(f"{place}.{name} is not a known field.")
    for name, described in inputs.items():
        if described.required and name not in given:
            raise InputError(f"{place}.{name} is missing.")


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
