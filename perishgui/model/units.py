"""A project's period and currency, and how amounts are rounded for people."""

import math
from dataclasses import dataclass

from perishgui.errors import InputError
from perishgui.model.currencies import style_of

PERIODS = ("day", "week")
MAX_CURRENCY_LENGTH = 8


@dataclass(frozen=True, slots=True)
class Units:
    """Names only. `Project.in_period` converts the figures. `country` is the calendar's."""

    period: str = "day"
    currency: str = ""
    country: str | None = None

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
        if unit.startswith("{currency}"):
            number = style_of(self.currency, self.country).written(number, self.currency)
        return f"{number} {unit.format(currency='', period=self.period).strip()}".strip()

    def money(self, value: float, whole: bool = False) -> str:
        """As £3.47, 3,47 € or ₩3,470. With `whole`, a sum from 100 up loses its cents."""
        style, number = style_of(self.currency, self.country), amount(value)
        if (whole or style.whole) and abs(value) >= 100:
            number = f"{value:,.0f}".replace("-", "−")
        return style.written(number.removesuffix(".00") if style.whole else number, self.currency)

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


def share_text(percent: float) -> str:
    """To a tenth, and never rounded up to everyone."""
    return "100" if percent > 100 - 1e-6 else f"{min(percent, 99.9):.1f}"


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
