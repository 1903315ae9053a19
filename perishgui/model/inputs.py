"""How an input is described. Editor, validation, table columns and files all derive from this."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import MISSING, dataclass, fields, replace
from enum import Enum, StrEnum
from numbers import Real
from typing import Any

from perishgui.errors import InputError
from perishgui.model.week import short_names, weekdays_in


class Section(StrEnum):
    PRODUCT = "Product and costs"
    PRIMARY = "Primary shop"
    SECONDARY = "Discount shop"
    DELIVERIES = "Deliveries"
    RULES = "Store rules"
    TODAY = "Today's policy"
    UNCERTAINTY = "Real weeks"
    LABELS = "Store and category"
    CAVEAT = "Caveat"
    SEARCH = "Search settings"
    OTHER = "Asked for outside the editor"


class Kind(Enum):
    NUMBER = "number"
    WHOLE = "whole number"
    LIST = "list of numbers"
    TEXT = "text"
    FLAG = "yes or no"
    DAYS = "weekdays"
    NAMES = "names of inputs"


_YES = "yes y true 1 x ja j wahr oui vrai si sí sì sim 是 예 네"
_NO = "no n false 0 nein falsch non faux nee não 否 아니오 아니요"
FLAGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)


def yes_or_no(value: object) -> bool | None:
    return FLAGS.get(str(value).strip().casefold().removesuffix(".0"))


@dataclass(frozen=True)
class Input:
    """One input, attached to a dataclass field with `Annotated`.

    `unit` may hold `{currency}` and `{period}`. `blank` says what an empty value means.
    `name`, `default` and `required` are filled in from the field by `inputs_of`.
    """

    label: str
    section: Section
    help: str
    symbol: str = ""
    unit: str = ""
    kind: Kind = Kind.NUMBER
    low: float = 0.0
    high: float = 1e12
    low_allowed: bool = True
    high_allowed: bool = True
    blank: str = ""
    name: str = ""
    default: Any = None
    required: bool = False

    @property
    def title(self) -> str:
        """A label that is unambiguous outside its section."""
        if self.section in (Section.PRIMARY, Section.SECONDARY):
            return f"{self.section.value} {self.label.lower()}"
        return self.label

    def with_unit(self, between: str = " ") -> str:
        """The title and the unit, which is still to be filled in."""
        return f"{self.title}{between}({self.unit})" if self.unit else self.title

    @property
    def is_number(self) -> bool:
        return self.kind in (Kind.NUMBER, Kind.WHOLE)

    @property
    def is_limit(self) -> bool:
        """A store rule that restricts the policy, and does not merely price it."""
        return self.section is Section.RULES and self.default is None

    def checked(self, value: object) -> Any:
        """The value in its stored type, or an `InputError` that says what is wrong with it."""
        if value is None:
            if self.required:
                raise self.error("is required")
            return self.default
        if self.is_number:
            return self._checked_number(value)
        if self.kind is Kind.TEXT:
            if not isinstance(value, str) or len(value) > self.high:
                raise self.error(f"must be text of at most {self.high:g} characters")
            return value.strip() or None
        if self.kind is Kind.FLAG:
            if (flag := yes_or_no(value)) is None:
                raise self.error(f"must be yes or no, not “{value}”")
            return flag
        if self.kind is not Kind.LIST:
            return self._checked_words(value)
        if isinstance(value, str) or not isinstance(value, Iterable):
            raise self.error(f"must be a list of numbers, not {value!r}")
        return tuple(self._checked_number(item) for item in value) or None

    def error(self, problem: str) -> InputError:
        return InputError(f"{self.title} {problem}.", self.name)

    def _checked_words(self, value: object) -> Any:
        if isinstance(value, list | tuple) and all(isinstance(word, str) for word in value):
            value = " ".join(value)
        if not isinstance(value, str):
            raise self.error(f"must be {self.kind.value}, not {value!r}")
        if self.kind is Kind.NAMES:
            return tuple(sorted(set(value.replace(",", " ").split())))
        try:
            return short_names(weekdays_in(value)) or None
        except ValueError as error:
            raise self.error(f"must be weekdays such as mon wed fri, not “{error}”") from None

    def _checked_number(self, value: object) -> float:
        if type(value) is float:
            number = value
        elif isinstance(value, Real) and not isinstance(value, bool):
            number = float(value) if abs(value) < 1e308 else math.inf  # type: ignore[operator]
        else:
            raise self.error(f"must be a number, not {value!r}")
        if not self.low < number < self.high:
            self._check_bounds(number)
        if self.kind is Kind.WHOLE:
            if not number.is_integer():
                raise self.error(f"must be a whole number, not {number:.15g}")
            return int(number)
        return number

    def _check_bounds(self, number: float) -> None:
        if math.isnan(number):
            raise self.error("must be a number")
        if number < self.low or (number == self.low and not self.low_allowed):
            relation = "at least" if self.low_allowed else "more than"
            raise self.error(f"must be {relation} {self.low:.15g}, not {number:.15g}")
        if number > self.high or (number == self.high and not self.high_allowed):
            relation = "at most" if self.high_allowed else "less than"
            raise self.error(f"must be {relation} {self.high:.15g}, not {number:.15g}")


def inputs_of(record_type: Any) -> dict[str, Input]:
    """The described fields of a dataclass, in order."""
    return {
        field.name: replace(
            field.type.__metadata__[0],
            name=field.name,
            default=None if field.default is MISSING else field.default,
            required=field.default is MISSING,
        )
        for field in fields(record_type)
        if hasattr(field.type, "__metadata__")
    }


def check_fields(record: object, inputs: Mapping[str, Input]) -> None:
    """Validate a frozen dataclass from its `__post_init__`, and settle the types of its values."""
    for name, described in inputs.items():
        value = getattr(record, name)
        if value is described.default and not described.required:
            continue
        checked = described.checked(value)
        if checked is not value:
            object.__setattr__(record, name, checked)
