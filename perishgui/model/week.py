"""Weekdays, of which Monday is 0."""

import re
from collections.abc import Iterable
from datetime import date

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
MONTHS = (
    "January", "February", "March", "April", "May", "June", "July", "August", "September",
    "October", "November", "December",
)  # fmt: skip
EVERY_DAY = tuple(range(7))
# The weekday factors of a product whose days are all alike.
FLAT_WEEK = (1.0,) * 7
_GROUPS = {"daily": "mon-sun", "every day": "mon-sun", "all": "mon-sun", "weekdays": "mon-fri"}


def weekdays_in(text: str) -> tuple[int, ...]:
    """Read `mon wed fri`, `Mo, We` or `Monday-Saturday`. A `ValueError` holds the odd word."""
    text = text.strip().casefold()
    text = re.sub(r"\s*(?:[-–]|\bto\b)\s*", "-", _GROUPS.get(text, text))
    days: set[int] = set()
    for word in re.findall(r"[^\s,;/|+&.]+", re.sub(r"\band\b", " ", text)):
        ends = [_weekday(part) for part in word.split("-")]
        if len(ends) == 2:
            days |= {(ends[0] + step) % 7 for step in range((ends[1] - ends[0]) % 7 + 1)}
        else:
            days |= set(ends)
    return tuple(sorted(days))


def short_names(days: Iterable[int]) -> str:
    return " ".join(WEEKDAYS[day][:3].lower() for day in days)


def _weekday(word: str) -> int:
    for day, name in enumerate(WEEKDAYS):
        if len(word) > 1 and f"{name.lower()}s".startswith(word):
            return day
    raise ValueError(word)


def day_name(day: date) -> str:
    """“Mon 28 Dec”, in English whatever the computer's language, like the words around it."""
    return f"{WEEKDAYS[day.weekday()][:3]} {day.day} {MONTHS[day.month - 1][:3]}"


def long_day_name(day: date) -> str:
    """“Monday 28 December 2026”."""
    return f"{WEEKDAYS[day.weekday()]} {day.day} {MONTHS[day.month - 1]} {day.year}"


def span_name(first: date, last: date) -> str:
    """“Fri 25 to Sun 27 Dec”, or the one day."""
    if first == last:
        return day_name(first)
    start = day_name(first)[:-4] if first.month == last.month else day_name(first)
    return f"{start} {'and' if (last - first).days == 1 else 'to'} {day_name(last)}"
