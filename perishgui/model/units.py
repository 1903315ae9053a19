"""A project's period and currency, and how amounts are rounded for people."""

import math
from dataclasses import dataclass

from perishgui.errors import InputError

PERIODS = ("day", "week")
MAX_CURRENCY_LENGTH = 8


@dataclass(frozen=True, slots=True)
class Units:
    """Names only. `Project.in_period` converts the figures."""

    period: str = "day"
    currency: str = ""

    def __post_init__(self) -> None:
        if self.period not in PERIODS:
            raise InputError(f"The period must be day or week, not {self.period!r}.", "period")
        if len(self.currency) > MAX_CURRENCY_LENGTH:
            raise InputError(
                f"The currency may have at most {MAX_CURRENCY_LENGTH} characters.", "currency"
            )

    def fill(self, template: str) -> str:
        """Put the names into a text that holds `{currency}` or `{period}`."""
        return template.format(currency=self.currency or "money", period=self.period)

    def measure(self, number: str, unit: str) -> str:
        """A number with its unit, a template as for `fill`. An unnamed currency is left out."""
        if number == "1" and unit == "{period}s":
            return self.periods(1)
        return f"{number} {unit.format(currency=self.currency, period=self.period).strip()}".strip()

    def money(self, value: float) -> str:
        return f"{amount(value)} {self.currency}".strip()

    def rate(self, value: float) -> str:
        return f"{self.money(value)} a {self.period}"

    def periods(self, count: int) -> str:
        return counted(count, self.period)


def amount(value: float) -> str:
    """Money to the cent, or to two digits where a cent would hide it."""
    text = f"{value:.2g}" if 1e-4 <= abs(value) < 0.0995 else f"{round(value, 2) + 0.0:,.2f}"
    return text.replace("-", "−")


def quantity(value: float, whole_from: float = 100) -> str:
    """Units of stock: whole when there are many, and to about three digits when there are few."""
    if not math.isfinite(value) or abs(value) >= whole_from - 0.05:
        return f"{value:,.0f}"
    return f"{round(value, 1 if abs(value) >= 10 else 2) + 0.0:g}"


def countable(value: float) -> str:
    """Staff count whole units. Below ten the fraction matters, as an average over periods."""
    return quantity(value, whole_from=10)


def significant(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def input_summary(value: float | tuple[float, ...] | str) -> str:
    """An input to six digits, for a place where it is only read."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple | str):
        return value if isinstance(value, str) else ", ".join(map(input_summary, value))
    return f"{value:,.0f}" if 1e6 <= value < 1e12 else f"{value:.6g}"


def shortened(text: str, length: int) -> str:
    """Cut in the middle, because names often differ only at the end."""
    if len(text) <= length:
        return text
    tail = length // 3
    return f"{text[: length - tail - 1]}…{text[-tail:]}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: list[str]) -> str:
    """As in a sentence: "Mon, Wed and Fri"."""
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))
