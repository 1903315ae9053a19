"""Which columns tell one product or store from another, so that none are pooled."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from perishgui.files.columns.meanings import LABELS, Meaning
from perishgui.files.columns.vocabulary import is_code
from perishgui.files.columns.words import words
from perishgui.files.history.flat import SAMPLE_ROWS
from perishgui.files.history.layout import Role
from perishgui.files.history.measures import ratio, spread
from perishgui.files.history.movements import names_movements
from perishgui.files.history.periods import weekday_named
from perishgui.files.history.sample import Sample
from perishgui.files.sheets.sheet import cell_text
from perishgui.model.inputs import FLAGS

Columns = Mapping[Role, int]
# Below this share of rows, a repeated date is a slip and not the table's shape.
_FEW_REPEATS = 0.05
_CLOCK = re.compile(r"\d:\d\d")
_FLAGS = {"", *FLAGS}


def titled_labels(sample: Sample, columns: Columns) -> list[int]:
    products = sample.titled(Meaning.PRODUCT)
    # Beside a column that says “product”, a bare “Name” may be an order's or a customer's.
    named = [at for at in products if words(sample.titles[at]) == "name"]
    if len(products) > len(named):
        products = [at for at in products if at not in named or _follows(sample, at, products)]
    labels = (products or sample.titled(Meaning.DESCRIPTION)) + sample.titled(
        Meaning.STORE, Meaning.CATEGORY
    )
    labels = [at for at in labels if at not in columns.values() and any(sample.texts(at))]
    if Role.DATE in columns and products:
        for at in (sample.describing(labels), *sample.titled(Meaning.CATEGORY)):
            if at in labels and _only_changes_over_time(sample, columns[Role.DATE], labels, at):
                labels.remove(at)
    variants = (at for at in sample.titled(Meaning.VARIANT) if at not in columns.values())
    labels += [at for at in variants if sample.repeats([*labels, at]) < sample.repeats(labels)]
    return without_conditions(sample, columns, labels)


def wordy_columns(sample: Sample, columns: Columns) -> list[int]:
    """Text under an unknown title, if it repeats as a product's name would."""
    return [
        at
        for at in sample.titled(None, Meaning.DESCRIPTION, Meaning.KIND)
        if at not in columns.values()
        and not sample.is_numeric(at)
        and 2 * len(set(sample.texts(at))) <= len(sample.rows)
        and not _is_a_flag(sample, at)
        and not _CLOCK.search("".join(sample.texts(at)[:20]))
        and at != sample.weekday_column
        and not names_movements(sample, at)
    ]


def untitled_labels(sample: Sample, columns: Columns, labels: list[int]) -> list[int]:
    """Further columns that name products or stores, though their titles do not say so."""
    wordy = [at for at in wordy_columns(sample, columns) if at not in labels]
    if Role.DATE not in columns:
        return [] if labels else [at for at in wordy if _is_a_label(sample, at)]
    when, key = _when(sample, columns), list(labels)
    coded = [
        at for at in sample.titled(None) if at not in columns.values() and _is_coded(sample, at)
    ]
    receipts = has_receipt_lines(sample, columns[Role.DATE])
    cut_short = any(re.search(r"\dE\+\d", sample.texts(at)[0], re.IGNORECASE) for at in key)
    for at in wordy + coded:
        before, after = (sample.repeats([*when, *key, *more]) for more in ([], [at]))
        if at in wordy and cut_short and _is_a_label(sample, at):
            wanted = sample.meanings[at] is Meaning.DESCRIPTION or after < before
        elif before <= _FEW_REPEATS:
            wanted = at in wordy and not key and _comes_in_turn(sample, at)
        else:
            halves = after <= _FEW_REPEATS or (at in wordy and after <= 0.75 * before)
            regular = halves and not receipts and _fills_every_date(sample, when, [*key, at])
            wanted = regular or (after < before and _sets_the_price(sample, columns, key, at))
        key += [at] * wanted
    return key[len(labels) :]


def names_products(sample: Sample, groups: Sequence[int]) -> bool:
    return any(sample.meanings[at] not in LABELS[2:] for at in groups)


def possible_products(sample: Sample, columns: Columns, groups: Sequence[int]) -> list[int]:
    """Text that differs among the rows of one date, where nothing else names the product."""
    if names_products(sample, groups):
        return []
    key = [*_when(sample, columns), *groups]
    wordy = (at for at in wordy_columns(sample, columns) if _is_a_label(sample, at))
    return [at for at in wordy if sample.repeats([*key, at]) < sample.repeats(key)]


def has_receipt_lines(sample: Sample, date: int) -> bool:
    """Whether a receipt number, a time of day or a type of line says that a day has several."""
    if any(len(set(sample.texts(at))) > 1 for at in sample.titled(Meaning.LINE)):
        return True
    if any(names_movements(sample, at) for at in sample.titled(Meaning.KIND)):
        return True
    texts = (cell_text(row[at]) for row in sample.rows[:50] for at in (*sample.titled(None), date))
    return len({text[found.start() :] for text in texts if (found := _CLOCK.search(text))}) > 1


def without_conditions(sample: Sample, columns: Columns, labels: list[int]) -> list[int]:
    """A flag or figure such as “shops closed” is no store if it never tells a date's rows apart."""
    for at in list(labels) if Role.DATE in columns else ():
        is_figure = sample.is_numeric(at) and " " in words(sample.titles[at])
        is_weak = (is_figure or _is_a_flag(sample, at)) and not is_code(sample.titles[at])
        if is_weak and _only_changes_over_time(sample, columns[Role.DATE], labels, at):
            labels = [other for other in labels if other != at]
    return labels


def _is_a_flag(sample: Sample, column: int) -> bool:
    return {text.casefold() for text in sample.texts(column)} <= _FLAGS


def _when(sample: Sample, columns: Columns) -> list[int]:
    weekday = [] if sample.weekday_column is None else [sample.weekday_column]
    return [columns[Role.DATE], *sample.titled(Meaning.YEAR, Meaning.MONTH, Meaning.WEEK), *weekday]


def _follows(sample: Sample, column: int, labels: Sequence[int]) -> bool:
    others = [at for at in labels if at != column]
    return len(set(sample.texts(column))) <= 2 * len(set(sample.keys(others)))


def _only_changes_over_time(sample: Sample, date: int, labels: list[int], column: int) -> bool:
    """A new name or category must not cut a product's history in two."""
    others = [at for at in labels if at != column]
    changes = sample.repeats(labels) < sample.repeats(others)
    return changes and sample.repeats([date, *labels]) == sample.repeats([date, *others])


def _is_a_label(sample: Sample, column: int) -> bool:
    names = set(sample.texts(column))
    return len(names) > 1 and "" not in names and any(weekday_named(n) is None for n in names)


def _comes_in_turn(sample: Sample, column: int) -> bool:
    """One block for each label. The first rows of a long file may all be of one product."""
    texts = sample.texts(column)
    changes = sum(text != texts[at] for at, text in enumerate(texts[1:]))
    if not changes:
        return len(texts) == SAMPLE_ROWS
    return column == 0 and _is_a_label(sample, column) and changes == len(set(texts)) - 1


def _is_coded(sample: Sample, column: int) -> bool:
    texts = set(sample.texts(column))
    is_code = all(text.isdigit() for text in texts) and not texts <= _FLAGS
    return is_code and 1 < len(texts) <= len(sample.rows) / 10


def _fills_every_date(sample: Sample, when: list[int], key: list[int]) -> bool:
    """Whether the labels leave a row a date, or the same number of rows at every date."""
    counts = np.bincount(np.unique(sample.codes([*when, *key]), return_counts=True)[1])
    return bool(counts.max() >= 0.75 * counts.sum())


def _sets_the_price(sample: Sample, columns: Columns, key: list[int], column: int) -> bool:
    if Role.PRICE in columns:
        prices = sample.numbers(columns[Role.PRICE])
    elif columns.keys() >= {Role.REVENUE, Role.UNITS}:
        prices = ratio(*(np.abs(sample.numbers(columns[r])) for r in (Role.REVENUE, Role.UNITS)))
    else:
        return False
    series = sample.series([*key, column])
    # Many small groups would explain any prices.
    if "" in sample.texts(column) or 4 * len(set(series)) > len(series):
        return False
    return spread(prices, series) < 0.7 * spread(prices, sample.series(key)) - 0.01
