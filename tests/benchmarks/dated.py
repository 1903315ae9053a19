"""python -m tests.benchmarks.dated FOLDER: forecasts each week of real years from the days before.

The folder holds the public files that docs/benchmarks.md names, which are no part of the project.
"""

import csv
import sys
from collections import defaultdict
from datetime import date
from pathlib import Path

import holidays
import numpy as np

from perishgui.demand.assumptions import Assumptions
from perishgui.demand.fit import fit_groups
from perishgui.demand.forecast import forecast
from perishgui.demand.history import Group, History
from perishgui.model.calendar import Calendar
from tests.benchmarks.measure import report

RECENT, LEAST_RECENT = 56, 30
# The columns of the series, the date and the sales; the country; the last Sundays of the years.
FILES = {
    "kiel_bakery_daily_takings.csv": (
        ("Warengruppe", "Datum", "Umsatz"), "DE-SH", ("2018-07-29", "2016-07-31"),
    ),
    "cumcm2023_veg_category_daily_full_vs_discount.csv": ((1, 0, 5), "CN", ("2023-06-25",)),
}  # fmt: skip
# The bakery's sixth group sells only in Advent.
LEFT_OUT = "6"


def histories(path, columns):
    titles, *rows = csv.reader(path.read_text("utf-8-sig").splitlines())
    places = [titles.index(each) if isinstance(each, str) else each for each in columns]
    found = defaultdict(list)
    for name, day, units in ([row[at] for at in places] for row in rows):
        found[name].append((date.fromisoformat(day).toordinal(), max(float(units), 0)))
    found.pop(LEFT_OUT, None)
    tables = (np.array(sorted(sales)).T for sales in found.values())
    return [History(units, np.ones(len(days)), days, has_price=False) for days, units in tables]


def week_scores(series, calendar, monday):
    """For each series, the error as a share of recent sales, and the days within the band."""
    recent = [h.units[(h.day < monday) & (h.day >= monday - RECENT)] for h in series]
    on_sale = [(h, r.mean()) for h, r in zip(series, recent, strict=True) if len(r) >= LEAST_RECENT]
    groups = [Group(str(n), h.take(h.day < monday)) for n, (h, _) in enumerate(on_sale)]
    fits = fit_groups(groups, Assumptions(), calendar=calendar)
    for (history, size), fit in zip(on_sale, fits, strict=True):
        if len(week := history.take((history.day >= monday) & (history.day < monday + 7))):
            at = week.day.astype(int) - fit.primary.last_day - 1
            units, low, high = (each[at] for each in forecast(fit.primary, at[-1] + 1)[1:])
            error = np.sqrt(np.mean((units - week.units) ** 2)) / size
            yield error, np.mean((low <= week.units) & (week.units <= high))


def year(series, country, last_sunday, calendar):
    code, _, region = country.partition("-")
    public, scores = holidays.country_holidays(code, region or None), []
    for week in range(52):
        monday = last_sunday.toordinal() - 7 * week - 6
        is_holiday = any(date.fromordinal(monday + n) in public for n in range(-4, 8))
        scores += [(is_holiday, *each) for each in week_scores(series, calendar, monday)]
    is_holiday, errors, covered = np.array(scores).T
    return (
        f"holiday weeks {errors[is_holiday == 1].mean():.3f}, "
        f"others {errors[is_holiday == 0].mean():.3f}, all {errors.mean():.3f}",
        f" band covers {covered.mean():.1%}",
    )


def main(folder):
    for name, (columns, country, ends) in FILES.items():
        series = histories(folder / name, columns)
        for end in ends:
            for known in (country, None):
                scores = year(series, country, date.fromisoformat(end), Calendar(country=known))
                report(f"{name[:20]}, year to {end}, {known or 'no country'}", *scores)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
