"""What a choice of columns implies, and where the numbers speak against it."""

import numpy as np

from perishgui.arrays import Array
from perishgui.files.columns.meanings import Meaning
from perishgui.files.columns.title_units import is_in_cents
from perishgui.files.history.grouping import titled_labels
from perishgui.files.history.layout import MONEY, HistoryLayout, Role
from perishgui.files.history.measures import runs_like_closing_stock
from perishgui.files.history.sample import Sample

# Tax and discounts keep revenue within this factor of units × price.
_REVENUE_APART = 1.6


def layout_notes(sample: Sample, layout: HistoryLayout) -> list[str]:
    columns, notes = layout.columns, []
    if sample.table.wide:
        spread = "product" if layout.product_columns else "period"
        notes.append(f"The table has a column for each {spread}.")
    if Role.REVENUE in columns and Role.PRICE not in columns:
        notes.append(f"The price is “{sample.titles[columns[Role.REVENUE]]}” over the units sold.")
    elif Role.REVENUE in columns and Role.UNITS not in columns:
        notes.append(f"The units are “{sample.titles[columns[Role.REVENUE]]}” over the price.")
    elif Role.PRICE not in columns:
        notes.append("There is no column for the price or the revenue.")
    cents = (sample.titles[at] for role, at in columns.items() if role in MONEY)
    notes += [f"“{title}” was divided by 100." for title in cents if is_in_cents(title)]
    if columns.keys() >= {Role.STOCK, Role.UNITS}:
        order = np.argsort(sample.series(layout.groups), kind="stable")
        stock, units = (sample.numbers(columns[role])[order] for role in (Role.STOCK, Role.UNITS))
        if runs_like_closing_stock(stock, units):
            notes.append("Beside the sales, the opening stock looks like closing stock.")
    return notes


def layout_warnings(sample: Sample, layout: HistoryLayout) -> list[str]:
    columns, warnings = layout.columns, []
    if layout.counts_lines and Role.UNITS not in columns:
        warnings.append("There is no column for the quantity, so each line counts as one unit.")
    if Role.UNITS in columns and sample.meanings[columns[Role.UNITS]] is Role.REVENUE:
        warnings.append(f"The units are “{sample.titles[columns[Role.UNITS]]}”, so they are money.")
    if pooled := pooled_columns(sample, layout):
        how = "summed" if Role.DATE in columns else "mixed"
        warnings.append(
            f"Rows that differ in “{sample.titles[pooled[0]]}” are {how} in one fit, because they "
            "are not grouped by it."
        )
    if (price := columns.get(Role.PRICE)) is None:
        return warnings
    if sample.meanings[price] is Role.PERCENT_OFF:
        warnings.append(
            f"“{sample.titles[price]}” was taken for the price as a share of the full price, so "
            "prices and profits are not in money."
        )
    elif Role.UNITS in columns and Role.DISCOUNT_UNITS not in columns:
        expected = np.abs(sample.numbers(price) * sample.numbers(columns[Role.UNITS]))
        sums = [at for at in sample.titled(Role.REVENUE) if at != price]
        if sums and all(_is_apart(np.abs(sample.numbers(at)), expected) for at in sums):
            warnings.append(
                f"Units times price is far from “{sample.titles[sums[0]]}”. Check which columns "
                "give the units and the price."
            )
    return warnings


def undated_doubt(sample: Sample, layout: HistoryLayout) -> str:
    """Why rows without dates may be neither days nor weeks, if there is a reason."""
    for at in sample.titled(Role.DATE):
        if (example := sample.texts(at)[0]) and not sample.stamps(at):
            return (
                f"“{sample.titles[at]}” holds “{example[:40]}”, which cannot be read. Write dates "
                "as 2025-01-31."
            )
    for at in sample.titled(Meaning.LINE):
        if len(set(sample.texts(at))) > 1 and at not in layout.groups:
            return (
                f"With “{sample.titles[at]}” they look like receipt lines, which cannot be summed "
                "by day without their dates."
            )
    return ""


def pooled_columns(sample: Sample, layout: HistoryLayout) -> list[int]:
    """Columns of products or stores that differ within a group. A renamed product does not."""
    taken = {*layout.groups, *layout.columns.values()}
    key = [*layout.groups, *(at for role, at in layout.columns.items() if role is Role.DATE)]
    labels = {*titled_labels(sample, layout.columns)} - taken
    distinct = len(set(sample.keys(key)))
    return [at for at in sorted(labels) if len(set(sample.keys([*key, at]))) > 1.05 * distinct]


def _is_apart(found: Array, expected: Array) -> bool:
    known = (found > 0) & (expected > 0)
    apart = np.abs(np.log(found[known] / expected[known])) > np.log(_REVENUE_APART)
    return bool(known.any() and apart.mean() > 0.5)
