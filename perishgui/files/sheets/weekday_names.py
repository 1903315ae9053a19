"""Weekdays as German, French and Spanish sheets name them."""

import re

from perishgui.model.week import short_names

_LANGUAGES = (
    "montags dienstags mittwochs donnerstags freitags samstags sonntags",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miercoles jueves viernes sabado domingo",
)
_PHRASES = {
    "daily": r"täglich|tous les jours|quotidien|diario|todos los días",
    "to": r"\b(?:bis|au|à|a)\b",
    "and": r"\b(?:und|et|y)\b",
}
_WORD = re.compile(r"\b(?!to\b|and\b)[^\W\d_]+")
_UNACCENTED = str.maketrans("áé", "ae")


def in_english(text: str) -> str:
    """The text as it was, unless it has one reading: “Do” alone is Thursday or Sunday."""
    plain = text.casefold().translate(_UNACCENTED)
    for english, pattern in _PHRASES.items():
        plain = re.sub(pattern, english, plain)
    readings = {_translated(plain, language.split()) for language in _LANGUAGES} - {""}
    return readings.pop() if len(readings) == 1 else plain if plain == "daily" else text


def _translated(text: str, names: list[str]) -> str:
    days = {
        word: [day for day, name in enumerate(names) if len(word) > 1 and name.startswith(word)]
        for word in _WORD.findall(text)
    }
    return _WORD.sub(lambda word: short_names(days[word[0]]), text) if all(days.values()) else ""
