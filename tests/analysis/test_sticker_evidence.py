"""The share of stickered stock that sold."""

import pytest

from perishgui import Project
from perishgui.analysis.sticker_evidence import sticker_evidence
from perishgui.files.reports.sticker_table import sticker_table
from perishgui.ledger.book import Kind
from tests.samples import five_facts
from tests.stickered import LOGS, SHEETS, stickered_store


def total(project, kind, price=None):
    tables = (entry.book.columns(kind) for entry in project.entries)
    return sum(t[1].sum() if price is None else t[1] @ (abs(t[2] - price) < 0.01) for t in tables)


@pytest.mark.parametrize("evening", [0, 30])
def test_recorded_rows_add_up_to_the_till_and_the_bin(evening):
    project = stickered_store({"Fish": 1, "Pies": 3}, LOGS + SHEETS, 60, evening_percent=evening)
    evidence = sticker_evidence(project, project.entries)
    mild, deep = evidence.overall
    sold, binned = [total(project, Kind.SALES, p) for p in (1.4, 1)], total(project, Kind.WASTE)
    assert [(row.percent_off, row.recorded, row.sold) for row in (mild, deep)] == [
        (30, True, sold[0]),
        (50, True, sold[1]),
    ]
    assert mild.thrown_away + deep.thrown_away == binned
    assert mild.deepened == (deep.stickered if evening else 0)
    assert sum(row.sold for row in evidence.by_category) == sum(sold)
    stock = sum(sold) + binned
    assert evidence.sentence.startswith(
        f"Of {stock:,.0f} stickered units, {sum(sold) / stock:.0%} sold: {mild.sold_percent:.0f}% "
    )


@pytest.mark.parametrize("kinds", [LOGS, SHEETS])
def test_with_only_one_of_the_two_records_it_is_called_an_estimate(kinds):
    project = stickered_store({"Fish": 1, "Pies": 3}, kinds, 60)
    evidence = sticker_evidence(project, project.entries)
    assert evidence.sentence.startswith("Of an estimated ")
    table = sticker_table(evidence)
    assert [row[:3] for row in map(list, table.rows)] == [
        [category, percent, "estimated"]
        for category in ("All", "Fish", "Pies")
        for percent in (30, 50)
    ]


def test_a_project_without_stickers_has_no_evidence():
    project = Project.of([five_facts()])
    evidence = sticker_evidence(project, project.entries)
    assert (evidence.overall, "does not show yet" in evidence.sentence) == ([], True)
