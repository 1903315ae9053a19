"""The days on and around holidays, each known by a name that comes back every year.

Days are numbered as `date.toordinal` does.
"""

import re
from collections.abc import Mapping
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from perishgui.model.holidays import Holiday, holidays_during

# From 20 December to 2 January a day is known by its date, as its distance from the 25th.
TURN_OF_THE_YEAR = "Turn of the year"
_SUBSTITUTE = "Substitute day off"
_TURN = range(-5, 9)
_CHRISTMAS_RUSH, _EVES, _DAYS_OFF = (-3, -2, -1, 0, 1, 6, 7), (-1, 6), (0, 7)
# How far a holiday reaches, in days before and after it.
_AROUND_A_DAY_OFF, _AROUND_A_FEAST = range(-2, 3), range(-1, 1)
# The eve of a day off is much like a Saturday whatever its weekday, and few work a usual week
# between 23 and 30 December.
_EVE_SHARE, _BETWEEN_SHARE, _BETWEEN = 0.4, 0.6, range(-2, 6)
_GREAT_FEASTS = (
    (re.compile(r"Easter Sunday$|Thanksgiving( Day)?$|Midsummer Day$"), range(-6, 6)),
    (re.compile(r"(Chinese|Korean|Lunar) New Year( \(.*\))?$"), range(-8, 11)),
    (re.compile(r"Chuseok$|Eid al-\w+$|Diwali( \(.*\))?$|Pesach$"), range(-6, 5)),
)


class Occasion(NamedTuple):
    """A day, by its `distance` after the holiday of that `name`. `title` is for people.

    A `great` feast is like no other holiday. `weekday_share` is the power to which the weekday's
    factor still applies: not at all on a day off. A day that `matters` is worth a planner's guess.
    """

    name: str
    distance: int
    title: str
    great: bool = False
    is_day_off: bool = False
    is_before_a_day_off: bool = False
    is_named: bool = False
    weekday_share: float = 1.0
    matters: bool = False

    @property
    def key(self) -> tuple[str, int]:
        return self.name, self.distance

    @property
    def is_central(self) -> bool:
        """Whether the day is far from ordinary in most shops."""
        is_close = self.name == TURN_OF_THE_YEAR or -3 <= self.distance <= 1
        return self.is_day_off or self.is_before_a_day_off or (self.great and is_close)


@lru_cache(maxsize=64)
def occasions(country: str | None, days: range) -> Mapping[int, Occasion]:
    """In order of day. The turn of the year needs no country."""
    if not days:
        return {}
    first, last = (date.fromordinal(day).year for day in (days[0], days[-1]))
    years = (_of_year(country, year) for year in range(first, last + 1))
    return {day: each for year in years for day, each in year.items() if day in days}


@lru_cache(maxsize=256)
def _of_year(country: str | None, year: int) -> dict[int, Occasion]:
    days = range(date(year, 1, 1).toordinal(), date(year, 12, 31).toordinal() + 1)
    named = holidays_during(country, range(max(days.start - 14, 1), days.stop + 14 * (year < 9999)))
    claims: dict[int, tuple[tuple[bool, bool, float], Occasion]] = {}
    for centre, holiday in named.items():
        great = next((span for name, span in _GREAT_FEASTS if name.match(holiday.name)), None)
        for distance in great or _reach(centre, holiday, named):
            # The days before a holiday are shopped for it, so the coming one wins a tie.
            is_weak = distance != 0 and not holiday.is_day_off
            rank = not great, is_weak, abs(distance + 0.25)
            if (day := centre + distance) not in claims or rank < claims[day][0]:
                claims[day] = rank, _near(holiday, distance, bool(great), day, named)
    found = {day: occasion for day, (_, occasion) in claims.items()}
    christmas = date(year, 12, 25).toordinal()
    keeps_christmas = christmas in named
    is_great = keeps_christmas or not country
    for distance in _TURN:
        day = christmas + distance if distance < 7 else days.start + distance - 7
        own, when = named.get(day), date.fromordinal(day)
        is_day_off = not country and distance in _DAYS_OFF
        is_day_off |= bool(own and own.is_day_off and not own.is_substitute)
        is_eve = is_great and distance in _EVES
        share = (
            _EVE_SHARE if is_eve else _BETWEEN_SHARE if is_great and distance in _BETWEEN else 1.0
        )
        found[day] = Occasion(
            TURN_OF_THE_YEAR, distance,
            own.name if own else f"{when.day} {'December' if distance < 7 else 'January'}",
            is_great, is_day_off, is_eve, True,
            0.0 if is_day_off else share, keeps_christmas and distance in _CHRISTMAS_RUSH,
        )  # fmt: skip
    return {day: found[day] for day in days if day in found}


def _reach(centre: int, holiday: Holiday, named: Mapping[int, Holiday]) -> range:
    if abs(centre - date(date.fromordinal(centre - 30).year, 12, 25).toordinal()) <= 9:
        return range(0)
    return _AROUND_A_DAY_OFF if holiday.is_day_off else _AROUND_A_FEAST


def _near(
    holiday: Holiday, distance: int, great: bool, day: int, named: Mapping[int, Holiday]
) -> Occasion:
    own, following = named.get(day), named.get(day + 1)
    is_day_off = bool(own and own.is_day_off)
    is_eve = bool(following and following.is_day_off) and not is_day_off
    gap = "The day" if abs(distance) == 1 else f"{abs(distance)} days"
    title = own.name if own else f"{gap} {'before' if distance < 0 else 'after'} {holiday.name}"
    return Occasion(
        _SUBSTITUTE if holiday.is_substitute else holiday.name, distance, title, great, is_day_off,
        is_eve, own is not None, 0.0 if is_day_off else _EVE_SHARE if is_eve else 1.0,
        great and -2 <= distance <= 0,
    )  # fmt: skip
