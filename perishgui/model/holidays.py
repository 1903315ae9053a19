"""A country's public holidays, and the eves and feasts that move food sales, named in English."""

import locale
import os
import re
import sys
from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from perishgui.errors import InputError

# Without a region, Britain has only what all four nations share, which lacks two long weekends.
_USUAL_REGION = {"GB": "ENG"}
_SUBSTITUTE = re.compile(r"observed|substitut|alternative holiday|in lieu|day off|bridge", re.I)
_ESTIMATED = re.compile(r" \(estimated\)")
_EASTER = re.compile(r"Easter|Good Friday|Holy (Thursday|Saturday)|Maundy")
_ORTHODOX = {"BG", "BY", "CY", "ET", "GE", "GR", "MD", "ME", "MK", "RO", "RS", "RU", "UA"}
_EASTER_WITHOUT_A_DAY_OFF = {"US", "MX", "RU"}
_LUNAR_NEW_YEAR = re.compile(r"(Chinese|Lunar) New Year(?!'s Eve)")
# Mother's Day is a Sunday: the month and which Sunday of it, where the last is -1.
_MOTHERS_DAY = {
    (5, 2): "AT AU BE BR CA CH CL CN CO CZ DE DK EE FI GR HK IT JP NL NZ PE PH SG SK TR TW US ZA",
    (5, 1): "ES HU LT PT",
    (5, -1): "FR SE",
    (2, 2): "NO",
}


class Holiday(NamedTuple):
    """A `substitute` is a day off in place of another day, so its name means nothing next year."""

    name: str
    is_day_off: bool = True
    is_substitute: bool = False


def checked_country(code: str) -> str:
    """As it is stored: GB, or DE-SH with a region."""
    import holidays

    country, _, region = code.strip().upper().replace("_", "-").partition("-")
    try:
        known = holidays.country_holidays(country) if len(country) in (2, 3) else None
    except NotImplementedError:
        known = None
    if known is None:
        raise InputError(
            f"No public holidays are known for “{code}”. Give a country's two-letter code, with a "
            "region if you like, such as GB or DE-SH.", "country",
        )  # fmt: skip
    regions = {each.upper(): each for each in known.subdivisions}
    regions |= {alias.upper(): each for alias, each in known.subdivisions_aliases.items()}
    if region and region not in regions:
        choice = f"Its regions are {', '.join(known.subdivisions)}" if regions else "It has none"
        raise InputError(f"{known.country} has no region “{region}”. {choice}.", "country")
    return f"{known.country}-{regions[region]}" if region else str(known.country)


def country_names() -> dict[str, str]:
    """By code."""
    from holidays.registry import COUNTRIES

    small = r" (And|Of|The)\b"
    return {
        code: re.sub(small, lambda word: word[0].lower(), name.replace("_", " ").title())
        for name, (_, code, *_) in COUNTRIES.items()
    }


def region_names(country: str) -> dict[str, str]:
    """By code, for a country's own code."""
    import holidays

    aliases = holidays.country_holidays(country).get_subdivision_aliases()
    return {code: max(names, key=len, default=code) for code, names in aliases.items()}


def place_name(code: str) -> str:
    """“Germany, Schleswig-Holstein” for DE-SH."""
    country, _, region = code.partition("-")
    region = region or _USUAL_REGION.get(country, "")
    name = country_names().get(country, country)
    return f"{name}, {region_names(country).get(region, region)}" if region else name


def country_of_this_computer() -> str | None:
    """From its regional settings, as a suggestion."""
    settings = [os.environ.get(name) for name in ("LC_ALL", "LC_TIME", "LANG")]
    if sys.platform == "win32":
        import ctypes

        settings.append(locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultLCID()))
    for setting in filter(None, [*settings, locale.getlocale()[0]]):
        if found := re.match(r"[a-z]{2,3}[_-]([A-Z]{2})\b", setting):
            try:
                return checked_country(found[1])
            except InputError:
                continue
    return None


@lru_cache(maxsize=256)
def named_days(country: str | None, year: int) -> Mapping[date, Holiday]:
    """In order of date. The later days of a long holiday are numbered. None has no named days."""
    if not country:
        return {}
    code, _, region = checked_country(country).partition("-")
    days = dict(_public(code, region or _USUAL_REGION.get(code), year))
    for day, name in list(_feasts(code, year, days)):
        if day not in days or days[day].is_substitute or name == "Easter Sunday":
            days[day] = Holiday(name, is_day_off=day in days)
    return dict(sorted(days.items()))


def holidays_during(country: str | None, days: range) -> dict[int, Holiday]:
    """Days are numbered as `date.toordinal` does."""
    years = (date.fromordinal(day).year for day in (days.start, max(days.stop - 1, days.start)))
    return {
        day.toordinal(): holiday
        for year in range(next(years), next(years) + 1)
        for day, holiday in named_days(country, year).items()
        if day.toordinal() in days
    }


def _public(code: str, region: str | None, year: int) -> Iterator[tuple[date, Holiday]]:
    import holidays

    # With a language that it lacks, the package would answer in the computer's.
    plain = holidays.country_holidays(code)
    language = "en_US" if "en_US" in plain.supported_languages else plain.default_language
    found = holidays.country_holidays(code, region, year, language=language)
    first_days: dict[str, date] = {}
    for day in sorted(found):
        names = [_ESTIMATED.sub("", name) for name in found.get_list(day)]
        own = [name for name in names if not _SUBSTITUTE.search(name)]
        if not own:
            yield day, Holiday(names[0], is_substitute=True)
        elif own != ["Sunday"]:
            first = min(first_days.setdefault(name, day) for name in own)
            name = next(name for name in own if first_days[name] == first)
            number = (day - first).days + 1
            yield day, Holiday(f"{name}, day {number}" if 1 < number <= 7 else name)


def _feasts(code: str, year: int, public: Mapping[date, Holiday]) -> Iterator[tuple[date, str]]:
    from dateutil.easter import EASTER_ORTHODOX, EASTER_WESTERN, easter

    names = " ".join(holiday.name for holiday in public.values())
    sunday = easter(year, EASTER_ORTHODOX if code in _ORTHODOX else EASTER_WESTERN)
    if _EASTER.search(names) or code in _EASTER_WITHOUT_A_DAY_OFF:
        yield sunday, "Easter Sunday"
    if date(year, 12, 25) in public:
        yield date(year, 12, 24), "Christmas Eve"
        yield date(year, 2, 14), "Valentine's Day"
    yield date(year, 12, 31), "New Year's Eve"
    if lunar := [day for day, holiday in public.items() if _LUNAR_NEW_YEAR.match(holiday.name)]:
        yield lunar[0] - timedelta(1), "Chinese New Year's Eve"
        yield lunar[0] + timedelta(14), "Lantern Festival"
    if code in ("GB", "IE"):
        yield sunday - timedelta(21), "Mother's Day"
    if code in ("GB", "IE", "US", "CA", "FR", "NL"):
        yield _weekday_of(year, 6, 3), "Father's Day"
    if code in ("GB", "IE", "US", "CA"):
        yield date(year, 10, 31), "Halloween"
    if code == "US":
        yield _weekday_of(year, 2, 2 if year >= 2022 else 1), "Super Bowl Sunday"
    if code in ("SE", "FI"):
        yield _weekday_of(year, 6, 1, 4, since=19), "Midsummer Eve"
    for (month, which), countries in _MOTHERS_DAY.items():
        if code in countries.split():
            yield _weekday_of(year, month, which), "Mother's Day"


def _weekday_of(year: int, month: int, which: int, weekday: int = 6, since: int = 1) -> date:
    start = date(year, month, since) if which > 0 else date(year, month + 1, 1)
    return start + timedelta((weekday - start.weekday()) % 7 + 7 * (which - (which > 0)))
