from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from perishgui import FileError, InputError, Project, load_project, save_project
from perishgui.ledger.book import DAYS_KEPT, NO_RECORDS, Kind
from tests.samples import five_facts
from tests.shop import MONDAY, recorded

START = MONDAY.toordinal()
prices_of_a_day = st.lists(st.tuples(st.integers(0, 50), st.sampled_from([1.99, 1.39])), min_size=1)
sales = st.dictionaries(st.integers(START, START + 30), prices_of_a_day, max_size=8)


def rows(by_day, days):
    return [(day, units, price, 0) for day in days for units, price in by_day[day]]


@given(sales, st.randoms(use_true_random=False))
def test_recording_in_pieces_in_any_order_or_twice_gives_the_same_book(by_day, random):
    days = [*by_day, *random.sample(list(by_day), len(by_day) // 2)]
    random.shuffle(days)
    book = NO_RECORDS
    for start in range(0, len(days), 3):
        book = book.recorded(Kind.SALES, rows(by_day, set(days[start : start + 3]))[::-1])
    assert book == NO_RECORDS.recorded(Kind.SALES, rows(by_day, by_day))
    assert book.columns(Kind.SALES)[1].sum() == sum(row[1] for row in rows(by_day, by_day))


def test_a_day_that_is_recorded_again_is_replaced_and_can_be_cleared():
    book = NO_RECORDS.recorded(Kind.WASTE, [(START, 3), (START + 1, 4)])
    assert book.recorded(Kind.WASTE, [(START, 1)]).columns(Kind.WASTE)[1].tolist() == [1, 4]
    assert not book.recorded(Kind.WASTE, [], [START, START + 1])


def test_the_oldest_days_go_but_a_mistyped_year_costs_only_one():
    book = NO_RECORDS.recorded(Kind.WASTE, [(START - back, 1) for back in range(DAYS_KEPT)])
    days = book.recorded(Kind.WASTE, [(START + 36 * 365, 1)]).columns(Kind.WASTE)[0]
    assert (len(days), days[0]) == (DAYS_KEPT, START - DAYS_KEPT + 2)


def test_two_writers_keep_each_others_days():
    base = NO_RECORDS.recorded(Kind.WASTE, [(START, 1), (START + 1, 1)])
    ours = base.recorded(Kind.WASTE, [(START + 2, 5)])
    theirs = base.recorded(Kind.WASTE, [(START, 2), (START + 2, 9), (START + 3, 7)], [START + 1])
    assert ours.merged(base, theirs).columns(Kind.WASTE)[1].tolist() == [2, 5, 7]


@pytest.mark.parametrize("row", [(START, float("nan")), (START, 1e13), (5, 1)])
def test_what_cannot_be_is_refused(row):
    with pytest.raises(InputError):
        NO_RECORDS.recorded(Kind.WASTE, [row])


def test_the_ledger_follows_its_product_through_edits_and_files(tmp_path):
    project = recorded(Project.of([five_facts()]), Kind.SALES, (0, 7, 1.99))
    entry = project.entries[0]
    project = replace(project, entries=(entry.edited(entry.scenario.changed(name="Leaves")),))
    save_project(project, path := tmp_path / "shop.perish")
    assert load_project(path).entries[0].book == entry.book != NO_RECORDS
    path.write_text(path.read_text("utf-8").replace('"sales": "eJ', '"sales": "AA'), "utf-8")
    with pytest.raises(FileError, match="recorded sales are garbled"):
        load_project(path)
