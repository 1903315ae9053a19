"""The likeliest reading of a sales history."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from perishgui.errors import FileError
from perishgui.files.tables.history.figures import Figures
from perishgui.files.tables.history.flat import SAMPLE_ROWS, FlatTable, history_header
from perishgui.files.tables.history.layout import HistoryLayout, Role
from perishgui.files.tables.history.sample import Sample
from perishgui.files.tables.history.titles import CALENDAR, Hint, meaning, rank
from perishgui.files.tables.sheet import Sheet, cell_text, column_letter, title_key

# Below this share of rows, a repeated date is a slip and not the table's shape.
_FEW_REPEATS = 0.05
_CLOCK = re.compile(r"\d:\d\d")


def likeliest_history(sheets: Sequence[Sheet]) -> Sheet:
    def promise(sheet: Sheet) -> tuple[int, int]:
        found = {meaning(title) for title in FlatTable(sheet, history_header(sheet)).titles}
        needs = (CALENDAR, (Role.UNITS, Hint.AMOUNT), (Role.PRICE, Role.REVENUE))
        return sum(not found.isdisjoint(need) for need in needs), len(sheet.rows)

    return max(sheets, key=promise)


def suggested_layout(
    sheet: Sheet,
    header: int | None = None,
    named: Mapping[Role, int] | None = None,
    product_columns: bool = False,
) -> HistoryLayout:
    """The columns that are `named` keep their roles, and the others are guessed around them."""
    header = history_header(sheet) if header is None else header
    sample, columns = Sample(FlatTable(sheet, header, product_columns)), dict(named or {})
    if not sample.rows:
        return HistoryLayout(header, columns, product_columns=product_columns)
    if Role.DATE not in columns and (date := _date_column(sample, columns)) is not None:
        columns[Role.DATE] = date
    labels = sample.titled(Hint.PRODUCT, Hint.STORE, Hint.CATEGORY)
    if not sample.titled(Hint.PRODUCT):
        labels += sample.titled(Hint.DESCRIPTION)
    labels = [at for at in labels if at not in columns.values() and any(sample.texts(at))]
    labels = [at for at in labels if not _is_renaming(sample, columns, labels, at)]
    figures = Figures(sample, columns, labels + _wordy(sample, columns))
    columns, rivals = figures.columns, figures.rivals
    labels += _telling_apart(sample, columns, labels)
    counts_lines = _is_a_line_for_each_unit(sample, columns, labels)
    if counts_lines:
        rivals = {}
        for column in sample.titled(Role.REVENUE, Hint.AMOUNT)[:1]:
            columns = {Role.PRICE: column} | {r: c for r, c in columns.items() if c != column}
    return HistoryLayout(
        header, columns, sorted(labels), None, None, product_columns, counts_lines, rivals
    )


def column_called(table: FlatTable, name: str) -> int:
    """A column by its title, in any case or spacing, or else by its letter or number."""
    titles = table.titles
    positions = range(len(titles))
    for names, wanted in (
        (titles, name),
        ([title_key(title) for title in titles], title_key(name) or name),
        ([column_letter(position) for position in positions], name),
        ([str(position + 1) for position in positions], name),
    ):
        if wanted in names:
            return names.index(wanted)
    raise FileError(f"{table.sheet.name} has no column “{name}”. It has: {', '.join(titles)}.")


def has_receipt_lines(sample: Sample, date: int | None) -> bool:
    """Whether a receipt number or a time of day says that a day has several rows."""
    if any(len(set(sample.texts(column))) > 1 for column in sample.titled(Hint.LINE, Hint.KIND)):
        return True
    timed = [*sample.titled(None), *([] if date is None else [date])]
    texts = (cell_text(row[column]) for row in sample.rows[:50] for column in timed)
    return len({text[found.start() :] for text in texts if (found := _CLOCK.search(text))}) > 1


def is_a_row_a_day(sample: Sample, date: int, groups: Sequence[int]) -> bool:
    """Whether the rows could be taken as they come, without their dates."""
    stamps = sample.stamps(date)
    days = len(set(sample.texts(date)))
    series = len(set(_keys(sample, groups)))
    daily = all(each.dated and each.period is None for each in stamps)
    return daily and days * series == len(sample.rows) and not _repeats(sample, [date, *groups])


def _date_column(sample: Sample, columns: Mapping[Role, int]) -> int | None:
    """Full dates come before weeks and months, and those before bare numbers."""
    found = []
    for column in sample.titled(*CALENDAR, Hint.LINE, None):
        kind = sample.meanings[column]
        stamps = [] if column in columns.values() else sample.stamps(column)
        full = any(each.dated and each.period is None for each in stamps)
        worded = any(each.period for each in stamps) and not sample.is_numeric(column)
        if kind in CALENDAR and stamps:
            found.append((not full, CALENDAR.index(kind), column))
        elif (full and not _is_a_count(sample, column)) or (worded and column == 0):
            found.append((not full, len(CALENDAR), column))
    found.sort(key=lambda each: (*each[:2], rank(Role.DATE, sample.titles[each[2]])))
    return found[0][2] if found else None


def _is_renaming(sample: Sample, columns: Mapping[Role, int], labels: list[int], at: int) -> bool:
    """Whether a code's name changes over time, which must not cut its history in two."""
    if Role.DATE not in columns or at != sample.describing(labels):
        return False
    others, date = [column for column in labels if column != at], columns[Role.DATE]
    changes = _repeats(sample, labels) < _repeats(sample, others)
    return changes and _repeats(sample, [date, *labels]) == _repeats(sample, [date, *others])


def _is_a_count(sample: Sample, column: int) -> bool:
    """A number such as 45123 is a date only under a title that says so."""
    return sample.is_numeric(column) and np.nanmax(sample.numbers(column)) < 19_000_000


def _wordy(sample: Sample, columns: Mapping[Role, int]) -> list[int]:
    """Text under an unknown title, if it repeats as a product's name would."""
    return [
        column
        for column in sample.titled(None, Hint.DESCRIPTION)
        if column not in columns.values()
        and not sample.is_numeric(column)
        and 4 * len(set(sample.texts(column))) <= len(sample.rows)
    ]


def _telling_apart(sample: Sample, columns: Mapping[Role, int], labels: list[int]) -> list[int]:
    """Further columns that name products or stores, though their titles do not say so."""
    date, added = columns.get(Role.DATE), list[int]()
    wordy = [column for column in _wordy(sample, columns) if column not in labels]
    wordy = [at for at in wordy if not _CLOCK.search("".join(sample.texts(at)[:20]))]
    if date is None:
        return [] if labels else [at for at in wordy if _is_a_label(sample, at)]
    when = [date, *sample.titled(Hint.YEAR, Hint.MONTH)]
    coded = [
        at for at in sample.titled(None) if at not in columns.values() and _is_coded(sample, at)
    ]
    receipts = has_receipt_lines(sample, date)
    for column in wordy + coded:
        key = [*labels, *added]
        before = _repeats(sample, [*when, *key])
        after = _repeats(sample, [*when, *key, column])
        cut_short = any(re.search(r"\dE\+\d", sample.texts(at)[0], re.IGNORECASE) for at in key)
        if before <= _FEW_REPEATS:
            # The first rows of a long file may all be of one product.
            unseen = len(sample.rows) == SAMPLE_ROWS and len(set(sample.texts(column))) == 1
            wanted = column in wordy and (cut_short or (unseen and not key))
            wanted |= column in wordy and not key and _follows_in_turn(sample, column)
        elif column in wordy and not {Hint.PRODUCT, Hint.DESCRIPTION} & {
            sample.meanings[at] for at in labels
        }:
            wanted = after < before or cut_short
        else:
            unique = after <= _FEW_REPEATS or (column in wordy and after <= 0.75 * before)
            wanted = (unique and not receipts) or (cut_short and column in wordy)
            wanted |= column in coded and not key and _sets_the_price(sample, columns, column)
        if wanted:
            added.append(column)
    return added


def _is_a_label(sample: Sample, column: int) -> bool:
    """Weekdays and yes or no are not."""
    names = set(sample.texts(column))
    return len(names) > 1 and "" not in names and len(names) != 7 and max(map(len, names)) > 3


def _follows_in_turn(sample: Sample, column: int) -> bool:
    """One block for each label, as when one product's dates end before the next one's begin."""
    texts = sample.texts(column)
    changes = sum(text != texts[at] for at, text in enumerate(texts[1:]))
    named = sample.meanings[column] is Hint.DESCRIPTION or column == 0
    return named and _is_a_label(sample, column) and changes == len(set(texts)) - 1


def _is_coded(sample: Sample, column: int) -> bool:
    texts = set(sample.texts(column))
    return all(text.isdigit() for text in texts) and 1 < len(texts) <= len(sample.rows) / 10


def _sets_the_price(sample: Sample, columns: Mapping[Role, int], column: int) -> bool:
    if Role.PRICE not in columns:
        return False
    prices, by_code = sample.numbers(columns[Role.PRICE]), defaultdict(list)
    known = prices > 0
    for code, price in zip(sample.series([column])[known], np.log(prices[known]), strict=True):
        by_code[code].append(price)
    within = sum(len(each) * np.var(each) for each in by_code.values())
    return bool(known.any() and within < 0.5 * known.sum() * np.var(np.log(prices[known])))


def _is_a_line_for_each_unit(
    sample: Sample, columns: Mapping[Role, int], labels: Sequence[int]
) -> bool:
    """A till's log with no quantity at all, in which any money is the price of one."""
    if Role.UNITS in columns or Role.DATE not in columns or columns.keys() >= {*_MONEY}:
        return False
    unknown = [at for at in sample.titled(None) if at not in labels and sample.is_numeric(at)]
    date = columns[Role.DATE]
    if unknown or not has_receipt_lines(sample, date) or not _repeats(sample, [date, *labels]):
        return False
    money = [sample.numbers(at) for at in sample.titled(Role.REVENUE, Hint.AMOUNT)]
    kinds = len(set(sample.series(labels)))
    return not sample.titled(Role.UNITS) and all(len(set(each)) <= 8 * kinds for each in money)


_MONEY = (Role.PRICE, Role.REVENUE)


def _keys(sample: Sample, columns: Sequence[int]) -> list[tuple[str, ...]]:
    return list(zip(*map(sample.texts, columns), strict=True)) or [()] * len(sample.rows)


def _repeats(sample: Sample, columns: Sequence[int]) -> float:
    """The share of rows whose labels an earlier row has too."""
    return 1 - len(Counter(_keys(sample, columns))) / len(sample.rows)
