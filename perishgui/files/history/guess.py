"""The likeliest reading of a sales history."""

from collections.abc import Mapping, Sequence

import numpy as np

from perishgui.errors import FileError
from perishgui.files.columns.meanings import CALENDAR, Meaning
from perishgui.files.columns.vocabulary import meaning, rank
from perishgui.files.history.figures import Figures
from perishgui.files.history.flat import SAMPLE_ROWS, FlatTable, history_header
from perishgui.files.history.grouping import (
    has_receipt_lines,
    titled_labels,
    untitled_labels,
    without_conditions,
    wordy_columns,
)
from perishgui.files.history.layout import HistoryLayout, Role
from perishgui.files.history.marks import mark_column
from perishgui.files.history.measures import is_a_sum_over, weights_in
from perishgui.files.history.sample import Sample
from perishgui.files.sheets.sheet import Sheet, column_letter, title_key

_MONEY = {Role.PRICE, Role.REVENUE}


def likeliest_history(sheets: Sequence[Sheet]) -> Sheet:
    def promise(sheet: Sheet) -> tuple[int, int]:
        found = {meaning(title) for title in FlatTable(sheet, history_header(sheet)).titles}
        needs = (CALENDAR, (Role.UNITS, Meaning.AMOUNT), (Role.PRICE, Role.REVENUE))
        return sum(not found.isdisjoint(need) for need in needs), len(sheet.rows)

    return max(sheets, key=promise)


def suggested_layout(
    sheet: Sheet,
    header: int | None = None,
    named: Mapping[Role, int] | None = None,
    product_columns: bool | None = None,
) -> HistoryLayout:
    """The columns that are `named` keep their roles, and the others are guessed around them."""
    header = history_header(sheet) if header is None else header
    sample, columns = Sample(FlatTable(sheet, header, bool(product_columns))), dict(named or {})
    if not sample.rows:
        return HistoryLayout(header, columns, product_columns=bool(product_columns))
    if Role.DATE not in columns and (date := _date_column(sample, columns)) is not None:
        columns[Role.DATE] = date
    labels = titled_labels(sample, columns)
    marks = [at for at in [mark_column(sample)] if at is not None and at not in columns.values()]
    figures = Figures(sample, columns, labels + marks + wordy_columns(sample, columns))
    columns, rivals = figures.columns, figures.rivals
    labels = without_conditions(sample, columns, labels + untitled_labels(sample, columns, labels))
    labels = [at for at in labels if at not in marks]
    parts = sample.unknown_figures([*columns.values(), *labels, *marks])
    if Role.UNITS not in (named or {}) and all(
        sample.meanings[at] is Meaning.STORE for at in labels
    ):
        for total in sample.titled(Role.UNITS) or sample.titled(Role.REVENUE, Meaning.AMOUNT):
            weights = weights_in(sample.numbers(total), [sample.numbers(at) for at in parts])
            if weights is None:
                continue
            # Weights of 1 could also be those of tills or channels. Any others are prices.
            if np.allclose(weights, 1, atol=0.01):
                columns.pop(Role.UNITS, None)
                rivals = {Role.UNITS: [sample.titles[at] for at in (total, *parts)]}
            elif product_columns is None and not named and not sample.titled(Role.UNITS):
                return suggested_layout(sheet, header, product_columns=True)
    counts_lines = _is_a_line_for_each_unit(sample, columns, labels)
    if counts_lines:
        rivals = {}
        for column in sample.titled(Role.REVENUE, Meaning.AMOUNT)[:1]:
            columns = {Role.PRICE: column} | {r: c for r, c in columns.items() if c != column}
    only_money = ""
    sales = columns.keys() & {Role.UNITS, *_MONEY}
    if sales == {Role.REVENUE} and not (counts_lines or rivals):
        money, series = sample.numbers(columns[Role.REVENUE]), sample.series(labels)
        if not any(is_a_sum_over(money, sample.numbers(at), series) for at in parts):
            only_money = sample.titles[columns[Role.REVENUE]]
            columns.pop(Role.REVENUE)
    across = bool(product_columns)
    return HistoryLayout(
        header, columns, sorted(labels), None, None, across, counts_lines, rivals, only_money
    )


def column_called(table: FlatTable, name: str) -> int:
    """A column by its title, in any case and with or without its unit, or by letter or number."""
    titles = table.titles
    positions = range(len(titles))
    for names, wanted in (
        (titles, name),
        ([title_key(title) for title in titles], title_key(name) or name),
        ([title_key(title.rsplit(" (", 1)[0]) for title in titles], title_key(name) or name),
        ([column_letter(position) for position in positions], name),
        ([str(position + 1) for position in positions], name),
    ):
        if wanted in names:
            return names.index(wanted)
    raise FileError(f"{table.sheet.name} has no column “{name}”. It has: {', '.join(titles)}.")


def is_a_row_a_day(sample: Sample, date: int, groups: Sequence[int]) -> bool:
    """Whether the rows could be taken as they come, without their dates."""
    stamps = sample.stamps(date)
    days = len(set(sample.texts(date)))
    series = len(set(sample.keys(groups)))
    daily = all(each.dated and each.period is None for each in stamps)
    return daily and days * series == len(sample.rows) and not sample.repeats([date, *groups])


def _date_column(sample: Sample, columns: Mapping[Role, int]) -> int | None:
    """Full dates come before weeks and months, and those before bare numbers."""
    found = []
    for column in sample.titled(*CALENDAR, Meaning.LINE, None):
        kind = sample.meanings[column]
        # Some times of day, such as 08.12.30, pass for dates. Under another title, all must.
        share = 1 / 3 if kind in CALENDAR else 0.9
        stamps = [] if column in columns.values() else sample.stamps(column, share)
        full = any(each.dated and each.period is None for each in stamps)
        worded = any(each.period for each in stamps) and not sample.is_numeric(column)
        if column == sample.weekday_column:
            continue
        if kind in CALENDAR and stamps:
            found.append((not full, CALENDAR.index(kind), column))
        elif (full and not _is_a_count(sample, column)) or (worded and column == 0):
            found.append((not full, len(CALENDAR), column))
    # The date of the export, or of a product's launch, is the same in row after row. So is the date
    # of sale in the first rows of a long file.
    dates = {column: len(set(sample.texts(column))) for *_, column in found}
    most = max((dates[column] for partial, _, column in found if not partial), default=0)
    if len(sample.rows) < SAMPLE_ROWS:
        found = [each for each in found if each[0] or 4 * dates[each[2]] > most]
    found.sort(key=lambda each: (*each[:2], rank(Role.DATE, sample.titles[each[2]])))
    return found[0][2] if found else None


def _is_a_count(sample: Sample, column: int) -> bool:
    """A number such as 45123 is a date only under a title that says so."""
    return sample.is_numeric(column) and np.nanmax(sample.numbers(column)) < 19_000_000


def _is_a_line_for_each_unit(
    sample: Sample, columns: Mapping[Role, int], labels: Sequence[int]
) -> bool:
    """A till's log with no quantity at all, in which any money is the price of one."""
    if Role.UNITS in columns or Role.DATE not in columns or columns.keys() >= _MONEY:
        return False
    date = columns[Role.DATE]
    if (
        sample.unknown_figures(labels)
        or not has_receipt_lines(sample, date)
        or not sample.repeats([date, *labels])
    ):
        return False
    money = [sample.numbers(at) for at in sample.titled(Role.REVENUE, Meaning.AMOUNT)]
    kinds = len(set(sample.series(labels)))
    return not sample.titled(Role.UNITS) and all(len(set(each)) <= 8 * kinds for each in money)
