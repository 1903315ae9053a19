from dataclasses import replace
from datetime import timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from perishgui.ledger.book import Kind
from tests.recording import NAMES, TODAY, books, held, record, recording, store

LOG = "Date,Product,Quantity\n"
DAY = LOG + "2026-03-13,Milk,7\n2026-03-13,Rye,3\n2026-03-13,Ham,1\n"
# By days ago and product, lines of units at a price.
LINES = st.dictionaries(
    st.tuples(st.integers(1, 5), st.sampled_from(NAMES)),
    st.dictionaries(st.sampled_from([2.5, 1.75, 1.25]), st.integers(0, 40), min_size=1),
    min_size=1,
    max_size=12,
)


def text_of(lines, keys):
    rows = (
        f"{TODAY - timedelta(back)},{name},{units},{price}\n"
        for back, name in keys
        for price, units in lines[back, name].items()
    )
    return "Date,Product,Quantity,Unit price\n" + "".join(rows)


@pytest.mark.parametrize("subject", ["sales", "deliveries", "waste"])
@settings(max_examples=25, derandomize=True, deadline=None)
@given(lines=LINES, random=st.randoms(use_true_random=False))
def test_pieces_in_any_order_or_twice_give_the_same_ledger(subject, lines, random):
    whole, keys = record(**{subject: text_of(lines, sorted(lines))}), list(lines)
    random.shuffle(keys)
    pieces = [piece for piece in (keys[0::3], keys[1::3], keys[2::3]) if piece]
    pieces += [random.choice(pieces), keys[: len(keys) // 2 + 1]]
    random.shuffle(pieces)
    project = store()
    for piece in pieces:
        project = record(project, **{subject: text_of(lines, piece)})
    assert books(project) == books(whole)
    units = sum(book.columns(Kind(subject))[1].sum() for book in books(whole))
    assert units == sum(sum(each.values()) for each in lines.values())


def test_the_preview_counts_what_is_new_replaced_and_unchanged():
    project = record(sales=DAY)
    again = DAY.replace("Milk,7", "Milk,8") + "2026-03-12,Milk,2\n"
    assert recording(project, sales=again).preview(project).lines == [
        "Sales from 2026-03-12 to 2026-03-13: 14 units of 3 products. "
        "1 daily record new, 1 replaced, 2 unchanged."
    ]


def test_a_product_that_a_correction_omits_is_named_and_goes_only_if_asked():
    project = record(sales=DAY + "2026-03-12,Ham,5\n")
    corrected = DAY.replace("2026-03-13,Ham,1\n", "")
    preview = recording(project, sales=corrected).preview(project)
    assert (preview.project, "“Ham”" in preview.lines[1]) == (project, True)
    emptied = record(project, {"replaces_days": True}, sales=corrected)
    assert held(emptied, at=3) == [("03-12", 5, 0, 0)]


def test_an_export_of_other_products_is_no_correction():
    project = record(sales=DAY)
    assert len(recording(project, sales=LOG + "2026-03-13,Salad,2\n").preview(project).lines) == 1


def test_it_applies_to_a_newer_project_than_it_was_read_for():
    found, newer = recording(store(), sales=DAY), record(sales=LOG + "2026-03-12,Rye,9\n")
    project = found.applied(replace(newer, entries=newer.entries[1:]))
    assert [row[1] for row in held(project)] == [9, 3]
